"""What an engineer should know about a sized case, and why a case has no answer."""

from collections.abc import Iterator
from dataclasses import replace

from sizing.capacity import Capacity
from sizing.case import Case
from sizing.constants import N18
from sizing.fluid import Gas, Liquid
from sizing.messages import Amount, Message, message
from sizing.messages import gettext_noop as _
from sizing.solve import required_kv

LARGEST_RELATIVE_KV = 0.047  # C / (N18 d²) up to which the standard claims its accuracy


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


def range_warnings(case: Case, at: Capacity) -> Iterator[Message]:
    """Where the case lies outside the range of IEC 60534-2-1."""
    size = case.valve.size
    if size and at.kv / (N18 * (1e3 * size.diameter) ** 2) >= LARGEST_RELATIVE_KV:
        template = _(
            "{kv} is very high for a {size} body, beyond the range of the standard. "
            "Consider the next size."
        )
        yield message("high_relative_kv", None, template, kv=Amount(at.kv, "Kv"), size=size.label)
    if isinstance(case.fluid, Gas):
        if not 1.08 < case.fluid.gamma < 1.65:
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


def travel_warnings(case: Case, kv: float) -> Iterator[Message]:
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


def flow_warnings(case: Case, at: Capacity, reynolds: float | None) -> Iterator[Message]:
    if reynolds is None:
        template = _("Without the viscosity and the valve size, the flow is taken as turbulent.")
        yield message("turbulent_assumed", "viscosity", template)
    elif reynolds < 10_000:
        template = _("The flow is not turbulent, so the valve may need a higher Kv than this.")
        yield message("not_turbulent", "viscosity", template)
    if isinstance(case.fluid, Liquid) and case.dp >= at.dp_choked:
        template = _("The flow is choked: a drop beyond {dp} passes no more.")
        dp = Amount.of(at.dp_choked, case.pressure_unit.difference)
        yield message("choked", None, template, dp=dp)


def too_small(case: Case) -> Message:
    """The error for a body that cannot pass the flow, naming the next size that can."""
    size = case.valve.size
    assert size is not None  # without one there is no upper end
    for larger in size.larger_sizes():
        pipes = [p if p and p.dn >= larger.dn else None for p in (case.pipe_in, case.pipe_out)]
        trial = replace(
            case, valve=replace(case.valve, size=larger), pipe_in=pipes[0], pipe_out=pipes[1]
        )
        if required_kv(trial.installation, case.mass_flow, case.dp) is None:
            continue
        template = (
            _(
                "A {size} body, with its reducers, cannot pass this flow at any Kv. "
                "The next size that can is {larger}."
            )
            if pipes == [case.pipe_in, case.pipe_out]
            else _(
                "A {size} body, with its reducers, cannot pass this flow at any Kv. "
                "The next size that can is {larger}, in a line at least as large."
            )
        )
        return message(
            "valve_too_small", "valve_size", template, size=size.label, larger=larger.label
        )
    template = _(
        "A {size} body cannot pass this flow, and nor can any usual size. "
        "Check the flow, its unit and the pressure drop."
    )
    return message("valve_too_small", "valve_size", template, size=size.label)
