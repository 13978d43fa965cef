"""The fluid at the valve's inlet, in SI."""

from dataclasses import dataclass
from enum import StrEnum
from math import sqrt
from typing import NamedTuple, Protocol

from sizing.constants import GAS_CONSTANT
from sizing.messages import gettext_noop as _


class Phase(StrEnum):
    LIQUID = _("liquid")
    GAS = _("gas")
    TWO_PHASE = _("two-phase")


class TwoPhaseModel(StrEnum):
    HOMOGENEOUS = _("homogeneous")  # both phases at one velocity
    SEPARATED = _("separated")  # C = C_liquid + C_gas


class Flash(NamedTuple):
    """The outlet of a liquid that partly boils."""

    vapour_fraction: float  # by mass
    density: float


class Expansion(Protocol):
    def to(self, p2: float) -> Flash | None: ...


@dataclass(frozen=True, slots=True)
class Liquid:
    density: float
    vapour_pressure: float | None = None  # without it, choking is not checked
    ff: float = 0.96
    viscosity: float | None = None
    critical_pressure: float | None = None
    speed_of_sound: float | None = None
    expansion: Expansion | None = None  # known for a fluid that was looked up


@dataclass(frozen=True, slots=True)
class Gas:
    density: float
    gamma: float
    viscosity: float | None = None
    molar_mass: float | None = None
    z: float | None = None


@dataclass(frozen=True, slots=True)
class TwoPhase:
    liquid: Liquid
    gas: Gas
    gas_fraction: float  # by mass
    model: TwoPhaseModel = TwoPhaseModel.HOMOGENEOUS
    viscosity: None = None  # both models ignore it

    @property
    def density(self) -> float:
        return self.density_with(self.gas.density)

    def density_with(self, gas_density: float) -> float:
        return 1 / (self.gas_fraction / gas_density + (1 - self.gas_fraction) / self.liquid.density)


Fluid = Liquid | Gas | TwoPhase


def phase_of(fluid: Fluid) -> Phase:
    if isinstance(fluid, TwoPhase):
        return Phase.TWO_PHASE
    return Phase.GAS if isinstance(fluid, Gas) else Phase.LIQUID


def critical_pressure_ratio(vapour_pressure: float, critical_pressure: float) -> float:
    """F_F of IEC 60534-2-1:2011."""
    return 0.96 - 0.28 * sqrt(vapour_pressure / critical_pressure)


def gas_density(pressure: float, temperature: float, molar_mass: float, z: float) -> float:
    return pressure * molar_mass / (z * GAS_CONSTANT * temperature)
