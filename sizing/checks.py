"""What an engineer should know about a solved case."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from math import sqrt

from sizing.capacity import Capacity, capacity
from sizing.case import Case
from sizing.cavitation import KC_PER_FL2
from sizing.constants import N18
from sizing.fluid import Gas, TwoPhase, TwoPhaseModel
from sizing.gas_noise import EXPANDER_FROM
from sizing.limits import Limits
from sizing.messages import Amount, Message, message
from sizing.messages import gettext_noop as _
from sizing.result import Result
from sizing.solution import Solution
from sizing.solve import flow_through, required_kv

LARGEST_RELATIVE_KV = 0.047  # C / (N18 d²) up to which the standard claims its accuracy
# F_L·Kv / d², with d in mm. A jet as wide as the whole bore gives 0.04; the rest is a margin for
# the speed of approach, which counts in a full-bore ball.
LARGEST_CHOKED_KV = 0.1


def installation_warnings(case: Case) -> Iterator[Message]:
    size = case.valve.size
    pipes = [pipe for pipe in (case.pipe_in, case.pipe_out) if pipe]
    if size is None:
        if pipes:
            template = _("No valve size is given, so the reducers are not accounted for.")
            yield message("no_valve_size", "valve_size", template)
    elif any(size.dn > pipe.dn for pipe in pipes):
        template = _("The valve, {size}, is larger than its pipe. Check both sizes.")
        yield message("valve_larger_than_pipe", "valve_size", template, size=size.label)
    rated = case.valve.rated_kv
    if size and rated and case.valve.fl * rated > LARGEST_CHOKED_KV * (1e3 * size.diameter) ** 2:
        template = _("No {size} valve with F_L {fl} reaches {rated}. Check all three.")
        amounts = {"fl": Amount(case.valve.fl), "rated": Amount(rated, "Kv")}
        yield message("rated_implausible", "rated_kv", template, size=size.label, **amounts)


def range_warnings(case: Case, at: Capacity) -> Iterator[Message]:
    """Where the case lies outside the range of IEC 60534-2-1."""
    size = case.valve.size
    if size and at.kv / (N18 * (1e3 * size.diameter) ** 2) >= LARGEST_RELATIVE_KV:
        template = _(
            "{kv} is very high for a {size} body, beyond the range of the standard. "
            "Consider the next size."
        )
        yield message("high_relative_kv", None, template, kv=Amount(at.kv, "Kv"), size=size.label)
    gas = case.fluid.gas if isinstance(case.fluid, TwoPhase) else case.fluid
    if isinstance(gas, Gas):
        if not 1.08 < gas.gamma < 1.65:
            template = _(
                "The specific heat ratio is outside 1.08 to 1.65, where the standard is accurate."
            )
            yield message("gamma_out_of_range", "gamma", template)
        if at.xt > 0.84:
            template = _(
                "x_T above 0.84 means a multistage trim, whose annex of the standard is not "
                "covered here. Have the maker confirm the size."
            )
            yield message("multistage_not_covered", "xt", template)


def travel_warnings(case: Case, kv: float, limits: Limits) -> Iterator[Message]:
    valve = case.valve
    if valve.rated_kv is None:
        return
    if valve.is_over_rated(kv):
        template = _("It needs {kv}, but the valve fully open has {rated}. Choose a larger one.")
        rated = Amount(valve.rated_kv, "Kv")
        yield message("over_rated", None, template, kv=Amount(kv, "Kv"), rated=rated)
        return
    least = max(
        valve.rated_kv / valve.rangeability if valve.rangeability else 0.0,
        valve.curve.kv_at(0.0) if valve.curve else 0.0,
    )
    if kv < least:
        template = _(
            "It needs {kv}, but the valve controls only from {least}. Choose a smaller one."
        )
        yield message(
            "below_rangeability", None, template, kv=Amount(kv, "Kv"), least=Amount(least, "Kv")
        )
    elif case.kv is None and not limits.heating and (travel := valve.travel_at(kv)) is not None:
        low, high = limits.least_travel, limits.most_travel
        if not low <= round(100 * travel, 1) <= high:
            template = _("The travel is outside {low} to {high}, where a valve controls well.")
            yield message("travel_limit", None, template, low=Amount(low), high=Amount(high, "%"))


def regime_warnings(solution: Solution) -> Iterator[Message]:
    case, at = solution.case, solution.at
    if isinstance(case.fluid, TwoPhase):
        yield from _two_phase_warnings(case, case.fluid)
    elif at.reynolds is None:
        template = (
            _("Without the valve size, the flow is taken as turbulent.")
            if case.fluid.viscosity
            else _("Without the viscosity, the flow is taken as turbulent.")
        )
        yield message("turbulent_assumed", "viscosity", template)
    elif at.viscous:
        yield _viscous_warning(solution)
        wider = capacity(case.installation, at.kv * 1.0001, at.dp, solution.mass_flow)
        if (
            wider.mass_flow
            < capacity(case.installation, at.kv, at.dp, solution.mass_flow).mass_flow
        ):
            template = _(
                "Here the formulas give less flow as the valve opens, which no real valve does. "
                "Do not rely on this result; a larger body avoids it."
            )
            yield message("falling_capacity", None, template)


def _viscous_warning(solution: Solution) -> Message:
    case, at = solution.case, solution.at
    edition = case.installation._replace(trim_by_rated_kv=True)
    theirs = None
    if case.valve.rated_kv and case.mass_flow:
        other = required_kv(edition, case.mass_flow, at.dp)
        if other and abs(other.kv / at.kv - 1) > 0.05:
            theirs = Amount(other.kv, "Kv")
    elif case.valve.rated_kv:
        flow = flow_through(edition, at.kv, at.dp).mass_flow
        if abs(flow / at.mass_flow - 1) > 0.05:
            theirs = case.units.mass_flow(flow, case.fluid)
    if theirs is None:
        template = _("The flow is not turbulent. Viscosity is allowed for, but less accurately.")
        return message("not_turbulent", "viscosity", template)
    template = _(
        "The flow is not turbulent. The 2011 edition, which judges the trim by its rated "
        "coefficient instead of the throttling one, would give {theirs}."
    )
    return message("not_turbulent", "viscosity", template, theirs=theirs)


def _two_phase_warnings(case: Case, fluid: TwoPhase) -> Iterator[Message]:
    template = _(
        "No standard covers two phases at the inlet. Compare both models, and leave a margin."
    )
    yield message("two_phase", None, template)
    own_vapour = (fluid.liquid.vapour_pressure or 0) > 0.95 * case.p1
    if own_vapour and fluid.gas_fraction < 0.2 and fluid.model is TwoPhaseModel.HOMOGENEOUS:
        template = _(
            "For a liquid with a little of its own vapour, the separated model suits better."
        )
        yield message("separated_advised", "two_phase_model", template)


def cavitation_warnings(solution: Solution) -> Iterator[Message]:
    case, at, found = solution.case, solution.at, solution.cavitation
    if solution.outlet.flashing:
        template = _(
            "The liquid flashes: the outlet is below its vapour pressure, which no trim can "
            "prevent. Use hard trim and a generous outlet, ideally an angle body."
        )
        yield message("flashing", None, template)
    elif found and found.level == "incipient":
        template = _("Cavitation has begun. It is heard as a crackle, and seldom does damage.")
        yield message("incipient_cavitation", None, template)
    elif found and found.is_at_least("constant"):
        template = (
            _("The flow is choked by cavitation, which damages a standard trim quickly.")
            if at.choked
            else _("Cavitation is constant, and will wear the trim.")
        )
        yield message("choked" if at.choked else "cavitation", None, template)
        needed = sqrt(found.xf / KC_PER_FL2)
        template = (
            _(
                "To avoid it, use a trim with F_L above {fl} or a drop below {dp}; "
                "else a harder material."
            )
            if at.fl < needed < 0.985
            else _(
                "To avoid it, use a multistage trim or a drop below {dp}; else a harder material."
            )
        )
        safe = case.units.drop(min(found.kc * found.head, at.dp_choked))
        yield message(
            "cavitation_advice", None, template, fl=Amount(needed + 0.005, figures=2), dp=safe
        )
    if found and not solution.outlet.flashing and None in (case.valve.xfz, case.valve.kc):
        template = _("The cavitation thresholds are estimated from F_L and F_d where not tested.")
        yield message("thresholds_estimated", None, template)


def limit_warnings(solution: Solution, limits: Limits) -> Iterator[Message]:
    case, outlet = solution.case, solution.outlet
    noise = case.noise_limit or limits.noise
    if outlet.noise_dba is not None and outlet.noise_dba > noise:
        template = _(
            "The sound level is above {limit}. A low-noise trim or a thicker pipe lowers it."
        )
        yield message("noise", None, template, limit=Amount(noise, "dB(A)"))
    if outlet.mach is not None:
        if outlet.mach > limits.mach:
            template = _("The outlet is above Mach {limit}. A larger body slows it.")
            yield message("velocity", None, template, limit=Amount(limits.mach))
        elif outlet.mach > EXPANDER_FROM:
            template = _(
                "Above Mach 0.3 the outlet makes noise of its own, and the level is less sure."
            )
            yield message("high_mach", None, template)
    elif outlet.velocity is not None:
        with_gas = outlet.flashing or isinstance(case.fluid, TwoPhase)
        fastest = limits.flashing_velocity if with_gas else limits.liquid_velocity
        if outlet.velocity > fastest:
            template = _("The outlet velocity is above {limit}. A larger body slows it.")
            yield message("velocity", None, template, limit=case.units.velocity(fastest))


def all_warnings(solution: Solution, limits: Limits) -> Iterator[Message]:
    """The gravest first."""
    case = solution.case
    yield from travel_warnings(case, solution.at.kv, limits)
    yield from cavitation_warnings(solution)
    yield from limit_warnings(solution, limits)
    yield from regime_warnings(solution)
    yield from range_warnings(case, solution.at)
    yield from solution.outlet.notes


def note_flows_out_of_order(results: Sequence[Result]) -> None:
    """Of one valve's cases, the maximum should not have less flow than the normal, and so on."""
    flows = [
        r for name in ("min", "normal", "max") for r in results if r.case == name and r.mass_flow
    ]
    for lower, higher in pairwise(flows):
        # The same volume at another temperature is a slightly different mass.
        if lower.case != higher.case and (higher.mass_flow or 0) < 0.9 * (lower.mass_flow or 0):
            template = _("The flow is lower than in the case before it. Check the columns.")
            higher.warnings += (message("flows_out_of_order", "flow", template),)
