"""What one valve has to do: its operating points and its circuit, apart from any valve."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from sizing.assumed_body import with_body_if_viscous
from sizing.case import Case
from sizing.circuit.installed import Installed, design_case
from sizing.circuit.sources import Circuit, circuit_of, from_loss
from sizing.fluid import Liquid
from sizing.keys import Record
from sizing.limits import Limits
from sizing.mechanical.lines import Lines
from sizing.mechanical.meanings import MAX_RATED_KV
from sizing.messages import CaseError, Message, message
from sizing.messages import gettext_noop as _
from sizing.outlet import flashes_at
from sizing.pipes import Pipe
from sizing.plate import Plate, size_of_pipe
from sizing.reading.case import GIVEN_KEYS, read_case
from sizing.reading.line import read_line
from sizing.reading.roles import role_of
from sizing.reading.tags import Row, case_name, complete_rows
from sizing.reading.valve import TYPED_VALVE_KEYS
from sizing.result import Result
from sizing.roles import Role
from sizing.size import closed_result, named_after
from sizing.solution import Solution, operating_point, plate_after, solution_at
from sizing.valve import Catalogue, Valve
from sizing.words import name_key


@dataclass(frozen=True)
class Duty:
    """A tag's cases and circuit, ready for any valve to be tried in them."""

    rows: list[Row]
    cases: list[Case]  # each with its flow and drop known
    in_circuit: list[int]  # the positions of the process fluid's cases: not a purge or a start-up
    circuit: Circuit | None
    circuit_problem: Message | None = None
    # The closed cases, which are not among the others, by their position among the tag's.
    closed: Mapping[int, Result] = field(default_factory=dict)
    max_rated_kv: float | None = None  # m³/h
    is_max_rated_kv_unclear: bool = False

    @property
    def process_cases(self) -> list[Case]:
        """The cases that count for the circuit."""
        return [self.cases[position] for position in self.in_circuit]

    @cached_property
    def design(self) -> Case:
        """The process fluid's case of the largest flow."""
        return design_case(self.process_cases)

    @cached_property
    def continuous(self) -> list[int]:
        """The positions of the cases in which the valve must control well."""
        return [number for number, case in enumerate(self.cases) if case.role is Role.CONTINUOUS]

    @cached_property
    def normal(self) -> int | None:
        """The position of the normal case. A lone continuous case counts as normal."""
        if len(self.continuous) == 1:
            return self.continuous[0]
        return next((each for each in self.continuous if _name(self.rows[each]) == "normal"), None)

    @cached_property
    def flashes(self) -> bool:
        """Whether a liquid leaves below its vapour pressure, in a case of everyday running."""
        working = [self.cases[position] for position in self.continuous] or self.cases
        return any(flashes_at(case, case.p1 - case.known_dp) for case in working)

    @cached_property
    def expands(self) -> bool:
        """Whether the fluid needs more room after the valve, which may then be as large."""
        return self.flashes or not isinstance(self.design.fluid, Liquid)

    @cached_property
    def line_sizes(self) -> tuple[int, int] | None:
        """The DN of the inlet and the outlet line. One stands for both; None without either."""
        sizes = [pipe.dn for pipe in (self.design.pipe_in, self.design.pipe_out) if pipe]
        return (sizes[0], sizes[-1]) if sizes else None

    @cached_property
    def is_three_way(self) -> bool:
        """Its circuit is a mixing or a diverting one."""
        circuit_type = self.design.circuit_type
        return circuit_type is not None and circuit_type.is_three_way

    @cached_property
    def plates(self) -> list[Solution | None]:
        """Each case's plate solved, if it has one that is the same after any valve."""
        return [
            plate_after(case, case.valve_dp, case.known_mass_flow)
            if case.plate and case.plate.size
            else None
            for case in self.cases
        ]

    @property
    def leaves_a_drop(self) -> bool:
        """Any plate leaves the valve some of the drop, in every case."""
        return all(case.valve_dp > 0 for case in self.cases if case.plate)

    def limits_within(self, limits: Limits) -> Limits:
        """The project's, as they apply to this duty."""
        return self.design.limits_within(limits)

    def place(self, position: int) -> int:
        """The position among all the tag's cases of the one at that position here."""
        count = len(self.cases) + len(self.closed)
        return [each for each in range(count) if each not in self.closed][position]

    def installed(self, valve: Valve) -> Installed | None:
        """That valve in the circuit; None if the circuit or the valve's curve is not known."""
        if self.circuit is None or valve.curve is None:
            return None
        design = self.design.with_valve(valve)
        with_its_drop = from_loss([design]) if design.is_drop_open else None
        return Installed(design, with_its_drop or self.circuit)

    def with_plate(self, plate: Plate | None) -> "Duty":
        """With that plate in place of its own, if any. See `leaves_a_drop` before sizing it."""
        return self._with([replace(case, plate=plate) for case in self.cases])

    def between(self, pipe_in: Pipe | None, pipe_out: Pipe | None) -> "Duty":
        """In other pipes, of standard weight."""
        plate = self.design.plate
        if plate:
            plate = replace(plate, size=size_of_pipe(pipe_out) if pipe_out else None)
        return self._with([
            replace(case, pipe_in=pipe_in, pipe_out=pipe_out, pipe_wall=None, plate=plate)
            for case in self.cases
        ])  # fmt: skip

    def only(self, positions: Sequence[int]) -> "Duty":
        """With some of its cases, and no circuit."""
        rows = [self.rows[position] for position in positions]
        cases = [self.cases[position] for position in positions]
        in_circuit = _of_the_process_fluid(rows, cases)
        return replace(self, rows=rows, cases=cases, in_circuit=in_circuit, circuit=None, closed={})

    def _with(self, cases: list[Case]) -> "Duty":
        return replace(self, cases=list(map(_with_its_plate_solved, cases)))


def read_duty(
    records: Sequence[Record],
    catalogue: Catalogue | None,
    line: Mapping[str, Any] | None = None,
    *,
    heating: bool = False,
) -> Duty:
    """The duty of one tag's records. `line` is its pipeline as the editor stores it, if built.

    Raises `CaseError` if any case cannot be read: a valve chosen without it could be wrong.
    """
    all_rows = complete_rows(records)
    closed = {
        position: named_after(row, closed_result(row.record))
        for position, row in enumerate(all_rows)
        if role_of(row.record) is Role.CLOSED
    }
    rows = [row for position, row in enumerate(all_rows) if position not in closed]
    if not rows:
        raise CaseError(message("missing", "flow", _("Enter an operating point first.")))
    cases = [_without_valve(row.record, catalogue, heating=heating) for row in rows]
    in_circuit = _of_the_process_fluid(rows, cases)
    process = [cases[position] for position in in_circuit]
    circuit, problem = None, None
    try:
        if line and isinstance(process[0].fluid, Liquid):
            circuit = _built_pipeline(line, process)
        else:
            circuit = circuit_of(process)
    except CaseError as error:
        problem = error.problems[0]
    most = Lines([rows[0].record], {})
    return Duty(
        rows,
        cases,
        in_circuit,
        circuit,
        problem,
        closed,
        max_rated_kv=most.peek(MAX_RATED_KV),
        is_max_rated_kv_unclear=most.is_unclear(MAX_RATED_KV),
    )


def _name(row: Row) -> str | None:
    return case_name(row.record.get("case"))


def _of_the_process_fluid(rows: Sequence[Row], cases: Sequence[Case]) -> list[int]:
    """One law of loss against mass flow holds for one fluid: the normal case's, or the like.

    Nor does it hold in a start-up or an upset, unless there is no other case.
    """
    everyday = [number for number, case in enumerate(cases) if case.role is Role.CONTINUOUS]
    positions = everyday or list(range(len(cases)))
    by_name = {_name(rows[position]): position for position in reversed(positions)}
    main = next((by_name[n] for n in ("normal", "max", "min") if n in by_name), positions[0])
    fluids = [
        (name_key(str(row.record.get("fluid", ""))), type(case.fluid))
        for row, case in zip(rows, cases, strict=True)
    ]
    return [position for position in positions if fluids[position] == fluids[main]]


def _with_its_plate_solved(case: Case) -> Case:
    """Each copy for a valve then has the drop that the plate leaves, and need not search again."""
    _cached = case.valve_dp
    return case


def _without_valve(record: Record, catalogue: Catalogue | None, *, heating: bool) -> Case:
    """The case with its flow and drop known, and nothing said of the valve that it has."""
    if all(record.get(key) is None for key in GIVEN_KEYS):
        valve_keys = ("valve", *TYPED_VALVE_KEYS)
        process = {key: value for key, value in record.items() if key not in valve_keys}
        case = read_case(process, catalogue, heating=heating)
    else:  # the flow or the drop may follow from the valve that is there now
        case = read_case(record, catalogue, heating=heating)
        if case.kv is not None:
            own = with_body_if_viscous(case)
            solved = solution_at(own, operating_point(own))
            case = replace(case, kv=None, mass_flow=solved.mass_flow, dp=solved.dp)
    warnings = tuple(warning for warning in case.warnings if warning.key not in TYPED_VALVE_KEYS)
    origins = {key: origin for key, origin in case.origins.items() if key not in TYPED_VALVE_KEYS}
    return _with_its_plate_solved(replace(case, warnings=warnings, origins=origins))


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
