"""The keys that say whether stored results and PDFs still match a tag."""

from common.cache_keys import cache_key
from datasheets.models import Tag, TagResults
from datasheets.sheet.inputs import DraftInput, Edition, TagInput


def results_key(tag: Tag) -> str:
    return cache_key(TagInput.of(tag))


def sheet_key(tag: Tag, edition: Edition) -> str:
    return cache_key(DraftInput.of(tag, edition))


def cached_results(tag: Tag, given: TagInput | None = None) -> TagResults | None:
    """The stored results, if they are those of `given`, or else of the tag as it is."""
    stored: TagResults | None = getattr(tag, "sized", None)
    if stored is not None and stored.key == cache_key(given or TagInput.of(tag)):
        return stored
    return None
