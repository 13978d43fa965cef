"""Fetches valves for the user who asks, if `accounts.permissions` lets them."""

from django.db.models import Q
from django.http import Http404, HttpRequest
from django.shortcuts import get_object_or_404

from accounts.access import asker
from accounts.permissions import Right, demand, right_in_team
from catalog.models import Valve, ValveQuerySet


def visible_valves(request: HttpRequest) -> ValveQuerySet:
    """The built-in valves, and those of the user's teams."""
    return Valve.objects.filter(Q(team=None) | Q(team__in=asker(request).teams.all()))


def valve_for(request: HttpRequest, pk: int, *, to_change: bool = False) -> Valve:
    valve = get_object_or_404(visible_valves(request).select_related("type", "team"), pk=pk)
    if to_change:
        if valve.team_id is None:  # nobody may change a built-in valve
            raise Http404
        demand(right_in_team(asker(request), valve.team_id), Right.MANAGE)
    return valve
