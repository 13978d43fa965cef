"""Inherent characteristics: Kv against travel, by table or by formula."""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from math import log, sqrt

from sizing.messages import gettext_noop as _


class Characteristic(StrEnum):
    LINEAR = _("linear")
    EQUAL_PERCENTAGE = _("equal percentage")
    QUICK_OPENING = _("quick opening")


def interpolate(x: float, xs: Sequence[float], ys: Sequence[float]) -> float:
    """Linear between the points, holding the end values beyond them."""
    i = bisect_left(xs, x)
    if i == 0:
        return ys[0]
    if i == len(xs):
        return ys[-1]
    return ys[i - 1] + (ys[i] - ys[i - 1]) * (x - xs[i - 1]) / (xs[i] - xs[i - 1])


@dataclass(frozen=True, slots=True)
class FormulaCurve:
    """Travel is relative here and in `TableCurve`: 0 shut, 1 at rated travel."""

    characteristic: Characteristic
    rated_kv: float
    rangeability: float

    def kv_at(self, travel: float) -> float:
        least = 1 / self.rangeability
        if self.characteristic is Characteristic.LINEAR:
            return self.rated_kv * (least + (1 - least) * travel)
        if self.characteristic is Characteristic.EQUAL_PERCENTAGE:
            return self.rated_kv * float(self.rangeability ** (travel - 1))
        return self.rated_kv * sqrt(travel)

    def travel_at(self, kv: float) -> float:
        share, least = kv / self.rated_kv, 1 / self.rangeability
        if self.characteristic is Characteristic.LINEAR:
            return max(0.0, (share - least) / (1 - least))
        if self.characteristic is Characteristic.EQUAL_PERCENTAGE:
            return max(0.0, 1 + log(share) / log(self.rangeability))
        return share * share


@dataclass(frozen=True, slots=True)
class TableCurve:
    """Rows by rising travel, from 0 to 1. A factor is empty or has a value in every row."""

    travel: tuple[float, ...]
    kv: tuple[float, ...]
    fl: tuple[float, ...] = ()
    xt: tuple[float, ...] = ()
    fd: tuple[float, ...] = ()

    @classmethod
    def of(
        cls,
        travel: Sequence[float],
        kv: Sequence[float],
        fl: Sequence[float] = (),
        xt: Sequence[float] = (),
        fd: Sequence[float] = (),
    ) -> "TableCurve":
        """From travel in any unit. A table that starts above no travel is run down to Kv 0."""
        relative = [step / travel[-1] for step in travel]
        if relative[0] > 0:
            relative, kv = [0.0, *relative], [0.0, *kv]
            fl, xt, fd = ([*column[:1], *column] for column in (fl, xt, fd))
        return cls(tuple(relative), tuple(kv), tuple(fl), tuple(xt), tuple(fd))

    @property
    def rated_kv(self) -> float:
        return self.kv[-1]

    def kv_at(self, travel: float) -> float:
        return interpolate(travel, self.travel, self.kv)

    def travel_at(self, kv: float) -> float:
        return interpolate(kv, self.kv, self.travel)


Curve = FormulaCurve | TableCurve
