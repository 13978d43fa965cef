"""What the previews of an import and of Change a field both show, and say afterwards."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from django.contrib import messages
from django.http import HttpRequest
from django.utils.translation import gettext as _

from datasheets.exchange.updates.questions import Kind, Questions
from datasheets.exchange.updates.update import Entry
from datasheets.fields.typed_text import swap_for_language
from datasheets.forms.questions import groups_of
from datasheets.sheet import figures
from datasheets.tags import history
from sizing.units import UNITS

SHOWN = 200  # tags, and errors, in a preview
_MOST_NAMED = 10  # tags in a message
# The fields that sum up a case, and what stands before each value.
_BRIEF_PREFIXES = {"flow": "", "p1": "p₁ ", "p2": "p₂ ", "dp": "Δp ", "t1": ""}


class EntryRow(NamedTuple):
    """A new tag shows its cases, and a known one its changes."""

    entry: Entry
    cases: list[str]
    changes: Sequence[tuple[str, str, str]]  # as `history.in_words` gives them


def _with_symbol(text: str) -> str:
    """A stored value with its unit's symbol in place of the unit's name."""
    number, _space, unit = text.rpartition(" ")
    return f"{number} {UNITS[unit].symbol}" if unit in UNITS else text


def _in_brief(point: dict[str, str]) -> str:
    values = [
        prefix + _with_symbol(swap_for_language(key, point[key]))
        for key, prefix in _BRIEF_PREFIXES.items()
        if key in point
    ]
    return f"{figures.case_label(point['case'])}: {' · '.join(values)}"


def _entry_row(entry: Entry) -> EntryRow:
    if entry.is_new:
        return EntryRow(entry, cases=[_in_brief(point) for point in entry.points], changes=[])
    changes = [history.in_words(*change) for change in entry.changes]
    return EntryRow(entry, cases=[], changes=changes)


def preview_of(entries: Sequence[Entry], questions: Questions) -> dict[str, Any]:
    """For the templates in `datasheets/updates/`."""
    touched = [entry for entry in entries if entry.changes]
    return {
        "groups": groups_of(questions),
        "any_open": questions.any_open,
        "entries": [_entry_row(entry) for entry in touched[:SHOWN]],
        "more": len(touched) > SHOWN,
    }


def _named(tags: Iterable[str]) -> str:
    names = list(dict.fromkeys(tags))
    return ", ".join(names[:_MOST_NAMED]) + ("…" if len(names) > _MOST_NAMED else "")


def report_what_stayed(
    request: HttpRequest, entries: Sequence[Entry], questions: Questions
) -> None:
    """After saving, since a change that needs no answer may have had no preview."""
    if names := _named(entry.tag.tag for entry in entries if entry.edited_by):
        messages.info(request, _("Merged with edits made meanwhile: %(tags)s.") % {"tags": names})
    warnings = {
        Kind.OVERRIDDEN: _("%(tags)s: the catalogue valve overrides the typed values."),
        Kind.FLUID_CHANGED: _("%(tags)s: properties typed for the old fluid are still used."),
        Kind.OUTDATED: _("%(tags)s: check the typed values that rest on what has changed."),
    }
    for kind, text in warnings.items():
        if names := _named(question.tag for question in questions.kept(kind)):
            messages.warning(request, text % {"tags": names})
