"""The process data: a row per quantity with its unit, and a column per case."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext as _

from common.files.texts import with_unit
from datasheets.fields.declaration import Field, InGrid
from datasheets.fields.measures import PRESSURE_DROP
from datasheets.fields.preferences import Preferences
from datasheets.fields.registry import grid_fields
from datasheets.fields.typed_text import swap_for_language
from datasheets.forms.choices import CHOICES, choices_of
from datasheets.models.identity import IdentifiedPoint, identity_of, new_identity
from datasheets.models.tag import MAX_POINTS, Point, free_number
from datasheets.sheet.figures import STANDARD_CASES, case_label, has_units, typed_unit
from datasheets.tags.spelling import choice_meant
from sizing.keys import KEYS
from sizing.numbers import is_bare_number
from sizing.reading.fields import MAX_VALUE_LENGTH
from sizing.reading.tags import case_name
from sizing.units import UNITS, Basis, Kind, Unit, find_unit, units_of


@dataclass(frozen=True, slots=True)
class Row:
    field: Field
    place: InGrid

    @property
    def key(self) -> str:
        return self.field.key

    @property
    def starts_group(self) -> bool:
        """The fluid's properties stand a little apart from the process."""
        return self.key == "density"

    @property
    def units(self) -> list[Unit]:
        """Those to choose from. A pressure is gauge or absolute, and a drop neither."""
        kind = KEYS[self.key].kind
        if kind is None or not has_units(self.key):
            return []
        if kind is not Kind.PRESSURE:
            return units_of(kind)
        is_drop = self.field.measure is PRESSURE_DROP
        return [unit for unit in units_of(kind) if (unit.basis is Basis.PLAIN) == is_drop]


ROWS = tuple(Row(field, place) for field, place in grid_fields())
# A column's inputs are named "key-column".
_COLUMN_KEYS = ("identity", "case", *(row.key for row in ROWS))


def in_columns(points: Sequence[Point], standard: Sequence[str]) -> list[Point]:
    """Minimum, normal and maximum first, blank if absent; then the others in their order."""
    rest = list(points)
    columns: list[Point] = []
    for name in standard:
        # A tag's only case is the normal one, even if it has no name.
        wanted = (name, None) if name == "normal" and len(points) == 1 else (name,)
        point = next((p for p in rest if case_name(p.get("case")) in wanted), None)
        columns.append(rest.pop(rest.index(point)) if point else {})
    return columns + rest


def _cell_text(key: str, stored: str, unit: Unit | None) -> str:
    """The cell's text: the number alone if it is in the row's unit."""
    if key in CHOICES:
        return str(choice_meant(key, stored) or stored)
    if unit:
        for cut in range(1, len(stored)):
            number = stored[:cut].strip()
            rest = stored[cut:]
            if is_bare_number(number) and find_unit(rest, unit.kind) == unit and rest[0] != ".":
                return swap_for_language(key, number)
    return swap_for_language(key, stored)


class PointGrid(forms.Form):
    """It refuses only what cannot be stored. Whether a value makes sense is for `sizing`."""

    def __init__(self, count: int, standard: Sequence[str] = STANDARD_CASES, **kwargs: Any) -> None:
        super().__init__(auto_id="id_%s", **kwargs)
        self.count = count  # of columns
        self.standard = standard  # the fixed names of the first columns

    def clean(self) -> None:
        """Checked here, since making a field for each of some 80 cells would slow the preview."""
        for column in range(self.count):
            for key in _COLUMN_KEYS:
                name = f"{key}-{column}"
                text = self._text(name)
                if len(text) > MAX_VALUE_LENGTH or "\0" in text:
                    self.fields[name] = forms.CharField()
                    self.add_error(
                        name, _("This is too long, or holds a character that cannot be stored.")
                    )

    @classmethod
    def posted(cls, data: QueryDict, standard: Sequence[str] = STANDARD_CASES) -> "PointGrid":
        """With as many columns as the browser sent."""
        most = MAX_POINTS + len(STANDARD_CASES)
        count = max((n + 1 for n in range(most) if f"p1-{n}" in data), default=0)
        return cls(max(count, len(standard)), standard, data=data)

    @classmethod
    def showing(
        cls,
        points: Sequence[Point],
        preferences: Preferences,
        row_units: Mapping[str, str],
        standard: Sequence[str] = STANDARD_CASES,
    ) -> "PointGrid":
        """Filled with stored cases. A row takes its stored unit, a typed one, or the project's."""
        columns = in_columns(points, standard)
        initial = {f"case-{n}": point.get("case", "") for n, point in enumerate(columns)}
        initial |= {f"identity-{n}": identity_of(point) for n, point in enumerate(columns)}
        for row in ROWS:
            unit = None
            # A stored number without a unit must not be lent the row's, as if it had been typed.
            if row.units and not any(is_bare_number(point.get(row.key, "")) for point in columns):
                unit = UNITS.get(row_units.get(row.key, "")) or typed_unit(row.key, columns)
                unit = unit if unit in row.units else preferences.unit(row.field.measure)
                initial[f"{row.key}-unit"] = unit.name if unit else ""
            for n, point in enumerate(columns):
                initial[f"{row.key}-{n}"] = _cell_text(row.key, point.get(row.key, ""), unit)
        return cls(len(columns), standard, initial=initial)

    def resized(self, remove: int | None) -> "PointGrid":
        """With one column less, or else one more, and everything else as it was typed."""
        kept = [n for n in range(self.count) if n != remove or n < len(self.standard)]
        initial = {f"{key}-unit": name for key, name in self.row_units().items()}
        for new, old in enumerate(kept):
            for key in _COLUMN_KEYS:
                initial[f"{key}-{new}"] = self.data.get(f"{key}-{old}", "")
        count = len(kept)
        if remove is None and self.can_grow:
            initial[f"identity-{count}"] = new_identity()
            count += 1
        return PointGrid(count, initial=initial)

    @property
    def can_grow(self) -> bool:
        return self.count < MAX_POINTS and len(self.standard) > 1

    def _text(self, name: str) -> str:
        source: Mapping[str, Any] = self.data if self.is_bound else self.initial
        return str(source.get(name) or "")

    def unit(self, key: str) -> Unit | None:
        unit = UNITS.get(self._text(f"{key}-unit"))
        return unit if unit and unit.kind is KEYS[key].kind else None

    def row_units(self) -> dict[str, str]:
        return {row.key: unit.name for row in ROWS if (unit := self.unit(row.key))}

    def points(self) -> dict[int, IdentifiedPoint]:
        """By column, as they are stored. A column without any value or name is no case."""
        found = {}
        names = [self._text(f"case-{column}").strip() for column in range(self.count)]
        for column in range(self.count):
            values = {row.key: text for row in ROWS if (text := self._stored(row.key, column))}
            is_fixed = column < len(self.standard)
            if values or (names[column] and not is_fixed):
                if is_fixed:
                    names[column] = self.standard[column]
                elif not names[column]:
                    names[column] = free_number(f"#{column + 1}", names)
                identity = self._text(f"identity-{column}")
                found[column] = IdentifiedPoint({"case": names[column], **values}, identity)
        return found

    def _stored(self, key: str, column: int) -> str:
        """A cell's text as it is stored: a bare number gets its row's unit."""
        text = swap_for_language(key, self._text(f"{key}-{column}").strip())
        unit = self.unit(key) if text else None
        # A cell may bring a unit of its own.
        return with_unit(text, unit.name) if unit else text

    def headings(self) -> list[dict[str, Any]]:
        return [
            {
                "column": n,
                "fixed": n < len(self.standard),
                "name": self._heading(n),
                "value": self._text(f"case-{n}"),
                "identity": self._text(f"identity-{n}"),
            }
            for n in range(self.count)
        ]

    def _heading(self, column: int) -> str:
        if column < len(self.standard):
            return case_label(self.standard[column]) if len(self.standard) > 1 else _("value")
        return _("case %(number)s") % {"number": column + 1}

    def _cell(self, key: str, column: int) -> dict[str, Any]:
        name = f"{key}-{column}"
        value = self._text(name)
        choices = choices_of(key, value) if key in CHOICES else None
        return {"name": name, "value": value, "heading": self._heading(column), "choices": choices}

    def _is_folded(self, row: Row, cells: list[dict[str, Any]]) -> bool:
        """A case beyond the usual three may well be a start-up, so its role is offered."""
        if row.key == "case_role" and self.count > len(self.standard):
            return False
        return row.place.rare and not any(cell["value"] for cell in cells)

    def rows(self) -> Iterator[dict[str, Any]]:
        for row in ROWS:
            cells = [self._cell(row.key, column) for column in range(self.count)]
            yield {
                "row": row,
                "label": row.field.label,
                "cells": cells,
                "unit": self._text(f"{row.key}-unit"),
                "fixed_unit": row.field.measure.fixed_unit if row.field.measure else "",
                "folded": self._is_folded(row, cells),
            }

    def refusals(self) -> dict[str, str]:
        """The errors, by the input's name."""
        return {name: " ".join(map(str, errors)) for name, errors in self.errors.items()}
