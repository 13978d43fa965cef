"""What each line of a sheet says, as text in the active language."""

import re
from dataclasses import dataclass

from django.utils.translation import gettext as _

from common.formatting import current_language
from datasheets.fields import lines
from datasheets.fields.typed_text import swap_for_language
from datasheets.sheet import figures
from datasheets.sheet.data import Sheet
from sizing.keys import KEYS, Origin, Record
from sizing.numbers import is_bare_number, respell_doubtful
from sizing.reading.fields import Fields
from sizing.reading.phase import PHASES
from sizing.result import Result
from sizing.units import UNITS, Basis, Kind, Unit
from sizing.words import fold

ASSUMED = "*"
TYPICAL = "†"
LOOKED_UP = "‡"
_RANGES = (5, 62)  # lines that hold a minimum and a maximum
_DECIMAL = re.compile(r"(?<![0-9.,])[0-9]+[.,][0-9]+(?![0-9.,])")


@dataclass(frozen=True, slots=True)
class Cells:
    """A line's text: one value, or a unit and one value per case."""

    values: tuple[str, ...]
    unit: str = ""


def typed_text(record: Record, key: str) -> str:
    return " ".join(Fields(record).text(key).split())


def is_assumed(result: Result, key: str) -> bool:
    return result.origin(key) == Origin.ASSUMED


class Content:
    def __init__(self, sheet: Sheet) -> None:
        self.sheet = sheet
        self.formatter = sheet.preferences.formatter()
        self.language = current_language()

    def label(self, line: lines.Line) -> str:
        return line.label.say(self.language).replace("Kv", self.formatter.coefficient)

    def cells(self, line: lines.Line) -> Cells:
        if not line.per_case or line.pos == 29:
            return Cells((self._joined(line),))
        key = line.entries[0].key
        if key == "case":
            return Cells(tuple(figures.case_label(result.case) for result in self.sheet.results))
        return self._calculated(key) if key in lines.CALCULATED else self._process(key)

    def _joined(self, line: lines.Line) -> str:
        texts = [self.text(entry.key) for entry in line.entries]
        if line.pos == 37 or not any(texts):
            return ", ".join(filter(None, texts))
        if line.pos in _RANGES:
            ends = zip(("min.", "max."), texts, strict=True)
            return ", ".join(f"{end} {text}" for end, text in ends if text)
        # A dash keeps the second of two values from being read as the first.
        return " / ".join(text or "–" for text in texts)

    def text(self, key: str) -> str:
        """A value that holds for the valve as a whole."""
        valve = self.sheet.valve
        text = self._of_valve(key) or typed_text(self.sheet.values, key)
        if key == "phase":
            text = self._phase() or text
        elif not text and valve:
            text = valve.description.get(key, "")
        if key == "noise_limit" and is_bare_number(text):
            text += " dB(A)"
        if converted := self._converted(key, text):
            return converted
        if key in lines.MEASURES:
            text = _DECIMAL.sub(lambda number: self._marked(key, number[0]), text)
        return lines.translated(key, text, self.language)

    def _converted(self, key: str, text: str) -> str:
        """A design pressure and the like in the project's units, if it asks for that."""
        like, preferences = lines.MEASURES.get(key), self.sheet.preferences
        if (
            not like
            or not preferences.convert
            or respell_doubtful(text, point="", comma="") != text
        ):
            return ""
        typed = Fields({like: text}).quantity(like)
        if typed is None:
            return ""
        bare = like == "dp" or (
            typed.unit.kind is Kind.PRESSURE and typed.unit.basis is Basis.PLAIN
        )
        unit = preferences.unit("dp" if bare else like, typed.unit.basis)
        assert unit
        value = (
            typed.value * typed.unit.factor / unit.factor
            if bare
            else round(unit.from_si(typed.si), 9)
        )
        return f"{self.formatter.number(value)} {unit.symbol}"

    def _marked(self, key: str, number: str) -> str:
        if key not in KEYS and respell_doubtful(number, point="", comma="") != number:
            return number  # 1,500 in free text could be either, so it stays as typed
        return re.sub("[.,]", self.formatter.decimal, number)

    def _phase(self) -> str:
        typed = PHASES.get(fold(typed_text(self.sheet.values, "phase")), "")
        phases = dict.fromkeys(result.phase or typed for result in self.sheet.results) or [typed]
        names = ("gas or vapour" if phase == "gas" else str(phase) for phase in phases if phase)
        return " / ".join(lines.translated("phase", name, self.language) for name in names)

    def _of_valve(self, key: str) -> str:
        valve = self.sheet.valve
        if valve is None:
            return ""
        typical = f" ({_('typical')})" if valve.typical and valve.model else ""
        if key == "valve" and valve.model:
            return valve.model + typical
        if key == "valve_size" and valve.size:
            return valve.size.label
        if key == "rated_kv" and valve.rated_kv:
            return self.formatter.rated_coefficient(valve.rated_kv) + typical
        if key == "characteristic" and valve.characteristic:
            return valve.characteristic.value
        if key == "rated_travel" and valve.rated_degrees and not typed_text(self.sheet.values, key):
            return f"{self.formatter.number(valve.rated_degrees)}°"
        if key == "rangeability" and "rangeability" in valve.estimated:
            return f"{self.formatter.number(valve.rangeability)}:1 ({_('assumed')})"
        if key == "rangeability" and valve.rangeability:
            return f"{self.formatter.number(valve.rangeability)}:1{typical}"
        return ""

    def _process(self, key: str) -> Cells:
        sheet = self.sheet
        unit = figures.display_unit(
            key, sheet.records, sheet.preferences, sheet.row_units.get(key, "")
        )
        values = tuple(
            self._input(key, record, result, unit)
            for record, result in zip(sheet.records, sheet.results, strict=True)
        )
        return Cells(values, unit.symbol if unit and any(values) else "")

    def _input(self, key: str, record: Record, result: Result, unit: Unit | None) -> str:
        used = figures.used_value(key, result, unit)
        if used is None and result.phase and key != "flow":
            return ""  # typed for the other phase, and not used
        fields = Fields(record)
        in_row_unit = KEYS[key].kind in (None, Kind.MOLAR_MASS) or (
            figures.typed_unit(key, [record]) == unit
        )
        if (
            in_row_unit
            and (split := fields.split(key))
            and (used is not None or _sound(fields, key))
        ):
            return self.formatter.number(used if key == "gas_fraction" and used else split[0], 7)
        if used is None:
            return swap_for_language(key, typed_text(record, key))
        mark = {Origin.ASSUMED.value: ASSUMED, Origin.LOOKED_UP.value: LOOKED_UP}.get(
            result.origin(key), ""
        )
        return f"{self.formatter.number(used)} {mark}".strip()

    def _calculated(self, key: str) -> Cells:
        results, formatter = self.sheet.results, self.formatter
        unit, values = "", [""] * len(results)
        if key == "kv":
            unit = "m³/h" if formatter.coefficient == "Kv" else "US gpm"
            values = [formatter.flow_coefficient(result.kv, pad=True) for result in results]
        elif key == "travel":
            unit, values = (
                "%",
                [
                    figures.travel_text(r, formatter)
                    + (f" ({r.degrees:.0f}°)" if r.degrees else "")
                    for r in results
                ],
            )
        elif key == "choking_factor":
            used = {figures.choking_factor(result)[0] for result in results if result.kv}
            unit = ", ".join({"fl": "F_L", "xt": "x_T"}[name] for name in sorted(used))
            values = [self._choking_factor(result) for result in results]
        elif key == "fp":
            values = [formatter.fixed(result.fp, 3) for result in results]
        elif key == "regime":
            values = [figures.regime_text(result) for result in results]
        elif key == "velocity":
            unit, values = self._velocities()
        elif key == "noise":
            unit, values = "dB(A)", [figures.noise_text(result) for result in results]
        return Cells(tuple(values), unit if any(values) else "")

    def _velocities(self) -> tuple[str, list[str]]:
        results = self.sheet.results
        if all(result.mach for result in results if result.velocity):
            return "Mach", [self.formatter.fixed(result.mach, 3) for result in results]
        unit = self.sheet.preferences.unit("velocity") or UNITS["m/s"]
        speeds = (result.velocity and unit.from_si(result.velocity) for result in results)
        return unit.symbol, [self.formatter.number(speed, 3, pad=True) for speed in speeds]

    def _choking_factor(self, result: Result) -> str:
        name, value = figures.choking_factor(result)
        text = self.formatter.fixed(value, 3)
        if text and is_assumed(result, name):
            return f"{text} {ASSUMED}"
        return text + (
            f" {TYPICAL}" if text and self.sheet.valve and self.sheet.valve.typical else ""
        )


def _sound(fields: Fields, key: str) -> bool:
    """False for the likes of 35-40, whose first number alone would look like the value."""
    if KEYS[key].kind in (None, Kind.MOLAR_MASS):
        return fields.number(key) is not None
    return fields.quantity(key) is not None
