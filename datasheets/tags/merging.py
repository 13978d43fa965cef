"""Two people editing one tag: a three-way merge of what each started from and ended with."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from django.utils.translation import gettext as _

from catalog.models import Valve
from datasheets.fields.registry import FIELDS, TEXT_FIELDS
from datasheets.models import Tag
from datasheets.models.tag import Point
from datasheets.sheet import figures
from sizing.reading.tags import case_name

# A tag's every value, by `key`, or by `key/number/case` for one of an operating point.
State = dict[str, str]


class Clash(NamedTuple):
    name: str
    mine: str
    theirs: str

    @property
    def label(self) -> str:
        return label_of(self.name)


def label_of(name: str) -> str:
    key, *point = name.split("/", 2)
    if key == "circuit":
        return _("Circuit")
    label = FIELDS[key].label
    return f"{label}, {figures.case_label(point[1])}" if point else label


def state_of(tag: Tag, points: Sequence[Point]) -> State:
    state = {key: text for key, text in tag.values().items() if key != "curve"}
    seen: Counter[str] = Counter()
    for point in points:
        case = case_name(point.get("case")) or "normal"
        seen[case] += 1
        state |= {f"{key}/{seen[case]}/{case}": text for key, text in point.items()}
        state[f"case/{seen[case]}/{case}"] = case
    return state


def apply_state(tag: Tag, state: Mapping[str, str]) -> list[dict[str, str]]:
    """Put the state on the tag, unsaved, and return its operating points."""
    tag.set_texts({key: state.get(key, "") for key in TEXT_FIELDS})
    if state.get("valve") != (tag.valve and tag.valve.model):
        tag.valve = Valve.objects.named(tag.project.team_id, state.get("valve", ""))
    points: dict[str, dict[str, str]] = {}
    for name, text in state.items():
        key, _slash, point = name.partition("/")
        if point:
            points.setdefault(point, {"case": point.partition("/")[2]})[key] = text
    # A row that names its case and holds nothing else is no operating point.
    points = {
        name: point
        for name, point in points.items()
        if len(point) > 1 or point["case"] not in figures.STANDARD_CASES
    }
    order = {name: place for place, name in enumerate(figures.STANDARD_CASES)}
    return sorted(points.values(), key=lambda point: order.get(point["case"], len(order)))


def merge(base: State, mine: State, theirs: State) -> tuple[State, list[Clash]]:
    """Where both changed a value, differently, the merged state has mine."""
    merged = {}
    clashes = []
    for name in mine | theirs:
        was = base.get(name, "")
        own = mine.get(name, "")
        other = theirs.get(name, "")
        if was not in (own, other) and own != other:
            clashes.append(Clash(name, own, other))
        text = other if own == was else own
        if text:
            merged[name] = text
    return merged, clashes
