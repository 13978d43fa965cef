"""Cells that hold a value for each case, such as 20 / 60 / 75, as a column for each."""

import re
from collections.abc import Sequence

from django.utils.translation import gettext_noop as _

from common.files.cells import EMPTY, Cell, Row
from common.files.ledger import Role, Use
from datasheets.exchange.tables.headings import Heading, words_of
from datasheets.exchange.tables.table import FLOWS, Column, Table, of_values
from datasheets.exchange.tables.vocabulary import CASES
from sizing.keys import CASE_KEYS, KEYS
from sizing.numbers import split_number

_NUMBER = r"[-+−]?[.,]?[0-9]+(?:[ \xa0\u202f][0-9]{3})*(?:[.,][0-9.,]*)?"
_PART = rf"(?:{_NUMBER}[*⁰¹²³⁴⁵⁶⁷⁸⁹]*|[-–—]+|(?i:tb[acd]|hold|n\.?a\.?))"
_SLASH = r"[ \t]*[/|\n;]\s*"
_SLASHED = re.compile(rf"(?P<parts>{_PART}(?:{_SLASH}{_PART})+)\s*(?P<unit>[^\d/\s.,].*)?")
_LONGEST = 200  # characters
_BY_COUNT = {2: ["min", "max"], 3: ["min", "normal", "max"]}


def _parts(cell: Cell) -> list[Cell]:
    """None unless it holds several values. A unit after the last is that of all."""
    match = _SLASHED.fullmatch(cell) if len(cell) < _LONGEST else None
    if not match:
        return []
    unit = f" {match['unit']}" if match["unit"] else ""
    texts = re.split(_SLASH, match["parts"])
    return [cell.saying(text + unit if text[-1].isdigit() else text) for text in texts]


def _cases_by_size(table: Table, flow: Cell) -> list[str]:
    """Where nothing names them, rising flows are the minimum, the normal and the maximum."""
    try:
        sizes = [split_number(part, ".,")[0] for part in _parts(flow)]
    except ValueError:
        sizes = []
    count = len(_parts(flow))
    names = _BY_COUNT.get(count) or [f"#{number}" for number in range(1, count + 1)]
    if sizes and sizes != sorted(sizes) and sizes == sorted(sizes, reverse=True):
        names = names[::-1] if count in _BY_COUNT else names
    elif sizes != sorted(sizes):
        names = [f"#{number}" for number in range(1, count + 1)]
    if count != 3 or names[0].startswith("#"):
        why = _("Nothing says what the values in “{text}” are. They are taken as {count} cases.")
        table.ledger.doubt(flow, why, "flow", count=str(count))
    return names


def _cases_of(table: Table, row: Row, flows: Sequence[tuple[Column, Heading]]) -> list[str]:
    """Those of the row's slashed cells whose headings name none. Empty if its flow is one value."""
    for column, heading in flows:
        if "/" in heading.case:
            return heading.case.split("/")
        if not heading.case and (parts := _parts(row[column.place])):
            place = table.place_of("case")
            words = words_of(row[place]) if place is not None else []
            named = [CASES[word] for word in words if word in CASES]
            if place is not None and len(named) == len(parts):
                table.ledger.note(row[place], Use(Role.VALUE, "case"))
                row[place] = EMPTY
                return named
            return _cases_by_size(table, row[column.place])
    return []


def _take_its_units_along(table: Table, column: Column, key: str) -> None:
    """A column of units is for its neighbour, which the new columns are not."""
    for holder in table.columns[column.place + 1 : column.place + 2]:
        if holder.heading and holder.heading.holds_units and not holder.heading.key:
            cells = [row[holder.place] for row in table.body]
            table.add_column(holder, holder.heading._replace(key=key), cells)


def _spread(table: Table, column: Column, heading: Heading, of_rows: list[list[str]]) -> None:
    """Moves the parts of its cells to new columns. What does not fit stays, and is refused."""
    own = heading.case.split("/") if heading.case else []
    by_case: dict[str, list[Cell]] = {}
    for number, (row, usual) in enumerate(zip(table.body, of_rows, strict=True)):
        cell = row[column.place]
        cases = own or usual
        parts = _parts(cell) if cases else []
        if parts and len(parts) == len(cases):
            for case, part in zip(cases, parts, strict=True):
                if case not in by_case:
                    by_case[case] = [EMPTY] * len(table.body)
                by_case[case][number] = part
            row[column.place] = EMPTY
        elif own and heading.key in FLOWS and cell[:1].isdigit() and not parts:
            why = _("“{text}” is one flow where the heading has several, so it makes one case.")
            table.ledger.doubt(cell, why, "flow")
    column.heading = heading._replace(case="")
    for case, cells in by_case.items():
        table.add_column(column, heading._replace(case=case), cells)
    if by_case:
        _take_its_units_along(table, column, heading.key)


def split_slashed_cells(table: Table) -> None:
    per_case = [
        (column, heading)
        for column, heading in of_values(table.columns)
        if heading.key in CASE_KEYS and KEYS[heading.key].numeric
        if not heading.case or "/" in heading.case
    ]
    flows = [(column, heading) for column, heading in per_case if heading.key in FLOWS]
    of_rows = [_cases_of(table, row, flows) for row in table.body]
    if any(of_rows) or any(heading.case for _column, heading in per_case):
        for column, heading in per_case:
            _spread(table, column, heading, of_rows)
