"""The one function that gives a tag's findings, for every page, sheet, export and route."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

from sizing import doubts
from sizing.duty import read_duty
from sizing.findings import Acceptance, Finding, Level, sentence
from sizing.keys import KEYS, Record
from sizing.limits import USUAL_LIMITS, Limits
from sizing.mechanical import meanings
from sizing.mechanical.checks import mechanical_findings
from sizing.mechanical.design import Design
from sizing.mechanical.figures import figures_of_design
from sizing.mechanical.figures.body import rating_chart
from sizing.mechanical.lines import Lines
from sizing.mechanical.rules import USUAL_RULES, Rules
from sizing.messages import CaseError, Message, Param, Several, Term
from sizing.messages import gettext_noop as _
from sizing.reading.tags import complete_rows
from sizing.reading.valve import TYPED_VALVE_KEYS
from sizing.result import Result
from sizing.roles import Role
from sizing.size import valve_of
from sizing.specification.of_open_lines import OpenLines
from sizing.specification.of_selection import selection_findings
from sizing.specification.of_sizing import sizing_findings
from sizing.specification.specification import Specification, worst_first
from sizing.standards.demands import Demands
from sizing.standards.findings import standard_findings, with_its_cause
from sizing.standards.standard import NO_STANDARD, Standard
from sizing.valve import Catalogue, Valve


@dataclass(frozen=True, slots=True)
class SizedTag:
    """One valve's data, with its results."""

    values: Record  # what holds for the valve as a whole, as typed
    records: Sequence[Record]  # one for each case, as typed
    results: Sequence[Result]  # of `size_tag`
    catalogue: Catalogue | None = None
    limits: Limits = USUAL_LIMITS
    rules: Rules = USUAL_RULES
    pipeline: Mapping[str, Any] | None = None  # as its editor stores it
    warnings: Sequence[Message] = ()  # of the sheet's lines, from the caller
    acceptances: Sequence[Acceptance] = ()
    standard: Standard = NO_STANDARD
    further: Sequence[Finding] = ()  # that the caller has found


def _typed(tag: SizedTag, valve: Valve | None) -> list[Record]:
    """Its values and its records, without what gives way to a catalogue valve."""
    set_aside = TYPED_VALVE_KEYS if valve and valve.model else ()
    return [
        {key: value for key, value in record.items() if key not in set_aside}
        for record in (tag.values, *tag.records)
    ]


def _given_by(valve: Valve | None) -> dict[str, str]:
    """The lines that a valve fills by itself."""
    if valve is None:
        return {}
    figures = {
        "valve_size": valve.size and valve.size.label,
        "rated_kv": valve.rated_kv and format(valve.rated_kv, ".4g"),
        "characteristic": valve.characteristic,
        "rangeability": valve.rangeability,
        "rated_travel": valve.rated_degrees,
        "stages": valve.stages if valve.stages > 1 else None,
    }
    return {**valve.description, **{key: str(value) for key, value in figures.items() if value}}


def _of_the_duty(tag: SizedTag, design: Design) -> Iterator[Finding]:
    if all(result.role == Role.CLOSED for result in tag.results):
        said = sentence(_("Enter an operating point first."))
        yield Finding("missing", Level.STOP, ("flow",), (said,), is_error=True)
    yield from sizing_findings(tag.results)
    valve = design.valve
    if valve and (valve.size or valve.curve) and not any(each.problems for each in tag.results):
        with suppress(CaseError):  # there is no case
            duty = read_duty(tag.records, tag.catalogue, tag.pipeline, heating=tag.limits.heating)
            yield from selection_findings(duty, valve, tag.limits)


def _of_the_callers(
    warnings: Iterable[Message], not_checked: Sequence[Finding]
) -> Iterator[Finding]:
    """One about a line that is not understood tells why, and so joins that finding."""
    by_key = {each.keys[0]: each for each in not_checked}
    for warning in warnings:
        key = warning.key or ""
        if unclear := by_key.get(key):
            by_key[key] = replace(unclear, sentences=(*unclear.sentences, warning))
        else:
            yield Finding(warning.code, Level.CAUTION, (key,), (warning,))
    yield from by_key.values()


def _settled(found: Finding, texts: Mapping[str, str], tag: SizedTag) -> Finding:
    """With the `texts` that it rests on in its basis, and with its acceptance if it has one."""
    own = {f"text/{key}": texts[key] for key in found.keys if key in texts}
    settled = replace(found, basis={"about": found.keys[0], **found.basis, **own})
    covering = (each for each in tag.acceptances if each.covers(settled) and not found.is_error)
    return replace(settled, acceptance=next(covering, None))


def _texts(lines: Lines, valve: Valve | None) -> dict[str, str]:
    """The tag's lines. What sizing reads of the valve counts as it was read, however it is spelt.

    A case's values are not among them: a finding has those as figures.
    """
    as_read = {key: text for key, text in _given_by(valve).items() if key in KEYS}
    texts = {key: f"{answer.value} {answer.words}" for key, answer in lines.answers.items()}
    return {key: " ".join(text.split()) for key, text in (texts | as_read).items()}


def _taken_as(design: Design, open_lines: OpenLines) -> dict[str, Param]:
    lines = design.lines
    parts: dict[str, list[Param]] = {}
    for meaning in (*meanings.ALL, design.material_line):
        if said := lines.taken_as(meaning):
            parts[meaning.key] = [said]
        elif meaning.key in lines.typed and lines.is_unclear(meaning):
            parts[meaning.key] = [Term(_("not understood"))]
    least = design.conditions.design_min
    if least and least.keys == ("design_temperature",) and not design.conditions.design_max:
        parts["design_temperature"].append(least.term)
    for key in open_lines.by_maker:
        parts.setdefault(key, []).append(Term(_("by maker")))
    for key in open_lines.on_hold:
        parts.setdefault(key, []).append(Term(_("on hold")))
    return {key: Several(tuple(said)) for key, said in parts.items()}


def design_of(tag: SizedTag) -> Design:
    """The tag as the checks read it."""
    valve = valve_of(tag.values, tag.catalogue)
    lines = Lines(_typed(tag, valve), _given_by(valve))
    records = [row.record for row in complete_rows(tag.records)]
    return Design(lines, records, tag.results, valve, tag.catalogue, tag.rules)


def specify(tag: SizedTag) -> Specification:
    """The findings of sizing, selection, the checks and the standard, and the tag's figures."""
    design = design_of(tag)
    valve, lines = design.valve, design.lines
    typed = _typed(tag, valve)
    demands = Demands(design, tag.standard)
    found = [*mechanical_findings(design), *_of_the_duty(tag, design)]
    departures = standard_findings(demands)
    figures = figures_of_design(design)
    found += _of_the_callers(tag.warnings, list(lines.not_checked()))
    found = [*(with_its_cause(each, demands) for each in found), *departures, *tag.further]
    open_lines = OpenLines(typed, lines, tag.rules)
    found += open_lines.findings(valve)
    texts = _texts(lines, valve)
    unconfirmed = (replace(each, level=Level.STOP) for each in found if each.code == doubts.CODE)
    for_purchase = (*open_lines.for_purchase(valve), *unconfirmed)
    return Specification(
        findings=worst_first(_settled(each, texts, tag) for each in found),
        for_purchase=tuple(_settled(each, texts, tag) for each in for_purchase),
        figures=figures,
        rating_chart=rating_chart(design),
        taken_as=_taken_as(design, open_lines),
    )
