"""The sheet of a stored tag as it is today."""

from collections.abc import Sequence
from dataclasses import replace

from datasheets.models import TagResults
from datasheets.sheet.data import Sheet, answers_of
from datasheets.sheet.inputs import DraftInput, TagInput
from datasheets.sheet.marks import CHANGED, REMOVED_NOTE
from sizing.reading.tags import complete_rows
from sizing.result import Result
from sizing.specification.specification import Specification


def bare_sheet(
    given: TagInput, results: Sequence[Result], specification: Specification | None = None
) -> Sheet:
    """Its values alone, without revisions, logo and the project's preferences."""
    return Sheet(
        values=given.values,
        records=[row.record for row in complete_rows(given.records)],
        results=results,
        valve=given.valve,
        revisions=[],
        row_units=given.row_units,
        title_block=given.title_block,
        noise_limit=given.limits.noise,
        specification=specification,
        answers=answers_of(given.points),
        origins=given.origins,
    )


def draft_of(given: DraftInput, sized: TagResults, label: str = "") -> Sheet:
    """With `label`, its changed lines are marked as that revision's."""
    rows = []
    marks = {}
    if given.tag.last_issue:
        issued = given.tag.last_issue.sheet()
        rows = list(issued.revisions)
        marks = {part: mark for part, mark in issued.marks.items() if part != REMOVED_NOTE}
    if label or given.tag.last_issue:
        marks |= dict.fromkeys(sized.changed_lines, label or CHANGED)
    return replace(
        bare_sheet(given.tag, sized.restored(), sized.specified()),
        revisions=[*rows, given.own_row],
        preferences=given.preferences,
        logo=given.logo,
        circuit=sized.circuit,
        marks=marks,
    )
