"""The seat's diameter, which leakage and forces rest on."""

from math import sqrt
from typing import NamedTuple

from sizing.findings import sentence
from sizing.mechanical import meanings
from sizing.mechanical.design import Design
from sizing.messages import Amount, Message
from sizing.messages import gettext_noop as _

# An assumed seat's diameter in mm, over √Kv.
PLUG_SEAT = 7.6
CAGE_SEAT = 12.0
SMALLEST_SEAT = 3.0  # mm


class SeatSize(NamedTuple):
    """D, with what was assumed for it."""

    diameter: float  # mm
    assumption: tuple[Message, ...] = ()


def seat_size(design: Design) -> SeatSize | None:
    """As typed; or a rotary valve's size; or else in proportion to √Kv, within the body."""
    if typed := design.lines.peek(meanings.SEAT_DIAMETER):
        return SeatSize(typed)
    valve = design.valve
    if valve is None or design.lines.is_unclear(meanings.SEAT_DIAMETER):
        return None
    if design.dn and design.is_rotary:
        return SeatSize(design.dn, (sentence(_("D is assumed to be the nominal size.")),))
    if valve.rated_kv is None:
        return None
    factor = CAGE_SEAT if design.has_a_cage else PLUG_SEAT
    diameter = max(SMALLEST_SEAT, factor * sqrt(valve.rated_kv))
    if design.dn:
        diameter = min(diameter, design.dn)
    template = _("D is assumed: {factor} √(rated Kv), from 3 mm to the body's size.")
    return SeatSize(diameter, (sentence(template, factor=Amount(factor)),))
