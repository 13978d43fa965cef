"""What the charts show of a case: its flow against the drop, and its pressure stage by stage."""

from typing import Any

from sizing.solution import Solution
from sizing.solve import LEAST_OUTLET, flow_through
from sizing.stages import STAGE_FL, liquid_drops

POINTS = 20


def flow_curve(solution: Solution) -> dict[str, Any]:
    """The curve as `line`, and its marks by name as `onsets`: pairs of Δp in Pa and flow in kg/s.

    The points are evenly spaced in √Δp, against which a liquid's flow is straight until it chokes.
    """
    installation = solution.case.installation
    at = solution.at
    largest_dp = installation.p1 - LEAST_OUTLET if solution.case.has_p1 else 2 * at.dp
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


def pressure_profile(solution: Solution) -> dict[str, Any]:
    """A liquid's pressures in Pa through several stages or a plate; empty for any other case.

    `profile` has pairs of a place, which counts the stages passed, and the pressure there. Halfway
    through each stage is its vena contracta: p − Δp / F_L², where cavitation holds it near p_v.
    """
    case = solution.case
    valve = case.valve
    if solution.cavitation is None or (valve.stages == 1 and solution.plate is None):
        return {}
    vapour_pressure = case.p1 - solution.cavitation.head
    fl = STAGE_FL if valve.stages > 1 else solution.at.fl
    steps = [(dp, fl) for dp in liquid_drops(solution.at.dp, valve.stages, valve.k)]
    if solution.plate:
        steps.append((solution.plate.at.dp, solution.plate.at.fl))
    pressure = case.p1
    profile = [[0.0, pressure]]
    for number, (dp, own_fl) in enumerate(steps, start=1):
        lowest = min(pressure - dp, max(pressure - dp / own_fl**2, vapour_pressure))
        pressure -= dp
        profile += ([number - 0.5, lowest], [number, pressure])
    return {"profile": profile}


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
