"""A process list's tag, and what completing it gives."""

from catalog.valves.lookup import builtin_catalogue
from sizing.completion.lines import fill_lines
from sizing.messages import Formatter, Words
from sizing.reading.tags import values_of_tag
from sizing.size import size_tag
from sizing.specification.specify import SizedTag, specify
from sizing.standards.class_table import read_class_table
from sizing.standards.piping import with_its_class
from sizing.standards.standard import (
    NO_STANDARD,
    Condition,
    Relation,
    Rule,
    RuleKind,
    Standard,
)

PROCESS = {
    "tag": "FV-1",
    "fluid": "water",
    "flow": "42.4 m3/h",
    "p1": "8 bar(g)",
    "p2": "7 bar(g)",
    "t1": "30 degC",
    "pipe_in": "DN80",
    "pipe_out": "DN80",
    "valve": "Globe DN80 Kvs 100 LIN",
    "design_pressure": "10 bar(g)",
    "design_temperature": "80 °C",
    "shutoff_dp": "10 bar",
    "fail_position": "closed",
    "supply_min": "4 bar(g)",
}


def sized(records, standard=NO_STANDARD):
    records = [with_its_class(record, standard.classes) for record in records]
    catalogue = builtin_catalogue()
    results = size_tag(records, catalogue)
    return SizedTag(values_of_tag(records), records, results, catalogue, standard=standard)


def filled(standard=NO_STANDARD, **changes):
    return fill_lines(sized([PROCESS | changes], standard))


def proposed(standard=NO_STANDARD, **changes):
    return filled(standard, **changes).texts


def gaps(standard=NO_STANDARD, **changes):
    """The words of each, by its line."""
    return {gap.key: Formatter().say(gap.why) for gap in filled(standard, **changes).gaps[::-1]}


def findings(standard=NO_STANDARD, *, complete=True, **changes):
    """Of the tag, with its proposals typed back in. The level and words of each, but for notes."""
    lines = proposed(standard, **changes) if complete else {}
    found = specify(sized([PROCESS | changes | lines], standard)).findings
    return {
        each.name: f"{each.level}: {each.say(Formatter())}"
        for each in found
        if each.level != "note"
    }


def rule(kind, *conditions, clause="7.1", **lines):
    """A condition is a subject, a relation and its values."""
    tests = tuple(
        Condition(subject, Relation(relation), tuple(Words(each, each) for each in values))
        for subject, relation, *values in conditions
    )
    return Rule(clause, RuleKind(kind), tests, {key: Words(t, t) for key, t in lines.items()})


def standard(*rules, classes="", **lines):
    rows = read_class_table(classes).rows
    shared = {key: Words(text, text) for key, text in lines.items()}
    return Standard(lines=shared, rules=rules, classes=rows, has_classes=bool(rows))
