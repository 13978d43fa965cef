"""Titles within a form, such as "Outlet" or "Actuator", which say what their labels are of."""

from enum import Enum, auto

from common.files.cells import Cell
from datasheets.exchange.tables.headings import recognise, words_of
from datasheets.exchange.tables.table import Column, Reading, column_under
from datasheets.exchange.tables.vocabulary import CONCEPTS, FOREIGN, TITLES, concepts_of
from sizing.keys import CASE_KEYS
from sizing.words import fold

NAMES_OF_A_VALVE = ("tag", "service", "fluid", "phase")
_OF_THE_BODY = ("valve_size", "valve", "characteristic", "maker", "tag")
_MOST_WORDS = 3


class Part(Enum):
    NONE = auto()  # a title such as "Process data", which only ends the one before it
    ACCESSORY = auto()
    HARDWARE = auto()  # the body, or the line
    STREAM = auto()  # the inlet, or one phase
    OUTLET = auto()


_BY_CONCEPT = {
    "valve": Part.HARDWARE, "pipe": Part.HARDWARE, "in": Part.STREAM, "liquid": Part.STREAM,
    "gas": Part.STREAM, "vapour": Part.STREAM, "out": Part.OUTLET,
}  # fmt: skip


def part_named(text: str) -> Part | None:
    """None if the text is no such title."""
    if fold(text) in TITLES:
        return Part.NONE
    words = words_of(text)
    if len(words) == 1 and words[0] in FOREIGN:
        return Part.ACCESSORY
    parts = {_BY_CONCEPT.get(concept) for concept in concepts_of(words) - {"phase", "fluid"}}
    part = parts.pop() if len(parts) == 1 and len(words) <= _MOST_WORDS else None
    is_understood = all(word in CONCEPTS and not word.isdigit() for word in words)
    return part if part is Part.HARDWARE or is_understood else None


def column_within(title: Cell | None, labels: list[Cell], reading: Reading) -> Column:
    """What the labels mean under that title, if there is one."""
    alone = column_under(0, labels, labels, reading)
    part = part_named(title) if title else None
    key = alone.heading.key if alone.heading else ""
    if not title or part in (None, Part.NONE) or alone.is_corrected:
        return alone
    is_of_a_stream = part in (Part.STREAM, Part.OUTLET)
    if key in NAMES_OF_A_VALVE[1:3] or (key in (*CASE_KEYS, "phase")) != is_of_a_stream:
        return alone
    titled = column_under(0, [title, *labels], [title, *labels], reading)
    meant = recognise(titled.text, reading.names)
    if titled.is_corrected or (meant and meant.sure):
        return titled
    # Only the pressure is wanted of an outlet, and an actuator has a size of its own.
    is_of_the_outlet = part is Part.OUTLET and key not in ("p2", "dp")
    if is_of_the_outlet or (part is Part.ACCESSORY and key in _OF_THE_BODY):
        titled.heading = titled.recognised = None
        titled.is_redundant = True
        return titled
    return alone
