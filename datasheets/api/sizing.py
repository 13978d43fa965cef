"""The route that sizes cases and stores nothing."""

from typing import Any

from django.http import HttpRequest
from ninja import Router
from ninja.errors import HttpError

from accounts.access import current_team
from accounts.permissions import Right
from catalog.valves.lookup import Catalogue, builtin_catalogue
from common.formatting import current_formatter
from datasheets.api import schemas
from datasheets.api.schemas import or_refusal
from datasheets.exchange.lists import from_objects
from datasheets.models import Project
from sizing.size import size_records
from sizing.valve import Valve

MAX_SIZED = 10_000

router = Router()


@router.post("size", response=or_refusal({200: list[dict[str, Any]]}))
def size(request: HttpRequest, cases: list[schemas.Case]) -> Any:
    """Size a list of cases, with the built-in valves and your team's. Stores nothing."""
    if len(cases) > MAX_SIZED:
        raise HttpError(413, f"At most {MAX_SIZED} cases at once.")
    catalogue = _catalogue(request, cases)
    formatter = current_formatter()
    results = size_records(from_objects(cases).records, catalogue)
    return [result.published(formatter) for result in results]


def _catalogue(request: HttpRequest, cases: list[schemas.Case]) -> Catalogue:
    """With the team's fluids. Its valves are loaded only if a case names a valve."""
    builtin = builtin_catalogue()
    team = current_team(request) or current_team(request, Right.SEE_TEAM)
    if team is None:
        return builtin
    valves: list[Valve] = []
    if any("valve" in case for case in cases):
        valves += builtin.valves.values()
        valves += [spec.for_sizing(typical=False) for _valve, spec in team.valves.with_specs()]
    return Catalogue(valves, Project(team=team).saved_fluids)
