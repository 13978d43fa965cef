"""The lines that are not settled: empty, left to the maker, or on hold."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from sizing.answers import answer_in
from sizing.findings import Finding, Level, finding, sentence
from sizing.keys import Record
from sizing.mechanical.lines import Lines
from sizing.mechanical.rules import Rules
from sizing.messages import Label, Several
from sizing.messages import gettext_noop as _
from sizing.valve import Valve


def _about_lines(code: str, level: Level, template: str, keys: Sequence[str]) -> Iterator[Finding]:
    """One finding for all the lines, if there are any. It rests on which they are."""
    if keys:
        said = sentence(template, labels=Several(tuple(map(Label, keys)), "; "))
        yield replace(
            finding(code, level, tuple(keys), said), basis={"lines": " ".join(sorted(keys))}
        )


class OpenLines:
    """`records` are the tag's, as typed. Ask after the checks, which say what they needed."""

    def __init__(self, records: Sequence[Record], lines: Lines, rules: Rules) -> None:
        self.lines = lines
        self.rules = rules
        answers = [
            (key, answer_in(key, value)) for record in records for key, value in record.items()
        ]
        self.on_hold = list(dict.fromkeys(key for key, answer in answers if answer.hold))
        self.by_maker = list(dict.fromkeys(key for key, answer in answers if answer.by_maker))
        self.empty = [key for key in rules.required if self._is_empty(key)]

    def _is_empty(self, key: str) -> bool:
        """By maker is no answer to what only the process can say."""
        if self.lines.text(key) or key in self.on_hold:
            return False
        return not (key in self.by_maker and key in self.rules.for_the_maker)

    def _empty(self, level: Level) -> Iterator[Finding]:
        template = _("Required, and not filled in: {labels}.")
        if any(key in self.by_maker for key in self.empty):
            template = _("Required, and not filled in or not the maker's to say: {labels}.")
        return _about_lines("incomplete", level, template, self.empty)

    def _held(self, level: Level) -> Iterator[Finding]:
        return _about_lines("on_hold", level, _("On hold: {labels}."), self.on_hold)

    def _left_to_the_maker(self, level: Level) -> Iterator[Finding]:
        return _about_lines(
            "by_maker", level, _("For the maker to advise: {labels}."), self.by_maker
        )

    def findings(self, valve: Valve | None) -> Iterator[Finding]:
        """Those of an issue for review or enquiry."""
        yield from self._empty(self.rules.incomplete)
        yield from self._held(Level.CAUTION)
        yield from self._left_to_the_maker(Level.NOTE)
        yield from _typical(valve, Level.NOTE)

    def for_purchase(self, valve: Valve | None) -> Iterator[Finding]:
        """Those that a binding issue adds, or makes more of."""
        if self.rules.incomplete is not Level.STOP:
            yield from self._empty(Level.STOP)
        wanted = {*self.rules.required, *self.lines.needed} - set(self.empty)
        unanswered = [key for key in self.by_maker if key in wanted and not self.lines.text(key)]
        template = _("A sheet for purchase cannot leave these to the maker: {labels}.")
        yield from _about_lines("incomplete", Level.STOP, template, unanswered)
        yield from self._held(Level.STOP)
        if len(unanswered) < len(self.by_maker):
            yield from self._left_to_the_maker(Level.CAUTION)
        yield from _typical(valve, Level.STOP)


def _typical(valve: Valve | None, level: Level) -> Iterator[Finding]:
    if valve and valve.typical:
        template = _("The valve's coefficients are typical ones. To buy it, enter the maker's own.")
        yield finding("typical_valve", level, ("valve", "style"), sentence(template))
