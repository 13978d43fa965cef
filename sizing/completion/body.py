"""Proposes the body: its material, rating, ends, packing and bonnet."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from sizing.completion.draft import Draft, Proposal
from sizing.completion.origins import LineOrigin
from sizing.completion.service import is_flashing_water, needs_a_specialist
from sizing.findings import sentence
from sizing.mechanical import allowable, meanings
from sizing.mechanical.checks.trim import COLDEST_BUT_CRYOGENIC, COLDEST_STANDARD_BONNET
from sizing.mechanical.conditions import Condition
from sizing.mechanical.design import Design
from sizing.mechanical.materials import BUILT_IN, Material
from sizing.mechanical.ratings import USUAL_RATINGS, Rating, System
from sizing.mechanical.reading.materials import is_stainless, read_materials
from sizing.mechanical.reading.valve_words import Ends, read_ends
from sizing.messages import Amount, Message
from sizing.messages import gettext_noop as _
from sizing.standards.agreement import reaches
from sizing.standards.demands import Weight

ASME_MATERIALS = ("A216 WCB", "A352 LCC", "A217 WC6", "A217 WC9", "A217 C12A", "A351 CF8M")
EN_MATERIALS = ("1.0619", "1.4408")
# In °C: the usual limits for long service, which are below those of the tables.
HOTTEST_PROPOSED = {"A216 WCB": 400, "1.0619": 400, "A217 WC6": 540, "A217 WC9": 565}
RING_JOINT_FROM = 900  # Class
HOTTEST_PTFE = 200.0  # °C
_NAMED_BESIDE_A_RATING = {
    Ends.RAISED_FACE: "flanged RF",
    Ends.RING_JOINT: "flanged RTJ",
    Ends.WAFER: "wafer",
}


class Envelope(NamedTuple):
    """P in bar, and T and T_min in °C."""

    pressure: Condition
    hot: Condition
    cold: Condition


def _envelope(draft: Draft, key: str) -> Envelope | None:
    """None if any of them is not known, which is then noted as a gap of the line `key`."""
    design = draft.design
    conditions = design.conditions
    pressure, hot = conditions.pressure, conditions.temperature
    if pressure is None or conditions.is_pressure_unclear:
        draft.lacks(key, "design_pressure")
    elif hot is None or conditions.is_temperature_unclear:
        draft.lacks(key, "design_temperature")
    elif design.lines.is_unclear(meanings.DESIGN_TEMPERATURE_MIN):
        draft.lacks(key, "design_temperature_min")
    else:
        return Envelope(pressure, hot, conditions.least_temperature or hot)
    return None


def _system_of_the_line(draft: Draft) -> System | None:
    row = draft.demands.governing
    rating = meanings.RATING.read(row.rating) if row else None
    return rating.system if rating else None


def _system(draft: Draft) -> System:
    rating = draft.design.rating
    return rating.system if rating else _system_of_the_line(draft) or draft.tag.standard.system


def _ratings(draft: Draft, materials: Sequence[Material]) -> Iterator[Rating]:
    """Those that may be proposed, the lowest first, and ASME's after EN's."""
    systems = [_system(draft)] if _system_of_the_line(draft) else [_system(draft), System.CLASS]
    least = draft.demands.minimum("rating")
    known = {*USUAL_RATINGS, *(own.rating for each in materials for own in each.own_ratings)}
    known |= {rating for rating in [least and meanings.RATING.read(least.text.en)] if rating}
    for system in dict.fromkeys(systems):
        for rating in sorted(each for each in known if each.system is system):
            is_made = not any(allowable.is_too_high_for(each, rating) for each in materials)
            if is_made and (least is None or reaches(str(rating), "rating", least.text)):
                yield rating


def _rating_that_holds(
    draft: Draft, materials: Sequence[Material], envelope: Envelope
) -> Rating | None:
    """The tag's own if it has one, or else the lowest."""
    design = draft.design
    for rating in [design.rating] if design.rating else _ratings(draft, materials):
        bears = allowable.bearing(materials, rating, envelope.hot.value, design.dn)
        if bears.holds(envelope.pressure.value):
            return rating
    return None


def _materials_in_order(draft: Draft) -> tuple[list[str], Message | None]:
    """With the reason for an order that is not the usual one."""
    design = draft.design
    names = [*(EN_MATERIALS if _system(draft) is System.PN else ()), *ASME_MATERIALS]
    if is_stainless(design.lines.text("pipe_material")):
        stainless = [name for name in names if BUILT_IN[name].family == "stainless"]
        return stainless, sentence(_("The pipe is stainless."))
    if is_flashing_water(design):
        return ["A217 WC6", *names], sentence(_("Flashing water erodes carbon steel."))
    return names, None


def _amounts(design: Design, envelope: Envelope) -> dict[str, Amount]:
    conditions = design.conditions
    return {
        "p": conditions.pressure_amount(envelope.pressure.value),
        "hot": conditions.temperature_amount(envelope.hot.value),
        "cold": conditions.temperature_amount(envelope.cold.value),
    }


def propose_material(draft: Draft) -> None:
    """The first usual casting that is within its limits, and has a rating that holds."""
    if not draft.is_empty("body_material"):
        return
    design = draft.design
    if why := needs_a_specialist(design):
        draft.leave("body_material", why)
        return
    envelope = _envelope(draft, "body_material")
    if envelope is None:
        return
    names, preference = _materials_in_order(draft)
    amounts = _amounts(design, envelope)
    for name in names:
        (material,) = read_materials(name, design.rules.materials) or (BUILT_IN[name],)
        most = min(material.most_temperature, HOTTEST_PROPOSED.get(name, material.most_temperature))
        suits = material.least_temperature <= envelope.cold.value and envelope.hot.value <= most
        if suits and _rating_that_holds(draft, [material], envelope):
            template = _("The first usual casting that is good from {cold} to {hot}, at {p}.")
            said = (
                preference,
                sentence(template, **amounts),
                None if design.hazards.is_harmless else sentence(_("Corrosion is not checked.")),
            )
            draft.put("body_material", Proposal(name, tuple(filter(None, said))))
            return
    template = _("No usual casting is good from {cold} to {hot} at {p}.")
    if design.rating:
        template = _("No usual casting is good from {cold} to {hot} at {p}, in this rating.")
    draft.leave("body_material", sentence(template, **amounts))


def _reasons_for(draft: Draft, rating: Rating, envelope: Envelope) -> Iterator[Message]:
    design = draft.design
    yield sentence(_("The lowest that holds {p} at {hot}."), **_amounts(design, envelope))
    if least := draft.demands.minimum("rating"):
        yield sentence(
            _("It may not be under the {asked} of {source}."), source=least.source, asked=least.text
        )
    if rating.system is not _system(draft):
        yield sentence(_("No PN in our tables does, so it is an ASME class."))
    if design.conditions.design_pressure is None or design.conditions.design_max is None:
        yield sentence(_("A design condition is not given, so it rests on the operating one."))
    if not _system_of_the_line(draft):
        yield sentence(_("Its flanges must match the line's."))


def propose_rating(draft: Draft) -> None:
    """The lowest that holds P, and is not under the piping class's or another minimum."""
    if not draft.is_empty("rating"):
        return
    design = draft.design
    least = draft.demands.minimum("rating")
    of_the_class = least if least and least.weight is Weight.PIPING_CLASS else None
    rating = None
    if not design.materials:
        if of_the_class is None:
            draft.lacks("rating", "body_material")
    elif envelope := _envelope(draft, "rating"):
        if rating := _rating_that_holds(draft, design.materials, envelope):
            is_asked = least and meanings.RATING.read(least.text.en) == rating
            origin = LineOrigin.STANDARD if is_asked else LineOrigin.PROPOSAL
            reason = tuple(_reasons_for(draft, rating, envelope))
            draft.put("rating", Proposal(str(rating), reason, origin))
        elif of_the_class is None:
            template = _("No rating in the tables holds {p} at {hot} in this material.")
            draft.leave("rating", sentence(template, **_amounts(design, envelope)))
    if of_the_class and rating is None:  # the line's flanges are these, whatever the body bears
        said = sentence(_("From {source}."), source=of_the_class.source)
        draft.put("rating", Proposal(of_the_class.text.en, (said,), LineOrigin.STANDARD))


def propose_ends(draft: Draft) -> None:
    """Flanged, unless the rating's line says otherwise."""
    design = draft.design
    if named := read_ends(design.lines.text("rating")):
        text = _NAMED_BESIDE_A_RATING.get(named, str(named))
        draft.propose("ends", text, _("As the line of the rating says."))
    elif design.rating is None:
        draft.lacks("ends", "body_material" if draft.is_empty("body_material") else "rating")
    elif design.rating.system is System.CLASS and design.rating.number >= RING_JOINT_FROM:
        draft.propose("ends", "flanged RTJ", _("The usual ends from Class 900."))
    else:
        draft.propose("ends", "flanged RF", _("The usual ends at this rating."))


def propose_packing(draft: Draft) -> None:
    """The packing by T, and the bonnet by T_min."""
    if not (draft.is_empty("packing") or draft.is_empty("bonnet")):
        return
    envelope = _envelope(draft, "packing")
    if envelope is None:
        return
    design = draft.design
    amount = design.conditions.temperature_amount
    limit = amount(HOTTEST_PTFE)
    if envelope.hot.value > HOTTEST_PTFE:
        draft.propose("packing", "graphite", _("The usual packing above {limit}."), limit=limit)
    elif design.lines.peek(meanings.FIRE_SAFE):
        draft.propose("packing", "graphite", _("PTFE packing melts in a fire."))
    else:
        draft.propose("packing", "PTFE", _("The usual packing up to {limit}."), limit=limit)
    cold = envelope.cold
    bonnet = "standard"
    if cold.value < COLDEST_STANDARD_BONNET:
        bonnet = "cryogenic" if cold.value < COLDEST_BUT_CRYOGENIC else "extended"
    draft.propose("bonnet", bonnet, _("For {source}, {t}."), source=cold.term, t=amount(cold.value))
