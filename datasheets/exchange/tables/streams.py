"""A valve's inlet and outlet, printed as two streams, are one case."""

from itertools import pairwise
from math import isclose

from django.utils.translation import gettext_noop as _

from common.files.cells import EMPTY, Row
from common.files.ledger import Reason, Role, Use
from datasheets.exchange.tables.headings import words_of
from datasheets.exchange.tables.table import FLOWS, Column, Layout, Table, keys_of, of_values
from datasheets.exchange.tables.vocabulary import concepts_of
from sizing.numbers import split_number

_LONGEST_SIDE = 20  # characters
_SAME_DROP = 0.01


def _side(text: str) -> str:
    concepts = (
        concepts_of(words_of(text)) if text[:1].isalpha() and len(text) <= _LONGEST_SIDE else set()
    )
    return min(concepts) if concepts in ({"in"}, {"out"}) else ""


def _number(text: str) -> float | None:
    try:
        return split_number(text, ".,")[0]
    except ValueError:
        return None


def _column_of_sides(table: Table) -> Column | None:
    if len(table.body) < 2 or len(table.body) % 2:
        return None
    wanted = ["in", "out"] * (len(table.body) // 2)
    for column in table.columns:
        if all(
            _side(row[column.place]) == side for row, side in zip(table.body, wanted, strict=True)
        ):
            return column
    return None


def _are_two_streams(table: Table, pressure: Column) -> bool:
    """On a simulator's page for one valve, whatever they are called: one flow, a lower pressure."""
    if table.layout is not Layout.FORM or len(table.body) != 2:
        return False
    inlet, outlet = table.body
    flows = [column.place for column, heading in of_values(table.columns) if heading.key in FLOWS]
    p1, p2 = (_number(row[pressure.place]) for row in table.body)
    if p1 is None or p2 is None or p2 >= p1 or all(inlet[at] != outlet[at] for at in flows):
        return False
    place = table.place_of("dp")
    drop = None if place is None else _number(inlet[place])
    if drop is None or not isclose(drop, p1 - p2, rel_tol=_SAME_DROP):
        why = _("“{text}” is taken as the outlet pressure, and not as a second case.")
        table.ledger.doubt(outlet[pressure.place], why, "p2")
    return True


def join_streams(table: Table) -> None:
    """Where the one pressure is neither the inlet's nor the outlet's by its heading."""
    pressures = [each for each in of_values(table.columns) if each[1].key == "p1"]
    if not pressures or any(heading.sure for _column, heading in pressures):
        return
    if "p2" in keys_of(table.columns):
        return
    sides = _column_of_sides(table)
    if not sides and not _are_two_streams(table, pressures[0][0]):
        return
    pairs: list[tuple[Row, Row]] = list(pairwise(table.body))[::2]
    table.body = [inlet for inlet, _outlet in pairs]
    for _inlet, outlet in pairs:
        table.ledger.set_aside(outlet, Reason.NOT_NEEDED)
    for column, heading in pressures:
        outlets = [outlet[column.place] for _inlet, outlet in pairs]
        table.add_column(column, heading._replace(key="p2"), outlets)
    names = sides or next(
        (each for each, heading in of_values(table.columns) if heading.key == "case"), None
    )
    for row in table.body if names else ():
        assert names
        table.ledger.note(row[names.place], Use(Role.HEADING, "p1"))
        row[names.place] = EMPTY
