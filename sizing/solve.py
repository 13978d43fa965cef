"""One capacity function, solved for each of its three unknowns."""

from math import inf

from sizing.capacity import (
    LAMINAR_BELOW,
    Capacity,
    Installation,
    capacity,
    turbulent_capacity,
)
from sizing.fluid import TwoPhase
from sizing.inverse import turbulent_kv
from sizing.roots import NUDGE, first_crossing, ladder, root_between

LEAST_OUTLET = 1.0  # Pa


def required_kv(
    installation: Installation, mass_flow: float, dp: float, steps: list[Capacity] | None = None
) -> Capacity | None:
    """At the smallest Kv that passes the flow; None if the body or its reducers cannot.

    `steps` collects the trials of the search.
    """
    kv = _turbulent_kv(installation, mass_flow, dp, steps)
    if kv is None:
        return None
    at = capacity(installation, kv, dp, mass_flow)
    if at.viscous is None:
        return at

    def trial(kv: float) -> Capacity:
        return capacity(installation, kv, dp, mass_flow)

    def excess(kv: float) -> float:
        at = trial(kv)
        if steps is not None:
            steps.append(at)
        return at.mass_flow / mass_flow - 1

    def past_laminar(kv: float) -> float:
        return (trial(kv).reynolds or 0) - LAMINAR_BELOW

    # Viscosity only lowers the capacity, so the search starts at the turbulent Kv. The formulas
    # jump where the trim counts as full size, and where the flow turns laminar.
    limit = installation.fittings.kv_limit
    breaks = [installation.full_trim_kv, *installation.valve.knots()]
    if past_laminar(kv) * past_laminar(limit) < 0:
        breaks.append(root_between(past_laminar, kv, limit))
    if at.mass_flow >= mass_flow * (1 - NUDGE):
        return at
    kv = first_crossing(excess, ladder(kv, limit, breaks))
    return None if kv is None else trial(kv)


def _turbulent_kv(
    installation: Installation, mass_flow: float, dp: float, steps: list[Capacity] | None
) -> float | None:
    limit = installation.fittings.kv_limit
    knots = installation.valve.knots()
    if not knots and not isinstance(installation.fluid, TwoPhase):
        trials: list[float] = []
        kv = turbulent_kv(installation, mass_flow, dp, None if steps is None else trials)
        if steps is not None:
            steps += (turbulent_capacity(installation, kv, dp) for kv in trials if kv <= limit)
        return kv if kv <= limit else None

    def excess(kv: float) -> float:
        at = turbulent_capacity(installation, kv, dp)
        if steps is not None:
            steps.append(at)
        return at.mass_flow / mass_flow - 1

    if limit == inf:
        # Past a curve's end the factors hold, so the capacity is in proportion to Kv.
        end = knots[-1] if knots else 1.0
        limit = 2 * end * max(1.0, mass_flow / turbulent_capacity(installation, end, dp).mass_flow)
    return first_crossing(excess, [0.0, *(kv for kv in knots if 0 < kv < limit), limit])


def flow_through(installation: Installation, kv: float, dp: float) -> Capacity:
    """The largest flow that the valve passes at the Reynolds number of that same flow."""
    most = turbulent_capacity(installation, kv, dp).mass_flow
    at = capacity(installation, kv, dp, most)
    if not most or at.reynolds is None or at.mass_flow >= most:
        return at

    def excess(divisor: float) -> float:
        return capacity(installation, kv, dp, most / divisor).mass_flow * divisor / most - 1

    # In creeping flow the capacity falls only as the root of the flow, so the two always meet.
    divisor = first_crossing(excess, ladder(1.0, 1e40, [at.reynolds / LAMINAR_BELOW], step=1.5))
    assert divisor is not None
    return capacity(installation, kv, dp, most / divisor)._replace(mass_flow=most / divisor)


def drop_for(installation: Installation, kv: float, mass_flow: float) -> Capacity | None:
    """At the highest outlet pressure that passes the flow; None if none does."""
    largest = installation.p1 - LEAST_OUTLET

    def trial(dp: float) -> Capacity:
        return capacity(installation, kv, dp, mass_flow)

    at = trial(largest)
    limits = [at.dp_choked, *(phase.dp_choked for phase in at.phases or ())]
    edges = sorted({0.0, largest, *(dp for dp in limits if dp < largest)})
    # At exactly the choked flow any larger drop would do: the answer is the onset of choking.
    for onset in edges[1:-1]:
        at = trial(onset)
        if abs(at.mass_flow / mass_flow - 1) < NUDGE and not (
            at.viscous and at.viscous.mass_flow < at.viscous.turbulent_flow
        ):
            return at
    # Viscous flow chokes later than that, and rounding must not hide where it does.
    dp = first_crossing(lambda dp: (trial(dp).mass_flow / mass_flow) ** 2 - 1 + NUDGE, edges)
    return None if dp is None else trial(dp)
