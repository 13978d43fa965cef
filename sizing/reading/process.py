"""Reads a case's flow and pressures, with the fluid at its inlet."""

from dataclasses import replace
from typing import NamedTuple

from sizing.fluid import Fluid, Gas, Liquid, Phase, TwoPhase
from sizing.heating import Heat
from sizing.messages import gettext_noop as _
from sizing.reading import heating
from sizing.reading.fields import Fields
from sizing.reading.fluid import FluidAtInlet, read_fluid
from sizing.reading.other_terms import PhaseFlows, read_phase_flows, restate_gravities
from sizing.reading.pressures import Pressure, read_absolute, read_atmosphere, read_drop
from sizing.units import UNITS, Basis, Quantity, Unit

# For a liquid that is given none. It only has to be above any drop, since nothing chokes.
STAND_IN_P1 = 2e9  # Pa
_OF_CHOKING = ("vapour_pressure", "critical_pressure")


class Process(NamedTuple):
    """A value is None if it is solved for, or if a problem was noted."""

    unknown: str  # "kv", "flow" or "dp"
    inlet: FluidAtInlet
    p1: Pressure | None
    dp: float | None  # Pa
    mass_flow: float | None  # kg/s
    flow_unit: Unit
    atmosphere: float  # Pa
    heat: Heat | None
    is_drop_open: bool


def read_process(fields: Fields, unknown: str, *, by_authority: bool) -> Process:
    """All but the `unknown`. A valve that is chosen `by_authority` needs no drop."""
    restate_gravities(fields)
    by_phase = read_phase_flows(fields)
    is_by_heat = unknown != "flow" and not by_phase and heating.is_by_heat(fields)
    if is_by_heat:
        heating.assume_water(fields)
    flow = None if unknown == "flow" or is_by_heat or by_phase else _flow(fields)
    atmosphere = read_atmosphere(fields)
    has_no_drop = unknown == "kv" and not any(map(fields.has, ("p2", "dp", "plate_kv")))
    is_drop_open = by_authority and has_no_drop and fields.has("line_loss")
    may_lack_p1 = not fields.has("p2") and (fields.has("dp") or is_drop_open)
    if not may_lack_p1:
        fields.require("p1")
    p1 = read_absolute(fields, "p1", atmosphere)
    dp = None
    if is_drop_open:
        dp = _open_drop(fields, p1)
    elif unknown != "dp":
        dp = read_drop(fields, p1, atmosphere)
    if may_lack_p1 and not fields.has("p1"):
        p1, inlet = _liquid_without_p1(fields, atmosphere)
    else:
        inlet = read_fluid(fields, p1, atmosphere)
    if is_drop_open and inlet.fluid and not isinstance(inlet.fluid, Liquid):
        read_drop(fields, p1, atmosphere)  # which asks for it

    usual_unit = UNITS["lb/h" if p1 and p1.unit.name.startswith("psi") else "kg/h"]
    heat = heating.read_heat(fields, inlet.fluid) if is_by_heat else None
    mass_flow = heat.mass_flow if heat else None
    if flow and inlet.fluid and (mass_flow := _mass_flow(fields, flow, inlet.fluid)):
        heating.compare_with_heat(fields, inlet.fluid, mass_flow, usual_unit)
    if by_phase:
        inlet, mass_flow = _of_both_phases(fields, by_phase, inlet)
    flow_unit = flow.unit if flow else usual_unit
    return Process(unknown, inlet, p1, dp, mass_flow, flow_unit, atmosphere, heat, is_drop_open)


def _of_both_phases(
    fields: Fields, flows: PhaseFlows, inlet: FluidAtInlet
) -> tuple[FluidAtInlet, float | None]:
    """The fluid with the gas's share of the mass, and the whole flow in kg/s."""
    fluid = inlet.fluid
    if not isinstance(fluid, TwoPhase):
        return inlet, None
    liquid = _mass_flow(fields, flows.liquid, fluid.liquid, "liquid_flow")
    gas = _mass_flow(fields, flows.gas, fluid.gas, "gas_flow")
    if not (liquid and gas):
        return inlet, None
    # Read again, since how a named fluid cools depends on its share of vapour.
    again = Fields({**fields.record, "gas_fraction": gas / (liquid + gas)})
    atmosphere = read_atmosphere(again)
    return read_fluid(again, read_absolute(again, "p1", atmosphere), atmosphere), liquid + gas


def _open_drop(fields: Fields, p1: Pressure | None) -> float | None:
    """In Pa, until there is a valve: as much as the circuit's loss, for an authority of 0.5."""
    loss = read_line_loss(fields)
    if loss is None:
        return None
    if not loss or (p1 and loss >= p1.si):
        fields.fail("missing", "p2", _("{label}: enter it, or the pressure drop."))
        return None
    template = _(
        "{label}: not given, so it is that of the valve fully open; until there is one, that of "
        "the circuit. Check that the pump has so much to spare."
    )
    fields.assume("drop_assumed", "dp", template)
    return loss


def _liquid_without_p1(fields: Fields, atmosphere: float) -> tuple[Pressure | None, FluidAtInlet]:
    """A stand-in for p₁, and the liquid without its vapour pressure: it is sized unchoked."""
    stand_in = heating.pressure_to_look_up_at(fields, atmosphere)
    trial = Fields(fields.record)
    inlet = read_fluid(trial, stand_in, atmosphere)
    if inlet.phase is not Phase.LIQUID:
        fields.require("p1")
        return None, read_fluid(fields, None, atmosphere)
    fields.problems += trial.problems
    fields.origins = trial.origins | fields.origins
    fields.warnings += (each for each in trial.warnings if each.key not in _OF_CHOKING)
    template = _("{label}: not given, so choking and cavitation were not checked.")
    fields.warn("no_vapour_pressure", "p1", template)
    if isinstance(inlet.fluid, Liquid):
        unchoked = replace(inlet.fluid, vapour_pressure=None, expansion=None)
        inlet = inlet._replace(fluid=unchoked, throttling=None)
    return Pressure(STAND_IN_P1, stand_in.unit), inlet


def read_line_loss(fields: Fields) -> float | None:
    """In Pa. It is a difference, so a gauge unit adds no atmosphere."""
    loss = fields.quantity("line_loss")
    if loss is None:
        return None
    return fields.checked("line_loss", loss.value * loss.unit.factor, loss.unit.difference)


def _flow(fields: Fields) -> Quantity | None:
    fields.require("flow")
    flow = fields.quantity("flow")
    if flow and flow.value == 0:
        template = _("{label}: it must be above zero, unless the case's role is “closed”.")
        fields.fail("out_of_range", "flow", template)
    elif flow and flow.value < 0:
        fields.fail("out_of_range", "flow", _("{label}: it must be above zero."))
    return flow


def _mass_flow(fields: Fields, flow: Quantity, fluid: Fluid, key: str = "flow") -> float | None:
    """The flow in kg/s: a volume flow times ρ₁, or a normal or standard one, in kmol/s, times M."""
    si = flow.si
    if flow.unit.basis is Basis.VOLUME:
        si *= fluid.density
        if not isinstance(fluid, Liquid):
            template = _(
                "{label}: {unit} is taken at the inlet's pressure and temperature. "
                "For normal or standard volume choose Nm³/h, Sm³/h or scfh."
            )
            fields.warn("actual_volume", key, template, unit=flow.unit.symbol)
    elif flow.unit.basis is Basis.MOLAR:
        if not isinstance(fluid, Gas):
            template = _("{label}: {unit} is a unit for gases. Give a mass or volume flow.")
            fields.fail("wrong_phase", key, template, unit=flow.unit.symbol)
            return None
        if fluid.molar_mass is None:
            template = _("{label}: enter it, since the flow is in {unit}.")
            fields.fail("missing", "molar_mass", template, unit=flow.unit.symbol)
            return None
        si *= fluid.molar_mass
    return fields.checked(key, si, flow.unit)
