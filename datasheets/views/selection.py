"""Suggested valves: for one tag, and for all of a project's that have none."""

from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from accounts.access import asker
from catalog.filters import ValveFilter
from common.forms import as_id
from datasheets.access import project_for, tag_for
from datasheets.models import Project, Tag
from datasheets.sheet import figures
from datasheets.sheet.circuit import CircuitView, duty_of
from datasheets.sheet.inputs import TagInput
from datasheets.tags.locking import locked
from datasheets.tags.saving import Source, save_tag
from sizing import valve as sizing
from sizing.circuit.study import circuit_report
from sizing.messages import CaseError
from sizing.numbers import significant
from sizing.reading.case import GIVEN_KEYS
from sizing.selection import Candidate, best_acceptable, ranked

SHOWN, NEAREST, TAGS_PER_PAGE = 25, 5, 50


class Offer:
    """The valves that a project may choose from, as filtered."""

    def __init__(self, request: HttpRequest, project: Project) -> None:
        self.project = project
        asked = request.GET if "style" in request.GET else {"style": "globe"}
        self.filter = ValveFilter(asked, project.valves())
        # A team's own valves come first in a tie, then the plainest built-in ones.
        stored = sorted(
            self.filter.valves().with_specs(), key=lambda each: (each[0].typical, each[0].pk)
        )
        self.ids = {spec.model: valve.pk for valve, spec in stored}
        self.valves: list[sizing.Valve] = [
            spec.for_sizing(typical=valve.typical) for valve, spec in stored
        ]

    def row(self, candidate: Candidate) -> dict[str, Any]:
        preferences, points = self.project.preferences, candidate.points
        formatter, speed = preferences.formatter(), preferences.velocity_unit
        solved = [point for point in points if point.kv]
        loudest = max(solved, key=lambda point: point.noise_dba or 0, default=None)
        fastest = max(solved, key=lambda point: point.mach or point.velocity or 0, default=None)
        rated = formatter.rated_coefficient(candidate.valve.rated_kv)
        velocity = ""
        if fastest and fastest.mach:
            velocity = f"Mach {formatter.fixed(fastest.mach, 2)}"
        elif fastest and fastest.velocity:
            velocity = f"{formatter.number(speed.from_si(fastest.velocity), 2)} {speed.symbol}"
        return {
            "id": str(self.ids[candidate.valve.model or ""]),
            "valve": candidate.valve,
            "rated": f"{formatter.coefficient} {rated}",
            "acceptable": candidate.acceptable,
            "travels": [figures.travel_bar(point, formatter) for point in points],
            "regimes": ", ".join(dict.fromkeys(map(figures.regime_text, solved))),
            "noise": figures.noise_text(loudest) if loudest else "",
            "velocity": velocity,
            "authority": formatter.fixed(candidate.authority, 2),
            "failures": [formatter.say(failure) for failure in candidate.failures],
            "unchecked": " ".join(map(formatter.say, candidate.unchecked())) * candidate.acceptable,
            "cautions": [formatter.say(caution) for caution in candidate.cautions],
        }


def _duty_points(tag: Tag) -> list[dict[str, str]]:
    """A point given by the old valve's opening becomes the flow and drop that were ranked for."""
    points = tag.stored_points()
    if not any(key in point for point in points for key in GIVEN_KEYS):
        return points
    try:
        cases = duty_of(TagInput.of(tag)).cases
    except CaseError:
        return points
    for point, case in zip(points, cases, strict=True):
        if [point.pop(key) for key in GIVEN_KEYS if key in point]:
            flow, drop = (
                case.units.mass_flow(case.mass_flow or 0, case.fluid),
                case.units.drop(case.dp or 0),
            )
            point.setdefault("flow", f"{significant(flow.value, 6)} {flow.unit}")
            if "p2" not in point:
                point.setdefault("dp", f"{significant(drop.value, 6)} {drop.unit}")
    return points


def _assign(request: HttpRequest, project: Project, tag: Tag, valve_id: str) -> None:
    points = _duty_points(tag)
    tag.valve = get_object_or_404(project.valves(), pk=as_id(valve_id))
    save_tag(tag, points, asker(request), Source.SELECTION)


def suggest(request: HttpRequest, pk: int) -> HttpResponse:
    tag = tag_for(request, pk)
    if request.method == "POST":
        with transaction.atomic():
            _assign(request, tag.project, locked(tag.pk), request.POST.get("valve", ""))
        return redirect(tag)
    project, formatter = tag.project, tag.project.preferences.formatter()
    offer = Offer(request, project)
    context: dict[str, Any] = {"tag": tag, "project": project, "filter": offer.filter}
    try:
        duty = duty_of(TagInput.of(tag))
    except CaseError as error:
        context["problems"] = [formatter.say(problem) for problem in error.problems]
    else:
        candidates = ranked(duty, offer.valves, project.limits)
        acceptable = sum(candidate.acceptable for candidate in candidates)
        shown = candidates[: min(acceptable, SHOWN)] + candidates[acceptable : acceptable + NEAREST]
        context |= {
            "rows": [offer.row(candidate) for candidate in shown],
            "acceptable": acceptable,
            "total": len(candidates),
            "circuit": CircuitView(circuit_report(duty, [], project.limits), formatter),
            "no_line": not (duty.cases[0].pipe_in or duty.cases[0].pipe_out),
        }
    return render(request, "datasheets/tag/suggest.html", context)


def _proposal(tag: Tag, offer: Offer) -> dict[str, Any]:
    try:
        duty = duty_of(TagInput.of(tag))
    except CaseError as error:
        return {"tag": tag, "problem": tag.project.preferences.formatter().say(error.problems[0])}
    found = best_acceptable(duty, offer.valves, tag.project.limits)
    return {"tag": tag, "row": offer.row(found[0]) if found else None}


@transaction.atomic
def _apply(request: HttpRequest, project: Project) -> None:
    applied, changed = 0, []
    for choice in request.POST.getlist("choice")[:TAGS_PER_PAGE]:
        tag_id, valve_id, seen = [*choice.split(":"), "", ""][:3]
        if project.tags.filter(pk=as_id(tag_id)).exists():
            tag = locked(as_id(tag_id))
            if tag.input_hash == seen:
                _assign(request, project, tag, valve_id)
                applied += 1
            else:
                changed.append(tag.tag)
    messages.success(request, _("Tags given a valve: %(count)s.") % {"count": applied})
    if changed:
        text = _("Changed since the review, and left alone: %(tags)s") % {
            "tags": ", ".join(changed)
        }
        messages.warning(request, text)


def suggest_all(request: HttpRequest, pk: int) -> HttpResponse:
    project = project_for(request, pk)
    if request.method == "POST":
        _apply(request, project)
        return redirect(project)
    offer = Offer(request, project)
    unassigned = project.tags.filter(valve=None, rated_kv="", rated_cv="", curve__isnull=True)
    page = Paginator(unassigned.prefetch_related("points"), TAGS_PER_PAGE).get_page(
        request.GET.get("page")
    )
    proposals = [_proposal(tag, offer) for tag in page]
    context = {"project": project, "filter": offer.filter, "page": page, "proposals": proposals}
    return render(request, "datasheets/suggest_all.html", context)
