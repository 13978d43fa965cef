"""Which columns of units speak for which columns of values."""

from collections.abc import Sequence
from typing import NamedTuple

from datasheets.exchange.tables.headings import KINDS, Heading
from datasheets.fields.registry import FIELDS
from sizing.keys import KEYS
from sizing.units import Basis, Kind, find_unit

_ABSOLUTE_AS_A_RULE = ("vapour_pressure", "critical_pressure", "atmosphere")
# A column of units that names no quantity reaches over this many columns of other quantities.
_MAX_BETWEEN = 1


class UnitColumn(NamedTuple):
    """A column of units, as one column of values sees it."""

    place: int
    may_be_gauge: bool

    def fits(self, key: str, text: str) -> bool:
        kind = _kind(key)
        unit = find_unit(text, kind) if kind else None
        return bool(unit and (self.may_be_gauge or unit.basis is not Basis.GAUGE))


class _Nearness(NamedTuple):
    """Sorts the likeliest column of units first."""

    is_shared: bool
    others_between: int
    is_to_the_left: bool
    place: int


def _kind(key: str) -> Kind | None:
    if key in KEYS:
        return KEYS[key].kind
    return None if key in FIELDS else KINDS.get(key)


def _near(headings: Sequence[Heading | None], place: int, key: str) -> list[int]:
    """The columns of units that could be this column's, the likeliest first."""
    found = []
    for at, holder in enumerate(headings):
        if holder and holder.holds_units and holder.key in (key, "", "pressure"):
            between = headings[min(place, at) + 1 : max(place, at)]
            others = sum(1 for heading in between if heading is None or heading.key != key)
            if holder.key or others <= _MAX_BETWEEN:
                found.append(_Nearness(holder.key != key, others, at < place, at))
    return [nearness.place for nearness in sorted(found)]


def unit_columns(headings: Sequence[Heading | None]) -> dict[int, list[UnitColumn]]:
    """By the place of a column of values, where to look for its unit, the likeliest first.

    A shared column of units is there for the headings that name none.
    """
    values = {
        place: heading
        for place, heading in enumerate(headings)
        if heading and not heading.holds_units and _kind(heading.key)
    }
    near = {place: _near(headings, place, heading.key) for place, heading in values.items()}
    # By a column of units and a kind of unit, the headings whose first choice it is.
    served: dict[tuple[int, Kind | None], set[Heading]] = {}
    for place, heading in values.items():
        if near[place]:
            served.setdefault((near[place][0], _kind(heading.key)), set()).add(heading)

    found: dict[int, list[UnitColumn]] = {}
    for place, heading in values.items():
        for at in near[place]:
            holder = headings[at]
            users = served.get((at, _kind(heading.key)), set())
            is_own = holder is not None and holder.key == heading.key
            is_default = heading in users and all(user.unit == heading.unit for user in users)
            if is_own or is_default or not heading.unit:
                is_alone = {user.key for user in users} == {heading.key}
                may_be_gauge = is_own or is_alone or heading.key not in _ABSOLUTE_AS_A_RULE
                found.setdefault(place, []).append(UnitColumn(at, may_be_gauge))
    return found
