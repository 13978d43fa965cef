"""Which columns of a form are its cases, and what they are called."""

from collections.abc import Sequence
from typing import NamedTuple

from common.files.cells import EMPTY, Cell, Row, Rows
from datasheets.exchange.tables.kinds_of_cell import Spot, case_in, is_a_case, is_a_unit, is_a_value
from datasheets.exchange.tables.labels import Line
from datasheets.exchange.tables.vocabulary import FOREIGN, NOTE_TITLES
from sizing.words import fold


class CaseRow(NamedTuple):
    """A row that heads the cases' columns."""

    row: Row
    spots: list[Spot]  # from its first case to its last


class FormCase(NamedTuple):
    place: int
    name: Cell  # empty if nothing names it


def heads_a_margin(text: str) -> bool:
    """Such as "Rev." or "Notes", whose numbers are no values."""
    return fold(text) in FOREIGN or fold(text) in NOTE_TITLES


def case_spots(spots: list[Spot]) -> list[Spot]:
    """Those that head the cases' columns, if their row does that."""
    cases = [spot for spot in spots if is_a_case(spot.cell)]
    if len(cases) < 2:
        return []
    among = [spot for spot in spots if cases[0].first <= spot.first <= cases[-1].first]
    is_a_line = any(is_a_value(spot.cell) for spot in among)  # "min | 10 | max | 25"
    return [] if is_a_line else among


def _under_a_case_row(flow: Line, case_row: CaseRow) -> list[FormCase]:
    """None if the flows stand elsewhere. A name may be merged over its values and their unit."""
    cases = []
    others = [spot for spot in flow.values if spot.cell[:1].isdigit()]
    for name in case_row.spots:
        under = [spot for spot in flow.values if name.first <= spot.first <= name.last]
        cases.append(FormCase(under[0].first if under else name.first, name.cell))
        others = [spot for spot in others if spot not in under[:1]]
    if not any(spot.first <= case.place <= spot.last for case in cases for spot in flow.values):
        return []
    # Beside "Min" and "Max" may stand a case with a name of its own.
    named = (FormCase(spot.first, case_row.row.at(spot.first)) for spot in others)
    taken = {case.name for case in cases}
    cases += (case for case in named if case.name and case.name not in taken)
    return sorted(
        case for case in cases if not (is_a_value(case.name) or heads_a_margin(case.name))
    )


def _under_any_words(flow: Line, rows: Rows, lines: Sequence[Line]) -> list[FormCase]:
    """Such as "Regeneration | Adsorption"."""
    places = [spot.first for spot in flow.values]
    read = [line for line in lines if line.key not in ("", "case")]
    in_use = {id(spot.cell) for line in read for spot in line.values}
    in_use |= {id(cell) for line in read for cell in line.column.cells}
    for row in reversed([row for row in rows if row.number < flow.row.number]):
        cells = [row.at(place) for place in places]
        are_free = all(cell and id(cell) not in in_use and not is_a_unit(cell) for cell in cells)
        are_words = not any(map(is_a_value, cells)) and len(set(cells)) == len(cells)
        if are_free and are_words and (len(cells) > 1 or is_a_case(cells[0])):
            return list(map(FormCase, places, cells))
    return []


def cases_of_form(
    flow: Line, rows: Rows, lines: Sequence[Line], case_rows: Sequence[CaseRow]
) -> list[FormCase]:
    """None if each case has labels of its own, or if there is only one."""
    if flow.column.heading and flow.column.heading.case:
        return []
    above = (each for each in reversed(case_rows) if each.row.number < flow.row.number)
    cases = next(filter(None, (_under_a_case_row(flow, each) for each in above)), None)
    cases = cases or _under_any_words(flow, rows, lines)
    if cases:
        names = [case_in(case.name) for case in cases]
        return [
            FormCase(place, cell.saying(name) if names.count(name) == 1 else cell)
            for (place, cell), name in zip(cases, names, strict=True)
        ]
    return [FormCase(spot.first, EMPTY) for spot in flow.values] if len(flow.values) > 1 else []
