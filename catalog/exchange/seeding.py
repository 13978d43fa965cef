"""Brings the stored built-in catalogue into line with `builtin`, after every migrate."""

from dataclasses import asdict

from django.db import transaction

from catalog.exchange.storing import store
from catalog.models import ValveType
from catalog.valves import builtin


@transaction.atomic
def seed() -> None:
    """Adds and corrects, but never removes: a tag may use any of these valves."""
    known = {kind.name: kind.spec() for kind in ValveType.objects.filter(team=None)}
    new = (style for name, style in builtin.styles().items() if name not in known)
    ValveType.objects.bulk_create(ValveType(**asdict(style)) for style in new)
    for name, style in builtin.styles().items():
        if known.get(name, style) != style:
            ValveType.objects.filter(team=None, name=name).update(**asdict(style))
    store(None, builtin.valves())
