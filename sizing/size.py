"""From records to results: the one path that pages, commands and workers share."""

from collections.abc import Sequence
from math import isfinite
from typing import Any

from sizing import checks, working
from sizing.answers import without_answers
from sizing.assumed_body import with_body_if_viscous
from sizing.capacity import Capacity
from sizing.case import Case
from sizing.flow_curve import flow_curve, pressure_profile
from sizing.fluid import TwoPhase, phase_of
from sizing.heating import bypass_kv
from sizing.keys import Origin, Record
from sizing.limits import USUAL_LIMITS, Limits
from sizing.messages import CaseError
from sizing.point_checks import service_breaches, travel_breaches
from sizing.reading.case import read_case
from sizing.reading.fields import Fields
from sizing.reading.roles import read_closed, role_of
from sizing.reading.tags import Row, case_name, complete_rows, group_by_tag, tag_name
from sizing.reading.valve import read_valve
from sizing.result import PlateResult, Result
from sizing.roles import Role
from sizing.solution import Solution, operating_point, solution_at
from sizing.valve import Catalogue, Valve

_PROPERTIES = (
    "density", "viscosity", "vapour_pressure", "critical_pressure", "ff", "molar_mass", "gamma",
    "z",
)  # fmt: skip


def size_records(
    records: Sequence[Record],
    catalogue: Catalogue | None = None,
    limits: Limits = USUAL_LIMITS,
    *,
    explain: bool = False,
) -> list[Result]:
    """One result per record, in order. A case with an error does not stop the others.

    Records that share a tag are one valve. With `explain`, each result carries its calculation
    record and its flow curve.
    """
    results: dict[int, Result] = {}
    for positions in group_by_tag(records):
        own = [records[position] for position in positions]
        sized = size_tag(own, catalogue, limits, explain=explain)
        results.update(zip(positions, sized, strict=True))
    return [results[position] for position in range(len(records))]


def size_tag(
    records: Sequence[Record],
    catalogue: Catalogue | None = None,
    limits: Limits = USUAL_LIMITS,
    *,
    explain: bool = False,
) -> list[Result]:
    """One result per record, in order, for the cases of one valve.

    A value that only some of the records have is passed to the others, where it holds for them.
    With `explain`, each result carries its calculation record and its flow curve.
    """
    results = []
    for row in complete_rows(records):
        try:
            if role_of(row.record) is Role.CLOSED:
                result = closed_result(row.record)
            else:
                case = read_case(row.record, catalogue, heating=limits.heating)
                result = size_case(case, limits, explain=explain)
        except CaseError as error:
            result = Result(problems=error.problems)
        results.append(named_after(row, result))
    checks.note_flows_out_of_order(results)
    return results


def closed_result(record: Record) -> Result:
    """Of a case that is not sized. Raises `CaseError` if it cannot be read."""
    closed = read_closed(record)
    known = {"t1": closed.t1, "atmosphere": closed.atmosphere}
    properties = {key: value for key, value in known.items() if value is not None}
    return Result(role=Role.CLOSED.value, p1=closed.p1, dp=closed.dp, properties=properties)


def named_after(row: Row, result: Result) -> Result:
    """Gives the result its row's tag and case, and notes the values that the row borrowed."""
    result.tag = tag_name(row.record)
    result.case = case_name(row.record.get("case"))
    result.warnings += tuple(row.notes())
    result.origins = {**result.origins, **dict.fromkeys(row.borrowed, Origin.BORROWED)}
    return result


def valve_of(record: Record, catalogue: Catalogue | None = None) -> Valve | None:
    """As much of the valve as can be read, whatever the state of the process data."""
    return read_valve(Fields(without_answers(record)), catalogue, needs=set())


def size_case(case: Case, limits: Limits = USUAL_LIMITS, *, explain: bool = False) -> Result:
    """The result of a case that has been read; one with `problems` if it has no solution."""
    case = with_body_if_viscous(case)
    trials: list[Capacity] = []
    try:
        at = operating_point(case, trials if explain else None)
        solution = solution_at(case, at)
    except CaseError as error:
        return Result(**_given(case), problems=error.problems)
    result = result_of(solution, case.limits_within(limits))
    if explain:
        result.working = {
            "equations": working.equations(solution),
            "search": working.search(trials, at) if trials else [],
            **flow_curve(solution),
            **pressure_profile(solution),
        }
    return result


def result_of(solution: Solution, limits: Limits) -> Result:
    """The figures of a solved case, with its warnings against those limits."""
    case = solution.case
    at = solution.at
    outlet = solution.outlet
    cavitation = solution.cavitation
    given: dict[str, Any] = _given(case) | {"mass_flow": solution.mass_flow, "dp": solution.dp}
    given["warnings"] = (*checks.all_warnings(solution, limits), *given["warnings"])
    travel = solution.travel
    cooled = case.throttling.to(case.p1 - solution.dp) if case.throttling else None
    degrees = None
    if travel is not None and case.valve.rated_degrees:
        degrees = travel * case.valve.rated_degrees
    return Result(
        **given,
        kv=at.kv,
        travel=None if travel is None else 100 * travel,
        degrees=degrees,
        choked=at.choked,
        regime=at.regime,
        fl=at.fl,
        xt=at.xt,
        fd=at.fd,
        fp=at.fp,
        flp=at.flp,
        xtp=at.xtp,
        y=at.y,
        fr=at.viscous.fr if at.viscous else None,
        reynolds=at.reynolds,
        dp_choked=at.dp_choked if isfinite(at.dp_choked) else None,
        cavitation=cavitation.level if cavitation else None,
        sigma=cavitation.sigma if cavitation else None,
        noise_dba=solution.noise_dba,
        velocity=outlet.velocity,
        mach=outlet.mach,
        vapour_fraction=solution.parts[-1].outlet.vapour_fraction,
        t2=cooled.temperature if cooled else None,
        freezes=cooled.freezes if cooled else False,
        wide_open_flow=solution.wide_open_flow(),
        kv_by_model=solution.kv_by_model(),
        plate=_plate_result(solution),
        breaches=(
            *travel_breaches(case.valve, at.kv, case, limits),
            *service_breaches(solution, limits),
        ),
    )


def _plate_result(solution: Solution) -> PlateResult | None:
    plate, own = solution.case.plate, solution.plate
    if plate is None or own is None:
        return None
    return PlateResult(
        kv=plate.kv,
        holes=plate.holes,
        p1=own.case.p1,
        dp=own.at.dp,
        choked=own.at.choked,
        cavitation=own.cavitation.level if own.cavitation else None,
        velocity=own.outlet.velocity,
        mach=own.outlet.mach,
        noise_dba=own.outlet.noise_dba,
        valve_noise_dba=solution.outlet.noise_dba,
    )


def _given(case: Case) -> dict[str, Any]:
    """The part of a result that holds even if the case has no solution."""
    is_three_way = case.circuit_type and case.circuit_type.is_three_way
    return {
        "role": case.role.value,
        "stages": case.valve.stages,
        "bypass_kv": bypass_kv(case.bypass_kv, case.valve.rated_kv) if is_three_way else None,
        "valve": case.valve.model,
        "solved_for": _solved_for(case),
        "mass_flow": case.mass_flow,
        "p1": case.p1 if case.has_p1 else None,
        "dp": case.dp,
        "phase": phase_of(case.fluid).value,
        "substance": case.substance,
        "density": case.fluid.density,
        "properties": _properties(case),
        "origins": case.origins,
        "warnings": (*checks.installation_warnings(case), *case.warnings),
    }


def _solved_for(case: Case) -> str:
    if case.kv is None:
        return "kv"
    return "flow" if case.mass_flow is None else "p2"


def _properties(case: Case) -> dict[str, float]:
    """The known properties in SI, by key. Of two phases, the liquid's win a shared key."""
    fluid = case.fluid
    properties = {"t1": case.t1, "atmosphere": case.atmosphere}
    parts = (fluid.gas, fluid.liquid) if isinstance(fluid, TwoPhase) else (fluid,)
    for part in parts:
        properties |= {name: getattr(part, name) for name in _PROPERTIES if hasattr(part, name)}
    if isinstance(fluid, TwoPhase):
        properties |= {"gas_fraction": fluid.gas_fraction, "gas_density": fluid.gas.density}
    if case.heat:
        properties |= {"heat_duty": case.heat.duty, "heat_capacity": case.heat.heat_capacity}
    return {name: value for name, value in properties.items() if value is not None}
