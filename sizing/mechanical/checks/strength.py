"""Whether the actuator is strong enough for its valve, and not too strong for the stem."""

from collections.abc import Iterator

from sizing.findings import Finding, Level, finding, sentence
from sizing.mechanical import meanings
from sizing.mechanical.actuator import stem_lines, torque
from sizing.mechanical.actuator.actuator_lines import lacking_for_an_area
from sizing.mechanical.actuator.strength import Effort, Strength
from sizing.mechanical.design import Design
from sizing.messages import Amount, Label, Message, Several, Term
from sizing.messages import gettext_noop as _

LEAST_MARGIN = 0.97  # makers allow 1, and the method is good to 3 %
ROUNDING = 1e-9
_SIZES = ("actuator_size", "actuator_thrust", "actuator_torque")
_OF_THE_TRIM = ("seat_diameter", "stem_diameter", "plug_balance", "unbalance_area")
_OF_AN_AREA = (
    meanings.ACTUATOR_SIZE, meanings.SPRING_RANGE, meanings.SUPPLY_MIN, meanings.FAIL_POSITION,
)  # fmt: skip


def _keys_of_the_valve(design: Design) -> list[str]:
    read = torque.LINES if design.is_rotary else stem_lines.LINES
    return [meaning.key for meaning in read]


def _keys_of_the_actuator(strength: Strength) -> list[str]:
    return [each.key for each in _OF_AN_AREA] if strength.diaphragm else [strength.output_line.key]


def _cure(strength: Strength, weakest: Effort) -> Message:
    if strength.torque:
        template = _("Choose one that gives {least}.")
    elif strength.diaphragm:
        template = _(
            "It takes {least} there: a larger actuator, other springs, more supply, or less "
            "unbalanced area."
        )
    else:
        template = _("Choose one that gives {least}, or a trim of less unbalanced area.")
    least = strength.design.rules.actuator_margin * weakest.needed
    return sentence(template, least=strength.amount(least))


def _too_weak(strength: Strength, weakest: Effort) -> Iterator[Finding]:
    if weakest.margin < LEAST_MARGIN:
        code, level = "actuator_too_weak", Level.STOP
    elif weakest.margin < strength.design.rules.actuator_margin - ROUNDING:
        code, level = "actuator_margin", Level.CAUTION
    else:
        return
    if weakest.given > 0:
        template = _("The actuator gives {given} {place}, and {needed} is needed: {margin} times.")
    else:
        template = _("The actuator has no force left {place}, where {needed} is needed.")
    said = sentence(
        template,
        given=strength.amount(weakest.given),
        place=Term(weakest.place),
        needed=strength.amount(weakest.needed),
        margin=Amount(weakest.margin, figures=3),
    )
    keys = (*_keys_of_the_actuator(strength), *_keys_of_the_valve(strength.design))
    cure = _cure(strength, weakest)
    yield finding(code, level, keys, said, cure, given=weakest.given, needed=weakest.needed)


def _overloaded(strength: Strength) -> Iterator[Finding]:
    limit, needed, given = strength.limit, strength.most_needed, strength.most_given
    if limit is None or needed is None:
        return
    if needed > limit:
        load, keys = needed, _keys_of_the_valve(strength.design)
        template = _("The valve needs {load}, and {part} bears {limit}.")
        cure = _("Ask for a balanced plug, or a thicker stem.")
    elif given and given > limit:
        load, keys = given, [*_keys_of_the_actuator(strength), "supply_max"]
        template = _("The actuator can give {load} at the seat, and {part} bears {limit}.")
        cure = _("Ask for a thicker stem, or limit the actuator's force.")
    else:
        return
    part: Several | Term = Term(_("the shaft"))
    if strength.stem:
        part = Several((Term(_("a stem of")), Amount(strength.stem.stem, "mm", 3)), " ")
    else:
        cure = _("Have the maker confirm the shaft.")
    said = sentence(template, load=strength.amount(load), part=part, limit=strength.amount(limit))
    keys.insert(0, "stem_diameter" if strength.stem else "torque_factors")
    # Where the whole trim is only assumed, the maker will choose one that bears it.
    is_stated = any(map(strength.design.lines.names_something, (*_SIZES, *_OF_THE_TRIM)))
    level = Level.CAUTION if is_stated or strength.torque else Level.NOTE
    yield finding(
        "stem_overloaded", level, tuple(keys), said, sentence(cure), load=load, limit=limit
    )


def _lacking(strength: Strength) -> list[str]:
    """The keys of the lines that would let the actuator be checked."""
    design = strength.design
    lacking = []
    if not strength.stated:
        by_area = not design.is_rotary and design.lines.names_something("actuator_size")
        lacking += lacking_for_an_area(design) if by_area else [strength.output_line.key]
    if design.conditions.shutoff is None:
        lacking.append("shutoff_dp")
    elif strength.most_needed is None:
        lacking.append("torque_factors" if design.is_rotary else "seat_diameter")
    return lacking


def _not_checked(strength: Strength) -> Iterator[Finding]:
    """A line that is not understood has a finding of its own."""
    design = strength.design
    lines = design.lines
    read = [*(torque.LINES if design.is_rotary else stem_lines.LINES), strength.output_line]
    if not design.is_rotary and not lines.text(strength.output_line.key):
        read += _OF_AN_AREA
    for meaning in read:
        lines.need(meaning)
    if strength.efforts or any(map(lines.is_unclear, read)):
        return
    lacking = _lacking(strength)
    template = _("The actuator is not checked without: {labels}.")
    said = [sentence(template, labels=Several(tuple(map(Label, lacking)), "; "))]
    if "torque_factors" in lacking:
        said.append(sentence(_("Our table has no such valve: ask for the maker's figure.")))
    yield finding("not_checked", Level.CAUTION, (*filter(lines.text, _SIZES), *lacking), *said)


def check_strength(design: Design) -> Iterator[Finding]:
    """`actuator_too_weak`, `actuator_margin` and `stem_overloaded`, and what was assumed."""
    strength = Strength(design)
    if any(map(design.lines.names_something, _SIZES)):
        yield from _not_checked(strength)
    if weakest := strength.weakest:
        yield from _too_weak(strength, weakest)
    yield from _overloaded(strength)
    if strength.assumptions:
        yield finding("actuator_assumed", Level.NOTE, ("actuator_size",), *strength.assumptions)
