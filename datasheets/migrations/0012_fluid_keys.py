"""A fluid's key now keeps the marks of its numbers, so "NaOH 5.0%" is not "NaOH 50%"."""

from typing import Any

from django.db import migrations

from sizing.words import name_key


def make_the_keys_again(apps: Any, schema_editor: Any) -> None:
    """No two can become the same: a new key is the old one with some marks put back."""
    for fluid in list(apps.get_model("datasheets", "SavedFluid").objects.all()):
        fluid.key = name_key(fluid.name)
        fluid.save(update_fields=["key"])


class Migration(migrations.Migration):
    dependencies = [("datasheets", "0011_who_asked_for_a_book")]

    operations = [migrations.RunPython(make_the_keys_again, migrations.RunPython.noop)]
