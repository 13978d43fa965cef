"""Concentric reducers next to the valve (IEC 60534-2-1:2011)."""

from math import inf, sqrt
from typing import NamedTuple

from sizing.constants import N2, N5, N18
from sizing.pipes import Pipe, ValveSize


class Fittings(NamedTuple):
    """The factors are taken at the throttling Kv, not the rated one."""

    zeta_in: float = 0.0
    zeta_sum: float = 0.0
    per_d4: float = 0.0  # 1/d⁴ with d in mm, so that r = Kv² · per_d4
    kv_limit: float = inf  # the formulas end here
    bore_in: float = 0.0  # m
    bore_out: float = 0.0

    @classmethod
    def between(cls, diameter: float, bore_in: float, bore_out: float) -> "Fittings":
        a = (diameter / bore_in) ** 2
        b = (diameter / bore_out) ** 2
        zeta_in = 0.5 * (1 - a) ** 2 + (1 - a * a)
        zeta_sum = zeta_in + (1 - b) ** 2 - (1 - b * b)
        d2 = 1e6 * diameter * diameter
        limit = 0.075 * N18 * d2
        lowest = min(zeta_in, zeta_sum)
        if lowest < 0:  # stay short of the pole of F_P or F_LP
            limit = min(limit, 0.99 * d2 * sqrt(-N2 / lowest))
        return cls(zeta_in, zeta_sum, 1 / (d2 * d2), limit, bore_in, bore_out)

    @classmethod
    def around(cls, size: ValveSize | None, inlet: Pipe | None, outlet: Pipe | None) -> "Fittings":
        if size is None:
            return cls()
        return cls.between(size.diameter, _bore(size, inlet), _bore(size, outlet))

    def fp(self, kv: float) -> float:
        """Above 1 with an expander alone."""
        return 1 / sqrt(1 + self.zeta_sum * kv * kv * self.per_d4 / N2)

    def flp(self, kv: float, fl: float) -> float:
        return fl / sqrt(1 + fl * fl * self.zeta_in * kv * kv * self.per_d4 / N2)

    def xtp(self, kv: float, xt: float) -> float:
        r = kv * kv * self.per_d4
        return xt * (1 + self.zeta_sum * r / N2) / (1 + xt * self.zeta_in * r / N5)


def _bore(size: ValveSize, pipe: Pipe | None) -> float:
    """A missing pipe, or one of the valve's own nominal size, is no fitting."""
    if pipe is None or (pipe.nominal and pipe.dn == size.dn):
        return size.diameter
    return pipe.bore
