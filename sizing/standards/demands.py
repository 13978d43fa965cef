"""What a standard asks of one tag."""

from collections.abc import Iterator
from enum import IntEnum
from functools import cached_property
from typing import NamedTuple

from sizing.mechanical.design import Design
from sizing.messages import Param, Said, Term, Words
from sizing.messages import gettext_noop as _
from sizing.standards import piping
from sizing.standards.agreement import level_of, reaches
from sizing.standards.conditions import decide
from sizing.standards.standard import ClassRow, Condition, Rule, RuleKind, Standard


class Weight(IntEnum):
    """Of two demands on one line, the heavier fills it."""

    DEFAULT = 0
    PIPING_CLASS = 1
    MANDATORY = 2


class Demand(NamedTuple):
    """One line's value, and who asks for it."""

    key: str
    text: Words
    weight: Weight
    source: Param  # such as "piping class A1"
    is_minimum: bool = False


def source_of(rule: Rule) -> Param:
    """For a message."""
    return Said(_("the standard's clause “{clause}”"), {"clause": rule.clause})


def class_source(code: str) -> Param:
    """For a message."""
    return Said(_("piping class {code}"), {"code": code})


def demands_of(rule: Rule) -> Iterator[Demand]:
    """Wherever it applies."""
    weight = Weight.DEFAULT if rule.kind is RuleKind.DEFAULT else Weight.MANDATORY
    for key, text in rule.lines.items():
        yield Demand(key, text, weight, source_of(rule), rule.kind is RuleKind.MINIMUM)


def _strictness(row: ClassRow) -> tuple[float, ...]:
    known = (level_of("rating", row.rating), row.pressure, row.temperature)
    return tuple(-1.0 if each is None else each for each in known)


class Demands:
    """Those of the shared lines, of the rules that apply, and of the tag's piping class."""

    def __init__(self, design: Design, standard: Standard) -> None:
        self.design = design
        self.standard = standard
        self.values = {
            key: design.lines.text(key) for key in ("piping_class", "line", *piping.PIPES)
        }
        self.naming = piping.classes_named(self.values, (row.code for row in standard.classes))
        self.rows_of_the_pipes = piping.rows_of_the_pipes(self.values, standard.classes)
        self.applying: list[Rule] = []
        self.undecided: list[tuple[Rule, Condition]] = []  # with a condition that is not known
        for rule in standard.rules:
            answers = [decide(design, condition) for condition in rule.conditions]
            if all(answers):
                self.applying.append(rule)
            elif False not in answers:
                self.undecided.append((rule, rule.conditions[answers.index(None)]))

    @cached_property
    def rows_of_the_body(self) -> list[ClassRow]:
        """One for each class: the valve's size is that of the fittings that it mates with."""
        of_pipes = {row.code: row for row in reversed(self.rows_of_the_pipes.values())}
        rows = (
            piping.row_for(self.standard.classes, code, self.design.dn) or of_pipes.get(code)
            for code in self.naming.codes
        )
        return [row for row in rows if row]

    @cached_property
    def governing(self) -> ClassRow | None:
        """The stricter of the inlet's and the outlet's, and the inlet's in a tie."""
        return max(self.rows_of_the_body, key=_strictness, default=None)

    def _of_the_classes(self) -> Iterator[Demand]:
        asked = [(next(iter(self.rows_of_the_pipes.values()), None), "pipe_material")]
        asked += [(self.governing, key) for key in ("rating", "ends", "body_material")]
        for row, key in asked:
            if row and (text := getattr(row, key)):
                source = class_source(row.code)
                yield Demand(key, Words(text, text), Weight.PIPING_CLASS, source, key == "rating")

    @cached_property
    def all(self) -> list[Demand]:
        """Of two of one weight, the later counts."""
        shared = Term(_("the project's standard"))
        return [
            *(
                Demand(key, text, Weight.DEFAULT, shared)
                for key, text in self.standard.lines.items()
            ),
            *self._of_the_classes(),
            *(demand for rule in self.applying for demand in demands_of(rule)),
        ]

    def minimum(self, key: str) -> Demand | None:
        """The strictest."""
        known = [
            (level, each)
            for each in self.all
            if each.is_minimum and each.key == key
            if (level := level_of(key, each.text.en)) is not None
        ]
        return max(known, key=lambda pair: pair[0])[1] if known else None

    @cached_property
    def filling(self) -> dict[str, Demand]:
        """What fills each line, by key. A line with a minimum alone is left to the proposals."""
        exact = (each for each in self.all if not each.is_minimum)
        filling = {each.key: each for each in sorted(exact, key=lambda each: each.weight)}
        for key, demand in list(filling.items()):
            least = self.minimum(key)
            if least and demand.weight is Weight.DEFAULT:
                has_a_class = key == "rating" and self.governing and self.governing.rating
                if has_a_class or not reaches(demand.text.en, key, least.text):
                    del filling[key]
        return filling
