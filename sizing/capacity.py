"""The flow that a valve passes at a given Kv (IEC 60534-2-1:2011, clauses 6 and 7)."""

from math import inf, sqrt
from typing import NamedTuple

from sizing.constants import AV_PER_KV, N2, N4
from sizing.fittings import Fittings
from sizing.fluid import Fluid, Gas, Liquid
from sizing.valve import Valve


class Installation(NamedTuple):
    """A valve between its reducers, and what reaches its inlet."""

    valve: Valve
    fittings: Fittings
    fluid: Fluid
    p1: float


class Capacity(NamedTuple):
    """The mass flow in kg/s at one Kv and pressure drop, with the factors that gave it."""

    kv: float
    mass_flow: float
    fl: float
    xt: float
    fd: float
    fp: float
    dp_choked: float  # infinite for a liquid of unknown vapour pressure
    flp: float | None = None
    xtp: float | None = None
    y: float | None = None


def choking_head(liquid: Liquid, p1: float) -> float:
    """p₁ − F_F p_v: the drop to the vena contracta at which a liquid chokes."""
    if liquid.vapour_pressure is None:
        return inf
    return p1 - liquid.ff * liquid.vapour_pressure


def turbulent_capacity(installation: Installation, kv: float, dp: float) -> Capacity:
    valve, fittings, fluid, p1 = installation
    fl, xt, fd = valve.factors_at(kv)
    fp = fittings.fp(kv)
    if isinstance(fluid, Gas):
        xtp = fittings.xtp(kv, xt)
        dp_choked = fluid.gamma / 1.4 * xtp * p1
        dp_sizing = min(dp, dp_choked)
        y = 1 - dp_sizing / (3 * dp_choked)
        flow = AV_PER_KV * kv * fp * y * sqrt(dp_sizing * fluid.density)
        return Capacity(kv, flow, fl, xt, fd, fp, dp_choked, None, xtp, y)
    flp = fittings.flp(kv, fl)
    dp_choked = (flp / fp) ** 2 * choking_head(fluid, p1)
    flow = AV_PER_KV * kv * fp * sqrt(min(dp, dp_choked) * fluid.density)
    return Capacity(kv, flow, fl, xt, fd, fp, dp_choked, flp)


def valve_reynolds(installation: Installation, at: Capacity, mass_flow: float) -> float | None:
    """Re_v (clause 9), or None without a viscosity or a valve size."""
    viscosity, per_d4 = installation.fluid.viscosity, installation.fittings.per_d4
    if viscosity is None or not per_d4:
        return None
    approach = sqrt(sqrt((at.fl * at.kv) ** 2 * per_d4 / N2 + 1))
    return N4 * at.fd * 3600 * mass_flow / (viscosity * sqrt(at.kv * at.fl)) * approach
