"""The list of built-in body materials, and a team's own."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from accounts.access import asker, own_team, teams_where
from accounts.once import once
from accounts.permissions import Right
from common.versioned_forms import held_for_saving
from datasheets.access import material_for
from datasheets.forms.material import MaterialForm
from datasheets.models import SavedMaterial
from sizing.findings import SCREENING
from sizing.mechanical.materials import BUILT_IN


@require_safe
def materials(request: HttpRequest) -> HttpResponse:
    teams = teams_where(asker(request), Right.SEE_TEAM)
    context = {
        "own": SavedMaterial.objects.filter(team__in=teams).select_related("team"),
        "built_in": BUILT_IN.values(),
        "screening": _(SCREENING),
    }
    return render(request, "datasheets/materials/list.html", context)


@once
def new(request: HttpRequest) -> HttpResponse:
    return _edit(request, SavedMaterial(team=own_team(request, Right.KEEP_LIBRARY)))


@once
def edit(request: HttpRequest, pk: int) -> HttpResponse:
    return _edit(request, material_for(request, pk))


def _edit(request: HttpRequest, material: SavedMaterial) -> HttpResponse:
    # The team is held too, so that two saves cannot both take a name.
    with held_for_saving(request, material.team), held_for_saving(request, material):
        name = material.name  # taken first, since the form writes to the instance, valid or not
        form = MaterialForm(request.POST or None, instance=material)
        if form.is_valid():
            form.save()
            text = _("Saved. The tags whose body is of “%(name)s” are checked against it.")
            messages.success(request, text % {"name": material})
            return redirect("materials")
    context = {"form": form, "material": material, "name": name}
    return render(request, "datasheets/materials/form.html", context)


@require_POST
@once
def delete(request: HttpRequest, pk: int) -> HttpResponse:
    """A tag that named it then has a material that is not understood, or else the built-in one."""
    material_for(request, pk).delete()
    return redirect("materials")
