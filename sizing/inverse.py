"""The turbulent equations solved for Kv, exactly, for a valve whose F_L and x_T are constant.

Each factor has the form 1/√(1 + k Kv²), so Kv follows from the product Kv · factor in one step.
"""

from math import inf, sqrt

from sizing.capacity import Installation, choking_head
from sizing.constants import AV_PER_KV, N2, N5
from sizing.fittings import Fittings
from sizing.fluid import Gas, Liquid
from sizing.roots import root_between


def turbulent_kv(
    installation: Installation, mass_flow: float, dp: float, trials: list[float] | None
) -> float:
    """Infinite if no Kv passes the flow. The Kv's met on the way are added to `trials`."""
    valve, fittings, fluid, p1, _by_rated = installation
    fl, xt, _fd = valve.factors_at(0.0)
    # Kv · F_P · Y · √Δp must come to this.
    duty = mass_flow / (AV_PER_KV * sqrt(fluid.density))
    if isinstance(fluid, Gas):
        return _gas_kv(fluid, fittings, xt, duty, p1, dp, trials)
    assert isinstance(fluid, Liquid)
    return _liquid_kv(fluid, fittings, fl, duty, p1, dp, trials)


def _undo(product: float, k: float) -> float:
    """The Kv for which Kv / √(1 + k Kv²) is `product`."""
    room = 1 - k * product * product
    return product / sqrt(room) if room > 0 else inf


def _liquid_kv(
    liquid: Liquid,
    fittings: Fittings,
    fl: float,
    duty: float,
    p1: float,
    dp: float,
    trials: list[float] | None,
) -> float:
    bare = duty / sqrt(dp)
    free = _undo(bare, fittings.zeta_sum * fittings.per_d4 / N2)
    choked = _undo(
        duty / (fl * sqrt(choking_head(liquid, p1))),
        fl * fl * fittings.zeta_in * fittings.per_d4 / N2,
    )
    if trials is not None:
        trials += (bare, free, choked) if choked > free else (bare, free)
    # The capacity is the lower of the two equations', so the Kv is the higher.
    return max(free, choked)


def _gas_kv(
    gas: Gas,
    fittings: Fittings,
    xt: float,
    duty: float,
    p1: float,
    dp: float,
    trials: list[float] | None,
) -> float:
    k_sum = fittings.zeta_sum * fittings.per_d4 / N2
    k_in = xt * fittings.zeta_in * fittings.per_d4 / N5
    dp_choked_bare = gas.gamma / 1.4 * xt * p1
    # No valve passes more than its choked flow, so no smaller Kv than this can do.
    choked = _undo(1.5 * duty / sqrt(dp_choked_bare), k_in)
    if trials is not None:
        trials.append(choked)
    if choked > fittings.kv_limit:
        return inf
    if dp * (1 + k_in * choked * choked) >= dp_choked_bare * (1 + k_sum * choked * choked):
        return choked

    # Unchoked, Y is linear in (Kv F_P)² and lies from 2/3 to 1, which brackets Kv F_P closely.
    target = duty / sqrt(dp)
    base, slope = dp / dp_choked_bare, (k_in - k_sum) * dp / dp_choked_bare

    tried: list[float] = []

    def excess(kv_fp: float) -> float:
        tried.append(kv_fp)
        share = base + slope * kv_fp * kv_fp  # Δp / Δp_choked
        if share > 1:
            return kv_fp / (1.5 * sqrt(share)) - target
        return kv_fp * (1 - share / 3) - target

    high = 1.500001 * target
    if fittings.per_d4:
        high = min(high, fittings.kv_limit * fittings.fp(fittings.kv_limit))
    if excess(high) < 0:
        return inf
    root = root_between(excess, target, high)
    if trials is not None:
        trials += (_undo(kv_fp, k_sum) for kv_fp in tried[1:])
    return _undo(root, k_sum)
