"""The line editor: its text between the browser and `Tag.circuit`, and what it works out."""

from collections.abc import Iterator, Mapping
from typing import Any

from django.http import QueryDict
from django.utils.translation import gettext as _

from common.formatting import swap_doubtful_mark
from datasheets.models import Tag
from datasheets.sheet import figures
from sizing.case import Case
from sizing.circuit.line import ROUGHNESS, Line
from sizing.duty import no_pressure_left
from sizing.messages import Amount, CaseError, Message
from sizing.numbers import respell_doubtful, significant
from sizing.reading.case import read_case
from sizing.reading.fields import MAX_VALUE_LENGTH, Fields
from sizing.reading.line import KINDS, MAX_ELEMENTS, MAX_PUMP_POINTS, read_line
from sizing.reading.tags import case_name, complete_rows
from sizing.units import UNITS, Unit

_ELEMENT, _PUMP = ("side", "kind", "size", "amount", "material"), ("flow", "head")


def posted_pipeline(data: QueryDict) -> dict[str, Any] | None:
    """None if the editor is empty."""
    materials = {_(name).casefold(): name for name in ROUGHNESS} | {
        name: name for name in ROUGHNESS
    }

    def text(name: str) -> str:
        typed = data.get(name, "").replace("\0", "").strip()[:MAX_VALUE_LENGTH]
        return materials.get(typed.casefold(), swap_doubtful_mark(typed))

    rows = ({key: text(f"{key}-{n}") for key in _ELEMENT} for n in range(MAX_ELEMENTS))
    elements = [
        row | {"kind": row["kind"] or "pipe"}
        for row in rows
        if row["kind"] or row["size"] or row["amount"] or row["material"]
    ]
    pump = ({key: text(f"{key}-{n}") for key in _PUMP} for n in range(MAX_PUMP_POINTS))
    line: dict[str, Any] = {
        "start": text("start"),
        "end": text("end"),
        "elements": [row for row in elements if row["kind"] in KINDS],
        "pump": [row for row in pump if any(row.values())],
    }
    for row in line["elements"]:
        row["side"] = "downstream" if row["side"] == "downstream" else "upstream"
    return line if any(line.values()) else None


class PipelineEditor:
    def __init__(self, tag: Tag) -> None:
        self.tag, self.typed = tag, tag.circuit or {}
        self.formatter = tag.project.preferences.formatter()
        self.points = tag.stored_points()
        self.problems: list[Message] = []
        self.lines: list[tuple[Case, Line]] = []  # one per operating point
        if self.typed:
            self._work_out()

    def _work_out(self) -> None:
        try:
            for row in complete_rows(self.tag.records(self.points)):
                case = read_case(row.record | self._provisional(row.record), self.tag.catalogue())
                self.lines.append((case, read_line(self.typed, case)))
        except CaseError as error:
            self.problems, self.lines = list(error.problems), []
        for case, line in self.lines:
            p1, p2 = line.pressures(case.mass_flow or 0)
            if p1 <= p2 or min(p1, p2) <= 0:
                self.problems.append(no_pressure_left(case, p2 - p1))

    def _provisional(self, record: Mapping[str, object]) -> dict[str, object]:
        """The liquid's properties need a pressure, which is what the line is there to give."""
        start = Fields({"p1": self.typed.get("start")})
        fallback = self.typed["start"] if start.quantity("p1") else "10 bar(a)"
        return {
            "p1": record.get("p1") or fallback,
            "p2": None,
            "dp": "1 Pa",
            "kv": None,
            "cv": None,
            "travel": None,
        }

    def _unit(self, key: str) -> Unit:
        records, preferences = self.tag.records(self.points), self.tag.project.preferences
        unit = UNITS.get(self.tag.row_units.get(key, "")) or figures.display_unit(
            key, records, preferences
        )
        assert unit
        return unit

    def filled_points(self) -> list[dict[str, str]]:
        """The tag's points with the line's pressures."""
        filled = []
        for point, (case, line) in zip(self.points, self.lines, strict=True):
            pressures = {}
            for key, si in zip(("p1", "p2"), line.pressures(case.mass_flow or 0), strict=True):
                unit = self._unit(key)
                number = significant(
                    unit.under(case.atmosphere).from_si(si), 5, self.formatter.decimal
                )
                pressures[key] = f"{respell_doubtful(number, point='.', comma='.')} {unit.name}"
            filled.append({key: text for key, text in point.items() if key != "dp"} | pressures)
        return filled

    def _field(self, name: str, text: str) -> dict[str, str]:
        problem = next((self.formatter.say(p) for p in self.problems if p.key == name), "")
        return {
            "name": name,
            "value": _(text) if text in ROUGHNESS else swap_doubtful_mark(text),
            "problem": problem,
        }

    def ends(self) -> dict[str, dict[str, str]]:
        return {key: self._field(key, self.typed.get(key, "")) for key in ("start", "end")}

    def general_problems(self) -> list[str]:
        return [
            self.formatter.say(p)
            for p in self.problems
            if p.key not in ("start", "end") and "-" not in (p.key or "")
        ]

    def headings(self) -> list[str]:
        names = (figures.case_label(case_name(point.get("case"))) for point in self.points)
        return [f"{name}, {self._unit('dp').symbol}" for name in names] if self.lines else []

    def elements(self) -> Iterator[dict[str, Any]]:
        stored, unit = self.typed.get("elements", []), self._unit("dp")
        losses = [line.losses(case.mass_flow or 0) for case, line in self.lines]
        for n in range(min(MAX_ELEMENTS, max(6, len(stored) + 3))):
            row = stored[n] if n < len(stored) else {}
            yield {
                "number": n,
                "side": row.get("side") or (stored[-1]["side"] if stored else "upstream"),
                "kind": row.get("kind", ""),
                "fields": {
                    key: self._field(f"{key}-{n}", row.get(key, "")) for key in _ELEMENT[2:]
                },
                "losses": [
                    self.formatter.number(unit.from_si(each[n]), 3) if row else ""
                    for each in losses
                ],
            }

    def pump(self) -> Iterator[list[dict[str, str]]]:
        stored = self.typed.get("pump", [])
        for n in range(min(MAX_PUMP_POINTS, max(3, len(stored) + 1))):
            yield [
                self._field(f"{key}-{n}", stored[n][key] if n < len(stored) else "")
                for key in _PUMP
            ]

    def pressures(self) -> Iterator[tuple[str, list[str]]]:
        for side, (key, label) in enumerate(
            (("p1", _("Inlet pressure")), ("p2", _("Outlet pressure")))
        ):
            amounts = (
                Amount.of(
                    line.pressures(case.mass_flow or 0)[side],
                    self._unit(key).under(case.atmosphere),
                )
                for case, line in self.lines
            )
            yield (
                label,
                [self.formatter.word(each) for each in amounts] if not self.problems else [],
            )

    def kinds(self) -> list[tuple[str, str]]:
        return [(kind, _(kind)) for kind in KINDS]

    def materials(self) -> list[str]:
        return [_(name) for name in ROUGHNESS]
