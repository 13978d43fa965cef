"""Proposes the trim: its materials, its seat and its leakage class."""

from sizing.completion.draft import Draft, Proposal
from sizing.completion.origins import LineOrigin
from sizing.completion.service import carries_water, needs_a_specialist
from sizing.findings import sentence
from sizing.mechanical import meanings
from sizing.mechanical.actuator.torque import LINED_BUTTERFLY, rotary_kind
from sizing.mechanical.checks.service import EROSIVE
from sizing.mechanical.design import Design
from sizing.mechanical.seat import seat_size
from sizing.messages import Message
from sizing.messages import gettext_noop as _
from sizing.numbers import significant
from sizing.standards.agreement import reaches

PLAIN = "AISI 316"
HARDENED = "440C"
HARD_ABOVE = 300.0  # °C
HARD_ABOVE_DROP = 20.0  # bar
STELLITE_IN_WATER_UP_TO = 100.0  # °C
CLASS_V_ABOVE = 50.0  # bar of the shut-off drop
_PARTS = ("plug_material", "seat_material")


def _why_hard(design: Design) -> Message | None:
    conditions = design.conditions
    hot, drop = conditions.temperature, conditions.largest_drop
    if any(result.has_warning(code) for result in design.results for code in EROSIVE):
        return sentence(_("Flashing or constant cavitation wears a plain trim."))
    if hot and hot.value > HARD_ABOVE:
        limit = conditions.temperature_amount(HARD_ABOVE)
        return sentence(_("Above {limit} a plain trim galls."), limit=limit)
    if drop and drop.value > HARD_ABOVE_DROP:
        limit = conditions.pressure_amount(HARD_ABOVE_DROP)
        return sentence(_("A drop above {limit} wears a plain trim."), limit=limit)
    return None


def _is_lined(design: Design) -> bool:
    """A built-in lined butterfly. A typed one may be of any kind."""
    is_built_in = bool(design.valve and design.valve.model and design.valve.typical)
    return is_built_in and rotary_kind(design) is LINED_BUTTERFLY


def propose_trim(draft: Draft) -> None:
    """AISI 316, made hard where the service wears it."""
    design = draft.design
    if why := needs_a_specialist(design):
        for key in _PARTS:
            draft.leave(key, why)
        return
    if not design.results or any(result.problems for result in design.results):
        draft.leave("plug_material", sentence(_("Every case must be sized first.")), "")
        return
    is_soft = bool(design.soft_seats) or _is_lined(design)
    if is_soft:
        draft.leave("seat_material", sentence(_("A soft seat is chosen for its fluid.")))
    hot, hard = design.conditions.temperature, _why_hard(design)
    is_hot_water = hot and hot.value > STELLITE_IN_WATER_UP_TO and carries_water(design)
    usual = Proposal(PLAIN, (sentence(_("The usual trim.")),))
    sealing = usual
    if hard and is_hot_water:
        sealing = Proposal(HARDENED, (hard, sentence(_("Treated hot water attacks stellite."))))
    elif hard and not any(map(design.lines.peek, (meanings.PLUG_HARDNESS, meanings.SEAT_HARDNESS))):
        draft.put("hardfacing", Proposal("stellite", (hard,)))
    for key in _PARTS[:1] if is_soft else _PARTS:
        draft.put(key, sealing)
    draft.put("stem_material", usual)


def propose_seat(draft: Draft) -> None:
    """Its kind and its diameter."""
    design = draft.design
    if design.soft_seats or _is_lined(design):
        draft.propose("seat_type", "soft", _("As its material or its liner is."))
    elif not design.lines.is_open(meanings.SEAT_MATERIAL):
        draft.propose("seat_type", "metal", _("The usual seat of a control valve."))
    if not design.is_rotary and (seat := seat_size(design)):
        text = f"{significant(seat.diameter, 3)} mm"
        draft.put("seat_diameter", Proposal(text, seat.assumption))


def propose_leakage_class(draft: Draft) -> None:
    """IV, or V where a leak would cut the seat; and not under the standard's minimum."""
    design = draft.design
    conditions = design.conditions
    if conditions.shutoff is None or design.lines.is_unclear(meanings.SHUTOFF_DP):
        draft.lacks("leakage_class", "shutoff_dp")
        return
    limit = conditions.pressure_amount(CLASS_V_ABOVE)
    if conditions.shutoff.value > CLASS_V_ABOVE:
        name, reason = "V", _("Above {limit} of shut-off drop, a leak cuts the seat.")
    else:
        name, reason = "IV", _("The usual class up to {limit} of shut-off drop.")
    least = draft.demands.minimum("leakage_class")
    if least and not reaches(name, "leakage_class", least.text):
        said = sentence(_("From {source}."), source=least.source)
        draft.put("leakage_class", Proposal(least.text.en, (said,), LineOrigin.STANDARD))
    else:
        draft.propose("leakage_class", name, reason, limit=limit)
