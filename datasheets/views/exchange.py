"""Valve lists in and out."""

from typing import Any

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
from datasheets.exchange.importing import Plan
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

SHOWN = 200


def upload(request: HttpRequest, pk: int) -> HttpResponse:
    project, problem = project_for(request, pk, Right.EDIT), None
    if request.method == "POST":
        try:
            return redirect(
                "project_import_preview",
                pk,
                uploads.keep(request, *posted_file(request)).pk,
            )
        except UnreadableFileError as error:
            problem = str(error)
    return render(request, "datasheets/import.html", {"project": project, "problem": problem})


def _in_brief(point: dict[str, str]) -> str:
    def shown(key: str) -> str:
        number, _space, unit = point[key].rpartition(" ")
        return f"{number} {UNITS[unit].symbol}" if unit in UNITS else point[key]

    marks = {"flow": "", "p1": "p₁ ", "p2": "p₂ ", "dp": "Δp ", "t1": ""}
    values = (mark + shown(key) for key, mark in marks.items() if key in point)
    return f"{figures.case_label(point['case'])}: {' · '.join(values)}"


def _summary(found: ValveList, plan: Plan) -> dict[str, Any]:
    touched = [entry for entry in plan.entries if entry.changes]
    return {
        "columns": column_rows(found),
        "meanings": meanings(),
        "skipped": ", ".join(found.skipped),
        "errors": plan.errors()[:SHOWN],
        "can_apply": not plan.problems,
        "counts": plan.counts(),
        "entries": [
            (e, list(map(_in_brief, e.points)), [])
            if e.is_new
            else (e, [], [history.in_words(*change) for change in e.changes])
            for e in touched[:SHOWN]
        ],
        "more": max(len(touched), len(plan.errors())) > SHOWN,
    }


def preview(request: HttpRequest, pk: int, upload: int) -> HttpResponse:
    project, kept = project_for(request, pk, Right.EDIT), uploads.upload_for(request, upload)
    content, remembered = bytes(kept.content), corrections_of(project.team_id)
    decimal = {"point": ".", "comma": ","}.get(request.POST.get("decimal", ""), "")
    try:
        found = read_list(content, remembered, decimal)
        if corrections := posted_corrections(request.POST, found):
            found = read_list(content, remembered | corrections, decimal)
    except UnreadableFileError as error:
        return render(
            request, "datasheets/import.html", {"project": project, "problem": str(error)}
        )
    plan = Plan(project, found)
    # What is confirmed must be what was shown, not a column changed since.
    shown = request.POST.get("shown") == (reading := f"{decimal}{sorted(corrections.items())}")
    if "confirm" in request.POST and shown:
        with transaction.atomic():
            plan = plan.held()
            if not plan.problems and (not plan.wrong or "anyway" in request.POST):
                plan.apply(asker(request), Source.IMPORT)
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
    project: Project = project_for(request, pk)
    return exporting.export(project, request.GET.get("format", "xlsx"))


@require_safe
def template(request: HttpRequest) -> HttpResponse:
    return exporting.template(request.GET.get("format", "xlsx"))


@require_safe
def sheet_workbook(request: HttpRequest, pk: int) -> HttpResponse:
    tag = tag_for(request, pk)
    sized = as_it_stands(tag)
    if tag.state == Tag.State.ISSUED:
        sheet = thaw(tag.revisions.latest("number").sheet)
    else:
        sheet = draft_of(DraftInput.of(tag), sized)
    return table_download(exporting.sheet_table(sheet), tag.tag, "xlsx")
