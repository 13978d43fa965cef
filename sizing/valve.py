"""A valve as the equations see it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from math import pi, sqrt
from typing import Protocol

from sizing.curves import Characteristic, Curve, TableCurve, interpolate
from sizing.pipes import ValveSize

GLOBE_FD = 0.46
PLAIN_A_ETA, PLAIN_STROUHAL = -4.0, 0.2  # for a style that has no acoustic data
XT_PER_FL2 = 0.85  # x_T ≈ 0.85 F_L², when only one of the two is known


@dataclass(frozen=True, slots=True)
class Style:
    """A kind of body and trim. The defaults are a globe valve's: contoured plug, flow to open."""

    fl: float = 0.9
    xt: float = 0.72
    fd: float | None = GLOBE_FD
    a_eta: float | None = -4.2
    strouhal: float | None = 0.19
    typical: bool = True  # values for the kind, not a maker's
    # What the sheet says of it: body_type, trim, flow_direction, maker.
    description: Mapping[str, str] = field(default_factory=dict)


GLOBE = Style()


@dataclass(frozen=True, slots=True)
class Valve:
    fl: float
    xt: float
    fd: float
    size: ValveSize | None = None
    rated_kv: float | None = None
    rangeability: float | None = None
    characteristic: Characteristic | None = None
    curve: Curve | None = None
    model: str | None = None
    typical: bool = False
    description: Mapping[str, str] = field(default_factory=dict)
    a_eta: float = PLAIN_A_ETA
    strouhal: float = PLAIN_STROUHAL
    xfz: float | None = None  # tested onset of cavitation
    kc: float | None = None  # tested onset of constant cavitation
    rated_degrees: float | None = None  # of a rotary valve
    estimated: tuple[str, ...] = ()  # the factors that its catalogue entry lacks

    def factors_at(self, kv: float) -> tuple[float, float, float]:
        """F_L, x_T and F_d at that opening: the curve's where it has them."""
        curve = self.curve
        if not isinstance(curve, TableCurve):
            return self.fl, self.xt, self.fd
        return (
            interpolate(kv, curve.kv, curve.fl) if curve.fl else self.fl,
            interpolate(kv, curve.kv, curve.xt) if curve.xt else self.xt,
            interpolate(kv, curve.kv, curve.fd) if curve.fd else self.fd,
        )

    def knots(self) -> tuple[float, ...]:
        """The Kv's between which the factors vary linearly; none if they never vary."""
        curve = self.curve
        if isinstance(curve, TableCurve) and any(
            len(set(column)) > 1 for column in (curve.fl, curve.xt, curve.fd)
        ):
            return curve.kv
        return ()

    def is_over_rated(self, kv: float) -> bool:
        return self.rated_kv is not None and kv > self.rated_kv * (1 + 1e-9)

    def travel_at(self, kv: float) -> float | None:
        if self.curve is None or self.is_over_rated(kv):
            return None
        return min(1.0, self.curve.travel_at(kv))


def fd_from_geometry(area: float, wetted_perimeter: float, openings: float = 1) -> float:
    """F_d = D_h / D_o, for equal openings of that area and perimeter. Round ones give 1/√N."""
    return 4 * area / wetted_perimeter / sqrt(4 * openings * area / pi)


class Catalogue(Protocol):
    """Where a record's `valve` and `style`, and a team's own fluids, are looked up."""

    def fluid(self, name: str) -> Mapping[str, str] | None:
        """Its values by the keys of a case; `fluid` is the name to look the rest up by."""
        ...

    def valve(self, model: str) -> Valve | None: ...

    def style(self, name: str) -> Style | None: ...

    def names(self, key: str) -> list[str]:
        """Every known `valve` or `style`, to suggest one after a miss."""
        ...
