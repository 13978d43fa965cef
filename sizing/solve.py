"""The smallest Kv whose capacity reaches a flow."""

from math import inf

from sizing.capacity import Installation, turbulent_capacity
from sizing.inverse import turbulent_kv
from sizing.roots import first_crossing


def required_kv(
    installation: Installation, mass_flow: float, dp: float, trials: list[float] | None = None
) -> float | None:
    """None if the body or its reducers cannot pass the flow. `trials` collects the Kv's tried."""
    trials = [] if trials is None else trials
    limit = installation.fittings.kv_limit
    knots = installation.valve.knots()
    if not knots:
        kv = turbulent_kv(installation, mass_flow, dp, trials)
        return kv if kv <= limit else None

    def excess(kv: float) -> float:
        trials.append(kv)
        return turbulent_capacity(installation, kv, dp).mass_flow / mass_flow - 1

    if limit == inf:
        # Past the curve's end the factors hold, so the capacity is in proportion to Kv.
        at_end = turbulent_capacity(installation, knots[-1], dp).mass_flow
        limit = 2 * knots[-1] * max(1.0, mass_flow / at_end)
    return first_crossing(excess, [0.0, *(kv for kv in knots if 0 < kv < limit), limit])
