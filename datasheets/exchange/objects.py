"""Turns the objects of a list in JSON into records."""

import json
from collections.abc import Mapping

from django.utils.translation import gettext as _

from common.files.cells import with_unit
from common.files.errors import UnreadableFileError
from datasheets.exchange.tables.headings import Heading
from datasheets.fields import text_numbers
from datasheets.fields.registry import FIELDS
from sizing.keys import KEYS, is_blank
from sizing.numbers import beyond_doubt, decimal_marks, respell_doubtful


def parse_json(text: str) -> object:
    """NaN and Infinity are kept as texts, to be refused like any other that is no number."""
    try:
        return json.loads(text, object_pairs_hook=_without_conflicts, parse_constant=str)
    except (ValueError, RecursionError) as error:
        raise UnreadableFileError(
            _("The file is not valid JSON: %(why)s") % {"why": error}
        ) from error


def record_of(case: Mapping[str, object], headings: Mapping[str, Heading]) -> dict[str, object]:
    """`headings` say what the object's names mean. Other names are left out."""
    pairs = [
        (headings[name].key, _with_unit(value, headings[name].unit))
        for name, value in case.items()
        if name in headings and not is_blank(value)
    ]
    return _with_commas_settled(_without_conflicts(pairs))


def _without_conflicts(pairs: list[tuple[str, object]]) -> dict[str, object]:
    """Refuses a name that comes twice with different values."""
    found: dict[str, object] = {}
    for name, value in pairs:
        if found.setdefault(name, value) != value:
            raise UnreadableFileError(_("“%(name)s” is given twice. Remove one.") % {"name": name})
    return found


def _with_unit(value: object, unit: str) -> object:
    if not unit or isinstance(value, bool):
        return value
    if isinstance(value, str):
        return with_unit(value, unit)
    if isinstance(value, int | float):
        return with_unit(beyond_doubt(str(value)), unit)
    return value


def _with_commas_settled(record: dict[str, object]) -> dict[str, object]:
    """In a case whose other texts have decimal commas, 1,500 has one too."""
    numbers = {
        key: value
        for key, value in record.items()
        if isinstance(value, str) and key in KEYS and KEYS[key].numeric
    }
    mark = "," if decimal_marks(numbers.values()) == {","} else "."
    record = record | {
        key: text_numbers.settled(FIELDS[key], text, mark)
        for key, text in record.items()
        if isinstance(text, str)
    }
    if mark == ".":
        return record
    return record | {
        key: respell_doubtful(text, point=",", comma=".")
        for key, text in numbers.items()
        if KEYS[key].has_thousands
    }
