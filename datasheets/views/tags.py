"""The tag page, and the parts of it that change while typing."""

import json
from typing import Any, NamedTuple

from django.contrib import messages
from django.db import IntegrityError, transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from accounts.access import asker
from accounts.models import User
from accounts.permissions import Right
from datasheets.access import project_for, tag_for
from datasheets.fields.declaration import MAX_TEXT
from datasheets.fields.registry import SECTION_FIELDS
from datasheets.fields.typed_text import as_stored
from datasheets.forms.grid import PointGrid
from datasheets.forms.sheet import SheetForm
from datasheets.forms.tag import TagForm
from datasheets.models import Tag
from datasheets.tags import merging
from datasheets.tags.locking import locked
from datasheets.tags.saving import copy_tag, recover_tag, save_tag
from datasheets.tags.spelling import undo_respelling
from datasheets.views.language import in_the_forms_language
from datasheets.views.preview import Preview
from datasheets.views.sheets import sheet_context
from datasheets.views.suggestions import suggestions

MAX_COLUMN_DIGITS = 2


@in_the_forms_language
def new(request: HttpRequest, pk: int) -> HttpResponse:
    return _edit(request, Tag(project=project_for(request, pk, Right.EDIT)))


@in_the_forms_language
def edit(request: HttpRequest, pk: int) -> HttpResponse:
    # Saving a tag that someone has just deleted brings it back, so that the work is not lost.
    tag = tag_for(request, pk, even_binned=request.method == "POST")
    if tag.deleted:
        recover_tag(tag, asker(request))
        tag = tag_for(request, pk)
    return _edit(request, tag)


def _edit(request: HttpRequest, tag: Tag) -> HttpResponse:
    # Taken before a form writes to the tag: these are about what is stored.
    context: dict[str, Any] = {"name": tag.tag}
    if tag.pk:
        context |= sheet_context(tag)
    if request.method == "POST":
        return _save_posted(request, tag, context)
    points = tag.stored_points()
    return _filled_page(request, tag, points, context | {"base": merging.state_of(tag, points)})


def _save_posted(request: HttpRequest, tag: Tag, context: dict[str, Any]) -> HttpResponse:
    """Saves the form, or shows it again with what was refused or what clashes."""
    form = TagForm(tag, request.POST)
    sheet_form = SheetForm(tag, request.POST)
    grid = PointGrid.posted(request.POST)
    base = _base(request)
    form.apply()
    if all([form.is_valid(), sheet_form.is_valid(), grid.is_valid()]):
        tag.set_texts(sheet_form.texts())
        tag.row_units = grid.row_units()
        points = list(grid.points().values())
        try:
            with transaction.atomic():
                if tag.pk and base is not None:
                    merge = _merge_with_stored(tag, points, base)
                    points = merge.points
                    context |= {
                        "base": merge.theirs,
                        "clashes": merge.clashes,
                        "other": merge.other,
                    }
                    if merge.clashes:
                        return _filled_page(request, tag, points, context | {"unsaved": True})
                    if merge.theirs != base:
                        messages.info(request, _("Saved, together with changes made meanwhile."))
                save_tag(tag, points, asker(request))
                return redirect("tag_suggest" if "suggest" in request.POST else "tag", tag.pk)
        except IntegrityError:  # someone took the name since the form checked it
            form.add_error("tag", _("This project already has a tag of that name."))
    context |= {"base": base, "unsaved": True, "refused": True}
    return _page(request, tag, form, sheet_form, grid, context)


class _Merge(NamedTuple):
    points: list[dict[str, str]]
    clashes: list[merging.Clash]
    theirs: merging.State  # what is stored
    other: User | None  # who stored it


def _merge_with_stored(tag: Tag, points: list[dict[str, str]], base: merging.State) -> _Merge:
    """Locks the stored tag, and puts on `tag` what others have changed since `base`."""
    stored = locked(tag.pk)
    theirs = merging.state_of(stored, stored.stored_points())
    mine = undo_respelling(base, merging.state_of(tag, points))
    merged, clashes = merging.merge(base, mine, theirs)
    tag.circuit = stored.circuit  # this page does not edit it
    return _Merge(
        points=merging.apply_state(tag, merged),
        clashes=clashes,
        theirs=theirs,
        other=stored.updated_by,
    )


def _base(request: HttpRequest) -> merging.State | None:
    """What the tag held when the form was opened."""
    try:
        base = json.loads(request.POST.get("base", ""))
    except (ValueError, RecursionError):
        return None
    is_state = isinstance(base, dict) and all(isinstance(text, str) for text in base.values())
    return base if is_state else None


def _filled_page(
    request: HttpRequest, tag: Tag, points: list[dict[str, str]], context: dict[str, Any]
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
        "base": json.dumps(context["base"]),
        **suggestions(tag.project),
    }
    return render(request, "datasheets/tag/page.html", context)


def answer_preview(request: HttpRequest, tag: Tag, grid: PointGrid) -> HttpResponse:
    """The results, or the calculation record, for what is typed. Nothing is saved."""
    TagForm(tag, request.POST).apply()
    # Without a `SheetForm`, whose hundred fields would slow the preview.
    typed = {key: request.POST.get(key, "").strip()[:MAX_TEXT] for key in SECTION_FIELDS}
    before = tag.texts()
    tag.set_texts({key: as_stored(key, text, before.get(key, "")) for key, text in typed.items()})
    part = "record" if "record" in request.GET else "results"
    return render(request, f"datasheets/tag/{part}.html", {"preview": Preview(tag, grid)})


@require_POST
@in_the_forms_language
def preview_new(request: HttpRequest, pk: int) -> HttpResponse:
    tag = Tag(project=project_for(request, pk))
    return answer_preview(request, tag, PointGrid.posted(request.POST))


@require_POST
@in_the_forms_language
def preview(request: HttpRequest, pk: int) -> HttpResponse:
    return answer_preview(request, tag_for(request, pk, Right.VIEW), PointGrid.posted(request.POST))


@require_POST
@in_the_forms_language
def resize_grid(request: HttpRequest) -> HttpResponse:
    """Adds or removes a column of what was posted. It reads and writes nothing stored."""
    remove = request.POST.get("remove", "")
    column = int(remove) if remove.isdecimal() and len(remove) <= MAX_COLUMN_DIGITS else None
    grid = PointGrid.posted(request.POST).resized(column)
    return render(request, "datasheets/tag/grid.html", {"grid": grid, "added": column is None})


@require_POST
def copy(request: HttpRequest, pk: int) -> HttpResponse:
    original = tag_for(request, pk)
    text = _("This is a copy of %(tag)s. Give it its own tag.") % {"tag": original}
    messages.success(request, text)
    return redirect(copy_tag(original, asker(request)))
