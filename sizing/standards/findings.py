"""Where a tag departs from its standard, and where that could not be told."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from sizing.findings import Finding, Level, finding, sentence
from sizing.mechanical import meanings
from sizing.mechanical.conditions import Condition
from sizing.mechanical.design import Design
from sizing.mechanical.reading.materials import is_stainless
from sizing.messages import Label, Message, Several, Term
from sizing.messages import gettext_noop as _
from sizing.pipes import scheduled_pipe
from sizing.reading.fields import excerpt
from sizing.standards import piping
from sizing.standards.agreement import agrees, reaches
from sizing.standards.conditions import SUBJECTS, key_that_settles
from sizing.standards.demands import Demand, Demands, Weight, class_source, demands_of, source_of

CODE = "off_standard"


def _is_met(design: Design, demand: Demand) -> bool | None:
    """None if the line is empty, or is not understood."""
    text = design.lines.text(demand.key)
    if demand.weight is Weight.PIPING_CLASS and demand.key == "pipe_material":
        own, asked = is_stainless(text), is_stainless(demand.text.en)
        return None if not text else own is None or asked is None or own == asked
    if not demand.is_minimum:
        return agrees(design, demand.key, demand.text)
    if demand.weight is Weight.PIPING_CLASS and design.rating:
        of_the_line = meanings.RATING.read(demand.text.en)
        if of_the_line and of_the_line.system is not design.rating.system:
            return False  # the flanges do not mate
    return reaches(text, demand.key, demand.text)


def _off_standard(keys: tuple[str, ...], said: Message, asked: str, **figures: float) -> Finding:
    found = finding(CODE, Level.STOP, keys, said, **figures)
    return replace(found, basis={**found.basis, "asked": asked})


def _of_a_line(design: Design, demand: Demand) -> Iterator[Finding]:
    lines, key = design.lines, demand.key
    text, is_met = design.lines.text(key), _is_met(design, demand)
    if is_met:
        return
    params = {"label": Label(key), "source": demand.source, "asked": demand.text}
    if text and is_met is None:
        for meaning in (*meanings.ALL, design.material_line):
            if meaning.key == key:
                lines.need(meaning)  # which then names it as not checked
        return
    if text and demand.is_minimum:
        template = _("{label}: it is “{text}”, but {source} asks for {asked} or more.")
    elif text:
        template = _("{label}: it is “{text}”, but {source} asks for “{asked}”.")
    elif demand.weight is Weight.MANDATORY and not demand.is_minimum:
        template = _("{label}: it is left open, but {source} asks for “{asked}”.")
    else:
        return
    yield _off_standard((key,), sentence(template, text=excerpt(text), **params), demand.text.en)


def _beyond_its_class(demands: Demands) -> Iterator[Finding]:
    """P and T are held against the governing class, since the outlet's may be the lower."""
    row, conditions = demands.governing, demands.design.conditions
    if row is None:
        return
    limits: list[tuple[float | None, Condition | None]] = [
        (row.pressure, conditions.pressure),
        (row.temperature, conditions.temperature),
    ]
    amounts = (conditions.pressure_amount, conditions.temperature_amount)
    for (limit, own), amount in zip(limits, amounts, strict=True):
        if limit is not None and own and own.value > limit:
            said = sentence(
                _("The line, of {source}, is good for {limit}; {what} is {value}."),
                source=class_source(row.code),
                limit=amount(limit),
                what=own.term,
                value=amount(own.value),
            )
            keys = (*own.keys, demands.naming.key)
            yield _off_standard(keys, said, row.code, limit=limit, value=own.value)


def _of_the_schedules(demands: Demands) -> Iterator[Finding]:
    for key, row in demands.rows_of_the_pipes.items():
        pipe = piping.pipe_of(demands.values, key)
        if pipe is None or not row.schedule:
            continue
        params = {"label": Label(key), "source": class_source(row.code), "schedule": row.schedule}
        asked = scheduled_pipe(pipe.dn, row.schedule)
        if asked is None or pipe.wall is None:
            template = _("{label}: schedule {schedule} of {source} cannot be applied to it.")
            yield finding("not_checked", Level.CAUTION, (key,), sentence(template, **params))
        elif pipe.wall != asked.wall:
            template = _("{label}: its schedule is not the {schedule} of {source}.")
            yield _off_standard((key,), sentence(template, **params), row.schedule)
        else:
            template = _("{label}: schedule {schedule} is that of {source}.")
            yield finding("class_schedule", Level.NOTE, (key,), sentence(template, **params))


def _of_the_naming(demands: Demands) -> Iterator[Finding]:
    naming = demands.naming
    if not demands.standard.has_classes:
        return
    covered = {row.code for row in demands.rows_of_the_body}
    level = Level.CAUTION
    if naming.unknown:
        template, codes = _("The project has no piping class “{codes}”."), naming.unknown
    elif len(naming.codes) > len(piping.PIPES):
        template, codes = _("A valve has two pipes, but {codes} are all named."), naming.codes
    elif codes := tuple(code for code in naming.codes if code not in covered):
        template = _("Piping class {codes} has no row for this size.")
    elif not naming.codes:
        template, level = _("The tag names none of the project's piping classes."), Level.NOTE
    else:
        return
    said = sentence(template, codes=Several(tuple(map(excerpt, codes))))
    code = "not_checked" if level is Level.CAUTION else "no_piping_class"
    yield finding(code, level, (naming.key,), said)


def undecided_rules(demands: Demands) -> Iterator[Finding]:
    """`rule_undecided`, for each rule that could ask more than the tag has."""
    design = demands.design
    for rule, condition in demands.undecided:
        is_settled = (
            design.lines.text(each.key) if each.weight is Weight.DEFAULT else _is_met(design, each)
            for each in demands_of(rule)
        )
        if not all(is_settled):
            subject = condition.subject
            said = sentence(
                _("Whether {source} applies cannot be decided: {what} is not known."),
                source=source_of(rule),
                what=Term(SUBJECTS[subject]) if subject in SUBJECTS else Label(subject),
            )
            found = finding("rule_undecided", Level.CAUTION, (key_that_settles(condition),), said)
            yield replace(found, basis={"clause": rule.clause})


def _one_for_each_line(findings: Iterable[Finding]) -> Iterable[Finding]:
    """Two clauses about one line are accepted together, so they make one finding."""
    joined: dict[str, Finding] = {}
    for each in findings:
        if first := joined.get(each.name):
            more = {f"{len(first.sentences)}/{name}": text for name, text in each.basis.items()}
            sentences = (*first.sentences, *each.sentences)
            joined[each.name] = replace(first, sentences=sentences, basis={**first.basis, **more})
        else:
            joined[each.name] = each
    return joined.values()


def standard_findings(demands: Demands) -> list[Finding]:
    """`off_standard`, and what could not be checked against the standard."""
    binding = (each for each in demands.all if each.weight is not Weight.DEFAULT)
    found = [
        *(found for demand in binding for found in _of_a_line(demands.design, demand)),
        *_beyond_its_class(demands),
        *_of_the_schedules(demands),
        *_of_the_naming(demands),
        *undecided_rules(demands),
    ]
    return list(_one_for_each_line(found))


def with_its_cause(found: Finding, demands: Demands) -> Finding:
    """A stop that rests on a line which is as the standard asks, with the clause that asks it."""
    if found.level is not Level.STOP:
        return found
    causes = (
        sentence(_("{label} comes from {source}."), label=Label(key), source=demand.source)
        for key in found.keys
        if (demand := demands.filling.get(key)) and agrees(demands.design, key, demand.text)
    )
    return replace(found, sentences=(*found.sentences, *causes))
