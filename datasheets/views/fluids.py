"""The list of known fluids, and a team's own."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from accounts.access import asker, own_team, teams_where
from accounts.permissions import Right
from catalog.valves.wording import in_use
from datasheets.access import fluid_for
from datasheets.forms.fluid import FluidForm
from datasheets.models import SavedFluid
from datasheets.models.tag import tags_naming
from datasheets.views.suggestions import KNOWN_FLUIDS, fluid_suggestions
from sizing.words import fold

MAX_SEARCH_LENGTH = 100


@require_safe
def fluids(request: HttpRequest) -> HttpResponse:
    search = request.GET.get("q", "")[:MAX_SEARCH_LENGTH]
    teams = teams_where(asker(request), Right.SEE_TEAM)
    own = SavedFluid.objects.filter(team__in=teams).select_related("team")
    context = {
        "search": search,
        "own": [fluid for fluid in own if fold(search) in fluid.key],
        "known": [
            fluid for fluid in KNOWN_FLUIDS if any(fold(search) in fold(name) for name in fluid)
        ],
    }
    return render(request, "datasheets/fluids.html", context)


def new(request: HttpRequest) -> HttpResponse:
    return _edit(request, SavedFluid(team=own_team(request, Right.KEEP_LIBRARY)))


def edit(request: HttpRequest, pk: int) -> HttpResponse:
    return _edit(request, fluid_for(request, pk))


def _edit(request: HttpRequest, fluid: SavedFluid) -> HttpResponse:
    name = fluid.name  # taken first, since the form writes to the instance, valid or not
    form = FluidForm(request.POST or None, instance=fluid)
    if form.is_valid():
        form.save()
        messages.success(request, _("Saved. Type “%(name)s” as a tag's fluid.") % {"name": fluid})
        return redirect("fluids")
    context = {"form": form, "fluid": fluid, "name": name, "fluids": fluid_suggestions()}
    return render(request, "datasheets/fluid_form.html", context)


@require_POST
def delete(request: HttpRequest, pk: int) -> HttpResponse:
    fluid = fluid_for(request, pk)
    if users := tags_naming(fluid):
        messages.error(request, in_use([tag.full_name for tag in users]))
        return redirect("fluid", pk)
    fluid.delete()
    return redirect("fluids")
