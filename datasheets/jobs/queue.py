"""Queuing and tracking of jobs. Nothing here depends on the broker being up.

A job that someone waits for gets a message of its own. Background jobs get none: workers take
them from the database in shifts, so that a single sheet never queues behind a book.
"""

import logging
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import timedelta
from functools import partial
from typing import Any

from celery import chain, signature
from django.db import transaction
from django.db.models import Exists, OuterRef, Q
from django.utils import timezone

from datasheets.models import Job, Project, Revision, SheetFile, Tag
from datasheets.sheet.cache_keys import Edition, sheet_key

logger = logging.getLogger(__name__)

RESEND_AFTER = timedelta(seconds=30)
SHIFTS = 4  # at once; a shift that finds no work ends
State = Job.State
PENDING = (State.QUEUED, State.RUNNING)


@dataclass(frozen=True, slots=True)
class SheetState:
    state: str  # a job's state; "done" means that a current PDF is stored
    reason: str = ""

    @property
    def pending(self) -> bool:
        return self.state in PENDING


def request_sheets(
    tags: Sequence[Tag], edition: Edition, *, retry: bool = False, background: bool = False
) -> dict[int, SheetState]:
    """The state of each tag's sheet, queuing a job where there is neither PDF nor job."""
    keys, which = {tag.pk: sheet_key(tag, edition) for tag in tags}, edition._asdict()
    # Jobs first: one that ends between the two queries has stored its file by the second.
    known = {
        job.tag_id or 0: job
        for job in Job.objects.filter(tag__in=keys, **which).exclude(state=State.DONE)
        if job.key == keys[job.tag_id or 0] and not (retry and job.state == State.FAILED)
    }
    states = {tag: SheetState(job.state, job.reason) for tag, job in known.items()}
    files = SheetFile.objects.filter(tag__in=keys, **which).values_list("tag", "key")
    states |= {tag: SheetState(State.DONE) for tag, key in files if key == keys[tag]}
    new = [
        Job(tag_id=tag, key=keys[tag], background=background, **which)
        for tag in keys
        if tag not in states
    ]
    hurried = [] if background else [job for job in known.values() if job.background]
    if new or hurried:
        with transaction.atomic():
            # These are for data that has since changed, or have ended.
            Job.objects.filter(tag__in=[job.tag_id for job in new], **which).delete()
            Job.objects.filter(pk__in=[job.pk for job in hurried]).update(background=False)
            _announce([*Job.objects.bulk_create(new), *hurried], background)
    return states | {job.tag_id or 0: SheetState(State.QUEUED) for job in new}


def request_revision(
    revision: Revision, *, retry: bool = False, background: bool = False
) -> SheetState:
    """For a revision whose PDFs are not all there yet."""
    job = revision.jobs.last()
    if job is None or job.state == State.DONE or (retry and job.state == State.FAILED):
        job = queue(kind=Job.Kind.REVISION, revision=revision, background=background)
    elif job.background and not background:
        revision.jobs.update(background=False)
        _announce([job], background=False)
    return SheetState(job.state, job.reason)


def request_sizing(project: Project) -> None:
    """After many tags have changed. Their sheets are drawn when they are asked for."""
    project.jobs.filter(kind=Job.Kind.SIZING).delete()
    queue(kind=Job.Kind.SIZING, project=project, background=True)


def queue(**fields: object) -> Job:
    job = Job.objects.create(**fields)
    _announce([job], job.background)
    return job


def _announce(queued: list[Job], background: bool) -> None:
    transaction.on_commit(
        partial(wake, SHIFTS) if background else partial(send, queued), robust=True
    )


def tasks_of(job: Job) -> Any:
    if job.kind == Job.Kind.SHEET:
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
    all(_publish(signature("datasheets.shift")) for _shift in range(shifts))


def next_job() -> int | None:
    """A book comes after its parts, and a project's sizing after everything else."""
    waits = Exists(
        Job.parts.through.objects.filter(from_job=OuterRef("pk"), to_job__state__in=PENDING)
    )
    ready = Job.objects.filter(state=State.QUEUED).values_list("pk", flat=True)
    for jobs in (
        ready.exclude(kind=Job.Kind.SIZING).exclude(waits).order_by("background", "pk"),
        ready.filter(kind=Job.Kind.SIZING),
    ):
        if (job_id := jobs.first()) is not None:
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
