"""What sizing one case gives."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, fields
from typing import Any, NamedTuple

from sizing.breaches import Breach
from sizing.constants import AV_PER_KV, KV_PER_CV, PA_PER_KPA, SECONDS_PER_HOUR
from sizing.keys import Origin
from sizing.messages import Formatter, Message, Words
from sizing.roles import Role
from sizing.units import ZERO_CELSIUS


@dataclass(frozen=True, slots=True)
class PlateResult:
    """The plate after a valve, in SI. Its field names are a stored format."""

    kv: float  # m³/h
    holes: int
    p1: float  # Pa, between the valve and the plate
    dp: float  # Pa
    choked: bool
    cavitation: str | None  # its level
    velocity: float | None  # m/s, in the pipe after it
    mach: float | None
    noise_dba: float | None  # dB(A), of the plate alone
    valve_noise_dba: float | None  # of the valve alone

    def published(self, *, has_p1: bool) -> dict[str, Any]:
        """Its part of a result's JSON. The keys are a promise."""
        as_they_are = (
            "kv",
            "holes",
            "choked",
            "cavitation",
            "mach",
            "noise_dba",
            "valve_noise_dba",
        )
        return {
            **{name: getattr(self, name) for name in as_they_are},
            "p1_kpa": self.p1 / PA_PER_KPA if has_p1 else None,
            "dp_kpa": self.dp / PA_PER_KPA,
            "velocity_m_s": self.velocity,
        }


class Source(NamedTuple):
    """Where in a file a case was read from."""

    sheet: str | None  # None in a text file
    row: int


@dataclass(slots=True)
class Result:
    """In SI, with None where a figure does not apply. A result with problems has no Kv.

    Nor has a closed case. With a plate, the drop and the sound level are those of the two
    together, and the other figures are the valve's.
    """

    tag: str | None = None
    case: str | None = None
    valve: str | None = None
    kv: float | None = None  # m³/h
    travel: float | None = None  # %
    degrees: float | None = None  # °, the travel of a rotary valve
    choked: bool | None = None
    regime: str | None = None  # "laminar", "transitional" or "turbulent"
    fl: float | None = None  # liquid pressure recovery factor F_L
    xt: float | None = None  # pressure differential ratio at choking x_T
    fd: float | None = None  # valve style modifier F_d
    fp: float | None = None  # piping geometry factor F_P
    flp: float | None = None  # F_L with the reducers
    xtp: float | None = None  # x_T with the reducers
    y: float | None = None  # expansion factor Y
    fr: float | None = None  # Reynolds number factor F_R
    reynolds: float | None = None  # valve Reynolds number Re_v
    cavitation: str | None = None  # its level
    sigma: float | None = None  # cavitation index σ = (p₁ − p_v) / Δp
    noise_dba: float | None = None  # dB(A), 1 m from the pipe
    velocity: float | None = None  # m/s, at the outlet
    mach: float | None = None  # at the outlet
    mass_flow: float | None = None  # kg/s
    p1: float | None = None  # Pa
    dp: float | None = None  # Pa
    dp_choked: float | None = None  # Pa
    vapour_fraction: float | None = None  # by mass, at the outlet
    wide_open_flow: float | None = None  # kg/s
    kv_by_model: Mapping[str, float | None] = field(default_factory=dict)  # m³/h, for two phases
    solved_for: str | None = None  # "kv", "flow" or "p2"
    phase: str | None = None
    substance: Words | None = None  # what was looked up
    density: float | None = None  # kg/m³, of both phases together, if there are two
    properties: Mapping[str, float] = field(default_factory=dict)  # as used, by key
    origins: Mapping[str, str] = field(default_factory=dict)  # of the inputs that were not typed
    working: Mapping[str, Any] = field(default_factory=dict)
    warnings: tuple[Message, ...] = ()
    problems: tuple[Message, ...] = ()
    t2: float | None = None  # K, at the outlet; known for a fluid that was looked up
    freezes: bool = False  # part of the fluid would leave as a solid
    role: str = Role.CONTINUOUS.value
    stages: int | None = None
    plate: PlateResult | None = None
    bypass_kv: float | None = None  # m³/h, rated, of a three-way valve
    breaches: tuple[Breach, ...] = ()  # of the limits of selection
    source: Source | None = None  # given by the commands; a stored tag has none

    @property
    def valve_dp(self) -> float | None:
        """The drop in Pa across the valve alone."""
        return self.dp - self.plate.dp if self.plate and self.dp else self.dp

    @property
    def p2(self) -> float | None:
        """The outlet pressure in Pa: p₂ = p₁ − Δp."""
        return None if self.p1 is None or self.dp is None else self.p1 - self.dp

    def origin(self, key: str) -> str:
        """Where the value of that field came from, as an `Origin`'s text."""
        return str(self.origins.get(key, Origin.TYPED))

    def has_warning(self, code: str) -> bool:
        """Whether any of the warnings has that code."""
        return any(code in _codes(warning) for warning in self.warnings)

    def published(self, voice: Formatter) -> dict[str, Any]:
        """The object that `valvesite size --json` prints. Its keys are a promise."""
        formatter = voice  # callers pass it by the released keyword
        error = None
        if self.problems:
            first = self.problems[0]
            error = {"code": first.code, "field": first.key, "message": formatter.say(first)}
        return {
            "tag": self.tag,
            "case": self.case,
            "valve": self.valve,
            "kv": self.kv,
            "cv": _scaled(self.kv, 1 / KV_PER_CV),
            "av": _scaled(self.kv, AV_PER_KV),
            **{name: getattr(self, name) for name in _PUBLISHED_AS_THEY_ARE},
            "velocity_m_s": self.velocity,
            "mass_flow_kg_h": _scaled(self.mass_flow, SECONDS_PER_HOUR),
            "p1_kpa": _scaled(self.p1, 1 / PA_PER_KPA),
            "p2_kpa": _scaled(self.p2, 1 / PA_PER_KPA),
            "t2_c": None if self.t2 is None else self.t2 - ZERO_CELSIUS,
            "dp_choked_kpa": _scaled(self.dp_choked, 1 / PA_PER_KPA),
            "density_kg_m3": self.density,
            "outlet_vapour_fraction": self.vapour_fraction,
            "wide_open_flow_kg_h": _scaled(self.wide_open_flow, SECONDS_PER_HOUR),
            "kv_homogeneous": self.kv_by_model.get("homogeneous"),
            "kv_separated": self.kv_by_model.get("separated"),
            "case_role": self.role,
            "stages": self.stages,
            "plate": self.plate and self.plate.published(has_p1=self.p1 is not None),
            "bypass_kv": self.bypass_kv,
            "dp_kpa": _scaled(self.dp, 1 / PA_PER_KPA),
            "substance": self.substance.say(formatter.language) if self.substance else None,
            "properties": {
                key: {"value": value, "origin": self.origin(key)}
                for key, value in self.properties.items()
                if key != "atmosphere"
            },
            "warnings": [
                {"code": code, "message": formatter.say(warning)}
                for warning in self.warnings
                for code in _codes(warning)
            ],
            "error": error,
            "source": self.source and self.source._asdict(),
        }

    def stored(self) -> dict[str, Any]:
        """The result as plain data, fit for JSON."""
        data = {each.name: getattr(self, each.name) for each in fields(self)}
        for name in _MESSAGE_LISTS:
            data[name] = [message.stored() for message in data[name]]
        if self.substance:
            data["substance"] = asdict(self.substance)
        data["plate"] = self.plate and asdict(self.plate)
        data["breaches"] = [breach.stored() for breach in self.breaches]
        return data

    @classmethod
    def from_stored(cls, data: Mapping[str, Any]) -> "Result":
        """The result that `stored` gave this data for."""
        restored = dict(data)
        if data["substance"]:
            restored["substance"] = Words(**data["substance"])
        for name in _MESSAGE_LISTS:
            restored[name] = tuple(map(Message.from_stored, data[name]))
        if data.get("plate"):
            restored["plate"] = PlateResult(**data["plate"])
        if data.get("source"):
            restored["source"] = Source(*data["source"])
        restored["breaches"] = tuple(map(Breach.from_stored, data.get("breaches", ())))
        return cls(**restored)


_MESSAGE_LISTS = ("warnings", "problems")
_PUBLISHED_AS_THEY_ARE = (
    "travel", "degrees", "choked", "regime", "phase", "fl", "xt", "fd", "fp", "flp", "xtp", "y",
    "fr", "reynolds", "cavitation", "sigma", "noise_dba", "mach",
)  # fmt: skip


def _codes(warning: Message) -> tuple[str, ...]:
    """Its code, after any other that it was released under and that scripts look for."""
    if warning.code == "overridden":
        return ("catalogue_overrides", warning.code)
    return (warning.code,)


def _scaled(value: float | None, factor: float) -> float | None:
    return None if value is None else value * factor
