"""The torque on a rotary valve's shaft."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from sizing.findings import sentence
from sizing.mechanical import meanings
from sizing.mechanical.design import Design
from sizing.mechanical.meanings import Meaning
from sizing.mechanical.reading.actuator_sizes import TorqueFactors
from sizing.mechanical.reading.phrases import Vocabulary
from sizing.mechanical.reading.quantities import bar
from sizing.mechanical.reading.valve_words import Body
from sizing.mechanical.tables import torque_factors as tables
from sizing.messages import Message, Term
from sizing.messages import gettext_noop as _
from sizing.roles import Role

PEAK_TRAVEL = 0.75  # of the rated travel, from which the flow's torque is at its most
LINES: tuple[Meaning[Any], ...] = (
    meanings.SHUTOFF_DP, meanings.DESIGN_PRESSURE, meanings.BODY_TYPE, meanings.TORQUE_FACTORS,
)  # fmt: skip
_OFFSET_WORDS = Vocabulary(
    {
        True: "high performance; HP; HPBV; offset; eccentric; alte prestazioni; eccentrica; "
        "eccentrico; disassato; eccentricità"
    }
)


class RotaryKind(NamedTuple):
    """One that has a table of factors."""

    name: str  # to translate
    by_size: Mapping[int, tuple[float, ...]]


LINED_BUTTERFLY = RotaryKind(_("a lined butterfly"), tables.LINED_BUTTERFLY)
_OFFSET = RotaryKind(_("a high-performance butterfly"), tables.HIGH_PERFORMANCE_BUTTERFLY)
_BY_BODY = {
    Body.BUTTERFLY: LINED_BUTTERFLY,
    Body.BALL: RotaryKind(_("a segmented ball"), tables.SEGMENTED_BALL),
    Body.ECCENTRIC_PLUG: RotaryKind(_("an eccentric plug"), tables.ECCENTRIC_PLUG),
}


class Torque(NamedTuple):
    """In N·m."""

    factors: TorqueFactors
    shutoff: float  # Δp_s in bar
    running: float  # the largest at any operating point
    assumptions: tuple[Message, ...]

    @property
    def breakout(self) -> float:
        """a Δp_s + b."""
        return self.factors.a * self.shutoff + self.factors.b

    @property
    def needed(self) -> float:
        """The larger of the two."""
        return max(self.breakout, self.running)


def rotary_kind(design: Design) -> RotaryKind | None:
    """A butterfly is a lined one, unless its words say that it is offset."""
    body = design.lines.peek(meanings.BODY_TYPE)
    described = (design.lines.text(key) for key in ("body_type", "trim"))
    if body is Body.BUTTERFLY and any(map(_OFFSET_WORDS.some, described)):
        return _OFFSET
    return _BY_BODY.get(body) if body else None


def _factors(design: Design) -> tuple[TorqueFactors, tuple[Message, ...]] | None:
    """The valve's own, or else the table's at its size or the next larger."""
    if own := design.lines.peek(meanings.TORQUE_FACTORS):
        return own, ()
    kind, dn = rotary_kind(design), design.dn
    size = next((each for each in kind.by_size if each >= dn), None) if kind and dn else None
    if kind is None or size is None:
        return None
    template = _("The torque factors are typical ones, of {kind} of DN{dn}.")
    said = sentence(template, kind=Term(kind.name), dn=str(size))
    return TorqueFactors(*kind.by_size[size]), (said,)


def _running_drops(design: Design) -> Iterator[float]:
    """For each case with a flow, min(1, h / 0.75) · min(Δp, Δp_choked) in bar.

    A case whose travel is not known is taken at the peak.
    """
    for result, point in zip(design.results, design.conditions.points, strict=True):
        drop = bar(result.valve_dp) if result.valve_dp else point.dp
        if result.role == Role.CLOSED or drop is None:
            continue
        if result.dp_choked:
            drop = min(drop, bar(result.dp_choked))
        yield drop if result.travel is None else drop * min(1.0, result.travel / 100 / PEAK_TRAVEL)


def read_torque(design: Design) -> Torque | None:
    """None without Δp_s and factors, or if a line that it rests on is not understood."""
    shutoff = design.conditions.shutoff
    if not design.is_rotary or shutoff is None or any(map(design.lines.is_unclear, LINES)):
        return None
    found = _factors(design)
    if found is None:
        return None
    factors, assumptions = found
    running = factors.c * max(_running_drops(design), default=0.0)
    torque = Torque(factors, max(shutoff.value, 0.0), running, assumptions)
    return torque if torque.needed > 0 else None
