"""Rows of headings or units in a table's body. They add nothing, or would change what follows."""

from collections.abc import Mapping

from common.files.cells import is_filled
from datasheets.exchange.tables.headings import Heading, recognise
from sizing.keys import KEYS
from sizing.units import Kind, find_unit


def repeats_headings(
    row: list[str], measured: list[tuple[int, Heading]], names: Mapping[str, str]
) -> bool | None:
    """None for a row of data, and False for headings or units that differ from the table's."""
    if any(row[place][:1].isdigit() for place, _heading in measured):
        return None
    cells = [(row[place], heading) for place, heading in measured if is_filled(row[place])]
    if len(cells) == 1:
        # Alone, a heading is more likely a footnote's word, and "atm" is where the flow goes.
        text, heading = cells[0]
        if text.casefold() == "atm" or not find_unit(text, KEYS[heading.key].kind or Kind.LENGTH):
            return None
    if all(_repeats(*cell, names) is None for cell in cells[:2]):
        return None
    return all(_repeats(*cell, names) is not False for cell in cells)


def _repeats(text: str, heading: Heading, names: Mapping[str, str]) -> bool | None:
    kind = KEYS[heading.key].kind
    assert kind
    if not (unit := find_unit(text, kind)):
        # DN 100 and NPS 4 are values, though made of a heading's words.
        again = None if kind is Kind.LENGTH else recognise(text, names)
        if not (again and again.sure and again.key):
            return None
        if (again.key, again.case or heading.case) != (heading.key, heading.case):
            return False
        unit = find_unit(again.unit, kind)
    own = find_unit(heading.unit, kind)
    return unit in (None, own) or bool(own and kind is Kind.PRESSURE and unit == own.difference)
