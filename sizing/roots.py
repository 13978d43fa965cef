"""Root finding on brackets. Repeated substitution diverges when reducers take most of the drop."""

from collections.abc import Callable, Iterable, Iterator
from itertools import pairwise

from scipy.optimize import brentq, minimize_scalar

TOLERANCE = 1e-12  # relative
NUDGE = 1e-9


def root_between(
    excess: Callable[[float], float], low: float, high: float, tolerance: float = TOLERANCE
) -> float:
    """Brent's method; `excess` must differ in sign at the two ends."""
    return float(brentq(excess, low, high, xtol=1e-300, rtol=tolerance, maxiter=500))


def first_crossing(excess: Callable[[float], float], edges: Iterable[float]) -> float | None:
    """The smallest x, from the first edge on, at which `excess` reaches 0; or None.

    Between two edges `excess` may peak once. A bracket over the whole range would miss a peak
    that lies between two negative ends.
    """
    for count, (low, edge) in enumerate(pairwise(edges)):
        if count == 0 and excess(low) >= 0:
            return low
        high, at_high = edge, excess(edge)
        if at_high < 0 and excess(max(low, high * (1 - NUDGE))) > at_high:
            peak = minimize_scalar(
                lambda x: -excess(x),
                bounds=(low, high),
                method="bounded",
                options={"xatol": high * NUDGE},
            )
            high, at_high = float(peak.x), -peak.fun
        if at_high >= 0:
            root = root_between(excess, low, high)
            # Where `excess` jumps over 0, take the side that reaches it.
            return root if excess(root) > -NUDGE else min(high, root * (1 + 4 * TOLERANCE))
    return None


def ladder(
    low: float, high: float, breaks: Iterable[float] = (), step: float = 1.25
) -> Iterator[float]:
    """Edges in equal ratios from `low` to `high`, and one on each side of every break."""
    sides = (at * side for at in breaks for side in (1 - NUDGE, 1 + NUDGE))
    yield low
    for stop in (*sorted(side for side in sides if low < side < high), high):
        while (low := low * step) < stop:
            yield low
        low = stop
        yield stop
