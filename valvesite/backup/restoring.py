"""Builds the tables as the backup knew them, fills them and migrates them, in one transaction."""

from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from django.apps import apps
from django.conf import settings
from django.core.management import call_command
from django.core.management.color import no_style
from django.db import DataError, connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader

from accounts.models import Team, User
from valvesite.backup import archive, tables
from valvesite.backup.archive import BackupError


def _clear_unused_installation() -> None:
    """One that has been started, but where nobody has an account, holds nothing of its own."""
    present = set(connection.introspection.table_names())
    ours = {model._meta.db_table for model in apps.get_models(include_auto_created=True)}
    ours |= {"django_migrations", str(settings.CACHES["default"]["LOCATION"])}
    used = (model._meta.db_table in present and model.objects.exists() for model in (User, Team))
    if present - ours or any(used):
        raise BackupError(
            "The database is not empty. Set VALVESITE_DATA to a new folder, or DATABASE_URL to a"
            " new database."
        )
    cascade = " CASCADE" * (connection.vendor == "postgresql")
    with connection.cursor() as cursor:
        for table in present:
            cursor.execute(f"DROP TABLE {connection.ops.quote_name(table)}{cascade}")


def _build(migrations: Sequence[tables.Migration]) -> None:
    executor = MigrationExecutor(connection)
    executor.loader = MigrationLoader(connection, replace_migrations=False)
    every = executor.migration_plan(executor.loader.graph.leaf_nodes(), clean_start=True)
    plan = [step for step in every if (step[0].app_label, step[0].name) in migrations]
    executor.migrate(None, plan)


def _load(migrations: Sequence[tables.Migration], lines: Iterator[Any]) -> Counter[str]:
    """By plain inserts, since the ORM would stamp some dates anew."""
    models, quote = tables.tables_at(migrations), connection.ops.quote_name
    counts: Counter[str] = Counter()
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":  # a migration leaves its new keys checked at once
            cursor.execute("SET CONSTRAINTS ALL DEFERRED")
        for line in lines:
            if isinstance(line, dict):
                label, meta = line["table"], models[line["table"]]._meta
                fields: list[Any] = [meta.get_field(name) for name in line["columns"]]
                columns = ", ".join(quote(field.column) for field in fields)
                marks = ", ".join(["%s"] * len(fields))
                insert = f"INSERT INTO {quote(meta.db_table)} ({columns}) VALUES ({marks})"  # noqa: S608 - our own names
                continue
            try:
                cursor.execute(insert, list(map(tables.from_json, fields, line)))
            except DataError as error:
                raise BackupError(f"Row {line[0]} of {label} does not fit: {error}") from error
            counts[label] += 1
        connection.check_constraints()
        for statement in connection.ops.sequence_reset_sql(no_style(), list(models.values())):
            cursor.execute(statement)
    return counts


def restore(path: Path) -> Counter[str]:
    """Returns the number of rows of each table."""
    heading, lines = archive.read(path)
    migrations = [(app, name) for app, name in heading["migrations"]]
    if not tables.are_known(migrations):
        raise BackupError(f"{path} comes from a newer Valvesite. Upgrade this one first.")
    # SQLite changes tables inside a transaction only if its checks were turned off before.
    with connection.constraint_checks_disabled(), transaction.atomic():
        _clear_unused_installation()
        _build(migrations)
        counts = _load(migrations, lines)
        call_command("migrate", interactive=False, verbosity=0)
    return counts
