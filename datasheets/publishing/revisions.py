"""Draws and stores the PDFs of an issued revision."""

from django.db.models import Count

from common.languages import LANGUAGES
from datasheets.jobs.kinds import Done
from datasheets.jobs.requests import request_revision
from datasheets.models import Job, Revision
from datasheets.sheet.frozen import thaw
from datasheets.sheet.inputs import Edition
from datasheets.sheet.pdf import drawing

EDITIONS = [Edition(language, record) for record in (False, True) for language in LANGUAGES]


def draw_revision(job: Job) -> Done:
    """Every edition at once, so that no later version of the program draws any of them."""
    assert job.revision
    sheet = thaw(job.revision.sheet)
    files = job.revision.files
    for edition in EDITIONS:
        if not files.filter(**edition._asdict()).exists():
            content = drawing.render(sheet, edition.language, record=edition.record)
            files.get_or_create(defaults={"pdf": content}, **edition._asdict())
    return Done()


def retry_failed() -> None:
    """An issued PDF that failed, on a full disk say, must not wait until someone asks for it."""
    failed = Revision.objects.filter(jobs__state=Job.State.FAILED).only("pk")
    counted = failed.annotate(drawn=Count("files", distinct=True))
    for revision in counted.filter(drawn__lt=len(EDITIONS)):
        request_revision(revision, retry=True, background=True)
