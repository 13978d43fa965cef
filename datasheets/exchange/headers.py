"""What a column's heading, or a JSON key, stands for."""

import re
from typing import NamedTuple

from datasheets.sheet.lines import DESCRIPTIVE
from sizing.keys import KEYS
from sizing.words import fold

_BY_SPELLING = {fold(key): key for key in (*KEYS, *DESCRIPTIVE)} | {
    "vaporpressure": "vapour_pressure"
}
_WITH_UNIT = re.compile(r"([^\[(]+)(?:\[(.*)\]|\((.*)\))\s*", re.S)


class Heading(NamedTuple):
    key: str
    unit: str = ""


def recognise(text: str) -> Heading | None:
    name, unit = text, ""
    if match := _WITH_UNIT.fullmatch(text):
        name, unit = match[1], (match[2] or match[3] or "").strip()
    key = _BY_SPELLING.get(fold(name))
    return Heading(key, "" if unit in ("-", "–") else unit) if key else None
