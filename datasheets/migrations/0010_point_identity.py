from typing import Any

from django.db import migrations, models
from django.db.models.functions import Cast

import datasheets.models.identity


def number_the_points(apps: Any, schema_editor: Any) -> None:
    """An identity need only differ from the others of its tag, as a position does."""
    points = apps.get_model("datasheets", "OperatingPoint").objects
    points.update(identity=Cast("position", models.CharField()))


class Migration(migrations.Migration):
    dependencies = [("datasheets", "0009_signed_title_blocks")]

    operations = [
        migrations.AddField(
            model_name="operatingpoint",
            name="identity",
            field=models.CharField(
                default=datasheets.models.identity.new_identity, editable=False, max_length=16
            ),
        ),
        migrations.RunPython(number_the_points, migrations.RunPython.noop),
    ]
