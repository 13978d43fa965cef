"""Valve lists in and out."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from accounts.access import asker
from accounts.permissions import Right
from catalog.exchange import uploads
from common.files.errors import UnreadableFileError
from common.http import posted_file, table_download
from datasheets.access import project_for, tag_for
from datasheets.exchange import exporting
from datasheets.exchange.corrections import corrections_of, remember_corrections
from datasheets.exchange.importing import Entry, Plan
from datasheets.exchange.lists import ValveList, read_list
from datasheets.forms.columns import column_rows, meanings, posted_corrections
from datasheets.models import Project, Tag
from datasheets.sheet import figures
from datasheets.sheet.drafts import draft_of
from datasheets.sheet.frozen import thaw
from datasheets.sheet.inputs import DraftInput
from datasheets.tags import history
from datasheets.tags.results import as_it_stands
from datasheets.tags.saving import Source
from sizing.units import UNITS

SHOWN = 200  # tags, and errors, in the preview
_DECIMAL_MARKS = {"point": ".", "comma": ","}
# The fields that sum up a case, and what stands before each value.
_BRIEF_PREFIXES = {"flow": "", "p1": "p₁ ", "p2": "p₂ ", "dp": "Δp ", "t1": ""}


class EntryRow(NamedTuple):
    """A new tag shows its cases, and a known one its changes."""

    entry: Entry
    cases: list[str]
    changes: Sequence[tuple[str, str, str]]  # as `history.in_words` gives them


def _upload_page(
    request: HttpRequest, project: Project, problem: str | None = None
) -> HttpResponse:
    return render(request, "datasheets/import.html", {"project": project, "problem": problem})


def upload(request: HttpRequest, pk: int) -> HttpResponse:
    project = project_for(request, pk, Right.EDIT)
    if request.method != "POST":
        return _upload_page(request, project)
    try:
        kept = uploads.keep(request, *posted_file(request))
    except UnreadableFileError as error:
        return _upload_page(request, project, str(error))
    return redirect("project_import_preview", pk, kept.pk)


def _with_symbol(text: str) -> str:
    """A stored value with its unit's symbol in place of the unit's name."""
    number, _space, unit = text.rpartition(" ")
    return f"{number} {UNITS[unit].symbol}" if unit in UNITS else text


def _in_brief(point: dict[str, str]) -> str:
    values = [
        prefix + _with_symbol(point[key]) for key, prefix in _BRIEF_PREFIXES.items() if key in point
    ]
    return f"{figures.case_label(point['case'])}: {' · '.join(values)}"


def _entry_row(entry: Entry) -> EntryRow:
    if entry.is_new:
        return EntryRow(entry, cases=[_in_brief(point) for point in entry.points], changes=[])
    changes = [history.in_words(*change) for change in entry.changes]
    return EntryRow(entry, cases=[], changes=changes)


def _summary(found: ValveList, plan: Plan) -> dict[str, Any]:
    touched = [entry for entry in plan.entries if entry.changes]
    return {
        "columns": column_rows(found),
        "meanings": meanings(),
        "skipped": ", ".join(found.skipped),
        "errors": plan.errors()[:SHOWN],
        "can_apply": not plan.problems,
        "counts": plan.counts(),
        "entries": [_entry_row(entry) for entry in touched[:SHOWN]],
        "more": max(len(touched), len(plan.errors())) > SHOWN,
    }


def preview(request: HttpRequest, pk: int, upload: int) -> HttpResponse:
    """Shows how the list was read and what it would change; imports it once that is confirmed."""
    project = project_for(request, pk, Right.EDIT)
    kept = uploads.upload_for(request, upload)
    content = bytes(kept.content)
    remembered = corrections_of(project.team_id)
    decimal = _DECIMAL_MARKS.get(request.POST.get("decimal", ""), "")
    try:
        found = read_list(content, remembered, decimal)
        corrections = posted_corrections(request.POST, found)
        if corrections:
            found = read_list(content, remembered | corrections, decimal)
    except UnreadableFileError as error:
        return _upload_page(request, project, str(error))
    plan = Plan(project, found)
    # What is confirmed must be what was shown, not a column changed since.
    reading = f"{decimal}{sorted(corrections.items())}"
    if "confirm" in request.POST and request.POST.get("shown") == reading:
        with transaction.atomic():
            plan = plan.held()
            if not plan.problems and (not plan.wrong or "anyway" in request.POST):
                plan.apply(asker(request), Source.IMPORT)
                if Right.KEEP_LIBRARY in project.may:  # a guest's hold for this list alone
                    remember_corrections(project.team_id, corrections)
                kept.delete()
                text = _("Imported: %(created)s new, %(updated)s changed, %(unchanged)s unchanged.")
                messages.success(request, text % plan.counts())
                return redirect(project)
    context = {
        "project": project,
        "upload": kept,
        "decimal": decimal,
        "reading": reading,
        **_summary(found, plan),
    }
    return render(request, "datasheets/import_preview.html", context)


@require_safe
def export(request: HttpRequest, pk: int) -> HttpResponse:
    project = project_for(request, pk)
    return exporting.export(project, request.GET.get("format", "xlsx"))


@require_safe
def template(request: HttpRequest) -> HttpResponse:
    """An empty list to fill in."""
    return exporting.template(request.GET.get("format", "xlsx"))


@require_safe
def sheet_workbook(request: HttpRequest, pk: int) -> HttpResponse:
    """The tag's sheet for Excel: the last revision if it is issued, or else the draft."""
    tag = tag_for(request, pk)
    sized = as_it_stands(tag)
    if tag.state == Tag.State.ISSUED:
        sheet = thaw(tag.revisions.latest("number").sheet)
    else:
        sheet = draft_of(DraftInput.of(tag), sized)
    return table_download(exporting.sheet_table(sheet), tag.tag, "xlsx")
