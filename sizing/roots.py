"""Root finding on brackets. Repeated substitution diverges when reducers take most of the drop."""

from collections.abc import Callable, Iterable
from itertools import pairwise

from scipy.optimize import brentq, minimize_scalar

TOLERANCE = 1e-12  # relative
_NUDGE = 1e-9


def root_between(excess: Callable[[float], float], low: float, high: float) -> float:
    """Brent's method; `excess` must differ in sign at the two ends."""
    return float(brentq(excess, low, high, xtol=1e-300, rtol=TOLERANCE, maxiter=300))


def first_crossing(excess: Callable[[float], float], edges: Iterable[float]) -> float | None:
    """The smallest x at which `excess` reaches 0, or None.

    `excess` is negative at the first edge, and between two edges it peaks at most once. A
    bracket over the whole range would miss a peak that lies between two negative ends.
    """
    for low, high in pairwise(edges):
        at_high = excess(high)
        if at_high >= 0:
            return root_between(excess, low, high)
        if excess(high * (1 - _NUDGE)) > at_high:
            peak = minimize_scalar(
                lambda x: -excess(x),
                bounds=(low, high),
                method="bounded",
                options={"xatol": high * _NUDGE},
            )
            if peak.fun <= 0:
                return root_between(excess, low, float(peak.x))
    return None
