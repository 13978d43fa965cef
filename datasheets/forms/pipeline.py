"""The pipeline editor: its text between the browser and `Tag.circuit`, and what it works out."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from django.http import QueryDict
from django.utils.translation import gettext as _

from common.formatting import swap_doubtful_mark
from datasheets.models import Tag
from datasheets.models.identity import IdentifiedPoint, identity_of
from datasheets.sheet import figures
from sizing.case import Case
from sizing.circuit.line import ROUGHNESS, Line
from sizing.duty import no_pressure_left
from sizing.messages import Amount, CaseError, Message
from sizing.numbers import respell_doubtful, significant
from sizing.reading.case import read_case
from sizing.reading.fields import MAX_VALUE_LENGTH, Fields
from sizing.reading.line import KINDS, MAX_ELEMENTS, MAX_PUMP_POINTS, read_line
from sizing.reading.roles import role_of
from sizing.reading.tags import case_name, complete_rows
from sizing.roles import Role
from sizing.units import UNITS, Unit

_TYPED_KEYS = ("size", "amount", "material")
_ELEMENT_KEYS = ("side", "kind", *_TYPED_KEYS)
_PUMP_KEYS = ("flow", "head")
_END_KEYS = ("start", "end")

# The editor always has empty rows to type in.
MIN_ELEMENT_ROWS = 6
SPARE_ELEMENT_ROWS = 3
MIN_PUMP_ROWS = 3
SPARE_PUMP_ROWS = 1

PRESSURE_FIGURES = 5  # of a pressure that is stored in the tag


def posted_pipeline(data: QueryDict) -> dict[str, Any] | None:
    """The editor's inputs as `Tag.circuit` stores them. None if the editor is empty."""
    # A material may be typed in the user's language, and is stored in English.
    materials = {_(name).casefold(): name for name in ROUGHNESS}
    materials |= {name: name for name in ROUGHNESS}

    def text(name: str) -> str:
        typed = data.get(name, "").replace("\0", "").strip()[:MAX_VALUE_LENGTH]
        return materials.get(typed.casefold(), swap_doubtful_mark(typed))

    def rows(keys: Sequence[str], count: int) -> list[dict[str, str]]:
        return [{key: text(f"{key}-{number}") for key in keys} for number in range(count)]

    pipeline = {
        "start": text("start"),
        "end": text("end"),
        "elements": list(_elements(rows(_ELEMENT_KEYS, MAX_ELEMENTS))),
        "pump": [row for row in rows(_PUMP_KEYS, MAX_PUMP_POINTS) if any(row.values())],
    }
    return pipeline if any(pipeline.values()) else None


def _elements(rows: list[dict[str, str]]) -> Iterator[dict[str, str]]:
    """The rows that are filled in. One that names no kind is a pipe."""
    for row in rows:
        is_filled = row["kind"] or any(row[key] for key in _TYPED_KEYS)
        kind = row["kind"] or "pipe"
        if is_filled and kind in KINDS:
            side = "downstream" if row["side"] == "downstream" else "upstream"
            yield row | {"kind": kind, "side": side}


class CasePipeline(NamedTuple):
    """The pipeline carrying one case's liquid, at that case's flow."""

    case: Case
    pipeline: Line

    def pressures(self) -> dict[str, float]:
        """At the valve's inlet and outlet, in Pa absolute, by key."""
        p1, p2 = self.pipeline.pressures(self.case.known_mass_flow)
        return {"p1": p1, "p2": p2}

    def losses(self) -> Sequence[float]:
        """Of each element, in Pa."""
        return self.pipeline.losses(self.case.known_mass_flow)


class PipelineEditor:
    """A tag's pipeline as inputs, with its losses and pressures in each case."""

    def __init__(self, tag: Tag) -> None:
        self.tag = tag
        self.typed = tag.circuit or {}
        self.formatter = tag.project.preferences.formatter()
        self.points = tag.stored_points()
        self.problems: list[Message] = []
        self.pipelines: list[CasePipeline] = []  # one for each case that has a flow
        if self.typed:
            self._work_out()

    def _work_out(self) -> None:
        try:
            for row in complete_rows(self.tag.records(self.points)):
                if role_of(row.record) is Role.CLOSED:
                    continue
                case = read_case(row.record | self._provisional(row.record), self.tag.catalogue())
                self.pipelines.append(CasePipeline(case, read_line(self.typed, case)))
        except CaseError as error:
            self.problems = list(error.problems)
            self.pipelines = []
        for case, pipeline in self.pipelines:
            p1, p2 = pipeline.pressures(case.known_mass_flow)
            if p1 <= p2 or min(p1, p2) <= 0:
                self.problems.append(no_pressure_left(case, p2 - p1))

    def _provisional(self, record: Mapping[str, object]) -> dict[str, object]:
        """The liquid's properties need a pressure, which is what the pipeline is there to give."""
        start = Fields({"p1": self.typed.get("start")})
        fallback = self.typed["start"] if start.quantity("p1") else "10 bar(a)"
        return {
            "p1": record.get("p1") or fallback,
            "p2": None,
            "dp": "1 Pa",
            "kv": None,
            "cv": None,
            "travel": None,
            "plate_kv": None,
            "plate_holes": None,
        }

    def _unit(self, key: str) -> Unit:
        """The unit of that row of the tag's grid."""
        unit = UNITS.get(self.tag.row_units.get(key, ""))
        if unit is None:
            records = self.tag.records(self.points)
            unit = figures.display_unit(key, records, self.tag.project.preferences)
        assert unit
        return unit

    def _stored_pressure(self, key: str, pressure: float, case: Case) -> str:
        unit = self._unit(key)
        value = unit.under(case.atmosphere).from_si(pressure)
        number = significant(value, PRESSURE_FIGURES, self.formatter.decimal)
        return f"{respell_doubtful(number, point='.', comma='.')} {unit.name}"

    def filled_points(self) -> list[dict[str, str]]:
        """The tag's cases, with the pipeline's pressures in place of their own."""
        filled: list[dict[str, str]] = []
        pipelines = iter(self.pipelines)
        for point in self.points:
            if role_of(point) is Role.CLOSED:
                filled.append(IdentifiedPoint(point, identity_of(point)))
                continue
            worked = next(pipelines)
            texts = {key: text for key, text in point.items() if key != "dp"}
            for key, pressure in worked.pressures().items():
                texts[key] = self._stored_pressure(key, pressure, worked.case)
            filled.append(IdentifiedPoint(texts, identity_of(point)))
        return filled

    def _field(self, name: str, text: str) -> dict[str, str]:
        """The `field` of `tag/line_field.html`."""
        problem = next((self.formatter.say(p) for p in self.problems if p.key == name), "")
        return {
            "name": name,
            "value": _(text) if text in ROUGHNESS else swap_doubtful_mark(text),
            "problem": problem,
        }

    def ends(self) -> dict[str, dict[str, str]]:
        return {key: self._field(key, self.typed.get(key, "")) for key in _END_KEYS}

    def general_problems(self) -> list[str]:
        """Those that belong to no input. The name of a row's input has a hyphen."""
        return [
            self.formatter.say(p)
            for p in self.problems
            if p.key not in _END_KEYS and "-" not in (p.key or "")
        ]

    def headings(self) -> list[str]:
        flowing = (point for point in self.points if role_of(point) is not Role.CLOSED)
        names = (figures.case_label(case_name(point.get("case"))) for point in flowing)
        return [f"{name}, {self._unit('dp').symbol}" for name in names] if self.pipelines else []

    def elements(self) -> Iterator[dict[str, Any]]:
        """The editor's rows, each with its loss in every case."""
        stored = self.typed.get("elements", [])
        unit = self._unit("dp")
        losses_by_case = [worked.losses() for worked in self.pipelines]
        last_side = stored[-1]["side"] if stored else "upstream"
        count = max(MIN_ELEMENT_ROWS, len(stored) + SPARE_ELEMENT_ROWS)
        for n in range(min(count, MAX_ELEMENTS)):
            row = stored[n] if n < len(stored) else {}
            yield {
                "number": n,
                "side": row.get("side") or last_side,
                "kind": row.get("kind", ""),
                "fields": {key: self._field(f"{key}-{n}", row.get(key, "")) for key in _TYPED_KEYS},
                "losses": [
                    self.formatter.number(unit.from_si(losses[n]), 3) if row else ""
                    for losses in losses_by_case
                ],
            }

    def pump(self) -> Iterator[list[dict[str, str]]]:
        """The inputs for flow and head, for each point of the pump's curve."""
        stored = self.typed.get("pump", [])
        count = max(MIN_PUMP_ROWS, len(stored) + SPARE_PUMP_ROWS)
        for n in range(min(count, MAX_PUMP_POINTS)):
            row = stored[n] if n < len(stored) else dict.fromkeys(_PUMP_KEYS, "")
            yield [self._field(f"{key}-{n}", row[key]) for key in _PUMP_KEYS]

    def pressures(self) -> Iterator[tuple[str, list[str]]]:
        """The rows under the elements: a label, and the pressure in each case."""
        yield _("Inlet pressure"), self._pressure_texts("p1")
        yield _("Outlet pressure"), self._pressure_texts("p2")

    def _pressure_texts(self, key: str) -> list[str]:
        if self.problems:
            return []
        texts = []
        for worked in self.pipelines:
            unit = self._unit(key).under(worked.case.atmosphere)
            texts.append(self.formatter.word(Amount.of(worked.pressures()[key], unit)))
        return texts

    def kinds(self) -> list[tuple[str, str]]:
        return [(kind, _(kind)) for kind in KINDS]

    def materials(self) -> list[str]:
        return [_(name) for name in ROUGHNESS]
