"""Fills a tag's empty lines: first from its standard, and then by proposal."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import NamedTuple

from sizing.completion import actuator, body, figures, trim
from sizing.completion.draft import Draft, Gap, Proposal
from sizing.completion.origins import LineOrigin
from sizing.findings import Finding, Level, sentence
from sizing.mechanical.checks import mechanical_findings
from sizing.mechanical.design import Design
from sizing.messages import Label, Said, Several, message
from sizing.messages import gettext_noop as _
from sizing.specification.specify import SizedTag, design_of
from sizing.standards.demands import Demands
from sizing.standards.findings import undecided_rules

MOST_ROUNDS = 4  # a rule may test a line that another rule or a proposal fills
TOLD_BY_A_FINDING = "told"  # the code of a gap's reason that is among the tag's findings too
# Each may rest on those before it.
_PROPOSERS: tuple[Callable[[Draft], None], ...] = (
    body.propose_material,
    body.propose_rating,
    body.propose_ends,
    body.propose_packing,
    trim.propose_trim,
    trim.propose_seat,
    trim.propose_leakage_class,
    actuator.propose_actuator,
    figures.propose_figures,
)


class Filled(NamedTuple):
    """What a tag's empty lines would get, by key; and those that would still need a person."""

    proposals: Mapping[str, Proposal]
    gaps: tuple[Gap, ...]

    @property
    def texts(self) -> dict[str, str]:
        """By key."""
        return {key: proposal.text for key, proposal in self.proposals.items()}


def _stops(design: Design) -> dict[str, Finding]:
    found = mechanical_findings(design)
    return {each.name: each for each in found if each.level is Level.STOP}


def _from_the_standard(tag: SizedTag, bare: Design, demands: Demands) -> Draft:
    """These go in even where they give a stop, which then names its clause."""
    draft = Draft(tag, bare, demands)
    for key, demand in demands.filling.items():
        said = sentence(_("From {source}."), source=demand.source)
        draft.put(key, Proposal(demand.text.en, (said,), LineOrigin.STANDARD))
    return draft


def _withdraw_if_unsafe(draft: Draft, keys: list[str], known: dict[str, Finding]) -> None:
    """`known` are the stops that the tag has anyway. A standard's line adds to them."""
    new = {name: each for name, each in _stops(draft.design).items() if name not in known}
    if not new or any(draft.proposals[key].origin is LineOrigin.STANDARD for key in keys):
        known |= new
        return
    stop = next(iter(new.values())).sentences[0]
    texts = Several(tuple(draft.proposals[key].text for key in keys))
    draft.withdraw(keys)
    template = _("{label}: “{texts}” would give a stop. {stop}")
    why = sentence(
        template, label=Label(keys[0]), texts=texts, stop=Said(stop.template, stop.params)
    )
    draft.leave(keys[0], why, "")


def _draft(tag: SizedTag, bare: Design, demands: Demands) -> Draft:
    """Seldom does a proposal give a stop, so they are checked one by one only if one does."""
    draft = _from_the_standard(tag, bare, demands)
    start = draft.design
    for propose in _PROPOSERS:
        propose(draft)
    stops = _stops(draft.design)
    known = _stops(start) if stops else {}
    if stops.keys() <= known.keys():
        return draft
    draft = _from_the_standard(tag, bare, demands)
    for propose in _PROPOSERS:
        count = len(draft.proposals)
        propose(draft)
        if added := list(draft.proposals)[count:]:
            _withdraw_if_unsafe(draft, added, known)
    return draft


def _questions(draft: Draft, demands: Demands) -> list[Gap]:
    """The required lines that nothing has filled, and what the undecided rules wait for."""
    explained = {gap.key for gap in draft.gaps}
    required = message(TOLD_BY_A_FINDING, None, _("The project requires this line."))
    empty = (key for key in draft.tag.rules.required if draft.is_empty(key))
    gaps = [Gap(key, required, key) for key in empty if key not in explained]
    for found in undecided_rules(demands):
        key = found.keys[0]
        why = replace(found.sentences[0], code=TOLD_BY_A_FINDING)
        gaps.append(Gap(key, why, key if draft.is_empty(key) else ""))
    return gaps


def fill_lines(tag: SizedTag) -> Filled:
    """Leave out of `tag` the lines that came from a rule, and they are worked out again."""
    bare = design_of(tag)
    demands = Demands(bare, tag.standard)
    for _round in range(MOST_ROUNDS):
        draft = _draft(tag, bare, demands)
        asked, demands = demands.all, Demands(draft.design, tag.standard)
        if demands.all == asked:
            break
    return Filled(draft.proposals, (*draft.gaps, *_questions(draft, demands)))
