"""Headings, cells and rows as people write them."""

import re
from collections.abc import Iterator, Sequence

from django.utils.translation import gettext as _

from common.files.errors import UnreadableFileError
from sizing.numbers import is_bare_number

_WITH_UNIT = re.compile(r"([^\[(]+)(?:\[(.*)\]|\((.*)\))\s*", re.S)
_NO_VALUE = re.compile(
    r"[-–—*/]+|n\.?/?[ad]\.?|vta|tbc|tbd|tba|null|\(?(see |vedi )?not[ae] *[0-9]+\)?", re.I
)
_FOOTNOTED = re.compile(r"(.*?\d)\s*(\*+|\((?:see |vedi )?not[ae] *[0-9]+\))", re.I)


def split_heading(text: str) -> tuple[str, str]:
    """Its name, and the unit in its brackets."""
    if match := _WITH_UNIT.fullmatch(text):
        unit = (match[2] or match[3] or "").strip()
        return match[1].strip(), "" if unit in ("-", "–") else unit
    return text, ""


def is_no_value(text: str) -> bool:
    return bool(_NO_VALUE.fullmatch(text))


def is_filled(text: str) -> bool:
    return bool(text) and not is_no_value(text)


def without_footnote(text: str) -> str:
    """Not a bare (6) or ³, which could be a second value or a power."""
    match = _FOOTNOTED.fullmatch(text) if text[-1:] in ("*", ")") and len(text) < 60 else None
    return match[1] if match else text


def with_unit(text: str, unit: str) -> str:
    """A unit in the cell wins over its column's."""
    if not unit or not is_bare_number(text):
        return text
    return f"{unit.upper()} {text}" if unit.upper() in ("DN", "NPS") else f"{text} {unit}"


def body_rows(
    rows: list[list[str]], header: int, headings: Sequence[list[str]] = ()
) -> Iterator[tuple[int, list[str]]]:
    """The numbered rows under the headings, all as wide, without footnotes or repeated headings."""
    width = max(
        len(row) for row in (rows[header], *(headings or rows[max(0, header - 1) : header]))
    )
    for number, row in enumerate(rows[header + 1 :], header + 2):
        if row in (rows[header], *headings) or (
            len(set(row) - {""}) < 2 and not any(map(is_bare_number, row))
        ):
            continue
        if any(cell[:1].isdigit() for cell in row[width:]):
            raise UnreadableFileError(
                _("Row %(row)s has more cells than the headings. Look for a stray separator.")
                % {"row": number}
            )
        yield number, (row + [""] * width)[:width]
