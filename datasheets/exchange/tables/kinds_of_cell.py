"""What a cell is by itself, where no heading tells: a value, a unit, a case or a qualifier."""

import re
from typing import NamedTuple

from common.files.cells import Cell, Row
from common.files.texts import is_no_value
from datasheets.exchange.tables.headings import KINDS, Heading, words_of
from datasheets.exchange.tables.vocabulary import CASES, CONCEPTS, SCENARIOS, concepts_of
from sizing.answers import split_answer
from sizing.keys import KEYS
from sizing.units import Kind, find_unit

LONGEST_UNIT = 15  # characters
_LONGEST_CASE = 30
SHUT_OFF = "shutoff"
_STARTS_AS_A_VALUE = re.compile(r"[-+−–<>~≈]?\s*[.,]?[0-9¼½¾]|[=#]|(?i:dn|nps|sch\w*\.?) ?[0-9]")

_QUALIFYING = ({"in"}, {"out"}, {"design"}, {SHUT_OFF})
_BOX = re.compile(r"[☐☒☑□■]|\[[ xX]\]")
_TICKED = re.compile(r"(?:[☒☑■]|\[[xX]\])([^☐☒☑□■\[]+)")


class Spot(NamedTuple):
    """A cell in a row, with the places that it covers."""

    cell: Cell
    first: int
    last: int


def spots_of(row: Row) -> list[Spot]:
    spots: list[Spot] = []
    for place, cell in enumerate(row):
        if spots and cell is spots[-1].cell:
            spots[-1] = spots[-1]._replace(last=place)
        elif cell:
            spots.append(Spot(cell, place, place))
    return spots


def is_a_value(text: str) -> bool:
    """Of a quantity: a number, or a way to leave it open."""
    if _STARTS_AS_A_VALUE.match(text) or is_no_value(text):
        return True
    return 0 < len(text) <= _LONGEST_CASE and not split_answer(text).value


def is_a_unit(text: str) -> bool:
    if len(text) > LONGEST_UNIT:
        return False
    return text.lstrip("[(").startswith("%") or any(find_unit(text, kind) for kind in Kind)


def bracketed(unit: Cell) -> Cell:
    """So that a unit which we do not know stays one, and is refused by name."""
    return unit if unit.startswith(("(", "[")) else unit.saying(f"[{unit}]")


def ticked(spots: list[Spot]) -> list[Spot]:
    """Of choices such as "☐ liquid ☒ gas", only what is ticked."""
    kept = []
    for spot in spots:
        if not _BOX.match(spot.cell):
            kept.append(spot)
        elif chosen := _TICKED.findall(spot.cell):
            kept.append(spot._replace(cell=spot.cell.saying(", ".join(map(str.strip, chosen)))))
    return kept


def is_a_case(text: str) -> bool:
    """Such as "Max", "Norm flow", "Case 2", "Winter" or "Shut-off"."""
    words = words_of(text) if len(text) <= _LONGEST_CASE else []
    names = [word for word in words if word in CASES or word in SCENARIOS or word[0] == "#"]
    others = [word for word in words if word not in names]
    if others == [SHUT_OFF]:
        return True
    if names == ["design"] and concepts_of(others) == {"case"}:
        return False  # as a rule the label of the cases
    return bool(names) and all(CONCEPTS.get(word, {"?"}) <= {"flow", "case"} for word in others)


def case_in(text: str) -> str:
    """The name that a case has in a record: "max" for "Max flow", else as it is written."""
    words = words_of(text) if is_a_case(text) else []
    if SHUT_OFF in words:
        return SHUT_OFF
    known = [CASES[word] for word in words if word in CASES]
    is_standard = len(known) == 1 and known[0] in ("min", "normal", "max")
    return known[0] if is_standard and SCENARIOS.isdisjoint(words) else text


def is_a_qualifier(text: str) -> bool:
    """It says only which side or case the label before it is about."""
    words = words_of(text) if len(text) <= LONGEST_UNIT and text != "in" else []
    if len(words) != 1 or text[0].isdigit():
        return False
    return words[0] in CASES or concepts_of(words) in _QUALIFYING


def is_numeric(heading: Heading | None) -> bool:
    if not heading:
        return False
    return bool(KINDS.get(heading.key)) or (heading.key in KEYS and KEYS[heading.key].numeric)
