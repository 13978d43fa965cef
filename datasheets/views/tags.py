"""The tag page, and the parts of it that change while typing."""

import json
from collections.abc import Mapping, Sequence
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from accounts.access import asker
from accounts.once import once
from accounts.permissions import Right
from datasheets.access import project_for, tag_for
from datasheets.fields.registry import SECTION_FIELDS
from datasheets.fields.typed_text import as_stored
from datasheets.forms.grid import PointGrid
from datasheets.forms.sheet import SheetForm
from datasheets.forms.tag import TagForm
from datasheets.models import Event, Tag
from datasheets.models.tag import Point
from datasheets.tags import history
from datasheets.tags.merging import state_of
from datasheets.tags.origins import origins_after
from datasheets.tags.saving import copy_tag
from datasheets.views.completing import plan_for
from datasheets.views.language import in_the_forms_language
from datasheets.views.preview import Preview
from datasheets.views.sheets import sheet_context
from datasheets.views.suggestions import suggestions
from datasheets.views.tag_saving import PostedTag, version_shown
from datasheets.views.taken_lines import claim_taken_lines
from sizing.completion.origins import Origins

MAX_COLUMN_DIGITS = 2


@in_the_forms_language
@once
def new(request: HttpRequest, pk: int) -> HttpResponse:
    return _edit(request, Tag(project=project_for(request, pk, Right.EDIT)))


@in_the_forms_language
def edit(request: HttpRequest, pk: int) -> HttpResponse:
    # The form of a tag that someone has just deleted is shown again, so that the work is not lost.
    return _edit(request, tag_for(request, pk, even_binned=request.method == "POST"))


def _edit(request: HttpRequest, tag: Tag) -> HttpResponse:
    # Taken before a form writes to the tag: these are about what is stored.
    context: dict[str, Any] = {"name": tag.tag}
    if tag.pk and not tag.deleted:
        context |= sheet_context(tag)
    if request.method == "POST":
        return _save_posted(request, tag, context)
    base = version_shown(tag)
    return _filled_page(request, tag, tag.stored_points(), context | {"base": base})


def _save_posted(request: HttpRequest, tag: Tag, context: dict[str, Any]) -> HttpResponse:
    """Saves the form, or shows it again with what was refused, or what must be decided."""
    posted = PostedTag(request, tag)
    origins, before = tag.origins, posted.base.texts
    if posted.save():
        if "complete" in request.POST:
            return plan_for(request, tag.project, [tag.pk])
        return redirect("tag_suggest" if "suggest" in request.POST else "tag", tag.pk)
    _show_origins(request, tag, posted.points, origins, before)
    context |= {"base": posted.base, "unsaved": True, "refusal": posted.refusal}
    if tag.deleted:
        context["binned_by"] = history.last_author(tag, Event.Kind.BINNED)
    if posted.clashes:
        others = ", ".join(dict.fromkeys(clash.who for clash in posted.clashes))
        context |= {"clashes": posted.clashes, "other": others}
        return _filled_page(request, tag, posted.points, context)
    return _page(request, tag, posted.form, posted.sheet_form, posted.grid, context)


def _show_origins(
    request: HttpRequest,
    tag: Tag,
    points: Sequence[Point],
    origins: Origins,
    before: Mapping[str, str],
) -> None:
    """Gives this object the origins that saving it would. `before` are its former texts."""
    now = state_of(tag, [])
    changed = [key for key in {*before, *now} if before.get(key) != now.get(key)]
    claim_taken_lines(request, tag)
    tag.origins = origins_after(tag, points, origins, changed)


def _filled_page(
    request: HttpRequest, tag: Tag, points: Sequence[Point], context: dict[str, Any]
) -> HttpResponse:
    """The page with its forms filled from the tag, rather than from what was posted."""
    grid = PointGrid.showing(points, tag.project.preferences, tag.row_units)
    return _page(request, tag, TagForm(tag), SheetForm(tag), grid, context)


def _page(
    request: HttpRequest,
    tag: Tag,
    form: TagForm,
    sheet_form: SheetForm,
    grid: PointGrid,
    context: dict[str, Any],
) -> HttpResponse:
    context |= {
        "tag": tag,
        "project": tag.project,
        "form": form,
        "sheet_form": sheet_form,
        "grid": grid,
        "preview": Preview(tag, grid),
        "base": json.dumps(context["base"].snapshot()),
        **suggestions(tag.project),
    }
    return render(request, "datasheets/tag/page.html", context)


def answer_preview(
    request: HttpRequest,
    tag: Tag,
    grid: PointGrid,
    *,
    may_save: bool = False,
    has_a_sheet: bool = True,
) -> HttpResponse:
    """The results, or the calculation record, for what is typed. Nothing is saved."""
    before = state_of(tag, [])
    TagForm(tag, request.POST).apply()
    # Without a `SheetForm`, whose hundred fields would slow the preview.
    typed = {
        key: request.POST.get(key, "").strip()[: field.max_length]
        for key, field in SECTION_FIELDS.items()
    }
    tag.set_texts({key: as_stored(key, text, before.get(key, "")) for key, text in typed.items()})
    _show_origins(request, tag, list(grid.points().values()), tag.origins, before)
    part = "record" if "record" in request.GET else "preview"
    context = {"preview": Preview(tag, grid, has_a_sheet=has_a_sheet), "may_save": may_save}
    return render(request, f"datasheets/tag/{part}.html", context)


@require_POST
@in_the_forms_language
def preview_new(request: HttpRequest, pk: int) -> HttpResponse:
    tag = Tag(project=project_for(request, pk))
    return answer_preview(request, tag, PointGrid.posted(request.POST), may_save=True)


@require_POST
@in_the_forms_language
def preview(request: HttpRequest, pk: int) -> HttpResponse:
    # A page that knows its tag to be in the bin goes on sizing. Any other is told that it is gone.
    tag = tag_for(request, pk, Right.VIEW, even_binned="binned" in request.POST)
    may_save = Right.EDIT in tag.project.may
    return answer_preview(request, tag, PointGrid.posted(request.POST), may_save=may_save)


@require_POST
@in_the_forms_language
def resize_grid(request: HttpRequest) -> HttpResponse:
    """Adds or removes a column of what was posted. It reads and writes nothing stored."""
    remove = request.POST.get("remove", "")
    column = int(remove) if remove.isdecimal() and len(remove) <= MAX_COLUMN_DIGITS else None
    grid = PointGrid.posted(request.POST).resized(column)
    return render(request, "datasheets/tag/grid.html", {"grid": grid, "added": column is None})


@require_POST
@once
def copy(request: HttpRequest, pk: int) -> HttpResponse:
    original = tag_for(request, pk)
    text = _("This is a copy of %(tag)s. Give it its own tag.") % {"tag": original}
    messages.success(request, text)
    return redirect(copy_tag(original, asker(request)))
