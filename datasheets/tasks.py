"""What a worker does after a save: size every point, then render. Each is safe to run twice."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager

from celery import shared_task
from celery.exceptions import SoftTimeLimitExceeded
from django.db import InterfaceError, OperationalError, transaction
from django.utils import timezone
from django.utils.translation import gettext_noop

from datasheets import jobs
from datasheets.drafts import current_results, draft_of
from datasheets.editing import locked
from datasheets.freshness import Edition, sheet_key
from datasheets.models import Job, SheetFile, Tag
from datasheets.models.project import LANGUAGES
from datasheets.sheet import pdf
from datasheets.sheet.frozen import thaw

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


@shared_task(name="datasheets.size_tag")  # type: ignore[untyped-decorator]
def size_tag(job_id: int) -> int | None:
    """Returns the job for the next task of the chain, or None if there is nothing to do."""
    with _failing(job_id):
        if jobs.claim(job_id):
            with transaction.atomic():
                current_results(locked(Job.objects.get(pk=job_id).tag_id or 0))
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
            tag = locked(job.tag_id or 0)
            Job.objects.filter(pk=job_id).update(touched=timezone.now())
            sized = current_results(tag)
            key = sheet_key(tag, edition)
            draft = draft_of(tag, sized)
        content = pdf.render(draft, edition.language, record=edition.record)
        with transaction.atomic():
            # A slow render must not replace the PDF of a later save.
            if sheet_key(locked(tag.pk), edition) == key:
                SheetFile.objects.update_or_create(
                    tag=tag, defaults={"key": key, "pdf": content}, **edition._asdict()
                )
            jobs.end(job_id)


@shared_task(name="datasheets.revision")  # type: ignore[untyped-decorator]
def render_revision(job_id: int) -> None:
    """Every edition at once, so that no later version of the program draws any of them."""
    with _failing(job_id):
        if not jobs.claim(job_id):
            return
        revision = Job.objects.get(pk=job_id).revision
        assert revision
        sheet = thaw(revision.sheet)
        for record in (False, True):
            for language, _name in LANGUAGES:
                if not revision.files.filter(language=language, record=record).exists():
                    content = pdf.render(sheet, language, record=record)
                    revision.files.get_or_create(
                        language=language, record=record, defaults={"pdf": content}
                    )
        jobs.end(job_id)
