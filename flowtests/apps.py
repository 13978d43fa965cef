"""Checks the tested valves against their tests after an upgrade."""

from typing import Any

from django.apps import AppConfig, apps
from django.db.models.signals import post_migrate

from catalog.apps import is_migrated


def _review(plan: Any = None, **kwargs: Any) -> None:
    if plan and is_migrated():
        from flowtests.readings.measured import review_marks  # noqa: PLC0415 - needs the models

        review_marks()


class FlowTestsConfig(AppConfig):
    name = "flowtests"

    def ready(self) -> None:
        # The signal is sent only for apps that have models, and this one's is in the catalogue.
        post_migrate.connect(_review, sender=apps.get_app_config("catalog"))
