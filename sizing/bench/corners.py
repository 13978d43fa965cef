"""The corners of vibration against σ: three joined straight lines on log axes."""

from typing import NamedTuple

import numpy as np

from sizing.bench.readings import Floats

LEAST_ROWS = 7
LEAST_RISE = 2.0  # over the background, for there to be cavitation at all
_GRID, _MOST_POINTS = 48, 240


class Corners(NamedTuple):
    sigma_i: float
    sigma_c: float
    line: list[tuple[float, float]]  # σ and vibration, at the ends and corners


def _thinned(x: Floats, y: Floats) -> tuple[Floats, Floats]:
    if len(x) <= _MOST_POINTS:
        return x, y
    groups = np.array_split(np.argsort(x), _MOST_POINTS)
    return np.array([x[g].mean() for g in groups]), np.array([y[g].mean() for g in groups])


def _terms(x: Floats, first: Floats, second: Floats) -> Floats:
    """For each pair of corners: a constant, the middle line and the last, at each x."""
    middle = np.clip(x - first[:, None], 0, (second - first)[:, None])
    return np.stack([np.ones_like(middle), middle, np.maximum(0, x - second[:, None])], axis=2)


def _best(
    x: Floats, y: Floats, firsts: Floats, seconds: Floats
) -> tuple[float, float, Floats] | None:
    first, second = (grid.ravel() for grid in np.meshgrid(firsts, seconds))
    # Each line needs rows of its own, or the fit could turn on a single stray one.
    before, after = ((x <= first[:, None]).sum(axis=1), (x > second[:, None]).sum(axis=1))
    possible = (before >= 2) & (after >= 2) & (len(x) - before - after >= 1)
    first, second = first[possible], second[possible]
    if not len(first):
        return None
    terms = _terms(x, first, second)
    across = terms.transpose(0, 2, 1)
    slopes = np.linalg.solve(across @ terms + 1e-12 * np.eye(3), (across @ y)[:, :, None])
    misfit = (((terms @ slopes)[:, :, 0] - y) ** 2).sum(axis=1)
    misfit[slopes[:, 1, 0] <= np.abs(slopes[:, 2, 0])] = np.inf  # the middle line is the steepest
    at = int(np.argmin(misfit))
    if not np.isfinite(misfit[at]):
        return None
    return float(first[at]), float(second[at]), np.asarray(slopes[at, :, 0], dtype=float)


def fit_corners(sigma: Floats, vibration: Floats) -> Corners | None:
    """From the rows at and above σ_mv. None if they show no such shape."""
    if len(sigma) < LEAST_ROWS:
        return None
    x, y = _thinned(-np.log(sigma), np.log(vibration))
    # Corners are tried at and between the rows, where they are dense, then more closely.
    places = np.quantile(x, np.linspace(0, 1, _GRID))
    found = _best(x, y, places, places)
    if found is None:
        return None
    first, second, slopes = found
    for width in (0.08, 0.01):
        near = np.linspace(-width, width, 21)
        first, second, slopes = _best(x, y, first + near, second + near) or (first, second, slopes)
    at = np.array([x.min(), first, second, x.max()])
    level = _terms(at, np.array([first]), np.array([second]))[0] @ slopes
    if level[2] - level[0] < np.log(1.3) or level[3] - level[0] < np.log(LEAST_RISE):
        return None
    line = list(zip(np.exp(-at).tolist(), np.exp(level).tolist(), strict=True))
    return Corners(line[1][0], line[2][0], line)
