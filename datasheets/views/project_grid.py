"""A project's grid: its tags down, and chosen lines across."""

import json
from collections.abc import Iterator, Sequence
from typing import Any

from django.contrib import messages
from django.core.exceptions import BadRequest
from django.core.paginator import Paginator
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from accounts.access import asker
from common.cache_keys import program_version
from common.formatting import current_language
from datasheets.access import project_for, tag_for
from datasheets.fields import lines
from datasheets.fields.registry import SECTION_FIELDS, TEXT_FIELDS, label_of
from datasheets.fields.typed_text import as_stored
from datasheets.forms.line_values import cannot_be_stored, usual_values
from datasheets.models import Project, Tag
from datasheets.sheet.findings import SpecificationView
from datasheets.tags.cell_edits import CellEdit, Refusal, RefusedCellsError, save_cells
from datasheets.tags.results import as_it_stands
from datasheets.views.index_findings import Tally

TAGS_PER_PAGE = 1000
MOST_COLUMNS = 24
USUAL_COLUMNS = (
    "design_pressure", "design_temperature", "shutoff_dp", "hazardous_area", "fail_position",
    "piping_class", "rating", "body_material", "leakage_class",
)  # fmt: skip
# The texts of the valve as a whole that fit on one line, and are no choice from a list.
COLUMNS = {"service", "fluid", "pipe_in", "pipe_out", *SECTION_FIELDS} - {"notes"}
REMEMBERED = "grid_columns"  # in the session


def _columns(request: HttpRequest) -> list[str]:
    """Those that are asked for, which are then remembered."""
    asked = [key for key in dict.fromkeys(request.GET.getlist("line")) if key in COLUMNS]
    if len(asked) > MOST_COLUMNS:
        messages.warning(
            request, _("The grid shows %(most)s lines at most.") % {"most": MOST_COLUMNS}
        )
    if asked:
        request.session[REMEMBERED] = asked[:MOST_COLUMNS]
    return [key for key in request.session.get(REMEMBERED, USUAL_COLUMNS) if key in COLUMNS]


def _levels(row: dict[str, Any]) -> dict[str, str]:
    is_current = row["sized__program"] == program_version()
    return row["sized__levels"] if is_current else {}


def _rows(tags: QuerySet[Tag], keys: Sequence[str]) -> Iterator[dict[str, Any]]:
    """For grid.js, which draws them: a template would take most of the page's time."""
    in_columns = [key for key in keys if TEXT_FIELDS[key].column]
    own = ("pk", "tag", "state", "sheet", "origins", "sized__program", "sized__levels")
    for row in tags.values(*own, *in_columns):
        yield {
            "id": row["pk"],
            "tag": row["tag"],
            "isSigned": row["state"] != Tag.State.DRAFT,
            "texts": [row.get(key) or row["sheet"].get(key, "") for key in keys],
            "origins": [row["origins"].get(key, "") for key in keys],
            "levels": _levels(row),
        }


def _edits(request: HttpRequest) -> list[CellEdit]:
    try:
        edits = [CellEdit(*each) for each in json.loads(request.POST.get("edits", "[]"))]
    except (ValueError, TypeError, RecursionError):
        raise BadRequest from None
    for edit in edits:
        are_texts = all(isinstance(text, str) for text in edit[1:])
        if not (isinstance(edit.tag_id, int) and are_texts and edit.key in COLUMNS):
            raise BadRequest
    return [
        edit._replace(text=as_stored(edit.key, " ".join(edit.text.split()), edit.was))
        for edit in edits
    ]


def _save(request: HttpRequest, project: Project) -> HttpResponse:
    """A refusal leaves the page as it is, with a message at each cell."""
    edits = _edits(request)
    why_not = {(e.key, e.text): "" for e in edits}
    why_not = {cell: cannot_be_stored(project, *cell) for cell in why_not}
    refusals = [Refusal(each, why) for each in edits if (why := why_not[each.key, each.text])]
    if not refusals:
        try:
            changed = save_cells(project, edits, asker(request))
        except RefusedCellsError as error:
            refusals = error.refusals
        else:
            messages.success(request, _("Tags changed: %(count)s.") % {"count": len(changed)})
    refused = [
        {"id": each.edit.tag_id, "key": each.edit.key, "why": each.why, "stored": each.stored}
        for each in refusals
    ]
    return JsonResponse({"refused": refused})


def _choices() -> Iterator[tuple[str, list[tuple[str, str]]]]:
    for section in lines.SECTIONS:
        if own := [(field.key, field.label) for field in section.fields if field.key in COLUMNS]:
            yield section.title.say(current_language()), own


@never_cache
def grid(request: HttpRequest, pk: int) -> HttpResponse:
    project = project_for(request, pk)
    if request.method == "POST":
        return _save(request, project)
    page = Paginator(project.tags.all(), TAGS_PER_PAGE).get_page(request.GET.get("page"))
    tags: Any = page.object_list
    is_pending = Tally(project).is_pending
    if "levels" in request.GET:
        levels = {row["id"]: row["levels"] for row in _rows(tags, ())}
        return JsonResponse({"levels": levels, "isPending": is_pending})
    keys = _columns(request)
    context = {
        "project": project,
        "page": page,
        "keys": keys,
        "columns": [(key, label_of(key), usual_values(key, current_language())) for key in keys],
        "choices": list(_choices()),
        "data": {"keys": keys, "rows": list(_rows(tags, keys)), "isPending": is_pending},
    }
    return render(request, "datasheets/grid.html", context)


@require_safe
def findings(request: HttpRequest, pk: int) -> HttpResponse:
    """Those of one cell, in words."""
    tag = tag_for(request, pk)
    view = SpecificationView(as_it_stands(tag).specified(), tag.project.preferences)
    key = request.GET.get("key")
    rows = [row for row in view.to_attend_to() if key in row.finding.keys]
    return render(request, "datasheets/findings/of_a_cell.html", {"rows": rows})
