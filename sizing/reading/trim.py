"""Reads what is typed of a trim: its characteristic, and the shape of its openings."""

from math import sqrt

from sizing.curves import Characteristic
from sizing.keys import Origin
from sizing.messages import gettext_noop as _
from sizing.reading.fields import Fields
from sizing.valve import fd_from_geometry
from sizing.words import fold

HIGHEST_FD_OF_CIRCLE = 1.02  # 1, with room for a rounded area and perimeter
_CHARACTERISTICS = {
    fold(word): characteristic
    for characteristic, words in {
        Characteristic.LINEAR: "linear, lineare, lin",
        Characteristic.EQUAL_PERCENTAGE: (
            "equal percentage, equal percent, equal %, eq %, eqp, eq pct, ep, equipercentuale"
        ),
        Characteristic.QUICK_OPENING: "quick opening, quick open, qo, apertura rapida",
    }.items()
    for word in words.split(",")
}


def characteristic_of(text: str) -> Characteristic | None:
    """The characteristic that the text names, in English or Italian; None if it names none."""
    return _CHARACTERISTICS.get("eqp" if text.replace(" ", "") == "=%" else fold(text))


def fd_of_trim(fields: Fields) -> float | None:
    """F_d from the shape of the openings, or 1/√N from a number of round holes alone."""
    holes = fields.number("holes")
    area = fields.si("orifice_area")
    perimeter = fields.si("wetted_perimeter")
    if fields.has("orifice_area") or fields.has("wetted_perimeter"):
        fields.require("orifice_area")
        fields.require("wetted_perimeter")
    if area and perimeter:
        fd = fd_from_geometry(area, perimeter)  # of a single opening
        if fd > HIGHEST_FD_OF_CIRCLE:
            template = _("{label}: it is shorter than that of a circle of this area. Check both.")
            fields.fail("inconsistent", "wetted_perimeter", template)
        if holes:
            fd = fd_from_geometry(area, perimeter, openings=holes)
        fd = min(1.0, fd)
    elif holes:
        fd = 1 / sqrt(holes)
    else:
        return None
    fields.origins["fd"] = Origin.GEOMETRY
    return fd
