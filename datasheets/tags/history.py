"""What changed in a tag, and the way back to an earlier state."""

import json
from collections.abc import Mapping, Sequence
from typing import Any

from django.utils.translation import gettext as _

from accounts.models import User
from datasheets.models import Event, Tag
from datasheets.models.tag import Point
from datasheets.tags import merging

_STRUCTURED = ("curve", "circuit")


def who(user: User) -> str:
    """A name can be shared or changed; the address says who it was."""
    return f"{user.name} ({user.email})" if user.name else user.email


def snapshot_of(tag: Tag, points: Sequence[Point]) -> dict[str, Any]:
    # As pairs, since PostgreSQL would not keep the order of the operating points in an object.
    state = [[name, text] for name, text in merging.state_of(tag, points).items()]
    others = {key: getattr(tag, key) for key in (*_STRUCTURED, "row_units")}
    return {"state": state, "valve_id": tag.valve_id, **others}


def _flat(snapshot: Mapping[str, Any]) -> dict[str, str]:
    texts = {
        key: json.dumps(snapshot[key], ensure_ascii=False, sort_keys=True)
        for key in _STRUCTURED
        if snapshot[key]
    }
    return dict(snapshot["state"]) | texts


def differences(before: Mapping[str, Any] | None, after: Mapping[str, Any]) -> list[list[str]]:
    """Of two snapshots: the name, old text and new text of each value that differs."""
    old = _flat(before) if before else {}
    new = _flat(after)
    names = (name for name in new | old if not name.startswith("case/"))
    return [
        [name, old.get(name, ""), new.get(name, "")]
        for name in names
        if old.get(name) != new.get(name)
    ]


def _pipeline_in_words(text: str) -> str:
    pipeline = json.loads(text)
    elements = (
        " ".join(filter(None, (_(row["kind"]), row["size"], row["amount"], row["material"])))
        + f" ({_(row['side'])})"
        for row in pipeline["elements"]
    )
    pump = (f"{_('Head')} {row['head']}, {row['flow']}" for row in pipeline["pump"])
    return "; ".join(filter(None, (pipeline["start"], *pump, *elements, pipeline["end"])))


def in_words(name: str, before: str, after: str) -> tuple[str, str, str]:
    if name == "circuit":
        before = before and _pipeline_in_words(before)
        after = after and _pipeline_in_words(after)
    return merging.label_of(name), before, after


def put_back(tag: Tag, snapshot: Mapping[str, Any]) -> list[dict[str, str]]:
    """Put the snapshot on the tag, unsaved, and return its operating points."""
    points = merging.apply_state(tag, dict(snapshot["state"]))
    # A valve may have been renamed since.
    tag.valve = tag.project.valves().filter(pk=snapshot["valve_id"]).first() or tag.valve
    for key in (*_STRUCTURED, "row_units"):
        setattr(tag, key, snapshot[key])
    return points


def note(tag: Tag, kind: str, user: User | None, text: str = "") -> None:
    Event.objects.create(tag=tag, kind=kind, who=who(user) if user else "", text=text)
