"""A copy of one moment, taken without holding anyone up."""

from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from django.conf import settings
from django.db import connection, transaction
from django.db.migrations.recorder import MigrationRecorder
from django.utils import timezone

from valvesite.backup import archive, tables
from valvesite.backup.archive import BackupError

ROWS_AT_ONCE = 500
FILES_AT_ONCE = 5  # a book can have 100 MB


@contextmanager
def _one_moment() -> Iterator[None]:
    """A transaction in which every table is read as it was at the same moment."""
    if connection.vendor == "postgresql":
        with transaction.atomic(), connection.cursor() as cursor:
            cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY")
            yield
        return
    # Django's transactions are IMMEDIATE here, which would keep every writer waiting.
    with connection.cursor() as cursor:
        cursor.execute("BEGIN DEFERRED")
        try:
            yield
        finally:
            connection.rollback()


def _lines(migrations: list[tables.Migration], counts: Counter[str]) -> Iterator[object]:
    """Each table's heading and then its rows, which it adds to `counts` as it goes."""
    for label, model in tables.tables_at(migrations).items():
        fields = model._meta.concrete_fields
        columns = [field.attname for field in fields]
        has_files = any(field.get_internal_type() == "BinaryField" for field in fields)
        yield {"table": label, "columns": columns}
        rows = model._base_manager.order_by("pk").values_list(*columns)
        for row in rows.iterator(FILES_AT_ONCE if has_files else ROWS_AT_ONCE):
            counts[label] += 1
            yield list(map(tables.to_json, row))


def _may_replace(path: Path) -> bool:
    return path.is_file() and (path.stat().st_size == 0 or archive.is_backup(path))


def back_up(path: Path) -> Counter[str]:
    """Returns the number of rows of each table."""
    if path.exists() and not _may_replace(path):
        raise BackupError(f"{path} exists and is not a backup. Choose another name.")
    counts: Counter[str] = Counter()
    with _one_moment():
        migrations = sorted(MigrationRecorder(connection).applied_migrations())
        if not migrations:
            raise BackupError(
                "There is no installation here. Check VALVESITE_DATA or DATABASE_URL."
            )
        if not tables.are_known(migrations):
            raise BackupError("The database belongs to a newer Valvesite. Back it up with that.")
        heading = {
            "version": settings.VERSION,
            "taken": timezone.now().isoformat(),
            "migrations": migrations,
        }
        archive.write(path, heading, _lines(migrations, counts))
    return counts
