"""What two people changed in ways that do not go together, in words, and who the other was."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from django.utils.translation import gettext as _

from datasheets.fields.registry import FIELDS
from datasheets.fields.typed_text import swap_for_language
from datasheets.models import Tag
from datasheets.sheet.figures import case_label
from datasheets.tags.versions import Values, Version


class Clash(NamedTuple):
    label: str
    mine: str
    theirs: str
    part: str  # of a `Version`, where the other's change is
    keys: Collection[str] = ()  # of that change; none if it is the part as a whole
    advice: str = ""
    who: str = ""

    def value_in(self, version: Version) -> Values:
        values = version.part(self.part)
        return {key: text for key, text in values.items() if key in self.keys or not self.keys}


def point_label(point: Values) -> str:
    return f"{FIELDS['case'].label} {case_label(point['case'])}"


def changes_in_words(before: Values, after: Values) -> str:
    """Such as "Flow: 400 m3/h; Pressure drop: –"."""
    return "; ".join(
        f"{field.label}: {swap_for_language(key, after.get(key, '–'))}"
        for key, field in FIELDS.items()
        if before.get(key) != after.get(key)
    )


def with_authors(tag: Tag, clashes: Sequence[Clash]) -> list[Clash]:
    """Each with the last person who changed its own value, however many have saved since."""
    authors: dict[int, str] = {}
    newer: Version | None = None
    author = ""  # of `newer`
    for event in tag.events.exclude(snapshot=None).only("tag", "who", "snapshot"):
        assert event.snapshot
        older = Version.of_snapshot(event.snapshot, newer.points if newer else tag.stored_points())
        for place, clash in enumerate(clashes):
            if newer and clash.value_in(older) != clash.value_in(newer):
                authors.setdefault(place, author)
        if len(authors) == len(clashes):
            break
        newer = older
        author = event.who
    return [
        clash._replace(who=authors.get(place) or _("someone else"))
        for place, clash in enumerate(clashes)
    ]
