"""A worker's rounds: report that it is alive, and requeue the jobs that nobody is working on."""

import logging
import os
import socket
import threading
from typing import Any

from celery import bootsteps
from django.db import connections
from django.utils import timezone

from datasheets import jobs
from datasheets.models import Heartbeat

logger = logging.getLogger(__name__)

# The pool forks new processes at any time, and must not copy an open database connection.
_round = threading.Lock()
os.register_at_fork(
    before=_round.acquire, after_in_parent=_round.release, after_in_child=_round.release
)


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
        returning, last = True, False
        while not last:
            last = stopping.is_set()
            with _round:
                try:
                    if last:
                        Heartbeat.objects.filter(worker=name).delete()
                    else:
                        Heartbeat.objects.update_or_create(
                            worker=name, defaults={"seen": timezone.now()}
                        )
                        jobs.requeue_abandoned(all_queued=returning)
                        returning = False
                except Exception as error:  # the database may be away; the next round tries again
                    logger.warning("The worker's round failed: %s", error)
                finally:
                    connections.close_all()
            stopping.wait(Heartbeat.INTERVAL.total_seconds())
