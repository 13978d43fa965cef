"""What a project accepts of a valve."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Limits:
    """The limits of the checks in docs/selection.md, "Selection"."""

    noise: float = 85.0  # dB(A)
    liquid_velocity: float = 10.0  # m/s, at the outlet
    flashing_velocity: float = 150.0  # m/s; also for two phases
    mach: float = 0.3  # of a gas, at the outlet
    # Heating and cooling valves are chosen by authority, not by travel and gain.
    heating: bool = False
    least_travel: float = 10.0  # %
    most_travel: float = 90.0  # %
    normal_travel: float = 70.0  # %, at most
    least_body: float = 0.5  # of the inlet pipeline's nominal size
    cavitation: str = "constant"  # the first level that earns a caution
    least_gain: float = 0.5  # installed: share of the largest flow per share of travel
    most_gain: float = 3.0
    gain_ratio: float = 2.0  # largest over smallest gain
    least_authority: float = 0.33  # the open valve's drop over the shut one's
    best_authority: float = 0.5


USUAL_LIMITS = Limits()
