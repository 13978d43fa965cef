"""`valvesite serve`: runs the web server and a worker, and restarts either if it ends."""

import os
import signal
import threading
import time
from argparse import ArgumentParser
from contextlib import suppress
from http.client import HTTPConnection, HTTPException
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError, call_command
from django.db import DatabaseError, connections

from accounts.credentials.first_account import first_account_path
from common.pdf.libraries import check_pdf_libraries
from valvesite.config.environment import in_url
from valvesite.runtime.listening import host_to_visit, listen
from valvesite.runtime.processes import Child, stop

START_SECONDS = 90


class Command(BaseCommand):
    help = "Migrate the database, then run the site and a worker until Ctrl-C."
    requires_system_checks = []  # the site and the worker run them

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--port", type=int, default=8000)
        parser.add_argument("--host", default="127.0.0.1", help="the address to listen on")
        parser.add_argument("--no-worker", action="store_true", help="run the site alone")

    def handle(self, *args: Any, host: str, port: int, no_worker: bool, **options: Any) -> None:
        if not no_worker:
            check_pdf_libraries()
        stopping = _catch_stop_signals()
        listener = listen(host, port)
        host = host_to_visit(host, listener)
        port = listener.getsockname()[1]  # the system chooses one for --port 0
        # The web process must accept the link that is printed.
        os.environ["ALLOWED_HOSTS"] = f"{os.environ.get('ALLOWED_HOSTS', '')},{host}"
        first_account = _prepare_database()
        descriptor = listener.fileno()
        web = Child("web", f"fd://{descriptor}", keep_open=(descriptor,))
        children = [web]
        try:
            if not no_worker:
                children.append(Child("worker"))
            if _wait_for_site(host, port, web, stopping):
                self._announce(settings.SITE_URL or f"http://{in_url(host)}:{port}", first_account)
            while not stopping.wait(0.5):
                for child in children:
                    child.revive()
        finally:
            stop(children)

    def _announce(self, address: str, first_account: str | None) -> None:
        self.stdout.write(f"Valvesite is running at {address}/ (Ctrl-C stops it).")
        if first_account:
            self.stdout.write("Create the first account with this link, which works once:")
            self.stdout.write(f"  {address}{first_account}")
        self.stdout.flush()


def _catch_stop_signals() -> threading.Event:
    """Returns an event that is set when the process is told to end."""
    stopping = threading.Event()
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        signal.signal(number, lambda *_: stopping.set())
    return stopping


def _prepare_database() -> str | None:
    """Migrates it, and returns the path that creates the first account if there is none."""
    try:
        call_command("migrate", interactive=False, verbosity=0)
        first_account = first_account_path()
    except DatabaseError as error:
        raise CommandError(f"Cannot prepare the database: {error}") from error
    connections.close_all()
    return first_account


def _wait_for_site(host: str, port: int, web: Child, stopping: threading.Event) -> bool:
    """True once it answers, and False if we are told to stop first."""
    deadline = time.monotonic() + START_SECONDS
    while not stopping.wait(0.05):
        if web.process.poll() is not None or time.monotonic() > deadline:
            raise CommandError("The site did not start. The reason is printed above.")
        connection = HTTPConnection(host, port, timeout=1)
        with suppress(OSError, HTTPException):
            connection.request("HEAD", settings.STATIC_URL + "css/site.css")
            connection.getresponse()
            connection.close()
            return True
    return False
