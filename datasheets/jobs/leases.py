"""A process's hold on a running job: taken once, renewed while it works, and lost if it dies."""

import logging
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta

from django.conf import settings
from django.db import Error, connection
from django.db.models import F, QuerySet
from django.utils import timezone
from django.utils.translation import gettext_noop

from datasheets.models import Job

logger = logging.getLogger(__name__)

MAX_ATTEMPTS = 3
RENEW_SECONDS = 3
LEASE = timedelta(seconds=20)
TOO_LONG = gettext_noop("It took too long.")
GIVEN_UP = gettext_noop("Each time that it was tried, the worker stopped or could not store it.")
State = Job.State


def running(job_id: int) -> QuerySet[Job]:
    """Whatever ends a job goes through this, so one that was cancelled or has ended stays so."""
    return Job.objects.filter(pk=job_id, state=State.RUNNING)


def claim(job_id: int) -> bool:
    """Of all the messages that a job may get, only one finds it queued."""
    queued = Job.objects.filter(pk=job_id, state=State.QUEUED)
    return bool(
        queued.update(state=State.RUNNING, attempts=F("attempts") + 1, touched=timezone.now())
    )


def hand_back(job_id: int, **progress: object) -> None:
    """After a step that went well, which therefore does not count as an attempt."""
    running(job_id).update(
        state=State.QUEUED, attempts=F("attempts") - 1, touched=timezone.now(), **progress
    )


def finish(job_id: int, **outcome: object) -> None:
    running(job_id).update(state=State.DONE, touched=timezone.now(), **outcome)


def fail(job_id: int, reason: str) -> None:
    running(job_id).update(state=State.FAILED, touched=timezone.now(), reason=reason)


def _renew(job_id: int, ended: threading.Event) -> None:
    deadline = time.monotonic() + settings.JOB_SECONDS
    while not ended.wait(RENEW_SECONDS):
        try:
            # Celery's limits come later, and its hard one would leave the job to be tried again.
            if time.monotonic() > deadline:
                fail(job_id, TOO_LONG)
            else:
                running(job_id).update(touched=timezone.now())
        except Error as error:
            logger.warning("Job %s could not be renewed: %s", job_id, error)
        finally:
            connection.close()


@contextmanager
def renewed(job_id: int) -> Iterator[None]:
    ended = threading.Event()
    threading.Thread(target=_renew, args=(job_id, ended), daemon=True).start()
    try:
        yield
    finally:
        ended.set()


def reclaim_abandoned() -> None:
    now = timezone.now()
    abandoned = Job.objects.filter(state=State.RUNNING, touched__lt=now - LEASE)
    if abandoned.exists():
        spent = abandoned.filter(attempts__gte=MAX_ATTEMPTS)
        spent.update(state=State.FAILED, reason=GIVEN_UP, touched=now)
        abandoned.update(state=State.QUEUED, touched=None)
