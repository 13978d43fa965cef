"""Reads a line as the editor stores it: text, by field."""

import re
from collections.abc import Mapping, Sequence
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

MAX_ELEMENTS, MAX_PUMP_POINTS = 40, 8
KINDS = (_("pipe"), _("rise"), _("loss coefficient K"), _("fixed Kv"), _("fixed Cv"), *FITTINGS)
_RECTANGLE = re.compile(r"([0-9.,]+)\s*[x×]\s*([0-9.,]+)\s*(\D+)", re.I)


class _Reader:
    """A problem's key is the editor's field, such as `amount-2`."""

    def __init__(self, liquid: Liquid, atmosphere: float) -> None:
        self.liquid, self.atmosphere = liquid, atmosphere
        self.problems: list[Message] = []
        self.duct: Duct | None = None  # a fitting without a size is in the pipe before it

    def fail(self, name: str, template: str) -> None:
        self.problems.append(message("inconsistent", name, template))

    def keep(self, fields: Fields, name: str) -> None:
        self.problems += (Message(p.code, p.template, p.params, name) for p in fields.problems[:1])

    def value(self, name: str, key: str, text: str) -> float | None:
        fields = Fields({key: text})
        fields.require(key)
        if key in ("start", "end"):
            pressure = read_absolute(fields, key, self.atmosphere)
            value = pressure.si if pressure else None
        else:
            value = (
                fields.si(key)
                if key in ("length", "rise", "roughness", "side")
                else fields.number(key)
            )
        self.keep(fields, name)
        return value

    def _duct(self, number: int, row: Mapping[str, str]) -> Duct | None:
        size, material = row.get("size", ""), row.get("material", "")
        if not size and self.duct is None:
            self.fail(f"size-{number}", _("Give the pipe's size."))
        area, diameter, roughness = self.duct or (0.0, 0.0, ROUGHNESS["commercial steel"])
        if match := _RECTANGLE.fullmatch(size):
            a, b = (
                self.value(f"size-{number}", "side", f"{n} {match[3]}") or 1
                for n in match.groups()[:2]
            )
            area, diameter = a * b, 2 * a * b / (a + b)
        elif size:
            fields = Fields({"pipe": size})
            pipe = read_pipe(fields, "pipe", None)
            self.keep(fields, f"size-{number}")
            diameter = pipe.bore if pipe else 1.0
            area = pi * diameter**2 / 4
        if material in ROUGHNESS:
            roughness = ROUGHNESS[material]
        elif material:
            roughness = self.value(f"material-{number}", "roughness", material) or 0.0
        if diameter and roughness > diameter / 2:
            self.fail(f"material-{number}", _("The roughness is more than half the bore."))
        return Duct(area, diameter, roughness) if diameter else None

    def element(self, number: int, row: Mapping[str, str]) -> Element:
        kind, text, name = row.get("kind", ""), row.get("amount", ""), f"amount-{number}"
        upstream = row.get("side") != "downstream"
        if kind == "rise":
            return Element(upstream, rise=self.value(name, "rise", text) or 0.0)
        if kind in ("fixed Kv", "fixed Cv"):
            factor = KV_PER_CV if kind == "fixed Cv" else 1.0
            return Element(upstream, kv=factor * (self.value(name, "coefficient", text) or 1.0))
        duct = self._duct(number, row)
        if kind == "pipe":
            self.duct = duct
            length = self.value(name, "length", text) or 0.0
            return Element(upstream, duct, length / duct.diameter if duct else 0.0)
        if kind in FITTINGS:
            return Element(
                upstream, duct, FITTINGS[kind] * (self.value(name, "count", text or "1") or 0)
            )
        return Element(upstream, duct, k=self.value(name, "coefficient", text) or 0.0)

    def pump(self, rows: Sequence[Mapping[str, str]]) -> tuple[tuple[float, float], ...]:
        points = []
        for number, row in enumerate(rows):
            flows, heads = Fields({"flow": row.get("flow")}), Fields({"head": row.get("head")})
            flows.require("flow")
            heads.require("head")
            flow = flows.quantity("flow")
            if flow and (flow.unit.basis is Basis.MOLAR or not 0 <= flow.si < 1e6):
                flows.fail(
                    "out_of_range", "flow", _("{label}: give a mass or volume flow from zero up.")
                )
            as_pressure = Fields({"dp": row.get("head")}).quantity("dp")
            rise = as_pressure.value * as_pressure.unit.factor if as_pressure else None
            if rise is None and (head := heads.si("head")) is not None:
                rise = head * self.liquid.density * GRAVITY
            self.keep(flows, f"flow-{number}")
            self.keep(heads, f"head-{number}")
            if flow and rise is not None:
                points.append(
                    (
                        flow.si * (self.liquid.density if flow.unit.basis is Basis.VOLUME else 1),
                        rise,
                    )
                )
        points.sort()
        if len(rows) == 1 or any(a[0] == b[0] or b[1] > a[1] for a, b in pairwise(points)):
            self.fail(
                "head-0", _("A pump curve needs two or more flows, and a head that does not rise.")
            )
        return tuple(points)


def read_line(typed: Mapping[str, Any], case: Case) -> Line:
    """The line, carrying this case's liquid. Raises `CaseError` with every problem."""
    liquid = case.fluid
    if not isinstance(liquid, Liquid) or liquid.viscosity is None:
        template = _("A line can be built only for a liquid whose viscosity is known.")
        raise CaseError(message("no_circuit", None, template))
    reader = _Reader(liquid, case.atmosphere)
    start, end = (reader.value(key, key, typed.get(key, "")) for key in ("start", "end"))
    elements = tuple(reader.element(n, row) for n, row in enumerate(typed.get("elements", ())))
    pump = reader.pump(typed.get("pump", ()))
    if reader.problems or start is None or end is None:
        raise CaseError(*reader.problems)
    return Line(start, end, elements, liquid.density, liquid.viscosity, pump)
