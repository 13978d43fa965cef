"""Reads the pressures, temperatures and lengths in a line: "-29 / 200 °C", "10 barg / FV"."""

import re
from math import isclose
from typing import NamedTuple

from sizing.constants import KV_PER_CV, MM_PER_M
from sizing.numbers import split_number
from sizing.units import UNITS, ZERO_CELSIUS, Basis, Kind, Quantity, find_unit

PA_PER_BAR = 1e5
DIGITS_KEPT = 9  # so that 392 °F is 200 °C exactly
SAME_VALUE = 0.002  # relative, for "150 °C (302 °F)"
MOST_PRESSURE = 1e4  # bar
MOST_TEMPERATURE = 2300.0  # °C
MOST_DIAMETER = 4.0  # m

# A digit after a letter belongs to a unit, as in kg/cm2.
_NUMBER = re.compile(
    r"(?<![^\W\d_])(?<![0-9.,])"
    r"(?:[0-9]{1,3}(?:[ '’\u00a0\u202f][0-9]{3})+(?![0-9])|\.?[0-9]+)(?:[.,][0-9]+)*"
)
_DASHES = str.maketrans("−–—‑℃℉", "----CF")
_FILLERS = re.compile(
    r"\b(?:(?:max|min)(?:imum|im[oa]|ssim[oa])?|massim[oa]|design|di progetto|progetto|from|da|"
    r"approx|ca|mdmt|ps|ts|dp|[Δδ]p)\b\.?|∆p|[:=~≈]",
    re.I,
)
_SEPARATOR = re.compile(r"(?:[\s/÷…;,&+)(\[\]]|\s(?:to|a|and|e)\s)*$", re.I)
_SUM = re.compile(
    r"[^-]*?[0-9][^-0-9/÷…;,]*?(?<! to )(?<! a )\+ ?[0-9]"
)  # but "-10 +40" is a range
_AMBIENT = re.compile(r"\bamb(?:ient|iente)?\b\.?", re.I)
_VACUUM = re.compile(
    r"(?<![a-z])(?:f\.?v\.?|(?:full |half )?vacuum|vuoto(?: assoluto| totale| spinto)?)(?![a-z])",
    re.I,
)
_ATMOSPHERIC = re.compile(r"atm\.?|atmospheric|atmosferica", re.I)
_AT = re.compile(r"@|\bat\b|\ba(?= [-+]?[0-9.,]+ ?°)", re.I)
_JOINT = re.compile(
    r"^(?:[\s/÷;,&+()]|\b(?:and|e|to)\b)+|(?:[\s/÷;,&+(-]|\(\s*\)|\b(?:and|e)\b)+$", re.I
)
_COEFFICIENT = re.compile(
    r"(?:[<≤]=?\s*)?(?:(kvs?|cv)\s*)?([0-9][0-9.,]*)\s*(kvs?|cv|m[3³]/h)?", re.I
)


def _sign_at_end(gap: str, follows_a_number: bool) -> tuple[str, int] | None:
    """The text before a number, less its last dash, and the sign that the dash gives the number.

    A dash between two numbers is a range, but "20 -200" could be either, and gives None.
    """
    before = gap.rstrip()
    if not before.endswith("-"):
        return gap, 1
    before = before[:-1]
    if not follows_a_number:
        return before, -1
    if before.rstrip().endswith("-"):
        return before.rstrip()[:-1], -1
    separator = _SEPARATOR.search(before)
    if separator and separator[0].strip(" )]"):
        return before, -1
    is_a_range = before.endswith(" ") == gap.endswith(" ")
    return (before, 1) if is_a_range else None


def _numbers_and_units(text: str, decimals: str) -> list[tuple[float, str]] | None:
    """Each number, with the text that follows it less any separator."""
    text = _FILLERS.sub(" ", re.sub(r"\.\.+", "…", text.translate(_DASHES)))
    if _SUM.match(text):
        return None
    numbers = _NUMBER.findall(text)
    gaps = _NUMBER.split(text)
    values = []
    for position, digits in enumerate(numbers):
        signed = _sign_at_end(gaps[position], follows_a_number=position > 0)
        if signed is None:
            return None
        gaps[position], sign = signed
        try:
            values.append(sign * split_number(digits, decimals)[0])
        except ValueError:  # 1,600 too, which could be either
            return None
    start, *units = (_SEPARATOR.sub("", gap).strip() for gap in gaps)
    return None if start else list(zip(values, units, strict=True))


def read_quantities(text: str, kind: Kind, decimals: str = "") -> tuple[Quantity, ...] | None:
    """One or two, in the text's order. The first may leave its unit to the second.

    The likes of 1.500 are read only if their mark is among `decimals`.
    """
    written = _numbers_and_units(text, decimals)
    if not written or len(written) > 2:
        return None
    last_unit = written[-1][1]
    quantities = []
    for value, spelling in written:
        unit = find_unit(spelling if spelling.strip("°º") else last_unit, kind)
        if unit is None:
            return None
        quantities.append(Quantity(value, unit))
    first, last = quantities[0], quantities[-1]
    is_one_in_two_units = first.unit != last.unit and isclose(first.si, last.si, rel_tol=SAME_VALUE)
    return (first,) if is_one_in_two_units else tuple(quantities)


def read_up_to(text: str, kind: Kind, most: float) -> tuple[Quantity, ...] | None:
    """Above zero and up to `most` in SI. 1.875 in is a decimal, since 1875 in would be too much."""
    found = read_quantities(text, kind)
    least = 0.0
    if found is None:
        found, least = read_quantities(text, kind, ".,"), most / 1000
    return found if found and all(least < each.si <= most for each in found) else None


def celsius(kelvin: float) -> float:
    """A temperature in K, in °C."""
    return round(kelvin - ZERO_CELSIUS, DIGITS_KEPT)


def bar(pascals: float) -> float:
    """A pressure or a drop in Pa, in bar."""
    return round(pascals / PA_PER_BAR, DIGITS_KEPT)


def bar_gauge(pressure: Quantity, atmosphere: float) -> float:
    """In bar above `atmosphere`, which is in Pa. One that does not say otherwise is gauge."""
    pascals = pressure.value * pressure.unit.factor
    return bar(pascals - atmosphere if pressure.unit.basis is Basis.ABSOLUTE else pascals)


def read_temperatures(text: str) -> tuple[Quantity, ...] | None:
    """One, or the two ends of a range."""
    if _AMBIENT.search(text):  # in "amb. / 450 °C", the ambient line has the other end
        text = _JOINT.sub("", _AMBIENT.sub(" ", text).strip().removeprefix("- "))
    found = read_quantities(text, Kind.TEMPERATURE)
    if found and all(each.si > 0 and celsius(each.si) <= MOST_TEMPERATURE for each in found):
        return found
    return None


def read_pressures(text: str) -> tuple[Quantity, ...] | None:
    """One, or the two ends of a range. Nothing is lower than a full vacuum."""
    found = read_quantities(text, Kind.PRESSURE)
    if found and all(-1.1 < bar(each.value * each.unit.factor) <= MOST_PRESSURE for each in found):
        return found
    return None


def read_drop(text: str) -> Quantity | None:
    """A pressure difference. Of two, such as one for each direction, the larger."""
    found = read_pressures(text)
    if not found or any(each.value < 0 for each in found):
        return None
    drops = (Quantity(each.value, each.unit.difference) for each in found)
    return max(drops, key=lambda drop: drop.si)


class DesignPressure(NamedTuple):
    """Such as "10 barg / FV" or "40 bar at 300 °C"."""

    pressures: tuple[Quantity, ...]
    vacuum: bool = False
    temperatures: tuple[Quantity, ...] = ()  # that it is said to hold at


def read_design_pressure(text: str) -> DesignPressure | None:
    """The pressures of the line, and what else it says."""
    vacuum = bool(_VACUUM.search(text))
    if vacuum:
        text = _JOINT.sub(
            "", re.sub(rf"/? ?{_VACUUM.pattern}(?: ?[-–] ?(?=[0-9]))?", " ", text, flags=re.I)
        )
    if not text or _ATMOSPHERIC.fullmatch(text):
        return DesignPressure((Quantity(0.0, UNITS["bar(g)"]),), vacuum)
    pressure_text, *rest = _AT.split(text, maxsplit=1)
    pressures = read_pressures(pressure_text)
    temperatures = read_temperatures(rest[0]) if rest else ()
    if pressures is None or temperatures is None:
        return None
    return DesignPressure(pressures, vacuum, temperatures)


_INCH_FRACTION = re.compile(r'(?:([0-9]+)[ -])?([0-9]+)/(2|4|8|16|32) ?(?:"|in\.?)')


def read_diameter(text: str) -> float | None:
    """In mm, from "63 mm", "Ø 2.5 in" or a fraction of inches."""
    text = text.lstrip("ØøΦ⌀ ")
    if fraction := _INCH_FRACTION.fullmatch(text):
        whole, above, below = map(int, fraction.groups(default="0"))
        return MM_PER_M * UNITS["in"].to_si(whole + above / below)
    found = read_up_to(text, Kind.LENGTH, MOST_DIAMETER)
    if not found or len(found) > 1:
        return None
    return round(MM_PER_M * found[0].si, DIGITS_KEPT)


def read_flow_coefficient(text: str) -> float | None:
    """As a Kv in m³/h, which it is unless it says Cv."""
    match = _COEFFICIENT.fullmatch(_FILLERS.sub(" ", text).strip())
    if match is None:
        return None
    names = {name.casefold() == "cv" for name in (match[1], match[3]) if name}
    try:
        value, _rest = split_number(match[2], decimals="")
    except ValueError:
        return None
    if value <= 0 or len(names) > 1:
        return None
    return value * KV_PER_CV if names == {True} else value
