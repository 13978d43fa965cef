from typing import Any, Literal

from django.core.exceptions import PermissionDenied
from django.db import IntegrityError, transaction
from django.http import HttpRequest, HttpResponse
from django.urls import reverse
from django.utils.translation import gettext as _
from ninja import File, NinjaAPI, Query, Status, UploadedFile
from ninja.errors import HttpError
from ninja.security import HttpBearer

from accounts.access import asker, current_team, own_team, team_for
from accounts.credentials import tokens
from accounts.models import User
from accounts.permissions import Right
from catalog.valves.lookup import Catalogue, builtin_catalogue
from common.files.errors import UnreadableFileError
from common.files.text import check_size
from common.formatting import current_formatter
from common.http import attachment
from datasheets.access import book_for, project_for, tag_for
from datasheets.api import schemas
from datasheets.exchange import exporting
from datasheets.exchange.corrections import corrections_of
from datasheets.exchange.importing import Plan
from datasheets.exchange.lists import from_objects, read_list
from datasheets.jobs.waiting import Document, awaited
from datasheets.models import Job, Project, Tag
from datasheets.publishing import books
from datasheets.publishing.downloads import current_pdf
from datasheets.sheet.inputs import Edition
from datasheets.tags.locking import locked
from datasheets.tags.results import figures_as_they_stand
from datasheets.tags.saving import Source, bin_tag
from sizing.size import size_records

MAX_SIZED, MAX_PAGE = 10_000, 1000
REFUSALS = frozenset({400, 401, 403, 404, 409, 413, 422, 429, 503})


class Bearer(HttpBearer):
    def authenticate(self, request: HttpRequest, token: str) -> User | None:
        if user := tokens.bearer(token):
            request.user = user  # from here on, the pages' own checks apply
        return user


api = NinjaAPI(title="Valvesite", version="1", auth=Bearer(), urls_namespace="api")


def _refuse(kind: type[Exception], status: int, text: str = "") -> None:
    def handler(request: HttpRequest, error: Any) -> HttpResponse:
        return api.create_response(request, {"detail": text or str(error)}, status=status)

    api.add_exception_handler(kind, handler)


_refuse(PermissionDenied, 403, "Your role does not allow this.")
_refuse(IntegrityError, 409, "This project already has a tag of that name.")
_refuse(UnreadableFileError, 422)
_refuse(books.BookError, 422)


def _or_refusal(responses: dict[int, Any]) -> dict[Any, Any]:
    return {REFUSALS: schemas.Detail, **responses}


@api.post("size", response=_or_refusal({200: list[dict[str, Any]]}))
def size(request: HttpRequest, cases: list[schemas.Case]) -> Any:
    """Size a list of cases, with the built-in valves and your team's. Stores nothing."""
    if len(cases) > MAX_SIZED:
        raise HttpError(413, f"At most {MAX_SIZED} cases at once.")
    catalogue, formatter = builtin_catalogue(), current_formatter()
    if team := current_team(request) or current_team(request, Right.VIEW):
        named = any("valve" in case for case in cases)
        own = (
            [spec.for_sizing(typical=False) for _valve, spec in team.valves.with_specs()]
            if named
            else []
        )
        catalogue = Catalogue(
            [*catalogue.valves.values(), *own] if named else [], Project(team=team).saved_fluids
        )
    return [
        result.published(formatter)
        for result in size_records(from_objects(cases).records, catalogue)
    ]


@api.get("projects", response=_or_refusal({200: list[schemas.ProjectOut]}))
def projects(request: HttpRequest) -> Any:
    return list(Project.objects.visible_to(asker(request)).values("id", "name"))


@api.post("projects", response=_or_refusal({201: schemas.ProjectOut}))
def create_project(request: HttpRequest, body: schemas.ProjectIn) -> Any:
    team = own_team(request) if body.team is None else team_for(request, body.team, Right.MANAGE)
    return Status(201, Project.objects.create(team=team, name=body.name.strip()))


@api.post(
    "projects/{int:pk}/import",
    response=_or_refusal({200: schemas.ImportOut, 422: schemas.ImportOut | schemas.Detail}),
)
def import_list(request: HttpRequest, pk: int, file: File[UploadedFile]) -> Any:
    """Match by tag, and apply all of the list or, with 422, none of it."""
    project = project_for(request, pk)
    try:
        check_size(file.size or 0)
        found = read_list(file.read(), corrections_of(project.team_id))
    except UnreadableFileError as error:
        problem = {"row": 0, "column": "", "tag": "", "code": "unreadable", "message": str(error)}
        return Status(422, {"errors": [problem]})
    notices = {"skipped": found.skipped, "guessed": found.guessed}
    plan = Plan(project, found)
    with transaction.atomic():
        plan = plan.held()
        if errors := plan.errors():
            return Status(422, {"errors": [error._asdict() for error in errors], **notices})
        plan.apply(asker(request), Source.IMPORT)
    return plan.counts() | notices


@api.get("projects/{int:pk}/export", response=_or_refusal({200: None}))
def export(
    request: HttpRequest, pk: int, format: Literal["xlsx", "csv", "json"] = "xlsx"
) -> HttpResponse:
    return exporting.export(project_for(request, pk), format)


def _tag(tag: Tag) -> dict[str, Any]:
    formatter = current_formatter()
    results = figures_as_they_stand(tag)
    return {
        "id": tag.pk,
        "project": tag.project_id,
        "tag": tag.tag,
        "version": tag.input_hash,
        "state": tag.state,
        "revision": tag.revision,
        "cases": exporting.cases_of(tag),
        "results": [result.published(formatter) for result in results],
    }


@api.get("projects/{int:pk}/tags", response=_or_refusal({200: schemas.TagPage}))
def tags(
    request: HttpRequest,
    pk: int,
    limit: int = Query(100, ge=1),  # type: ignore[type-arg]
    offset: int = Query(0, ge=0, le=10**9),  # type: ignore[type-arg]
) -> Any:
    """At most 1,000 at a time."""
    found = project_for(request, pk).tags.with_inputs()
    return {
        "count": found.count(),
        "items": list(map(_tag, found[offset : offset + min(limit, MAX_PAGE)])),
    }


def _write(
    request: HttpRequest, project: Project, body: schemas.TagIn, stored: Tag | None, *, whole: bool
) -> Any:
    """As on the page, an unfinished tag is stored, and its results say what is wrong."""
    found = from_objects(body.cases or [{}])
    name = body.tag or next(
        (r["tag"] for r in found.records if "tag" in r), stored.tag if stored else ""
    )
    found.records = [record | {"tag": name} for record in found.records]
    plan = Plan(project, found, stored, whole=whole)
    if found.skipped or plan.problems:
        unknown = [
            _("Not understood, and skipped: %(names)s") % {"names": ", ".join(found.skipped)}
        ] * bool(found.skipped)
        raise HttpError(
            422, " ".join([*unknown, *(f"{p.column}: {p.message}" for p in plan.problems)])
        )
    if stored is None and not plan.entries[0].is_new:
        raise IntegrityError
    plan.apply(asker(request), Source.API)
    return _tag(tag_for(request, plan.entries[0].tag.pk))


@api.post("projects/{int:pk}/tags", response=_or_refusal({201: schemas.TagOut}))
def create_tag(request: HttpRequest, pk: int, body: schemas.TagIn) -> Any:
    with transaction.atomic():
        return Status(201, _write(request, project_for(request, pk), body, None, whole=True))


@api.get("tags/{int:pk}", response=_or_refusal({200: schemas.TagOut}))
def read_tag(request: HttpRequest, pk: int) -> Any:
    return _tag(tag_for(request, pk))


def _unchanged(pk: int, version: str | None) -> Tag:
    stored = locked(pk)
    if version not in (None, stored.input_hash):
        raise HttpError(409, "The tag has changed since that version. Read it again.")
    return stored


@api.api_operation(["PUT", "PATCH"], "tags/{int:pk}", response=_or_refusal({200: schemas.TagOut}))
def change_tag(request: HttpRequest, pk: int, body: schemas.TagChange) -> Any:
    """PUT replaces the tag. PATCH changes the values given, matching cases by name."""
    project = tag_for(request, pk).project
    with transaction.atomic():
        return _write(
            request, project, body, _unchanged(pk, body.version), whole=request.method == "PUT"
        )


@api.delete("tags/{int:pk}", response=_or_refusal({204: None}))
def delete_tag(request: HttpRequest, pk: int, version: str | None = None) -> Any:
    """Move it to the bin."""
    tag_for(request, pk)
    with transaction.atomic():
        bin_tag(_unchanged(pk, version), asker(request))
    return Status(204, None)


@api.get(
    "tags/{int:pk}/sheet",
    response=_or_refusal({200: None, 202: schemas.Detail}),
)
def sheet(
    request: HttpRequest, pk: int, lang: schemas.Language | None = None, record: bool = False
) -> Any:
    """The PDF, or 202 if it is not ready yet: ask again."""
    edition = Edition(lang or tag_for(request, pk).project.language, record)
    found = awaited(lambda: current_pdf(tag_for(request, pk), edition))
    if isinstance(found, Document):
        return attachment(found.content, found.name)
    return Status(202 if found.pending else 503, {"detail": found.reason or found.state})


def _job(book: Job) -> dict[str, Any]:
    done, total = books.progress(book)
    started = book.state == Job.State.QUEUED and done > 0
    return {
        "id": book.pk,
        "state": Job.State.RUNNING if started else book.state,
        "done": done,
        "total": total,
        "url": reverse("api:job_file", args=[book.pk]) if book.state == Job.State.DONE else None,
        "message": book.reason,
    }


@api.post("projects/{int:pk}/books", response=_or_refusal({202: schemas.JobOut}))
def create_book(request: HttpRequest, pk: int, body: schemas.BookIn | None = None) -> Any:
    project, body = project_for(request, pk, Right.VIEW), body or schemas.BookIn(tags=None)
    edition = Edition(body.lang or project.language, body.record)
    ids = body.tags and [each for each in body.tags if 0 < each < 2**63]
    return Status(
        202, _job(books.request_book(project, edition, ids, as_issued=body.issued, as_zip=body.zip))
    )


@api.get("jobs/{int:pk}", response=_or_refusal({200: schemas.JobOut}))
def job(request: HttpRequest, pk: int) -> Any:
    return _job(book_for(request, pk))


@api.delete("jobs/{int:pk}", response=_or_refusal({204: None}))
def cancel_job(request: HttpRequest, pk: int) -> Any:
    books.cancel(book_for(request, pk))
    return Status(204, None)


@api.get("jobs/{int:pk}/file", response=_or_refusal({200: None}))
def job_file(request: HttpRequest, pk: int) -> HttpResponse:
    book = book_for(request, pk)
    if book.state != Job.State.DONE:
        raise HttpError(409, "The job is not done.")
    return attachment(bytes(book.output), books.file_name(book))
