"""JSON from users. Python's parser takes more than a database or a page can hold."""

import json
import math
import re
from collections.abc import Iterator

from django.utils.translation import gettext as _

from common.files.errors import UnreadableFileError

# NUL, and half of a surrogate pair: JSON can spell both, and neither can be stored.
_NOT_A_CHARACTER = re.compile("[\0\ud800-\udfff]")
_LONGEST_PLACE = 80


class MalformedJsonError(UnreadableFileError):
    """It is not JSON at all, as against JSON that holds a wrong value."""


class NotANumber(str):
    """NaN, Infinity or 1e999, as it was written."""

    __slots__ = ()


def parse_json(text: str | bytes, *, finite: bool = False) -> object:
    """With `finite`, a `NotANumber` is refused. Without, the caller gets it, as a text."""
    try:
        parsed = json.loads(
            text, object_pairs_hook=without_conflicts, parse_constant=NotANumber, parse_float=_float
        )
        for place, found in _texts(parsed, ""):
            _check_characters(place, found)
            if finite:
                check_finite(place, found)
    except (ValueError, RecursionError) as error:
        why = _("The file is not valid JSON: %(why)s") % {"why": error}
        raise MalformedJsonError(why) from error
    return parsed


def without_conflicts(pairs: list[tuple[str, object]]) -> dict[str, object]:
    """Refuses a name that comes twice with different values."""
    found: dict[str, object] = {}
    for name, value in pairs:
        if name in found and found[name] != value:
            text = _("“%(name)s” is given twice. Remove one.")
            raise UnreadableFileError(text % {"name": _shown(name)})
        found[name] = value
    return found


def check_finite(place: str, value: object) -> None:
    if isinstance(value, NotANumber):
        text = _("%(place)s: %(value)s is not a finite number. For no value, write null.")
        raise UnreadableFileError(text % {"place": _shown(place), "value": _shown(value)})


def _float(text: str) -> float | NotANumber:
    number = float(text)
    return number if math.isfinite(number) else NotANumber(text)


def _texts(value: object, place: str) -> Iterator[tuple[str, str]]:
    """Every name and every text, each after its place, such as cases[0].flow."""
    if isinstance(value, str):
        yield place, value
    elif isinstance(value, list):
        for index, item in enumerate(value):
            yield from _texts(item, f"{place}[{index}]")
    elif isinstance(value, dict):
        for name, item in value.items():
            inner = f"{place}.{name}" if place else name
            yield inner, name
            yield from _texts(item, inner)


def _check_characters(place: str, found: str) -> None:
    if wrong := _NOT_A_CHARACTER.search(found):
        text = _("%(place)s: %(code)s is not a character that can be stored. Remove it.")
        raise UnreadableFileError(text % {"place": _shown(place), "code": _shown(wrong[0])})


def _shown(text: str) -> str:
    """Short, and with what cannot be printed as JSON spells it."""
    return _NOT_A_CHARACTER.sub(lambda wrong: f"\\u{ord(wrong[0]):04x}", text[:_LONGEST_PLACE])
