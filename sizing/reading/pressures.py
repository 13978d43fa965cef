"""Reads the pressures of a case, as absolute pascals."""

from typing import NamedTuple

from sizing.constants import ATMOSPHERE
from sizing.messages import Amount
from sizing.messages import gettext_noop as _
from sizing.reading.fields import Fields
from sizing.units import Basis, Unit

DP_TOLERANCE = 0.01  # of Δp, when both p₂ and Δp are given
LEAST_DROP = 1e-3  # Pa
LEAST_P2 = 1  # Pa
ROUNDING = 1e-9  # relative


class Pressure(NamedTuple):
    """An absolute pressure, with the unit that it was typed in."""

    si: float  # Pa
    unit: Unit


def read_atmosphere(fields: Fields) -> float:
    """The site's air pressure in Pa; the standard atmosphere if none is typed."""
    pressure = read_absolute(fields, "atmosphere", ATMOSPHERE)
    if pressure and pressure.unit.basis is Basis.GAUGE:
        fields.fail("inconsistent", "atmosphere", _("{label}: give it as an absolute pressure."))
    return pressure.si if pressure else ATMOSPHERE


def read_absolute(fields: Fields, key: str, atmosphere: float) -> Pressure | None:
    """The field as an absolute pressure. A gauge one has `atmosphere`, in Pa, added.

    A pressure in the pipeline must say gauge or absolute; the others are absolute unless they say.
    """
    quantity = fields.quantity(key)
    if quantity is None:
        return None
    unit = quantity.unit.under(atmosphere)
    if unit.basis is Basis.PLAIN:
        if key in ("p1", "p2", "start", "end"):
            template = _("{label}: say whether it is gauge or absolute: {unit}(g) or {unit}(a).")
            fields.fail("ambiguous_unit", key, template, unit=unit.name)
            return None
        unit = unit.absolute
    si = unit.to_si(quantity.value)
    return Pressure(si, unit) if fields.within_limits(key, si, unit) else None


def read_drop(fields: Fields, p1: Pressure | None, atmosphere: float) -> float | None:
    """Δp in Pa: p₁ − p₂, or `dp` as typed. If both are given they must agree."""
    if not fields.has("p2") and not fields.has("dp"):
        fields.fail("missing", "p2", _("{label}: enter it, or the pressure drop."))
    p2 = read_absolute(fields, "p2", atmosphere)
    typed = fields.quantity("dp")
    dp = None
    if typed and typed.value <= 0:
        fields.fail("inconsistent", "dp", _("{label}: it must be above zero."))
    elif typed:
        dp = fields.checked("dp", typed.value * typed.unit.factor, typed.unit.difference)
    if p1 is None:
        return dp
    if p2 and p1.si - p2.si < LEAST_DROP:
        template = _("{label}: it must be below the inlet pressure, {p1}.")
        fields.fail("inconsistent", "p2", template, p1=Amount.of(p1.si, p2.unit))
        return None
    if typed and dp is not None:
        unit = typed.unit.difference
        if dp > p1.si - LEAST_P2:
            template = _("{label}: it must be below the absolute inlet pressure, {p1}.")
            fields.fail("out_of_range", "dp", template, p1=Amount.of(p1.si, unit.absolute))
            return None
        if p2 and abs(p1.si - p2.si - dp) > DP_TOLERANCE * dp * (1 + ROUNDING):
            template = _("{label}: the two pressures differ by {dp}. Correct one, or clear it.")
            fields.fail("inconsistent", "dp", template, dp=Amount.of(p1.si - p2.si, unit))
            return None
    return p1.si - p2.si if p2 else dp
