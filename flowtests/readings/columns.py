"""A test's columns as arrays in SI. A cell that cannot be read becomes NaN, and is named."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress

import numpy as np
from django.utils.translation import gettext as _

from common.files import decimals
from common.files.cells import is_filled, with_unit
from common.files.errors import UnreadableFileError
from common.formatting import current_formatter
from datasheets.exchange.tables.layout import Table, of_values
from sizing.bench.readings import Floats
from sizing.keys import KEYS
from sizing.numbers import decimal_marks, split_number
from sizing.reading.fields import Fields
from sizing.units import Basis, Kind, Unit, find_unit

_SAMPLE = 3000
_DECIBELS = re.compile(r"(?<![a-z])db", re.I)


class Columns:
    def __init__(
        self,
        table: Table,
        typed: Mapping[str, str],
        ranges: Mapping[str, Sequence[str]],
        air: float,
    ) -> None:
        self.typed, self.ranges, self.air = typed, ranges, air
        self.numbers = np.array([number for number, _row in table.body], dtype=float)
        known = [(column.place, heading) for column, heading in of_values(table.columns)]
        self.cells = {h.key: [row[place] for _number, row in table.body] for place, h in known}
        self.units = {heading.key: heading.unit for _place, heading in known}
        self.in_decibels = any(
            h.key == "vibration" and _DECIBELS.search(c.text) for c, h in of_values(table.columns)
        )
        numeric = (
            cells[:_SAMPLE] for key, cells in self.cells.items() if key not in ("fluid", "time")
        )
        self.marks = decimal_marks(
            c for cells in numeric for c in cells if not isinstance(c, decimals.Exact)
        )
        self.problems: dict[int, str] = {}  # by position

    def _plain(self, cells: list[str]) -> Floats | None:
        """At once, if every cell is a bare number in the file's own decimal mark."""
        joined = "\n".join(cells)
        if (
            len(self.marks) == 1
            and ({".", ","} - self.marks).pop() not in joined
            and "_" not in joined
        ):
            with suppress(ValueError):
                values = np.array(joined.replace(",", ".").split("\n"), dtype=float)
                return values if len(values) == len(cells) and np.isfinite(values).all() else None
        return None

    def pure(self, key: str) -> Floats:
        """A column's numbers, whatever follows them."""
        cells = self.cells.get(key) or [self.typed.get(key, "")] * len(self.numbers)
        if not any(cells):
            return np.full(len(self.numbers), np.nan)
        if (values := self._plain(cells)) is not None:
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
                        position, _("“%(text)s” is not one number.") % {"text": cell[:40]}
                    )
        return values

    def vibration(self) -> Floats:
        """As an amplitude, in any unit: the fit takes its logarithm."""
        values = self.pure("vibration")
        return 10 ** (values / 20) if self.in_decibels else values

    def _quantity(self, key: str, text: str) -> tuple[float, Basis] | str:
        """In SI, or else what is wrong with it."""
        fields = Fields({key: text})
        quantity = fields.quantity(key)
        if quantity is None:
            return (
                current_formatter().say(fields.problems[0])
                if fields.problems
                else _("It is empty.")
            )
        unit = self._meant(key, quantity.unit)
        return unit.to_si(quantity.value), unit.basis

    def _meant(self, key: str, unit: Unit) -> Unit:
        if key in ("p1", "p2") and unit.basis is Basis.PLAIN:
            raise UnreadableFileError(
                _("%(label)s: say in its heading whether it is gauge or absolute.")
                % {"label": _(KEYS[key].label)}
            )
        return unit.difference if key == "dp" else unit.under(self.air)

    def _scaled(self, key: str) -> tuple[Floats, Basis]:
        ends = [self._quantity(key, text) for text in self.ranges.get(key, ("", ""))]
        low, high = ends
        if (
            isinstance(low, str)
            or isinstance(high, str)
            or low[0] == high[0]
            or low[1] is not high[1]
        ):
            text = _(
                "%(label)s is logged in mA. Give its values at 4 and at 20 mA, each with its unit."
            )
            raise UnreadableFileError(text % {"label": _(KEYS[key].label)})
        current = self.pure(key)
        for position in np.flatnonzero((current < 3.8) | (current > 20.5)).tolist():
            self.problems.setdefault(position, _("The signal is outside 4 to 20 mA."))
        return low[0] + (high[0] - low[0]) * (current - 4) / 16, low[1]

    def si(self, key: str) -> tuple[Floats, Floats]:
        """The values, from the column or else as typed; and 1 where they still need the density."""
        count, cells, kind = len(self.numbers), self.cells.get(key), KEYS[key].kind or Kind.LENGTH
        values, by_density = np.full(count, np.nan), np.zeros(count)
        unit = find_unit(self.units.get(key, ""), kind)
        if cells and self.units[key].casefold() == "ma":
            values, basis = self._scaled(key)
            by_density += basis in (Basis.VOLUME, Basis.KINEMATIC)
        elif (
            cells
            and unit
            and unit.basis is not Basis.MOLAR
            and (plain := self._plain(cells)) is not None
        ):
            unit = self._meant(key, unit)
            values, by_density = (
                plain * unit.factor + unit.zero,
                by_density + (unit.basis in (Basis.VOLUME, Basis.KINEMATIC)),
            )
        elif cells:
            self._by_cell(key, cells, values, by_density)
        if text := self.typed.get(key):
            typed = self._quantity(key, text)
            if isinstance(typed, str):
                raise UnreadableFileError(typed)
            by_density[np.isnan(values)] = typed[1] in (Basis.VOLUME, Basis.KINEMATIC)
            values[np.isnan(values)] = typed[0]
        return values, by_density

    def _by_cell(self, key: str, cells: list[str], values: Floats, by_density: Floats) -> None:
        read: dict[str, tuple[float, Basis] | str] = {}
        for position, cell in enumerate(cells):
            if not is_filled(cell):
                continue
            if cell not in read:
                text = with_unit(decimals.settled(cell, self.marks, set()), self.units[key])
                read[cell] = self._quantity(key, text)
            found = read[cell]
            if isinstance(found, str) or found[1] is Basis.MOLAR:
                self.problems.setdefault(
                    position, found if isinstance(found, str) else _("Only liquids can be tested.")
                )
            else:
                values[position], by_density[position] = (
                    found[0],
                    found[1] in (Basis.VOLUME, Basis.KINEMATIC),
                )
