"""Why a case that was read without fault has no answer, and what would give one."""

from dataclasses import replace

from sizing.case import Case
from sizing.messages import Amount, Message, message
from sizing.messages import gettext_noop as _
from sizing.solve import LEAST_OUTLET, flow_through, required_kv


def too_small(case: Case, mass_flow: float, dp: float) -> Message:
    """The error for a body that cannot pass the flow, naming the next size that can."""
    size = case.valve.size
    assert size is not None  # without one there is no upper end
    for larger in size.larger_sizes():
        pipes = [p if p and p.dn >= larger.dn else None for p in (case.pipe_in, case.pipe_out)]
        trial = replace(
            case, valve=replace(case.valve, size=larger), pipe_in=pipes[0], pipe_out=pipes[1]
        )
        at = required_kv(trial.installation, mass_flow, dp)
        if at is None:
            continue
        template = (
            _(
                "A {size} body, with its reducers, cannot pass this flow at any Kv. "
                "The next size that can is {larger}, if its trim has {kv}."
            )
            if pipes == [case.pipe_in, case.pipe_out]
            else _(
                "A {size} body, with its reducers, cannot pass this flow at any Kv. "
                "The next size that can is {larger}, in a line as large, if its trim has {kv}."
            )
        )
        return message(
            "valve_too_small",
            "valve_size",
            template,
            size=size.label,
            larger=larger.label,
            kv=Amount(at.kv, "Kv"),
        )
    template = _(
        "A {size} body cannot pass this flow, and nor can any usual size. "
        "Check the flow, its unit and the pressure drop."
    )
    return message("valve_too_small", "valve_size", template, size=size.label)


def beyond_the_body(case: Case) -> Message:
    template = _(
        "A body of this size, with its reducers, has at most {most}. Lower it, or choose a "
        "larger size."
    )
    most = Amount(case.installation.fittings.kv_limit, "Kv")
    return message("out_of_range", case.kv_key, template, most=most)


def unreachable(case: Case, kv: float) -> Message:
    largest = case.p1 - LEAST_OUTLET
    # A viscous gas passes most at about two thirds of the inlet pressure, not at the largest drop.
    most = max(
        flow_through(case.installation, kv, largest * part / 12).mass_flow for part in range(6, 13)
    )
    template = _(
        "Flow: at {kv} the valve passes at most {most}, however low the outlet pressure. "
        "Lower the flow, or open the valve further."
    )
    limit = case.units.mass_flow(most, case.fluid)
    return message("flow_unreachable", "flow", template, kv=Amount(kv, "Kv"), most=limit)
