"""Reads a whole record into a case."""

import re

from sizing.case import Case, UserUnits
from sizing.constants import KV_PER_CV
from sizing.fluid import Fluid, Gas, Liquid, Phase
from sizing.keys import KEYS, Record
from sizing.mechanical.reading.hazards import has_solids
from sizing.messages import CaseError, Term, message
from sizing.messages import gettext_noop as _
from sizing.reading.fields import Fields, excerpt
from sizing.reading.heating import check_circuit, read_circuit_type
from sizing.reading.other_terms import PHASE_FLOWS
from sizing.reading.pressures import LEAST_DROP
from sizing.reading.process import read_line_loss, read_process
from sizing.reading.roles import read_role
from sizing.reading.saved_fluid import apply_saved_fluid
from sizing.reading.severe import read_plate
from sizing.reading.sizes import read_pipe
from sizing.reading.valve import read_valve
from sizing.refusals import plate_too_small
from sizing.valve import Catalogue, Valve

GIVEN_KEYS = ("kv", "cv", "travel")
SOLVE_FOR = "solve_for"
_RATING_KEYS = ("valve", "rated_kv", "rated_cv", "curve")
GIVEN_TOLERANCE = 0.01  # relative, between a Kv, a Cv and a travel that are all given
_DECIBELS = re.compile(r"(?:max\.?|[<≤]=?)?\s*([0-9]{2,3}(?:[.,][0-9])?)\s*(?:db.*)?", re.I)


def read_case(record: Record, catalogue: Catalogue | None = None, *, heating: bool = False) -> Case:
    """The record as a case in SI. Raises `CaseError` with every problem found, one per field.

    With `heating`, a case may leave its drop open even if it names no type of circuit.
    """
    fields = Fields(record)
    saved = catalogue.fluid(fields.text("fluid")) if catalogue else None
    if saved:
        apply_saved_fluid(fields, saved)
    circuit_type = read_circuit_type(fields)
    process = read_process(fields, _unknown(fields), by_authority=heating or bool(circuit_type))
    fluid = process.inlet.fluid
    check_circuit(fields, circuit_type, fluid)
    has_body = fields.has("valve_size") or fields.has("valve")
    valve = read_valve(fields, catalogue, factors_used(process.inlet.phase, fluid, has_body))
    size = valve.size if valve else None
    pipe_in = read_pipe(fields, "pipe_in", size)
    pipe_out = read_pipe(fields, "pipe_out", size)
    wall = fields.si("pipe_wall")
    line_loss = read_line_loss(fields)
    kv_key = _given_key(fields)
    kv = None
    if valve and process.unknown != "kv":
        kv = _given_kv(fields, kv_key, valve) if kv_key else _wide_open(fields, valve)
    noise_limit = _noise_limit(fields)
    noise_credit = fields.number("noise_credit")
    a_eta_liquid = fields.number("a_eta_liquid")
    bypass_kv = fields.number("bypass_kv")
    plate = read_plate(fields, pipe_out)
    role = read_role(fields)
    if fields.problems:
        raise CaseError(*fields.problems)
    assert fluid and process.p1 and valve  # noqa: PT018 - or a problem was noted
    case = Case(
        fluid=fluid,
        kv=kv,
        kv_key=kv_key or "kv",
        mass_flow=process.mass_flow,
        p1=process.p1.si,
        dp=process.dp,
        t1=process.inlet.t1,
        valve=valve,
        pipe_in=pipe_in,
        pipe_out=pipe_out,
        pipe_wall=wall,
        line_loss=line_loss,
        atmosphere=process.atmosphere,
        noise_limit=noise_limit,
        units=UserUnits(process.p1.unit, process.flow_unit),
        substance=process.inlet.substance,
        origins=fields.origins,
        warnings=tuple(fields.warnings),
        a_eta_liquid=a_eta_liquid,
        throttling=process.inlet.throttling,
        role=role,
        plate=plate,
        noise_credit=noise_credit,
        has_solids=has_solids(fields.text("hazards"), fields.text("fluid")),
        has_p1=fields.has("p1"),
        heat=process.heat,
        circuit_type=circuit_type,
        bypass_kv=bypass_kv,
        is_drop_open=process.is_drop_open,
    )
    if plate and kv is None and case.valve_dp < LEAST_DROP:
        raise CaseError(plate_too_small(case))
    return case.with_its_open_drop()


def _given_key(fields: Fields) -> str | None:
    """The first of Kv, Cv and travel that is typed."""
    return next((key for key in GIVEN_KEYS if fields.has(key)), None)


def _unknown(fields: Fields) -> str:
    """What is solved for: "kv", "flow" or "dp".

    A Kv or a travel stands in for the flow or for the drop, whichever is not given.
    """
    given = _given_key(fields)
    if given is None:
        # The calculator says what it solves for, so the error can name what is really lacking.
        wanted = {"flow": "flow", "p2": "dp"}.get(fields.text(SOLVE_FOR), "kv")
        if wanted != "kv" and not any(map(fields.has, _RATING_KEYS)):
            fields.fail("missing", "kv", _("{label}: enter it, or a Cv, or a travel."))
        return wanted
    if not (fields.has("p2") or fields.has("dp")):
        return "dp"
    if not any(map(fields.has, ("flow", "heat_duty", *PHASE_FLOWS))):
        return "flow"
    template = _("{label}: not used, since the flow and both pressures are given.")
    fields.warn("not_used", given, template)
    return "kv"


def _given_kv(fields: Fields, key: str, valve: Valve) -> float | None:
    """The Kv in m³/h that the field `key` gives. The other two of its kind must agree."""
    values = {name: fields.number(name) for name in GIVEN_KEYS}
    if values["cv"]:
        values["cv"] *= KV_PER_CV
    if values["travel"] and valve.curve:
        values["travel"] = valve.curve.kv_at(values["travel"] / 100)
        if not values["travel"]:
            fields.fail("out_of_range", "travel", _("{label}: the valve is still shut there."))
    elif values["travel"]:
        template = _("{label}: it needs a catalogue valve, or a rated Kv and a characteristic.")
        fields.fail("missing", "travel", template)
        return None
    kv = values[key]
    for name, other in values.items():
        if kv and other and abs(other / kv - 1) > GIVEN_TOLERANCE:
            template = _("{label}: it disagrees with “{other}”. Correct one, or clear it.")
            fields.fail("inconsistent", name, template, other=Term(KEYS[key].label))
    return kv


def _wide_open(fields: Fields, valve: Valve) -> float | None:
    """The rated Kv in m³/h, for a calculator that is given a valve but no opening."""
    if valve.rated_kv:
        template = _("No Kv, Cv or travel is given, so the valve is taken as wide open.")
        fields.assume("wide_open_assumed", "kv", template)
    return valve.rated_kv


def factors_used(phase: Phase | None, fluid: Fluid | None, has_body: bool) -> set[str]:
    """The valve's factors that bear on this case's results."""
    if phase is Phase.GAS:
        needs = {"xt"}
    elif phase is Phase.TWO_PHASE:
        needs = {"fl", "xt"}
    else:
        needs = {"fl"}
    if isinstance(fluid, Liquid) and (fluid.vapour_pressure is not None or fluid.viscosity):
        needs.add("fd")
    if isinstance(fluid, Gas) and has_body:
        needs |= {"fl", "fd", "a_eta"}
    return needs


def _noise_limit(fields: Fields) -> float | None:
    """The tag's allowable sound level in dB(A), from a text such as "max 85 dBA"."""
    text = fields.text("noise_limit")
    match = _DECIBELS.fullmatch(text)
    limit = float(match[1].replace(",", ".")) if match else None
    if limit:
        return limit
    if match:
        template = _("The allowable sound level cannot be zero, so the project's applies.")
        fields.warnings.append(message("not_used", "noise_limit", template))
    elif text:
        template = _("The allowable sound level “{text}” is no number, so the project's applies.")
        fields.warnings.append(message("not_used", "noise_limit", template, text=excerpt(text)))
    return None
