"""What a project accepts of a valve."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Limits:
    noise: float = 85.0  # dB(A)
    liquid_velocity: float = 10.0  # m/s, at the outlet
    flashing_velocity: float = 150.0  # also for two phases
    mach: float = 0.3
    # Heating and cooling valves are chosen by authority, not by travel and gain.
    heating: bool = False
    least_travel: float = 10.0  # %
    most_travel: float = 90.0
    normal_travel: float = 70.0
    least_body: float = 0.5  # of the inlet line
    cavitation: str = "constant"  # the first level that earns a caution
    least_gain: float = 0.5
    most_gain: float = 3.0
    gain_ratio: float = 2.0
    least_authority: float = 0.33
    best_authority: float = 0.5


USUAL_LIMITS = Limits()
