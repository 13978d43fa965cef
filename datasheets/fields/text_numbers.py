"""The numbers inside a line's text, such as "1,600 MPa" or "0.8-2.4 bar".

The shapes 1,600 and 1.600 can be 1.6 or 1600. Whoever knows the writer's decimal mark settles
them before they are stored, by a zero after the decimals, which the sheet leaves out again. One
that is stored unsettled is printed as typed, and warned of.
"""

import re
from collections.abc import Callable

from datasheets.fields.declaration import Field

_DECIMAL = r"(?<![0-9.,])[0-9]+[.,][0-9]+(?![0-9]|[.,][0-9])"
_UNITS = (
    "mm|cm|dm|m|in|inch|µm|μm|l|L|ml|Nl|mbar|bar|bara|barg|psi|psia|psig|kPa|kPag|MPa|MPag|"
    "V|VDC|VAC|Vdc|Vac|Vcc|Vca|A|mA|W|kW|VA|N|daN|kN|Nm|kg|mg|s|sec|min|°C|°F|ppm|%"
)
# Alone or as the start of a range. The likes of B16.10 and ISA-75.08 are names.
_BEFORE_A_UNIT = rf"(?= ?(?:[-–…÷x×] ?[0-9.,]+ ?)?(?:(?:{_UNITS})[23²³]?(?!\w)|\"))"
_ANY = re.compile(_DECIMAL)
_NOT_IN_A_NAME = r"(?:(?<![A-Za-z])|(?<=[0-9 ]x))"  # the x of 6x1.5 mm is no letter
_WITH_UNIT = re.compile(f"{_NOT_IN_A_NAME}{_DECIMAL}{_BEFORE_A_UNIT}")
_DOUBTFUL = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
_INCHES = re.compile(r' ?(?:"|in(?:ch)?(?![\w²]))')  # nothing here is a thousand long
_SETTLED = re.compile(_DOUBTFUL.pattern + "0")


def _rewritten(field: Field, text: str, rewrite: Callable[[str], str]) -> str:
    if field.measure is None:
        return text
    numbers = _WITH_UNIT if field.measure.among_words else _ANY
    return numbers.sub(lambda number: rewrite(number[0]), text)


def holds_text_numbers(field: Field) -> bool:
    """False too for one that the sizing reads, which settles its number by itself."""
    return field.measure is not None and not field.is_numeric


def settled(field: Field, text: str, decimal_mark: str) -> str:
    """As it is stored, when its writer's decimal mark is known."""

    def settle(number: str) -> str:
        is_decimal = _DOUBTFUL.fullmatch(number) and decimal_mark in number
        return f"{number}0" if is_decimal else number

    if not holds_text_numbers(field):
        return text
    longer = _rewritten(field, text, settle)
    return longer if len(longer) <= field.max_length else text


def doubtful_numbers(field: Field, text: str) -> list[str]:
    if field.key == "notes":  # prose, which is never rewritten: "4.2 in the standard" is no length
        return [number for number in _WITH_UNIT.findall(text) if _DOUBTFUL.fullmatch(number)]
    if field.measure is None or not holds_text_numbers(field):
        return []
    numbers = _WITH_UNIT if field.measure.among_words else _ANY
    found = (each for each in numbers.finditer(text) if not _INCHES.match(text, each.end()))
    return [each[0] for each in found if _DOUBTFUL.fullmatch(each[0])]


def printed(field: Field, text: str, decimal_mark: str) -> str:
    """With the reader's decimal mark."""

    def respell(number: str) -> str:
        if holds_text_numbers(field) and _DOUBTFUL.fullmatch(number):
            return number
        if holds_text_numbers(field) and _SETTLED.fullmatch(number):
            number = number[:-1]
        return re.sub("[.,]", decimal_mark, number)

    return _rewritten(field, text, respell)
