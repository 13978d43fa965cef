"""The routes of projects, and of their lists in and out."""

from typing import Any, Literal

from django.db import transaction
from django.http import HttpRequest, HttpResponse
from ninja import File, Query, Router, Status, UploadedFile

from accounts.access import asker, own_team, team_for
from accounts.permissions import Right
from common.files.errors import UnreadableFileError
from common.files.limits import check_size
from common.files.showing import ledger_lines
from common.formatting import current_formatter
from datasheets.access import project_for
from datasheets.api import schemas
from datasheets.api.notices import OF_A_LIST, ClearInList, answers_to_clear, notices
from datasheets.api.schemas import or_refusal
from datasheets.exchange import exporting
from datasheets.exchange.corrections import corrections_of
from datasheets.exchange.importing import Plan, Problem
from datasheets.exchange.lists import read_list
from datasheets.exchange.valve_list import ValveList
from datasheets.models import Project
from datasheets.tags.saving import Source

router = Router()


@router.get("projects", response=or_refusal({200: list[schemas.ProjectOut]}))
def projects(request: HttpRequest) -> Any:
    return list(Project.objects.visible_to(asker(request)).values("id", "name"))


@router.post("projects", response=or_refusal({201: schemas.ProjectOut}))
def create_project(request: HttpRequest, body: schemas.ProjectIn) -> Any:
    team = own_team(request) if body.team is None else team_for(request, body.team, Right.MANAGE)
    return Status(201, Project.objects.create(team=team, name=body.name.strip()))


def _how_it_was_read(found: ValveList, *, with_ledger: bool) -> dict[str, Any]:
    formatter = current_formatter()
    doubts = [
        {
            "cell": formatter.word(doubt.message.params["cell"]),
            "tags": tags,
            "message": formatter.say(doubt.message),
        }
        for doubt, tags in found.doubts()
    ]
    ledger = list(ledger_lines(found.ledgers, formatter)) if with_ledger else []
    return {"skipped": found.skipped, "guessed": found.guessed, "doubts": doubts, "ledger": ledger}


@router.post(
    "projects/{int:pk}/import",
    response=or_refusal({200: schemas.ImportOut, 422: schemas.ImportOut | schemas.Detail}),
)
def import_list(
    request: HttpRequest,
    pk: int,
    file: File[UploadedFile],
    clear: Query[list[ClearInList] | None] = None,
    ledger: bool = False,
) -> Any:
    """Match by tag, and apply all of the list or, with 422, none of it."""
    project = project_for(request, pk)
    try:
        if file.size is not None:
            check_size(file.size)
        found = read_list(file.read(), corrections_of(project.team_id))
    except UnreadableFileError as error:
        problem = Problem(row=0, column="", tag="", code="unreadable", message=str(error))
        return Status(422, {"errors": [problem._asdict()]})
    reading = _how_it_was_read(found, with_ledger=ledger)
    plan = Plan(project, found, answers=answers_to_clear(clear or ()))
    if not plan.errors():
        plan.prepare(asker(request), Source.IMPORT)
    with transaction.atomic():
        plan = plan.held()
        if errors := plan.errors():
            return Status(422, {"errors": [error._asdict() for error in errors], **reading})
        plan.apply(asker(request), Source.IMPORT)
    return plan.counts() | reading | {"notices": list(notices(plan.questions, OF_A_LIST))}


@router.get("projects/{int:pk}/export", response=or_refusal({200: None}))
def export(
    request: HttpRequest, pk: int, format: Literal["xlsx", "csv", "json"] = "xlsx"
) -> HttpResponse:
    return exporting.export(project_for(request, pk), format)
