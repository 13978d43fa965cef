"""Reads valve sizes and pipes: DN100, 4 in, 1 1/2", NPS 6, 6 in Sch 40, 154.1 mm."""

import re
import unicodedata
from typing import NamedTuple

from sizing.constants import MM_PER_M
from sizing.messages import Amount
from sizing.messages import gettext_noop as _
from sizing.numbers import AmbiguousNumberError, NotANumberError, split_number
from sizing.pipes import (
    DN_OF_NPS,
    NOMINAL_SIZES,
    SCHEDULES,
    Pipe,
    ValveSize,
    nearest_dn,
    scheduled_pipe,
)
from sizing.reading.fields import MAX_VALUE_LENGTH, Fields, excerpt
from sizing.units import UNITS, Kind, find_unit

SMALLEST = 0.001  # m
LARGEST = 4.0  # m

_SCHEDULE = re.compile(
    r"[\s,/-]*(?:(?:schedule|schedula|sched|sch)[\s.:-]*(\w+)|(?<![a-z])(std|xxs|xs))\.?$", re.I
)
_RATING = re.compile(r"(?<=[\s,/-])(?:(?:pn|class|cl|ansi)[\s.]*[0-9]+|[0-9]+ ?#)$", re.I)
_PREFIX = re.compile(r"(dn|nps|id|ø|⌀)[\s.:-]*", re.I)
_FRACTION = re.compile(r'(?:([0-9]+)[\s".-]+)?([1357])\s*[/⁄]\s*([248])(?![0-9])')


class _Written(NamedTuple):
    value: float
    unit: str  # "dn", "in" or "mm"
    prefix: str  # "dn", "nps", "id", a diameter sign, or none
    schedule: str | None


def _spell_out_fractions(text: str) -> str:
    """1½ as 1 1⁄2."""
    return re.sub("[¼½¾⅛⅜]", lambda sign: " " + unicodedata.normalize("NFKC", sign[0]), text)


def _split_schedule(text: str) -> tuple[str, str | None]:
    """The text before its schedule, and the schedule."""
    match = _SCHEDULE.search(text)
    if match is None:
        return text, None
    return text[: match.start()], (match[1] or match[2]).upper()


def _split_prefix(text: str) -> tuple[str, str]:
    """The prefix, such as "dn", and the text after it."""
    match = _PREFIX.match(text)
    if match is None:
        return "", text
    return match[1].lower(), text[match.end() :]


def _split_value(text: str) -> tuple[float, str]:
    """The number or fraction, and the unit after it. A bare fraction is in inches."""
    match = _FRACTION.match(text)
    if match is None:
        # No pipe is a thousand inches wide, so 4,026 in is a decimal.
        return split_number(text, "." if text.lower().endswith("mm") else ".,")
    whole, numerator, denominator = match.groups(default="0")
    value = int(whole) + int(numerator) / int(denominator)
    return value, text[match.end() :].strip() or "in"


def _parse(text: str) -> _Written | None:
    """None for a bare number. Raises ValueError for anything else that is not a size."""
    if len(text) > MAX_VALUE_LENGTH:
        raise NotANumberError(text)
    text = _spell_out_fractions(text).strip()
    text = _RATING.sub("", text).rstrip(" ,/-")
    text, schedule = _split_schedule(text)
    prefix, text = _split_prefix(text)
    value, rest = _split_value(text)
    if not rest:
        implied = {"dn": "dn", "nps": "in"}.get(prefix)
        return _Written(value, implied, prefix, schedule) if implied else None
    unit = find_unit(rest, Kind.LENGTH)
    if unit is None:
        raise NotANumberError(text)
    if unit.name not in ("mm", "in"):
        value = round(MM_PER_M * unit.to_si(value), 9)
        unit = UNITS["mm"]
    name = "dn" if prefix == "dn" and unit.name == "mm" else unit.name
    return _Written(value, name, prefix, schedule)


def _read(fields: Fields, key: str) -> _Written | None:
    if not fields.has(key):
        return None
    text = fields.text(key)
    try:
        written = _parse(text)
    except AmbiguousNumberError as error:
        fields.fail_as_ambiguous(key, error)
        return None
    except ValueError:
        template = _("{label}: “{text}” is not a size. Write it like DN80, 3 in or 80 mm.")
        fields.fail("unreadable", key, template, text=excerpt(text))
        return None
    if written is None:
        template = _("{label}: the number has no unit. Write it like DN80, 3 in or 80 mm.")
        fields.fail("ambiguous_unit", key, template)
        return None
    unit = UNITS["in" if written.unit == "in" else "mm"]
    if not SMALLEST <= unit.to_si(written.value) <= LARGEST:
        low = Amount.of(SMALLEST, unit)
        high = Amount.of(LARGEST, unit)
        template = _("{label}: it must lie between {low} and {high}.")
        fields.fail("out_of_range", key, template, low=low, high=high)
        return None
    return written


def read_valve_size(fields: Fields) -> ValveSize | None:
    """The valve's nominal size; None if it is blank or cannot be read."""
    written = _read(fields, "valve_size")
    if written is None:
        return None
    if written.unit == "in":
        return ValveSize.of_nps(written.value)
    diameter = written.value / MM_PER_M
    dn = nearest_dn(diameter)
    if written.value == dn or (written.unit == "dn" and written.value in NOMINAL_SIZES):
        return ValveSize.of_dn(int(written.value))
    if written.unit == "dn":
        template = _("{label}: there is no such nominal size. The nearest is {size}.")
        fields.fail("out_of_range", "valve_size", template, size=f"DN{dn}")
    return ValveSize(diameter, dn, f"{written.value:g} mm")


def read_pipe(fields: Fields, key: str, valve_size: ValveSize | None) -> Pipe | None:
    """The pipe in that field. A length alone is a bore; DN, NPS or a schedule makes it nominal."""
    written = _read(fields, key)
    if written is None:
        return None
    if written.unit == "dn" or written.prefix == "nps" or written.schedule is not None:
        return _nominal_pipe(fields, key, written)
    return _pipe_of_bore(fields, key, written, valve_size)


def _pipe_of_bore(
    fields: Fields, key: str, written: _Written, valve_size: ValveSize | None
) -> Pipe:
    value = written.value
    bore = UNITS[written.unit].to_si(value)
    if written.unit == "mm" or written.prefix == "id" or value not in DN_OF_NPS:
        return Pipe.of_bore(bore)
    # 3 in is also a nominal size: no fitting next to a DN80 valve, else a bore, and we say so.
    if valve_size is None or valve_size.dn != DN_OF_NPS[value]:
        template = _("{label}: taken as a bore of {bore}. For the nominal size write {nps}.")
        fields.warn("pipe_as_bore", key, template, bore=Amount(value, "in"), nps=f"NPS {value:g}")
    return Pipe(bore, DN_OF_NPS[value], nominal=True)


def _dn_of(written: _Written) -> int | None:
    if written.unit == "in":
        return DN_OF_NPS.get(written.value)
    return int(written.value) if written.value.is_integer() else None


def _nominal_pipe(fields: Fields, key: str, written: _Written) -> Pipe | None:
    dn = _dn_of(written)
    pipe = None
    if dn is not None and (written.schedule is None or written.schedule in SCHEDULES):
        pipe = scheduled_pipe(dn, written.schedule)
    if pipe is None:
        template = _("{label}: no standard pipe is “{text}”. Check it, or give the bore in mm.")
        fields.fail("out_of_range", key, template, text=excerpt(fields.text(key)))
    return pipe
