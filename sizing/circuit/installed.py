"""The installed characteristic, its gain, and the valve's authority."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from math import ceil, sqrt

from sizing.capacity import Installation
from sizing.case import Case
from sizing.circuit.sources import Circuit
from sizing.constants import AV_PER_KV
from sizing.curves import TableCurve
from sizing.fluid import Fluid, Gas, Liquid, TwoPhase
from sizing.roots import root_between
from sizing.solve import LEAST_OUTLET, flow_through

HALF_SPAN = 0.05  # of travel, for the gain
MOST_ROWS = 25  # of a curve, to search for the gain's extremes; a finer one is smooth


def design_case(cases: Sequence[Case]) -> Case:
    return max(cases, key=lambda case: case.mass_flow or 0)


def _at_pressure(fluid: Fluid, ratio: float, p1: float) -> Fluid:
    """The same fluid at another inlet pressure."""
    if isinstance(fluid, TwoPhase):
        gas, liquid = _at_pressure(fluid.gas, ratio, p1), _at_pressure(fluid.liquid, ratio, p1)
        assert isinstance(gas, Gas) and isinstance(liquid, Liquid)  # noqa: PT018
        return replace(fluid, gas=gas, liquid=liquid)
    if isinstance(fluid, Gas):
        return Gas(fluid.density * ratio, fluid.gamma, fluid.viscosity)
    return replace(fluid, vapour_pressure=p1) if (fluid.vapour_pressure or 0) > p1 else fluid


class Installed:
    """One valve with a curve, in one circuit. `design` is the case of the largest flow."""

    def __init__(self, design: Case, circuit: Circuit) -> None:
        assert design.valve.curve and design.mass_flow  # noqa: PT018
        self.design, self.circuit = design, circuit
        self.curve, self.largest = design.valve.curve, design.mass_flow
        self._flows: dict[float, float] = {}

    def _passed(self, kv: float, mass_flow: float) -> float:
        """What the valve passes at the pressures that the circuit leaves it at `mass_flow`."""
        p1, p2 = self.circuit.pressures(mass_flow)
        valve, fittings, fluid, design_p1, _ = self.design.installation
        # One loss figure can put p₂ below zero. A liquid's drop holds, until choking caps it.
        dp = p1 - (p2 if isinstance(fluid, Liquid) else max(p2, LEAST_OUTLET))
        if dp <= 0 or p1 <= 0:
            return 0.0
        installation = Installation(valve, fittings, _at_pressure(fluid, p1 / design_p1, p1), p1)
        return flow_through(installation, kv, dp).mass_flow

    def flow(self, travel: float) -> float:
        """Where valve and circuit agree. Travel is from 0 to 1."""
        travel = round(travel, 9)
        if travel not in self._flows:
            kv = min(self.curve.kv_at(travel), self.design.installation.fittings.kv_limit)
            self._flows[travel] = self._balance(kv) if kv else 0.0
        return self._flows[travel]

    def _balance(self, kv: float) -> float:
        most = self._passed(kv, 0.0)
        if not most or self._passed(kv, most) >= most:
            return most
        # In w², a liquid's balance is a straight line, which Brent's method meets at once.
        squared = root_between(lambda x: self._passed(kv, sqrt(x)) ** 2 - x, 0.0, most**2, 1e-8)
        return sqrt(squared)

    def gain(self, travel: float) -> float:
        low, high = max(0.0, travel - HALF_SPAN), min(1.0, travel + HALF_SPAN)
        return (self.flow(high) - self.flow(low)) / (self.largest * (high - low))

    def gains_between(self, low: float, high: float) -> list[float]:
        travels = {step / 10 for step in range(11)}
        if isinstance(self.curve, TableCurve):
            # The gain turns where an end of its span meets a row of the table.
            rows = self.curve.travel[:: ceil(len(self.curve.travel) / MOST_ROWS)]
            travels = {row + side for row in rows for side in (-HALF_SPAN, HALF_SPAN)} | travels
        within = sorted(travel for travel in travels if low < travel < high)
        return [self.gain(travel) for travel in (low, *within, high)]

    def share(self, travel: float) -> float:
        """The valve's part of the pressure that it shares with the rest of the circuit."""
        (shut_p1, shut_p2), (p1, p2) = map(self.circuit.pressures, (0.0, self.flow(travel)))
        return max(0.0, (p1 - p2) / (shut_p1 - shut_p2))

    @cached_property
    def authority(self) -> float:
        return self.share(1.0)


def kvs_for_authority(design: Case, circuit: Circuit, authority: float) -> float | None:
    """The rated Kv whose drop at the design flow gives that authority; liquids only."""
    assert design.mass_flow
    (shut_p1, shut_p2), (p1, p2) = map(circuit.pressures, (0.0, design.mass_flow))
    loss = shut_p1 - shut_p2 - (p1 - p2)
    if loss <= 0 or not isinstance(design.fluid, Liquid):
        return None
    drop = loss * authority / (1 - authority)
    return design.mass_flow / (AV_PER_KV * sqrt(drop * design.fluid.density))
