"""Writes valves, matching the stored ones by model."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import NamedTuple

from django.db import transaction

from accounts.models import Team
from catalog.models import VALVE_FIELDS, CurvePoint, Valve, ValveType
from catalog.signals import valves_changed
from catalog.valves.lookup import model_key
from catalog.valves.spec import ValveSpec


class Change(NamedTuple):
    spec: ValveSpec
    stored: Valve | None
    kind: str  # "new", "changed" or "same"


def changes(team: Team | None, specs: Sequence[ValveSpec]) -> list[Change]:
    stored = {
        model_key(spec.model): (valve, spec)
        for valve, spec in Valve.objects.filter(team=team).with_specs()
    }
    found = []
    for spec in specs:
        valve, before = stored.get(model_key(spec.model), (None, None))
        found.append(
            Change(spec, valve, "new" if valve is None else "same" if before == spec else "changed")
        )
    return found


@transaction.atomic
def store(team: Team | None, specs: Sequence[ValveSpec]) -> list[Change]:
    found = changes(team, specs)
    write(team, [change for change in found if change.kind != "same"])
    return found


@transaction.atomic
def write(team: Team | None, todo: Sequence[Change]) -> list[Valve]:
    """Built-in valves share their types; each of a team's has its own."""
    shared = {} if team else {kind.name: kind for kind in ValveType.objects.filter(team=None)}
    valves = []
    for spec, stored, _kind in todo:
        valve = stored or Valve(team=team, version=0)
        valve.type = shared.get(spec.type.name) or (stored.type if stored else ValveType(team=team))
        if valve.type.pk and valve.type.spec() != spec.type:
            ValveType.objects.filter(pk=valve.type.pk).update(**asdict(spec.type))
        for name, value in asdict(spec.type).items():
            setattr(valve.type, name, value)
        for name in VALVE_FIELDS:
            setattr(valve, name, getattr(spec, name))
        valve.version += 1
        valves.append(valve)
    ValveType.objects.bulk_create(valve.type for valve in valves if not valve.type.pk)
    edited = [valve for valve in valves if valve.pk]
    Valve.objects.bulk_create(valve for valve in valves if not valve.pk)
    for valve in edited:
        valve.save()
        valve.points.all().delete()
    CurvePoint.objects.bulk_create(
        CurvePoint(valve=valve, **row._asdict())
        for valve, change in zip(valves, todo, strict=True)
        for row in change.spec.points
    )
    if edited:
        valves_changed.send(Valve, valves=edited)
    return valves
