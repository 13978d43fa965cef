"""What one valve has to do: its operating points and its circuit, apart from any valve."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from sizing.assumed_body import with_body_if_viscous
from sizing.case import Case
from sizing.circuit.installed import design_case
from sizing.circuit.sources import Circuit, circuit_of
from sizing.fluid import Liquid
from sizing.keys import Record
from sizing.messages import CaseError, Message, message
from sizing.messages import gettext_noop as _
from sizing.reading.case import GIVEN_KEYS, read_case
from sizing.reading.line import read_line
from sizing.reading.tags import Row, case_name, complete_rows
from sizing.reading.valve import TYPED_VALVE_KEYS
from sizing.solution import operating_point
from sizing.valve import Catalogue
from sizing.words import name_key


@dataclass(frozen=True, slots=True)
class Duty:
    """A tag's cases and circuit, ready for any valve to be tried in them."""

    rows: list[Row]
    cases: list[Case]  # each with its flow and drop known
    in_circuit: list[int]  # the positions of the process fluid's cases: not a purge or a flush
    circuit: Circuit | None
    circuit_problem: Message | None = None

    @property
    def process_cases(self) -> list[Case]:
        """The cases that count for the circuit."""
        return [self.cases[position] for position in self.in_circuit]

    @property
    def design(self) -> Case:
        """The process fluid's case of the largest flow."""
        return design_case(self.process_cases)

    @property
    def normal(self) -> int | None:
        """The position of the normal case. A lone case counts as normal."""
        names = [case_name(row.record.get("case")) for row in self.rows]
        if len(names) == 1:
            return 0
        return names.index("normal") if "normal" in names else None


def read_duty(
    records: Sequence[Record], catalogue: Catalogue | None, line: Mapping[str, Any] | None = None
) -> Duty:
    """The duty of one tag's records. `line` is its pipeline as the editor stores it, if built.

    Raises `CaseError` if any case cannot be read: a valve chosen without it could be wrong.
    """
    rows = complete_rows(records)
    if not rows:
        raise CaseError(message("missing", "flow", _("Enter an operating point first.")))
    cases = [_without_valve(row.record, catalogue) for row in rows]
    in_circuit = _of_the_process_fluid(rows, cases)
    process = [cases[position] for position in in_circuit]
    try:
        if line and isinstance(process[0].fluid, Liquid):
            return Duty(rows, cases, in_circuit, _built_pipeline(line, process))
        return Duty(rows, cases, in_circuit, circuit_of(process))
    except CaseError as error:
        return Duty(rows, cases, in_circuit, None, error.problems[0])


def _main_position(rows: Sequence[Row]) -> int:
    """The position of the normal case; failing that the maximum's, the minimum's, or the first."""
    names = [case_name(row.record.get("case")) for row in rows]
    for name in ("normal", "max", "min"):
        if name in names:
            return names.index(name)
    return 0


def _of_the_process_fluid(rows: Sequence[Row], cases: Sequence[Case]) -> list[int]:
    """One law of loss against mass flow holds for one fluid: the normal case's, or the like."""
    main = _main_position(rows)
    fluids = [
        (name_key(str(row.record.get("fluid", ""))), type(case.fluid))
        for row, case in zip(rows, cases, strict=True)
    ]
    return [position for position, fluid in enumerate(fluids) if fluid == fluids[main]]


def _without_valve(record: Record, catalogue: Catalogue | None) -> Case:
    """The case with its flow and drop known, and nothing said of the valve that it has."""
    if all(record.get(key) is None for key in GIVEN_KEYS):
        valve_keys = ("valve", *TYPED_VALVE_KEYS)
        process = {key: value for key, value in record.items() if key not in valve_keys}
        case = read_case(process, catalogue)
    else:  # the flow or the drop may follow from the valve that is there now
        case = read_case(record, catalogue)
        if case.kv is not None:
            at = operating_point(with_body_if_viscous(case))
            case = replace(case, kv=None, mass_flow=case.mass_flow or at.mass_flow, dp=at.dp)
    warnings = tuple(warning for warning in case.warnings if warning.key not in TYPED_VALVE_KEYS)
    origins = {key: origin for key, origin in case.origins.items() if key not in TYPED_VALVE_KEYS}
    return replace(case, warnings=warnings, origins=origins)


def _built_pipeline(typed: Mapping[str, Any], cases: Sequence[Case]) -> Circuit:
    design = design_case(cases)
    pipeline = read_line(typed, design)
    p1, p2 = pipeline.pressures(design.known_mass_flow)
    if p1 <= p2 or p1 <= 0:
        raise CaseError(no_pressure_left(design, p2 - p1))
    return pipeline


def no_pressure_left(case: Case, shortfall: float) -> Message:
    """The error for a pipeline that, at the case's flow, lacks `shortfall` in Pa."""
    template = _(
        "At {flow} the line leaves no pressure for the valve: it is {dp} short. "
        "Raise the source pressure, or enlarge the line."
    )
    flow = case.units.mass_flow(case.known_mass_flow, case.fluid)
    return message("no_circuit", None, template, flow=flow, dp=case.units.drop(max(0.0, shortfall)))
