"""Whether each electrical accessory is protected for the hazardous area."""

from collections.abc import Iterator
from typing import NamedTuple

from sizing.findings import Finding, Level, finding, sentence
from sizing.mechanical import meanings
from sizing.mechanical.design import Design
from sizing.mechanical.lines import Lines
from sizing.mechanical.meanings import Meaning, say_area, say_protection
from sizing.mechanical.reading import actuator_words as words
from sizing.mechanical.reading.actuator_words import Positioner
from sizing.mechanical.reading.explosion import DUST_ZONE, Area, Protection, marking_in
from sizing.mechanical.reading.phrases import Vocabulary
from sizing.messages import Label, Term
from sizing.messages import gettext_noop as _

_ELECTRIC = Vocabulary({True: words.ELECTRIC_WORDS})
_SWITCH_KEYS = ("switch_type", "switch_model", "switch_positions", "switch_rating", "switch_ex")
_SOLENOID_KEYS = (
    "solenoid_type",
    "solenoid_model",
    "solenoid_supply",
    "solenoid_fail",
    "solenoid_ex",
)


class Accessory(NamedTuple):
    """Something electrical on the valve."""

    name: str  # to translate
    key: str  # the line that shows it to be there
    ex_line: Meaning[Protection]
    marked_in: tuple[str, ...] = ()  # lines that may hold its marking, for one with no Ex line


def _electrical_positioner(lines: Lines) -> str | None:
    """The key of the line that shows one."""
    kind = lines.need(meanings.POSITIONER_TYPE)
    if kind is Positioner.ELECTRICAL:
        return "positioner_type"
    if words.BUS_WORDS.some(lines.text("protocol")):
        return "protocol"
    if lines.names_something("ip_converter") and kind is Positioner.PNEUMATIC:
        return None  # the signal is the converter's
    if words.ELECTRICAL_SIGNAL_WORDS.some(lines.text("signal")):
        return "signal"
    if kind is Positioner.PNEUMATIC or lines.is_unclear(meanings.POSITIONER_TYPE):
        return None
    return next(filter(lines.names_something, ("positioner_model", "positioner_ex")), None)


def _accessories(lines: Lines) -> Iterator[Accessory]:
    """One with no Ex line of its own goes by the positioner's, unless its text has a marking."""
    if _ELECTRIC.some(lines.text("actuator_type")):
        marked_in = ("actuator_type", "actuator_model", "enclosure")
        yield Accessory(
            _("the electric actuator"), "actuator_type", meanings.POSITIONER_EX, marked_in
        )
    elif key := _electrical_positioner(lines):
        yield Accessory(_("the positioner"), key, meanings.POSITIONER_EX)
    for key, name in (
        ("ip_converter", _("the I/P converter")),
        ("feedback", _("the position transmitter")),
    ):
        if lines.names_something(key):
            yield Accessory(name, key, meanings.POSITIONER_EX, (key,))
    are_pneumatic = words.read_positioner(lines.text("switch_type")) is Positioner.PNEUMATIC
    if not are_pneumatic and (key := next(filter(lines.names_something, _SWITCH_KEYS), None)):
        yield Accessory(_("the limit switches"), key, meanings.SWITCH_EX)
    if key := next(filter(lines.names_something, _SOLENOID_KEYS), None):
        yield Accessory(_("the solenoid valve"), key, meanings.SOLENOID_EX)


def _covers(protection: Protection, area: Area) -> bool:
    """What only one of the two states cannot be compared, and is left to the maker."""
    for zone in area.zones:
        made_for = protection.dust_zone if zone >= DUST_ZONE else protection.gas_zone
        if made_for is None or made_for > zone:
            return False
    own, asked = protection.limits, area.limits
    if "" < own.gas_group < asked.gas_group or "" < own.dust_group < asked.dust_group:
        return False
    if own.temperature_class and asked.temperature_class:
        return own.temperature_class >= asked.temperature_class
    return True


def _protection_of(lines: Lines, accessory: Accessory) -> tuple[str, Protection | None]:
    """Its protection, and the key of the line that has it. None where that is still open."""
    for key in accessory.marked_in:
        if marking := marking_in(lines.text(key)):
            return key, marking
    line = accessory.ex_line
    protection = lines.need(line)
    return line.key, None if lines.is_open(line) else protection or Protection()


def _unprotected(area: Area, accessory: Accessory) -> Finding:
    template = _("The area is {area}, and no Ex protection is given for {name}.")
    said = sentence(template, area=say_area(area), name=Term(accessory.name))
    key = accessory.marked_in[0] if accessory.marked_in else accessory.ex_line.key
    cure = sentence(_("Add its marking to this line: {label}."), label=Label(key))
    keys = (key, accessory.ex_line.key, "hazardous_area", accessory.key)
    return finding("ex_missing", Level.STOP, keys, said, cure)


def _check_accessory(lines: Lines, area: Area, accessory: Accessory) -> Finding | None:
    key, protection = _protection_of(lines, accessory)
    if protection is None:
        return None
    if protection.is_none:
        return _unprotected(area, accessory)
    keys = (key, "hazardous_area", accessory.key)
    name = Term(accessory.name)
    if not _covers(protection, area):
        template = _(
            "The area is {area}, but the protection of {name} is good only for {good}. Choose one "
            "that covers the area."
        )
        said = sentence(template, area=say_area(area), name=name, good=say_protection(protection))
        return finding("ex_missing", Level.STOP, keys, said)
    if not area.zones or not area.is_whole:
        return _area_unclear()
    if any(asked and not own for asked, own in zip(area.limits, protection.limits, strict=True)):
        template = _("The gas group and temperature class of {name} are taken to be the area's.")
        return finding("ex_assumed", Level.NOTE, keys, sentence(template, name=name))
    return None


def _area_unclear() -> Finding:
    template = _(
        "The hazardous area is not known in full, so the Ex protection is not checked. Write it "
        "like zone 1 IIB T3."
    )
    return finding("not_checked", Level.CAUTION, ("hazardous_area",), sentence(template))


def check_area(design: Design) -> Iterator[Finding]:
    """`ex_missing`, once for each line that is at fault."""
    lines = design.lines
    area = lines.peek(meanings.HAZARDOUS_AREA)
    is_asked_of_the_maker = lines.is_left_to_the_maker("hazardous_area")
    is_stated = lines.text("hazardous_area") or is_asked_of_the_maker
    if not is_stated or (area and not area.is_hazardous):
        return
    accessories = list(_accessories(lines))
    if accessories and is_asked_of_the_maker:  # who cannot know it
        yield _area_unclear()
    elif accessories:
        lines.need(meanings.HAZARDOUS_AREA)
    if area is None:
        return
    found = filter(None, (_check_accessory(lines, area, each) for each in reversed(accessories)))
    yield from reversed({each.name: each for each in found}.values())
