"""A liquid's line, built from pipes, fittings, fixed Kv's, height, and a pump."""

from bisect import bisect_left
from dataclasses import dataclass
from typing import NamedTuple

from fluids.friction import Clamond

from sizing.constants import AV_PER_KV
from sizing.messages import gettext_noop as _
from sizing.units import GRAVITY

LAMINAR_BELOW = 2300.0
ROUGHNESS = {  # m
    _("commercial steel"): 46e-6,
    _("smooth"): 0.0,
    _("drawn tube"): 1.5e-6,
    _("welded steel"): 120e-6,
    _("galvanised steel"): 150e-6,
    _("cast iron"): 250e-6,
    _("smooth concrete"): 300e-6,
    _("rough concrete"): 3e-3,
    _("smooth riveted steel"): 900e-6,
    _("rough riveted steel"): 9e-3,
}
FITTINGS = {  # equivalent length in diameters
    _("90° elbow"): 30,
    _("45° elbow"): 16,
    _("long-radius elbow"): 20,
    _("90° street elbow"): 50,
    _("45° street elbow"): 26,
    _("tee, run"): 20,
    _("tee, branch"): 60,
    _("gate valve"): 13,
    _("gate valve, ¾ open"): 35,
    _("gate valve, ½ open"): 160,
    _("gate valve, ¼ open"): 900,
    _("globe valve"): 450,
    _("angle valve"): 200,
    _("swing check valve"): 135,
    _("butterfly valve"): 20,
}


class Duct(NamedTuple):
    area: float
    diameter: float  # hydraulic
    roughness: float


class Element(NamedTuple):
    upstream: bool
    duct: Duct | None = None
    diameters: float = 0.0  # its length, or equivalent length, in diameters
    k: float = 0.0
    kv: float | None = None
    rise: float = 0.0

    def loss(self, mass_flow: float, density: float, viscosity: float) -> float:
        """In Pa, by Darcy and Weisbach with Colebrook's friction factor."""
        loss = density * GRAVITY * self.rise
        if self.kv:
            loss += (mass_flow / (AV_PER_KV * self.kv)) ** 2 / density
        if self.duct and mass_flow:
            area, diameter, roughness = self.duct
            reynolds = mass_flow * diameter / (area * viscosity)
            friction = (
                64 / reynolds
                if reynolds < LAMINAR_BELOW
                else Clamond(reynolds, roughness / diameter)
            )
            loss += (friction * self.diameters + self.k) * (mass_flow / area) ** 2 / (2 * density)
        return loss


@dataclass(frozen=True, slots=True)
class Line:
    start: float
    end: float
    elements: tuple[Element, ...]
    density: float
    viscosity: float
    pump: tuple[tuple[float, float], ...] = ()  # mass flow and pressure rise, by rising flow
    source: str = _("the line")

    def pump_rise(self, mass_flow: float) -> float:
        """Straight in w² between the points and past them, which is exact for a parabola."""
        if not self.pump:
            return 0.0
        after = min(max(bisect_left(self.pump, (mass_flow,)), 1), len(self.pump) - 1)
        (w0, rise0), (w1, rise1) = self.pump[after - 1 : after + 1]
        return rise0 + (rise1 - rise0) * (mass_flow**2 - w0**2) / (w1**2 - w0**2)

    def losses(self, mass_flow: float) -> list[float]:
        return [element.loss(mass_flow, self.density, self.viscosity) for element in self.elements]

    def pressures(self, mass_flow: float) -> tuple[float, float]:
        p1, p2 = self.start + self.pump_rise(mass_flow), self.end
        for element, loss in zip(self.elements, self.losses(mass_flow), strict=True):
            p1, p2 = (p1 - loss, p2) if element.upstream else (p1, p2 + loss)
        return p1, p2
