"""Flow against pressure drop at a case's own opening, with the onsets of cavitation and choking."""

from typing import Any

from sizing.solution import Solution
from sizing.solve import LEAST_OUTLET, flow_through

POINTS = 20


def flow_curve(solution: Solution) -> dict[str, Any]:
    """Pairs of Δp in Pa and mass flow in kg/s."""
    installation, at, found = solution.case.installation, solution.at, solution.cavitation
    largest = installation.p1 - LEAST_OUTLET
    onsets = {"choked": at.dp_choked}
    if found and found.head > 0:
        ratios = {"incipient": found.incipient, "constant": found.kc}
        drops = {name: ratio * found.head for name, ratio in ratios.items()}
        onsets |= {name: dp for name, dp in drops.items() if dp < at.dp_choked}
    onsets = {name: dp for name, dp in onsets.items() if dp <= largest}

    def point(dp: float) -> list[float]:
        return [dp, flow_through(installation, at.kv, dp).mass_flow]

    even = (largest * (step / POINTS) ** 2 for step in range(1, POINTS + 1))
    return {
        "line": [[0.0, 0.0], *map(point, sorted({*even, *onsets.values(), at.dp}))],
        "onsets": {name: point(dp) for name, dp in onsets.items()},
    }
