"""What a worker does. Each task is safe to run twice."""

import logging
import time
from collections.abc import Callable

from celery import shared_task
from celery.exceptions import SoftTimeLimitExceeded
from django.db import InterfaceError, OperationalError, transaction
from django.utils.translation import gettext_noop

from datasheets.jobs import leases, pruning, queue
from datasheets.models import Job, Tag
from datasheets.publishing import books, revisions
from datasheets.publishing.drafts import current_results
from datasheets.sheet.cache_keys import Edition, results_key
from datasheets.tags.saving import all_locked, locked
from flowtests.report import printing

logger = logging.getLogger(__name__)

SHIFT_SECONDS = 5  # Celery's time limit is this much above a job's
SIZING_BATCH = 10  # tags, which are locked meanwhile
FAULT = gettext_noop("A fault in the program; the worker's log has the details.")


def _size_one(job: Job) -> None:
    with transaction.atomic():
        current_results(locked(job.tag_id or 0))
    leases.hand_back(job.pk)


def _draw_draft(job: Job) -> None:
    revisions.print_draft(job.tag_id or 0, Edition(job.language, job.record))
    leases.finish(job.pk)


def _draw_revision(job: Job) -> None:
    assert job.revision
    revisions.print_revision(job.revision)
    leases.finish(job.pk)


def _size_project(job: Job) -> None:
    """A few tags, and then back into the queue, so that nothing waits long behind it."""
    assert job.project
    ahead = job.project.tags.filter(pk__gt=job.options.get("after", 0)).order_by("pk")
    tags = list(
        ahead.select_related("valve", "sized").defer("sized__results", "sized__circuit")[:200]
    )
    if not tags:
        leases.finish(job.pk)
        return
    stale = [
        tag.pk for tag in tags if not hasattr(tag, "sized") or tag.sized.key != results_key(tag)
    ][:SIZING_BATCH]
    with transaction.atomic():
        for tag in all_locked(stale).values():
            current_results(tag)
    after = stale[-1] if len(stale) == SIZING_BATCH else tags[-1].pk
    leases.hand_back(job.pk, options={"after": after})


WORK: dict[str, Callable[[Job], None]] = {
    Job.Kind.SHEET: _draw_draft,
    Job.Kind.REVISION: _draw_revision,
    Job.Kind.SIZING: _size_project,
    Job.Kind.BOOK: books.make_book,
    Job.Kind.REPORT: printing.draw_report,
}


def _attempt(job_id: int, step: Callable[[Job], None] | None = None) -> bool:
    """Whether this process got the job. If the work raises, the job ends with a reason."""
    try:
        if not leases.claim(job_id):
            return False
        with leases.renewed(job_id):
            job = leases.running(job_id).get()
            (step or WORK[job.kind])(job)
    except (Job.DoesNotExist, Tag.DoesNotExist):
        pass  # it was cancelled, or the tag was deleted or saved again with a job of its own
    except (OperationalError, InterfaceError) as error:
        logger.warning("Job %s lost the database, and will be requeued: %s", job_id, error)
        time.sleep(1)  # or a shift would spin, and fill the log, while the disk is full
    except SoftTimeLimitExceeded:
        leases.fail(job_id, leases.TOO_LONG)
    except Exception:
        logger.exception("Job %s failed.", job_id)
        leases.fail(job_id, FAULT)
    return True


@shared_task(name="datasheets.size_tag")  # type: ignore[untyped-decorator]
def size_tag(job_id: int) -> int | None:
    """Returns the job for the next task of the chain, or None if there is nothing to do."""
    return job_id if _attempt(job_id, _size_one) else None


@shared_task(name="datasheets.run")  # type: ignore[untyped-decorator]
def run(job_id: int | None) -> None:
    if job_id is not None:
        _attempt(job_id)


@shared_task(name="datasheets.shift")  # type: ignore[untyped-decorator]
def shift() -> None:
    """Works through the queue in the database, where a job that someone waits for comes first."""
    end = time.monotonic() + SHIFT_SECONDS
    while (job_id := queue.next_job()) is not None:
        if time.monotonic() > end:
            queue.wake(1)
            return
        _attempt(job_id)


@shared_task(name="datasheets.tidy")  # type: ignore[untyped-decorator]
def tidy() -> None:
    pruning.complete_revisions()
    pruning.prune()
