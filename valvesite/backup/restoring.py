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


def _has_accounts(present: set[str]) -> bool:
    return any(model._meta.db_table in present and model.objects.exists() for model in (User, Team))


def _clear_unused_installation() -> None:
    """One that has been started, but where nobody has an account, holds nothing of its own."""
    present = set(connection.introspection.table_names())
    ours = {model._meta.db_table for model in apps.get_models(include_auto_created=True)}
    ours |= {"django_migrations", str(settings.CACHES["default"]["LOCATION"])}
    if present - ours or _has_accounts(present):
        raise BackupError(
            "The database is not empty. Set VALVESITE_DATA to a new folder, or DATABASE_URL to a"
            " new database."
        )
    cascade = " CASCADE" if connection.vendor == "postgresql" else ""
    with connection.cursor() as cursor:
        for table in present:
            cursor.execute(f"DROP TABLE {connection.ops.quote_name(table)}{cascade}")


def _build(migrations: Sequence[tables.Migration]) -> None:
    """Makes the tables by running those migrations alone."""
    executor = MigrationExecutor(connection)
    executor.loader = MigrationLoader(connection, replace_migrations=False)
    every = executor.migration_plan(executor.loader.graph.leaf_nodes(), clean_start=True)
    plan = [
        (migration, backwards)
        for migration, backwards in every
        if (migration.app_label, migration.name) in migrations
    ]
    executor.migrate(None, plan)


def _insert_statement(table: str, fields: Sequence[Any]) -> str:
    quote = connection.ops.quote_name
    columns = ", ".join(quote(field.column) for field in fields)
    marks = ", ".join(["%s"] * len(fields))
    return f"INSERT INTO {quote(table)} ({columns}) VALUES ({marks})"  # noqa: S608 - our own names


def _load(migrations: Sequence[tables.Migration], lines: Iterator[Any]) -> Counter[str]:
    """Fills the tables by plain inserts, since the ORM would stamp some dates anew."""
    models = tables.tables_at(migrations)
    counts: Counter[str] = Counter()
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":  # a migration leaves its new keys checked at once
            cursor.execute("SET CONSTRAINTS ALL DEFERRED")
        for line in lines:
            if isinstance(line, dict):  # it names the table of the rows that follow
                label = line["table"]
                meta = models[label]._meta
                fields = [meta.get_field(name) for name in line["columns"]]
                insert = _insert_statement(meta.db_table, fields)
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


def _upgrade() -> None:
    """Runs the remaining migrations, which here share one transaction."""
    if connection.vendor == "postgresql":  # it alters no table whose changed rows await a check
        with connection.cursor() as cursor:
            cursor.execute("SET CONSTRAINTS ALL IMMEDIATE")
    call_command("migrate", interactive=False, verbosity=0)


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
        _upgrade()
    return counts
