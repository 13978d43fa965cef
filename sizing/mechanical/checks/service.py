"""Whether the valve suits its fluid: oxygen, a dangerous one, flashing, and fire."""

from collections.abc import Iterator

from sizing.findings import Finding, Level, finding, sentence
from sizing.mechanical import meanings
from sizing.mechanical.design import Design
from sizing.mechanical.reading.hazards import GROUP_1, Hazard
from sizing.mechanical.reading.valve_words import Packing, read_hardness
from sizing.messages import Several, Term
from sizing.messages import gettext_noop as _

_CODE = "service_unsuited"
EROSIVE = ("flashing", "choked", "cavitation")  # the codes of sizing's warnings


def _in_words(hazards: frozenset[Hazard]) -> Several:
    return Several(tuple(Term(str(hazard)) for hazard in Hazard if hazard in hazards))


def check_fluid(design: Design) -> Iterator[Finding]:
    """The stops of `service_unsuited`, and a `contradiction` of the fluid's name."""
    lines = design.lines
    hazards = design.hazards
    if (
        hazards.is_oxygen
        and not lines.need(meanings.CLEANING)
        and not lines.is_open(meanings.CLEANING)
    ):
        template = _("Oxygen ignites any oil or grease in a valve. Ask for special cleaning.")
        yield finding(_CODE, Level.STOP, ("cleaning", "fluid"), sentence(template))
    elif Hazard.OXIDISING in hazards.has and not lines.text("cleaning") and not hazards.is_oxygen:
        template = _("The fluid is oxidising. Say whether the valve needs special cleaning.")
        yield finding(_CODE, Level.CAUTION, ("cleaning", "fluid", "hazards"), sentence(template))
    if any(material.is_grey_iron for material in design.materials):
        lines.need(meanings.HAZARDS)
        keys = ("body_material", "fluid", "hazards")
        if dangers := hazards.has & {Hazard.FLAMMABLE, Hazard.TOXIC}:
            template = _("Grey iron is brittle, and this fluid is {dangers}. Use a steel body.")
            yield finding(_CODE, Level.STOP, keys, sentence(template, dangers=_in_words(dangers)))
        elif not hazards.is_harmless and not lines.is_unclear(meanings.HAZARDS):
            template = _(
                "Grey iron must not carry a flammable or toxic fluid, and nothing says whether "
                "this is one. Enter its hazards, or “none”."
            )
            yield finding("not_checked", Level.CAUTION, ("hazards", *keys), sentence(template))
    stated = lines.peek(meanings.HAZARDS)
    if stated and stated.is_harmless and (dangers := design.hazards_by_name.has & GROUP_1):
        template = _("The fluid is said to be harmless, but by its name it is taken as {dangers}.")
        said = sentence(template, dangers=_in_words(dangers))
        yield finding("contradiction", Level.CAUTION, ("hazards", "fluid"), said)


def check_erosion(design: Design) -> Iterator[Finding]:
    """The caution `service_unsuited`, for flashing or constant cavitation on a soft trim."""
    lines = design.lines
    if not any(result.has_warning(code) for result in design.results for code in EROSIVE):
        return
    parts = (meanings.HARDFACING, meanings.PLUG_HARDNESS, meanings.SEAT_HARDNESS)
    if any(map(lines.peek, parts)) or read_hardness(lines.text("trim")):
        return
    lines.need(meanings.HARDFACING)
    if lines.is_open(meanings.HARDFACING):
        return
    template = _(
        "Flashing or constant cavitation wears a plain trim. Ask for a hard one, such as stellite."
    )
    yield finding(_CODE, Level.CAUTION, tuple(part.key for part in parts), sentence(template))


def check_fire_safety(design: Design) -> Iterator[Finding]:
    """The caution `service_unsuited`, for a fire-safe valve with parts that melt."""
    lines = design.lines
    if not lines.need(meanings.FIRE_SAFE):
        return
    design.need_the_seat()
    if design.soft_seats:
        template = _("A soft seat melts in a fire. Use a metal one, or a tested fire-safe design.")
        keys = (*design.soft_seats.values(), "fire_safe")
        yield finding(_CODE, Level.CAUTION, keys, sentence(template))
    if lines.need(meanings.PACKING) is Packing.PTFE:
        template = _("PTFE packing melts in a fire. Use graphite.")
        yield finding(_CODE, Level.CAUTION, ("packing", "fire_safe"), sentence(template))
