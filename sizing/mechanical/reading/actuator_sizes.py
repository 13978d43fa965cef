"""Reads the areas, forces and torques in a line: "Size 45, 105 in2", "≥ 25 kN"."""

import re
from math import isclose
from typing import NamedTuple

from sizing.mechanical.reading.quantities import read_pressures, read_up_to
from sizing.numbers import split_number
from sizing.units import Basis, Kind, Quantity

SAME_WHEN_ROUNDED = 0.03  # relative, for "700 cm² (108 in²)"
LARGEST = {Kind.AREA: 1.0, Kind.FORCE: 1e7, Kind.TORQUE: 1e7}  # in SI
_PARTS = re.compile(r"[;()\[\]]|, |\s[-–/]\s")
_AT_LEAST = re.compile(r"≥|>=?|\b(?:at least|almeno|(?:effective )?area(?: utile)?)\b", re.I)


def read_size(text: str, kind: Kind) -> Quantity | None:
    """The one quantity of that kind, which may stand beside a model's name or in two units."""
    parts = _PARTS.split(_AT_LEAST.sub(" ", text))
    found = [each for part in parts for each in read_up_to(part, kind, LARGEST[kind]) or ()]
    if not found:
        return None
    agree = all(isclose(each.si, found[0].si, rel_tol=SAME_WHEN_ROUNDED) for each in found)
    return found[0] if agree else None


def read_springs(text: str) -> tuple[Quantity, ...] | None:
    """A bench range. It is a difference of pressure, so it is neither absolute nor negative."""
    found = read_pressures(text)
    if not found or any(each.value < 0 or each.unit.basis is Basis.ABSOLUTE for each in found):
        return None
    return found


class TorqueFactors(NamedTuple):
    """Of a rotary valve."""

    a: float  # N·m for each bar of the shut-off drop
    b: float  # N·m
    c: float  # N·m for each bar across the open valve
    shaft_limit: float | None = None  # N·m


def read_torque_factors(text: str) -> TorqueFactors | None:
    """ "a / b / c", and perhaps the shaft's limit; or else the maker's figure, as "2500 N·m"."""
    if torque := read_size(text, Kind.TORQUE):
        return TorqueFactors(0.0, torque.si, 0.0)
    try:
        parts = [split_number(part.strip(), decimals="") for part in re.split("[/;]", text)]
    except ValueError:
        return None
    numbers = [number for number, unit in parts if not unit and 0 <= number <= LARGEST[Kind.TORQUE]]
    if len(numbers) != len(parts) or len(numbers) not in (3, 4):
        return None
    factors = TorqueFactors(*numbers)
    return factors if factors.a + factors.b > 0 and factors.shaft_limit != 0 else None
