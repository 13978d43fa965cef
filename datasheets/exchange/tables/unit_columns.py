"""Which columns of units speak for which columns of values."""

from collections.abc import Sequence
from typing import NamedTuple

from datasheets.exchange.tables.headings import Heading
from sizing.keys import KEYS
from sizing.units import Basis, Kind, find_unit

_ABSOLUTE_AS_A_RULE = ("vapour_pressure", "critical_pressure", "atmosphere")


class Source(NamedTuple):
    place: int
    may_be_gauge: bool

    def fits(self, key: str, text: str) -> bool:
        unit = find_unit(text, kind) if (kind := _kind(key)) else None
        return bool(unit and (self.may_be_gauge or unit.basis is not Basis.GAUGE))


def _kind(key: str) -> Kind | None:
    return KEYS[key].kind if key in KEYS else Kind.LENGTH if key == "pipes" else None


def _near(headings: Sequence[Heading | None], place: int, key: str) -> list[int]:
    """The columns of units that could be this column's, the likeliest first."""
    found = []
    for at, holder in enumerate(headings):
        if holder and holder.holds_units and holder.key in (key, "", "pressure"):
            between = headings[min(place, at) + 1 : max(place, at)]
            distance = 2 * sum(not (h and h.key == key) for h in between) + (at < place)
            if holder.key or distance < 4:
                found.append((holder.key != key, distance, at))
    return [at for _is_shared, _distance, at in sorted(found)]


def unit_sources(headings: Sequence[Heading | None]) -> dict[int, list[Source]]:
    """A shared column of units is there for the headings that name none."""
    values = {n: h for n, h in enumerate(headings) if h and not h.holds_units and _kind(h.key)}
    near = {place: _near(headings, place, heading.key) for place, heading in values.items()}
    served: dict[tuple[int, Kind | None], set[Heading]] = {}
    for place, heading in values.items():
        if near[place]:
            served.setdefault((near[place][0], _kind(heading.key)), set()).add(heading)
    sources: dict[int, list[Source]] = {}
    for place, heading in values.items():
        for at in near[place]:
            holder, users = headings[at], served.get((at, _kind(heading.key)), set())
            is_own = bool(holder and holder.key == heading.key)
            is_default = heading in users and all(h.unit == heading.unit for h in users)
            if is_own or is_default or not heading.unit:
                is_alone = {user.key for user in users} == {heading.key}
                may_be_gauge = is_own or is_alone or heading.key not in _ABSOLUTE_AS_A_RULE
                sources.setdefault(place, []).append(Source(at, may_be_gauge))
    return sources
