"""What a project accepts of a valve."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Limits:
    noise: float = 85.0  # dB(A)
    liquid_velocity: float = 10.0  # m/s, at the outlet
    flashing_velocity: float = 150.0  # also for two phases
    mach: float = 0.3


USUAL_LIMITS = Limits()
