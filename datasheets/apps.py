from importlib import import_module

from django.apps import AppConfig


class DatasheetsConfig(AppConfig):
    name = "datasheets"

    def ready(self) -> None:
        import_module("datasheets.signals")
