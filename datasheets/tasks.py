"""What a worker does. Each task is safe to run twice."""

import logging
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from celery import shared_task
from celery.exceptions import SoftTimeLimitExceeded
from django.db import InterfaceError, OperationalError, transaction
from django.utils import timezone
from django.utils.translation import gettext_noop

from datasheets import books, jobs, reports
from datasheets.drafts import current_results, draft_of
from datasheets.editing import all_locked, locked
from datasheets.freshness import Edition, results_key, sheet_key
from datasheets.models import Job, SheetFile, Tag
from datasheets.models.project import LANGUAGES
from datasheets.sheet import pdf
from datasheets.sheet.frozen import thaw

logger = logging.getLogger(__name__)

SHIFT_SECONDS = 5  # leaves most of the time limit for the last job that a shift starts
SIZING_BATCH = 10  # tags, which are locked meanwhile


@contextmanager
def _failing(job_id: int) -> Iterator[None]:
    """End the job with a reason if the work raises."""
    try:
        yield
    except (Job.DoesNotExist, Tag.DoesNotExist):
        pass  # the tag was deleted, or saved again with a job of its own
    except (OperationalError, InterfaceError):
        logger.exception("Job %s lost the database, and will be requeued.", job_id)
    except SoftTimeLimitExceeded:
        jobs.end(job_id, gettext_noop("It took too long."))
    except Exception:
        logger.exception("Job %s failed.", job_id)
        jobs.end(job_id, gettext_noop("A fault in the program; the worker's log has the details."))


def _draw_draft(job: Job) -> None:
    edition = Edition(job.language, job.record)
    with transaction.atomic():
        tag = locked(job.tag_id or 0)
        Job.objects.filter(pk=job.pk).update(touched=timezone.now())
        draft = draft_of(tag, current_results(tag))
        key = sheet_key(tag, edition)
    content = pdf.render(draft, edition.language, record=edition.record)
    with transaction.atomic():
        # A slow render must not replace the PDF of a later save.
        if sheet_key(locked(tag.pk), edition) == key:
            SheetFile.objects.update_or_create(
                tag=tag, defaults={"key": key, "pdf": content}, **edition._asdict()
            )
        jobs.end(job.pk)


def _draw_revision(job: Job) -> None:
    """Every edition at once, so that no later version of the program draws any of them."""
    revision = job.revision
    assert revision
    sheet = thaw(revision.sheet)
    for record in (False, True):
        for language, _name in LANGUAGES:
            if not revision.files.filter(language=language, record=record).exists():
                content = pdf.render(sheet, language, record=record)
                revision.files.get_or_create(
                    language=language, record=record, defaults={"pdf": content}
                )
    jobs.end(job.pk)


def _size_project(job: Job) -> None:
    """A few tags, and then back into the queue, so that nothing waits long behind it."""
    assert job.project
    ahead = job.project.tags.filter(pk__gt=job.options.get("after", 0)).order_by("pk")
    tags = list(
        ahead.select_related("valve", "sized").defer("sized__results", "sized__circuit")[:200]
    )
    stale = [
        tag.pk for tag in tags if not hasattr(tag, "sized") or tag.sized.key != results_key(tag)
    ][:SIZING_BATCH]
    with transaction.atomic():
        for tag in all_locked(stale).values():
            current_results(tag)
    if not tags:
        jobs.end(job.pk)
        return
    after = stale[-1] if len(stale) == SIZING_BATCH else tags[-1].pk
    Job.objects.filter(pk=job.pk).update(
        state=Job.State.QUEUED, attempts=0, options={"after": after}
    )


_WORK: dict[str, Callable[[Job], None]] = {
    Job.Kind.SHEET: _draw_draft,
    Job.Kind.REVISION: _draw_revision,
    Job.Kind.SIZING: _size_project,
    Job.Kind.BOOK: books.make_book,
    Job.Kind.REPORT: reports.draw_report,
}


def _running(job_id: int) -> Job:
    return Job.objects.get(pk=job_id, state=Job.State.RUNNING)


@shared_task(name="datasheets.size_tag")  # type: ignore[untyped-decorator]
def size_tag(job_id: int) -> int | None:
    """Returns the job for the next task of the chain, or None if there is nothing to do."""
    with _failing(job_id):
        if jobs.claim(job_id):
            with transaction.atomic():
                current_results(locked(_running(job_id).tag_id or 0))
            return job_id
    return None


@shared_task(name="datasheets.render_sheet")  # type: ignore[untyped-decorator]
def render_sheet(job_id: int | None) -> None:
    if job_id is not None:
        with _failing(job_id):
            _draw_draft(_running(job_id))


@shared_task(name="datasheets.run")  # type: ignore[untyped-decorator]
def run(job_id: int) -> None:
    with _failing(job_id):
        if jobs.claim(job_id):
            job = _running(job_id)
            _WORK[job.kind](job)


@shared_task(name="datasheets.shift")  # type: ignore[untyped-decorator]
def shift() -> None:
    """Works through the queue in the database, where a job that someone waits for comes first."""
    end = time.monotonic() + SHIFT_SECONDS
    while (job_id := jobs.next_job()) is not None:
        if time.monotonic() > end:
            jobs.wake(1)
            return
        run(job_id)
        if jobs.is_anyone_waiting():
            jobs.wake(1)  # and give way to the messages that are on their way
            return
