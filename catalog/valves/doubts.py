"""What is unlikely about a valve, though not sure enough to refuse it."""

from collections.abc import Iterator

from django.utils.translation import gettext_noop as _

from catalog.valves.spec import ValveSpec
from sizing.checks import implausible_rating
from sizing.messages import Formatter, Message, message
from sizing.pipes import ValveSize

SLIDING_BODIES = ("globe", "angle")
ROTARY_BODIES = ("butterfly", "ball", "eccentric plug")


def _doubts(spec: ValveSpec) -> Iterator[Message]:
    size = ValveSize(spec.size_mm / 1e3, spec.dn, spec.size_label)
    if rating := implausible_rating(size, spec.rated_kv, spec.type.fl):
        yield rating
    body = spec.type.body_type
    if spec.rotary and body in SLIDING_BODIES:
        template = _("Its travel is in degrees, but its body type is not a rotary one.")
        yield message("inconsistent", "body_type", template)
    if (spec.rotary or body in ROTARY_BODIES) and {"fl", "xt"} <= set(spec.estimated.split()):
        template = _(
            "F_L and x_T are not given, so a globe valve's stand in. A rotary valve chokes sooner:"
            " enter the maker's."
        )
        yield message("coefficient_estimated", "fl", template)


def doubts_about(spec: ValveSpec, formatter: Formatter) -> list[str]:
    return [formatter.say(doubt) for doubt in _doubts(spec)]
