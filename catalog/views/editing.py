"""A team's own valves: by form, from a file, and to a file."""

from dataclasses import replace
from typing import Any, NamedTuple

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
from catalog.exchange.importing import CatalogueFile, read_catalogue
from catalog.filters import OWN
from catalog.forms import ValveForm
from catalog.models import Valve
from catalog.valves.spec import ValveSpec
from catalog.valves.wording import estimated_names, in_use
from common.files.errors import UnreadableFileError
from common.formatting import current_formatter
from common.http import posted_file, table_download

SHOWN = 200  # valves, and problems, in a preview


class _PreviewRow(NamedTuple):
    kind: str
    spec: ValveSpec
    kv: str
    estimated: str


def new(request: HttpRequest) -> HttpResponse:
    return _form(request, own_team(request, Right.KEEP_LIBRARY), valve=None, start=None)


def copy(request: HttpRequest, pk: int) -> HttpResponse:
    team = own_team(request, Right.KEEP_LIBRARY)
    start = replace(valve_for(request, pk).spec(), model="")
    return _form(request, team, valve=None, start=start)


def edit(request: HttpRequest, pk: int) -> HttpResponse:
    valve = valve_for(request, pk, to_change=True)
    assert valve.team
    return _form(request, valve.team, valve, valve.spec())


def _form(
    request: HttpRequest, team: Team, valve: Valve | None, start: ValveSpec | None
) -> HttpResponse:
    """Shows the form, or saves it: over `valve`, or else as a new one."""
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
        valve.type.delete()  # a team's valve has a type of its own, and goes with it
    except RestrictedError as error:
        names = sorted(getattr(user, "full_name", str(user)) for user in error.restricted_objects)
        messages.error(request, in_use(names))
        return redirect(valve)
    messages.success(request, _("%(tag)s was deleted.") % {"tag": valve})
    return redirect("valves")


def upload(request: HttpRequest) -> HttpResponse:
    own_team(request, Right.KEEP_LIBRARY)  # refuses those who may not keep a team's valves
    problem = None
    if request.method == "POST":
        try:
            name, content = posted_file(request)
            kept = uploads.keep(request, name, content)
            return redirect("valve_import_preview", kept.pk)
        except UnreadableFileError as error:
            problem = str(error)
    return render(request, "catalog/import.html", {"problem": problem})


def preview(request: HttpRequest, pk: int) -> HttpResponse:
    """Shows what an uploaded file would change. A POST imports it."""
    kept = uploads.upload_for(request, pk)
    team = own_team(request, Right.KEEP_LIBRARY)
    try:
        found = read_catalogue(bytes(kept.content), current_formatter())
    except UnreadableFileError as error:
        return render(request, "catalog/import.html", {"problem": str(error)})
    if request.method == "POST" and not found.problems:
        done = sum(change.kind != "same" for change in storing.store(team, found.specs))
        kept.delete()
        messages.success(request, _("Valves added or changed: %(count)s.") % {"count": done})
        return redirect(reverse("valves", query={"maker": OWN}))
    context = {"upload": kept, "team": team, **_outcome(team, found)}
    return render(request, "catalog/import_preview.html", context)


def _outcome(team: Team, found: CatalogueFile) -> dict[str, Any]:
    """What importing the file would do, for the preview."""
    changes = storing.changes(team, found.specs)
    formatter = current_formatter()
    names = {"new": _("new"), "changed": _("changed"), "same": _("unchanged")}
    return {
        "problems": found.problems[:SHOWN],
        "skipped": ", ".join(found.skipped),
        "counts": [(name, sum(c.kind == kind for c in changes)) for kind, name in names.items()],
        "rows": [
            _PreviewRow(names[kind], spec, formatter.number(spec.rated_kv), estimated_names(spec))
            for spec, _stored, kind in changes[:SHOWN]
        ],
        "more": len(changes) > SHOWN or len(found.problems) > SHOWN,
    }


@require_safe
def export(request: HttpRequest) -> HttpResponse:
    own = visible_valves(request).filter(team=own_team(request, Right.SEE_TEAM)).with_specs()
    return table_download(
        catalogue_table([spec for _valve, spec in own]), "valves", request.GET.get("format", "")
    )


@require_safe
def template(request: HttpRequest) -> HttpResponse:
    return table_download(template_table(), "catalogue-template", request.GET.get("format", ""))
