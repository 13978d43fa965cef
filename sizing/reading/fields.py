"""Reads single values from a record, gathering every problem instead of stopping at the first."""

import re
from collections.abc import Mapping
from math import isfinite
from typing import TypeVar

from sizing.keys import ALL_KEYS, Origin, Record, is_blank
from sizing.messages import Amount, Message, Param, Term, message
from sizing.messages import gettext_noop as _
from sizing.numbers import AmbiguousNumberError, NotANumberError, split_number
from sizing.units import Kind, Quantity, Unit, find_unit
from sizing.words import fold

T = TypeVar("T")

MAX_VALUE_LENGTH = 60
_SECOND_NUMBER = re.compile(r"(\W|to\b|a\b)*\d")  # as in the ranges "3-4" and "3 to 4"
_EXAMPLES = {
    Kind.PRESSURE: "bar, kPa, psi",
    Kind.FLOW: "m³/h, kg/h, Nm³/h, gpm",
    Kind.TEMPERATURE: "°C, K, °F",
    Kind.LENGTH: "m, mm, ft, in",
    Kind.AREA: "mm², in²",
    Kind.DENSITY: "kg/m³, lb/ft³",
    Kind.VISCOSITY: "cP, cSt",
    Kind.VELOCITY: "m/s, ft/s",
    Kind.MOLAR_MASS: "kg/kmol",
    Kind.POWER: "kW, kcal/h, Btu/h",
    Kind.HEAT_CAPACITY: "kJ/(kg·K), Btu/(lb·°F)",
}


def excerpt(value: object) -> str:
    """The value as text, cut short enough to quote in a message."""
    text = str(value).strip()
    return text if len(text) <= MAX_VALUE_LENGTH else text[: MAX_VALUE_LENGTH - 1] + "…"


class Fields:
    """A reader returns None for a blank value, and for a bad one after noting the problem."""

    def __init__(self, record: Record) -> None:
        self.record = record
        self.problems: list[Message] = []
        self.warnings: list[Message] = []
        self.origins: dict[str, str] = {}  # of the values that were not typed

    def has(self, key: str) -> bool:
        """Whether anything is typed in that field."""
        return not is_blank(self.record.get(key))

    def text(self, key: str) -> str:
        """What is typed in that field, without outer spaces; empty if nothing is."""
        return str(self.record[key]).strip() if self.has(key) else ""

    def fail(self, code: str, key: str, template: str, **params: Param) -> None:
        """One problem per field is enough. The template can name the field as {label}."""
        if all(problem.key != key for problem in self.problems):
            self.problems.append(message(code, key, template, label=_label(key), **params))

    def warn(self, code: str, key: str, template: str, **params: Param) -> None:
        """Notes a warning. The template can name the field as {label}."""
        self.warnings.append(message(code, key, template, label=_label(key), **params))

    def assume(self, code: str, key: str, template: str, **params: Param) -> None:
        """Notes that the field's value was assumed, and warns of it."""
        self.origins[key] = Origin.ASSUMED
        self.warn(code, key, template, **params)

    def has_failed(self, *keys: str) -> bool:
        """Whether any of those fields has a problem."""
        return any(problem.key in keys for problem in self.problems)

    def require(self, key: str) -> None:
        """Notes a problem if the field is blank."""
        if not self.has(key):
            self.fail("missing", key, _("{label}: enter a value."))

    def choice(self, key: str, words: Mapping[str, T], template: str) -> T | None:
        """What the typed word stands for in `words`, which is keyed by folded spelling."""
        if not self.has(key):
            return None
        found = words.get(fold(self.text(key)))
        if found is None:
            self.fail("unreadable", key, template, text=excerpt(self.record[key]))
        return found

    def number(self, key: str) -> float | None:
        """A pure number, within its key's limits."""
        split = self.split(key)
        if split is None:
            return None
        value, rest = split
        if key == "gas_fraction" and rest == "%":
            value /= 100
            rest = ""
        if rest and not _is_harmless_suffix(key, rest):
            self._unreadable(key)
            return None
        return value if self.within_limits(key, value) else None

    def quantity(self, key: str) -> Quantity | None:
        """A number with its unit. The caller checks the limits, once the value is in SI."""
        split = self.split(key)
        if split is None:
            return None
        value, rest = split
        kind = ALL_KEYS[key].kind
        assert kind is not None
        if not rest:
            template = _("{label}: the number has no unit. Add one, such as {units}.")
            self.fail("ambiguous_unit", key, template, units=_EXAMPLES[kind])
            return None
        unit = find_unit(rest, kind)
        if unit:
            return Quantity(value, unit)
        if _SECOND_NUMBER.match(rest):
            self._unreadable(key)
        else:
            template = _("{label}: “{text}” is not a unit for it. Use one such as {units}.")
            self.fail("unreadable", key, template, text=excerpt(rest), units=_EXAMPLES[kind])
        return None

    def si(self, key: str) -> float | None:
        """In SI and within its limits: a quantity whose unit needs nothing else to convert."""
        quantity = self.quantity(key)
        return self.checked(key, quantity.si, quantity.unit) if quantity else None

    def checked(self, key: str, si: float, unit: Unit) -> float | None:
        """The SI value if it is within its key's limits; else None, with the problem noted."""
        return si if self.within_limits(key, si, unit) else None

    def within_limits(self, key: str, si: float, unit: Unit | None = None) -> bool:
        """Whether the SI value is in its key's range. If not, the problem is noted in `unit`."""
        limits = ALL_KEYS[key].limits
        if limits is None:
            return True
        least, most = limits
        if least <= si <= most:
            return True
        if unit is not None and si <= 0 < least:
            template = _("{label}: it must be above {low}.")
            self.fail("out_of_range", key, template, low=Amount.of(0.0, unit))
            return False
        if unit is not None and unit.kind in (Kind.FLOW, Kind.VISCOSITY):
            template = _("{label}: that is beyond any valve. Check the number and its unit.")
            self.fail("out_of_range", key, template)
            return False
        low = Amount.of(least, unit) if unit else Amount(least)
        high = Amount.of(most, unit) if unit else Amount(most)
        template = _("{label}: it must lie between {low} and {high}.")
        self.fail("out_of_range", key, template, low=low, high=high)
        return False

    def split(self, key: str) -> tuple[float, str] | None:
        """The number that the value starts with, and the text after it."""
        if not self.has(key):
            return None
        value = self.record[key]
        try:
            if isinstance(value, str) and len(value.strip()) <= MAX_VALUE_LENGTH:
                return split_number(value, "." if ALL_KEYS[key].has_thousands else ".,")
            if isinstance(value, int | float) and not isinstance(value, bool) and isfinite(value):
                return float(value), ""
        except AmbiguousNumberError as error:
            self.fail_as_ambiguous(key, error)
        except (NotANumberError, OverflowError):
            pass
        self._unreadable(key)
        return None

    def fail_as_ambiguous(self, key: str, error: AmbiguousNumberError) -> None:
        """Notes the problem of a number such as 1,500, with both of its readings."""
        self.fail(
            "unreadable",
            key,
            _(
                "{label}: this could be {small} or {large}. Leave out the thousands mark, "
                "or add a zero after the decimals."
            ),
            small=Amount(error.as_decimal, figures=6),
            large=Amount(error.as_thousands),
        )

    def _unreadable(self, key: str) -> None:
        template = _("{label}: “{text}” is not one number. Enter a single value.")
        self.fail("unreadable", key, template, text=excerpt(self.record[key]))


def _label(key: str) -> Term:
    return Term(ALL_KEYS[key].label)


def _is_harmless_suffix(key: str, rest: str) -> bool:
    if key == "molar_mass":
        return find_unit(rest, Kind.MOLAR_MASS) is not None
    usual = {
        "rangeability": (":1", "/1"),
        "travel": ("%",),
        "curve_travel": ("%", "°", "deg"),
        "kv": ("m3/h", "m³/h"),
        "rated_kv": ("m3/h", "m³/h"),
        "plate_kv": ("m3/h", "m³/h"),
        "bypass_kv": ("m3/h", "m³/h"),
        "stages": ("stage", "stages", "-stage", "stadio", "stadi"),
        "api_gravity": ("API", "°API", "°", "degAPI"),
        "noise_credit": ("dB", "dBA", "dB(A)"),
    }
    return rest.replace(" ", "") in usual.get(key, ())
