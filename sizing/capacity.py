"""The flow that a valve passes at a given Kv, by IEC 60534-2-1:2011."""

from math import inf, log10, sqrt
from typing import NamedTuple

from sizing.constants import AV_PER_KV, N2, N4, N18, N32
from sizing.fittings import Fittings
from sizing.fluid import Fluid, Gas, Liquid, TwoPhase, TwoPhaseModel
from sizing.valve import Valve

LAMINAR_BELOW, TURBULENT_FROM = 10.0, 10_000.0  # Re_v
FULL_TRIM = 0.016  # C / (N18 d²) from which a trim counts as full size


class Installation(NamedTuple):
    """A valve between its reducers, and what reaches its inlet."""

    valve: Valve
    fittings: Fittings
    fluid: Fluid
    p1: float
    # The 2011 edition picks the formula for n by the rated Kv; we pick it by the throttling one.
    trim_by_rated_kv: bool = False

    @property
    def full_trim_kv(self) -> float:
        return FULL_TRIM * N18 / sqrt(self.fittings.per_d4)


class Viscous(NamedTuple):
    """The equation for laminar and transitional flow."""

    mass_flow: float
    fr: float
    n: float
    full_trim: bool
    turbulent_flow: float
    m: float | None = None  # √(1 − x/2), for a gas


class Capacity(NamedTuple):
    """The mass flow in kg/s at one Kv and pressure drop, with the values that gave it."""

    kv: float
    dp: float
    mass_flow: float
    fl: float
    xt: float
    fd: float
    fp: float
    dp_choked: float  # infinite for a liquid of unknown vapour pressure
    flp: float | None = None
    xtp: float | None = None
    y: float | None = None
    reynolds: float | None = None
    viscous: Viscous | None = None
    phases: "tuple[Capacity, Capacity] | None" = None  # of the liquid and the gas, each alone

    @property
    def choked(self) -> bool:
        return self.dp >= self.dp_choked

    @property
    def regime(self) -> str:
        if self.reynolds is None or self.reynolds >= TURBULENT_FROM:
            return "turbulent"
        return "laminar" if self.reynolds < LAMINAR_BELOW else "transitional"


def choking_head(liquid: Liquid, p1: float) -> float:
    """p₁ − F_F p_v: the drop to the vena contracta at which a liquid chokes."""
    if liquid.vapour_pressure is None:
        return inf
    return p1 - liquid.ff * liquid.vapour_pressure


def turbulent_capacity(installation: Installation, kv: float, dp: float) -> Capacity:
    valve, fittings, fluid, p1, _ = installation
    if isinstance(fluid, TwoPhase):
        return _two_phase_capacity(installation, fluid, kv, dp)
    fl, xt, fd = valve.factors_at(kv)
    fp = fittings.fp(kv)
    if isinstance(fluid, Gas):
        xtp = fittings.xtp(kv, xt)
        dp_choked = fluid.gamma / 1.4 * xtp * p1
        dp_sizing = min(dp, dp_choked)
        y = 1 - dp_sizing / (3 * dp_choked)
        flow = AV_PER_KV * kv * fp * y * sqrt(dp_sizing * fluid.density)
        return Capacity(kv, dp, flow, fl, xt, fd, fp, dp_choked, None, xtp, y)
    flp = fittings.flp(kv, fl)
    dp_choked = (flp / fp) ** 2 * choking_head(fluid, p1)
    flow = AV_PER_KV * kv * fp * sqrt(min(dp, dp_choked) * fluid.density)
    return Capacity(kv, dp, flow, fl, xt, fd, fp, dp_choked, flp)


def _two_phase_capacity(
    installation: Installation, fluid: TwoPhase, kv: float, dp: float
) -> Capacity:
    """1/wⁿ = (1 − f)/w_lⁿ + f/w_gⁿ. No standard covers it. Choking is the gas's."""
    liquid = turbulent_capacity(installation._replace(fluid=fluid.liquid), kv, dp)
    gas = turbulent_capacity(installation._replace(fluid=fluid.gas), kv, dp)
    flow = 0.0
    if gas.mass_flow:
        n, f = (2 if fluid.model is TwoPhaseModel.HOMOGENEOUS else 1), fluid.gas_fraction
        flow = gas.mass_flow / ((1 - f) * (gas.mass_flow / liquid.mass_flow) ** n + f) ** (1 / n)
    return gas._replace(mass_flow=flow, flp=liquid.flp, phases=(liquid, gas))


def capacity(installation: Installation, kv: float, dp: float, mass_flow: float) -> Capacity:
    """In any regime, with Re_v taken at `mass_flow`. Viscosity never raises the capacity."""
    at = turbulent_capacity(installation, kv, dp)
    viscosity, per_d4 = installation.fluid.viscosity, installation.fittings.per_d4
    if viscosity is None or not per_d4 or not kv:
        return at
    approach = sqrt(sqrt((at.fl * kv) ** 2 * per_d4 / N2 + 1))
    reynolds = N4 * at.fd * 3600 * mass_flow / (viscosity * sqrt(kv * at.fl)) * approach
    if reynolds >= TURBULENT_FROM:
        return Capacity(*at[:11], reynolds)
    viscous = _viscous(installation, at, reynolds)
    flow = min(at.mass_flow, viscous.mass_flow)
    return at._replace(mass_flow=flow, reynolds=reynolds, viscous=viscous)


def _viscous(installation: Installation, at: Capacity, reynolds: float) -> Viscous:
    valve, fittings, fluid, p1, by_rated = installation
    r = at.kv**2 * fittings.per_d4
    full_trim = ((by_rated and valve.rated_kv) or at.kv) >= installation.full_trim_kv
    n = N2 / r if full_trim else 1 + N32 * r ** (1 / 3)
    fr = min(1.0, 0.026 / at.fl * sqrt(n * reynolds))
    if reynolds >= LAMINAR_BELOW:
        transitional = 1 + 0.33 * sqrt(at.fl) / n**0.25 * log10(reynolds / TURBULENT_FROM)
        fr = max(0.0, min(fr, transitional))
    flow = AV_PER_KV * at.kv * fr * sqrt(at.dp * fluid.density)
    if at.y is None:
        return Viscous(flow, fr, n, full_trim, at.mass_flow)
    m = sqrt(1 - at.dp / (2 * p1))
    flow *= m * (m + max(0.0, reynolds - 1000) / 9000 * (at.y - m))
    return Viscous(flow, fr, n, full_trim, at.mass_flow, m)
