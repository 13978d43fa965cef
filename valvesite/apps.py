"""Loads the Celery app when Django starts."""

from importlib import import_module

from django.apps import AppConfig


class SiteConfig(AppConfig):
    name = "valvesite"

    def ready(self) -> None:
        import_module("valvesite.celery")
