"""One travel's readings reduced to Kv, F_L, K_c and the three σ."""

from collections.abc import Collection, Iterator, Mapping
from typing import Any

import numpy as np

from sizing.bench.corners import fit_corners
from sizing.bench.readings import SETTLED_DRIFT, Flags, Floats, Readings
from sizing.capacity import TURBULENT_FROM
from sizing.constants import AV_PER_KV, KV_PER_CV, N4
from sizing.messages import Amount, Formatter, Message, message
from sizing.messages import gettext_noop as _
from sizing.valve import GLOBE, GLOBE_FD

SIGMAS = ("sigma_i", "sigma_c", "sigma_mv")
# The 39 mm orifice in 3 in pipe of ISA-RP75.23, each within 5 %.
STANDARD_ORIFICE = {"cv": 52.0, "fl": 0.86, "sigma_i": 2.7, "sigma_c": 2.3, "sigma_mv": 1.4}
RIG_TOLERANCE = 0.05
FALL = 0.02
MOST_SPREAD = 0.05


def _constant_cavitation(xf: Floats, kv: Floats, line: float) -> float | None:
    """K_c: where the flow falls 2 % below the √Δp line, and stays there."""
    order = np.argsort(xf)
    xf, share = xf[order], kv[order] / line
    above = np.flatnonzero(share >= 1 - FALL)
    if not len(above) or above[-1] >= len(xf) - 2:  # one row alone is not "staying"
        return None
    last = above[-1]
    return float(np.interp(1 - FALL, share[[last + 1, last]], xf[[last + 1, last]]))


class Reduction:
    """A figure that the readings cannot support is None, and `warnings` says why."""

    def __init__(
        self,
        readings: Readings,
        excluded: Collection[int] = (),
        overruled: Mapping[str, float] | None = None,
    ) -> None:
        self.readings = r = readings
        self.travel = None if np.isnan(r.travel[0]) else float(r.travel[0])
        self.warnings: list[Message] = []
        self.row_kv = r.mass_flow / (AV_PER_KV * np.sqrt(r.dp * r.density))
        # The valve's own F_d is not known yet; a globe valve's errs toward leaving a row out.
        self.reynolds = (
            N4 * GLOBE_FD * 3600 * r.mass_flow / (r.viscosity * np.sqrt(self.row_kv * GLOBE.fl))
        )
        self.reasons = np.full(len(r), "", dtype=object)  # why a row is not in the mean
        self.reasons[self.reynolds < TURBULENT_FROM] = _("not turbulent")
        self.reasons[r.drift > SETTLED_DRIFT] = _("not settled")
        self.reasons[np.isin(r.row, list(excluded))] = _("excluded")
        valid: Flags = self.reasons == ""
        self.sigmas: dict[str, float | None] = dict.fromkeys(SIGMAS)
        self.fitted_line: list[tuple[float, float]] = []
        self._fit_vibration(valid & (r.vibration > 0) & (r.sigma > 0), overruled or {})
        self.kv: float | None = None
        self.spread: float | None = None  # standard deviation over mean
        self.kc: float | None = None
        self.fl: float | None = None
        self.fl_at_least: float | None = None
        self._mean_kv(valid)
        if self.kv:
            self._recovery(readings.where(valid & ~np.isnan(r.sigma)), self.kv)

    def _warn(self, code: str, template: str, **params: Amount) -> None:
        self.warnings.append(message(code, None, template, **params))

    def _fit_vibration(self, measured: Flags, overruled: Mapping[str, float]) -> None:
        sigma, vibration = self.readings.sigma[measured], self.readings.vibration[measured]
        if len(sigma):
            peak = float(sigma[np.argmax(vibration)])
            if corners := fit_corners(sigma[sigma >= peak], vibration[sigma >= peak]):
                self.sigmas |= {"sigma_i": corners.sigma_i, "sigma_c": corners.sigma_c}
                self.fitted_line = corners.line
            else:
                self._warn(
                    "no_corners",
                    _(
                        "The vibration shows no level start and steep rise, so there is no σ_i or"
                        " σ_c."
                    ),
                )
            if peak > sigma.min() and vibration.max() > 2 * vibration[np.argmax(sigma)]:
                self.sigmas["sigma_mv"] = peak
            else:
                self._warn(
                    "no_peak", _("The vibration does not pass through a peak, so there is no σ_mv.")
                )
            if np.ptp(p1 := self.readings.p1[measured]) > 0.05 * p1.mean():
                self._warn(
                    "p1_varies",
                    _(
                        "The inlet pressure varies by more than 5 per cent, which shifts the σ "
                        "values."
                    ),
                )
        if overruled:
            self.sigmas |= overruled
            self._warn("overruled", _("A σ value was set by hand, in place of the fitted one."))

    def _at_choked_flow(self, known: Flags) -> Flags:
        """One fallen row gives no K_c, yet it and any that reach its flow are choked."""
        flow = self.readings.mass_flow
        hardest = np.flatnonzero(known)[np.argmin(self.readings.sigma[known])]
        fallen = self.row_kv[hardest] < (1 - FALL) * np.median(self.row_kv[known])
        return np.asarray(fallen & (flow >= (1 - FALL) * flow[hardest]))

    def _mean_kv(self, valid: Flags) -> None:
        sigma, kv = self.readings.sigma, self.row_kv
        known = valid & (sigma > 0)
        free, incipient = valid.copy(), self.sigmas["sigma_i"]
        if incipient:
            free &= sigma > incipient
        if known.any():
            # Without vibration the line starts from the gentlest rows, and is then drawn again.
            gentle = (
                free & known if incipient else known & (sigma >= np.quantile(sigma[known], 0.67))
            )
            for _pass in range(2 if gentle.any() else 0):
                self.kc = _constant_cavitation(
                    1 / sigma[known], kv[known], float(np.median(kv[gentle]))
                )
                if not incipient:
                    gentle = free = valid & ~(sigma < (1 / self.kc if self.kc else 0))
            if self.kc is None and not incipient:
                free &= ~self._at_choked_flow(known)
            if self.kc is None:
                self._warn(
                    "no_kc", _("The flow does not fall away from the √Δp line, so there is no K_c.")
                )
        elif np.isnan(sigma).all():
            self._warn(
                "no_vapour_pressure",
                _("Without the vapour pressure, cavitating rows cannot be told apart."),
            )
        self.reasons[valid & ~free] = _("cavitating")
        self._average(free)

    def _average(self, free: Flags) -> None:
        kv = self.row_kv
        if free.sum() < 3:
            self._warn(
                "few_rows",
                _("Rows that count for the flow coefficient: {count}. At least three are needed."),
                count=Amount(int(free.sum())),
            )
        if free.any():
            self.kv = float(kv[free].mean())
            self.spread = float(kv[free].std(ddof=1)) / self.kv if free.sum() > 1 else None
        if (self.spread or 0) > MOST_SPREAD:
            self._warn(
                "scatter",
                _("The rows scatter by {spread} about their mean. Look for one to exclude."),
                spread=Amount(100 * (self.spread or 0), "%", 2),
            )
        if np.isnan(self.reynolds).all():
            self._warn(
                "turbulent_assumed", _("Without the viscosity, the flow is taken as turbulent.")
            )

    def _recovery(self, r: Readings, kv: float) -> None:
        if not len(r):
            return
        each = r.mass_flow / (
            AV_PER_KV * kv * np.sqrt((r.p1 - 0.96 * r.vapour_pressure) * r.density)
        )
        last = int(np.argmax(r.dp))
        # At another inlet pressure, an equal flow would be chance and not choking.
        alike = (r.dp <= 0.9 * r.dp[last]) & (np.abs(r.p1 / r.p1[last] - 1) <= 0.05)
        if (alike & (np.abs(r.mass_flow / r.mass_flow[last] - 1) <= FALL)).any() and each[
            last
        ] <= 1.02:
            self.fl = min(1.0, float(each[last]))
        else:
            self.fl_at_least = min(1.0, float(each.max()))
            self._warn(
                "not_choked",
                _("The flow never choked, so there is no F_L; it is at least {least}."),
                least=Amount(self.fl_at_least, figures=2),
            )

    def figures(self) -> dict[str, float | None]:
        kv = self.kv
        coefficients = {"kv": kv, "cv": kv and kv / KV_PER_CV, "av": kv and kv * AV_PER_KV}
        return coefficients | {"fl": self.fl, "kc": self.kc} | self.sigmas

    def rig_check(self) -> Iterator[tuple[str, float, float | None, bool | None]]:
        """Name, the standard orifice's value, ours, and whether it passes; None if not measured."""
        for name, wanted in STANDARD_ORIFICE.items():
            ours = self.figures()[name]
            yield (
                name,
                wanted,
                ours,
                None if ours is None else abs(ours / wanted - 1) <= RIG_TOLERANCE,
            )

    def rows(self, most: int | None = None) -> list[dict[str, Any]]:
        r = self.readings
        columns = {
            "row": r.row.astype(int),
            "last_row": r.last_row.astype(int),
            "travel": r.travel,
            "p1_kpa": r.p1 / 1e3,
            "dp_kpa": r.dp / 1e3,
            "mass_flow_kg_h": r.mass_flow * 3600,
            "kv": self.row_kv,
            "cv": self.row_kv / KV_PER_CV,
            "sigma": r.sigma,
            "reynolds": self.reynolds,
            "vibration": r.vibration,
            "drift": r.drift,
            "used": self.reasons == "",
            "reason": self.reasons,
        }
        lists = (
            [None if value != value else value for value in column[:most].tolist()]
            for column in columns.values()
        )
        return [dict(zip(columns, values, strict=True)) for values in zip(*lists, strict=True)]

    def published(self, voice: Formatter) -> dict[str, Any]:
        return self.figures() | {
            "travel": self.travel,
            "spread": self.spread,
            "fl_at_least": self.fl_at_least,
            "rig_check": {name: passes for name, _wanted, _ours, passes in self.rig_check()},
            "warnings": [{"code": w.code, "message": voice.say(w)} for w in self.warnings],
        }
