"""What is amiss in the sheet's descriptive lines, which the sizing never reads."""

from collections.abc import Iterator

from django.utils.translation import gettext_noop as _

from datasheets.fields import lines
from sizing.keys import Record
from sizing.messages import Message, Words, message
from sizing.numbers import is_bare_number
from sizing.reading.fields import Fields
from sizing.valve import Valve


def sheet_warnings(values: Record, valve: Valve | None) -> Iterator[Message]:
    fields = Fields(values)
    for key in ("body_type", "flow_direction", "trim"):
        typed, own = fields.text(key), valve.description.get(key) if valve else None
        named = lines.translated(key, typed, "en").casefold()
        # Free text may describe the same thing in other words; a usual value cannot.
        if (
            own
            and named != own.casefold()
            and any(named == w.en.casefold() for w in lines.ENTRIES[key].usual)
        ):
            template = _("{label}: the sizing is for “{own}”, not for what this line says.")
            words = Words(own, lines.translated(key, own, "it"))
            yield message(
                "description_differs", key, template, label=lines.ENTRIES[key].label, own=words
            )
    for key in lines.MEASURES:
        if key in lines.DESCRIPTIVE and key != "noise_limit" and is_bare_number(fields.text(key)):
            template = _("{label}: add the unit after the number.")
            yield message("no_unit", key, template, label=lines.ENTRIES[key].label)
