"""Brings the stored built-in catalogue into line with `builtin`, after every migrate."""

from dataclasses import asdict, fields
from typing import Any

from django.db import transaction
from django.db.models import F

from catalog import builtin
from catalog.models import Valve, ValveType


def _differs(stored: object, values: dict[str, Any]) -> bool:
    return any(getattr(stored, name) != value for name, value in values.items())


def type_values(style: builtin.BuiltinStyle) -> dict[str, Any]:
    return {"name": style.name, **asdict(style)}


def valve_values(valve: builtin.BuiltinValve, kind: ValveType) -> dict[str, Any]:
    return {field.name: getattr(valve, field.name) for field in fields(valve)} | {"type": kind}


@transaction.atomic
def seed() -> None:
    """Adds and corrects, but never removes: a tag may use any of these valves."""
    types = {kind.name: kind for kind in ValveType.objects.filter(team=None)}
    for name, style in builtin.styles().items():
        values = type_values(style)
        if name not in types:
            types[name] = ValveType.objects.create(**values)
        elif _differs(types[name], values):
            ValveType.objects.filter(pk=types[name].pk).update(**values)
            types[name].valves.update(version=F("version") + 1)
    stored = {
        valve.model: valve for valve in Valve.objects.filter(team=None).select_related("type")
    }
    new = []
    for valve in builtin.valves():
        values = valve_values(valve, types[valve.type.name])
        if valve.model not in stored:
            new.append(Valve(**values))
        elif _differs(stored[valve.model], values):
            Valve.objects.filter(pk=stored[valve.model].pk).update(
                version=F("version") + 1, **values
            )
    Valve.objects.bulk_create(new)
