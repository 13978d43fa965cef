"""What one valve has to do: its operating points and its circuit, apart from any valve."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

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
from sizing.words import fold


@dataclass(frozen=True, slots=True)
class Duty:
    rows: list[Row]
    cases: list[Case]  # each with its flow and drop known
    in_circuit: list[int]  # the positions of the process fluid's cases: not a purge or a flush
    circuit: Circuit | None
    circuit_problem: Message | None = None

    @property
    def process_cases(self) -> list[Case]:
        return [self.cases[position] for position in self.in_circuit]

    @property
    def design(self) -> Case:
        return design_case(self.process_cases)

    @property
    def normal(self) -> int | None:
        """The position of the normal case. A lone case counts as normal."""
        names = [case_name(row.record.get("case")) for row in self.rows]
        return 0 if len(names) == 1 else names.index("normal") if "normal" in names else None


def read_duty(
    records: Sequence[Record], catalogue: Catalogue | None, line: Mapping[str, Any] | None = None
) -> Duty:
    """Raises `CaseError` if any case cannot be read: a valve chosen without it could be wrong."""
    rows = complete_rows(records)
    if not rows:
        raise CaseError(message("missing", "flow", _("Enter an operating point first.")))
    cases = [_without_valve(row.record, catalogue) for row in rows]
    in_circuit = _of_the_process_fluid(rows, cases)
    process = [cases[position] for position in in_circuit]
    try:
        if line and isinstance(process[0].fluid, Liquid):
            return Duty(rows, cases, in_circuit, _built(line, process))
        return Duty(rows, cases, in_circuit, circuit_of(process))
    except CaseError as error:
        return Duty(rows, cases, in_circuit, None, error.problems[0])


def _of_the_process_fluid(rows: Sequence[Row], cases: Sequence[Case]) -> list[int]:
    """One law of loss against mass flow holds for one fluid: the normal case's, or the like."""
    names = [case_name(row.record.get("case")) for row in rows]
    main = next((names.index(name) for name in ("normal", "max", "min") if name in names), 0)
    fluids = [
        (fold(str(row.record.get("fluid", ""))), type(case.fluid))
        for row, case in zip(rows, cases, strict=True)
    ]
    return [position for position, fluid in enumerate(fluids) if fluid == fluids[main]]


def _without_valve(record: Record, catalogue: Catalogue | None) -> Case:
    if all(record.get(key) is None for key in GIVEN_KEYS):
        process = {k: v for k, v in record.items() if k not in ("valve", *TYPED_VALVE_KEYS)}
        case = read_case(process, catalogue)
    else:  # the flow or the drop may follow from the valve that is there now
        case = read_case(record, catalogue)
        if case.kv is not None:
            at = operating_point(case)
            case = replace(case, kv=None, mass_flow=case.mass_flow or at.mass_flow, dp=at.dp)
    own = tuple(w for w in case.warnings if w.key not in TYPED_VALVE_KEYS)
    origins = {k: v for k, v in case.origins.items() if k not in TYPED_VALVE_KEYS}
    return replace(case, warnings=own, origins=origins)


def _built(typed: Mapping[str, Any], cases: Sequence[Case]) -> Circuit:
    design = design_case(cases)
    line = read_line(typed, design)
    p1, p2 = line.pressures(design.mass_flow or 0)
    if p1 <= p2 or p1 <= 0:
        raise CaseError(no_pressure_left(design, p2 - p1))
    return line


def no_pressure_left(case: Case, shortfall: float) -> Message:
    template = _(
        "At {flow} the line leaves no pressure for the valve: it is {dp} short. "
        "Raise the source pressure, or enlarge the line."
    )
    flow = case.units.mass_flow(case.mass_flow or 0, case.fluid)
    return message("no_circuit", None, template, flow=flow, dp=case.units.drop(max(0.0, shortfall)))
