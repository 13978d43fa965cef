"""A team's own valves: by form, from a file, and to a file."""

from dataclasses import replace

from django.contrib import messages
from django.db.models import RestrictedError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from accounts.access import own_team
from accounts.models import Team
from accounts.permissions import Right
from catalog.access import valve_for, visible_valves
from catalog.exchange import storing, uploads
from catalog.exchange.exporting import catalogue_table, template_table
from catalog.exchange.importing import read_catalogue
from catalog.filters import OWN
from catalog.forms import ValveForm
from catalog.models import Valve
from catalog.valves.spec import ValveSpec
from catalog.valves.wording import estimated_names, in_use
from common.files.errors import UnreadableFileError
from common.formatting import current_formatter
from common.http import posted_file, table_download

SHOWN = 200


def new(request: HttpRequest) -> HttpResponse:
    return _form(request, own_team(request), None, None)


def copy(request: HttpRequest, pk: int) -> HttpResponse:
    return _form(request, own_team(request), None, replace(valve_for(request, pk).spec(), model=""))


def edit(request: HttpRequest, pk: int) -> HttpResponse:
    valve = valve_for(request, pk, to_change=True)
    assert valve.team
    return _form(request, valve.team, valve, valve.spec())


def _form(
    request: HttpRequest, team: Team, valve: Valve | None, start: ValveSpec | None
) -> HttpResponse:
    form = ValveForm(team, valve, start, request.POST or None)
    if not form.is_valid():
        return render(request, "catalog/valve_form.html", {"form": form, "valve": valve})
    if valve is None or form.spec != start:
        (valve,) = storing.write(team, [storing.Change(form.spec, valve, "changed")])
    return redirect(valve)


@require_POST
def delete(request: HttpRequest, pk: int) -> HttpResponse:
    valve = valve_for(request, pk, to_change=True)
    try:
        valve.type.delete()
    except RestrictedError as error:
        names = sorted(getattr(user, "full_name", str(user)) for user in error.restricted_objects)
        messages.error(request, in_use(names))
        return redirect(valve)
    messages.success(request, _("%(tag)s was deleted.") % {"tag": valve})
    return redirect("valves")


def upload(request: HttpRequest) -> HttpResponse:
    own_team(request)
    problem = None
    if request.method == "POST":
        try:
            return redirect("valve_import_preview", uploads.keep(request, *posted_file(request)).pk)
        except UnreadableFileError as error:
            problem = str(error)
    return render(request, "catalog/import.html", {"problem": problem})


def preview(request: HttpRequest, pk: int) -> HttpResponse:
    kept, team = uploads.upload_for(request, pk), own_team(request)
    try:
        found = read_catalogue(bytes(kept.content), current_formatter())
    except UnreadableFileError as error:
        return render(request, "catalog/import.html", {"problem": str(error)})
    if request.method == "POST" and not found.problems:
        done = sum(change.kind != "same" for change in storing.store(team, found.specs))
        kept.delete()
        messages.success(request, _("Valves added or changed: %(count)s.") % {"count": done})
        return redirect(reverse("valves", query={"maker": OWN}))
    changes, formatter = storing.changes(team, found.specs), current_formatter()
    names = {"new": _("new"), "changed": _("changed"), "same": _("unchanged")}
    context = {
        "upload": kept,
        "team": team,
        "problems": found.problems[:SHOWN],
        "skipped": ", ".join(found.skipped),
        "counts": [(name, sum(c.kind == kind for c in changes)) for kind, name in names.items()],
        "rows": [
            (names[c.kind], c.spec, formatter.number(c.spec.rated_kv), estimated_names(c.spec))
            for c in changes[:SHOWN]
        ],
        "more": len(changes) > SHOWN or len(found.problems) > SHOWN,
    }
    return render(request, "catalog/import_preview.html", context)


@require_safe
def export(request: HttpRequest) -> HttpResponse:
    own = visible_valves(request).filter(team=own_team(request, Right.VIEW)).with_specs()
    return table_download(
        catalogue_table([spec for _valve, spec in own]), "valves", request.GET.get("format", "")
    )


@require_safe
def template(request: HttpRequest) -> HttpResponse:
    return table_download(template_table(), "catalogue-template", request.GET.get("format", ""))
