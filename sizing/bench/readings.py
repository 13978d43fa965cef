"""Steady readings, and how a logged time series becomes them."""

from dataclasses import dataclass, fields
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]

LEAST_RUN, SURELY_A_LOG = 5, 200  # rows
LEAST_STEP = 0.005  # of the pressure drop
SETTLED_DRIFT = 0.01  # between the two halves of a run


@dataclass(frozen=True, slots=True)
class Readings:
    """In SI, with NaN for what was not measured."""

    row: Floats  # in the file; of a run, its first
    last_row: Floats
    travel: Floats
    p1: Floats
    dp: Floats
    mass_flow: Floats
    density: Floats
    vapour_pressure: Floats
    viscosity: Floats
    vibration: Floats
    drift: Floats  # of a run

    def __len__(self) -> int:
        return len(self.row)

    def where(self, chosen: Flags) -> "Readings":
        return Readings(*(getattr(self, each.name)[chosen] for each in fields(self)))

    @property
    def sigma(self) -> Floats:
        return (self.p1 - self.vapour_pressure) / self.dp


def _moving(signal: Floats) -> Flags:
    """Where the mean of the rows ahead differs from that of those behind by more than noise."""
    noise = float(np.median(np.abs(np.diff(signal)))) / 0.954  # a standard deviation, despite steps
    window = int(
        np.clip((10 * noise / LEAST_STEP) ** 2 / 4, 2, max(2, min(30, len(signal) // 100)))
    )
    sums = np.concatenate(([0.0], np.cumsum(signal)))
    at = np.arange(window, len(signal) - window + 1)
    change = np.abs(sums[at + window] - 2 * sums[at] + sums[at - window]) / window
    moving = np.zeros(len(signal), dtype=bool)
    moving[at] = change > max(LEAST_STEP, 5 * noise * np.sqrt(2 / window))
    return moving


def _mean(values: Floats) -> float:
    known = values[~np.isnan(values)]
    return float(known.mean()) if len(known) else np.nan


def _drift(values: Floats) -> float:
    half = len(values) // 2
    return abs(float(values[half:].mean() / values[:half].mean()) - 1)


def steady_runs(logged: Readings) -> Readings | None:
    """One reading for each stretch between the steps. None if there is no such stretch."""
    if len(logged) < 4 * LEAST_RUN:
        return None
    moving = _moving(np.log(logged.dp)) | _moving(np.log(logged.mass_flow))
    moving[1:] |= np.diff(np.nan_to_num(logged.travel)) != 0
    edges = [0, *(np.flatnonzero(np.diff(moving)) + 1), len(logged)]
    spans = [slice(a, b) for a, b in pairwise(edges) if not moving[a] and b - a >= LEAST_RUN]
    if not spans:
        return None
    means = {
        f.name: [_mean(getattr(logged, f.name)[span]) for span in spans] for f in fields(logged)
    }
    means["row"] = [logged.row[span][0] for span in spans]
    means["last_row"] = [logged.row[span][-1] for span in spans]
    means["travel"] = [logged.travel[span][0] for span in spans]
    means["drift"] = [
        max(_drift(logged.mass_flow[span]), _drift(logged.dp[span])) for span in spans
    ]
    # In a short table of steady readings, small steps between the rows only look like a run.
    if len(logged) < SURELY_A_LOG and np.median(means["drift"]) > SETTLED_DRIFT:
        return None
    return Readings(**{name: np.array(values) for name, values in means.items()})
