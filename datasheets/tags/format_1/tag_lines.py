"""The lines of format 1 that hold for the valve as a whole."""

import json
import re
from pathlib import Path

from datasheets.sheet.data import Sheet
from sizing.numbers import is_bare_number, respell_doubtful, significant
from sizing.reading.fields import Fields
from sizing.reading.phase import PHASES
from sizing.valve import Valve
from sizing.words import fold

_FORM = json.loads(Path(__file__).with_name("form.json").read_text(encoding="utf-8"))
KEYS_BY_LINE: dict[str, list[str]] = _FORM["lines"]
USUAL_VALUES: dict[str, list[list[str]]] = _FORM["usual_values"]  # English and Italian
CASE_LINES = [str(number) for number in range(15, 37) if number != 29]

_HEAD = ("tag", "serial", "quantity", "item")
_SIZES = ("pipe_in", "pipe_out", "valve_size")
_MEASURES = (
    "ambient_min", "ambient_max", "design_temperature", "design_pressure", "supply_min",
    "supply_max", "shutoff_dp", "noise_limit", "seat_diameter", "rated_travel", "spring_range",
    "stroke_time", *_SIZES,
)  # fmt: skip
_DECIMAL = re.compile(r"(?<![0-9.,])[0-9]+[.,][0-9]+(?![0-9.,])")


def texts(sheet: Sheet) -> dict[str, str]:
    found = {key: _value(sheet, key) for key in _HEAD}
    for line, keys in KEYS_BY_LINE.items():
        if line not in CASE_LINES:
            found[line] = _joined(line, [_value(sheet, key) for key in keys])
    return found


def in_english(key: str, text: str) -> str:
    for english, italian in USUAL_VALUES.get(key, ()):
        if text.casefold() == english.casefold():
            return text
        if text.casefold() == italian.casefold():
            return english
    return text


def _joined(line: str, values: list[str]) -> str:
    if line == "37" or not any(values):
        return ", ".join(filter(None, values))
    if line in ("5", "62"):
        ends = zip(("min.", "max."), values, strict=True)
        return ", ".join(f"{end} {value}" for end, value in ends if value)
    return " / ".join(value or "–" for value in values)


def _value(sheet: Sheet, key: str) -> str:
    text = " ".join(Fields(sheet.values).text(key).split())
    if key == "phase":
        text = _phases(sheet, text) or text
    elif sheet.valve:
        figure = _figures(sheet.valve, has_typed_value=bool(text)).get(key)
        text = figure or text or sheet.valve.description.get(key, "")
    if key == "noise_limit" and is_bare_number(text):
        text += " dB(A)"
    if key in _MEASURES:
        text = _DECIMAL.sub(lambda number: _with_point(key, number[0]), text)
    return in_english(key, text)


def _with_point(key: str, number: str) -> str:
    is_doubtful = respell_doubtful(number, point="", comma="") != number
    return number if is_doubtful and key not in _SIZES else number.replace(",", ".")


def _phases(sheet: Sheet, typed: str) -> str:
    fallback = PHASES.get(fold(typed), "")
    phases = dict.fromkeys(str(result.phase or fallback) for result in sheet.results)
    return " / ".join(phase.replace("gas", "gas or vapour") for phase in phases if phase)


def _figures(valve: Valve, *, has_typed_value: bool) -> dict[str, str]:
    typical = " (typical)" if valve.typical and valve.model else ""
    figures = {}
    if valve.model:
        figures["valve"] = valve.model + typical
    if valve.size:
        figures["valve_size"] = valve.size.label
    if valve.rated_kv:
        figures["rated_kv"] = significant(valve.rated_kv) + typical
    if valve.characteristic:
        figures["characteristic"] = valve.characteristic.value
    if valve.rated_degrees and not has_typed_value:
        figures["rated_travel"] = f"{significant(valve.rated_degrees)}°"
    if valve.rangeability:
        remark = " (assumed)" if "rangeability" in valve.estimated else typical
        figures["rangeability"] = f"{significant(valve.rangeability)}:1{remark}"
    return figures
