from django.db.models import Q
from django.http import HttpRequest
from django.shortcuts import get_object_or_404

from accounts.access import asker
from catalog.models import Valve, ValveQuerySet


def visible_valves(request: HttpRequest) -> ValveQuerySet:
    return Valve.objects.filter(Q(team=None) | Q(team__in=asker(request).teams.all()))


def valve_for(request: HttpRequest, pk: int, *, to_change: bool = False) -> Valve:
    valves = visible_valves(request).select_related("type", "team")
    return get_object_or_404(valves.exclude(team=None) if to_change else valves, pk=pk)
