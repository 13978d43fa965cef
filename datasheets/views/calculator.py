"""One case, solved for Kv, flow or outlet pressure, with no project needed."""

from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from accounts.access import asker, current_team, own_team
from accounts.permissions import Right
from common.formatting import current_language
from common.forms import as_id
from datasheets.access import project_for
from datasheets.forms.grid import PointGrid
from datasheets.forms.tag import TagForm
from datasheets.models import Project, Tag
from datasheets.tags.saving import save_tag
from datasheets.views.language import in_the_forms_language
from datasheets.views.preview import Preview
from datasheets.views.suggestions import suggestions
from datasheets.views.tags import answer_preview

ONE_CASE = ("normal",)
NO_TEAM = 0  # no team has this id, so only the built-in valves and fluids are found


def _scratch_project(request: HttpRequest) -> Project:
    """An unsaved project with the units of the user's newest project, and the usual limits."""
    team = current_team(request) or current_team(request, Right.VIEW)
    project = Project(name=_("From the calculator"), language=current_language())
    project.team_id = team.pk if team else NO_TEAM
    if newest := Project.objects.visible_to(asker(request)).order_by("pk").last():
        project.units = newest.units
        project.coefficient = newest.coefficient
    return project


@transaction.atomic
def _save_as_tag(request: HttpRequest, tag: Tag, grid: PointGrid) -> None:
    """In the chosen project, or else in a new one."""
    tag.row_units = grid.row_units()
    if not tag.project.pk:
        tag.project.team = own_team(request)
        tag.project.save()
    save_tag(tag, list(grid.points().values()), asker(request))


@in_the_forms_language
def calculator(request: HttpRequest) -> HttpResponse:
    data = request.POST if request.method == "POST" else None
    chosen = as_id(request.POST.get("project", ""))
    project = project_for(request, chosen) if chosen else _scratch_project(request)
    tag = Tag(project=project)
    form = TagForm(tag, data)
    if data is None:
        grid = PointGrid.showing([], tag.project.preferences, {}, ONE_CASE)
    else:
        grid = PointGrid.posted(data, ONE_CASE)
        form.apply()
        if form.is_valid() and grid.is_valid():
            _save_as_tag(request, tag, grid)
            return redirect(tag)
    context = {
        "form": form,
        "grid": grid,
        "preview": Preview(tag, grid),
        "projects": Project.objects.visible_to(asker(request), Right.EDIT).only("name"),
        "chosen": tag.project.pk,
        "solve_for": data.get("solve_for") if data else "kv",
        "unknowns": [("kv", "Kv, Cv"), ("flow", _("Flow")), ("p2", _("Outlet pressure"))],
        **suggestions(tag.project),
    }
    return render(request, "datasheets/calculator.html", context)


@require_POST
@in_the_forms_language
def preview(request: HttpRequest) -> HttpResponse:
    grid = PointGrid.posted(request.POST, ONE_CASE)
    return answer_preview(request, Tag(project=_scratch_project(request)), grid)
