"""Writes valves, matching the stored ones by model."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import asdict
from typing import NamedTuple

from django.db import transaction

from accounts.models import Team
from catalog.models import VALVE_FIELDS, CurvePoint, Valve, ValveType
from catalog.signals import valves_changed
from catalog.valves.lookup import model_key
from catalog.valves.spec import ValveSpec


class Change(NamedTuple):
    """What storing a spec would do."""

    spec: ValveSpec
    stored: Valve | None
    before: ValveSpec | None  # the stored one's

    @property
    def kind(self) -> str:
        if self.before is None:
            return "new"
        return "same" if self.before == self.spec else "changed"


@contextmanager
def held(team: Team) -> Iterator[None]:
    """A transaction in which nobody else writes the team's valves. Read them inside it."""
    with transaction.atomic():
        # The team's row stands for them all, since a model that is still to be added has none.
        list(Team.objects.filter(pk=team.pk).select_for_update(no_key=True).values("pk"))
        yield


def changes(team: Team | None, specs: Sequence[ValveSpec]) -> list[Change]:
    """Each spec against the team's stored valve of that model. Writes nothing."""
    stored = {
        model_key(spec.model): (valve, spec)
        for valve, spec in Valve.objects.filter(team=team).with_specs()
    }
    return [Change(spec, *stored.get(model_key(spec.model), (None, None))) for spec in specs]


@transaction.atomic
def store(team: Team | None, specs: Sequence[ValveSpec]) -> list[Change]:
    """Writes the specs that are new or changed, and tells what became of each."""
    found = changes(team, specs)
    write(team, [change for change in found if change.kind != "same"])
    return found


def _update_type(change: Change, team: Team | None, shared: dict[str, ValveType]) -> ValveType:
    """The type that the spec describes. A stored one is corrected; a new one is not saved yet."""
    wanted = change.spec.type
    if wanted.name in shared:
        kind = shared[wanted.name]
    elif change.stored:
        kind = change.stored.type
    else:
        kind = ValveType(team=team)
    if kind.pk and kind.spec() != wanted:
        ValveType.objects.filter(pk=kind.pk).update(**asdict(wanted))
    for name, value in asdict(wanted).items():
        setattr(kind, name, value)
    return kind


@transaction.atomic
def write(team: Team | None, todo: Sequence[Change]) -> list[Valve]:
    """Saves the valves with their types and curves, and announces those that were edited."""
    # Built-in valves share their types; each of a team's has its own.
    shared = {} if team else {kind.name: kind for kind in ValveType.objects.filter(team=None)}
    valves = []
    for change in todo:
        valve = change.stored or Valve(team=team, version=0)
        valve.type = _update_type(change, team, shared)
        for name in VALVE_FIELDS:
            setattr(valve, name, getattr(change.spec, name))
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
