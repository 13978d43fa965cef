"""Seeds the built-in catalogue after every migrate."""

from typing import Any

from django.apps import AppConfig
from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from django.db.models.signals import post_migrate


def is_migrated() -> bool:
    """The models fit only a database that is fully migrated."""
    executor = MigrationExecutor(connection)
    return not executor.migration_plan(executor.loader.graph.leaf_nodes("catalog"))


def _seed(**kwargs: Any) -> None:
    from catalog.exchange.seeding import seed  # noqa: PLC0415 - models cannot be imported before the apps

    if is_migrated():
        seed()


class CatalogConfig(AppConfig):
    name = "catalog"

    def ready(self) -> None:
        post_migrate.connect(_seed, sender=self)
