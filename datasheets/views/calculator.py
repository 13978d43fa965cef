"""One case, solved for Kv, flow or outlet pressure, as the project that it is for would size it."""

import json

from django.db import IntegrityError, transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from accounts.access import asker, current_team, team_of_form
from accounts.once import once
from accounts.permissions import Right
from common.formatting import current_language
from common.forms import as_id
from datasheets.access import project_for
from datasheets.forms.grid import PointGrid
from datasheets.forms.tag import TagForm
from datasheets.models import Project, Tag
from datasheets.models.identity import IdentifiedPoint
from datasheets.tags.saving import save_tag
from datasheets.views.language import in_the_forms_language
from datasheets.views.preview import Preview
from datasheets.views.suggestions import suggestions
from datasheets.views.tags import answer_preview

ONE_CASE = ("normal",)
NO_TEAM = 0  # no team has this id, so only the built-in valves and fluids are found


def _scratch_project(request: HttpRequest) -> Project:
    """An unsaved project with the units of the user's newest project, and the usual limits."""
    team = team_of_form(request) or current_team(request) or current_team(request, Right.VIEW)
    project = Project(name=_("From the calculator"), language=current_language())
    project.team_id = team.pk if team else NO_TEAM
    if newest := Project.objects.visible_to(asker(request)).order_by("pk").last():
        project.units = newest.units
        project.coefficient = newest.coefficient
    return project


def _chosen_project(request: HttpRequest) -> Project:
    """Where the case would be saved. Its fluids, valves, units and limits are the ones to use."""
    chosen = as_id(request.POST.get("project", ""))
    return project_for(request, chosen, Right.EDIT) if chosen else _scratch_project(request)


def _first_project(request: HttpRequest) -> Project:
    """The one that the page opens with: the newest of the team that the user works in."""
    team = current_team(request)
    newest = Project.objects.filter(team=team).order_by("pk").last()
    return project_for(request, newest.pk, Right.EDIT) if newest else _scratch_project(request)


def _points(tag: Tag, grid: PointGrid) -> list[IdentifiedPoint]:
    """As typed. A tag does not know what was solved for, so a valve wide open gets its opening."""
    points = list(grid.points().values())
    preview = Preview(tag, grid)
    for point, result in zip(points, preview.results, strict=True):
        if result.has_warning("wide_open_assumed") and preview.valve:
            valve = preview.valve
            point.update({"travel": "100"} if valve.curve else {"kv": f"{valve.rated_kv:.6g}"})
    return points


def _empty_grid(project: Project) -> PointGrid:
    return PointGrid.showing([], project.preferences, {}, ONE_CASE)


def _saved(request: HttpRequest, form: TagForm, grid: PointGrid) -> bool:
    """Stores the form's tag in the chosen project, or else in a new one. False if it is refused."""
    tag = form.tag
    if not (form.is_valid() and grid.is_valid()):
        return False
    if not tag.project.pk and current_team(request) is None:
        form.add_error("tag", _("Choose a project to save it in."))
        return False
    tag.row_units = grid.row_units()
    try:
        with transaction.atomic():
            if not tag.project.pk:
                tag.project.save()
            save_tag(tag, _points(tag, grid), asker(request))
    except IntegrityError:  # someone took the name since the form checked it
        form.add_error("tag", _("This project already has a tag of that name."))
        return False
    return True


@in_the_forms_language
@once
def calculator(request: HttpRequest) -> HttpResponse:
    """With `switch` in the query, a post saves nothing: it asks for another project's choices."""
    if request.method != "POST":
        project = _first_project(request)
        return _page(request, TagForm(Tag(project=project)), _empty_grid(project), refused=False)
    tag = Tag(project=_chosen_project(request))
    form = TagForm(tag, request.POST)
    grid = PointGrid.posted(request.POST, ONE_CASE)
    form.apply()
    if "switch" not in request.GET and _saved(request, form, grid):
        return redirect(tag)
    return _page(request, form, grid, refused=True)


def _page(request: HttpRequest, form: TagForm, grid: PointGrid, *, refused: bool) -> HttpResponse:
    project = form.tag.project
    context = {
        "form": form,
        "grid": grid,
        "refused": refused,
        "preview": Preview(form.tag, grid, has_a_sheet=False),
        "projects": Project.objects.visible_to(asker(request), Right.EDIT).only("name"),
        "may_create": current_team(request) is not None,
        "chosen": project.pk,
        "project_units": json.dumps(_empty_grid(project).row_units()),
        "new_project": None if project.pk else project,
        "solve_for": request.POST.get("solve_for", "kv"),
        "unknowns": [("kv", "Kv, Cv"), ("flow", _("Flow")), ("p2", _("Outlet pressure"))],
        **suggestions(project),
    }
    return render(request, "datasheets/calculator.html", context)


@require_POST
@in_the_forms_language
def preview(request: HttpRequest) -> HttpResponse:
    grid = PointGrid.posted(request.POST, ONE_CASE)
    return answer_preview(request, Tag(project=_chosen_project(request)), grid, has_a_sheet=False)
