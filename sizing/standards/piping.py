"""The piping classes that a tag names, and the schedules that they give its pipes."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from sizing.answers import answer_in
from sizing.keys import Record
from sizing.mechanical.reading.yes_or_no import says_no
from sizing.pipes import Pipe
from sizing.reading.fields import Fields
from sizing.reading.sizes import read_pipe
from sizing.standards.standard import ClassRow

PIPES = ("pipe_in", "pipe_out")
_BETWEEN_TWO = re.compile(r"\s*[/;,]\s*")
_BETWEEN_PARTS = re.compile(r"""[\s/;,()"'”″_–-]+""")


def code_key(code: str) -> tuple[str, ...]:
    """Its parts, whatever their case and whatever stands between them."""
    return tuple(filter(None, _BETWEEN_PARTS.split(code.casefold())))


class Naming(NamedTuple):
    """The codes of the inlet's class and, if it has another, the outlet's."""

    codes: tuple[str, ...] = ()
    key: str = "piping_class"  # of the line that names them
    unknown: tuple[str, ...] = ()  # what that line names, and is no class


def _in_a_line_number(text: str, known: dict[tuple[str, ...], str]) -> list[str]:
    """In their order. Where two codes start at one part, the longer counts."""
    parts = code_key(text)
    longest = max(map(len, known), default=0)
    found = []
    start = 0
    while start < len(parts):
        runs = (parts[start : start + length] for length in range(longest, 0, -1))
        run = next((each for each in runs if each in known), ())
        found += [known[run]] if run else []
        start += max(1, len(run))
    return found


def classes_named(values: Record, codes: Iterable[str]) -> Naming:
    """By the line of the piping class, or else by a part of the line number that is a code."""
    known = {code_key(code): code for code in codes}
    typed = answer_in("piping_class", values.get("piping_class")).value
    if says_no(typed):
        found = _in_a_line_number(answer_in("line", values.get("line")).value, known)
        return Naming(tuple(dict.fromkeys(found)), "line")
    names = [typed] if code_key(typed) in known else _BETWEEN_TWO.split(typed)
    found = [known[code_key(name)] for name in names if code_key(name) in known]
    unknown = tuple(name for name in names if name and code_key(name) not in known)
    return Naming(tuple(dict.fromkeys(found)), unknown=unknown)


def row_for(rows: Sequence[ClassRow], code: str, dn: int | None) -> ClassRow | None:
    """That class's row for the size."""
    return next((row for row in rows if row.code == code and row.covers(dn)), None)


def pipe_of(values: Record, key: str) -> Pipe | None:
    """None if the line is empty, or cannot be read."""
    return read_pipe(Fields({key: answer_in(key, values.get(key)).value}), key, None)


def rows_of_the_pipes(values: Record, rows: Sequence[ClassRow]) -> dict[str, ClassRow]:
    """By the pipe's key. One class serves both pipes."""
    naming = classes_named(values, (row.code for row in rows))
    if not naming.codes or naming.unknown:
        return {}
    found = {}
    for key, code in zip(PIPES, (naming.codes[0], naming.codes[-1]), strict=True):
        pipe = pipe_of(values, key)
        if row := row_for(rows, code, pipe.dn if pipe else None):
            found[key] = row
    return found


def with_its_class(values: Record, rows: Sequence[ClassRow]) -> Record:
    """With the class that its line number names, and the schedule after each pipe that has none."""
    if not rows:
        return values
    scheduled = dict(values)
    if codes := classes_named(values, (row.code for row in rows)).codes:
        scheduled.setdefault("piping_class", ", ".join(codes))
    for key, row in rows_of_the_pipes(values, rows).items():
        pipe = pipe_of(values, key)
        if row.schedule and pipe and pipe.nominal and pipe.wall is None:
            answer = answer_in(key, values[key])
            text = f"{answer.value} Sch {row.schedule} {answer.words}".strip()
            if pipe_of({key: text}, key):
                scheduled[key] = text
    return scheduled
