"""Suggested valves: for one tag, and for all of a project's that have none."""

from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from accounts.access import asker
from common.forms import as_id
from datasheets.access import project_for, tag_for
from datasheets.models import Project, Tag
from datasheets.sheet.circuit import CircuitView, duty_of
from datasheets.sheet.inputs import TagInput
from datasheets.tags import history
from datasheets.tags.locking import locked
from datasheets.tags.saving import Source, save_tag
from datasheets.views.candidates import SelectableValves
from datasheets.views.plates import offered_plates
from sizing.circuit.study import circuit_report
from sizing.duty import Duty
from sizing.messages import Amount, CaseError
from sizing.numbers import significant
from sizing.reading.case import GIVEN_KEYS
from sizing.reading.fields import Fields
from sizing.selection import Candidate
from sizing.selection.reasons import why_first
from sizing.selection.remedies import Remedies

ACCEPTABLE_SHOWN = 25
REJECTED_SHOWN = 5  # those that came nearest
OWN_SHOWN = 5  # of the team's acceptable valves, at least, however many built-in ones go before
TAGS_PER_PAGE = 50
STORED_FIGURES = 6


def _as_typed(amount: Amount) -> str:
    return f"{significant(amount.value, STORED_FIGURES)} {amount.unit}"


def _has_openings(points: list[dict[str, str]]) -> bool:
    """Whether some case is given by a travel or a flow coefficient."""
    return any(key in point for point in points for key in GIVEN_KEYS)


def _duty_points(tag: Tag) -> list[dict[str, str]]:
    """A case given by the old valve's opening becomes the flow and drop that were ranked for."""
    points = tag.stored_points()
    if not _has_openings(points):
        return points
    try:
        duty = duty_of(TagInput.of(tag))
    except CaseError:
        return points
    for position, case in enumerate(duty.cases):
        point = points[duty.place(position)]
        given_keys = [key for key in GIVEN_KEYS if key in point]
        if not given_keys:
            continue
        for key in given_keys:
            del point[key]
        if case.heat is None:
            flow = case.units.mass_flow(case.known_mass_flow, case.fluid)
            point.setdefault("flow", _as_typed(flow))
        if "p2" not in point:
            point.setdefault("dp", _as_typed(case.units.drop(case.known_dp)))
    return points


@transaction.atomic
def _assign(
    request: HttpRequest,
    project: Project,
    tag_id: int,
    valve_id: str,
    seen: str,
    plate_kv: str = "",
) -> bool:
    """False if the tag is no longer the version `seen`, which the valves were ranked for.

    A plate that comes with no valve is for the one that the tag has.
    """
    tag = locked(tag_id)
    valve = tag.valve
    if valve_id or not plate_kv:
        valve = get_object_or_404(project.valves(), pk=as_id(valve_id))
    if seen != tag.input_hash:  # unless it was a double click, and nothing is left to do
        return tag.valve == valve and plate_kv in ("", tag.sheet.get("plate_kv"))
    points = _duty_points(tag)
    tag.valve = valve
    if plate_kv:
        tag.set_texts({"plate_kv": plate_kv})
    save_tag(tag, points, asker(request), Source.SELECTION)
    return True


def _pick(request: HttpRequest, tag: Tag) -> HttpResponse:
    seen = request.POST.get("version", tag.input_hash)
    plate_kv = request.POST.get("plate_kv", "")
    if plate_kv and Fields({"plate_kv": plate_kv}).number("plate_kv") is None:
        raise Http404
    if _assign(request, tag.project, tag.pk, request.POST.get("valve", ""), seen, plate_kv):
        return redirect(tag)
    text = _(
        "No valve was picked: %(who)s changed the tag after these were ranked. They are ranked"
        " again below."
    )
    messages.warning(request, text % {"who": history.last_author(tag)})
    return redirect(request.get_full_path())


def _shown(acceptable: list[Candidate]) -> list[Candidate]:
    own = [each for each in acceptable if not each.valve.typical][:OWN_SHOWN]
    return [each for n, each in enumerate(acceptable) if n < ACCEPTABLE_SHOWN or each in own]


def _take_shared_remarks(rows: list[dict[str, Any]]) -> list[str]:
    """Those that all the rows have, which are then said once and not in each."""
    first = rows[0]["remarks"] if rows else []
    shared = [text for text in first if all(text in row["remarks"] for row in rows)]
    for row in rows:
        row["remarks"] = [text for text in row["remarks"] if text not in shared]
    return shared


def _what_would_help(
    duty: Duty, nearest: list[Candidate], selectable: SelectableValves
) -> list[str]:
    if hidden := selectable.best_left_out(duty):
        return [hidden]
    remedies = (
        Remedies(nearest[0], selectable.valves, selectable.preferred).all() if nearest else []
    )
    return list(map(selectable.project.preferences.formatter().say, remedies))


def _ranking(duty: Duty, selectable: SelectableValves) -> dict[str, Any]:
    """What `selection/tag.html` shows of the valves."""
    project = selectable.project
    formatter = project.preferences.formatter()
    shortlist = selectable.shortlist(duty)
    shown = _shown(shortlist.acceptable) + shortlist.nearest(REJECTED_SHOWN)
    notice = shortlist.notice()
    offered_roles = (
        warning
        for case in duty.cases
        for warning in case.warnings
        if warning.code == "role_offered"
    )
    rows = [selectable.row(candidate) for candidate in shown]
    context = {
        "rows": rows,
        "remarks": _take_shared_remarks([row for row in rows if row["acceptable"]]),
        "acceptable": len(shortlist.acceptable),
        "total": len(shortlist.valves),
        "notice": formatter.say(notice) if notice else "",
        "left_out": selectable.left_out_in_words(),
        "why": formatter.say(why_first(*shown[:2])) if len(shown) > 1 else "",
        "offered_roles": list(map(formatter.say, offered_roles)),
        "circuit": CircuitView(circuit_report(duty, [], project.limits), formatter),
        "is_hard": bool(shown) and (shown[0].harm > 0 or shown[0].valve.stages > 1),
        "no_line": duty.line_sizes is None,
        "by_authority": duty.limits_within(project.limits).heating,
    }
    if not shortlist.acceptable:
        context["remedies"] = _what_would_help(duty, shown, selectable)
    return context


def suggest(request: HttpRequest, pk: int) -> HttpResponse:
    """Ranks the valves for one tag, and gives it the one that is picked."""
    tag = tag_for(request, pk)
    if request.method == "POST":
        return _pick(request, tag)
    project = tag.project
    formatter = project.preferences.formatter()
    selectable = SelectableValves(request, project)
    context: dict[str, Any] = {"tag": tag, "project": project, "filter": selectable.filter}
    given = TagInput.of(tag)
    try:
        duty = duty_of(given)
    except CaseError as error:
        context["problems"] = [formatter.say(problem) for problem in error.problems]
    else:
        context |= _ranking(duty, selectable)
        context["has_openings"] = _has_openings(tag.stored_points())
        if "plate" in request.GET:
            context |= offered_plates(tag, duty, given.valve, selectable)
    return render(request, "datasheets/selection/tag.html", context)


def _proposal(tag: Tag, selectable: SelectableValves) -> dict[str, Any]:
    """The tag's best acceptable valve, or the first problem that keeps it from being sized."""
    try:
        duty = duty_of(TagInput.of(tag))
    except CaseError as error:
        return {"tag": tag, "problem": tag.project.preferences.formatter().say(error.problems[0])}
    shortlist = selectable.shortlist(duty)
    first = shortlist.first()
    return {
        "tag": tag,
        "row": selectable.row(first) if first else None,
        "is_of_another_style": shortlist.goes_on,
        "has_openings": _has_openings(tag.stored_points()),
    }


@transaction.atomic
def _assign_chosen(request: HttpRequest, project: Project) -> None:
    """Gives each tag its ticked valve, unless the tag has changed since that was proposed."""
    applied = 0
    changed = []
    ticked = request.POST.getlist("choice")[:TAGS_PER_PAGE]
    choices = ([*choice.split(":"), "", ""][:3] for choice in ticked)
    # Locked in the order of their ids, as by an import, so that no two wait for each other.
    for tag_id, valve_id, seen in sorted(choices, key=lambda choice: as_id(choice[0])):
        tag = project.tags.filter(pk=as_id(tag_id)).only("tag", "project").first()
        if tag is None:
            continue
        if _assign(request, project, tag.pk, valve_id, seen):
            applied += 1
        else:
            changed.append(tag.tag)
    messages.success(request, _("Tags given a valve: %(count)s.") % {"count": applied})
    if changed:
        text = _("Changed since the review, and left alone: %(tags)s")
        messages.warning(request, text % {"tags": ", ".join(changed)})


def suggest_all(request: HttpRequest, pk: int) -> HttpResponse:
    project = project_for(request, pk)
    if request.method == "POST":
        _assign_chosen(request, project)
        return redirect(project)
    selectable = SelectableValves(request, project)
    unassigned = project.tags.filter(valve=None, rated_kv="", rated_cv="", curve__isnull=True)
    pages = Paginator(unassigned.prefetch_related("points"), TAGS_PER_PAGE)
    page = pages.get_page(request.GET.get("page"))
    proposals = [_proposal(tag, selectable) for tag in page]
    context = {
        "project": project,
        "filter": selectable.filter,
        "left_out": selectable.left_out_in_words(),
        "page": page,
        "proposals": proposals,
        "with_openings": [each["tag"] for each in proposals if each.get("has_openings")],
    }
    return render(request, "datasheets/selection/project.html", context)
