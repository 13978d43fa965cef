"""Valve lists in and out."""

from collections.abc import Mapping
from functools import lru_cache, partial
from typing import Any

from django.contrib import messages
from django.core.cache import cache
from django.db import IntegrityError, transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from accounts.access import asker
from accounts.once import REMEMBERED_SECONDS
from accounts.permissions import Right
from catalog.exchange import uploads
from catalog.models import Upload
from common.files.errors import UnreadableFileError
from common.files.showing import SheetShower
from common.formatting import current_formatter
from common.http import posted_file, table_download
from datasheets.access import project_for, tag_for
from datasheets.exchange import exporting
from datasheets.exchange.corrections import corrections_of, remember_corrections
from datasheets.exchange.importing import Plan
from datasheets.exchange.tables.headings import Heading
from datasheets.exchange.updates.baseline import Baseline
from datasheets.fields.registry import FIELDS, label_of
from datasheets.forms.columns import column_rows, links_to_columns, meanings
from datasheets.forms.doubts import DoubtRow, doubt_rows, drop_confirmed
from datasheets.forms.questions import Reply
from datasheets.models import Project, Tag
from datasheets.sheet.drafts import draft_of
from datasheets.sheet.frozen import thaw
from datasheets.sheet.inputs import DraftInput
from datasheets.tags.results import as_it_stands
from datasheets.tags.saving import Source
from datasheets.views.updates import SHOWN, preview_of, report_what_stayed
from datasheets.views.uploaded_list import UploadedList, forget_cells, read_upload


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


def _label(key: str) -> str:
    return label_of(key).replace("_", "") if key in FIELDS else dict(meanings()).get(key, key)


def _how_it_was_read(read: UploadedList, doubts: list[DoubtRow]) -> dict[str, Any]:
    found = read.found
    shower = SheetShower(current_formatter(), lru_cache(_label), links_to_columns(found))
    return {
        **shower.context(found.ledgers),
        "doubts": doubts[:SHOWN],
        "more_doubts": len(doubts) > SHOWN,
        "refusal": read.refusal,
        "decimal": read.decimal,
        "columns": column_rows(found, read.corrections),
        "meanings": meanings(),
        "skipped": ", ".join(found.skipped),
    }


def _summary(read: UploadedList, plan: Plan) -> dict[str, Any]:
    shown = preview_of(plan.entries, plan.questions)
    return shown | {
        "errors": plan.errors()[:SHOWN],
        "can_apply": not plan.problems and not read.refusal,
        "counts": plan.counts(),
        "more": shown["more"] or len(plan.errors()) > SHOWN,
        "fingerprints": " ".join(sorted(plan.fingerprints())),
    }


def _done_key(request: HttpRequest, pk: int, upload: int) -> str:
    """Marks an upload as imported, for the second post of a double click."""
    return f"imported/{request.user.pk}/{pk}/{upload}"


def _already_imported(request: HttpRequest, project: Project) -> HttpResponse:
    messages.info(request, _("This list has been imported."))
    return redirect(project)


def _report(request: HttpRequest, plan: Plan) -> None:
    text = _("Imported: %(created)s new, %(updated)s changed, %(unchanged)s unchanged.")
    messages.success(request, text % plan.counts())
    if plan.to_bin:
        messages.success(
            request, _("Tags moved to the bin: %(count)s.") % {"count": len(plan.to_bin)}
        )
    report_what_stayed(request, plan.entries, plan.questions)


@transaction.atomic
def _confirm(
    request: HttpRequest, plan: Plan, kept: Upload, corrections: Mapping[str, Heading]
) -> HttpResponse | Plan:
    """Imports the list, or else gives the plan that must be shown first."""
    project = plan.project
    plan = plan.held()
    if not Upload.objects.filter(pk=kept.pk).exists():
        return _already_imported(request, project)
    is_agreed = Reply.read(request.POST).agrees_to(plan.questions, plan.must_have_been_shown())
    if plan.problems or (plan.wrong and "anyway" not in request.POST) or not is_agreed:
        return plan
    plan.apply(asker(request), Source.IMPORT)
    if Right.KEEP_LIBRARY in project.may:  # a guest's hold for this list alone
        remember_corrections(project.team_id, corrections)
    cache.set(_done_key(request, project.pk, kept.pk), True, REMEMBERED_SECONDS)
    Upload.objects.filter(pk=kept.pk).delete()
    forget_cells(kept)
    _report(request, plan)
    return redirect(project)


def preview(request: HttpRequest, pk: int, upload: int) -> HttpResponse:
    """Shows how the list was read and what it would change; imports it once that is confirmed."""
    project = project_for(request, pk, Right.EDIT)
    is_confirmed = "confirm" in request.POST
    try:
        kept = uploads.upload_for(request, upload)
    except Http404:
        if is_confirmed and cache.get(_done_key(request, pk, upload)):
            return _already_imported(request, project)
        raise
    try:
        read = read_upload(kept, corrections_of(project.team_id), request.POST)
    except UnreadableFileError as error:
        return _upload_page(request, project, str(error))
    found, corrections = read.found, read.corrections
    confirmed = set(request.POST.getlist("confirmed"))
    doubts = doubt_rows(found, confirmed, current_formatter())
    drop_confirmed(found, confirmed)
    reply = Reply.read(request.POST)
    # Taken before the tags are read, so that no edit can fall between the two unnoticed.
    baseline = reply.baseline or Baseline.of(project.tags.all())
    make_plan = partial(Plan, project, found, baseline=reply.baseline, answers=reply.answers)
    plan = make_plan()
    # What is confirmed must be what was shown, not a column changed since.
    reading = f"{read.decimal}{sorted(corrections.items())}"
    if is_confirmed and request.POST.get("shown") == reading and not read.refusal:
        try:
            plan.prepare(asker(request), Source.IMPORT)
            outcome = _confirm(request, plan, kept, corrections)
        except IntegrityError:  # someone has just made one of its new tags
            outcome = make_plan()
        if not isinstance(outcome, Plan):
            return outcome
        plan = outcome
    context = {
        "project": project,
        "upload": kept,
        "reading": reading,
        "versions": baseline.text(),
        "anyway": "anyway" in request.POST,
        "is_held_back": is_confirmed,
        **_how_it_was_read(read, doubts),
        **_summary(read, plan),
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
