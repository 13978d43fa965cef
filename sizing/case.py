"""One operating point of one valve, checked and in SI."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

from sizing.capacity import Installation
from sizing.fittings import Fittings
from sizing.fluid import Fluid, Gas, Throttling
from sizing.heating import CircuitType, Heat
from sizing.limits import Limits
from sizing.messages import Amount, Message, Words
from sizing.pipes import Pipe, ValveSize
from sizing.plate import Plate
from sizing.roles import Role
from sizing.solve import drop_for
from sizing.units import UNITS, Basis, Unit
from sizing.valve import Valve

_PAST_ROUNDING = 1 + 1e-8  # so that a valve which is just open is not found too small


class UnknownQuantityError(ValueError):
    """A case was asked for the very quantity that it is to be solved for."""


class UserUnits(NamedTuple):
    """The units that the case was typed in, to word its messages."""

    pressure: Unit
    flow: Unit

    @property
    def is_us(self) -> bool:
        """Whether the pressures were typed in psi, so that inches and feet suit."""
        return self.pressure.name.startswith("psi")

    def drop(self, si: float) -> Amount:
        """A pressure difference in Pa, in the unit of the inlet pressure."""
        return Amount.of(si, self.pressure.difference)

    def length(self, si: float) -> Amount:
        """A length in m, as mm or inches."""
        return Amount.of(si, UNITS["in" if self.is_us else "mm"])

    def velocity(self, si: float) -> Amount:
        """A velocity in m/s, as m/s or ft/s."""
        return Amount.of(si, UNITS["ft/s" if self.is_us else "m/s"])

    def mass_flow(self, si: float, fluid: Fluid) -> Amount:
        """A mass flow in kg/s, in the unit of the typed flow: w/ρ₁ by volume, w/M by moles."""
        if self.flow.basis is Basis.VOLUME:
            si /= fluid.density
        elif self.flow.basis is Basis.MOLAR and isinstance(fluid, Gas) and fluid.molar_mass:
            si /= fluid.molar_mass
        return Amount.of(si, self.flow)


@dataclass(frozen=True)
class Case:
    """Of `kv`, `mass_flow` and `dp`, the one that is None is solved for."""

    fluid: Fluid
    kv: float | None  # m³/h
    kv_key: str  # what gave it: "kv", "cv" or "travel"
    mass_flow: float | None  # kg/s
    p1: float  # Pa; a stand-in on which nothing depends, unless it `has_p1`
    dp: float | None  # Pa, across the valve and any plate
    t1: float | None  # K
    valve: Valve
    pipe_in: Pipe | None
    pipe_out: Pipe | None
    pipe_wall: float | None  # m
    line_loss: float | None  # Pa, in the rest of the circuit, at this flow
    atmosphere: float  # Pa
    noise_limit: float | None  # dB(A): the tag's own, in place of the project's
    units: UserUnits
    substance: Words | None  # what was looked up
    origins: Mapping[str, str]  # of each value that was not typed
    warnings: tuple[Message, ...] = ()
    a_eta_liquid: float | None = None  # as typed, in place of the valve's
    assumed_size: ValveSize | None = None  # for viscous flow, if the valve has none
    throttling: Throttling | None = None  # known for a fluid that was looked up
    role: Role = Role.CONTINUOUS
    plate: Plate | None = None
    noise_credit: float | None = None  # dB, for insulation
    has_solids: bool | None = False  # None if the line that says so was not understood
    has_p1: bool = True
    heat: Heat | None = None  # what gave the flow
    circuit_type: CircuitType | None = None
    bypass_kv: float | None = None  # m³/h, as typed
    is_drop_open: bool = False  # nobody gave one, so the valve takes what it needs fully open
    installation: Installation = field(init=False)

    def __post_init__(self) -> None:
        if self.valve.size:
            fittings = Fittings.around(self.valve.size, self.pipe_in, self.pipe_out)
        else:
            fittings = Fittings.around(self.assumed_size, None, None)
        object.__setattr__(
            self, "installation", Installation(self.valve, fittings, self.fluid, self.p1)
        )

    @property
    def liquid_a_eta(self) -> float:
        """A_η for a liquid's noise: as typed, or else that of the valve's kind."""
        return self.a_eta_liquid or self.valve.a_eta_liquid

    @property
    def known_mass_flow(self) -> float:
        """The mass flow in kg/s. Raises `UnknownQuantityError` if it is solved for."""
        if self.mass_flow is None:
            raise UnknownQuantityError("This case is solved for its flow.")
        return self.mass_flow

    @property
    def known_dp(self) -> float:
        """The pressure drop in Pa. Raises `UnknownQuantityError` if it is solved for."""
        if self.dp is None:
            raise UnknownQuantityError("This case is solved for its pressure drop.")
        return self.dp

    @cached_property
    def valve_dp(self) -> float:
        """The drop in Pa that any plate leaves the valve, where the flow and the drop are known."""
        if self.plate is None:
            return self.known_dp
        p2 = self.p1 - self.known_dp
        return self.p1 - self.plate.pressure_before(self.fluid, self.p1, self.known_mass_flow, p2)

    def limits_within(self, limits: Limits) -> Limits:
        """A case that names its heating or cooling circuit is one in any project."""
        return replace(limits, heating=True) if self.circuit_type and not limits.heating else limits

    def with_its_open_drop(self) -> "Case":
        """If the drop is left open: with that of its valve at the rated Kv, if that is known."""
        rated = self.valve.rated_kv
        if not (self.is_drop_open and rated) or rated > self.installation.fittings.kv_limit:
            return self
        at = drop_for(self.installation, rated, self.known_mass_flow)
        return replace(self, dp=at.dp * _PAST_ROUNDING) if at else self

    def with_valve(self, valve: Valve) -> "Case":
        """A copy of this case with another valve.

        Quicker than `dataclasses.replace`: a ranking does this thousands of times.
        """
        other = object.__new__(Case)
        other.__dict__.update(self.__dict__, valve=valve)
        other.__post_init__()
        return other.with_its_open_drop()
