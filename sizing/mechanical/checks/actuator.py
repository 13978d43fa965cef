"""Whether the actuator can reach its fail position, and agrees with its accessories."""

from collections.abc import Iterator

from sizing.findings import Finding, Level, finding, sentence
from sizing.mechanical import meanings
from sizing.mechanical.actuator.actuator_lines import action_of
from sizing.mechanical.design import Design
from sizing.mechanical.lines import Lines
from sizing.mechanical.reading import actuator_words as words
from sizing.mechanical.reading.actuator_words import Action, Drive, Position, Positioner
from sizing.messages import Term
from sizing.messages import gettext_noop as _

_ACTUATOR_KEYS = ("actuator_type", "actuator_action", "actuator_model", "spring_range")


def _has_a_spring_range(lines: Lines) -> bool:
    return lines.peek(meanings.SPRING_RANGE) is not None


def _names_a_store(lines: Lines, drive: Drive | None) -> bool:
    """Whether any line names something that would move the valve without its supply."""
    described = [lines.text(key) for key in (*_ACTUATOR_KEYS, "fail_position")]
    has_spring = (
        action_of(lines) is Action.SINGLE
        or _has_a_spring_range(lines)
        or any(map(words.SPRING_WORDS.some, described))
    )
    # Each sentence of the notes by itself, since a "no" in one says nothing of the next.
    described += [lines.text("volume_tank"), *lines.text("notes").replace(".", "\n").splitlines()]
    if has_spring or any(map(words.STORE_WORDS.some, described)):
        return True
    # Air in a tank moves no motor.
    has_tank = lines.need(meanings.VOLUME_TANK) or any(map(words.TANK_WORDS.some, described))
    return bool(has_tank) and drive is not Drive.ELECTRIC


def _of_unknown_action(lines: Lines, drive: Drive | None) -> Iterator[Finding]:
    if (
        drive
        and words.may_hide_its_action(lines.text("actuator_type"))
        and not _names_a_store(lines, drive)
    ):
        template = _(
            "Nothing says whether this actuator has a spring, so its fail position is not checked. "
            "Enter its action."
        )
        keys = ("actuator_type", "actuator_action", "fail_position")
        yield finding("not_checked", Level.CAUTION, keys, sentence(template))


def _without_a_store(lines: Lines, drive: Drive | None, position: Position) -> Iterator[Finding]:
    is_powered = drive in (Drive.ELECTRIC, Drive.HYDRAULIC)
    if not is_powered and action_of(lines) is not Action.DOUBLE:
        yield from _of_unknown_action(lines, drive)
        return
    if _names_a_store(lines, drive):
        return
    if lines.is_open(meanings.VOLUME_TANK) and drive is not Drive.ELECTRIC:
        return
    template = _(
        "The fail position is “{position}”, but this actuator ({kind}) stays where it is when its "
        "supply fails. Name a spring, a volume tank or another store of energy."
    )
    kind = drive if is_powered else Action.DOUBLE
    said = sentence(template, position=Term(str(position)), kind=Term(str(kind)))
    yield finding(
        "fail_unsafe", Level.STOP, ("fail_position", *_ACTUATOR_KEYS, "volume_tank"), said
    )


def _without_a_lock(lines: Lines, drive: Drive | None) -> Iterator[Finding]:
    has_air = any(map(lines.names_something, ("spring_range", "supply_min", "supply_max")))
    is_unnamed = not lines.text("actuator_type")
    if drive is not Drive.PNEUMATIC and not (is_unnamed and (has_air or action_of(lines))):
        return
    if lines.need(meanings.LOCK_UP) or lines.is_open(meanings.LOCK_UP):
        return
    template = _(
        "A pneumatic actuator stays in place without air only with a lock-up valve. Add one."
    )
    keys = ("lock_up", "fail_position", "actuator_type")
    yield finding("fail_unsafe", Level.STOP, keys, sentence(template))


def check_fail_position(design: Design) -> Iterator[Finding]:
    """`fail_unsafe`."""
    lines = design.lines
    position = lines.need(meanings.FAIL_POSITION)
    if position is None:
        return
    drive = lines.need(meanings.ACTUATOR_TYPE)
    if position is Position.LOCKED:
        yield from _without_a_lock(lines, drive)
    else:
        yield from _without_a_store(lines, drive, position)


def check_agreement(design: Design) -> Iterator[Finding]:
    """A `contradiction` for each pair of the actuator's lines that cannot both be meant."""
    lines = design.lines
    if _has_a_spring_range(lines) and action_of(lines) is Action.DOUBLE:
        template = _("A double-acting actuator has no spring range. Correct one of the two.")
        keys: tuple[str, ...] = ("spring_range", "actuator_action", "actuator_type")
        yield finding("contradiction", Level.CAUTION, keys, sentence(template))
    has_a_bus = words.BUS_WORDS.some(lines.text("protocol"))
    if has_a_bus and lines.need(meanings.POSITIONER_TYPE) is Positioner.PNEUMATIC:
        template = _(
            "A pneumatic positioner cannot communicate. Correct its type, or the protocol."
        )
        yield finding(
            "contradiction", Level.CAUTION, ("protocol", "positioner_type"), sentence(template)
        )
    of_solenoid = lines.need(meanings.SOLENOID_FAIL)
    of_valve = lines.peek(meanings.FAIL_POSITION)
    if of_solenoid and of_valve and of_solenoid is not of_valve:
        template = _(
            "The valve is “{solenoid}” when its solenoid is de-energised, but “{valve}” when its "
            "supply fails. Confirm both."
        )
        said = sentence(template, solenoid=Term(str(of_solenoid)), valve=Term(str(of_valve)))
        yield finding("contradiction", Level.CAUTION, ("solenoid_fail", "fail_position"), said)
