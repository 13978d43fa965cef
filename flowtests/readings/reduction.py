"""From a test's file and settings to its results."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from django.utils.translation import gettext as _

from catalog.models import FlowTest
from common.files.errors import UnreadableFileError
from common.files.ledger import Ledger, Reason
from common.formatting import current_formatter
from flowtests.readings.columns import Columns
from flowtests.readings.liquid import PROPERTIES, Liquid, read_liquid
from flowtests.readings.table import find_readings, first_barometer, travel_unit
from sizing.bench.readings import Floats, Readings, steady_runs
from sizing.bench.reduce import Reduction
from sizing.reading.fields import Fields
from sizing.reading.pressures import read_atmosphere

TYPED = ("fluid", "t1", *PROPERTIES, "atmosphere")
SCALABLE = ("p1", "p2", "dp", "flow", "t1")
MAX_TRAVELS = 40
NAMED_PROBLEMS = 50
# Beyond these, a reading is a mistake.
MOST_FLOW = 1e6  # kg/s or m³/s
MOST_PRESSURE = 1e9  # Pa
LEAST_DENSITY = 30  # kg/m³
MOST_DENSITY = 25_000  # kg/m³
# How far a measured drop may be from p₁ − p₂: the larger of these two.
DROP_TOLERANCE = 0.05  # of the drop
GAUGE_TOLERANCE = 0.01  # of p₁
_NO_TRAVEL = -1.0  # groups the rows without a travel, as NaN cannot


@dataclass(slots=True)
class Bench:
    """All that a test's file gave."""

    reductions: list[Reduction] = field(default_factory=list)  # by rising travel
    problems: list[str] = field(default_factory=list)  # of rows that were left out
    notes: list[str] = field(default_factory=list)
    skipped: list[str] = field(default_factory=list)
    travel_unit: str = ""  # where the file names one
    ledgers: list[Ledger] = field(default_factory=list)


def _travels(columns: Columns) -> Floats:
    """One that is written once holds for the rows under it."""
    travel = columns.pure("travel")
    written = np.where(np.isnan(travel), 0, np.arange(len(travel)))
    return travel[np.maximum.accumulate(written)]


def _mark_faults(
    columns: Columns, *, p1: Floats, p2: Floats, dp: Floats, flow: Floats, liquid: Liquid
) -> None:
    """Adds the rows that cannot be right to the columns' problems."""
    missing = np.isnan(p1 + dp + flow)
    flows = (flow > 0) & (flow < MOST_FLOW) & (dp > 0)
    drop_fits = (dp < p1) & (p1 < MOST_PRESSURE)
    has_density = (liquid.density > LEAST_DENSITY) & (liquid.density < MOST_DENSITY)
    disagrees = np.abs(p1 - p2 - dp) > np.maximum(DROP_TOLERANCE * dp, GAUGE_TOLERANCE * p1)
    for fault, text in (
        (missing, _("The flow or a pressure is missing.")),
        (~flows, _("The flow and the pressure drop must be above zero.")),
        (~drop_fits, _("The pressure drop must be below the absolute inlet pressure.")),
        (~has_density, _("Give the liquid's density, or its name and temperature.")),
        (disagrees, _("The pressure drop disagrees with the two pressures.")),
        (liquid.vapour_pressure >= p1, _("The liquid would be boiling at the inlet.")),
    ):
        for position in np.flatnonzero(fault).tolist():
            columns.problems.setdefault(position, text)


def _named_problems(columns: Columns) -> list[str]:
    texts = []
    for position in sorted(columns.problems)[:NAMED_PROBLEMS]:
        row = _("Row %(row)s") % {"row": int(columns.row_numbers[position])}
        texts.append(f"{row}: {columns.problems[position]}")
    if len(columns.problems) > NAMED_PROBLEMS:
        texts.append(_("Rows left out in all: %(count)s.") % {"count": len(columns.problems)})
    return texts


def _read_rows(columns: Columns, bench: Bench) -> Readings:
    """The sound rows. Tells `bench` of the others, and of what was looked up."""
    p1 = columns.si("p1").values
    flow = columns.si("flow")
    p2 = columns.si("p2").values
    dp = columns.si("dp").values if "dp" in columns.cells else p1 - p2
    liquid = read_liquid(columns, p1)
    if liquid.looked_up:
        names = ", ".join(sorted(liquid.looked_up))
        bench.notes.append(_("Looked up as %(name)s") % {"name": names} + ".")
    _mark_faults(columns, p1=p1, p2=p2, dp=dp, flow=flow.values, liquid=liquid)
    readings = Readings(
        row=columns.row_numbers,
        last_row=columns.row_numbers,
        travel=np.round(_travels(columns), 1),
        p1=p1,
        dp=dp,
        mass_flow=flow.values * np.where(flow.needs_density, liquid.density, 1),
        density=liquid.density,
        vapour_pressure=liquid.vapour_pressure,
        viscosity=liquid.viscosity,
        vibration=columns.vibration(),
        drift=np.full(len(p1), np.nan),
    )
    bench.problems += _named_problems(columns)
    sound = np.ones(len(p1), dtype=bool)
    sound[list(columns.problems)] = False
    return readings.where(sound)


def _reduce_by_travel(readings: Readings, settings: Mapping[str, Any]) -> list[Reduction]:
    row_travels = np.nan_to_num(readings.travel, nan=_NO_TRAVEL)
    travels: Sequence[float] = np.unique(row_travels).tolist()
    if len(travels) > MAX_TRAVELS:
        raise UnreadableFileError(
            _("There are more than %(most)s travels. Round them to the set values.")
            % {"most": MAX_TRAVELS}
        )
    reductions = []
    for travel in travels:
        own = readings.where(row_travels == travel)
        overruled = settings.get("sigmas", {}).get(travel_key(own.travel[0]), {})
        reductions.append(Reduction(own, settings.get("excluded", ()), overruled))
    return reductions


def reduce_file(content: bytes, settings: Mapping[str, Any]) -> Bench:
    """`settings`: the `TYPED` values, 4–20 mA `ranges`, `excluded` rows, `sigmas` by travel."""
    table, ledgers = find_readings(content)
    typed = {key: settings.get(key, "") for key in TYPED}
    skipped = [column.text for column in table.columns if column.text and not column.heading]
    bench = Bench(skipped=skipped, travel_unit=travel_unit(table), ledgers=ledgers)
    bench.notes += (current_formatter().say(doubt.message) for doubt in table.ledger.doubts())
    for ledger in ledgers:
        if ledger.set_aside_for is Reason.OTHER_SHEET and ledger.worksheet.rows:
            text = _("No readings were found on the worksheet “%(name)s”, so it is skipped.")
            bench.notes.append(text % {"name": ledger.worksheet.name})
    if barometer := first_barometer(table):
        typed["atmosphere"] = barometer
        text = _("Gauge pressures are above %(pressure)s, the file's first atmospheric pressure.")
        bench.notes.append(text % {"pressure": barometer})
    fields = Fields(typed)
    air = read_atmosphere(fields)
    if fields.problems:
        raise UnreadableFileError(current_formatter().say(fields.problems[0]))
    columns = Columns(table, typed, settings.get("ranges", {}), air)
    with np.errstate(all="ignore"):
        readings = _read_rows(columns, bench)
    if "time" in columns.cells and (runs := steady_runs(readings)):
        text = _("The %(rows)s logged rows were averaged into %(runs)s steady runs.")
        bench.notes.append(text % {"rows": len(readings), "runs": len(runs)})
        readings = runs
    bench.reductions = _reduce_by_travel(readings, settings)
    return bench


def travel_key(travel: float | None) -> str:
    """A travel as the settings and the form's field names write it."""
    return "" if travel is None or np.isnan(travel) else f"{travel:g}"


def bench_of(test: FlowTest) -> Bench:
    """If the file cannot be read with the present settings, the one problem says why."""
    try:
        return reduce_file(bytes(test.content), test.settings)
    except UnreadableFileError as error:
        return Bench(problems=[str(error)])
