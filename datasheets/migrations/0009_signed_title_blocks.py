"""Format 1 did not sign the title block or the project's noise limit, so they are noted here."""

from typing import Any

from django.db import migrations


def note_the_projects_values(apps: Any, schema_editor: Any) -> None:
    signed = apps.get_model("datasheets", "Tag")._base_manager.exclude(signed_hash="")
    for project in apps.get_model("datasheets", "Project")._base_manager.defer("logo"):
        title_block = {
            "project/client": project.client,
            "project/plant": project.plant,
            "project/project": project.number or project.name,
            "project/document": project.document,
        }
        values = {name: text for name, text in title_block.items() if text}
        with_limit = values | {"project/noise_limit": format(project.noise_limit, ".4g")}
        tags = signed.filter(project=project)
        tags.update(signed={"version": 1, "values": with_limit})
        tags.filter(sheet__has_key="noise_limit").update(signed={"version": 1, "values": values})


class Migration(migrations.Migration):
    dependencies = [("datasheets", "0008_signed_values")]

    operations = [migrations.RunPython(note_the_projects_values, migrations.RunPython.noop)]
