"""Reads a sliding stem from a tag's lines, and says what it had to assume."""

from typing import Any, NamedTuple, TypeVar

from sizing.findings import sentence
from sizing.mechanical import meanings
from sizing.mechanical.actuator.thrust import SlidingStem
from sizing.mechanical.allowable import ROOM_TEMPERATURE
from sizing.mechanical.design import Design
from sizing.mechanical.meanings import Meaning
from sizing.mechanical.ratings import Rating, System
from sizing.mechanical.reading.valve_words import PLUGS, Flow, Packing, Plug
from sizing.mechanical.seat import seat_size
from sizing.mechanical.tables.stems import STEMS
from sizing.messages import Amount, Label, Message, Param, Several, Term
from sizing.messages import gettext_noop as _

T = TypeVar("T")

MM2_PER_M2 = 1e6
USUAL_STEMS = {25: 9.5, 100: 12.7, 200: 19.1}  # mm, by the largest DN that has each
USUAL_LARGE_STEM = 31.8  # mm
USUAL_RATING = Rating(System.CLASS, 300)
LINES: tuple[Meaning[Any], ...] = (
    meanings.SHUTOFF_DP, meanings.DESIGN_PRESSURE, meanings.BODY_TYPE, meanings.SEAT_DIAMETER,
    meanings.STEM_DIAMETER, meanings.PLUG_BALANCE, meanings.UNBALANCE_AREA, meanings.FLOW_DIRECTION,
    meanings.LEAKAGE_CLASS, meanings.PACKING, meanings.RATING,
)  # fmt: skip


class ReadStem(NamedTuple):
    """A stem, with what no line says of it."""

    stem: SlidingStem
    assumptions: tuple[Message, ...]


def usual_stem(dn: float) -> float:
    """In mm, for a body of that size."""
    return next((stem for most, stem in USUAL_STEMS.items() if dn <= most), USUAL_LARGE_STEM)


def thicker_stems(than: float) -> list[float]:
    """The table's, in mm."""
    return [stem for stem in STEMS if stem > than]


def read_stem(design: Design) -> ReadStem | None:
    """None without Δp_s and D, or if a line that the forces rest on is not understood."""
    lines, conditions = design.lines, design.conditions
    seat, shutoff = seat_size(design), conditions.shutoff
    if design.is_rotary or seat is None or shutoff is None or any(map(lines.is_unclear, LINES)):
        return None
    assumed: list[Param] = []

    def read(meaning: Meaning[T], usual: T) -> T:
        if (value := lines.peek(meaning)) is not None:
            return value
        assumed.append(Several((Label(meaning.key), meaning.say(usual)), ": "))
        return usual

    usual_plug = Plug.BALANCED if design.has_a_cage else Plug.UNBALANCED
    plug = read(meanings.PLUG_BALANCE, PLUGS.one(lines.text("trim")) or usual_plug)
    flow = read(meanings.FLOW_DIRECTION, Flow.TO_OPEN) if plug is Plug.UNBALANCED else None
    packing = read(meanings.PACKING, Packing.GRAPHITE)
    area = lines.peek(meanings.UNBALANCE_AREA)
    stem = SlidingStem(
        pressure=(conditions.pressure or shutoff).value,
        shutoff=max(shutoff.value, 0.0),
        temperature=conditions.temperature.value if conditions.temperature else ROOM_TEMPERATURE,
        seat=seat.diameter,
        stem=read(meanings.STEM_DIAMETER, usual_stem(design.dn or seat.diameter)),
        plug=plug,
        is_flow_to_close=flow is Flow.TO_CLOSE,
        leakage_class=read(meanings.LEAKAGE_CLASS, "IV"),
        is_soft=bool(design.soft_seats),
        packing=packing,
        rating=read(meanings.RATING, USUAL_RATING) if packing is Packing.GRAPHITE else USUAL_RATING,
        typed_area=MM2_PER_M2 * area.si if area else None,
    )
    if not lines.text("body_type"):
        assumed.append(Term(_("a sliding stem")))
    if not stem.is_soft and not any(map(lines.peek, (meanings.SEAT_TYPE, meanings.SEAT_MATERIAL))):
        assumed.append(Term(_("a metal seat")))
    if conditions.temperature is None:
        assumed.append(Amount(ROOM_TEMPERATURE, "°C"))
    listed = sentence(
        _("Assumed for the actuator: {values}."), values=Several(tuple(assumed), "; ")
    )
    return ReadStem(stem, (*([listed] if assumed else ()), *seat.assumption))
