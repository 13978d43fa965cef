"""A team's own valves: by form, from a file, and to a file."""

from contextlib import nullcontext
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
from accounts.once import once
from accounts.permissions import Right
from catalog.access import valve_for, visible_valves
from catalog.exchange import storing, uploads
from catalog.exchange.effects import Effects
from catalog.exchange.exporting import catalogue_table, template_table
from catalog.exchange.importing import CatalogueFile, read_catalogue
from catalog.filters import OWN
from catalog.forms import ValveForm
from catalog.models import Valve
from catalog.valves.building import BODY_TYPES
from catalog.valves.doubts import doubts_about
from catalog.valves.lookup import model_key
from catalog.valves.spec import ValveSpec
from catalog.valves.wording import body_type_name, estimated_names, in_use, some_of
from common.files.errors import UnreadableFileError
from common.files.showing import SheetShower
from common.formatting import current_formatter
from common.http import posted_file, table_download
from common.symbols import subscripts
from sizing.kinds import style_in

SHOWN = 200  # valves, and problems, in a preview


class _PreviewRow(NamedTuple):
    kind: str
    spec: ValveSpec
    style: str
    kv: str
    estimated: str


@once
def new(request: HttpRequest) -> HttpResponse:
    return _form(request, own_team(request, Right.KEEP_LIBRARY))


@once
def copy(request: HttpRequest, pk: int) -> HttpResponse:
    team = own_team(request, Right.KEEP_LIBRARY)
    return _form(request, team, start=replace(valve_for(request, pk).spec(), model=""))


def edit(request: HttpRequest, pk: int) -> HttpResponse:
    valve = valve_for(request, pk, to_change=True)
    assert valve.team
    return _form(request, valve.team, valve)


def _form(
    request: HttpRequest, team: Team, valve: Valve | None = None, start: ValveSpec | None = None
) -> HttpResponse:
    """Shows the form, or saves it: over `valve`, or else as a new one."""
    with storing.held(team) if request.method == "POST" else nullcontext():
        if valve:
            valve = valve_for(request, valve.pk)  # as it is now that nobody else can write it
        before = valve.spec() if valve else None
        form = ValveForm(team, valve, before or start, request.POST or None)
        if form.is_valid():
            if valve is None or form.spec != before:
                valve = _write(request, team, storing.Change(form.spec, valve, before))
            return redirect(valve)
    doubts = doubts_about(before, current_formatter()) if before else []
    context = {"form": form, "valve": valve, "doubts": [subscripts(text) for text in doubts]}
    return render(request, "catalog/valve_form.html", context)


def _write(request: HttpRequest, team: Team, change: storing.Change) -> Valve:
    losing = [tag.name for tag in Effects(team, [change]).tags if tag.loses]
    (valve,) = storing.write(team, [change])
    if losing:
        text = _("Saved. These tags use it, and have gone back to draft: %(tags)s")
        messages.warning(request, text % {"tags": some_of(losing)})
    return valve


@require_POST
@once
def delete(request: HttpRequest, pk: int) -> HttpResponse:
    valve = valve_for(request, pk, to_change=True)
    assert valve.team
    try:
        with storing.held(valve.team):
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


@once
def preview(request: HttpRequest, pk: int) -> HttpResponse:
    """Shows what an uploaded file would change. A POST imports it, if that still holds."""
    kept = uploads.upload_for(request, pk)
    team = own_team(request, Right.KEEP_LIBRARY)
    own_models = set(map(model_key, team.valves.values_list("model", flat=True)))
    style = request.GET.get("style", "") if request.GET.get("style") in BODY_TYPES else ""
    try:
        found = read_catalogue(bytes(kept.content), current_formatter(), own_models, style)
    except UnreadableFileError as error:
        return render(request, "catalog/import.html", {"problem": str(error)})
    is_confirmed = request.method == "POST" and (not found.problems or "rest" in request.POST)
    with storing.held(team) if is_confirmed else nullcontext():
        changes = storing.changes(team, found.specs)
        effects = Effects(team, changes)
        version = effects.version()
        if is_confirmed and request.POST.get("seen", version) == version:
            count = len(storing.write(team, effects.changes))
            kept.delete()
            messages.success(request, _("Valves added or changed: %(count)s.") % {"count": count})
            if found.problems:
                text = _("Left out: %(problems)s") % {"problems": some_of(found.problems)}
                messages.warning(request, text)
            return redirect(reverse("valves", query={"maker": OWN}))
    context = {
        "upload": kept,
        "team": team,
        "effects": effects,
        "version": version,
        "is_overtaken": is_confirmed,
        "styleless": some_of(found.styleless),
        "styles": [(name, body_type_name(name)) for name in BODY_TYPES],
        "style": style,
        **_outcome(found, changes),
        **SheetShower(current_formatter()).context(found.ledgers),
    }
    return render(request, "catalog/import_preview.html", context)


def _outcome(found: CatalogueFile, changes: list[storing.Change]) -> dict[str, Any]:
    """What the file holds, for the preview."""
    formatter = current_formatter()
    names = {"new": _("new"), "changed": _("changed"), "same": _("unchanged")}
    return {
        "problems": found.problems[:SHOWN],
        "doubts": found.warnings[:SHOWN],
        "skipped": ", ".join(found.skipped),
        "counts": [(name, sum(c.kind == kind for c in changes)) for kind, name in names.items()],
        "rows": [
            _PreviewRow(
                names[change.kind],
                change.spec,
                body_type_name(style_in(change.spec.type.body_type) or ""),
                formatter.number(change.spec.rated_kv),
                estimated_names(change.spec),
            )
            for change in changes[:SHOWN]
        ],
        "more": max(len(changes), len(found.problems), len(found.warnings)) > SHOWN,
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
