"""Headings, cells and rows as people write them."""

import re
from collections.abc import Iterator, Sequence

from django.utils.translation import gettext as _

from common.files.errors import UnreadableFileError
from sizing.answers import split_answer
from sizing.numbers import is_bare_number

_WITH_UNIT = re.compile(r"([^\[(]+)(?:\[(.*)\]|\((.*)\))\s*", re.S)
_NO_VALUE = re.compile(
    r"[-–—*/]+|n\.?/?[ad]\.?|vta|tbc|tbd|tba|null|\(?(see |vedi )?not[ae] *[0-9]+\)?", re.I
)
_FOOTNOTED = re.compile(r"(.*?\d)\s*(\*+|\((?:see |vedi )?not[ae] *[0-9]+\))", re.I)
_LONGEST_FOOTNOTED = 59  # characters; a longer text is prose, not a value


def split_heading(text: str) -> tuple[str, str]:
    """Its name, and the unit in its brackets."""
    if match := _WITH_UNIT.fullmatch(text):
        unit = (match[2] or match[3] or "").strip()
        return match[1].strip(), "" if unit in ("-", "–") else unit
    return text, ""


def is_no_value(text: str) -> bool:
    """Whether it is a way to leave a cell open, such as a dash, n/a, TBD or “see note 2”."""
    return bool(_NO_VALUE.fullmatch(text))


def is_filled(text: str) -> bool:
    return bool(text) and not is_no_value(text)


def without_footnote(text: str) -> str:
    """12 for 12* or 12 (note 3). A bare (6) or ³ stays: it could be a second value or a power."""
    if not text.endswith(("*", ")")) or len(text) > _LONGEST_FOOTNOTED:
        return text
    match = _FOOTNOTED.fullmatch(text)
    return match[1] if match else text


def with_unit(text: str, unit: str) -> str:
    """A unit in the cell wins over its column's. In "60 HOLD", it goes before the "HOLD"."""
    answer = split_answer(text)
    if unit and answer.words and is_bare_number(answer.value):
        return f"{with_unit(answer.value, unit)} {answer.words}"
    if not unit or not is_bare_number(text):
        return text
    return f"{unit.upper()} {text}" if unit.upper() in ("DN", "NPS") else f"{text} {unit}"


def _is_blank_or_note(row: list[str]) -> bool:
    """A note is one text, though a merged cell repeats it along the row."""
    texts = set(row) - {""}
    return len(texts) < 2 and not any(map(is_bare_number, row))


def body_rows(
    rows: list[list[str]], header: int, headings: Sequence[list[str]] = ()
) -> Iterator[tuple[int, list[str]]]:
    """The numbered rows under the headings, all as wide, without footnotes or repeated headings.

    `header` is the index of the last row of headings, and `headings` are all of them, if several.
    """
    heading_rows = [rows[header], *headings]
    width = max(len(row) for row in heading_rows)
    if not headings and header > 0:
        width = max(width, len(rows[header - 1]))
    first = header + 1
    for number, row in enumerate(rows[first:], start=first + 1):
        if row in heading_rows or _is_blank_or_note(row):
            continue
        if any(cell[:1].isdigit() for cell in row[width:]):
            raise UnreadableFileError(
                _("Row %(row)s has more cells than the headings. Look for a stray separator.")
                % {"row": number}
            )
        padded = row + [""] * width
        yield number, padded[:width]
