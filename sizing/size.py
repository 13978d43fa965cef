"""From records to results: the one path that pages, commands and workers share."""

from collections.abc import Sequence
from dataclasses import replace
from math import isfinite

from sizing import checks
from sizing.capacity import turbulent_capacity, valve_reynolds
from sizing.case import Case
from sizing.fluid import Gas, Phase
from sizing.keys import Record
from sizing.messages import CaseError
from sizing.reading.case import read_case
from sizing.reading.fields import Fields
from sizing.reading.tags import Row, case_name, complete_rows, group_by_tag, tag_name
from sizing.reading.valve import read_valve
from sizing.result import Result
from sizing.solve import required_kv
from sizing.valve import Catalogue, Valve


def size_records(records: Sequence[Record], catalogue: Catalogue | None = None) -> list[Result]:
    """One result per record, in order. A case with an error does not stop the others."""
    results: dict[int, Result] = {}
    for positions in group_by_tag(records):
        sized = size_tag([records[position] for position in positions], catalogue)
        results.update(zip(positions, sized, strict=True))
    return [results[position] for position in range(len(records))]


def size_tag(records: Sequence[Record], catalogue: Catalogue | None = None) -> list[Result]:
    """The same for the operating points of one valve."""
    return [_size_row(row, catalogue) for row in complete_rows(records)]


def valve_of(record: Record, catalogue: Catalogue | None = None) -> Valve | None:
    """As much of the valve as can be read, whatever the state of the process data."""
    return read_valve(Fields(record), catalogue, set())


def _size_row(row: Row, catalogue: Catalogue | None) -> Result:
    try:
        result = size_case(read_case(row.record, catalogue))
    except CaseError as error:
        result = Result(problems=error.problems)
    return replace(
        result,
        tag=tag_name(row.record),
        case=case_name(row.record.get("case")),
        warnings=(*result.warnings, *row.notes()),
    )


def size_case(case: Case) -> Result:
    installation = case.installation
    given = _given(case)
    kv = required_kv(installation, case.mass_flow, case.dp)
    if kv is None:
        return replace(given, problems=(checks.too_small(case),))
    at = turbulent_capacity(installation, kv, case.dp)
    reynolds = valve_reynolds(installation, at, case.mass_flow)
    travel = case.valve.travel_at(kv)
    return replace(
        given,
        kv=kv,
        travel=None if travel is None else 100 * travel,
        choked=case.dp >= at.dp_choked,
        regime="turbulent",
        fl=at.fl,
        xt=at.xt,
        fd=at.fd,
        fp=at.fp,
        flp=at.flp,
        xtp=at.xtp,
        y=at.y,
        reynolds=reynolds,
        dp_choked=at.dp_choked if isfinite(at.dp_choked) else None,
        warnings=(
            *checks.travel_warnings(case, kv),
            *checks.flow_warnings(case, at, reynolds),
            *checks.range_warnings(case, at),
            *given.warnings,
        ),
    )


def _given(case: Case) -> Result:
    """The part of a result that holds even if no Kv is found."""
    fluid = case.fluid
    names = ("viscosity", "vapour_pressure", "critical_pressure", "ff", "molar_mass", "gamma", "z")
    properties = {name: getattr(fluid, name, None) for name in names}
    properties |= {"t1": case.t1, "atmosphere": case.atmosphere}
    return Result(
        valve=case.valve.model,
        mass_flow=case.mass_flow,
        p1=case.p1,
        dp=case.dp,
        phase=Phase.GAS.value if isinstance(fluid, Gas) else Phase.LIQUID.value,
        density=fluid.density,
        properties={name: value for name, value in properties.items() if value is not None},
        warnings=(*checks.installation_warnings(case), *case.warnings),
    )
