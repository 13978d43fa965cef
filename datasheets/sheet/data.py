"""Everything that one sheet is drawn from."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Any, NamedTuple

from django.utils import timezone

from datasheets.fields.preferences import Preferences
from sizing.keys import Record
from sizing.reading.tags import complete_rows
from sizing.result import Result
from sizing.size import valve_of
from sizing.valve import Catalogue, Valve


class RevisionRow(NamedTuple):
    label: str  # empty for a draft
    day: date
    description: str = ""
    prepared: str = ""
    checked: str = ""
    approved: str = ""


@dataclass(frozen=True, slots=True)
class Sheet:
    values: Record  # what holds for the valve as a whole
    records: Sequence[Record]  # one per case, like `results`
    results: Sequence[Result]
    valve: Valve | None
    revisions: Sequence[RevisionRow]  # oldest first; the last is this sheet's own
    preferences: Preferences = field(default_factory=Preferences)
    title_block: Mapping[str, str] = field(default_factory=dict)
    logo: bytes = b""
    row_units: Mapping[str, str] = field(default_factory=dict)
    circuit: Mapping[str, Any] = field(default_factory=dict)
    marks: Mapping[str, str] = field(
        default_factory=dict
    )  # the revision that last changed each line

    @property
    def label(self) -> str:
        return self.revisions[-1].label


def draft_of_records(
    records: Sequence[Record],
    results: Sequence[Result],
    catalogue: Catalogue | None,
    preferences: Preferences | None = None,
) -> Sheet:
    completed = [row.record for row in complete_rows(records)]
    valve, today = valve_of(completed[0], catalogue), RevisionRow("", timezone.localdate())
    return Sheet(completed[0], completed, results, valve, [today], preferences or Preferences())
