"""What is unlikely about a valve, though not sure enough to refuse it."""

from collections.abc import Iterator

from django.utils.translation import gettext_noop as _

from catalog.valves.spec import ValveSpec
from sizing.checks import implausible_rating
from sizing.kinds import style_in
from sizing.mechanical.reading.valve_words import MULTISTAGE_WORDS
from sizing.messages import Formatter, Message, message
from sizing.pipes import ValveSize


def _doubts(spec: ValveSpec) -> Iterator[Message]:
    size = ValveSize(spec.size_mm / 1e3, spec.dn, spec.size_label)
    if rating := implausible_rating(size, spec.rated_kv, spec.type.fl):
        yield rating
    style = style_in(spec.type.body_type)
    is_rotary = style is not None and style.is_rotary
    if spec.type.body_type and style is None:
        template = _(
            "Its body type, “{text}”, names no style that we know. It is suggested for any duty."
        )
        yield message("unreadable", "body_type", template, text=spec.type.body_type)
    if not spec.type.stages and MULTISTAGE_WORDS.some(f"{spec.model}; {spec.type.trim}"):
        template = _(
            "It is described as multistage. Give its number of stages, or it counts as one."
        )
        yield message("missing", "stages", template)
    if spec.type.stages and is_rotary:
        template = _("It is a rotary valve with stages, whose estimates are those of a globe's.")
        yield message("inconsistent", "stages", template)
    if spec.rotary and style and not is_rotary:
        template = _("Its travel is in degrees, but its body type is not a rotary one.")
        yield message("inconsistent", "body_type", template)
    if (spec.rotary or is_rotary) and {"fl", "xt"} <= set(spec.estimated.split()):
        template = _(
            "F_L and x_T are not given, so a globe valve's stand in. A rotary valve chokes sooner:"
            " enter the maker's."
        )
        yield message("coefficient_estimated", "fl", template)


def doubts_about(spec: ValveSpec, formatter: Formatter) -> list[str]:
    return [formatter.say(doubt) for doubt in _doubts(spec)]
