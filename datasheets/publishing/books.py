"""A book of sheets: asked for here, its sheets made as jobs of their own, then bound."""

import logging
import zipfile
from collections.abc import Sequence
from io import BytesIO

from celery.exceptions import SoftTimeLimitExceeded
from django.db import Error, transaction
from django.db.models import OuterRef, Subquery
from django.utils import translation
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from common.files.writing import safe_name
from datasheets.jobs import leases, queue
from datasheets.models import Job, Project, Revision, RevisionFile, SheetFile, Tag
from datasheets.publishing.revisions import print_draft
from datasheets.sheet.cache_keys import Edition, results_key, sheet_key
from datasheets.sheet.pdf.binding import Leaf, bind

logger = logging.getLogger(__name__)

MAX_TAGS = 1000
KEPT = 10  # finished books per project, and as many under way
MAX_ROUNDS = 3  # of waiting for sheets that changed meanwhile
MAX_LATE = 40  # sheets that the binder draws itself
CANCELLED = gettext_noop("Cancelled.")


class BookError(Exception):
    """The book cannot be asked for. The text says why."""


def _tags(project: Project, ids: Sequence[int] | None) -> list[Tag]:
    tags = project.tags.select_related("valve", "updated_by", "sized").defer(
        "sized__results", "sized__circuit"
    )
    return list((tags if ids is None else tags.filter(pk__in=ids))[: MAX_TAGS + 1])


def _is_frozen(tag: Tag, as_issued: bool) -> bool:
    """Its last revision goes in, as asked or since nothing has changed."""
    sized = getattr(tag, "sized", None)
    return as_issued or (
        tag.state == Tag.State.ISSUED and sized is not None and sized.key == results_key(tag)
    )


@transaction.atomic
def request_book(
    project: Project,
    edition: Edition,
    ids: Sequence[int] | None = None,
    *,
    as_issued: bool = False,
    as_zip: bool = False,
) -> Job:
    tags = _tags(project, ids)
    if not tags or (as_issued and not any(tag.revision for tag in tags)):
        raise BookError(_("There is no sheet to put in it."))
    if len(tags) > MAX_TAGS:
        raise BookError(_("A book holds at most %(most)s tags. Choose some.") % {"most": MAX_TAGS})
    books = project.jobs.filter(kind=Job.Kind.BOOK).only("pk", "project")
    if books.filter(state__in=queue.PENDING).count() >= KEPT:
        raise BookError(_("Too many books are under way. Wait for one, or cancel it."))
    ended = books.exclude(state__in=queue.PENDING).reverse()
    books.filter(pk__in=list(ended.values_list("pk", flat=True)[KEPT:])).delete()
    drafts = [tag for tag in tags if not _is_frozen(tag, as_issued)]
    queue.request_sheets(drafts, edition, retry=True, background=True)
    options = {"tags": [tag.pk for tag in tags], "as_issued": as_issued, "as_zip": as_zip}
    book = queue.queue(
        kind=Job.Kind.BOOK, project=project, background=True, options=options, **edition._asdict()
    )
    waiting = Job.objects.filter(state__in=queue.PENDING)
    book.parts.set(
        [
            *waiting.filter(tag__in=drafts, **edition._asdict()),
            *waiting.filter(revision__tag__in=tags),
        ]
    )
    return book


def progress(book: Job) -> tuple[int, int]:
    total = len(book.options["tags"])
    return max(0, total - book.parts.filter(state__in=queue.PENDING).count()), total


@transaction.atomic
def cancel(book: Job) -> None:
    if Job.objects.filter(pk=book.pk, state__in=queue.PENDING).update(
        state=Job.State.FAILED, reason=CANCELLED
    ):
        shared = (
            Job.objects.filter(kind=Job.Kind.BOOK, state__in=queue.PENDING)
            .values("parts")
            .exclude(parts=None)
        )
        book.parts.filter(kind=Job.Kind.SHEET, state=Job.State.QUEUED, background=True).exclude(
            pk__in=shared
        ).delete()


def _draft_leaf(tag: Tag, pdf: bytes) -> Leaf:
    sized = getattr(tag, "sized", None)
    remark = "" if sized and sized.required_kv else _("not sized")
    return Leaf(tag.tag, tag.service, _("Draft"), remark, pdf)


def _leaves(book: Job, project: Project) -> tuple[list[Leaf], dict[int, Tag]]:
    """With the tags whose draft has changed since it was drawn, by their place in the book."""
    edition, as_issued = Edition(book.language, book.record), book.options["as_issued"]
    tags = _tags(project, book.options["tags"])
    last = (
        Revision.objects.filter(tag=OuterRef("revision__tag")).order_by("-number").values("pk")[:1]
    )
    frozen = [tag for tag in tags if _is_frozen(tag, as_issued)]
    files = RevisionFile.objects.filter(
        revision__tag__in=frozen, revision=Subquery(last), **edition._asdict()
    )
    issued = {
        row[0]: row[1:] for row in files.values_list("revision__tag", "revision__printed", "pdf")
    }
    drafts = dict(
        SheetFile.objects.filter(tag__in=tags, **edition._asdict()).values_list("key", "pdf")
    )
    failed = set(book.parts.filter(state=Job.State.FAILED).values_list("tag", flat=True))
    leaves, stale = [], {}
    for place, tag in enumerate(tags):
        if tag.pk in issued:
            printed, pdf = issued[tag.pk]
            leaves.append(Leaf(printed["tag"], printed.get("2", ""), tag.revision, "", bytes(pdf)))
        elif not as_issued and (draft := drafts.get(sheet_key(tag, edition))):
            leaves.append(_draft_leaf(tag, bytes(draft)))
        else:
            never = as_issued and not tag.revision
            leaves.append(
                Leaf(tag.tag, tag.service, "", _("never issued") if never else _("failed"), None)
            )
            if not as_issued and tag.pk not in failed:
                stale[place] = tag
    return leaves, stale


def _zipped(leaves: Sequence[Leaf]) -> bytes:
    output, taken = BytesIO(), set()
    with zipfile.ZipFile(output, "w") as archive:
        for leaf in (leaf for leaf in leaves if leaf.pdf):
            name = safe_name(f"{leaf.tag}_{leaf.revision}").lstrip(".")
            while name.casefold() in taken:  # FV/1 and FV:1 would share a name
                name += "_"
            taken.add(name.casefold())
            archive.writestr(f"{name}.pdf", leaf.pdf or b"")
    return output.getvalue()


def make_book(book: Job) -> None:
    project, edition = book.project, Edition(book.language, book.record)
    assert project
    with translation.override(book.language):
        leaves, stale = _leaves(book, project)
        rounds = book.options.get("rounds", 0)
        if len(stale) > MAX_LATE and rounds < MAX_ROUNDS:
            with transaction.atomic():
                queue.request_sheets(list(stale.values()), edition, background=True)
                book.parts.add(*Job.objects.filter(tag__in=stale.values(), **edition._asdict()))
                leases.hand_back(book.pk, options=book.options | {"rounds": rounds + 1})
            return
        # While people edit, another round through the queue would only find others changed.
        for place, tag in list(stale.items())[:MAX_LATE]:
            try:
                leaves[place] = _draft_leaf(*print_draft(tag.pk, edition))
            except (Error, SoftTimeLimitExceeded):
                raise
            except Exception:
                logger.exception("Tag %s could not be drawn for job %s.", tag.pk, book.pk)
        content = _zipped(leaves) if book.options["as_zip"] else bind(project, leaves)
        remarks = "; ".join(f"{leaf.tag}: {leaf.remark}" for leaf in leaves if leaf.remark)
    leases.finish(book.pk, output=content, reason=remarks)


def file_name(book: Job) -> str:
    assert book.project
    name = book.project.document or book.project.name
    return f"{name}_{book.language}.{'zip' if book.options['as_zip'] else 'pdf'}"
