"""Sizes each valve of a catalogue for a duty, checks it, and ranks them."""

from collections.abc import Iterable, Iterator
from functools import cached_property
from math import inf, log
from typing import Any

from sizing.capacity import Capacity
from sizing.case import Case
from sizing.checks import limit_warnings
from sizing.circuit.installed import Installed
from sizing.constants import KV_PER_CV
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

Fault = tuple[Message, float]  # with how far it is from passing, as the logarithm of a ratio


def _inches(dn: int) -> float:
    return NOMINAL_SIZES.get(dn, dn / 25)


def _percent(value: float) -> Amount:
    return Amount(value, "%", 3)


class Candidate:
    """Each figure is worked out on first use: most valves are ruled out by size alone."""

    def __init__(self, duty: Duty, valve: Valve, limits: Limits) -> None:
        self.duty, self.valve, self.limits = duty, valve, limits

    @cached_property
    def cases(self) -> list[Case]:
        return [case.with_valve(self.valve) for case in self.duty.cases]

    @cached_property
    def openings(self) -> list[Capacity | None]:
        return [required_kv(c.installation, c.mass_flow or 0, c.dp or 0) for c in self.cases]

    @cached_property
    def travels(self) -> list[float | None]:
        travels = (self.valve.travel_at(at.kv) if at else None for at in self.openings)
        return [None if travel is None else 100 * travel for travel in travels]

    @cached_property
    def solutions(self) -> list[Solution | None]:
        pairs = zip(self.cases, self.openings, strict=True)
        return [solution_at(case, at) if at else None for case, at in pairs]

    @cached_property
    def points(self) -> list[Result]:
        points = []
        for row, case, solved in zip(self.duty.rows, self.cases, self.solutions, strict=True):
            result = result_of(solved, self.limits) if solved else size_case(case, self.limits)
            result.warnings += self._estimates(case)
            points.append(named_after(row, result))
        return points

    def _estimates(self, case: Case) -> tuple[Message, ...]:
        """As sizing would warn, once this valve is chosen."""
        fields = Fields({})
        note_estimates(fields, self.valve, factors_used(phase_of(case.fluid), case.fluid, True))
        return tuple(fields.warnings)

    @cached_property
    def installed(self) -> Installed | None:
        if self.duty.circuit is None or self.valve.curve is None:
            return None
        return Installed(self.duty.design.with_valve(self.valve), self.duty.circuit)

    @property
    def authority(self) -> float | None:
        return self.installed.authority if self.installed else None

    @cached_property
    def body_fault(self) -> Fault | None:
        size, case = self.valve.size, self.duty.cases[self.duty.in_circuit[0]]
        pipes = [pipe.dn for pipe in (case.pipe_in, case.pipe_out) if pipe]
        if size is None or not pipes:
            return None
        # A gas expands, so its valve may be as large as the outlet line.
        largest = pipes[-1] if isinstance(case.fluid, Gas) else min(pipes)
        own, least = _inches(size.dn), self.limits.least_body * _inches(pipes[0])
        if size.dn > largest:
            template = _("The body is larger than the line, DN{dn}.")
            return message("body", None, template, dn=str(largest)), log(size.dn / largest)
        if own < least:
            template = _("The body is too small for a DN{dn} line.")
            return message("body", None, template, dn=str(pipes[0])), log(least / own)
        return None

    def _travel_faults(self) -> Iterator[Fault]:
        valve, limits = self.valve, self.limits
        needed = [at.kv for at in self.openings if at]
        if len(needed) < len(self.openings):
            yield (
                message("travel", None, _("The body and its reducers cannot pass the flow.")),
                30 - log(valve.rated_kv or 1),
            )
            return
        if valve.curve is None:
            yield message("travel", None, _("Its characteristic is not known.")), 9.0
            return
        rated, most, least = valve.curve.rated_kv, max(needed), min(needed)
        widest = rated if limits.heating else valve.curve.kv_at(limits.most_travel / 100)
        if valve.is_over_rated(most):
            template = _("Too small: the flow needs {kv}.")
            yield (
                message("travel", None, template, kv=Amount(most, "Kv")),
                log(most / (widest or rated)),
            )
        elif most > widest * (1 + 1e-9):
            template = _("It opens beyond {limit}, leaving nothing in reserve.")
            yield (
                message("travel", None, template, limit=_percent(limits.most_travel)),
                log(most / (widest or most)),
            )
        narrowest = max(
            valve.curve.kv_at(limits.least_travel / 100), rated / (valve.rangeability or inf)
        )
        if least < narrowest * (1 - 1e-9) and not limits.heating:
            template = _(
                "Too large: the least flow needs {kv}, and it controls well only from {least}."
            )
            amounts = {"kv": Amount(least, "Kv"), "least": Amount(narrowest, "Kv")}
            yield message("travel", None, template, **amounts), log(narrowest / least)

    @cached_property
    def faults(self) -> list[Fault]:
        """What makes it unacceptable."""
        faults = [*self._travel_faults(), *filter(None, [self.body_fault])]
        least = self.limits.least_authority
        if self.limits.heating and self.authority is not None and self.authority < least - 1e-9:
            template = _("Its authority is {authority}, below {least}.")
            amounts = {"authority": Amount(self.authority, figures=2), "least": Amount(least)}
            faults.append(
                (
                    message("authority", None, template, **amounts),
                    log(least / (self.authority or 1e-9)),
                )
            )
        return faults

    @property
    def failures(self) -> list[Message]:
        return [failure for failure, _distance in self.faults]

    @property
    def acceptable(self) -> bool:
        return not self.body_fault and not self.faults

    @cached_property
    def cautions(self) -> list[Message]:
        """One for each check."""
        return list({caution.code: caution for caution in self._cautions()}.values())

    def _cautions(self) -> Iterator[Message]:
        limits, normal = self.limits, self.duty.normal
        if (
            not limits.heating
            and normal is not None
            and (self.travels[normal] or 0) > limits.normal_travel
        ):
            template = _("At the normal flow it is more than {limit} open.")
            yield message("normal_travel", None, template, limit=_percent(limits.normal_travel))
        for solved in filter(None, self.solutions):
            yield from (
                w for w in limit_warnings(solved, limits) if w.code in ("noise", "velocity")
            )
            # With no level to check, a sonic outlet must not pass for a quiet one.
            if (solved.outlet.mach or 0) >= 1:
                yield message("noise", None, _("The outlet would be sonic, and very loud."))
            found = solved.cavitation
            if found and found.level != "flashing" and found.is_at_least(limits.cavitation):
                yield message(
                    "cavitation", None, _("It cavitates. A trim with higher F_L would help.")
                )
        travels = (self.travels[position] for position in self.duty.in_circuit)
        known = [travel / 100 for travel in travels if travel is not None]
        if self.installed and known and not limits.heating:
            gains = self.installed.gains_between(min(known), max(known))
            low, high = min(gains), max(gains)
            if low < limits.least_gain or high > limits.most_gain or high > limits.gain_ratio * low:
                template = _(
                    "The installed gain runs from {low} to {high}, which makes the loop hard to "
                    "tune. The limits are {least} to {most}, and a ratio of {ratio}."
                )
                figures = {"low": low, "high": high, "ratio": limits.gain_ratio}
                figures |= {"least": limits.least_gain, "most": limits.most_gain}
                amounts = {name: Amount(value, figures=3) for name, value in figures.items()}
                yield message("gain", None, template, **amounts)

    def unchecked(self) -> list[Message]:
        """What the data did not allow to check, so that silence is not taken for a pass."""
        solved = list(filter(None, self.solutions))
        liquids = [s for s in solved if isinstance(s.case.fluid, Liquid)]
        skipped = {
            _("Cavitation is not checked."): any(s.cavitation is None for s in liquids),
            _("Noise is not checked."): any(s.outlet.noise_dba is None for s in solved),
            _("The outlet velocity is not checked."): any(
                s.outlet.velocity is None for s in solved
            ),
            _("Authority and gain are not checked: the circuit is not known."): not self.installed,
        }
        estimates = {note.key: note for case in self.cases for note in self._estimates(case)}
        notes = (message("unchecked", None, text) for text, applies in skipped.items() if applies)
        return [*notes, *estimates.values()]

    def rank(self) -> tuple[float, ...]:
        if not self.acceptable:
            return (1, sum(distance for _failure, distance in self.faults))
        limits, normal = self.limits, self.duty.normal
        body = self.valve.size.dn if self.valve.size else 0
        if limits.heating:
            known = self.authority is not None
            miss = (
                abs((self.authority or 0) - limits.best_authority)
                if known
                else self.valve.rated_kv or 0
            )
            return (0, round(miss, 3), len(self.cautions), body)
        if any(s and s.outlet.flashing and s.outlet.velocity is None for s in self.solutions):
            body = -body
        if normal is None:
            gap = limits.most_travel - max(travel or 0 for travel in self.travels)
        else:
            gap = abs(limits.normal_travel - (self.travels[normal] or 0))
        return (0, len(self.cautions), body, round(gap, 1))

    def published(self, voice: Formatter) -> dict[str, Any]:
        """The object that `valvesite select --json` prints. Its keys are a promise."""
        valve, installed = self.valve, self.installed
        return {
            "valve": valve.model,
            "size_mm": valve.size and round(valve.size.diameter * 1e3, 9),
            "characteristic": valve.characteristic,
            "rated_cv": valve.rated_kv and valve.rated_kv / KV_PER_CV,
            "typical": valve.typical,
            "acceptable": self.acceptable,
            "failures": list(dict.fromkeys(failure.code for failure in self.failures)),
            "cautions": [caution.code for caution in self.cautions],
            "reasons": [
                voice.say(reason) for reason in (*self.failures, *self.cautions, *self.unchecked())
            ],
            "points": [point.published(voice) for point in self.points],
            "authority": self.authority,
            "installed": installed
            and [
                {
                    "travel": 10 * step,
                    "mass_flow_kg_h": 3600 * installed.flow(step / 10),
                    "gain": installed.gain(step / 10),
                }
                for step in range(11)
            ],
        }


def ranked(duty: Duty, valves: Iterable[Valve], limits: Limits) -> list[Candidate]:
    """Best first, then the nearest misses. Ties keep the catalogue's order."""
    return sorted((Candidate(duty, valve, limits) for valve in valves), key=Candidate.rank)


def best_acceptable(duty: Duty, valves: Iterable[Valve], limits: Limits) -> list[Candidate]:
    """Quicker than `ranked`, since a valve of the wrong size is not sized at all."""
    candidates = (Candidate(duty, valve, limits) for valve in valves)
    return sorted((each for each in candidates if each.acceptable), key=Candidate.rank)
