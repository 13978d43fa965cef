"""The calculation record, for the page, the PDF and the command line."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Any

from django.conf import settings
from django.utils.translation import gettext as _

from datasheets.fields.preferences import Preferences
from datasheets.sheet import figures
from datasheets.sheet.circuit import CircuitView
from datasheets.sheet.data import Sheet
from datasheets.sheet.findings import SpecificationView
from datasheets.sheet.flow_chart import flow_chart
from datasheets.sheet.stage_chart import stage_chart
from sizing import METHOD_VERSION
from sizing.cavitation import MATERIALS
from sizing.findings import Purpose
from sizing.keys import KEYS, Origin, Record
from sizing.messages import Formatter
from sizing.reading.case import GIVEN_KEYS
from sizing.reading.fields import Fields
from sizing.result import Result
from sizing.specification.specification import Specification
from sizing.units import UNITS, Unit

FIGURES = 5  # significant, so that a checker can repeat the work
# In the standard's units, which the equations use.
_INPUTS = {
    "api_gravity": "", "gas_gravity": "",
    "flow": "kg/h", "p1": "kPa(a)", "p2": "kPa(a)", "dp": "kPa", "kv": "", "cv": "",
    "travel": "", "t1": "K", "specific_gravity": "", "density": "kg/m3", "gas_fraction": "",
    "gas_density": "kg/m3", "viscosity": "Pa.s", "vapour_pressure": "kPa(a)",
    "critical_pressure": "kPa(a)", "ff": "", "molar_mass": "kg/kmol", "gamma": "", "z": "",
    "fl": "", "xt": "", "fd": "",
}  # fmt: skip
_PLAIN_UNITS = {"kv": "m³/h", "cv": "US gpm", "travel": "%"}


def materials(formatter: Formatter) -> list[tuple[str, str]]:
    return [(_(name), formatter.number(resistance)) for name, resistance in MATERIALS]


def needs_harder_trim(results: Sequence[Result]) -> bool:
    return any(result.cavitation in ("constant", "choked", "flashing") for result in results)


@dataclass(frozen=True, slots=True)
class Equation:
    symbol: str
    formula: str
    numbers: str
    value: str


def _equation(step: Mapping[str, Any], formatter: Formatter) -> Equation:
    """A step of `sizing.working`, whose formula has its symbols in braces."""
    formula = re.sub(r"(?<=[0-9])\.(?=[0-9])", formatter.decimal, step["formula"])

    def number(match: re.Match[str]) -> str:
        text = formatter.number(step["values"][match[1]], FIGURES)
        return f"({text})" if "-" in text else text

    return Equation(
        step["symbol"],
        formula.replace("{", "").replace("}", ""),
        re.sub(r"\{([^}]+)\}", number, formula),
        f"{formatter.number(step['value'], FIGURES)} {step['unit']}".strip(),
    )


def _input_value(key: str, record: Record, result: Result, unit: Unit | None) -> float | None:
    """None for an input that the case was sized without."""
    fields = Fields(record)
    if key in GIVEN_KEYS:
        if result.solved_for in (None, "kv"):
            return None
        is_wide_open = key == "kv" and result.has_warning("wide_open_assumed")
        return result.kv if is_wide_open else fields.number(key)
    if key in ("api_gravity", "gas_gravity"):
        return fields.number(key) if result.kv else None
    if key == "specific_gravity":
        is_liquids = result.phase not in (None, "gas") and not fields.has("density")
        return fields.number(key) if is_liquids else None
    factors = {"fl": result.fl, "xt": result.xt, "fd": result.fd}
    return factors[key] if key in factors else figures.used_value(key, result, unit)


class CalculationRecord:
    def __init__(
        self,
        records: Sequence[Record],
        results: Sequence[Result],
        preferences: Preferences,
        circuit: Mapping[str, Any] | None = None,
        specification: Specification | None = None,
    ) -> None:
        self.records = records
        self.results = results
        self.preferences = preferences
        self.formatter = preferences.formatter()
        self.circuit = CircuitView(circuit or {}, self.formatter)
        self.specified = specification and SpecificationView(specification, preferences)

    @classmethod
    def of(cls, sheet: Sheet) -> "CalculationRecord":
        """With the findings of what the sheet was issued for."""
        specification = sheet.specification
        if specification and sheet.purpose:
            specification = specification.for_purpose(Purpose(sheet.purpose))
        return cls(sheet.records, sheet.results, sheet.preferences, sheet.circuit, specification)

    def version(self) -> str:
        return _("Valvesite %(version)s, method %(method)s") % {
            "version": settings.VERSION,
            "method": METHOD_VERSION,
        }

    def headings(self) -> list[str]:
        return [figures.case_label(result.case) for result in self.results]

    def substances(self) -> str:
        return ", ".join(figures.substances(self.results, self.formatter))

    def inputs(self) -> Iterator[dict[str, Any]]:
        for key, name in _INPUTS.items():
            unit = UNITS.get(name)
            cells = []
            for record, result in zip(self.records, self.results, strict=True):
                value = _input_value(key, record, result, unit)
                origin = "" if value is None else _(self._origin(key, record, result))
                cells.append((self.formatter.number(value, FIGURES), origin))
            if any(text for text, _origin in cells):
                yield {
                    "label": _(KEYS[key].label),
                    "unit": unit.symbol if unit else _PLAIN_UNITS.get(key, ""),
                    "cells": cells,
                }

    def _origin(self, key: str, record: Record, result: Result) -> str:
        if key in ("flow", "p2", "dp") and not Fields(record).has(key):
            return Origin.DERIVED
        return result.origin(key)

    def cases(self) -> Iterator[dict[str, Any]]:
        for result in self.results:
            steps = result.working.get("equations", [])
            yield {
                "name": figures.case_label(result.case),
                "kv": self.formatter.number(result.kv, FIGURES),
                "sections": [
                    (_(section), [_equation(step, self.formatter) for step in own])
                    for section, own in groupby(steps, lambda step: step["section"])
                ],
                "search": self._search(result.working.get("search", [])),
            }

    def _search(self, trials: Sequence[Mapping[str, float | None]]) -> list[list[str]]:
        """A row of headings, then a row per trial."""
        names = ("step", "C", "F_L", "x_T", "F_P", "F_LP", "x_TP", "F_R", "w")
        used = [name for name in names if any(trial[name] is not None for trial in trials)]
        words = {"step": _("Trial"), "C": "C (Kv)", "w": _("passes, kg/h")}
        rows = [[self.formatter.number(trial[name], FIGURES) for name in used] for trial in trials]
        return [[words.get(name, name) for name in used], *rows] if rows else []

    def remarks(self) -> list[tuple[str, str]]:
        per_case = ((*result.problems, *result.warnings) for result in self.results)
        found = figures.remarks(per_case, self.formatter)
        return [(figures.cases_of(remark, self.results), remark.text) for remark in found]

    def materials(self) -> list[tuple[str, str]]:
        return materials(self.formatter) if needs_harder_trim(self.results) else []

    def chart(self) -> str | None:
        flow = figures.display_unit("flow", self.records, self.preferences)
        drop = figures.display_unit("dp", self.records, self.preferences)
        return flow_chart(self.results, flow, drop, self.formatter) if flow and drop else None

    def stage_chart(self) -> tuple[str, str] | None:
        drop = figures.display_unit("dp", self.records, self.preferences)
        return stage_chart(self.results, drop, self.formatter) if drop else None

    def as_text(self) -> Iterator[str]:
        for row in self.inputs():
            cells = "; ".join(
                f"{text} ({origin})" if text else "-" for text, origin in row["cells"]
            )
            yield f"  {row['label']} [{row['unit'] or '-'}]: {cells}"
        for case in self.cases():
            yield f"  {case['name']}: C = Kv = {case['kv']}"
            yield from ("    " + "".join(cell.rjust(14) for cell in row) for row in case["search"])
            for _section, equations in case["sections"]:
                for each in equations:
                    parts = (each.symbol, each.formula, each.numbers, each.value)
                    yield "    " + " = ".join(filter(None, parts))
