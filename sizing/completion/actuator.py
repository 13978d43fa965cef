"""Proposes the actuator."""

from dataclasses import replace
from math import ceil, floor, log10

from sizing.completion.actuator_search import SPRINGS, Choice, Search, areas_for
from sizing.completion.draft import Draft
from sizing.findings import sentence
from sizing.mechanical import meanings
from sizing.mechanical.actuator import stem_lines, torque
from sizing.mechanical.actuator.actuator_lines import action_of, area_of, springs_of, supply_of
from sizing.mechanical.actuator.strength import Strength, newton_metres, newtons
from sizing.mechanical.actuator.thrust import SlidingStem
from sizing.mechanical.reading.actuator_words import Action, Drive, Position
from sizing.mechanical.reading.hazards import Hazard
from sizing.mechanical.reading.phrases import Vocabulary
from sizing.mechanical.reading.valve_words import Plug
from sizing.messages import Amount
from sizing.messages import gettext_noop as _
from sizing.numbers import significant

SURELY_FITTING_STEMS = 2  # sizes above the usual one; beyond them, up to half the body's size
MOST_FOR_CLASS_300 = 52.0  # bar; the class that the friction is taken for, if none is given
NEEDS_A_VALVE = sentence(_("An actuator needs the valve's size and rated coefficient."))
_PISTON_WORDS = Vocabulary({True: "piston; cylinder; pistone; cilindro"})
_OF_AN_AREA = (meanings.ACTUATOR_SIZE, meanings.SPRING_RANGE)


def _rounded_up(value: float) -> float:
    """To two figures."""
    step = 10.0 ** (floor(log10(value)) - 1)
    return ceil(value / step) * step


def _trims(draft: Draft, stem: SlidingStem) -> list[SlidingStem]:
    """As it is; then balanced; then with each thicker stem. Only empty lines may change."""
    plugs = [stem]
    is_clean = Hazard.SOLIDS not in draft.design.hazards.has  # solids jam a balancing seal
    may_balance = draft.is_empty("plug_balance") and not stem.typed_area and is_clean
    if may_balance and stem.plug is Plug.UNBALANCED:
        plugs.append(replace(stem, plug=Plug.BALANCED))
    thicker = stem_lines.thicker_stems(stem.stem) if draft.is_empty("stem_diameter") else []
    room = (draft.design.dn or stem.seat) / 2
    fitting = [each for n, each in enumerate(thicker) if n < SURELY_FITTING_STEMS or each <= room]
    return plugs + [replace(plugs[-1], stem=each) for each in fitting]


def _propose_trim(draft: Draft, own: SlidingStem, chosen: SlidingStem) -> None:
    """The plug and the stem that the actuator is sized for."""
    if chosen.plug is own.plug:
        reason = _("The usual plug of this trim, which the actuator is sized for.")
    else:
        reason = _("It keeps the actuator small, and the stem within its load.")
    if not own.typed_area:
        draft.propose("plug_balance", str(chosen.plug), reason)
    if chosen.stem != own.stem:
        reason = _("The usual stem would not bear the force.")
        draft.propose("stem_diameter", f"{chosen.stem:g} mm", reason)


def _propose_kind(draft: Draft, kind: str, reason: str) -> None:
    lines = draft.design.lines
    is_pneumatic = draft.is_empty("actuator_type") or (
        lines.peek(meanings.ACTUATOR_TYPE) is Drive.PNEUMATIC
    )
    draft.propose("actuator_type", kind, reason)
    if is_pneumatic and action_of(lines) is not Action.DOUBLE:
        draft.propose("actuator_action", "single acting", _("Its spring moves it without air."))
    if is_pneumatic and lines.peek(meanings.FAIL_POSITION) is Position.LOCKED:
        draft.propose("lock_up", "yes", _("It holds the valve in place without air."))


def _propose_diaphragm(draft: Draft, own: SlidingStem, choice: Choice) -> None:
    reason = _("The smallest that has the margin: {margin} times what is needed, up to {force}.")
    params = {
        "margin": Amount(choice.margin, figures=3),
        "force": newtons(choice.stem.largest_force),
    }
    _propose_kind(draft, "diaphragm", _("The usual actuator of a sliding stem."))
    _propose_trim(draft, own, choice.stem)
    draft.propose("actuator_size", f"{choice.diaphragm.area:g} cm²", reason, **params)
    if springs := choice.diaphragm.springs:
        text = f"{springs[0]:g}–{springs[1]:g} bar"
        draft.propose("spring_range", text, _("The softest springs that have the margin."))


def _propose_thrust(draft: Draft, own: SlidingStem) -> None:
    """With the first trim whose stem bears it, or else the stoutest."""
    margin = draft.design.rules.actuator_margin
    trims = _trims(draft, own)
    thrusts = [_rounded_up(margin * each.largest_force) for each in trims]
    pairs = list(zip(trims, thrusts, strict=True))
    stem, thrust = next((pair for pair in pairs if pair[1] <= pair[0].stem_load), pairs[-1])
    _propose_kind(draft, "piston", _("No diaphragm is strong enough at this supply."))
    _propose_trim(draft, own, stem)
    draft.propose(
        "actuator_thrust",
        f"{significant(thrust / 1e3, 2)} kN",
        _("The {needed} that is needed, with the margin."),
        needed=newtons(stem.largest_force),
    )


def _search(draft: Draft, stem: SlidingStem) -> Choice | None:
    """Within what is typed of the area and the springs."""
    design = draft.design
    supply, fails = supply_of(design), design.lines.peek(meanings.FAIL_POSITION)
    assert supply
    assert fails
    area, typed_springs = area_of(design), springs_of(design)
    springs: list[tuple[float, float] | None] = [typed_springs]
    if draft.is_empty("spring_range") and action_of(design.lines) is not Action.DOUBLE:
        springs = list(SPRINGS)
    elif typed_springs is None and action_of(design.lines) is not Action.DOUBLE:
        return None
    areas = [area] if area else areas_for(design.dn)
    margin = design.rules.actuator_margin
    return Search(_trims(draft, stem), areas, springs, fails, supply, margin).first()


def _for_a_stem(draft: Draft, stem: SlidingStem, *, is_pneumatic: bool) -> None:
    has_an_area = not all(draft.is_empty(each.key) for each in _OF_AN_AREA)
    is_a_piston = _PISTON_WORDS.some(draft.design.lines.text("actuator_type"))
    if not is_pneumatic or (is_a_piston and not has_an_area):
        if draft.is_empty("actuator_size"):
            _propose_thrust(draft, stem)
    elif choice := _search(draft, stem):
        _propose_diaphragm(draft, stem, choice)
    elif not has_an_area and draft.is_empty("actuator_type"):
        _propose_thrust(draft, stem)
    else:
        why = sentence(_("No actuator has the margin with what is typed of it. Clear that."))
        for meaning in _OF_AN_AREA:
            draft.leave(meaning.key, why, "")


def _is_settled(draft: Draft) -> bool:
    """Someone has said how strong it is, or has left that to the maker."""
    lines = draft.design.lines
    if not (draft.is_empty("actuator_thrust") and draft.is_empty("actuator_torque")):
        return True
    is_sized = not draft.is_empty("actuator_size")
    is_open = is_sized and lines.peek(meanings.ACTUATOR_SIZE) is None
    has_springs = not draft.is_empty("spring_range") or action_of(lines) is Action.DOUBLE
    return is_open or (is_sized and (has_springs or draft.design.is_rotary))


def _is_ready(draft: Draft, *, is_pneumatic: bool) -> bool:
    """Notes what it lacks."""
    design = draft.design
    lines = design.lines
    read = (*(torque.LINES if design.is_rotary else stem_lines.LINES), meanings.ACTUATOR_TYPE)
    lacking = [each.key for each in read if lines.is_unclear(each)]
    if lines.peek(meanings.FAIL_POSITION) is None:
        lacking.append("fail_position")
    if is_pneumatic and supply_of(design) is None:
        lacking.append("supply_min")
    if design.conditions.shutoff is None:
        lacking.append("shutoff_dp")
    pressure = design.conditions.pressure
    is_high = pressure is not None and pressure.value > MOST_FOR_CLASS_300
    if is_high and design.rating is None and not design.is_rotary:
        lacking.append("rating")  # on which the packing's friction rests
    for key in lacking:
        draft.lacks("actuator_size", key)
    return not lacking


def propose_actuator(draft: Draft) -> None:
    """A diaphragm with its springs, or else the thrust or the torque to ask for."""
    design = draft.design
    is_pneumatic = design.lines.peek(meanings.ACTUATOR_TYPE) in (None, Drive.PNEUMATIC)
    if _is_settled(draft) or not _is_ready(draft, is_pneumatic=is_pneumatic):
        return
    strength = Strength(design)
    if strength.stem:
        _for_a_stem(draft, strength.stem, is_pneumatic=is_pneumatic)
    elif strength.torque:
        needed = strength.torque.needed
        _propose_kind(draft, "piston", _("The usual actuator of a rotary valve."))
        draft.propose(
            "actuator_torque",
            f"{significant(_rounded_up(design.rules.actuator_margin * needed), 2)} N·m",
            _("The {needed} that is needed, with the margin."),
            needed=newton_metres(needed),
        )
    elif design.is_rotary and design.dn:
        _propose_kind(draft, "piston", _("The usual actuator of a rotary valve."))
        why = sentence(_("Our table has no such valve: ask for the maker's figure."))
        draft.leave("actuator_torque", why, "torque_factors")
    else:
        draft.leave("actuator_size", NEEDS_A_VALVE, "")
