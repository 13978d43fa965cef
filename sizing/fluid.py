"""The fluid at the valve's inlet, in SI."""

from dataclasses import dataclass
from enum import StrEnum
from math import sqrt

from sizing.constants import GAS_CONSTANT
from sizing.messages import gettext_noop as _


class Phase(StrEnum):
    LIQUID = _("liquid")
    GAS = _("gas")


@dataclass(frozen=True, slots=True)
class Liquid:
    density: float
    vapour_pressure: float | None = None  # without it, choking is not checked
    ff: float = 0.96
    viscosity: float | None = None
    critical_pressure: float | None = None


@dataclass(frozen=True, slots=True)
class Gas:
    density: float
    gamma: float
    viscosity: float | None = None
    molar_mass: float | None = None
    z: float | None = None


Fluid = Liquid | Gas


def critical_pressure_ratio(vapour_pressure: float, critical_pressure: float) -> float:
    """F_F of IEC 60534-2-1:2011, clause 6.4."""
    return 0.96 - 0.28 * sqrt(vapour_pressure / critical_pressure)


def gas_density(pressure: float, temperature: float, molar_mass: float, z: float) -> float:
    return pressure * molar_mass / (z * GAS_CONSTANT * temperature)
