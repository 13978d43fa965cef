"""The versions of the tags that a preview was made from, and who has edited them since."""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from django.db.models import Max, Q, QuerySet

from datasheets.models import Event, Tag

_EDITS = (Event.Kind.CREATED, Event.Kind.EDITED)
_LARGEST_ID = 2**63 - 1


class Seen(NamedTuple):
    name: str
    event: int  # the id of its last edit; 0 if its history has none


class Meanwhile(NamedTuple):
    """What has happened to a tag since the preview."""

    snapshot: Mapping[str, Any] | None  # as it was then; None if it was not there
    authors: list[str]


@dataclass(frozen=True, slots=True)
class Baseline:
    tags: Mapping[int, Seen]  # by id

    @classmethod
    def of(cls, tags: QuerySet[Tag]) -> "Baseline":
        last_edit = Max("events__pk", filter=Q(events__kind__in=_EDITS), default=0)
        rows = tags.order_by().values_list("pk", "tag").annotate(last_edit=last_edit)
        return cls({pk: Seen(name, event) for pk, name, event in rows})

    @classmethod
    def read(cls, text: str) -> "Baseline":
        """One that cannot be read has seen no tag, so that every difference is asked about."""
        try:
            tags = {int(pk): Seen(str(name), int(event)) for pk, name, event in json.loads(text)}
        except (ValueError, TypeError, OverflowError, RecursionError):
            return cls({})
        return cls({pk: seen for pk, seen in tags.items() if 0 <= seen.event <= _LARGEST_ID})

    def text(self) -> str:
        return json.dumps([(pk, *seen) for pk, seen in self.tags.items()], separators=(",", ":"))

    def since(self, tag: Tag, now: "Baseline") -> Meanwhile | None:
        """None if nobody has edited it."""
        seen = self.tags.get(tag.pk)
        if not tag.pk or (seen and seen == now.tags.get(tag.pk)):
            return None
        last = seen.event if seen else 0
        edits = tag.events.filter(kind__in=_EDITS)
        snapshot = edits.filter(pk=last).values_list("snapshot", flat=True).first()
        authors = edits.filter(pk__gt=last).values_list("who", flat=True)
        return Meanwhile(snapshot, list(dict.fromkeys(authors)))
