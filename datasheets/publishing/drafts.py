"""Draws and stores the PDF of a tag's draft."""

from django.db import transaction

from common.cache_keys import cache_key
from datasheets.jobs.kinds import Done
from datasheets.models import Job, SheetFile, Tag
from datasheets.sheet.cache_keys import sheet_key
from datasheets.sheet.drafts import draft_of
from datasheets.sheet.inputs import DraftInput, Edition
from datasheets.sheet.pdf import drawing
from datasheets.tags.locking import all_stored, locked
from datasheets.tags.results import computed_ahead, store_results


def store_draft(tag_id: int, edition: Edition) -> tuple[Tag, bytes]:
    """Returns the tag as it was at one moment, and its PDF."""
    unlocked = all_stored([tag_id]).get(tag_id)
    ahead = computed_ahead(unlocked) if unlocked else None
    with transaction.atomic():
        tag = locked(tag_id)
        tag.sized = store_results(tag, ahead)
        given = DraftInput.of(tag, edition)
    content = drawing.render(draft_of(given, tag.sized), edition.language, record=edition.record)
    key = cache_key(given)
    with transaction.atomic():
        # A slow render must not replace the PDF of a later save.
        if sheet_key(locked(tag_id), edition) == key:
            SheetFile.objects.update_or_create(
                tag=tag, defaults={"key": key, "pdf": content}, **edition._asdict()
            )
    return tag, content


def draw_draft(job: Job) -> Done:
    assert job.tag_id
    store_draft(job.tag_id, Edition(job.language, job.record))
    return Done()
