"""Sizes each valve of a catalogue for a duty, checks it, and ranks them.

The checks and the order are those of docs/selection.md, "Selection".
"""

from collections.abc import Iterable, Iterator
from functools import cached_property
from math import log
from typing import Any

from sizing.capacity import Capacity
from sizing.case import Case
from sizing.checks import limit_warnings
from sizing.circuit.installed import Installed
from sizing.constants import KV_PER_CV, MM_PER_M, SECONDS_PER_HOUR
from sizing.curves import Curve
from sizing.duty import Duty
from sizing.fluid import Gas, Liquid, phase_of
from sizing.limits import Limits
from sizing.messages import Amount, Formatter, Message, message
from sizing.messages import gettext_noop as _
from sizing.pipes import NOMINAL_SIZES
from sizing.reading.case import factors_used
from sizing.reading.fields import Fields
from sizing.reading.valve import note_estimates
from sizing.result import Result
from sizing.size import named_after, result_of, size_case
from sizing.solution import Solution, solution_at
from sizing.solve import required_kv
from sizing.valve import Valve

# With how far it is from passing, as the logarithm of a ratio.
Fault = tuple[Message, float]

# Distances for the faults that have no ratio, so that these valves come after the near misses.
NO_CURVE_DISTANCE = 9.0
CANNOT_PASS_DISTANCE = 30.0
ROUNDING = 1e-9  # so that a valve exactly at a limit passes
NEXT_TO_NO_AUTHORITY = 1e-9  # in place of 0, which has no logarithm
DN_PER_INCH = 25
# The first figure of a rank.
ACCEPTABLE = 0
NOT_ACCEPTABLE = 1
UNSIZED_BODY_RANK = 0  # a valve of no stated size comes before the smallest body


def _inches(dn: int) -> float:
    return NOMINAL_SIZES.get(dn, dn / DN_PER_INCH)


def _percent(value: float) -> Amount:
    return Amount(value, "%", 3)


def _published_curve(installed: Installed) -> list[dict[str, float]]:
    """The installed flow and gain at 0, 10… 100 % of travel."""
    return [
        {
            "travel": 10 * tenths,
            "mass_flow_kg_h": SECONDS_PER_HOUR * installed.flow(tenths / 10),
            "gain": installed.gain(tenths / 10),
        }
        for tenths in range(11)
    ]


class Candidate:
    """One valve, tried in a duty.

    Each figure is worked out on first use: most valves are ruled out by size alone. The lists have
    one item for each of the duty's cases.
    """

    def __init__(self, duty: Duty, valve: Valve, limits: Limits) -> None:
        self.duty = duty
        self.valve = valve
        self.limits = limits

    @cached_property
    def cases(self) -> list[Case]:
        """The duty's cases with this valve in them."""
        return [case.with_valve(self.valve) for case in self.duty.cases]

    @cached_property
    def openings(self) -> list[Capacity | None]:
        """The capacity at the Kv that each case needs; None where the body cannot pass the flow."""
        return [
            required_kv(case.installation, case.known_mass_flow, case.known_dp)
            for case in self.cases
        ]

    @cached_property
    def travels(self) -> list[float | None]:
        """The travel in % for each case; None where the valve is too small, or has no curve."""
        travels = (self.valve.travel_at(at.kv) if at else None for at in self.openings)
        return [None if travel is None else 100 * travel for travel in travels]

    @cached_property
    def solutions(self) -> list[Solution | None]:
        """Each case solved, with its cavitation and outlet; None where it has no opening."""
        pairs = zip(self.cases, self.openings, strict=True)
        return [solution_at(case, at) if at else None for case, at in pairs]

    @cached_property
    def points(self) -> list[Result]:
        """The result that each case would have, if this valve were chosen."""
        points = []
        for row, case, solved in zip(self.duty.rows, self.cases, self.solutions, strict=True):
            result = result_of(solved, self.limits) if solved else size_case(case, self.limits)
            result.warnings += self._estimates(case)
            points.append(named_after(row, result))
        return points

    def _estimates(self, case: Case) -> tuple[Message, ...]:
        """As sizing would warn, once this valve is chosen."""
        fields = Fields({})
        needs = factors_used(phase_of(case.fluid), case.fluid, has_body=True)
        note_estimates(fields, self.valve, needs)
        return tuple(fields.warnings)

    @cached_property
    def installed(self) -> Installed | None:
        """This valve in the duty's circuit; None if the circuit or the curve is not known."""
        if self.duty.circuit is None or self.valve.curve is None:
            return None
        return Installed(self.duty.design.with_valve(self.valve), self.duty.circuit)

    @property
    def authority(self) -> float | None:
        """The drop across the open valve over that across the shut one; None if not known."""
        return self.installed.authority if self.installed else None

    @cached_property
    def body_fault(self) -> Fault | None:
        """The fault of a body that is larger than its pipeline, or far smaller."""
        size = self.valve.size
        case = self.duty.cases[self.duty.in_circuit[0]]
        pipe_dns = [pipe.dn for pipe in (case.pipe_in, case.pipe_out) if pipe]
        if size is None or not pipe_dns:
            return None
        inlet_dn = pipe_dns[0]
        outlet_dn = pipe_dns[-1]
        # A gas expands, so its valve may be as large as the outlet pipeline.
        largest_dn = outlet_dn if isinstance(case.fluid, Gas) else min(pipe_dns)
        if size.dn > largest_dn:
            template = _("The body is larger than the line, DN{dn}.")
            return message("body", None, template, dn=str(largest_dn)), log(size.dn / largest_dn)
        inches = _inches(size.dn)
        least_inches = self.limits.least_body * _inches(inlet_dn)
        if inches < least_inches:
            template = _("The body is too small for a DN{dn} line.")
            return message("body", None, template, dn=str(inlet_dn)), log(least_inches / inches)
        return None

    def _travel_faults(self) -> Iterator[Fault]:
        curve = self.valve.curve
        needed = [at.kv for at in self.openings if at]
        if len(needed) < len(self.openings):
            distance = CANNOT_PASS_DISTANCE
            if self.valve.rated_kv:  # of such valves, the largest comes nearest
                distance -= log(self.valve.rated_kv)
            template = _("The body and its reducers cannot pass the flow.")
            yield message("travel", None, template), distance
        elif curve is None:
            yield message("travel", None, _("Its characteristic is not known.")), NO_CURVE_DISTANCE
        else:
            yield from self._too_small(curve, max(needed))
            yield from self._too_large(curve, min(needed))

    def _too_small(self, curve: Curve, most_kv: float) -> Iterator[Fault]:
        """The fault, if any, at the largest Kv needed, in m³/h."""
        limits = self.limits
        widest_kv = curve.rated_kv if limits.heating else curve.kv_at(limits.most_travel / 100)
        # A table can be still shut at the travel limit, which leaves no ratio to that Kv.
        if self.valve.is_over_rated(most_kv):
            template = _("Too small: the flow needs {kv}.")
            distance = log(most_kv / (widest_kv if widest_kv > 0 else curve.rated_kv))
            yield message("travel", None, template, kv=Amount(most_kv, "Kv")), distance
        elif most_kv > widest_kv * (1 + ROUNDING):
            template = _("It opens beyond {limit}, leaving nothing in reserve.")
            distance = log(most_kv / widest_kv) if widest_kv > 0 else 0.0
            yield message("travel", None, template, limit=_percent(limits.most_travel)), distance

    def _too_large(self, curve: Curve, least_kv: float) -> Iterator[Fault]:
        """The fault, if any, at the smallest Kv needed, in m³/h."""
        if self.limits.heating:
            return
        narrowest_kv = curve.kv_at(self.limits.least_travel / 100)
        if self.valve.rangeability:
            narrowest_kv = max(narrowest_kv, curve.rated_kv / self.valve.rangeability)
        if least_kv < narrowest_kv * (1 - ROUNDING):
            template = _(
                "Too large: the least flow needs {kv}, and it controls well only from {least}."
            )
            failure = message(
                "travel",
                None,
                template,
                kv=Amount(least_kv, "Kv"),
                least=Amount(narrowest_kv, "Kv"),
            )
            yield failure, log(narrowest_kv / least_kv)

    def authority_faults(self) -> Iterator[Fault]:
        """The fault of too little authority, where valves are chosen by that."""
        if not self.limits.heating:
            return
        authority = self.authority
        least = self.limits.least_authority
        if authority is not None and authority < least - ROUNDING:
            failure = message(
                "authority",
                None,
                _("Its authority is {authority}, below {least}."),
                authority=Amount(authority, figures=2),
                least=Amount(least),
            )
            yield failure, log(least / (authority if authority > 0 else NEXT_TO_NO_AUTHORITY))

    @cached_property
    def faults(self) -> list[Fault]:
        """What makes it unacceptable."""
        faults = list(self._travel_faults())
        if self.body_fault:
            faults.append(self.body_fault)
        faults.extend(self.authority_faults())
        return faults

    @property
    def failures(self) -> list[Message]:
        """The faults' messages."""
        return [failure for failure, _distance in self.faults]

    @property
    def acceptable(self) -> bool:
        """Whether it has no fault. The body is checked first, since that needs no sizing."""
        return not self.body_fault and not self.faults

    @cached_property
    def cautions(self) -> list[Message]:
        """What is amiss without ruling it out: at most one message for each check."""
        return list({caution.code: caution for caution in self._cautions()}.values())

    def _cautions(self) -> Iterator[Message]:
        if not self.limits.heating:
            yield from self.normal_travel_cautions()
        for solution in self.solutions:
            if solution:
                yield from self._case_cautions(solution)
        if not self.limits.heating:
            yield from self.gain_cautions()

    def normal_travel_cautions(self) -> Iterator[Message]:
        """The caution of a valve that is too far open at the normal flow."""
        normal = self.duty.normal
        travel = None if normal is None else self.travels[normal]
        limit = self.limits.normal_travel
        if travel is not None and travel > limit:
            template = _("At the normal flow it is more than {limit} open.")
            yield message("normal_travel", None, template, limit=_percent(limit))

    def _case_cautions(self, solution: Solution) -> Iterator[Message]:
        for warning in limit_warnings(solution, self.limits):
            if warning.code in ("noise", "velocity"):
                yield warning
        # With no level to check, a sonic outlet must not pass for a quiet one.
        mach = solution.outlet.mach
        if mach is not None and mach >= 1:
            yield message("noise", None, _("The outlet would be sonic, and very loud."))
        cavitation = solution.cavitation
        if cavitation is None or cavitation.level == "flashing":  # no trim prevents flashing
            return
        if cavitation.is_at_least(self.limits.cavitation):
            yield message("cavitation", None, _("It cavitates. A trim with higher F_L would help."))

    @cached_property
    def gain_range(self) -> tuple[float, float] | None:
        """The least and the largest installed gain between its travels; None if not known."""
        travels = (self.travels[position] for position in self.duty.in_circuit)
        known = [travel / 100 for travel in travels if travel is not None]
        if not self.installed or not known:
            return None
        gains = self.installed.gains_between(min(known), max(known))
        return min(gains), max(gains)

    def gain_cautions(self) -> Iterator[Message]:
        """The caution of an installed gain that is too low, too high or too uneven."""
        if self.gain_range is None:
            return
        limits = self.limits
        low, high = self.gain_range
        if low < limits.least_gain or high > limits.most_gain or high > limits.gain_ratio * low:
            template = _(
                "The installed gain runs from {low} to {high}, which makes the loop hard to "
                "tune. The limits are {least} to {most}, and a ratio of {ratio}."
            )
            yield message(
                "gain",
                None,
                template,
                low=Amount(low, figures=3),
                high=Amount(high, figures=3),
                ratio=Amount(limits.gain_ratio, figures=3),
                least=Amount(limits.least_gain, figures=3),
                most=Amount(limits.most_gain, figures=3),
            )

    def unchecked(self) -> list[Message]:
        """What the data did not allow to check, so that silence is not taken for a pass."""
        solved = [solution for solution in self.solutions if solution]
        liquids = [solution for solution in solved if isinstance(solution.case.fluid, Liquid)]
        skipped = []
        if any(solution.cavitation is None for solution in liquids):
            skipped.append(_("Cavitation is not checked."))
        if any(solution.outlet.noise_dba is None for solution in solved):
            skipped.append(_("Noise is not checked."))
        if any(solution.outlet.velocity is None for solution in solved):
            skipped.append(_("The outlet velocity is not checked."))
        if not self.installed:
            skipped.append(_("Authority and gain are not checked: the circuit is not known."))
        notes = [message("unchecked", None, template) for template in skipped]
        estimates = {note.key: note for case in self.cases for note in self._estimates(case)}
        return notes + list(estimates.values())

    def rank(self) -> tuple[float, ...]:
        """The key to sort by, best first: the acceptable valves, then the nearest misses."""
        if not self.acceptable:
            return (NOT_ACCEPTABLE, sum(distance for _failure, distance in self.faults))
        body = self.valve.size.dn if self.valve.size else UNSIZED_BODY_RANK
        if self.limits.heating:
            return (ACCEPTABLE, round(self._authority_miss(), 3), len(self.cautions), body)
        if self._flashes_at_unknown_velocity():
            body = -body  # the larger body is the safer one
        return (ACCEPTABLE, len(self.cautions), body, round(self._travel_miss(), 1))

    def _authority_miss(self) -> float:
        """How far the authority is from the best. Without one, the rated Kv: smaller has more."""
        if self.authority is not None:
            return abs(self.authority - self.limits.best_authority)
        assert self.valve.rated_kv is not None  # an acceptable valve has a curve
        return self.valve.rated_kv

    def _travel_miss(self) -> float:
        """How far, in % of travel, the normal case is from its limit; or else the widest case."""
        travels = [travel for travel in self.travels if travel is not None]
        assert len(travels) == len(self.travels)  # an acceptable valve has one in every case
        normal = self.duty.normal
        if normal is None:
            return self.limits.most_travel - max(travels)
        return abs(self.limits.normal_travel - travels[normal])

    def _flashes_at_unknown_velocity(self) -> bool:
        outlets = (solution.outlet for solution in self.solutions if solution)
        return any(outlet.flashing and outlet.velocity is None for outlet in outlets)

    def published(self, voice: Formatter) -> dict[str, Any]:
        """The object that `valvesite select --json` prints. Its keys are a promise."""
        formatter = voice  # callers pass it by the released keyword
        valve = self.valve
        reasons = self.failures + self.cautions + self.unchecked()
        return {
            "valve": valve.model,
            "size_mm": round(valve.size.diameter * MM_PER_M, 9) if valve.size else None,
            "characteristic": valve.characteristic,
            "rated_cv": None if valve.rated_kv is None else valve.rated_kv / KV_PER_CV,
            "typical": valve.typical,
            "acceptable": self.acceptable,
            "failures": list(dict.fromkeys(failure.code for failure in self.failures)),
            "cautions": [caution.code for caution in self.cautions],
            "reasons": [formatter.say(reason) for reason in reasons],
            "points": [point.published(formatter) for point in self.points],
            "authority": self.authority,
            "installed": _published_curve(self.installed) if self.installed else None,
        }


def ranked(duty: Duty, valves: Iterable[Valve], limits: Limits) -> list[Candidate]:
    """Every valve as a candidate: best first, then the nearest misses.

    Ties keep the catalogue's order.
    """
    return sorted((Candidate(duty, valve, limits) for valve in valves), key=Candidate.rank)


def best_acceptable(duty: Duty, valves: Iterable[Valve], limits: Limits) -> list[Candidate]:
    """The acceptable candidates, best first.

    Quicker than `ranked`, since a valve of the wrong size is not sized at all.
    """
    candidates = (Candidate(duty, valve, limits) for valve in valves)
    return sorted((each for each in candidates if each.acceptable), key=Candidate.rank)
