"""What Complete would do to one tag. Nothing here is saved."""

from collections.abc import Mapping
from copy import copy
from dataclasses import asdict, dataclass, field, replace
from typing import Any, NamedTuple

from catalog.models import ValveQuerySet
from datasheets.fields.registry import FIELDS, TEXT_FIELDS
from datasheets.models import Tag
from datasheets.models.change_set import LineState
from datasheets.sheet.inputs import TagInput
from datasheets.sheet.offered_lines import is_same, keys_by_rule
from datasheets.tags.change_sets import state_of_line
from sizing.completion.draft import Gap
from sizing.completion.lines import Filled, fill_lines
from sizing.completion.origins import LineOrigin
from sizing.completion.valve import Offer, choose_valve, has_a_valve, without_its_consequences
from sizing.findings import Finding, Level
from sizing.mechanical.reading.valve_words import Body
from sizing.messages import Message
from sizing.valve import Valve

MOST_ANSWERS_IN_A_ROW = 4  # an answer can raise another question
_BEAR_ON_THE_VALVE = frozenset({"pipe_in", "pipe_out", "hazards", "noise_limit", "piping_class"})


class Valves:
    """Those that Complete chooses from."""

    def __init__(self, stored: ValveQuerySet, preferred: Body) -> None:
        self.by_id = stored.for_selection()
        self.ids = {id(valve): pk for pk, valve in self.by_id.items()}
        self.offer = Offer(list(self.by_id.values()), preferred)


@dataclass(frozen=True, slots=True)
class Report:
    """What the preview says beside the lines. Its field names are a stored format."""

    reasons: Mapping[str, tuple[Message, ...]] = field(default_factory=dict)  # by key
    gaps: tuple[Gap, ...] = ()
    stops: tuple[Finding, ...] = ()  # that it would still have, beside those of its gaps
    valve_id: int | None = None  # of the one that was chosen

    def stored(self) -> dict[str, Any]:
        return asdict(self)

    @classmethod
    def from_stored(cls, data: Mapping[str, Any]) -> "Report":
        reasons = data.get("reasons", {})
        return cls(
            {key: tuple(map(Message.from_stored, said)) for key, said in reasons.items()},
            tuple(Gap(key, Message.from_stored(why), asks) for key, why, asks in data["gaps"]),
            tuple(map(Finding.from_stored, data["stops"])),
            data["valve_id"],
        )


class _Trial(NamedTuple):
    given: TagInput  # with its valve
    chosen: Valve | None
    filled: Filled


def _bare(tag: Tag) -> Tag:
    """A copy, without what came from a rule."""
    bare = copy(tag)
    bare.set_texts(dict.fromkeys(keys_by_rule(tag.origins), ""))
    if tag.origins.get("valve") == LineOrigin.PROPOSAL:
        bare.valve = None
    bare.origins = {}
    return bare


class Completion:
    """`earlier` is the valve that was chosen before the last answers, which is tried first."""

    def __init__(
        self, tag: Tag, valves: Valves, answers: Mapping[str, str], earlier: Valve | None = None
    ) -> None:
        self.tag = tag
        self.valves = valves
        self.answered: dict[str, str] = {}
        self._points = tag.stored_points()
        self._bare = _bare(tag)
        self.trial = self._try(None if answers.keys() & _BEAR_ON_THE_VALVE else earlier)
        for _round in range(MOST_ANSWERS_IN_A_ROW):
            asked = {gap.asks for gap in self.trial.filled.gaps} & answers.keys()
            if not asked:
                break
            self.answered |= {key: answers[key] for key in asked}
            self._bare.set_texts(self.answered)
            self.trial = self._try(None if asked & _BEAR_ON_THE_VALVE else self.trial.chosen)

    def _try(self, earlier: Valve | None) -> _Trial:
        given = TagInput.of(self._bare, self._points)
        sized = given.sized(given.results())
        if has_a_valve(sized):
            return _Trial(given, None, fill_lines(sized))
        chosen = choose_valve(sized, Offer([earlier], None)) if earlier else None
        if not isinstance(chosen, Valve):
            chosen = choose_valve(sized, self.valves.offer)
        if isinstance(chosen, Gap):
            return _Trial(given, None, without_its_consequences(chosen, fill_lines(sized)))
        given = given.with_valve(chosen)
        return _Trial(given, chosen, fill_lines(given.sized(given.results())))

    def states(self, language: str) -> dict[str, LineState]:
        """What its lines would hold, by key. A line that stays keeps its own wording."""
        tag, chosen = self.tag, self.trial.chosen
        states = dict.fromkeys(keys_by_rule(tag.origins), LineState())
        if chosen:
            valve_id = self.valves.ids[id(chosen)]
            states = {"valve": LineState(str(chosen.model), LineOrigin.PROPOSAL, valve_id)} | states
        elif tag.origins.get("valve") == LineOrigin.PROPOSAL:
            states = {"valve": LineState()} | states
        states |= {key: LineState(text) for key, text in self.answered.items()}
        for key, proposal in self.trial.filled.proposals.items():
            text = state_of_line(tag, key).text
            if not is_same(key, text, proposal.text):
                text = FIELDS[key].translated(proposal.text, language)
            states[key] = LineState(text, proposal.origin)
        return states

    def report(self) -> Report:
        given, chosen, filled = self.trial
        whole = replace(given, values={**given.values, **filled.texts})
        stops = whole.specification(whole.results()).open_at(Level.STOP)
        return Report(
            reasons={key: proposal.reason for key, proposal in filled.proposals.items()},
            gaps=tuple(
                gap if gap.asks in TEXT_FIELDS else gap._replace(asks="") for gap in filled.gaps
            ),
            stops=tuple(each for each in stops if each.code != "incomplete"),
            valve_id=self.valves.ids[id(chosen)] if chosen else None,
        )
