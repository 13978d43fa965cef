"""The routes that read, write and bin a tag, and fetch its sheet."""

from collections.abc import Collection
from typing import Any

from django.db import IntegrityError, transaction
from django.http import HttpRequest
from django.utils.translation import gettext as _
from ninja import Query, Router, Status
from ninja.errors import HttpError

from accounts.access import asker
from common.http import attachment
from datasheets.access import project_for, tag_for
from datasheets.api import schemas
from datasheets.api.notices import OF_A_TAG, ClearInTag, answers_to_clear, notices
from datasheets.api.schemas import or_refusal
from datasheets.exchange import exporting
from datasheets.exchange.importing import Plan
from datasheets.exchange.lists import from_objects
from datasheets.exchange.valve_list import ValveList
from datasheets.fields.preferences import Preferences
from datasheets.jobs.waiting import Document, awaited
from datasheets.models import Project, Tag
from datasheets.publishing.downloads import current_pdf
from datasheets.sheet.inputs import Edition, TagInput
from datasheets.tags.locking import locked
from datasheets.tags.results import figures_as_they_stand, specification_as_it_stands
from datasheets.tags.saving import Source, bin_tag
from sizing.completion.origins import LineOrigin, indicative_keys

MAX_PAGE = 1000
NAME_TAKEN = "This project already has a tag of that name."

router = Router()


@router.get("projects/{int:pk}/tags", response=or_refusal({200: schemas.TagPage}))
def tags(
    request: HttpRequest,
    pk: int,
    limit: int = Query(100, ge=1),  # type: ignore[type-arg]
    offset: int = Query(0, ge=0, le=10**9),  # type: ignore[type-arg]
) -> Any:
    """At most 1,000 at a time."""
    found = project_for(request, pk).tags.with_inputs()
    page = found[offset : offset + min(limit, MAX_PAGE)]
    return {"count": found.count(), "items": [published(tag) for tag in page]}


@router.post("projects/{int:pk}/tags", response=or_refusal({201: schemas.TagOut}))
def create_tag(request: HttpRequest, pk: int, body: schemas.TagIn) -> Any:
    with transaction.atomic():
        return Status(201, _write(request, project_for(request, pk), body, None, whole=True))


@router.get("tags/{int:pk}", response=or_refusal({200: schemas.TagOut}))
def read_tag(request: HttpRequest, pk: int) -> Any:
    return published(tag_for(request, pk))


@router.api_operation(["PUT", "PATCH"], "tags/{int:pk}", response=or_refusal({200: schemas.TagOut}))
def change_tag(
    request: HttpRequest,
    pk: int,
    body: schemas.TagChange,
    clear: Query[list[ClearInTag] | None] = None,
) -> Any:
    """PUT replaces the tag. PATCH changes the values given, matching cases by name."""
    project = tag_for(request, pk).project
    with transaction.atomic():
        stored = lock_unchanged(pk, body.version)
        return _write(
            request, project, body, stored, whole=request.method == "PUT", clear=clear or ()
        )


@router.delete("tags/{int:pk}", response=or_refusal({204: None}))
def delete_tag(request: HttpRequest, pk: int, version: str | None = None) -> Any:
    """Move it to the bin."""
    tag_for(request, pk)  # refuses whoever may not change it
    with transaction.atomic():
        bin_tag(lock_unchanged(pk, version), asker(request))
    return Status(204, None)


@router.get("tags/{int:pk}/sheet", response=or_refusal({200: None, 202: schemas.Detail}))
def sheet(
    request: HttpRequest, pk: int, lang: schemas.Language | None = None, record: bool = False
) -> Any:
    """The PDF, or 202 if it is not ready yet: ask again."""
    edition = Edition(lang or tag_for(request, pk).project.language, record)
    found = awaited(lambda: current_pdf(tag_for(request, pk), edition))
    if isinstance(found, Document):
        return attachment(found.content, found.name)
    return Status(202 if found.pending else 503, {"detail": found.reason or found.state})


def published(tag: Tag) -> dict[str, Any]:
    """The tag in the shape of `schemas.TagOut`."""
    formatter = Preferences().formatter()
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
        "origins": {key: each for key, each in tag.origins.items() if each != LineOrigin.TYPED},
        "indicative": indicative_keys(tag.values(), tag.origins, TagInput.of(tag).valve),
        **specification_as_it_stands(tag, results).published(formatter),
    }


def lock_unchanged(pk: int, version: str | None) -> Tag:
    stored = locked(pk)
    if version not in (None, stored.input_hash):
        raise HttpError(409, "The tag has changed since that version. Read it again.")
    return stored


def _write(
    request: HttpRequest,
    project: Project,
    body: schemas.TagIn,
    stored: Tag | None,
    *,
    whole: bool,
    clear: Collection[str] = (),
) -> dict[str, Any]:
    """As on the page, an unfinished tag is stored, and its results say what is wrong."""
    found = from_objects(body.cases or [{}])
    name = body.tag or _name_in(found, stored)
    found.records = [record | {"tag": name} for record in found.records]
    plan = Plan(project, found, stored, whole=whole, answers=answers_to_clear(clear))
    if reasons := _reasons_to_refuse(plan):
        raise HttpError(422, " ".join(reasons))
    entry = plan.entries[0]
    if stored is None and not entry.is_new:
        raise HttpError(409, NAME_TAKEN)
    try:
        plan.apply(asker(request), Source.API)
    except IntegrityError:
        if project.tags.filter(tag=entry.tag.tag).exclude(pk=entry.tag.pk).exists():
            raise HttpError(409, NAME_TAKEN) from None
        raise
    written = published(tag_for(request, entry.tag.pk))
    return written | {"notices": list(notices(plan.questions, OF_A_TAG))}


def _name_in(found: ValveList, stored: Tag | None) -> object:
    """The first tag that a case gives, or else the name that the tag has."""
    for record in found.records:
        if "tag" in record:
            return record["tag"]
    return stored.tag if stored else ""


def _reasons_to_refuse(plan: Plan) -> list[str]:
    reasons = []
    if plan.found.skipped:
        names = ", ".join(plan.found.skipped)
        reasons.append(_("Not understood, and skipped: %(names)s") % {"names": names})
    return reasons + [f"{problem.column}: {problem.message}" for problem in plan.problems]
