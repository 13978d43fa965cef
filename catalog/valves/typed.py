"""A valve as it is typed, in the form or in a file, and the way back to that from its spec."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from catalog.valves.spec import CurveRow, ValveSpec
from sizing.reading.curve import FACTORS

NO_ROW = 0  # rows count from 1; a field of the form stands in none
STAGING = ("stages", "last_stage_ratio")
CAVITATION = ("xfz", "kc", "inverse_sigma_c")  # the limits that a test gives


class Entry(NamedTuple):
    """A typed text, and the number of the row that it stands in."""

    row: int
    text: str


Entries = dict[str, Entry]  # by key


@dataclass(slots=True)
class TypedValve:
    """Nothing in it is checked yet."""

    row: int = NO_ROW  # the first that names it
    values: Entries = field(default_factory=dict)
    # Each has a travel, kv or cv, and any factors.
    points: list[Entries] = field(default_factory=list)
    degrees: bool = False
    per_cent: bool = False  # the travels are known to be, so the rated one is 100


def typed_values(spec: ValveSpec) -> dict[str, str | float | None]:
    """What would be typed for the valve as a whole. Estimates stay blank."""
    kind = spec.type
    values: dict[str, str | float | None] = {
        "valve": spec.model,
        "maker": kind.maker,
        "body_type": kind.body_type,
        "trim": kind.trim,
        "flow_direction": kind.flow_direction,
        "valve_size": spec.size_label,
        "characteristic": spec.characteristic,
        "rangeability": spec.rangeability,
        "rated_kv": None if spec.points else spec.rated_kv,
        **{key: getattr(kind, key) for key in (*FACTORS, "a_eta", "strouhal", *STAGING)},
        **{key: getattr(spec, key) for key in CAVITATION},
        "torque_factors": spec.torque_factors or None,
    }
    varying = [key for key in FACTORS if spec.points and getattr(spec.points[0], key)]
    return values | dict.fromkeys([*spec.estimated.split(), *varying])


def typed_points(spec: ValveSpec) -> Sequence[CurveRow]:
    """What would be typed for its curve. Estimates stay blank."""
    blank: dict[str, Any] = {key: None for key in FACTORS if key in spec.estimated.split()}
    return [row._replace(**blank) for row in spec.points]
