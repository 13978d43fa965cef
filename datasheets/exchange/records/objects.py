"""Turns the objects of a list in JSON into records."""

from collections.abc import Mapping

from common.files.json_text import check_finite, without_conflicts
from common.files.texts import with_unit
from datasheets.exchange.tables.headings import Heading
from datasheets.fields import text_numbers
from datasheets.fields.registry import FIELDS
from sizing.keys import KEYS, is_blank
from sizing.numbers import beyond_doubt, decimal_marks, respell_doubtful


def record_of(case: Mapping[str, object], headings: Mapping[str, Heading]) -> dict[str, object]:
    """`headings` say what the object's names mean. Other names are left out."""
    pairs = [
        (headings[name].key, _with_unit(value, headings[name].unit))
        for name, value in case.items()
        if name in headings and not is_blank(value)
    ]
    for key, value in pairs:
        if not _is_numeric(key):  # sizing refuses a NaN in a number's place, but would print this
            check_finite(key, value)
    return _with_commas_settled(without_conflicts(pairs))


def _is_numeric(key: str) -> bool:
    return key in KEYS and KEYS[key].numeric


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
        key: value for key, value in record.items() if isinstance(value, str) and _is_numeric(key)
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
