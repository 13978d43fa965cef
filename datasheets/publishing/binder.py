"""A worker's making of a book: it gathers the stored sheets, and binds or zips them."""

import logging
import zipfile
from collections.abc import Sequence
from io import BytesIO

from celery.exceptions import SoftTimeLimitExceeded
from django.db import Error, transaction
from django.db.models import OuterRef, Subquery
from django.utils import translation
from django.utils.translation import gettext as _

from common.files.writing import safe_name
from datasheets.jobs.kinds import Again, Done
from datasheets.jobs.requests import request_sheets
from datasheets.models import Job, Project, Revision, RevisionFile, SheetFile, Tag
from datasheets.publishing.books import goes_in_as_issued, tags_of
from datasheets.publishing.drafts import store_draft
from datasheets.sheet.cache_keys import sheet_key
from datasheets.sheet.inputs import Edition
from datasheets.sheet.pdf.binding import Leaf, bind

logger = logging.getLogger(__name__)

MAX_ROUNDS = 3  # of waiting for sheets that changed meanwhile
MAX_LATE = 40  # sheets that the binder draws itself


def _leaf(tag: Tag, revision: str, remark: str, pdf: bytes | None) -> Leaf:
    return Leaf(tag.tag, tag.service, str(tag.valve or ""), tag.maker, revision, remark, pdf)


def _draft_leaf(tag: Tag, pdf: bytes) -> Leaf:
    sized = getattr(tag, "sized", None)
    return _leaf(tag, _("Draft"), "" if sized and sized.required_kv else _("not sized"), pdf)


def _issued_leaves(tags: Sequence[Tag], edition: Edition) -> dict[int, Leaf]:
    """The last revision of each tag that has one, by tag, and named as it was issued."""
    newest_first = Revision.objects.filter(tag=OuterRef("revision__tag")).order_by("-number")
    files = RevisionFile.objects.filter(
        revision__tag__in=tags, revision=Subquery(newest_first.values("pk")[:1])
    ).filter(**edition._asdict())
    rows = files.values_list(
        "revision__tag",
        "revision__label",
        "revision__sheet__values",
        "revision__sheet__valve__description",
        "pdf",
    )
    leaves = {}
    for tag_id, label, values, description, pdf in rows:
        leaves[tag_id] = Leaf(
            tag=values["tag"],
            service=values.get("service", ""),
            valve=values.get("valve", ""),
            maker=values.get("maker") or (description or {}).get("maker", ""),
            revision=label,
            remark="",
            pdf=bytes(pdf),
        )
    return leaves


def _gather(book: Job, project: Project, edition: Edition) -> tuple[list[Leaf], dict[int, Tag]]:
    """Its leaves; and the tags whose draft has changed since it was drawn, by their place."""
    as_issued = book.options["as_issued"]
    tags = tags_of(project, book.options["tags"])
    issued = _issued_leaves([tag for tag in tags if goes_in_as_issued(tag, as_issued)], edition)
    files = SheetFile.objects.filter(tag__in=tags, **edition._asdict())
    drafts = dict(files.values_list("key", "pdf"))
    failed = set(book.parts.filter(state=Job.State.FAILED).values_list("tag", flat=True))
    leaves = []
    late = {}
    for place, tag in enumerate(tags):
        if tag.pk in issued:
            leaves.append(issued[tag.pk])
        elif not as_issued and (draft := drafts.get(sheet_key(tag, edition))):
            leaves.append(_draft_leaf(tag, bytes(draft)))
        else:
            remark = _("never issued") if as_issued and not tag.revision else _("failed")
            leaves.append(_leaf(tag, "", remark, None))
            if not as_issued and tag.pk not in failed:
                late[place] = tag
    return leaves, late


@transaction.atomic
def _wait_for(book: Job, tags: list[Tag], edition: Edition) -> None:
    request_sheets(tags, edition, background=True)
    book.parts.add(*Job.objects.filter(tag__in=tags, **edition._asdict()))


def _drawn_now(tag: Tag, edition: Edition) -> Leaf | None:
    """None if it cannot be drawn, which must not cost the whole book."""
    try:
        return _draft_leaf(*store_draft(tag.pk, edition))
    except (Error, SoftTimeLimitExceeded):
        raise
    except Exception:
        logger.exception("Tag %s could not be drawn for a book.", tag.pk)
        return None


def _zipped(leaves: Sequence[Leaf]) -> bytes:
    output = BytesIO()
    taken = set()
    with zipfile.ZipFile(output, "w") as archive:
        for leaf in leaves:
            if not leaf.pdf:
                continue
            name = safe_name(f"{leaf.tag}_{leaf.revision}").lstrip(".")
            while name.casefold() in taken:  # FV/1 and FV:1 would share a name
                name += "_"
            taken.add(name.casefold())
            archive.writestr(f"{name}.pdf", leaf.pdf)
    return output.getvalue()


def make_book(book: Job) -> Done | Again:
    assert book.project
    edition = Edition(book.language, book.record)
    with translation.override(book.language):
        leaves, late = _gather(book, book.project, edition)
        rounds = book.options.get("rounds", 0)
        if len(late) > MAX_LATE and rounds < MAX_ROUNDS:
            _wait_for(book, list(late.values()), edition)
            return Again({"rounds": rounds + 1})
        # While people edit, another round through the queue would only find others changed.
        for place, tag in list(late.items())[:MAX_LATE]:
            leaves[place] = _drawn_now(tag, edition) or leaves[place]
        content = _zipped(leaves) if book.options["as_zip"] else bind(book.project, leaves)
    return Done(content, "; ".join(f"{leaf.tag}: {leaf.remark}" for leaf in leaves if leaf.remark))
