"""What the results say about each field of the tag's form, as JSON for tag.js to place."""

import json
from collections.abc import Iterator, Mapping, Sequence

from django.utils.translation import gettext as _

from common.symbols import subscripts
from datasheets.forms.grid import ROWS, PointGrid
from datasheets.sheet import figures
from sizing.keys import CASE_KEYS, Origin
from sizing.messages import Formatter, Message
from sizing.result import Result
from sizing.valve import Valve


def field_name(key: str | None, column: int) -> str:
    return f"{key}-{column}" if key in CASE_KEYS else key or ""


def field_marks(
    grid: PointGrid,
    results: Mapping[int, Result],
    valve: Valve | None,
    sheet_warnings: Sequence[Message],
    formatter: Formatter,
) -> str:
    """`results` are by column of the grid."""
    problems = {
        field_name(problem.key, column): (formatter.say(problem), problem.code == "missing")
        for column, result in results.items()
        for problem in result.problems
    }
    problems |= {warning.key or "": (formatter.say(warning), True) for warning in sheet_warnings}
    problems |= {name: (text, False) for name, text in grid.refusals().items()}
    substances = {r.substance.say(formatter.language) for r in results.values() if r.substance}
    return json.dumps(
        {
            "problems": {
                name: {"html": subscripts(text), "missing": missing}
                for name, (text, missing) in problems.items()
            },
            "used": dict(_used(grid, results, valve, formatter)),
            "origins": dict(_origins(results)),
            "phases": " ".join({result.phase for result in results.values() if result.phase}),
            "substance": _("Looked up as %(name)s") % {"name": ", ".join(substances)}
            if substances
            else "",
        }
    )


def _used(
    grid: PointGrid, results: Mapping[int, Result], valve: Valve | None, formatter: Formatter
) -> Iterator[tuple[str, str]]:
    """The value that an empty field is taken as."""
    for row in ROWS:
        unit = grid.unit(row.key)
        for column, result in results.items():
            if (value := figures.used_value(row.key, result, unit)) is not None:
                yield f"{row.key}-{column}", formatter.number(value)
    if valve:
        for key in ("fl", "xt", "fd", "a_eta", "strouhal"):
            yield key, formatter.number(getattr(valve, key), 3)
        for key, text in valve.description.items():
            yield key, figures.translated(key, text)


def _origins(results: Mapping[int, Result]) -> Iterator[tuple[str, str]]:
    for row in ROWS:
        origins = [r.origin(row.key) for r in results.values() if row.key in r.properties]
        # A borrowed value was typed too, in another column.
        own = (Origin.TYPED if origin == Origin.BORROWED else origin for origin in origins)
        yield row.key, ", ".join(map(_, dict.fromkeys(own)))
