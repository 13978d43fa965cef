"""The results beside the tag's form, and what they say about each of its fields."""

import json
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

from django.utils.translation import gettext as _

from datasheets import figures
from datasheets.forms.grid import ROWS, PointGrid
from datasheets.models import Tag
from sizing.constants import AV_PER_KV
from sizing.keys import CASE_KEYS
from sizing.result import Result
from sizing.size import size_tag, valve_of

# Warnings that say what was filled in for the user, rather than that something is amiss.
ASSUMPTIONS = frozenset({
    "carried_over", "coefficient_assumed", "coefficient_estimated", "ff_assumed", "phase_inferred",
    "pipe_as_bore", "rangeability_assumed", "turbulent_assumed", "z_assumed",
})  # fmt: skip


@dataclass(frozen=True, slots=True)
class Figure:
    label: str
    values: list[str]
    unit: str = ""


class Preview:
    def __init__(self, tag: Tag, grid: PointGrid) -> None:
        points, shelf = grid.points(), tag.shelf()
        self.grid, self.columns = grid, list(points)
        self.preferences = tag.project.preferences
        self.voice = self.preferences.voice()
        self.results = size_tag(tag.records(points.values()), shelf)
        self.valve = valve_of(tag.records([{}])[0], shelf)
        self.sheet_defaults = self.valve.description if self.valve else {}

    def headings(self) -> list[str]:
        return [figures.case_label(result.case) for result in self.results]

    def coefficients(self) -> list[str]:
        return [self.voice.flow_coefficient(result.kv, pad=True) for result in self.results]

    def travels(self) -> list[dict[str, Any]]:
        travels = [
            {"text": figures.travel_text(result, self.voice), "bar": f"{result.travel or 0:.0f}"}
            for result in self.results
        ]
        return travels if any(travel["text"] for travel in travels) else []

    def figures(self) -> list[Figure]:
        return [figure for figure in self._figures() if any(figure.values)]

    def _figures(self) -> Iterator[Figure]:
        voice = self.voice
        other = replace(voice, coefficient="Cv" if voice.coefficient == "Kv" else "Kv")
        drop = self.grid.unit("dp")

        def row(label: str, text: Callable[[Result], str], unit: str = "") -> Figure:
            return Figure(label, [text(r) if r.kv else "" for r in self.results], unit)

        yield row(_("Flow regime"), figures.regime_text)
        if drop:
            yield row(
                _("Choking at Δp"),
                lambda r: voice.number(r.dp_choked and drop.from_si(r.dp_choked), 3, pad=True),
                drop.symbol,
            )
        yield row(other.coefficient, lambda r: other.flow_coefficient(r.kv, pad=True))
        yield row("A_v", lambda r: voice.number((r.kv or 0) * AV_PER_KV * 1e6, 3, pad=True), "mm²")
        yield row("F_L", lambda r: voice.fixed(r.flp and r.fl, 3))
        yield row("x_T", lambda r: voice.fixed(r.xtp and r.xt, 3))
        yield row("F_P", lambda r: voice.fixed(r.fp, 3))
        yield row("F_LP", lambda r: voice.fixed(r.flp, 3))
        yield row("x_TP", lambda r: voice.fixed(r.xtp, 3))
        yield row("Y", lambda r: voice.fixed(r.y, 3))
        yield row("Re_v", lambda r: figures.power_of_ten(r.reynolds, voice))

    def rated(self) -> str:
        return self.voice.rated_coefficient(self.valve.rated_kv if self.valve else None)

    def _remarks(self, per_case: Sequence[Any]) -> list[dict[str, Any]]:
        return [
            {
                "code": remark.message.code,
                "text": remark.text,
                "cases": figures.cases_of(remark, self.results),
                "field": self._field(remark.message.key, remark.cases[0]),
            }
            for remark in figures.remarks(per_case, self.voice)
        ]

    def problems(self) -> list[dict[str, Any]]:
        return self._remarks([result.problems for result in self.results])

    def warnings(self) -> list[dict[str, Any]]:
        per_case = [[w for w in r.warnings if w.code not in ASSUMPTIONS] for r in self.results]
        return self._remarks(per_case)

    def assumptions(self) -> list[dict[str, Any]]:
        kept = ASSUMPTIONS - {"carried_over"}
        return self._remarks([[w for w in r.warnings if w.code in kept] for r in self.results])

    def borrows(self) -> bool:
        return any(w.code == "carried_over" for result in self.results for w in result.warnings)

    def _field(self, key: str | None, case: int) -> str:
        return f"{key}-{self.columns[case]}" if key in CASE_KEYS else key or ""

    def marks(self) -> str:
        """For tag.js: the problem at each field, and the value used where a field is empty."""
        problems = {
            self._field(problem.key, case): {
                "html": figures.subscripts(self.voice.say(problem)),
                "missing": problem.code == "missing",
            }
            for case, result in enumerate(self.results)
            for problem in result.problems
        }
        for name, text in self.grid.refusals().items():
            problems[name] = {"html": figures.subscripts(text), "missing": False}
        phases = " ".join({result.phase for result in self.results if result.phase})
        return json.dumps({"problems": problems, "used": dict(self._used()), "phases": phases})

    def _used(self) -> Iterator[tuple[str, str]]:
        for column, result in zip(self.columns, self.results, strict=True):
            for row in ROWS:
                value = figures.used_value(row.key, result, self.grid.unit(row.key))
                if value is not None:
                    yield f"{row.key}-{column}", self.voice.number(value)
        if self.valve:
            for key in ("fl", "xt", "fd"):
                yield key, self.voice.number(getattr(self.valve, key), 3)
        for key, text in self.sheet_defaults.items():
            yield key, figures.translated(key, text)
