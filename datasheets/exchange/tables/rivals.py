"""Weighs a table's columns against each other, where several could hold one value."""

from datasheets.exchange.tables.headings import Heading, words_of
from datasheets.exchange.tables.table import Column, Table
from datasheets.exchange.tables.vocabulary import STANDARD

_MAX_RIVAL_FLOWS = 4


def _meaning(heading: Heading) -> Heading:
    """What two columns share if they are for one value."""
    return heading._replace(unit="", sure=True)


def _by_meaning(table: Table) -> dict[Heading, list[Column]]:
    uses: dict[Heading, list[Column]] = {}
    for column in table.columns:
        if column.heading:
            uses.setdefault(_meaning(column.heading), []).append(column)
    return uses


def _drop_those_out_of_sight(table: Table) -> None:
    """A column that is struck out is gone. A hidden one gives way to one that shows."""
    for column in table.columns:
        if column.is_struck:
            column.heading = None
            column.is_redundant = True
    for rivals in _by_meaning(table).values():
        if not all(column.is_hidden for column in rivals):
            for column in filter(lambda rival: rival.is_hidden, rivals):
                column.heading = None
                column.is_redundant = True


def _fills_their_gaps(table: Table, column: Column, heading: Heading, rivals: list[Column]) -> bool:
    """As “Steam flow” does beside “Liquid flow”, where each row has one of them."""
    if heading.key != "flow" or heading.holds_units or len(rivals) > _MAX_RIVAL_FLOWS:
        return False
    return not any(table.overlap(column, rival) for rival in rivals)


def settle_rivals(table: Table) -> None:
    """Drops the guesses that have a rival, and lends a quantity's one unit to all its cases."""
    _drop_those_out_of_sight(table)
    uses = _by_meaning(table)
    known = [(column, column.heading) for column in table.columns if column.heading]
    units_by_key: dict[str, set[str]] = {}
    for _column, heading in known:
        units_by_key.setdefault(heading.key, set()).add(heading.unit)
    for column, heading in known:
        units = units_by_key[heading.key] - {""}
        rivals = [other for other in uses[_meaning(heading)] if other is not column]
        if not heading.sure and rivals and not _fills_their_gaps(table, column, heading, rivals):
            column.heading = None  # a guess gives way to any other reading
            column.is_redundant = not STANDARD.isdisjoint(words_of(column.text))
        elif heading.case and not heading.unit and len(units) == 1:
            column.heading = heading._replace(unit=units.pop())
