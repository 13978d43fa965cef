"""The route that completes tags."""

from typing import Any

from django.http import HttpRequest
from django.utils.translation import gettext as _
from ninja import Router
from ninja.errors import HttpError

from accounts.access import asker
from datasheets.access import project_for
from datasheets.api import schemas
from datasheets.api.schemas import or_refusal
from datasheets.fields.preferences import Preferences
from datasheets.models import Tag
from datasheets.standards import planning
from datasheets.standards.completing import Report

router = Router()


@router.post("projects/{int:pk}/complete", response=or_refusal({200: schemas.CompleteOut}))
def complete(request: HttpRequest, pk: int, body: schemas.CompleteIn | None = None) -> Any:
    """Apply the best valves, the standard's lines and all proposals, as one change set."""
    project = project_for(request, pk)
    states = dict(project.tags.values_list("pk", "state"))
    named = list(dict.fromkeys((body and body.tags) or ()))
    if unknown := [str(tag_id) for tag_id in named if tag_id not in states]:
        raise HttpError(422, f"{_('This project has no such tag.')} ({', '.join(unknown[:20])})")
    tag_ids = named or [tag_id for tag_id, state in states.items() if state == Tag.State.DRAFT]
    if len(tag_ids) > planning.MOST_TAGS:
        raise HttpError(
            422, _("Complete takes %(most)s tags at most.") % {"most": planning.MOST_TAGS}
        )
    change_set = planning.start(project, tag_ids, asker(request), "en")
    planning.Planner(change_set).plan()
    try:
        changed = planning.apply_plan(change_set.pk, asker(request))
    except planning.OutdatedError as error:
        raise HttpError(409, str(error)) from None
    say = Preferences().formatter().say
    gaps = [
        {"id": change.tag_id, "key": gap.key, "needs": gap.asks or None, "message": say(gap.why)}
        for change in change_set.changes.all()
        for gap in Report.from_stored(change.report).gaps
    ]
    return {"updated": len(changed), "unchanged": len(named or states) - len(changed), "gaps": gaps}
