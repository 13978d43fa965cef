"""The units that a row's values get from elsewhere than their headings: other columns, or notes."""

from django.utils.translation import gettext_noop as _

from common.files.cells import Row
from common.files.ledger import Reason, Role, Use
from common.files.texts import is_filled
from datasheets.exchange.records.notes import Notes
from datasheets.exchange.records.unit_columns import UnitColumn, unit_columns
from datasheets.exchange.records.words import kind_of_fluid
from datasheets.exchange.tables.headings import KINDS, words_of
from datasheets.exchange.tables.table import Table, of_values
from datasheets.exchange.tables.vocabulary import BASES
from sizing.units import Basis, Kind, find_unit


class RowUnits:
    """Goes down the table, since a unit may be written once for a tag's rows."""

    def __init__(self, table: Table, notes: Notes) -> None:
        self.table = table
        values = of_values(table.columns)
        self._headings = {column.place: heading for column, heading in values}
        self._holders = unit_columns([column.heading for column in table.columns])
        self._by_phase = {
            column.place: units
            for column, heading in values
            if (units := notes.units_for(column, heading.key, heading.unit))
        }
        self._flags = self._flag_columns()
        self._unit_places = [
            column.place
            for column in table.columns
            if column.heading and (column.heading.holds_units or column.heading.key == "basis")
        ]
        self._tag_place = table.place_of("tag")
        self._tag = ""
        self._above: dict[int, str] = {}

    def _flag_columns(self) -> dict[int, int]:
        """By the place of an inlet or outlet pressure, that of its "G" or "A"."""
        flags = [place for place, heading in self._headings.items() if heading.key == "basis"]
        return {
            place: min(flags, key=lambda flag: (flag < place, abs(flag - place)))
            for place, heading in self._headings.items()
            if flags and heading.key in ("p1", "p2")
        }

    def of(self, row: Row) -> dict[int, str]:
        """By place."""
        if not (self._unit_places or self._by_phase):
            return {}
        if self._tag_place is not None and row[self._tag_place] not in ("", self._tag):
            self._tag = row[self._tag_place]
            self._above = {}
        for place, holders in self._holders.items():
            self._above[place] = self._in_a_column(row, place, holders)
        units = dict(self._above)
        for place, by_phase in self._by_phase.items():
            units[place] = units.get(place) or self._of_its_phase(row, by_phase)
        for place, flag in self._flags.items():
            units[place] = self._flagged(row, units.get(place) or self._headings[place].unit, flag)
        self.table.ledger.set_aside((row[place] for place in self._unit_places), Reason.NOT_NEEDED)
        return units

    def _in_a_column(self, row: Row, place: int, holders: list[UnitColumn]) -> str:
        """The row's first unit that fits. A row that gives none keeps the one above."""
        heading = self._headings[place]
        kind = KINDS[heading.key]
        if kind and heading.unit and not find_unit(heading.unit, kind):
            return ""  # such as per cent, for which the row's unit is not meant
        filled = [holder for holder in holders if is_filled(row[holder.place])]
        for holder in filled:
            if holder.fits(heading.key, row[holder.place]):
                self.table.ledger.note(row[holder.place], Use(Role.UNIT, heading.key))
                return str(row[holder.place])
        if not filled:
            return self._above.get(place, "")
        cell = row[filled[0].place]
        if not any(find_unit(cell, kind) for kind in Kind) and row[place][:1].isdigit():
            why = _("“{text}” is not a unit that is known, and is not used.")
            self.table.ledger.doubt(cell, why, heading.key)
        return ""

    def _of_its_phase(self, row: Row, by_phase: dict[str, str]) -> str:
        if by_phase.keys() == {""}:
            return by_phase[""]
        phase, fluid = (self.table.place_of(key) for key in ("phase", "fluid"))
        kinds = kind_of_fluid(*("" if place is None else row[place] for place in (phase, fluid)))
        return next((by_phase[kind] for kind in (*kinds, "") if kind in by_phase), "")

    def _flagged(self, row: Row, unit: str, flag: int) -> str:
        own = find_unit(unit, Kind.PRESSURE)
        if not own or own.basis is not Basis.PLAIN:
            return unit
        bases = {BASES[word] for word in words_of(row[flag]) if word in BASES}
        whole = find_unit(own.name + (bases.pop() if len(bases) == 1 else row[flag]), Kind.PRESSURE)
        if not (whole and row[flag]):
            return unit
        self.table.ledger.note(row[flag], Use(Role.UNIT, "p1"))
        return whole.name
