"""The keys that say whether stored results and PDFs still match the data."""

from hashlib import sha256
from typing import NamedTuple

from django.conf import settings

from common.cache_keys import digest
from datasheets.models import Tag
from sizing import METHOD_VERSION
from sizing.words import fold

# Raise it whenever a change alters what a sheet looks like.
SHEET_VERSION = 5


class Edition(NamedTuple):
    """Which of a tag's PDFs is meant."""

    language: str
    record: bool = False  # with the calculation record


def results_key(tag: Tag) -> str:
    return digest(
        METHOD_VERSION,
        tag.input_hash,
        tag.valve and (tag.valve.pk, tag.valve.version),
        tag.project.saved_fluids.get(fold(tag.fluid)),
        tag.project.limits,
    )


def sheet_key(tag: Tag, edition: Edition) -> str:
    project = tag.project
    return digest(
        SHEET_VERSION,
        results_key(tag),
        edition,
        settings.VERSION if edition.record else "",
        project.title_block,
        project.preferences,
        sha256(project.logo).hexdigest(),
        tag.updated.date(),
        (tag.row_units, tag.revision, tag.checked_by, tag.approved_by),
        tag.updated_by and str(tag.updated_by),
    )
