"""Every field by its key, and the groups of them that forms, models and lists go through."""

from collections import Counter

from common.formatting import current_language
from datasheets.fields import lines, off_sheet
from datasheets.fields.declaration import Field, FormRow, InGrid, InRow, Range
from sizing.keys import KEYS

DECLARED = (
    off_sheet.TAG,
    *(field for section in lines.SECTIONS for field in section.fields),
    *off_sheet.HEAD,
    *off_sheet.SIZING_INPUTS,
)
_BY_KEY = {field.key: field for field in DECLARED}

# In the order of an exported list: what the sizing reads, then the rest as on the sheet.
FIELDS = {key: _BY_KEY[key] for key in (*KEYS, *_BY_KEY)}

TAG_FIELDS = {key: field for key, field in FIELDS.items() if not field.per_case}
CASE_FIELDS = {key: field for key, field in FIELDS.items() if field.per_case}

# The valve is a row of the catalogue, and the curve a table. Every other field is text.
TEXT_FIELDS = {key: field for key, field in TAG_FIELDS.items() if key not in ("valve", "curve")}

# These stand in the form under the title of their section of the sheet.
SECTION_FIELDS = {key: field for key, field in TEXT_FIELDS.items() if field.place is None}


# The key of each range's minimum, by that of its maximum.
LOWER_ENDS = {
    part.high.key: part.low.key
    for line in lines.LINES.values()
    for part in line.parts
    if isinstance(part, Range)
}


_SECTION_OF = {field.key: section for section in lines.SECTIONS for field in section.fields}
_USES_OF_LABEL = Counter(field.sheet_label.en for field in SECTION_FIELDS.values())


def label_of(key: str) -> str:
    """In the active language. One that several fields share, such as "Type", names its section."""
    field = FIELDS[key]
    if key not in _SECTION_OF or _USES_OF_LABEL[field.sheet_label.en] < 2:
        return field.label
    return f"{field.label} ({_SECTION_OF[key].title.say(current_language()).lower()})"


def fields_in(row: FormRow) -> list[tuple[Field, InRow]]:
    """Those of one row of the tag page, in the order of their declaration."""
    return [
        (field, field.place)
        for field in DECLARED
        if isinstance(field.place, InRow) and field.place.row is row
    ]


def grid_fields() -> list[tuple[Field, InGrid]]:
    """The grid's rows, from the top."""
    rows = [(field, field.place) for field in FIELDS.values() if isinstance(field.place, InGrid)]
    return sorted(rows, key=lambda row: row[1].group)
