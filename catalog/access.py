"""Fetches valves for the user who asks, if `accounts.permissions` lets them."""

from django.db.models import Q
from django.http import Http404, HttpRequest
from django.shortcuts import get_object_or_404

from accounts.access import asker, teams_where
from accounts.permissions import Right, rights_in_team
from catalog.models import Valve, ValveQuerySet


def visible_valves(request: HttpRequest) -> ValveQuerySet:
    """The built-in valves, and those of the user's teams."""
    teams = teams_where(asker(request), Right.SEE_TEAM)
    return Valve.objects.filter(Q(team=None) | Q(team__in=teams))


def valve_for(request: HttpRequest, pk: int, *, to_change: bool = False) -> Valve:
    valve = get_object_or_404(visible_valves(request).select_related("type", "team"), pk=pk)
    if to_change:
        if valve.team_id is None:  # nobody may change a built-in valve
            raise Http404
        rights_in_team(asker(request), valve.team_id).demand(Right.KEEP_LIBRARY)
    return valve
