"""The tag page, and the parts of it that change while typing."""

from django.contrib import messages
from django.db import IntegrityError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from accounts.access import asker
from datasheets.access import project_for, tag_for
from datasheets.editing import copy_tag, save_tag
from datasheets.forms.grid import PointGrid
from datasheets.forms.sheet import SheetForm
from datasheets.forms.tag import TagForm
from datasheets.models import Tag
from datasheets.preview import Preview
from datasheets.views.sheets import sheet_context
from sizing.pipes import NOMINAL_SIZES, USUAL_SIZES


def new(request: HttpRequest, pk: int) -> HttpResponse:
    return _page(request, Tag(project=project_for(request, pk), phase="liquid"))


def edit(request: HttpRequest, pk: int) -> HttpResponse:
    return _page(request, tag_for(request, pk))


def _page(request: HttpRequest, tag: Tag) -> HttpResponse:
    data = request.POST if request.method == "POST" else None
    # Taken before the form writes to the tag: these are about what is stored.
    context = {"name": tag.tag, **(sheet_context(tag) if tag.pk else {})}
    form, sheet_form = TagForm(tag, data), SheetForm(tag, data)
    if data is None:
        grid = PointGrid.showing(tag.stored_points(), tag.project.preferences)
    else:
        grid = PointGrid.posted(data)
        form.apply()
        if all([form.is_valid(), sheet_form.is_valid(), grid.is_valid()]):
            tag.sheet = sheet_form.values()
            try:
                save_tag(tag, list(grid.points().values()), asker(request))
            except IntegrityError:  # someone took the name since the form checked it
                form.add_error("tag", _("This project already has a tag of that name."))
            else:
                return redirect(tag)
    context |= {
        "tag": tag,
        "project": tag.project,
        "form": form,
        "sheet_form": sheet_form,
        "grid": grid,
        "preview": Preview(tag, grid),
        "refused": data is not None,
        **_size_suggestions(tag.project.units),
    }
    return render(request, "datasheets/tag/page.html", context)


def _size_suggestions(units: str) -> dict[str, list[str]]:
    sizes = [dn for dn in USUAL_SIZES if 15 <= dn <= 600]
    if units == "us":
        valves = [f"{NOMINAL_SIZES[dn]:g} in" for dn in sizes]
        pipes = [f"{size} Sch {schedule}" for size in valves for schedule in ("STD", "XS")]
    else:
        valves = [f"DN{dn}" for dn in sizes]
        pipes = [f"{size}{schedule}" for size in valves for schedule in ("", " Sch 80")]
    return {"valve_sizes": valves, "pipes": pipes}


def _preview(request: HttpRequest, tag: Tag) -> HttpResponse:
    TagForm(tag, request.POST).apply()
    preview = Preview(tag, PointGrid.posted(request.POST))
    return render(request, "datasheets/tag/results.html", {"preview": preview})


@require_POST
def preview_new(request: HttpRequest, pk: int) -> HttpResponse:
    return _preview(request, Tag(project=project_for(request, pk)))


@require_POST
def preview(request: HttpRequest, pk: int) -> HttpResponse:
    return _preview(request, tag_for(request, pk))


@require_POST
def resize_grid(request: HttpRequest) -> HttpResponse:
    """Adds or removes a column of what was posted. It reads and writes nothing stored."""
    remove = request.POST.get("remove", "")
    column = int(remove) if remove.isdecimal() and len(remove) < 3 else None
    grid = PointGrid.posted(request.POST).resized(column)
    return render(request, "datasheets/tag/grid.html", {"grid": grid, "added": column is None})


@require_POST
def copy(request: HttpRequest, pk: int) -> HttpResponse:
    original = tag_for(request, pk)
    messages.success(
        request, _("This is a copy of %(tag)s. Give it its own tag.") % {"tag": original}
    )
    return redirect(copy_tag(original, asker(request)))


def delete(request: HttpRequest, pk: int) -> HttpResponse:
    tag = tag_for(request, pk)
    if request.method != "POST":
        return render(request, "datasheets/tag/delete.html", {"tag": tag, "project": tag.project})
    tag.delete()
    messages.success(request, _("%(tag)s was deleted.") % {"tag": tag})
    return redirect(tag.project)
