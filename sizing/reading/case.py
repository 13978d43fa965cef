"""Reads a whole record into a case."""

from sizing.case import Case
from sizing.fluid import Fluid, Gas, Phase
from sizing.keys import Record
from sizing.messages import CaseError
from sizing.messages import gettext_noop as _
from sizing.reading.fields import Fields
from sizing.reading.fluid import read_fluid, read_phase
from sizing.reading.pressures import read_absolute, read_atmosphere, read_drop
from sizing.reading.sizes import read_pipe
from sizing.reading.valve import read_valve
from sizing.units import Basis, Quantity
from sizing.valve import Catalogue


def read_case(record: Record, catalogue: Catalogue | None = None) -> Case:
    """Raises `CaseError` with every problem found, one per field."""
    fields = Fields(record)
    fields.require("flow")
    flow = fields.quantity("flow")
    if flow and flow.value <= 0:
        fields.fail("out_of_range", "flow", _("{label}: it must be above zero."))
    atmosphere = read_atmosphere(fields)
    fields.require("p1")
    p1 = read_absolute(fields, "p1", atmosphere)
    dp = read_drop(fields, p1, atmosphere)
    t1 = fields.si("t1")
    phase = read_phase(fields)
    fluid = read_fluid(fields, phase, p1, t1, atmosphere) if phase else None
    mass_flow = _mass_flow(fields, flow, fluid) if flow and fluid else None
    needs = {"xt" if phase is Phase.GAS else "fl"}
    if fields.has("viscosity") and fields.has("valve_size"):
        needs |= {"fl", "fd"}
    valve = read_valve(fields, catalogue, needs)
    size = valve.size if valve else None
    pipe_in, pipe_out = read_pipe(fields, "pipe_in", size), read_pipe(fields, "pipe_out", size)
    if fields.problems:
        raise CaseError(*fields.problems)
    assert fluid and mass_flow and p1 and dp and valve  # noqa: PT018 - or a problem was noted
    return Case(
        fluid,
        mass_flow,
        p1.si,
        dp,
        t1,
        valve,
        pipe_in,
        pipe_out,
        atmosphere,
        p1.unit,
        tuple(fields.warnings),
    )


def _mass_flow(fields: Fields, flow: Quantity, fluid: Fluid) -> float | None:
    si = flow.si
    if flow.unit.basis is Basis.VOLUME:
        si *= fluid.density
        if isinstance(fluid, Gas):
            template = _(
                "{label}: {unit} is taken at the inlet's pressure and temperature. "
                "For normal or standard volume choose Nm³/h, Sm³/h or scfh."
            )
            fields.warn("actual_volume", "flow", template, unit=flow.unit.symbol)
    elif flow.unit.basis is Basis.MOLAR:
        if not isinstance(fluid, Gas):
            template = _("{label}: {unit} is a unit for gases. Give a mass or volume flow.")
            fields.fail("wrong_phase", "flow", template, unit=flow.unit.symbol)
            return None
        if fluid.molar_mass is None:
            template = _("{label}: enter it, since the flow is in {unit}.")
            fields.fail("missing", "molar_mass", template, unit=flow.unit.symbol)
            return None
        si *= fluid.molar_mass
    return fields.checked("flow", si, flow.unit)
