"""The tables as some set of migrations leaves them, and their values as JSON."""

from base64 import b64decode, b64encode
from collections.abc import Collection
from datetime import date
from typing import Any

from django.db import connection, models
from django.db.migrations.loader import MigrationLoader

Migration = tuple[str, str]  # its app and its name
# Log-ins and heartbeats end with their installation, and `migrate` writes the other two.
_LEFT_OUT = {"sessions", "contenttypes", "auth", "datasheets.heartbeat"}


def are_known(migrations: Collection[Migration]) -> bool:
    """Whether this version has them all, as files or within a squashed migration."""
    loader = MigrationLoader(None)
    replaced = {old for squashed in loader.replacements.values() for old in squashed.replaces}
    return set(migrations) <= {*loader.disk_migrations, *replaced}


def tables_at(migrations: Collection[Migration]) -> dict[str, type[models.Model]]:
    """Not today's models: a backup may be taken, or restored, before an upgrade's migrations."""
    state = MigrationLoader(None, replace_migrations=False).project_state(sorted(migrations))
    return {
        model._meta.label_lower: model
        for model in state.apps.get_models(include_auto_created=True)
        if not _LEFT_OUT & {model._meta.app_label, model._meta.label_lower}
    }


def to_json(value: object) -> object:
    if isinstance(value, bytes | memoryview):
        return b64encode(value).decode()
    return value.isoformat() if isinstance(value, date) else value


def from_json(field: Any, value: Any) -> Any:
    """Ready for this database."""
    if value is None:
        return None
    if isinstance(field, models.BinaryField):
        value = b64decode(value)
    return field.get_db_prep_save(value, connection)
