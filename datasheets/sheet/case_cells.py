"""The lines of a sheet that have a unit and a column for each case."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from datasheets.fields.declaration import Field
from datasheets.fields.typed_text import swap_for_language
from datasheets.sheet import figures
from datasheets.sheet.data import Sheet
from datasheets.sheet.tag_texts import typed_text
from sizing.keys import Origin, Record
from sizing.messages import Formatter
from sizing.reading.fields import Fields
from sizing.result import Result
from sizing.units import Unit

# Marks after a figure, which the notes explain.
ASSUMED = figures.ASSUMED
TYPICAL = "†"
LOOKED_UP = "‡"
SOLVED = "§"
_MARKS: dict[str, str] = {Origin.ASSUMED: ASSUMED, Origin.LOOKED_UP: LOOKED_UP}

TYPED_FIGURES = 7  # enough to print a number as it was typed


@dataclass(frozen=True, slots=True)
class Cells:
    """A line's text: one value, or a unit and one value per case."""

    values: tuple[str, ...]
    unit: str = ""


def _cells(values: list[str], unit: str = "") -> Cells:
    return Cells(tuple(values), unit if any(values) else "")


def is_assumed(result: Result, key: str) -> bool:
    return result.origin(key) in (Origin.ASSUMED, Origin.ESTIMATED)


def is_solved_for(result: Result, key: str) -> bool:
    """It follows from a given Kv or travel, and so is nothing that the process asks for."""
    unknown = {"flow": "flow", "p2": "p2", "dp": "p2"}.get(key)
    return unknown is not None and result.solved_for == unknown


def case_columns(results: Sequence[Result]) -> tuple[dict[int, int], list[int]]:
    """Which case stands in each of the three columns, and the cases left for the next page."""
    names = [result.case for result in results]
    standard = figures.STANDARD_CASES
    placed = {column: names.index(name) for column, name in enumerate(standard) if name in names}
    others = [case for case in range(len(names)) if case not in placed.values()]
    free = [column for column in range(len(standard)) if column not in placed]
    return placed | dict(zip(free, others, strict=False)), others[len(free) :]


def given(sheet: Sheet, field: Field) -> Cells:
    """An input: as it was typed, or else as the sizing took it."""
    if field.key == "case":
        return _cells([figures.case_label(result.case) for result in sheet.results])
    chosen = sheet.row_units.get(field.key, "")
    unit = figures.display_unit(field.key, sheet.records, sheet.preferences, chosen)
    formatter = sheet.preferences.formatter()
    values = [
        _input(field, record, result, unit, formatter)
        for record, result in zip(sheet.records, sheet.results, strict=True)
    ]
    for case, answers in enumerate(sheet.answers):
        if field.key in answers:
            values[case] = f"{values[case]} {answers[field.key]}".strip()
    return _cells(values, unit.symbol if unit else "")


def _input(
    field: Field, record: Record, result: Result, unit: Unit | None, formatter: Formatter
) -> str:
    key = field.key
    used = figures.used_value(key, result, unit)
    if used is None and result.phase and field.only_if_used:
        return ""  # typed for another phase
    typed = _typed_number(key, record, unit, is_read=used is not None)
    if typed is not None:
        # A gas fraction may have been typed in per cent.
        return formatter.number(used if key == "gas_fraction" and used else typed, TYPED_FIGURES)
    if used is None:
        text = swap_for_language(key, typed_text(record, key))
        return field.translated(text, formatter.language)
    mark = SOLVED if is_solved_for(result, key) else _MARKS.get(result.origin(key), "")
    return f"{formatter.number(used)} {mark}".strip()


def _typed_number(key: str, record: Record, unit: Unit | None, *, is_read: bool) -> float | None:
    """The number that was typed, if it is in the line's unit and all that the cell holds."""
    fields = Fields(record)
    has_units = figures.has_units(key)
    if has_units and figures.typed_unit(key, [record]) != unit:
        return None
    split = fields.split(key)
    if split is None:
        return None
    # Of the likes of 35-40, the first number alone would look like the value.
    read = fields.quantity if has_units else fields.number
    if not is_read and read(key) is None:
        return None
    return split[0]


def _required_kv(sheet: Sheet, formatter: Formatter) -> Cells:
    values = [formatter.flow_coefficient(result.kv, pad=True) for result in sheet.results]
    return _cells(values, "m³/h" if formatter.coefficient == "Kv" else "US gpm")


def _travel(sheet: Sheet, formatter: Formatter) -> Cells:
    values = []
    for result in sheet.results:
        angle = f" ({result.degrees:.0f}°)" if result.degrees else ""
        values.append(figures.travel_text(result, formatter) + angle)
    return _cells(values, "%")


def _choking_factor(sheet: Sheet, formatter: Formatter) -> Cells:
    values, symbols = [], set()
    for result in sheet.results:
        key, factor = figures.choking_factor(result)
        text = formatter.fixed(factor, 3)
        if text and is_assumed(result, key):
            text += f" {ASSUMED}"
        elif text and sheet.valve and sheet.valve.typical:
            text += f" {TYPICAL}"
        values.append(text)
        if result.kv:
            symbols.add("F_L" if key == "fl" else "x_T")
    return _cells(values, ", ".join(sorted(symbols)))


def _piping_factor(sheet: Sheet, formatter: Formatter) -> Cells:
    return _cells([formatter.fixed(result.fp, 3) for result in sheet.results])


def _regime(sheet: Sheet, _formatter: Formatter) -> Cells:
    return _cells([figures.marked_regime(result) for result in sheet.results])


def _velocity(sheet: Sheet, formatter: Formatter) -> Cells:
    """In Mach, unless some case is a liquid's."""
    results = sheet.results
    if all(result.mach for result in results if result.velocity):
        return _cells([formatter.fixed(result.mach, 3) for result in results], "Mach")
    unit = sheet.preferences.velocity_unit
    speeds = (figures.in_unit(result.velocity, unit) for result in results)
    return _cells([formatter.number(speed, 3, pad=True) for speed in speeds], unit.symbol)


def _noise(sheet: Sheet, _formatter: Formatter) -> Cells:
    return _cells([figures.marked_noise(result) for result in sheet.results], "dB(A)")


_CALCULATED: dict[str, Callable[[Sheet, Formatter], Cells]] = {
    "kv": _required_kv,
    "travel": _travel,
    "choking_factor": _choking_factor,
    "fp": _piping_factor,
    "regime": _regime,
    "velocity": _velocity,
    "noise": _noise,
}


def calculated(sheet: Sheet, line_name: str) -> Cells:
    return _CALCULATED[line_name](sheet, sheet.preferences.formatter())
