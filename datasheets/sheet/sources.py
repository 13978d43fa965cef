"""Everything that one sheet is drawn from, gathered from a stored tag or from a file."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Any

from django.utils import timezone

from datasheets.models import Tag, TagResults
from datasheets.preferences import Preferences
from sizing.keys import Record
from sizing.reading.tags import complete_rows
from sizing.result import Result
from sizing.size import valve_of
from sizing.valve import Catalogue, Valve


@dataclass(frozen=True, slots=True)
class Sheet:
    values: Record  # what holds for the valve as a whole
    records: Sequence[Record]  # one per case, like `results`
    results: Sequence[Result]
    valve: Valve | None
    dated: date
    prepared: str = ""
    preferences: Preferences = field(default_factory=Preferences)
    title_block: Mapping[str, str] = field(default_factory=dict)
    logo: bytes = b""
    row_units: Mapping[str, str] = field(default_factory=dict)
    circuit: Mapping[str, Any] = field(default_factory=dict)


def draft_of_records(
    records: Sequence[Record],
    results: Sequence[Result],
    catalogue: Catalogue | None,
    preferences: Preferences | None = None,
) -> Sheet:
    completed = [row.record for row in complete_rows(records)]
    valve = valve_of(completed[0], catalogue)
    return Sheet(
        completed[0],
        completed,
        results,
        valve,
        timezone.localdate(),
        "",
        preferences or Preferences(),
    )


def draft_of_tag(tag: Tag, sized: TagResults) -> Sheet:
    values = tag.records([{}])[0]
    return Sheet(
        values,
        [row.record for row in complete_rows(tag.records())],
        sized.restored(),
        valve_of(values, tag.shelf()),
        timezone.localdate(tag.updated),
        str(tag.updated_by or ""),
        tag.project.preferences,
        tag.project.title_block,
        bytes(tag.project.logo),
        tag.row_units,
        sized.circuit,
    )
