"""One valve's form as a table, with a row for each case."""

from collections.abc import Sequence

from django.utils.translation import gettext_noop as _

from common.files.body import is_struck
from common.files.cells import EMPTY, Cell, Row, Rows
from common.files.footnotes import units_in
from common.files.ledger import Doubt, Ledger, Reason, Role, Use
from common.files.texts import is_filled
from datasheets.exchange.tables.column_doubts import SIZING_KEYS
from datasheets.exchange.tables.form_cases import CaseRow, FormCase, cases_of_form, heads_a_margin
from datasheets.exchange.tables.headings import Heading, phase_named
from datasheets.exchange.tables.kinds_of_cell import SHUT_OFF, Spot, is_a_value, spots_of
from datasheets.exchange.tables.labels import Line, is_numbering
from datasheets.exchange.tables.table import (
    FLOWS,
    PRESSURES,
    RESULTS,
    Column,
    Layout,
    Reading,
    Table,
    of_values,
)
from sizing.keys import CASE_KEYS
from sizing.numbers import is_bare_number, significant, split_number
from sizing.units import Kind, find_unit

_WORKED_OUT = ("kv", "cv", "travel")  # on a form these are the maker's results
_OF_EACH_CASE = (*CASE_KEYS, "fluid", "phase", "coil_dp", "return_temperature")
_TELLING_KINDS = (Kind.FLOW, Kind.VISCOSITY, Kind.DENSITY)
_LONGEST_VALUE = 25  # characters


def _is_in_a_margin(spot: Spot, rows: Rows) -> bool:
    """Whether the nearest word above it is "Rev." or "Notes"."""
    above = (row.at(spot.first) for row in reversed(rows) if row.number < spot.cell.row)
    words = (cell for cell in above if len(cell) > 1 and not is_a_value(cell))
    return heads_a_margin(next(words, ""))


def _cut_margins(rows: Rows, lines: Sequence[Line]) -> None:
    """Only a line's last value can be a revision's number, or a note's."""
    for line in lines:
        while len(line.values) > 1 and _is_in_a_margin(line.values[-1], rows):
            last = line.values.pop()
            is_next = last.first == line.values[-1].last + 1
            if is_next and line.key in FLOWS and len(last.cell) > 1 and last.cell[0].isdigit():
                line.values.append(last)  # too like a case to be passed over without a doubt
                break


def _without_struck(ledger: Ledger, lines: Sequence[Line]) -> list[Line]:
    """Without those that are struck out whole, where another line has taken their place."""
    struck = [
        line for line in lines if line.values and all(s.cell.look.is_struck for s in line.values)
    ]
    live = {line.key for line in lines if line.values and line not in struck}
    replaced = [line for line in struck if line.key in live]
    for line in replaced:
        ledger.set_aside([*line.column.cells, *(spot.cell for spot in line.values)], Reason.STRUCK)
    return [line for line in lines if line not in replaced]


def _cells_of(ledger: Ledger, line: Line, cases: Sequence[FormCase]) -> list[Cell]:
    """The line's value for each case."""
    first = line.values[0].cell
    if not cases or line.key not in _OF_EACH_CASE:
        return [first] * max(1, len(cases))
    cells = [
        next((spot.cell for spot in line.values if spot.first <= case.place <= spot.last), EMPTY)
        for case in cases
    ]
    flowing = [cell for cell, case in zip(cells, cases, strict=True) if case.name != SHUT_OFF]
    given = [cell for cell in flowing if cell]
    is_the_shut_offs = not given and any(cells)
    if line.key in FLOWS or len(given) > 1 or is_the_shut_offs:
        return cells
    only = given[0] if given else first
    if line.key in PRESSURES and given and len(flowing) > 1:
        ledger.doubt(
            only, _("“{text}” stands under one case only, and is taken for all."), line.key
        )
    return [cell or only for cell in cells]


def _values_passed_over(ledger: Ledger, line: Line, used: Sequence[Cell]) -> list[Doubt]:
    """Numbers beside a label of the process that no case took."""
    spots = spots_of(line.row)
    numbering = {spot.first for at, spot in enumerate(spots) if is_numbering(spots[at : at + 2])}
    left = [
        spot.cell
        for spot in line.values
        if spot.cell[:1].isdigit() and spot.cell not in used and spot.first not in numbering
    ]
    why = _("“{text}” stands under no case, and is not read.")
    return [ledger.doubt(cell, why) for cell in left[:1] if line.key in SIZING_KEYS]


def _rows_passed_over(ledger: Ledger, rows: Rows, lines: Sequence[Line]) -> list[Doubt]:
    """A row with a flow or a viscosity, in which no label was found."""
    with_lines = {line.row.number for line in lines}
    doubts = []
    for row in rows:
        cells = [] if row.number in with_lines or is_struck(row) else row.filled()
        short = [cell for cell in cells if len(cell) <= _LONGEST_VALUE]
        numbers = [cell for cell in short[1:] if cell[0].isdigit()]
        kinds = {each.unit.kind for cell in short for each in units_in(cell)}
        if numbers and not kinds.isdisjoint(_TELLING_KINDS):
            doubts.append(ledger.doubt(numbers[0], _("“{text}” has no label, and is not read.")))
    return doubts


def _drop_repeats(ledger: Ledger, lines: Sequence[Line]) -> None:
    """Of two labels that mean the same, the first is read."""
    first: dict[tuple[str, str, str], Line] = {}
    for line in lines:
        heading = line.column.heading
        if not (heading and heading.sure and any(is_filled(spot.cell) for spot in line.values)):
            continue
        earlier = first.setdefault((heading.key, heading.case, phase_named(line.column.text)), line)
        is_another_flow = heading.key == "flow" and earlier.column.text != line.column.text
        if earlier is line or is_another_flow:
            continue
        line.column.heading = None
        line.column.is_redundant = True
        differs = [spot.cell for spot in line.values] != [spot.cell for spot in earlier.values]
        if heading.key in SIZING_KEYS and differs and earlier.column.heading == heading:
            why = _("Another label gives this value too, in {other}. That one is read.")
            other = ledger.name_of(earlier.values[0].cell)
            doubt = ledger.doubt(line.values[0].cell, why, heading.key, other=other)
            earlier.column.doubts.append(doubt)


def _shut_off_drop(table: Table, shut: Row) -> Cell | None:
    """The drop in the form's column "Shut-off": as given, or from its two pressures."""
    given = {
        heading.key: (shut[column.place], unit)
        for column, heading in of_values(table.columns)
        if is_bare_number(shut[column.place]) and (unit := find_unit(heading.unit, Kind.PRESSURE))
    }
    if "dp" in given:
        drop, unit = given["dp"]
        return drop.saying(f"{drop} {unit.difference.name}")
    if not ("p1" in given and "p2" in given and given["p1"][1] == given["p2"][1]):
        return None
    (inlet, unit), (outlet, _unit) = given["p1"], given["p2"]
    try:
        difference = split_number(inlet, "")[0] - split_number(outlet, "")[0]
    except ValueError:
        return None
    if difference <= 0:
        return None
    table.ledger.note(outlet, Use(Role.VALUE, "shutoff_dp"))
    return inlet.saying(f"{significant(difference, 6)} {unit.difference.name}")


def _take_shut_off(table: Table, cases: Sequence[FormCase]) -> None:
    """It is no case that flows."""
    for number, case in reversed(list(enumerate(cases))):
        if case.name == SHUT_OFF:
            drop = _shut_off_drop(table, table.body.pop(number))
            if drop and table.place_of("shutoff_dp") is None:
                like = Column(0, "", None, cells=[case.name])
                table.add_column(like, Heading("shutoff_dp"), [drop] * len(table.body))


def table_of_form(
    ledger: Ledger,
    reading: Reading,
    rows: Rows,
    lines: Sequence[Line],
    case_rows: Sequence[CaseRow],
) -> Table:
    lines = _without_struck(ledger, lines)
    _cut_margins(rows, lines)
    flows = [line for line in lines if line.key in FLOWS and line.values]
    flow = max(flows, key=lambda line: len(line.values), default=None)
    cases = cases_of_form(flow, rows, lines, case_rows) if flow else []
    is_named = any(case.name for case in cases)
    read = [line for line in lines if line.values and not (is_named and line.key == "case")]
    _drop_repeats(ledger, read)
    number = flow.row.number if flow else rows[0].number
    table = Table(
        ledger, reading, Layout.FORM, [], [Row(number) for _case in range(max(1, len(cases)))]
    )
    for line in read:
        if line.key in _WORKED_OUT and not line.column.is_corrected:
            line.column.heading = Heading(RESULTS)
        cells = _cells_of(ledger, line, cases)
        table.doubts += _values_passed_over(ledger, line, cells)
        table.append(line.column, cells)
    table.doubts += _rows_passed_over(ledger, rows, read)
    if is_named:
        table.append(Column(0, "", Heading("case")), [case.name for case in cases])
        _take_shut_off(table, cases)
    return table
