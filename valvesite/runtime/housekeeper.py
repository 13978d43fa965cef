"""A worker's rounds: report that it is alive, requeue what nobody works on, and have it tidy."""

import logging
import os
import socket
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from celery import bootsteps
from django.db import connections
from django.utils import timezone

from datasheets import tasks
from datasheets.jobs import leases, queue
from datasheets.models import Heartbeat

logger = logging.getLogger(__name__)

TIDY_SECONDS = 3600
FIRST_TIDY_SECONDS = 60  # whatever waited for the worker goes first

# The pool forks new processes at any time, and must not copy an open database connection.
_connected = threading.Lock()
os.register_at_fork(
    before=_connected.acquire, after_in_parent=_connected.release, after_in_child=_connected.release
)


@contextmanager
def _round() -> Iterator[None]:
    """Holds off forks while the database is in use, and logs a failure instead of raising it."""
    with _connected:
        try:
            yield
        except Exception as error:  # the database may be away; the next round tries again
            logger.warning("The worker's round failed: %s", error)
        finally:
            connections.close_all()


class Housekeeper(bootsteps.StartStopStep):  # type: ignore[misc]
    """A step of the consumer, so it runs only while the worker is connected to the broker."""

    requires = ("celery.worker.consumer.tasks:Tasks",)
    thread: threading.Thread | None = None

    def start(self, parent: Any) -> None:
        self.stopping = threading.Event()
        self.thread = threading.Thread(target=self._run, args=(self.stopping,), daemon=True)
        self.thread.start()

    def stop(self, parent: Any) -> None:
        if self.thread:
            self.stopping.set()
            self.thread.join(timeout=3)

    shutdown = stop

    def _run(self, stopping: threading.Event) -> None:
        name = f"{socket.gethostname()}:{os.getpid()}"
        is_first_round = True
        next_tidy = time.monotonic() + FIRST_TIDY_SECONDS
        while not stopping.is_set():
            with _round():
                Heartbeat.objects.update_or_create(worker=name, defaults={"seen": timezone.now()})
                leases.reclaim_abandoned()
                queue.resend_lost(all_queued=is_first_round)
                is_first_round = False
                if time.monotonic() >= next_tidy:
                    tasks.tidy.delay()
                    next_tidy = time.monotonic() + TIDY_SECONDS
            stopping.wait(Heartbeat.INTERVAL.total_seconds())
        with _round():
            Heartbeat.objects.filter(worker=name).delete()
