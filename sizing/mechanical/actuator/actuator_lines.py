"""Reads the actuator from a tag's lines."""

from typing import NamedTuple

from sizing.mechanical import meanings
from sizing.mechanical.actuator.output import Diaphragm
from sizing.mechanical.design import Design
from sizing.mechanical.lines import Lines
from sizing.mechanical.reading.actuator_words import ACTIONS_IN_PROSE, Action, Drive
from sizing.mechanical.reading.quantities import bar_gauge

CM2_PER_M2 = 1e4


class Supply(NamedTuple):
    """In bar gauge."""

    lowest: float
    highest: float


def action_of(lines: Lines) -> Action | None:
    """From its own line, or else from the type's: "double-acting piston"."""
    typed = lines.need(meanings.ACTUATOR_ACTION)
    if typed in (Action.SINGLE, Action.DOUBLE):
        return typed
    named = ACTIONS_IN_PROSE.read(lines.text("actuator_type")).meanings
    return next((action for action in (Action.DOUBLE, Action.SINGLE) if action in named), None)


def supply_of(design: Design) -> Supply | None:
    """None unless the lowest is known: from its own line, or from a range in the other."""
    lows = design.lines.peek(meanings.SUPPLY_MIN) or ()
    highs = design.lines.peek(meanings.SUPPLY_MAX) or ()
    if not lows and len(highs) < 2:
        return None
    every = [bar_gauge(each, design.conditions.atmosphere) for each in (*lows, *highs)]
    return Supply(min(every), max(every))


def springs_of(design: Design) -> tuple[float, float] | None:
    """p_lo and p_hi in bar; None unless the line has both."""
    ends = design.lines.peek(meanings.SPRING_RANGE) or ()
    pressures = sorted(bar_gauge(each, design.conditions.atmosphere) for each in ends)
    return (pressures[0], pressures[1]) if len(pressures) == 2 else None


def area_of(design: Design) -> float | None:
    """A_d in cm²."""
    area = design.lines.peek(meanings.ACTUATOR_SIZE)
    return round(CM2_PER_M2 * area.si, 9) if area else None


def lacking_for_an_area(design: Design) -> list[str]:
    """The keys of the lines without which an actuator's area says nothing of its force."""
    lines = design.lines
    if lines.peek(meanings.ACTUATOR_TYPE) is Drive.ELECTRIC:
        return ["actuator_thrust"]
    known = {
        "actuator_size": area_of(design),
        "spring_range": springs_of(design) or action_of(lines) is Action.DOUBLE,
        "supply_min": supply_of(design),
        "fail_position": lines.peek(meanings.FAIL_POSITION),
    }
    return [key for key, value in known.items() if not value]


def read_diaphragm(design: Design) -> Diaphragm | None:
    """One that is said to be double acting, and has springs too, is taken with them: the weaker."""
    area = area_of(design)
    if area is None or lacking_for_an_area(design):
        return None
    return Diaphragm(area, springs_of(design), design.lines.peek(meanings.FAIL_POSITION))
