"""The standard's turbulent equations written a second time, in its own units, for the tests."""

from math import sqrt

N6 = 0.1 * sqrt(999.1)


def capacity(kv, *, d, d1, d2, p1, p2, rho, fl, xt, gamma=None, pv=0.0, pc=22064.0):
    """In kg/h, from mm and kPa."""
    k_in = 0.5 * (1 - (d / d1) ** 2) ** 2 + 1 - (d / d1) ** 4
    k_all = k_in + (1 - (d / d2) ** 2) ** 2 - (1 - (d / d2) ** 4)
    fp = (1 + k_all / 0.0016 * (kv / d**2) ** 2) ** -0.5
    if gamma:
        xtp = xt / fp**2 / (1 + xt * k_in / 0.0018 * (kv / d**2) ** 2)
        x = min((p1 - p2) / p1, gamma / 1.4 * xtp)
        return N6 * kv * fp * (1 - x / (3 * gamma / 1.4 * xtp)) * sqrt(x * p1 * rho)
    flp = fl * (1 + fl**2 * k_in / 0.0016 * (kv / d**2) ** 2) ** -0.5
    ff = 0.96 - 0.28 * sqrt(pv / pc)
    return N6 * kv * min(fp * sqrt((p1 - p2) * rho), flp * sqrt((p1 - ff * pv) * rho))
