"""Whether a tag's line says what is asked of it: by meaning, never by spelling."""

from collections.abc import Callable
from functools import lru_cache
from math import isclose
from operator import eq
from typing import Any

from sizing.constants import ATMOSPHERE
from sizing.mechanical import meanings
from sizing.mechanical.design import Design
from sizing.mechanical.materials import Material
from sizing.mechanical.meanings import Meaning
from sizing.mechanical.ratings import Rating, System
from sizing.mechanical.reading.explosion import Area
from sizing.mechanical.reading.phrases import Vocabulary, atoms_of
from sizing.mechanical.reading.quantities import bar_gauge
from sizing.mechanical.reading.valve_words import LEAKAGE_CLASSES, Ends
from sizing.mechanical.reading.yes_or_no import says_no, yes_or_no
from sizing.messages import Words
from sizing.units import Kind, Quantity

SAME_FIGURE = 0.005  # relative, for a value that was converted and rounded
# The PN that ISO 7005 gives each class, so that the two series can be put in one order.
_PN_OF_CLASS = {
    125: 16, 150: 20, 250: 40, 300: 50, 400: 68, 600: 110, 800: 130, 900: 150, 1500: 260,
    2500: 420, 4500: 760,
}  # fmt: skip
_FLANGES = (Ends.RAISED_FACE, Ends.RING_JOINT, Ends.FLAT_FACE, Ends.FLANGED)
_YES = (("yes",), ("si",))
_read_yes_or_no = yes_or_no()


def nominal_pressure(rating: Rating) -> int:
    """In bar."""
    return rating.number if rating.system is System.PN else _PN_OF_CLASS[rating.number]


def _figure(quantity: Quantity) -> float:
    return bar_gauge(quantity, ATMOSPHERE) if quantity.unit.kind is Kind.PRESSURE else quantity.si


def _same_quantities(own: tuple[Quantity, ...], asked: tuple[Quantity, ...]) -> bool:
    pairs = zip(map(_figure, own), map(_figure, asked), strict=False)
    return len(own) == len(asked) and all(isclose(*pair, rel_tol=SAME_FIGURE) for pair in pairs)


def _same_ends(own: Ends, asked: Ends) -> bool:
    """A wafer or a lug valve sits between any flanges."""
    if asked in _FLANGES and own in (Ends.WAFER, Ends.LUG, Ends.FLANGED):
        return True
    return own is asked or (asked is Ends.FLANGED and own in _FLANGES)


def _same_area(own: Area, asked: Area) -> bool:
    return own.is_hazardous == asked.is_hazardous and set(asked.zones) <= set(own.zones)


def _same_materials(own: tuple[Material, ...], asked: tuple[Material, ...]) -> bool:
    return {each.name for each in own} <= {each.name for each in asked}


# The lines whose meaning is all that they say. That of a positioner's type, for one, is not.
_EXACT = (
    meanings.RATING, meanings.BONNET, meanings.PACKING, meanings.LEAKAGE_CLASS, meanings.BODY_TYPE,
    meanings.FAIL_POSITION, meanings.SOLENOID_FAIL, meanings.PLUG_BALANCE, meanings.FLOW_DIRECTION,
)  # fmt: skip
_QUANTITIES = (
    meanings.AMBIENT_MIN, meanings.AMBIENT_MAX, meanings.SUPPLY_MIN, meanings.SUPPLY_MAX,
    meanings.DESIGN_TEMPERATURE, meanings.DESIGN_TEMPERATURE_MIN, meanings.SPRING_RANGE,
)  # fmt: skip
_BY_MEANING: dict[str, tuple[Meaning[Any], Callable[[Any, Any], bool]]] = {
    **{each.key: (each, eq) for each in _EXACT},
    **{each.key: (each, _same_quantities) for each in _QUANTITIES},
    "ends": (meanings.ENDS, _same_ends),
    "hazardous_area": (meanings.HAZARDOUS_AREA, _same_area),
}


@lru_cache(maxsize=1024)
def _phrases(asked: Words) -> Vocabulary[bool]:
    return Vocabulary([(True, text.replace(";", " ")) for text in (asked.en, asked.it)])


def _in_the_same_words(key: str, text: str, asked: Words) -> bool:
    """The line may say more: "Ex ia IIC T4" is "Ex ia"."""
    if says_no(asked.en) or says_no(text):
        return says_no(asked.en) and says_no(text)
    if atoms_of(asked.en) in _YES:
        return _read_yes_or_no(text) is not False
    if key == "noise_limit":
        return atoms_of(text)[:1] == atoms_of(asked.en)[:1]
    return bool(_phrases(asked).some(text))


def agrees(design: Design, key: str, asked: Words) -> bool | None:
    """None if the line is empty, or is not understood."""
    text = design.lines.text(key)
    if not text:
        return None
    if text in (asked.en, asked.it):
        return True
    compared = _BY_MEANING.get(key)
    if key == "body_material":
        compared = (design.material_line, _same_materials)
    if compared is None or (wanted := compared[0].read(asked.en)) is None:
        return _in_the_same_words(key, text, asked)
    meaning, is_same = compared
    if design.lines.is_unclear(meaning):
        return None
    own = design.lines.peek(meaning)
    return own is not None and is_same(own, wanted)


def level_of(key: str, text: str) -> int | None:
    """Of a rating or a leakage class: the higher, the stricter. None if it is not understood."""
    if key == "rating":
        rating = meanings.RATING.read(text)
        return nominal_pressure(rating) if rating else None
    name = meanings.LEAKAGE_CLASS.read(text)
    return LEAKAGE_CLASSES.index(name) if name else None


def reaches(text: str, key: str, least: Words) -> bool | None:
    """Whether a rating or a leakage class is at least that; None if either is not understood."""
    own, asked = level_of(key, text), level_of(key, least.en)
    return None if own is None or asked is None else own >= asked
