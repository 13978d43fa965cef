"""The lines of format 1 that have a value for each case."""

from datasheets.fields.preferences import Preferences
from datasheets.sheet import figures
from datasheets.sheet.data import Sheet
from datasheets.tags.format_1.tag_lines import CASE_LINES, KEYS_BY_LINE
from sizing.keys import Record
from sizing.messages import Formatter
from sizing.reading.fields import Fields
from sizing.result import Result
from sizing.units import Unit

ENGLISH = Formatter()
_MARKS = {"assumed": "*", "looked up": "‡"}


def texts(sheet: Sheet) -> dict[str, str]:
    calculated = _calculated(sheet)
    found = {}
    for line in CASE_LINES:
        (key,) = KEYS_BY_LINE[line]
        values, unit = calculated[key] if key in calculated else _inputs(sheet, key)
        if any(values):
            found[line] = f"{' | '.join(value or '–' for value in values)} {unit}".strip()
    return found


def case_label(result: Result) -> str:
    name = result.case or ""
    return {"min": "minimum", "max": "maximum"}.get(name, name)


def choking_key(result: Result) -> str:
    return "xt" if result.phase == "gas" else "fl"


def has_assumed_factor(result: Result) -> bool:
    """That format had one word for an assumed and an estimated value."""
    return result.origin(choking_key(result)) in ("assumed", "estimated")


def _inputs(sheet: Sheet, key: str) -> tuple[list[str], str]:
    unit = figures.display_unit(key, sheet.records, Preferences(), sheet.row_units.get(key, ""))
    cases = zip(sheet.records, sheet.results, strict=True)
    values = [_input(key, record, result, unit) for record, result in cases]
    return values, unit.symbol if unit else ""


def _input(key: str, record: Record, result: Result, unit: Unit | None) -> str:
    used = figures.used_value(key, result, unit)
    if used is None and key != "flow":
        return ""
    typed = Fields(record).split(key)
    if typed and (not figures.has_units(key) or figures.typed_unit(key, [record]) == unit):
        return ENGLISH.number(used if key == "gas_fraction" and used else typed[0], 7)
    if used is None:
        return " ".join(Fields(record).text(key).split())
    return f"{ENGLISH.number(used)} {_MARKS.get(result.origin(key), '')}".strip()


def _calculated(sheet: Sheet) -> dict[str, tuple[list[str], str]]:
    """The values and the unit, by key."""
    results = sheet.results
    is_typical = sheet.valve is not None and sheet.valve.typical
    symbols = {{"fl": "F_L", "xt": "x_T"}[choking_key(result)] for result in results}
    if all(result.mach for result in results if result.velocity):
        velocity = [ENGLISH.fixed(result.mach, 3) for result in results], "Mach"
    else:
        velocity = [ENGLISH.number(result.velocity, 3, pad=True) for result in results], "m/s"
    return {
        "case": (list(map(case_label, results)), ""),
        "kv": ([ENGLISH.number(result.kv, 3, pad=True) for result in results], "m³/h"),
        "travel": (list(map(_travel, results)), "%"),
        "choking_factor": (
            [_choking_factor(result, is_typical) for result in results],
            ", ".join(sorted(symbols)),
        ),
        "fp": ([ENGLISH.fixed(result.fp, 3) for result in results], ""),
        "regime": (list(map(_regime, results)), ""),
        "velocity": velocity,
        "noise": (list(map(_noise, results)), "dB(A)"),
    }


def _travel(result: Result) -> str:
    text = "> 100" if result.has_warning("over_rated") else ENGLISH.fixed(result.travel, 1)
    return f"{text} ({result.degrees:.0f}°)" if result.degrees else text


def _choking_factor(result: Result, is_typical: bool) -> str:
    key = choking_key(result)
    text = ENGLISH.fixed(getattr(result, key), 3)
    if text and has_assumed_factor(result):
        return f"{text} *"
    return f"{text} †" if text and is_typical else text


def _regime(result: Result) -> str:
    in_order = {
        "flashing": result.has_warning("flashing"),
        "choked": result.choked,
        "cavitation": result.cavitation == "constant",
        "laminar": result.regime == "laminar",
        "transitional": result.regime != "turbulent",
        "incip. cav.": result.cavitation == "incipient",
    }
    return next((word for word, applies in in_order.items() if applies), "normal")


def _noise(result: Result) -> str:
    is_quiet = result.noise_dba is not None and result.noise_dba < 50
    return "< 50" if is_quiet else ENGLISH.fixed(result.noise_dba, 0)
