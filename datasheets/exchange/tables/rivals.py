"""Weighs a table's columns against each other, where several could hold one value."""

import re

from common.files.cells import EMPTY
from common.files.ledger import Reason
from common.files.texts import is_filled
from datasheets.exchange.tables.headings import Heading, words_of
from datasheets.exchange.tables.table import FLOWS, PRESSURES, Column, Table, of_values
from datasheets.exchange.tables.vocabulary import PHASES as PHASES_IN_LISTS
from datasheets.exchange.tables.vocabulary import STANDARD
from sizing.reading.phase import PHASES
from sizing.words import fold

_MAX_RIVAL_FLOWS = 4
_PHASE_WORDS = frozenset({*PHASES, *PHASES_IN_LISTS})
_DENSITIES = ("density", "specific_gravity", "api_gravity")
_STANDARD_TEMPERATURE = re.compile(r"\b(0|15([.,][56]+)?|20|60)\s*(°|º|deg\.?)?\s*[CF]\b")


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
            _give_way(column)
    for rivals in _by_meaning(table).values():
        if not all(column.is_hidden for column in rivals):
            for column in filter(lambda rival: rival.is_hidden, rivals):
                _give_way(column)


def _give_way(column: Column) -> None:
    column.heading = None
    column.is_redundant = True


def _drop_those_without_numbers(table: Table) -> None:
    """A "Port" that says "Inlet" is no "portata", beside a column that has the flows."""
    for meaning, rivals in _by_meaning(table).items():
        if len(rivals) > 1 and meaning.key in FLOWS | PRESSURES and not meaning.holds_units:
            wordy = [
                each for each in rivals if all(row[each.place].isalpha() for row in table.body)
            ]
            for column in wordy if len(wordy) < len(rivals) else ():
                _give_way(column)


def _drop_a_status(table: Table) -> None:
    """ "Estado" may be the row's status, beside a column that has the phases."""
    rivals = _by_meaning(table).get(Heading("phase"), [])
    words = ({fold(row[each.place]) for row in table.body} for each in rivals)
    others = (
        [each for each, own in zip(rivals, words, strict=True) if own.isdisjoint(_PHASE_WORDS)]
        if len(rivals) > 1
        else []
    )
    for column in others if len(others) < len(rivals) else ():
        _give_way(column)


def _drop_standard_densities(table: Table) -> None:
    """One at 15 °C is not needed beside the one at the inlet."""
    densities = [
        column for column, heading in of_values(table.columns) if heading.key in _DENSITIES
    ]
    standard = [column for column in densities if _is_at_a_standard_state(column)]
    actual = [column.place for column in densities if not _is_at_a_standard_state(column)]
    for column in standard:
        rows = (row for row in table.body if is_filled(row[column.place]))
        if actual and all(any(is_filled(row[place]) for place in actual) for row in rows):
            _give_way(column)


def _is_at_a_standard_state(column: Column) -> bool:
    is_said = _STANDARD_TEMPERATURE.search(column.text) or STANDARD & set(words_of(column.text))
    return bool(is_said) and not column.is_corrected


def _drop_uncalculated_drops(table: Table) -> None:
    """Of p₂ and Δp, one is often a formula of the other."""
    columns = {
        (heading.key, heading.case): each.place for each, heading in of_values(table.columns)
    }
    for (key, case), place in columns.items():
        other = columns.get(({"dp": "p2", "p2": "dp"}.get(key, ""), case))
        if other is None:
            continue
        for row in table.body:
            if row[place].look.is_uncalculated and row[other][:1].isdigit():
                table.ledger.set_aside([row[place]], Reason.NOT_NEEDED)
                row[place] = EMPTY


def _fills_their_gaps(table: Table, column: Column, heading: Heading, rivals: list[Column]) -> bool:
    """As “Steam flow” does beside “Liquid flow”, where each row has one of them."""
    if heading.key != "flow" or heading.holds_units or len(rivals) > _MAX_RIVAL_FLOWS:
        return False
    return not any(table.overlap(column, rival) for rival in rivals)


def settle_rivals(table: Table) -> None:
    """Drops the guesses that have a rival, and lends a quantity's one unit to all its cases."""
    _drop_those_out_of_sight(table)
    _drop_those_without_numbers(table)
    _drop_a_status(table)
    _drop_standard_densities(table)
    _drop_uncalculated_drops(table)
    uses = _by_meaning(table)
    known = [(column, column.heading) for column in table.columns if column.heading]
    units_by_key: dict[str, set[str]] = {}
    for _column, heading in known:
        units_by_key.setdefault(heading.key, set()).add(heading.unit.replace("%", ""))
    for column, heading in known:
        units = units_by_key[heading.key] - {""}
        rivals = [other for other in uses[_meaning(heading)] if other is not column]
        if not heading.sure and rivals and not _fills_their_gaps(table, column, heading, rivals):
            column.heading = None  # a guess gives way to any other reading
            column.is_redundant = _is_at_a_standard_state(column)
        elif heading.case and not heading.unit and len(units) == 1:
            column.heading = heading._replace(unit=units.pop())
