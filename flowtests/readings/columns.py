"""A test's columns as arrays in SI. A cell that cannot be read becomes NaN, and is named."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy as np
from django.utils.translation import gettext as _

from common.files import decimals
from common.files.cells import is_exact
from common.files.errors import UnreadableFileError
from common.files.texts import is_filled, with_unit
from common.formatting import current_formatter
from datasheets.exchange.tables.table import Table, of_values
from sizing.bench.readings import Flags, Floats
from sizing.keys import KEYS
from sizing.numbers import decimal_marks, split_number
from sizing.reading.fields import Fields
from sizing.units import Basis, Kind, Unit, find_unit

_SAMPLE = 3000  # rows, from which the decimal mark is told
_LONGEST_QUOTE = 40  # letters of a cell, in a message
# A transmitter's signal in mA: the ends of its range, and beyond what it is faulty.
_LOW_MA = 4
_HIGH_MA = 20
_LEAST_SOUND_MA = 3.8
_MOST_SOUND_MA = 20.5
_NEED_DENSITY = (Basis.VOLUME, Basis.KINEMATIC)
_DECIBELS = re.compile(r"(?<![a-z])db", re.I)


class SiColumn(NamedTuple):
    values: Floats
    needs_density: Flags  # where a flow is by volume, or a viscosity kinematic


class _SiValue(NamedTuple):
    value: float
    basis: Basis


class Columns:
    """Reading a column adds its bad cells to `problems`, where a row keeps its first."""

    def __init__(
        self,
        table: Table,
        typed: Mapping[str, str],
        ranges: Mapping[str, Sequence[str]],
        air: float,
    ) -> None:
        self.typed = typed  # for where the file does not say
        self.ranges = ranges  # the values at 4 and 20 mA
        self.air = air  # atmospheric pressure, Pa
        self.row_numbers = np.array([row.number for row in table.body], dtype=float)
        known = [(column.place, heading) for column, heading in of_values(table.columns)]
        self.cells: dict[str, Sequence[str]] = {
            h.key: [row[place] for row in table.body] for place, h in known
        }
        self.units = {heading.key: heading.unit for _place, heading in known}
        self.in_decibels = any(
            h.key == "vibration" and _DECIBELS.search(c.text) for c, h in of_values(table.columns)
        )
        numeric = (
            cells[:_SAMPLE] for key, cells in self.cells.items() if key not in ("fluid", "time")
        )
        self.marks = decimal_marks(c for cells in numeric for c in cells if not is_exact(c))
        self.problems: dict[int, str] = {}  # by position

    def _plain(self, cells: Sequence[str]) -> Floats | None:
        """At once, if every cell is a bare number in the file's own decimal mark."""
        if len(self.marks) != 1:
            return None
        joined = "\n".join(cells)
        other_mark = "," if "." in self.marks else "."
        if other_mark in joined or "_" in joined:  # Python would read 1_0 as ten
            return None
        with suppress(ValueError):
            values = np.array(joined.replace(",", ".").split("\n"), dtype=float)
            if len(values) == len(cells) and np.isfinite(values).all():
                return values
        return None

    def pure(self, key: str) -> Floats:
        """A column's numbers, whatever follows them."""
        cells = self.cells.get(key) or [self.typed.get(key, "")] * len(self.row_numbers)
        if not any(cells):
            return np.full(len(self.row_numbers), np.nan)
        values = self._plain(cells)
        if values is not None:
            return values
        values = np.full(len(cells), np.nan)
        for position, cell in enumerate(cells):
            if is_filled(cell):
                try:
                    values[position], rest = split_number(cell, ".,")
                    if rest[1:2].isdigit():
                        raise ValueError(cell)
                except ValueError:
                    self.problems.setdefault(
                        position,
                        _("“%(text)s” is not one number.") % {"text": cell[:_LONGEST_QUOTE]},
                    )
        return values

    def vibration(self) -> Floats:
        """As an amplitude in any unit, 10^(dB/20) from decibels: the fit takes its logarithm."""
        values = self.pure("vibration")
        return 10 ** (values / 20) if self.in_decibels else values

    def _quantity(self, key: str, text: str) -> _SiValue | str:
        """In SI, or else what is wrong with it."""
        fields = Fields({key: text})
        quantity = fields.quantity(key)
        if quantity is None:
            if fields.problems:
                return current_formatter().say(fields.problems[0])
            return _("It is empty.")
        unit = self._meant(key, quantity.unit)
        return _SiValue(unit.to_si(quantity.value), unit.basis)

    def _meant(self, key: str, unit: Unit) -> Unit:
        """The unit as this column means it: a difference for the drop, gauge above `air`."""
        if key in ("p1", "p2") and unit.basis is Basis.PLAIN:
            raise UnreadableFileError(
                _("%(label)s: say in its heading whether it is gauge or absolute.")
                % {"label": _(KEYS[key].label)}
            )
        return unit.difference if key == "dp" else unit.under(self.air)

    def _from_signal(self, key: str) -> SiColumn:
        """A column logged in mA: low + (high − low) (I − 4) / 16."""
        at_low, at_high = self.ranges.get(key, ("", ""))
        low = self._quantity(key, at_low)
        high = self._quantity(key, at_high)
        if (
            isinstance(low, str)
            or isinstance(high, str)
            or low.value == high.value
            or low.basis is not high.basis
        ):
            text = _(
                "%(label)s is logged in mA. Give its values at 4 and at 20 mA, each with its unit."
            )
            raise UnreadableFileError(text % {"label": _(KEYS[key].label)})
        current = self.pure(key)
        faulty = (current < _LEAST_SOUND_MA) | (current > _MOST_SOUND_MA)
        for position in np.flatnonzero(faulty).tolist():
            self.problems.setdefault(position, _("The signal is outside 4 to 20 mA."))
        values = low.value + (high.value - low.value) * (current - _LOW_MA) / (_HIGH_MA - _LOW_MA)
        return SiColumn(values, np.full(len(values), low.basis in _NEED_DENSITY))

    def si(self, key: str) -> SiColumn:
        """The values in SI, from the file or else as typed."""
        column = self._from_file(key)
        if text := self.typed.get(key):
            typed = self._quantity(key, text)
            if isinstance(typed, str):
                raise UnreadableFileError(typed)
            lacking = np.isnan(column.values)
            column.values[lacking] = typed.value
            column.needs_density[lacking] = typed.basis in _NEED_DENSITY
        return column

    def _unknown(self) -> SiColumn:
        count = len(self.row_numbers)
        return SiColumn(np.full(count, np.nan), np.zeros(count, dtype=bool))

    def _from_file(self, key: str) -> SiColumn:
        cells = self.cells.get(key)
        if not cells:
            return self._unknown()
        if self.units[key].casefold() == "ma":
            return self._from_signal(key)
        unit = find_unit(self.units[key], KEYS[key].kind or Kind.LENGTH)
        if unit and unit.basis is not Basis.MOLAR:
            plain = self._plain(cells)
            if plain is not None:
                unit = self._meant(key, unit)
                values = plain * unit.factor + unit.zero
                return SiColumn(values, np.full(len(values), unit.basis in _NEED_DENSITY))
        return self._by_cell(key, cells)

    def _by_cell(self, key: str, cells: Sequence[str]) -> SiColumn:
        """The slow way, for cells with units of their own, gaps or faults."""
        column = self._unknown()
        read: dict[str, _SiValue | str] = {}
        for position, cell in enumerate(cells):
            if not is_filled(cell):
                continue
            if cell not in read:
                text = with_unit(decimals.settled(cell, self.marks, set()), self.units[key])
                read[cell] = self._quantity(key, text)
            found = read[cell]
            if isinstance(found, str):
                self.problems.setdefault(position, found)
            elif found.basis is Basis.MOLAR:
                self.problems.setdefault(position, _("Only liquids can be tested."))
            else:
                column.values[position] = found.value
                column.needs_density[position] = found.basis in _NEED_DENSITY
        return column
