"""What is amiss in the sheet's descriptive lines, which the sizing does not check."""

from collections.abc import Iterator

from django.utils.translation import gettext_noop as _

from common.languages import LANGUAGES
from datasheets.fields.registry import FIELDS, SECTION_FIELDS
from datasheets.fields.text_numbers import doubtful_numbers
from sizing.keys import Record
from sizing.messages import Amount, Message, Words, message
from sizing.numbers import AmbiguousNumberError, is_bare_number
from sizing.reading.fields import Fields
from sizing.valve import Valve


def sheet_warnings(values: Record, valve: Valve | None) -> Iterator[Message]:
    fields = Fields(values)
    if valve:
        yield from _descriptions_that_differ(fields, valve)
    yield from _numbers_without_units(fields)
    yield from _doubtful_numbers(fields)


def _descriptions_that_differ(fields: Fields, valve: Valve) -> Iterator[Message]:
    for key in ("body_type", "flow_direction", "trim"):
        field = FIELDS[key]
        own = valve.description.get(key)
        typed = field.translated(fields.text(key), "en").casefold()
        # Free text may describe the same thing in other words; a usual value cannot.
        is_usual = any(typed == value.en.casefold() for value in field.usual_values)
        if own and is_usual and typed != own.casefold():
            template = _("{label}: the sizing is for “{own}”, not for what this line says.")
            words = Words(*(field.translated(own, language) for language in LANGUAGES))
            yield message("description_differs", key, template, label=field.sheet_label, own=words)


def _numbers_without_units(fields: Fields) -> Iterator[Message]:
    for key, field in SECTION_FIELDS.items():
        measure = field.measure
        needs_unit = measure is not None and not (measure.fixed_unit or measure.among_words)
        if needs_unit and is_bare_number(fields.text(key)):
            template = _("{label}: add the unit after the number.")
            yield message("no_unit", key, template, label=field.sheet_label)


def _doubtful_numbers(fields: Fields) -> Iterator[Message]:
    for key, field in SECTION_FIELDS.items():
        for number in doubtful_numbers(field, fields.text(key))[:1]:
            either = AmbiguousNumberError(number)
            yield message(
                "ambiguous_number",
                key,
                _("{label}: {typed} could be {small} or {large}, and must be confirmed."),
                label=field.sheet_label,
                typed=number,
                small=Amount(either.as_decimal, figures=6),
                large=Amount(either.as_thousands),
            )
