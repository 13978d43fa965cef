"""Reads what hard duties add to a valve: its stages, and a plate after it."""

from typing import NamedTuple

from sizing.constants import MM_PER_M
from sizing.fittings import Fittings
from sizing.keys import KEYS, Origin
from sizing.messages import Amount, Term
from sizing.messages import gettext_noop as _
from sizing.pipes import Pipe
from sizing.plate import FINEST_HOLE, USUAL_HOLE, Plate, size_of_pipe
from sizing.reading.fields import Fields
from sizing.stages import MOST_STAGES
from sizing.valve import Style


class Staging(NamedTuple):
    """As `Valve` has them."""

    stages: int = 1
    last_stage_ratio: float | None = None


def _whole_number(fields: Fields, key: str) -> int | None:
    number = fields.number(key)
    if number is not None and not number.is_integer():
        fields.fail("out_of_range", key, _("{label}: it must be a whole number."))
        return None
    return None if number is None else int(number)


def _needs(fields: Fields, key: str, for_key: str) -> None:
    template = _("{label}: enter it, or clear “{other}”.")
    fields.fail("missing", key, template, other=Term(KEYS[for_key].label))


def read_staging(fields: Fields, style: Style | None = None) -> Staging:
    """The typed stages, or else the style's."""
    stages = _whole_number(fields, "stages")
    ratio = fields.number("last_stage_ratio")
    if style and stages is None:
        stages = style.stages
        fields.origins["stages"] = Origin.STYLE
    elif style and stages != style.stages and (style.stages + 1, stages) != (MOST_STAGES,) * 2:
        template = _("{label}: it disagrees with “{other}”. Correct one, or clear it.")
        fields.fail("inconsistent", "stages", template, other=Term(KEYS["style"].label))
    if ratio and stages is None:
        _needs(fields, "stages", "last_stage_ratio")
    elif ratio and stages == 1:
        template = _("{label}: only a trim of several stages has one. Clear it, or enter them.")
        fields.fail("inconsistent", "last_stage_ratio", template)
    return Staging(stages, ratio) if stages and stages > 1 else Staging()


def read_plate(fields: Fields, pipe_out: Pipe | None) -> Plate | None:
    """The plate in the outlet pipe; None if there is none, or a problem was noted."""
    kv = fields.number("plate_kv")
    holes = _whole_number(fields, "plate_holes")
    if fields.has("plate_holes") and not fields.has("plate_kv"):
        _needs(fields, "plate_kv", "plate_holes")
    if kv is None:
        return None
    size = size_of_pipe(pipe_out) if pipe_out else None
    most = Fittings.around(size, None, None).kv_limit
    if kv > most:
        template = _("{label}: no plate in this outlet pipe has over {most}. Check both.")
        fields.fail("out_of_range", "plate_kv", template, most=Amount(most, "Kv"))
        return None
    plate = Plate(kv, holes, size)
    if plate.has_too_fine_holes:
        template = _("{label}: so many would each be under {hole} across. Check it, and the Kv.")
        hole = Amount(FINEST_HOLE * MM_PER_M, "mm")
        fields.fail("out_of_range", "plate_holes", template, hole=hole)
        return None
    if holes is None:
        fields.assume(
            "plate_holes_assumed",
            "plate_holes",
            _("{label}: not given, so the noise is estimated for {count} holes of {hole}."),
            count=str(plate.holes),
            hole=Amount(USUAL_HOLE * MM_PER_M, "mm"),
        )
    return plate
