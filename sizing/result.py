"""What sizing one case gives."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, fields
from typing import Any

from sizing.constants import AV_PER_KV, KV_PER_CV
from sizing.keys import Origin
from sizing.messages import Formatter, Message, Words


@dataclass(slots=True)
class Result:
    """In SI, with None where a figure does not apply. A result with problems has no Kv."""

    tag: str | None = None
    case: str | None = None
    valve: str | None = None
    kv: float | None = None
    travel: float | None = None  # %
    degrees: float | None = None  # the same, for a rotary valve
    choked: bool | None = None
    regime: str | None = None
    fl: float | None = None
    xt: float | None = None
    fd: float | None = None
    fp: float | None = None
    flp: float | None = None
    xtp: float | None = None
    y: float | None = None
    fr: float | None = None
    reynolds: float | None = None
    cavitation: str | None = None
    sigma: float | None = None
    noise_dba: float | None = None
    velocity: float | None = None
    mach: float | None = None
    mass_flow: float | None = None
    p1: float | None = None
    dp: float | None = None
    dp_choked: float | None = None
    vapour_fraction: float | None = None  # at the outlet
    wide_open_flow: float | None = None
    kv_by_model: Mapping[str, float | None] = field(default_factory=dict)
    solved_for: str | None = None  # "kv", "flow" or "p2"
    phase: str | None = None
    substance: Words | None = None  # what was looked up
    density: float | None = None  # of both phases together, if there are two
    properties: Mapping[str, float] = field(default_factory=dict)  # as used, by key
    origins: Mapping[str, str] = field(default_factory=dict)  # of the inputs that were not typed
    working: Mapping[str, Any] = field(default_factory=dict)
    warnings: tuple[Message, ...] = ()
    problems: tuple[Message, ...] = ()

    @property
    def p2(self) -> float | None:
        return None if self.p1 is None or self.dp is None else self.p1 - self.dp

    def origin(self, key: str) -> str:
        return str(self.origins.get(key, Origin.TYPED))

    def has_warning(self, code: str) -> bool:
        return any(warning.code == code for warning in self.warnings)

    def published(self, voice: Formatter) -> dict[str, Any]:
        """The object that `valvesite size --json` prints. Its keys are a promise."""
        error = self.problems[0] if self.problems else None
        return {
            "tag": self.tag,
            "case": self.case,
            "valve": self.valve,
            "kv": self.kv,
            "cv": _scaled(self.kv, 1 / KV_PER_CV),
            "av": _scaled(self.kv, AV_PER_KV),
            **{name: getattr(self, name) for name in _PUBLISHED_AS_THEY_ARE},
            "velocity_m_s": self.velocity,
            "mass_flow_kg_h": _scaled(self.mass_flow, 3600),
            "p1_kpa": _scaled(self.p1, 1e-3),
            "p2_kpa": _scaled(self.p2, 1e-3),
            "dp_choked_kpa": _scaled(self.dp_choked, 1e-3),
            "density_kg_m3": self.density,
            "outlet_vapour_fraction": self.vapour_fraction,
            "wide_open_flow_kg_h": _scaled(self.wide_open_flow, 3600),
            "kv_homogeneous": self.kv_by_model.get("homogeneous"),
            "kv_separated": self.kv_by_model.get("separated"),
            "substance": self.substance and self.substance.say(voice.language),
            "properties": {
                key: {"value": value, "origin": self.origin(key)}
                for key, value in self.properties.items()
                if key != "atmosphere"
            },
            "warnings": [{"code": w.code, "message": voice.say(w)} for w in self.warnings],
            "error": error
            and {"code": error.code, "field": error.key, "message": voice.say(error)},
        }

    def stored(self) -> dict[str, Any]:
        data = {each.name: getattr(self, each.name) for each in fields(self)}
        for name in _MESSAGE_LISTS:
            data[name] = [message.stored() for message in data[name]]
        return data | {"substance": self.substance and asdict(self.substance)}

    @classmethod
    def from_stored(cls, data: Mapping[str, Any]) -> "Result":
        restored = {**data, "substance": data["substance"] and Words(**data["substance"])}
        for name in _MESSAGE_LISTS:
            restored[name] = tuple(map(Message.from_stored, data[name]))
        return cls(**restored)


_MESSAGE_LISTS = ("warnings", "problems")
_PUBLISHED_AS_THEY_ARE = (
    "travel", "degrees", "choked", "regime", "phase", "fl", "xt", "fd", "fp", "flp", "xtp", "y",
    "fr", "reynolds", "cavitation", "sigma", "noise_dba", "mach",
)  # fmt: skip


def _scaled(value: float | None, factor: float) -> float | None:
    return None if value is None else value * factor
