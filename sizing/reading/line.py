"""Reads a pipeline as the editor stores it: text, by field."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from math import pi
from typing import Any

from sizing.case import Case
from sizing.circuit.line import FITTINGS, ROUGHNESS, Duct, Element, Line
from sizing.constants import KV_PER_CV
from sizing.fluid import Liquid
from sizing.messages import CaseError, Message, message
from sizing.messages import gettext_noop as _
from sizing.reading.fields import Fields
from sizing.reading.pressures import read_absolute
from sizing.reading.sizes import read_pipe
from sizing.units import GRAVITY, Basis

MAX_ELEMENTS = 40
MAX_PUMP_POINTS = 8
MAX_PUMP_FLOW = 1e6  # kg/s or m³/s
# m. A size that cannot be read still leaves a duct, so that the rows after it are not blamed for
# lacking one. Its problem is noted, so no pipeline is ever built with this.
UNREADABLE_SIZE = 1.0
ONE_FITTING = "1"  # what an empty count means
KINDS = (_("pipe"), _("rise"), _("loss coefficient K"), _("fixed Kv"), _("fixed Cv"), *FITTINGS)
_RECTANGLE = re.compile(r"([0-9.,]+)\s*[x×]\s*([0-9.,]+)\s*(\D+)", re.I)


class _Reader:
    """Reads the editor's rows, gathering the problems.

    A problem's key is the `name` of the editor's field, such as `amount-2`.
    """

    def __init__(self, liquid: Liquid, atmosphere: float) -> None:
        self.liquid = liquid
        self.atmosphere = atmosphere
        self.problems: list[Message] = []
        self.duct: Duct | None = None  # a fitting without a size is in the pipe before it

    def fail(self, name: str, template: str) -> None:
        """Notes a problem with the editor's field `name`."""
        self.problems.append(message("inconsistent", name, template))

    def keep(self, fields: Fields, name: str) -> None:
        """Takes over the first problem of `fields`, as that of the editor's field `name`."""
        if fields.problems:
            self.problems.append(replace(fields.problems[0], key=name))

    def value(self, name: str, key: str, text: str) -> float | None:
        """The text in SI, read by the rules of `key`; None if a problem was noted."""
        fields = Fields({key: text})
        fields.require(key)
        if key in ("start", "end"):
            pressure = read_absolute(fields, key, self.atmosphere)
            value = pressure.si if pressure else None
        elif key in ("length", "rise", "roughness", "side"):
            value = fields.si(key)
        else:
            value = fields.number(key)
        self.keep(fields, name)
        return value

    def _side(self, name: str, text: str) -> float:
        side = self.value(name, "side", text)
        return UNREADABLE_SIZE if side is None else side

    def _cross_section(self, name: str, size: str) -> tuple[float, float] | None:
        """The area in m² and the hydraulic diameter in m, which is 2ab / (a + b) of a rectangle."""
        if not size:
            if self.duct is None:
                self.fail(name, _("Give the pipe's size."))
                return None
            return self.duct.area, self.duct.diameter
        rectangle = _RECTANGLE.fullmatch(size)
        if rectangle:
            width, height, unit = rectangle.groups()
            a = self._side(name, f"{width} {unit}")
            b = self._side(name, f"{height} {unit}")
            return a * b, 2 * a * b / (a + b)
        fields = Fields({"pipe": size})
        pipe = read_pipe(fields, "pipe", None)
        self.keep(fields, name)
        diameter = pipe.bore if pipe else UNREADABLE_SIZE
        return pi * diameter**2 / 4, diameter

    def _roughness(self, name: str, material: str) -> float:
        """In m: a material's, or typed, or that of the pipe before."""
        if not material:
            return self.duct.roughness if self.duct else ROUGHNESS["commercial steel"]
        if material in ROUGHNESS:
            return ROUGHNESS[material]
        typed = self.value(name, "roughness", material)
        # One that cannot be read has its problem, and must not get a second as too rough.
        return ROUGHNESS["smooth"] if typed is None else typed

    def _duct(self, number: int, row: Mapping[str, str]) -> Duct | None:
        cross_section = self._cross_section(f"size-{number}", row.get("size", ""))
        roughness = self._roughness(f"material-{number}", row.get("material", ""))
        if cross_section is None:
            return None
        area, diameter = cross_section
        if roughness > diameter / 2:
            self.fail(f"material-{number}", _("The roughness is more than half the bore."))
        return Duct(area, diameter, roughness)

    def element(self, number: int, row: Mapping[str, str]) -> Element | None:
        """The element in that row; None if a problem with its amount or size was noted."""
        kind = row.get("kind", "")
        text = row.get("amount", "")
        name = f"amount-{number}"
        upstream = row.get("side") != "downstream"
        if kind == "rise":
            rise = self.value(name, "rise", text)
            return None if rise is None else Element(upstream, rise=rise)
        if kind in ("fixed Kv", "fixed Cv"):
            coefficient = self.value(name, "coefficient", text)
            factor = KV_PER_CV if kind == "fixed Cv" else 1.0
            return None if coefficient is None else Element(upstream, kv=factor * coefficient)
        duct = self._duct(number, row)
        if kind == "pipe":
            self.duct = duct
            length = self.value(name, "length", text)
            if length is None or duct is None:
                return None
            return Element(upstream, duct, diameters=length / duct.diameter)
        if kind in FITTINGS:
            count = self.value(name, "count", text or ONE_FITTING)
            if count is None:
                return None
            return Element(upstream, duct, diameters=FITTINGS[kind] * count)
        k = self.value(name, "coefficient", text)
        return None if k is None else Element(upstream, duct, k=k)

    def _pump_flow(self, name: str, text: str | None) -> float | None:
        """In kg/s, from a mass or a volume flow."""
        fields = Fields({"flow": text})
        fields.require("flow")
        flow = fields.quantity("flow")
        if flow and (flow.unit.basis is Basis.MOLAR or not 0 <= flow.si < MAX_PUMP_FLOW):
            template = _("{label}: give a mass or volume flow from zero up.")
            fields.fail("out_of_range", "flow", template)
        self.keep(fields, name)
        if flow is None:
            return None
        return flow.si * self.liquid.density if flow.unit.basis is Basis.VOLUME else flow.si

    def _pump_rise(self, name: str, text: str | None) -> float | None:
        """In Pa, from a pressure, or from a head H of the liquid as ρ g H."""
        fields = Fields({"head": text})
        fields.require("head")
        weight = self.liquid.density * GRAVITY  # Pa for each metre
        as_pressure = Fields({"dp": text}).quantity("dp")
        if as_pressure:
            # So that the limits of a head are told in the unit that was typed.
            unit = as_pressure.unit.difference
            as_head = replace(unit, factor=unit.factor / weight)
            head = fields.checked("head", as_head.to_si(as_pressure.value), as_head)
        else:
            head = fields.si("head")
        self.keep(fields, name)
        return None if head is None else head * weight

    def pump(self, rows: Sequence[Mapping[str, str]]) -> tuple[tuple[float, float], ...]:
        """The pump's curve: flow in kg/s and pressure rise in Pa, by rising flow."""
        points = []
        for number, row in enumerate(rows):
            mass_flow = self._pump_flow(f"flow-{number}", row.get("flow"))
            rise = self._pump_rise(f"head-{number}", row.get("head"))
            if mass_flow is not None and rise is not None:
                points.append((mass_flow, rise))
        points.sort()
        repeats_or_rises = any(
            next_flow == flow or next_rise > rise
            for (flow, rise), (next_flow, next_rise) in pairwise(points)
        )
        if len(rows) == 1 or repeats_or_rises:
            template = _("A pump curve needs two or more flows, and a head that does not rise.")
            self.fail("head-0", template)
        return tuple(points)


def read_line(typed: Mapping[str, Any], case: Case) -> Line:
    """The pipeline, carrying this case's liquid. Raises `CaseError` with every problem."""
    liquid = case.fluid
    if not isinstance(liquid, Liquid) or liquid.viscosity is None:
        template = _("A line can be built only for a liquid whose viscosity is known.")
        raise CaseError(message("no_circuit", None, template))
    reader = _Reader(liquid, case.atmosphere)
    start = reader.value("start", "start", typed.get("start", ""))
    end = reader.value("end", "end", typed.get("end", ""))
    elements = []
    for number, row in enumerate(typed.get("elements", ())):
        element = reader.element(number, row)
        if element is not None:
            elements.append(element)
    pump = reader.pump(typed.get("pump", ()))
    if reader.problems or start is None or end is None:
        raise CaseError(*reader.problems)
    return Line(start, end, tuple(elements), liquid.density, liquid.viscosity, pump)
