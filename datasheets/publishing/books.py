"""A book of sheets, as it is asked for, followed and cancelled. `binder` makes it."""

from collections.abc import Sequence

from django.db import transaction
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from accounts.models import User
from datasheets.jobs.queue import PENDING, enqueue
from datasheets.jobs.requests import request_sheets
from datasheets.models import Job, Project, Tag
from datasheets.sheet.cache_keys import cached_results
from datasheets.sheet.inputs import Edition

MAX_TAGS = 1000
KEPT = 10  # finished books per project and person, and as many under way per project
CANCELLED = gettext_noop("Cancelled.")


class BookError(Exception):
    """The book cannot be asked for. The text says why."""


def tags_of(project: Project, ids: Sequence[int] | None) -> list[Tag]:
    """Those with these ids, or else all; at most one more than a book holds."""
    tags = project.tags.in_brief()
    if ids is not None:
        tags = tags.filter(pk__in=ids)
    return list(tags[: MAX_TAGS + 1])


def goes_in_as_issued(tag: Tag, as_issued: bool) -> bool:
    """Its last revision goes in, as asked or since nothing has changed."""
    return as_issued or (tag.state == Tag.State.ISSUED and cached_results(tag) is not None)


def _make_room(project: Project, asked_by: User | None) -> None:
    """Only the asker's own books give way to a new one."""
    books = project.jobs.filter(kind=Job.Kind.BOOK).only("pk", "project")
    if books.filter(state__in=PENDING).count() >= KEPT:
        raise BookError(_("Too many books are under way. Wait for one, or cancel it."))
    finished = books.filter(asked_by=asked_by).exclude(state__in=PENDING)
    newest_first = finished.reverse().values_list("pk", flat=True)
    books.filter(pk__in=list(newest_first[KEPT:])).delete()


@transaction.atomic
def request_book(
    project: Project,
    edition: Edition,
    ids: Sequence[int] | None = None,
    *,
    asked_by: User | None = None,
    as_issued: bool = False,
    as_zip: bool = False,
) -> Job:
    """Queues the book, and before it a job for each sheet that it lacks."""
    tags = tags_of(project, ids)
    if not tags or (as_issued and not any(tag.revision for tag in tags)):
        raise BookError(_("There is no sheet to put in it."))
    if len(tags) > MAX_TAGS:
        raise BookError(_("A book holds at most %(most)s tags. Choose some.") % {"most": MAX_TAGS})
    _make_room(project, asked_by)
    drafts = [tag for tag in tags if not goes_in_as_issued(tag, as_issued)]
    request_sheets(drafts, edition, retry=True, background=True)
    options = {"tags": [tag.pk for tag in tags], "as_issued": as_issued, "as_zip": as_zip}
    book = enqueue(
        Job.Kind.BOOK,
        project,
        background=True,
        asked_by=asked_by,
        options=options,
        **edition._asdict(),
    )
    pending = Job.objects.filter(state__in=PENDING)
    of_drafts = pending.filter(tag__in=drafts, **edition._asdict())
    of_revisions = pending.filter(revision__tag__in=tags)
    book.parts.set([*of_drafts, *of_revisions])
    return book


def progress(book: Job) -> tuple[int, int]:
    """How many of its sheets are ready, and how many it has."""
    total = len(book.options["tags"])
    return max(0, total - book.parts.filter(state__in=PENDING).count()), total


@transaction.atomic
def cancel(book: Job) -> None:
    """Also drops the jobs of its sheets that nothing else waits for."""
    pending = Job.objects.filter(kind=Job.Kind.BOOK, state__in=PENDING)
    if not pending.filter(pk=book.pk).update(state=Job.State.FAILED, reason=CANCELLED):
        return
    of_other_books = pending.values("parts").exclude(parts=None)
    own = book.parts.filter(kind=Job.Kind.SHEET, state=Job.State.QUEUED, background=True)
    own.exclude(pk__in=of_other_books).delete()


def file_name(book: Job) -> str:
    assert book.project
    name = book.project.document or book.project.name
    return f"{name}_{book.language}.{'zip' if book.options['as_zip'] else 'pdf'}"
