"""Rows of results, with a cell for each case."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from django.utils.translation import gettext as _

from datasheets.sheet import figures
from sizing.messages import Formatter
from sizing.result import PlateResult, Result
from sizing.units import Unit


class Cell(NamedTuple):
    text: str
    alert: bool  # it is over its limit


@dataclass(frozen=True, slots=True)
class Figure:
    """A row of the results, with a cell for each case."""

    label: str
    cells: list[Cell]
    unit: str = ""


def figure_row(
    results: Sequence[Result],
    label: str,
    text: Callable[[Result], str],
    unit: str = "",
    alerts: Sequence[str] = (),
) -> Figure:
    """`alerts` are the codes of the warnings that mark a cell. An unsolved case has no text."""
    cells = []
    for result in results:
        if result.kv:
            cells.append(Cell(text(result), alert=any(map(result.has_warning, alerts))))
        else:
            cells.append(Cell("", alert=False))
    return Figure(label, cells, unit)


def filled(*rows: Figure) -> list[Figure]:
    """The rows that have a figure for some case."""
    return [row for row in rows if any(cell.text for cell in row.cells)]


def plate_rows(results: Sequence[Result], drop: Unit, formatter: Formatter) -> list[Figure]:
    """The drop, the cavitation and the noise of the valve and of its plate; none without one."""

    def row(label: str, text: Callable[[Result, PlateResult], str], unit: str = "") -> Figure:
        return figure_row(results, label, lambda r: text(r, r.plate) if r.plate else "", unit)

    def in_unit(pascals: float | None) -> str:
        return formatter.number(figures.in_unit(pascals, drop), 3, pad=True)

    def level(name: str | None) -> str:
        return _(name) if name else ""

    def of_the_valve(result: Result) -> str:
        return figures.marked_regime(result, level(result.cavitation)) if result.cavitation else ""

    return filled(
        row(_("Δp across the valve"), lambda r, _plate: in_unit(r.valve_dp), drop.symbol),
        row(_("Δp across the plate"), lambda _r, plate: in_unit(plate.dp), drop.symbol),
        row(_("Cavitation in the valve"), lambda r, _plate: of_the_valve(r)),
        row(_("Cavitation in the plate"), lambda _r, plate: level(plate.cavitation)),
        row(_("Mach after the plate"), lambda _r, plate: formatter.fixed(plate.mach, 3)),
        row(_("The valve alone"), lambda r, _plate: figures.levels_of_the_parts(r)[0], "dB(A)"),
        row(_("The plate alone"), lambda r, _plate: figures.levels_of_the_parts(r)[1], "dB(A)"),
    )
