"""Chooses the valve for a tag that has none."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from sizing.completion.actuator import NEEDS_A_VALVE
from sizing.completion.draft import Gap
from sizing.completion.lines import Filled
from sizing.duty import read_duty
from sizing.findings import sentence
from sizing.keys import is_blank
from sizing.kinds import style_of
from sizing.mechanical import meanings
from sizing.mechanical.design import Design
from sizing.mechanical.reading.valve_words import FLOWS, Body
from sizing.messages import CaseError, Label, Several
from sizing.messages import gettext_noop as _
from sizing.reading.case import GIVEN_KEYS
from sizing.reading.fields import Fields
from sizing.selection.shortlist import Shortlist
from sizing.specification.specify import SizedTag, design_of
from sizing.standards.demands import Demands
from sizing.valve import Valve

NAMES_A_VALVE = ("valve", "rated_kv", "rated_cv", "curve")
# What a rubber liner stands.
LINED_UP_TO = 120.0  # °C
LINED_UP_TO_PRESSURE = 16.0  # bar
_LINED_TRIM = "swing-through"  # of the built-in lined butterfly


class Offer(NamedTuple):
    """The valves to choose from."""

    valves: Sequence[Valve]
    preferred: Body | None


def has_a_valve(tag: SizedTag) -> bool:
    """A catalogue valve, or a typed rated coefficient. A hold on either counts too."""
    return not all(is_blank(tag.values.get(key)) for key in NAMES_A_VALVE)


def _departures(design: Design, valve: Valve) -> Iterator[str]:
    """The keys of the typed lines that this valve would overrule."""
    typed, lines = design.valve, design.lines
    if typed and typed.size and (valve.size is None or valve.size.dn != typed.size.dn):
        yield "valve_size"
    if typed and typed.characteristic not in (None, valve.characteristic):
        yield "characteristic"
    if typed and lines.text("stages") and typed.stages != valve.stages:
        yield "stages"
    if lines.peek(meanings.BODY_TYPE) not in (None, style_of(valve)):
        yield "body_type"
    flow = lines.peek(meanings.FLOW_DIRECTION)
    if flow and FLOWS.one(valve.description.get("flow_direction", "")) not in (None, flow):
        yield "flow_direction"


def _is_beyond_a_liner(design: Design) -> bool:
    hot, pressure = design.conditions.temperature, design.conditions.pressure
    is_too_hot = hot is not None and hot.value > LINED_UP_TO
    return is_too_hot or (pressure is not None and pressure.value > LINED_UP_TO_PRESSURE)


def _within_what_is_typed(design: Design, valves: Sequence[Valve]) -> tuple[list[Valve], list[str]]:
    """With the keys of the lines that narrow the choice."""
    keys = ("valve_size", "characteristic", "stages", "body_type", "flow_direction")
    narrowing = [key for key in keys if design.lines.text(key)]
    kept = [each for each in valves if not (narrowing and any(_departures(design, each)))]
    if _is_beyond_a_liner(design):
        kept = [
            each
            for each in kept
            if not (each.typical and _LINED_TRIM in each.description.get("trim", ""))
        ]
    return kept, narrowing


def _with_the_standards_lines(tag: SizedTag) -> SizedTag:
    """Some of them bear on the choice, such as the noise limit."""
    if tag.standard.is_empty:
        return tag
    filling = Demands(design_of(tag), tag.standard).filling
    texts = {key: each.text.en for key, each in filling.items() if is_blank(tag.values.get(key))}
    records = [{**record, **texts} for record in tag.records]
    return replace(tag, values={**tag.values, **texts}, records=records)


def choose_valve(tag: SizedTag, offer: Offer) -> Valve | Gap:
    """The best acceptable one that agrees with what is typed of it, or else why there is none."""
    if any(Fields(record).has(key) for record in tag.records for key in GIVEN_KEYS):
        return Gap("valve", sentence(_("A case is given by an opening, so pick its valve.")), "")
    tag = _with_the_standards_lines(tag)
    try:
        duty = read_duty(tag.records, tag.catalogue, tag.pipeline, heating=tag.limits.heating)
    except CaseError:
        return Gap("valve", sentence(_("Every case must be sized first.")), "")
    valves, narrowing = _within_what_is_typed(design_of(tag), offer.valves)
    if best := Shortlist(duty, valves, tag.limits, offer.preferred).first():
        return best.valve
    template = _("No valve is acceptable. The Selection tab says what would help.")
    if narrowing:
        template = _("No valve is acceptable with these lines as they are: {labels}.")
    return Gap("valve", sentence(template, labels=Several(tuple(map(Label, narrowing)), "; ")), "")


def without_its_consequences(no_valve: Gap, filled: Filled) -> Filled:
    """With that gap first, and in place of those of the lines that any valve would fill."""
    follow = ("valve_size", "body_type", "trim", "rated_kv", "characteristic", "rangeability")
    others = (gap for gap in filled.gaps if gap.key not in follow and gap.why != NEEDS_A_VALVE)
    return filled._replace(gaps=(no_valve, *others))
