"""Draws and stores the PDFs of drafts and of issued revisions."""

from itertools import product

from django.db import transaction

from datasheets.models import Revision, SheetFile, Tag
from datasheets.models.project import LANGUAGES
from datasheets.publishing.drafts import current_results, draft_of
from datasheets.sheet.cache_keys import Edition, sheet_key
from datasheets.sheet.frozen import thaw
from datasheets.sheet.pdf import drawing
from datasheets.tags.saving import locked


def print_draft(tag_id: int, edition: Edition) -> tuple[Tag, bytes]:
    """The tag as it was at one moment, and its PDF."""
    with transaction.atomic():
        tag = locked(tag_id)
        tag.sized = current_results(tag)
        draft, key = draft_of(tag, tag.sized), sheet_key(tag, edition)
    content = drawing.render(draft, edition.language, record=edition.record)
    with transaction.atomic():
        # A slow render must not replace the PDF of a later save.
        if sheet_key(locked(tag_id), edition) == key:
            SheetFile.objects.update_or_create(
                tag=tag, defaults={"key": key, "pdf": content}, **edition._asdict()
            )
    return tag, content


def print_revision(revision: Revision) -> None:
    """Every edition at once, so that no later version of the program draws any of them."""
    sheet = thaw(revision.sheet)
    for record, (language, _name) in product((False, True), LANGUAGES):
        if not revision.files.filter(language=language, record=record).exists():
            content = drawing.render(sheet, language, record=record)
            revision.files.get_or_create(
                language=language, record=record, defaults={"pdf": content}
            )
