"""Everything that one sheet is drawn from."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Any, NamedTuple

from django.utils import timezone
from django.utils.translation import gettext as _

from datasheets.fields.preferences import Preferences
from datasheets.sheet.checks import sheet_warnings
from sizing.answers import answer_in
from sizing.completion.origins import Origins, indicative_keys
from sizing.keys import CASE_KEYS, Record
from sizing.reading.tags import complete_rows, values_of_tag
from sizing.result import Result
from sizing.size import valve_of
from sizing.specification.specification import Specification
from sizing.specification.specify import SizedTag, specify
from sizing.valve import Catalogue, Valve


class RevisionRow(NamedTuple):
    label: str  # empty for a draft
    day: date
    description: str = ""
    prepared: str = ""
    checked: str = ""
    approved: str = ""


class Note(NamedTuple):
    name: str  # the same in every language and revision, wherever the note stands
    text: str
    is_ours: bool = True  # so F_L in it has a subscript; an engineer's text stays as typed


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
    # The revision that last changed each line, by the names that `marks` gives.
    marks: Mapping[str, str] = field(default_factory=dict)
    noise_limit: float | None = None  # dB(A): the project's, for a tag that has none of its own
    specification: Specification | None = None  # a revision of format 1 has none
    purpose: str = ""  # of an issue
    # For each case, the "HOLD" or "VTA" that was typed beside a value or in its place, by key.
    answers: Sequence[Mapping[str, str]] = ()
    origins: Origins = field(default_factory=dict)

    @property
    def indicative(self) -> list[str]:
        """The keys of the lines that are the maker's to choose."""
        return indicative_keys(self.values, self.origins, self.valve)

    @property
    def label(self) -> str:
        return self.revisions[-1].label

    @property
    def stamp(self) -> str:
        return f"{_('Rev.')} {self.label}" if self.label else _("DRAFT")


def answers_of(records: Sequence[Record]) -> list[dict[str, str]]:
    """As `Sheet.answers` has them."""
    return [
        {key: words for key in CASE_KEYS if (words := answer_in(key, record.get(key)).words)}
        for record in records
    ]


def sized_records(
    records: Sequence[Record], results: Sequence[Result], catalogue: Catalogue | None
) -> SizedTag:
    """A tag of a list, with the usual limits and rules."""
    values = values_of_tag(records)
    warnings = list(sheet_warnings(values, valve_of(values, catalogue)))
    return SizedTag(values, records, results, catalogue, warnings=warnings)


def draft_of_sized(tag: SizedTag, preferences: Preferences | None = None) -> Sheet:
    """The sheet of a tag of a list, which is not stored."""
    completed = [row.record for row in complete_rows(tag.records)]
    return Sheet(
        values={**completed[0], **tag.values},
        records=completed,
        results=tag.results,
        valve=valve_of(completed[0], tag.catalogue),
        revisions=[RevisionRow("", timezone.localdate())],
        preferences=preferences or Preferences(),
        specification=specify(tag),
        answers=answers_of(tag.records),
    )


def draft_of_records(
    records: Sequence[Record],
    results: Sequence[Result],
    catalogue: Catalogue | None,
    preferences: Preferences | None = None,
) -> Sheet:
    """The same, by the usual limits and rules."""
    return draft_of_sized(sized_records(records, results, catalogue), preferences)
