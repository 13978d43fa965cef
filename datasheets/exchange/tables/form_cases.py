"""The cases of one valve's form, as the rows of a table."""

from collections.abc import Sequence
from typing import NamedTuple

from django.utils.translation import gettext_noop as _

from common.files.cells import EMPTY, Cell, Row, Rows
from common.files.ledger import Ledger, Role, Use
from common.files.texts import is_filled
from datasheets.exchange.tables.headings import Heading
from datasheets.exchange.tables.kinds_of_cell import (
    SHUT_OFF,
    Spot,
    case_in,
    is_a_case,
    is_a_unit,
    is_a_value,
)
from datasheets.exchange.tables.labels import Line
from datasheets.exchange.tables.table import FLOWS, PRESSURES, Column, Layout, Reading, Table
from sizing.keys import CASE_KEYS, KEYS
from sizing.numbers import is_bare_number, significant, split_number
from sizing.units import Kind, find_unit

_WORKED_OUT = ("kv", "cv", "travel")  # on a form these are the maker's results
_OF_EACH_CASE = (*CASE_KEYS, "fluid", "phase", "coil_dp", "return_temperature")


class CaseRow(NamedTuple):
    """A row that heads the cases' columns."""

    number: int
    spots: list[Spot]


class _Case(NamedTuple):
    place: int
    name: Cell  # empty if nothing names it


def _names_above(flow: Line, rows: Rows, lines: Sequence[Line]) -> list[_Case]:
    """Any words over the flows, such as "Winter | Regeneration"."""
    places = [spot.first for spot in flow.values]
    in_use = {
        id(spot.cell) for line in lines if line.key not in ("", "case") for spot in line.values
    }
    in_use |= {
        id(cell) for line in lines if line.key not in ("", "case") for cell in line.column.cells
    }
    for row in reversed([row for row in rows if row.number < flow.row.number]):
        cells = [row.at(place) for place in places]
        are_free = all(cell and id(cell) not in in_use and not is_a_unit(cell) for cell in cells)
        are_words = not any(map(is_a_value, cells)) and len(set(cells)) == len(cells)
        if are_free and are_words and (len(cells) > 1 or is_a_case(cells[0])):
            return list(map(_Case, places, cells))
    return []


def _cases(
    flow: Line | None, rows: Rows, lines: Sequence[Line], case_rows: Sequence[CaseRow]
) -> list[_Case]:
    """None if each case has labels of its own, or there is only one."""
    if flow is None or (flow.column.heading and flow.column.heading.case):
        return []
    above = [each for each in case_rows if each.number < flow.row.number]
    for spots in (each.spots for each in reversed(above)):
        within = [
            spot
            for spot in flow.values
            if spots[0].first <= spot.last and spot.first <= spots[-1].last
        ]
        if within:
            names = flow.row and next(
                (row for row in rows if row.number == spots[0].cell.row), None
            )
            cases = [_Case(_place_under(spot, flow), spot.cell) for spot in spots]
            taken = {case.place for case in cases}
            others = (
                spot.first for spot in flow.values if spot.first not in taken and spot not in within
            )
            cases += (
                _Case(place, names.at(place))
                for place in others
                if names and _may_name(names.at(place))
            )
            return sorted(cases, key=lambda case: case.place)
    if named := _names_above(flow, rows, lines):
        return named
    return [_Case(spot.first, EMPTY) for spot in flow.values] if len(flow.values) > 1 else []


def _may_name(cell: Cell) -> bool:
    return bool(cell) and not is_a_value(cell)


def _place_under(name: Spot, flow: Line) -> int:
    """A case's name may be merged over its values and their unit."""
    under = (spot.first for spot in flow.values if name.first <= spot.first <= name.last)
    return next(under, name.first)


def _cells_of(ledger: Ledger, line: Line, cases: Sequence[_Case]) -> list[Cell]:
    """The line's value for each case."""
    if not line.values:
        return [EMPTY] * max(1, len(cases))
    first = line.values[0].cell
    if not cases or line.key not in _OF_EACH_CASE:
        others = [spot.cell for spot in line.values[1:] if is_filled(spot.cell)]
        is_next = bool(others) and line.values[1].first == line.values[0].last + 1
        if line.key in CASE_KEYS and is_next and others[0] != first:
            why = _("“{text}” is a second value beside one label. Only the first is read.")
            ledger.doubt(others[0], why, line.key)
            line.column.doubts += ledger.doubts_at(others[:1])
        return [first] * max(1, len(cases))
    cells = [
        next((spot.cell for spot in line.values if spot.first <= case.place <= spot.last), EMPTY)
        for case in cases
    ]
    flowing = [cell for cell, case in zip(cells, cases, strict=True) if case.name != SHUT_OFF]
    given = [cell for cell in flowing if cell]
    if line.key in FLOWS or len(given) > 1:
        return cells
    only = given[0] if given else first
    if not given and any(cells):  # it is the shut-off's alone
        return cells
    if line.key in PRESSURES and given and len(flowing) > 1:
        why = _("“{text}” stands under one case only, and is taken for all.")
        ledger.doubt(only, why, line.key)
    return [cell or only for cell in cells]


def _without_repeats(ledger: Ledger, lines: Sequence[Line]) -> None:
    """Of two labels that mean the same, the first is read."""
    first: dict[tuple[str, str], Line] = {}
    for line in lines:
        heading = line.column.heading
        if not heading or not heading.sure or not any(is_filled(spot.cell) for spot in line.values):
            continue
        earlier = first.setdefault((heading.key, heading.case), line)
        is_other_flow = heading.key == "flow" and earlier.column.text != line.column.text
        if earlier is line or is_other_flow:
            continue
        line.column.heading = None
        line.column.is_redundant = True
        differs = [spot.cell for spot in line.values] != [spot.cell for spot in earlier.values]
        if heading.key in KEYS and differs and earlier.column.heading == heading:
            why = _("Another label gives this value too, in {other}. That one is read.")
            other = ledger.name_of(earlier.values[0].cell)
            doubt = ledger.doubt(line.values[0].cell, why, heading.key, other=other)
            earlier.column.doubts.append(doubt)


def _shut_off_drop(table: Table, shut: Row) -> Cell | None:
    """The drop in the form's column "Shut-off": as given, or from its two pressures."""
    cells = {}
    for column in table.columns:
        unit = column.heading and find_unit(column.heading.unit, Kind.PRESSURE)
        if column.heading and unit and is_bare_number(shut[column.place]):
            cells[column.heading.key] = (shut[column.place], unit)
    if "dp" in cells:
        drop, unit = cells["dp"]
        return drop.saying(f"{drop} {unit.difference.name}")
    if "p1" not in cells or "p2" not in cells or cells["p1"][1] != cells["p2"][1]:
        return None
    (inlet, unit), (outlet, _unit) = cells["p1"], cells["p2"]
    try:
        difference = split_number(inlet, "")[0] - split_number(outlet, "")[0]
    except ValueError:
        return None
    table.ledger.note(outlet, Use(Role.VALUE, "shutoff_dp"))
    return (
        inlet.saying(f"{significant(difference, 6)} {unit.difference.name}")
        if difference > 0
        else None
    )


def _take_shut_off(table: Table, cases: Sequence[_Case]) -> None:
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
    flows = [line for line in lines if line.key in FLOWS and line.values]
    flow = max(flows, key=lambda line: len(line.values), default=None)
    cases = [
        case._replace(name=case.name.saying(case_in(case.name))) if case.name else case
        for case in _cases(flow, rows, lines, case_rows)
    ]
    is_named = any(case.name for case in cases)
    lines = [line for line in lines if line.values and not (is_named and line.key == "case")]
    _without_repeats(ledger, lines)
    number = (flow or lines[0]).row.number
    table = Table(
        ledger, reading, Layout.FORM, [], [Row(number) for _case in range(max(1, len(cases)))]
    )
    for line in lines:
        if line.key in _WORKED_OUT and not line.column.is_corrected:
            line.column.heading = Heading("result")
        cells = _cells_of(ledger, line, cases)
        line.column.place = len(table.columns)
        table.columns.append(line.column)
        for row, cell in zip(table.body, cells, strict=True):
            row.append(cell)
    if is_named:
        table.add_column(Column(0, "", None), Heading("case"), [case.name for case in cases])
        _take_shut_off(table, cases)
    return table
