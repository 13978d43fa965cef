"""Queuing and tracking of jobs. Nothing here depends on the broker being up.

A job that someone waits for gets a message of its own. Background jobs get none: workers take
them from the database in shifts, so that a single sheet never queues behind a book.
"""

import logging
from collections.abc import Iterable
from datetime import timedelta
from functools import partial
from typing import Any

from celery import chain, signature
from django.db import transaction
from django.db.models import Exists, Model, OuterRef, Q
from django.utils import timezone

from datasheets.jobs.kinds import Priority, kinds
from datasheets.models import Job

logger = logging.getLogger(__name__)

RESEND_AFTER = timedelta(seconds=30)
SHIFTS = 4  # at once; a shift that finds no work ends
State = Job.State
PENDING = (State.QUEUED, State.RUNNING)


def enqueue(kind: str, subject: Model, **fields: object) -> Job:
    """A new job about `subject`. Workers hear of it once the transaction is committed."""
    job = Job.objects.create(kind=kind, **{kinds()[kind].subject: subject}, **fields)
    announce([job], background=job.background)
    return job


def announce(queued: list[Job], *, background: bool) -> None:
    tell = partial(wake, SHIFTS) if background else partial(send, queued)
    transaction.on_commit(tell, robust=True)


def tasks_of(job: Job) -> Any:
    if kinds()[job.kind].first_step:
        return chain(signature("datasheets.size_tag", (job.pk,)), signature("datasheets.run"))
    return signature("datasheets.run", (job.pk,))


def _publish(task: Any) -> bool:
    """A job that cannot be sent stays queued, and a worker's next round finds it."""
    try:
        task.apply_async()
    except Exception as error:  # each transport has errors of its own
        logger.warning("The broker is not reachable (%s); jobs wait.", type(error).__name__)
        return False
    return True


def send(queued: Iterable[Job]) -> None:
    for job in queued:
        if not _publish(tasks_of(job)):
            return
        Job.objects.filter(pk=job.pk, state=State.QUEUED).update(touched=timezone.now())


def wake(shifts: int) -> None:
    for _shift in range(shifts):
        if not _publish(signature("datasheets.shift")):
            return


def next_job() -> int | None:
    """By priority of kind, then those that someone waits for. A job follows its parts."""
    pending_parts = Job.parts.through.objects.filter(
        from_job=OuterRef("pk"), to_job__state__in=PENDING
    )
    ready = Job.objects.filter(state=State.QUEUED).exclude(Exists(pending_parts))
    in_turn = ready.order_by("background", "pk").values_list("pk", flat=True)
    for priority in Priority:
        names = [kind.name for kind in kinds().values() if kind.priority is priority]
        if (job_id := in_turn.filter(kind__in=names).first()) is not None:
            return job_id
    return None


def resend_lost(*, all_queued: bool = False) -> None:
    """Send again the jobs whose message never went, or never arrived."""
    now = timezone.now()
    queued = Job.objects.filter(state=State.QUEUED, background=False)
    if not all_queued:
        queued = queued.filter(Q(touched=None) | Q(touched__lt=now - RESEND_AFTER))
    send(list(queued.only("kind")[:200]))
    # A shift that is getting through jobs sends for the next one itself. One that is in the
    # middle of a long job does not, and must not leave other processes idle meanwhile.
    lately = Job.objects.filter(background=True, touched__gt=now - timedelta(seconds=5))
    if not lately.exclude(state=State.RUNNING).exists() and next_job() is not None:
        wake(1 if lately.exists() else SHIFTS)
