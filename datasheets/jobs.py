"""Queuing and tracking of jobs. Nothing here depends on the broker being up."""

import logging
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import timedelta
from functools import partial
from typing import Any

from celery import chain, signature
from django.conf import settings
from django.db import transaction
from django.db.models import F, Q
from django.utils import timezone
from django.utils.translation import gettext_noop

from datasheets.freshness import Edition, sheet_key
from datasheets.models import Job, Revision, SheetFile, Tag

logger = logging.getLogger(__name__)

MAX_ATTEMPTS = 3
RESEND_AFTER = timedelta(seconds=30)
State = Job.State


@dataclass(frozen=True, slots=True)
class SheetState:
    state: str  # a job's state; "done" means that a current PDF is stored
    reason: str = ""

    @property
    def pending(self) -> bool:
        return self.state in (State.QUEUED, State.RUNNING)


def request_sheets(
    tags: Sequence[Tag], edition: Edition, *, retry: bool = False
) -> dict[int, SheetState]:
    """The state of each tag's sheet, queuing a job where there is neither PDF nor job."""
    keys = {tag.pk: sheet_key(tag, edition) for tag in tags}
    # Jobs first: one that ends between the two queries has stored its file by the second.
    states = {
        job.tag_id or 0: SheetState(job.state, job.reason)
        for job in Job.objects.filter(tag__in=keys, **edition._asdict()).exclude(state=State.DONE)
        if job.key == keys[job.tag_id or 0] and not (retry and job.state == State.FAILED)
    }
    files = SheetFile.objects.filter(tag__in=keys, **edition._asdict()).values_list("tag", "key")
    states |= {tag: SheetState(State.DONE) for tag, key in files if key == keys[tag]}
    new = [Job(tag_id=tag, key=keys[tag], **edition._asdict()) for tag in keys if tag not in states]
    if new:
        with transaction.atomic():
            # These are for data that has since changed, or have ended.
            tag_ids = [job.tag_id for job in new]
            Job.objects.filter(tag__in=tag_ids, **edition._asdict()).delete()
            Job.objects.bulk_create(new)
            transaction.on_commit(partial(send, new), robust=True)
    return states | {job.tag_id or 0: SheetState(State.QUEUED) for job in new}


def request_revision(revision: Revision, *, retry: bool = False) -> SheetState:
    """For a revision whose PDFs are not all there yet."""
    job = revision.jobs.last()
    if job is None or job.state == State.DONE or (retry and job.state == State.FAILED):
        job = queue(kind=Job.Kind.REVISION, revision=revision)
    return SheetState(job.state, job.reason)


def queue(**fields: object) -> Job:
    job = Job.objects.create(**fields)
    transaction.on_commit(partial(send, [job]), robust=True)
    return job


def tasks_of(job: Job) -> Any:
    if job.kind == Job.Kind.SHEET:
        return chain(
            signature("datasheets.size_tag", (job.pk,)), signature("datasheets.render_sheet")
        )
    return signature(f"datasheets.{job.kind}", (job.pk,))


def send(queued: Iterable[Job]) -> None:
    """A job that cannot be sent stays queued, and a worker's next round finds it."""
    sent = []
    try:
        for job in queued:
            tasks_of(job).apply_async()
            sent.append(job.pk)
    except Exception as error:  # each transport has errors of its own
        logger.warning("The broker is not reachable (%s); jobs wait.", type(error).__name__)
    if sent:
        Job.objects.filter(pk__in=sent, state=State.QUEUED).update(touched=timezone.now())


def claim(job_id: int) -> bool:
    """Of all the messages that a job may get, only one finds it queued."""
    return bool(
        Job.objects.filter(pk=job_id, state=State.QUEUED).update(
            state=State.RUNNING, attempts=F("attempts") + 1, touched=timezone.now()
        )
    )


def end(job_id: int, reason: str = "") -> None:
    state = State.FAILED if reason else State.DONE
    Job.objects.filter(pk=job_id).update(state=state, reason=reason, touched=timezone.now())


def requeue_abandoned(*, all_queued: bool = False) -> None:
    """Send again the jobs whose message was lost, or whose worker died."""
    now = timezone.now()
    # No task outlives the time limit, so a job untouched for longer has nobody working on it.
    lease = timedelta(seconds=settings.CELERY_TASK_TIME_LIMIT + 5)
    abandoned = Job.objects.filter(state=State.RUNNING, touched__lt=now - lease)
    if abandoned.exists():
        abandoned.filter(attempts__gte=MAX_ATTEMPTS).update(
            state=State.FAILED, reason=gettext_noop("The worker stopped each time that it tried.")
        )
        abandoned.update(state=State.QUEUED, touched=None)
    queued = Job.objects.filter(state=State.QUEUED)
    if not all_queued:
        queued = queued.filter(Q(touched=None) | Q(touched__lt=now - RESEND_AFTER))
    send(list(queued.only("kind")[:200]))
