"""Words a refused form as text to read and copy. It needs no database."""

import re
from collections.abc import Mapping
from html import unescape

from django import template
from django.utils.html import strip_tags

from accounts.access import FOR_TEAM
from accounts.once import TOKEN
from accounts.unsent import TYPIST, Fields
from common.symbols import subscripts
from common.versioned_forms import OPENED
from datasheets.fields.registry import CASE_FIELDS, FIELDS
from datasheets.models import Project
from sizing.units import UNITS

register = template.Library()

# What pages send along, and nobody typed. The first say which stored state a form was made from.
VERSION_FIELDS = {
    OPENED, "base", "binned", "figures_seen", "fingerprints", "seen", "shown", "taken", "version",
    "versions",
}  # fmt: skip
_NOT_TYPED = {
    *VERSION_FIELDS, FOR_TEAM, TOKEN, TYPIST, "identity", "kept_logo", "parked", "project",
    "solve_for", "ticked", "typed_in",
}  # fmt: skip
_GRID_INPUT = re.compile(r"(?P<key>\w+)-(?P<column>[0-9]{1,2}|unit)")
_CASE_HEADING = re.compile(r"case-(?P<column>[0-9]{1,2})")


def _label(name: str) -> str:
    """That of a tag's field or of a project's. Any other input is known by its name."""
    if name in FIELDS:
        return unescape(strip_tags(subscripts(FIELDS[name].label)))
    if heading := _CASE_HEADING.fullmatch(name):
        return f"{FIELDS['case'].label} {int(heading['column']) + 1}"
    for field in Project._meta.fields:
        if field.name == name != "name":
            return str(field.verbose_name)
    return name.replace("_", " ").capitalize()


def _grid_row(key: str, posted: Mapping[str, str]) -> str:
    """Its cells with tabs between them, so that they can be pasted into a grid, and its unit."""
    cells: list[str] = []
    while f"{key}-{len(cells)}" in posted:
        cells.append(posted[f"{key}-{len(cells)}"])
    if not any(cells):
        return ""
    unit = UNITS.get(posted.get(f"{key}-unit", ""))
    label = f"{_label(key)}, {unit.symbol}" if unit else _label(key)
    return "\t".join([f"{label}:", *cells])


@register.filter
def as_typed(fields: Fields) -> str:
    """A line for each input that is filled, or for each row of the grid of cases."""
    posted = dict(fields)
    lines = []
    for name, value in fields:
        cell = _GRID_INPUT.fullmatch(name)
        if cell and cell["key"] in CASE_FIELDS and f"{cell['key']}-0" in posted:
            if cell["column"] == "0":
                lines.append(_grid_row(cell["key"], posted))
        elif value and name.partition("-")[0] not in _NOT_TYPED:
            lines.append(f"{_label(name)}: {value}")
    return "\n".join(filter(None, lines))
