"""The size and coefficients typed for a tag, which a catalogue valve sets aside."""

from datasheets.fields.registry import FIELDS, TEXT_FIELDS
from datasheets.fields.typed_text import swap_for_language
from datasheets.models import Tag
from sizing.reading.valve import TYPED_VALVE_KEYS


def set_aside_values(tag: Tag) -> list[tuple[str, str]]:
    """The label and text of each. A curve has only its label."""
    return [
        (FIELDS[key].label, swap_for_language(key, value) if key in TEXT_FIELDS else "")
        for key, value in tag.values_set_aside().items()
    ]


def clear_typed_valve(tag: Tag) -> None:
    """Without saving. Once it is saved, the history still has them."""
    tag.set_texts({key: "" for key in TYPED_VALVE_KEYS if key in TEXT_FIELDS})
    tag.curve = None
