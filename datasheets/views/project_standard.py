"""Gives a project a copy of a standard, and keeps a project's for its team."""

from typing import Any

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from accounts.access import asker
from accounts.once import once
from accounts.permissions import Right, rights_in_team
from common.versioned_forms import held_for_saving
from datasheets.access import project_for
from datasheets.forms.standard_choice import AdoptForm
from datasheets.standards import copying
from datasheets.views.standard_rows import settings_changed
from datasheets.views.withdrawals import withdrawal_warning


@once
def choose(request: HttpRequest, pk: int) -> HttpResponse:
    """It asks first, if the project would lose a standard, a setting or a signature."""
    project = project_for(request, pk, Right.MANAGE)
    form = AdoptForm(project.team, request.POST or None)
    context: dict[str, Any] = {"project": project, "form": form}
    with held_for_saving(request, project):
        if form.is_valid():
            source = form.cleaned_data["source"]
            changed = copying.with_standard(project, source)
            settings = settings_changed(project, changed)
            loses_nothing = project.standard is None and source.settings.keys() <= {"rating_system"}
            is_agreed = loses_nothing or request.POST.get("agreed") == request.POST["source"]
            warning = withdrawal_warning(request, project, changed)
            if is_agreed and not warning:
                text = _("The project has its own copy of “%(name)s”. Complete fills tags from it.")
                messages.success(request, text % {"name": source})
                return redirect(copying.adopt(project, source))
            context |= {"source": source, "settings": settings, **warning}
    return render(request, "datasheets/standards/choose.html", context)


@require_POST
@once
def keep(request: HttpRequest, pk: int) -> HttpResponse:
    """As a new standard of the team's, so that none is overwritten."""
    project = project_for(request, pk, Right.MANAGE)
    rights_in_team(asker(request), project.team_id).demand(Right.KEEP_LIBRARY)
    if project.standard is None:
        raise Http404
    kept = copying.keep_for_the_team(project)
    messages.success(request, _("The team keeps a copy, with the project's limits. This is it."))
    return redirect(kept)
