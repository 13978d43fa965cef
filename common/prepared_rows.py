"""Rows that are made ready before a transaction, and written within it by one statement each.

For thousands of rows, Django takes far longer to build its SQL than the database takes to run it,
and on SQLite nobody else can save meanwhile.
"""

from collections.abc import Sequence
from typing import Any

from django.db import connection, connections
from django.db.models import Model


class PreparedRows:
    """Of one model. No signal is sent, and `save` is not called."""

    def __init__(self, model: type[Model], objects: Sequence[Model]) -> None:
        self._meta = model._meta
        self._fields = [field for field in self._meta.concrete_fields if not field.primary_key]
        self._objects = objects
        database = connections["default"]  # `connection` looks it up at every use
        self._rows: list[list[Any]] = [
            [
                field.get_db_prep_save(getattr(each, field.attname), database)
                for field in self._fields
            ]
            for each in objects
        ]

    def _columns(self) -> list[str]:
        return [connection.ops.quote_name(str(field.column)) for field in self._fields]

    def _run(self, statement: str, rows: list[list[Any]]) -> None:
        if rows:
            table = connection.ops.quote_name(self._meta.db_table)
            with connection.cursor() as cursor:
                cursor.executemany(statement.format(table=table), rows)

    def link_to(self, name: str) -> None:
        """Takes the id of each object's relation `name`, which may have been saved since."""
        place = [field.name for field in self._fields].index(name)
        for row, each in zip(self._rows, self._objects, strict=True):
            row[place] = getattr(each, name).pk

    def insert(self) -> None:
        """The objects do not get their ids."""
        columns = self._columns()
        marks = ", ".join(["%s"] * len(columns))
        self._run(f"INSERT INTO {{table}} ({', '.join(columns)}) VALUES ({marks})", self._rows)  # noqa: S608

    def update(self) -> None:
        settings = ", ".join(f"{column} = %s" for column in self._columns())
        rows = [[*row, each.pk] for row, each in zip(self._rows, self._objects, strict=True)]
        self._run(f"UPDATE {{table}} SET {settings} WHERE id = %s", rows)  # noqa: S608
