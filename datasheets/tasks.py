"""What a worker does after a save: size every point, then render. Each is safe to run twice."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager

from celery import shared_task
from celery.exceptions import SoftTimeLimitExceeded
from django.db import InterfaceError, OperationalError, transaction
from django.utils import timezone
from django.utils.translation import gettext_noop

from datasheets import jobs, results
from datasheets.editing import locked
from datasheets.freshness import Edition, results_key, sheet_key
from datasheets.models import Job, SheetFile, Tag, TagResults
from datasheets.sheet import pdf
from datasheets.sheet.sources import draft_of_tag

logger = logging.getLogger(__name__)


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


def _current_results(tag: Tag) -> TagResults:
    stored = TagResults.objects.filter(tag=tag, key=results_key(tag)).first()
    if stored is None:
        stored = results.sized(tag)
        stored.save()
    return stored


@shared_task(name="datasheets.size_tag")  # type: ignore[untyped-decorator]
def size_tag(job_id: int) -> int | None:
    """Returns the job for the next task of the chain, or None if there is nothing to do."""
    with _failing(job_id):
        if jobs.claim(job_id):
            with transaction.atomic():
                _current_results(locked(Job.objects.get(pk=job_id).tag_id))
            return job_id
    return None


@shared_task(name="datasheets.render_sheet")  # type: ignore[untyped-decorator]
def render_sheet(job_id: int | None) -> None:
    if job_id is None:
        return
    with _failing(job_id):
        job = Job.objects.get(pk=job_id, state=Job.State.RUNNING)
        edition = Edition(job.language, job.record)
        with transaction.atomic():
            tag = locked(job.tag_id)
            Job.objects.filter(pk=job_id).update(touched=timezone.now())
            key = sheet_key(tag, edition)
            draft = draft_of_tag(tag, _current_results(tag))
        content = pdf.render(draft, edition.language, record=edition.record)
        with transaction.atomic():
            # A slow render must not replace the PDF of a later save.
            if sheet_key(locked(tag.pk), edition) == key:
                SheetFile.objects.update_or_create(
                    tag=tag, defaults={"key": key, "pdf": content}, **edition._asdict()
                )
            jobs.end(job_id)
