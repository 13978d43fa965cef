"""A valve as plain data: what the built-in catalogue, a file and the form all produce."""

from dataclasses import dataclass
from typing import NamedTuple

from sizing import stages
from sizing import valve as sizing
from sizing.curves import Characteristic, Curve, FormulaCurve, TableCurve
from sizing.pipes import ValveSize


class CurveRow(NamedTuple):
    """A point of a curve."""

    travel: float  # in any unit; the last point is at the rated travel
    kv: float  # m³/h
    fl: float | None = None
    xt: float | None = None
    fd: float | None = None


@dataclass(frozen=True, slots=True)
class TypeSpec:
    """Its fields are those of the `ValveType` model."""

    name: str
    maker: str
    body: str
    body_type: str
    trim: str
    flow_direction: str  # empty when either will do
    fl: float
    xt: float
    fd: float | None
    a_eta: float | None
    strouhal: float | None
    stages: int | None = None  # None for a single one
    last_stage_ratio: float | None = None

    def for_sizing(self, *, typical: bool) -> sizing.Style:
        keys = ("maker", "body_type", "trim", "flow_direction")
        description = {key: getattr(self, key) for key in keys if getattr(self, key)}
        return sizing.Style(
            fl=self.fl,
            xt=self.xt,
            fd=self.fd,
            a_eta=self.a_eta,
            strouhal=self.strouhal,
            typical=typical,
            description=description,
            stages=1 if self.stages is None else self.stages,
        )


@dataclass(frozen=True, slots=True)
class ValveSpec:
    """Its fields are those of the `Valve` model."""

    model: str
    type: TypeSpec
    size_mm: float
    size_label: str
    dn: int
    characteristic: str
    rated_kv: float
    rangeability: float | None
    rotary: bool = False  # the curve's travel is in degrees
    xfz: float | None = None
    kc: float | None = None
    inverse_sigma_c: float | None = None
    torque_factors: str = ""  # of a rotary valve, as a tag's line of that key has them
    estimated: str = ""  # the factors that nobody gave, separated by spaces
    points: tuple[CurveRow, ...] = ()  # without any, the curve is the characteristic's formula

    def _curve(self, characteristic: Characteristic | None) -> Curve | None:
        if self.points:
            travel, kv, fl, xt, fd = zip(*self.points, strict=True)
            return TableCurve.of(travel, kv, _if_whole(fl), _if_whole(xt), _if_whole(fd))
        if characteristic and self.rangeability:
            return FormulaCurve(characteristic, self.rated_kv, self.rangeability)
        return None

    def for_sizing(self, *, typical: bool) -> sizing.Valve:
        style = self.type.for_sizing(typical=typical)
        characteristic = Characteristic(self.characteristic) if self.characteristic else None
        is_multistage = style.stages > 1
        a_eta, strouhal = sizing.PLAIN_A_ETA, sizing.PLAIN_STROUHAL
        if is_multistage:
            a_eta, strouhal = stages.A_ETA, stages.STROUHAL
        own = {"torque_factors": self.torque_factors} if self.torque_factors else {}
        return sizing.Valve(
            fl=style.fl,
            xt=style.xt,
            fd=style.fd or sizing.GLOBE_FD,
            size=ValveSize(self.size_mm / 1e3, self.dn, self.size_label),
            rated_kv=self.rated_kv,
            rangeability=self.rangeability,
            characteristic=characteristic,
            curve=self._curve(characteristic),
            model=self.model,
            typical=typical,
            description={**style.description, **own},
            a_eta=style.a_eta or a_eta,
            strouhal=style.strouhal or strouhal,
            xfz=self.xfz,
            kc=self.kc,
            inverse_sigma_c=self.inverse_sigma_c,
            rated_degrees=self.points[-1].travel if self.rotary and self.points else None,
            estimated=tuple(self.estimated.split()),
            stages=style.stages,
            last_stage_ratio=self.type.last_stage_ratio,
            passage=stages.PASSAGE if is_multistage and style.fd is None else None,
        )


def _if_whole(column: tuple[float, ...]) -> tuple[float, ...]:
    """A factor follows the curve only if every point has it."""
    return () if None in column else column
