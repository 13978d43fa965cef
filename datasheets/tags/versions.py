"""A tag's typed values at one moment, with each operating point under its identity."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from datasheets.models import Tag
from datasheets.models.identity import IdentifiedPoint, identity_of, new_identity
from datasheets.models.tag import Point
from datasheets.tags import merging
from sizing.reading.tags import case_name

Values = dict[str, str]  # by key

# The parts of a version that are no operating point. No identity has these letters.
WHOLE_TAG = "tag"
ROW_UNITS = "units"


def _name(point: Point) -> str:
    return case_name(point.get("case")) or "normal"


def identified(points: Sequence[Point], known: Sequence[Point]) -> list[IdentifiedPoint]:
    """Each point with the identity that it brings, or its namesake's in `known`, or a new one."""
    identities: list[str] = []
    for identity in map(identity_of, points):
        identities.append("" if identity in identities else identity)
    for place, point in enumerate(points):
        if not identities[place]:
            free = [other for other in known if identity_of(other) not in identities]
            identities[place] = _namesake(point, free) or new_identity()
    return list(map(IdentifiedPoint, points, identities))


def _namesake(point: Point, others: Sequence[Point]) -> str:
    """The identity of the first that has its name, or else has it in other capitals."""
    name = _name(point)
    same = [other for other in others if _name(other) == name]
    alike = [other for other in others if _name(other).casefold() == name.casefold()]
    return next(map(identity_of, same + alike), "")


def snapshot_points(snapshot: Mapping[str, Any]) -> list[IdentifiedPoint]:
    """A snapshot that was taken without identities gives points without them."""
    identities = snapshot.get("identities", {})
    points = merging.points_in(dict(snapshot["state"]))
    return [IdentifiedPoint(point, identities.get(name, "")) for name, point in points.items()]


@dataclass(frozen=True, slots=True)
class Version:
    texts: Values  # of the valve as a whole, with the picked valve's model
    cases: dict[str, Values]  # by identity, in their order
    row_units: Values
    valve_id: int | None = None

    @classmethod
    def of(
        cls, tag: Tag, points: Sequence[Point], row_units: Values, known: Sequence[Point] = ()
    ) -> "Version":
        """Points without an identity are looked for among the `known` ones."""
        return cls(merging.state_of(tag, []), _cases(points, known), row_units, tag.valve_id)

    @classmethod
    def of_snapshot(cls, snapshot: Mapping[str, Any], known: Sequence[Point] = ()) -> "Version":
        texts = {name: text for name, text in snapshot["state"] if "/" not in name}
        cases = _cases(snapshot_points(snapshot), known)
        return cls(texts, cases, snapshot.get("row_units", {}), snapshot.get("valve_id"))

    @property
    def points(self) -> list[IdentifiedPoint]:
        return [IdentifiedPoint(values, identity) for identity, values in self.cases.items()]

    def part(self, name: str) -> Values:
        """`WHOLE_TAG`, `ROW_UNITS`, or the point of that identity, which is empty if it is gone."""
        return {WHOLE_TAG: self.texts, ROW_UNITS: self.row_units, **self.cases}.get(name, {})

    def snapshot(self) -> dict[str, Any]:
        points = self.points
        state = self.texts | merging.state_of_points(points)
        return {
            # As pairs, since PostgreSQL would not keep the order of the points in an object.
            "state": [[name, text] for name, text in state.items()],
            "identities": dict(zip(merging.point_names(points), self.cases, strict=True)),
            "row_units": self.row_units,
            "valve_id": self.valve_id,
        }

    def apply(self, tag: Tag) -> list[IdentifiedPoint]:
        """Put it on the tag, unsaved, and return its operating points."""
        merging.apply_state(tag, self.texts)
        tag.row_units = self.row_units
        return merging.in_order(self.points)


def _cases(points: Sequence[Point], known: Sequence[Point]) -> dict[str, Values]:
    return {point.identity: point | {"case": _name(point)} for point in identified(points, known)}


def posted_snapshot(text: str) -> dict[str, Any] | None:
    """What a form says that it was made from: a snapshot, or a bare state. None if neither."""
    try:
        found = json.loads(text)
        if _is_texts(found):
            return {"state": list(found.items())}
        parts = (dict(found["state"]), found["identities"], found["row_units"])
    except (ValueError, TypeError, KeyError, RecursionError):
        return None
    return found | {"state": list(parts[0].items())} if all(map(_is_texts, parts)) else None


def _is_texts(value: object) -> bool:
    return isinstance(value, dict) and all(
        isinstance(text, str) for text in (*value, *value.values())
    )
