"""Stored values that the new ones leave standing, though they may no longer be meant."""

from collections.abc import Collection, Iterator, Mapping
from typing import NamedTuple

from django.utils.translation import gettext as _

from datasheets.exchange.updates.questions import Kind
from datasheets.fields.registry import FIELDS
from datasheets.fields.typed_text import swap_for_language
from datasheets.sheet.figures import case_label
from datasheets.tags.alternatives import ways_to_say
from datasheets.tags.versions import WHOLE_TAG, Version
from sizing.reading.overrides import TRIM_KEYS
from sizing.reading.phase import is_gas

Spot = tuple[str, str]  # a part of a `Version`, and a key

_DENSITIES = ("density", "specific_gravity", "api_gravity", "gas_density")
_AT_A_TEMPERATURE = (*_DENSITIES, "viscosity", "vapour_pressure", "gamma", "z", "heat_capacity")
_OF_THE_FLUID = (
    "phase", *_AT_A_TEMPERATURE, "critical_pressure", "ff", "molar_mass", "gas_gravity",
    "gas_fraction",
)  # fmt: skip
# By key: the typed values that rest on it, or that would be used in its place.
_RESTING_ON = {"t1": _AT_A_TEMPERATURE, "p1": ("gas_density",)}
_IN_A_GAS = _RESTING_ON | {"p1": ("density", "z"), "molar_mass": ("density",), "z": ("density",)}
_IN_A_TYPED_VALVE = {
    "valve_size": ("rated_kv", "rated_cv"),
    "style": ("fl", "xt", "fd", "stages"),
    "stages": ("fl", "xt", "fd", "last_stage_ratio"),
    **dict.fromkeys(TRIM_KEYS, ("fd",)),
}


class Leftover(NamedTuple):
    kind: Kind
    spots: list[Spot]
    cause: str = ""


def in_words(version: Version, spots: Collection[Spot]) -> list[str]:
    """A line for each field, such as "Inlet density: 840 kg/m3 (Min, Max)"."""
    cases: dict[str, dict[str, list[str]]] = {}  # by key and text
    for part, key in spots:
        values = version.part(part)
        names = cases.setdefault(key, {}).setdefault(swap_for_language(key, values[key]), [])
        if part != WHOLE_TAG:
            names.append(case_label(values["case"]))
    return [
        f"{FIELDS[key].label}: "
        + "; ".join(f"{text} ({', '.join(names)})" if names else text for text, names in by.items())
        for key, by in cases.items()
    ]


class Leftovers:
    """`given` are the new values alone, and `after` is `before` with them laid over it."""

    def __init__(self, before: Version, given: Version, after: Version) -> None:
        self.before = before
        self.given = given
        self.after = after
        self.found: set[Spot] = set()

    def find(self, columns: Mapping[str, Collection[str]]) -> Iterator[Leftover]:
        """Each value once. `columns` are the keys that the list has a cell for, by part."""
        leftovers = (self._of_the_old_fluid(), *self._emptied(columns), *self._outdated())
        return (leftover for leftover in leftovers if leftover.spots)

    def _left(self, part: str, keys: Collection[str]) -> list[Spot]:
        stored, given = self.after.part(part), self.given.part(part)
        spots = [(part, key) for key in keys if key in stored and key not in given]
        new = [spot for spot in dict.fromkeys(spots) if spot not in self.found]
        self.found.update(new)
        return new

    def _has_changed(self, part: str, key: str) -> bool:
        old, new = (each.part(part).get(key, "") for each in (self.before, self.after))
        return bool(new) and old.casefold().split() != new.casefold().split()

    def _of_the_old_fluid(self) -> Leftover:
        was, now = self.before.texts, self.after.texts
        if self._has_changed(WHOLE_TAG, "fluid"):
            key = "fluid"
        elif "phase" in was and self._has_changed(WHOLE_TAG, "phase"):
            key = "phase"
        else:
            return Leftover(Kind.FLUID_CHANGED, [])
        parts = (WHOLE_TAG, *self.after.cases)
        spots = [spot for part in parts for spot in self._left(part, _OF_THE_FLUID)]
        cause = f"{FIELDS[key].label}: {was.get(key, '–')} → {now[key]}"
        return Leftover(Kind.FLUID_CHANGED, spots, cause)

    def _emptied(self, columns: Mapping[str, Collection[str]]) -> Iterator[Leftover]:
        by_key: dict[str, list[Spot]] = {}
        for part, keys in columns.items():
            given = self.given.part(part)
            empty = {way for key in keys if key not in given for way in ways_to_say(key)}
            stored = [key for key in self.after.part(part) if key in empty - {"tag", "case"}]
            for spot in self._left(part, stored):
                by_key.setdefault(spot[1], []).append(spot)
        return (Leftover(Kind.EMPTIED, spots) for spots in by_key.values())

    def _resting_in(self, part: str) -> Mapping[str, Collection[str]]:
        if part == WHOLE_TAG:
            return {} if "valve" in self.after.texts else _IN_A_TYPED_VALVE
        return _IN_A_GAS if is_gas(self.after.texts | self.after.part(part)) else _RESTING_ON

    def _outdated(self) -> Iterator[Leftover]:
        by_cause: dict[str, list[Spot]] = {}
        for part in (WHOLE_TAG, *self.given.cases):
            was = self.before.part(part)
            if was == self.after.part(part):
                continue
            for key, resting in self._resting_in(part).items():
                # A first temperature or size says what the others were typed for.
                is_news = key in was or key not in ("t1", "p1", "valve_size")
                if is_news and self._has_changed(part, key):
                    by_cause.setdefault(key, []).extend(self._left(part, resting))
        for key, spots in by_cause.items():
            cause = _("“%(field)s” changes, and these stay:") % {"field": FIELDS[key].label}
            yield Leftover(Kind.OUTDATED, spots, cause)
