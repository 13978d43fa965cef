"""`valvesite web`: the site under Gunicorn, as `serve` starts it."""

import gc
import logging
from argparse import ArgumentParser
from typing import Any

from django.core.management import BaseCommand
from django.core.wsgi import get_wsgi_application
from gunicorn.app.base import BaseApplication

from valvesite.config.logs import WithoutSecrets
from valvesite.middleware.bodies import with_whole_bodies
from valvesite.runtime.postgres import limit_waiting
from valvesite.runtime.processes import STOP_SECONDS, end_with_parent
from valvesite.runtime.warmup import warm_up_pages


class Site(BaseApplication):  # type: ignore[misc]
    def __init__(self, bind: str) -> None:
        self.bind = bind
        super().__init__()

    def load_config(self) -> None:
        options = {
            "bind": self.bind,
            "workers": 2,
            "worker_class": "gthread",
            "threads": 8,
            "preload_app": True,
            "graceful_timeout": STOP_SECONDS - 5,
            "loglevel": "warning",
            "control_socket_disable": True,
            "when_ready": lambda _arbiter: end_with_parent(),
        }
        for name, value in options.items():
            self.cfg.set(name, value)

    def load(self) -> Any:
        application = with_whole_bodies(get_wsgi_application())
        limit_waiting()
        warm_up_pages()
        gc.freeze()  # or every full collection walks all that was loaded, in somebody's request
        for handler in logging.getLogger("gunicorn.error").handlers:
            handler.setFormatter(WithoutSecrets())
        return application


class Command(BaseCommand):
    help = "Run the web server alone. Internal: use `serve`."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("bind")

    def handle(self, *args: Any, bind: str, **options: Any) -> None:
        Site(bind).run()
