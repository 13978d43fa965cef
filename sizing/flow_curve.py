"""Flow against pressure drop at a case's own opening, with the onsets of cavitation and choking."""

from typing import Any

from sizing.solution import Solution
from sizing.solve import LEAST_OUTLET, flow_through

POINTS = 20


def flow_curve(solution: Solution) -> dict[str, Any]:
    """The curve as `line`, and its marks by name as `onsets`: pairs of Δp in Pa and flow in kg/s.

    The points are evenly spaced in √Δp, against which a liquid's flow is straight until it chokes.
    """
    installation = solution.case.installation
    at = solution.at
    largest_dp = installation.p1 - LEAST_OUTLET
    onsets = {name: dp for name, dp in _onsets(solution).items() if dp <= largest_dp}

    def point(dp: float) -> list[float]:
        return [dp, flow_through(installation, at.kv, dp).mass_flow]

    evenly_spaced = [largest_dp * (step / POINTS) ** 2 for step in range(1, POINTS + 1)]
    drops = sorted({*evenly_spaced, *onsets.values(), at.dp})
    origin = [0.0, 0.0]
    return {
        "line": [origin] + [point(dp) for dp in drops],
        "onsets": {name: point(dp) for name, dp in onsets.items()},
    }


def _onsets(solution: Solution) -> dict[str, float]:
    """The drops in Pa at which the flow chokes, and at which it cavitates before that."""
    dp_choked = solution.at.dp_choked
    cavitation = solution.cavitation
    onsets = {"choked": dp_choked}
    if cavitation and cavitation.head > 0:
        for name, ratio in (("incipient", cavitation.incipient), ("constant", cavitation.kc)):
            dp = ratio * cavitation.head
            if dp < dp_choked:
                onsets[name] = dp
    return onsets
