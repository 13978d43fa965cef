"""Reads a curve typed as lists of travel, Kv or Cv, and factors."""

from itertools import pairwise

from sizing.constants import KV_PER_CV
from sizing.curves import TableCurve
from sizing.keys import KEYS
from sizing.messages import Amount
from sizing.messages import gettext_noop as _
from sizing.numbers import split_number
from sizing.reading.fields import Fields

MAX_ROWS = 200
FACTORS = ("fl", "xt", "fd")
LEAST_RATED_KV = 1e-7  # m³/h
MOST_RATED_KV = 1e7


def _numbers(column: object) -> list[float]:
    if not isinstance(column, list) or not 1 <= len(column) <= MAX_ROWS:
        raise ValueError(column)
    split = [split_number(str(cell)) for cell in column]
    if any(rest for _value, rest in split):
        raise ValueError(column)
    return [value for value, _rest in split]


def _columns(curve: object) -> dict[str, list[float]]:
    if not isinstance(curve, dict):
        raise ValueError(curve)
    columns = {name: _numbers(column) for name, column in curve.items() if column is not None}
    besides_factors = set(columns) - set(FACTORS)
    lengths = {len(column) for column in columns.values()}
    if besides_factors not in ({"travel", "kv"}, {"travel", "cv"}) or len(lengths) > 1:
        raise ValueError(curve)
    return columns


def read_curve(fields: Fields) -> TableCurve | None:
    """The record's curve, with Kv in m³/h; None if it has none, or a problem was noted."""
    if not fields.has("curve"):
        return None
    try:
        columns = _columns(fields.record["curve"])
    except ValueError:
        template = _(
            "{label}: give lists of numbers of equal length, {most} at most, "
            "for travel, for kv or cv, and for any of fl, xt and fd."
        )
        fields.fail("unreadable", "curve", template, most=Amount(MAX_ROWS))
        return None
    if "cv" in columns:
        columns["kv"] = [cv * KV_PER_CV for cv in columns.pop("cv")]
    travel = columns["travel"]
    rows = sorted(range(len(travel)), key=lambda row: travel[row])
    columns = {name: [column[row] for row in rows] for name, column in columns.items()}
    return TableCurve.of(**columns) if _is_sound(fields, columns) else None


def _is_sound(fields: Fields, columns: dict[str, list[float]]) -> bool:
    travel = columns["travel"]
    kv = columns["kv"]
    if min(travel + kv) < 0 or travel[-1] <= 0 or not LEAST_RATED_KV <= max(kv) <= MOST_RATED_KV:
        fields.fail("out_of_range", "curve", _("{label}: travel and Kv must be positive."))
        return False
    for (before, kv_before), (after, kv_after) in pairwise(zip(travel, kv, strict=True)):
        if after == before or kv_after < kv_before:
            template = _("{label}: at travel {travel} it repeats a travel or its Kv falls.")
            fields.fail("inconsistent", "curve", template, travel=Amount(after))
            return False
    for name in FACTORS:
        limits = KEYS[name].limits
        assert limits is not None  # every factor has a range
        low, high = limits
        if not all(low <= value <= high for value in columns.get(name, ())):
            template = _("{label}: every {name} must lie between {low} and {high}.")
            fields.fail(
                "out_of_range", "curve", template, name=name, low=Amount(low), high=Amount(high)
            )
            return False
    return True
