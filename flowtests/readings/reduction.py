"""From a test's file and settings to its results."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

import numpy as np
from django.utils.translation import gettext as _

from catalog.models import FlowTest
from common.files.errors import UnreadableFileError
from common.formatting import current_formatter
from flowtests.readings.columns import Columns
from flowtests.readings.table import find_readings, first_barometer, travel_unit
from sizing.bench.readings import Floats, Readings, steady_runs
from sizing.bench.reduce import Reduction
from sizing.constants import WATER_DENSITY
from sizing.fluid import Phase
from sizing.messages import CaseError
from sizing.properties.library import Inlet
from sizing.properties.lookup import look_up
from sizing.properties.names import resolve, unknown
from sizing.reading.fields import Fields
from sizing.reading.pressures import read_atmosphere
from sizing.units import UNITS

PROPERTIES = ("density", "vapour_pressure", "viscosity")
TYPED = ("fluid", "t1", *PROPERTIES, "atmosphere")
SCALABLE = ("p1", "p2", "dp", "flow", "t1")
MAX_TRAVELS, NAMED_PROBLEMS = 40, 50


@dataclass(slots=True)
class Bench:
    reductions: list[Reduction] = field(default_factory=list)  # by rising travel
    problems: list[str] = field(default_factory=list)  # of rows that were left out
    notes: list[str] = field(default_factory=list)
    skipped: list[str] = field(default_factory=list)
    travel_unit: str = "%"


@lru_cache(maxsize=4096)
def _looked_up(name: str, t1: float, p1: float) -> Mapping[str, float] | CaseError:
    try:
        named = resolve(name)
        if named is None:
            return CaseError(unknown(name))
        inlet = Inlet(p1, None if np.isnan(t1) else t1, UNITS["bar(a)"], UNITS["degC"])
        return look_up(named, Phase.LIQUID, inlet).values
    except CaseError as error:
        return error


def _look_up(columns: Columns, p1: Floats, found: dict[str, Floats], bench: Bench) -> None:
    """Fill what is neither in the file nor typed. Nearby states share one look-up."""
    lacking = np.isnan(np.array(list(found.values()))).any(axis=0) & (p1 > 0)
    name, t1 = columns.typed.get("fluid", ""), np.round(columns.si("t1")[0], 1).tolist()
    names = columns.cells.get("fluid") or [name] * len(p1)
    pressures = np.exp(np.round(np.log(np.where(p1 > 0, p1, 1)) * 50) / 50).tolist()
    used = set()
    for position in np.flatnonzero(lacking).tolist() if any(names) else ():
        name = names[position] or name
        values = _looked_up(
            name, t1[position] if t1[position] == t1[position] else np.nan, pressures[position]
        )
        if not isinstance(values, CaseError):
            used.add(name)
            for key, column in found.items():
                if column[position] != column[position]:
                    column[position] = values.get(key, np.nan)
        elif np.isnan(found["density"][position]):
            columns.problems.setdefault(position, current_formatter().say(values.problems[0]))
    if used:
        bench.notes.append(_("Looked up as %(name)s") % {"name": ", ".join(sorted(used))} + ".")


def _travels(columns: Columns) -> Floats:
    """One that is written once holds for the rows under it."""
    travel = columns.pure("travel")
    written = np.where(np.isnan(travel), 0, np.arange(len(travel)))
    return travel[np.maximum.accumulate(written)]


def _readings(columns: Columns, bench: Bench) -> Readings:
    p1, (flow, is_volume) = columns.si("p1")[0], columns.si("flow")
    between = p1 - columns.si("p2")[0]
    dp = columns.si("dp")[0] if "dp" in columns.cells else between
    read = {key: columns.si(key) for key in PROPERTIES}
    found = {key: values for key, (values, _by_density) in read.items()}
    gravity = columns.pure("specific_gravity") * WATER_DENSITY
    found["density"] = np.where(np.isnan(found["density"]), gravity, found["density"])
    _look_up(columns, p1, found, bench)
    density, vapour = found["density"], found["vapour_pressure"]
    for fault, text in (
        (np.isnan(p1 + dp + flow), _("The flow or a pressure is missing.")),
        (
            ~((flow > 0) & (flow < 1e6) & (dp > 0)),
            _("The flow and the pressure drop must be above zero."),
        ),
        (
            ~((dp < p1) & (p1 < 1e9)),
            _("The pressure drop must be below the absolute inlet pressure."),
        ),
        (
            ~((density > 30) & (density < 25_000)),
            _("Give the liquid's density, or its name and temperature."),
        ),
        # Two gauges may be a hundredth of their reading apart.
        (
            np.abs(between - dp) > np.maximum(0.05 * dp, 0.01 * p1),
            _("The pressure drop disagrees with the two pressures."),
        ),
        (vapour >= p1, _("The liquid would be boiling at the inlet.")),
    ):
        for position in np.flatnonzero(fault).tolist():
            columns.problems.setdefault(position, text)
    viscosity = found["viscosity"] * np.where(read["viscosity"][1], density, 1)
    readings = Readings(
        columns.numbers, columns.numbers, np.round(_travels(columns), 1), p1, dp,
        flow * np.where(is_volume, density, 1), density, vapour,
        np.where(viscosity > 0, viscosity, np.nan), columns.vibration(),
        np.full(len(p1), np.nan),
    )  # fmt: skip
    sound = np.ones(len(p1), dtype=bool)
    sound[list(columns.problems)] = False
    for position in sorted(columns.problems)[:NAMED_PROBLEMS]:
        row = _("Row %(row)s") % {"row": int(columns.numbers[position])}
        bench.problems.append(f"{row}: {columns.problems[position]}")
    if len(columns.problems) > NAMED_PROBLEMS:
        bench.problems.append(
            _("Rows left out in all: %(count)s.") % {"count": len(columns.problems)}
        )
    return readings.where(sound)


def reduce_file(content: bytes, settings: Mapping[str, Any]) -> Bench:
    """`settings`: the `TYPED` values, 4–20 mA `ranges`, `excluded` rows, `sigmas` by travel."""
    table, typed = find_readings(content), {key: settings.get(key, "") for key in TYPED}
    bench = Bench(skipped=table.skipped(), travel_unit=travel_unit(table))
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
        readings = _readings(columns, bench)
    if "time" in columns.cells and (runs := steady_runs(readings)):
        text = _("The %(rows)s logged rows were averaged into %(runs)s steady runs.")
        bench.notes.append(text % {"rows": len(readings), "runs": len(runs)})
        readings = runs
    travels: Sequence[float] = np.unique(np.nan_to_num(readings.travel, nan=-1.0)).tolist()
    if len(travels) > MAX_TRAVELS:
        raise UnreadableFileError(
            _("There are more than %(most)s travels. Round them to the set values.")
            % {"most": MAX_TRAVELS}
        )
    for travel in travels:
        own = readings.where(np.nan_to_num(readings.travel, nan=-1.0) == travel)
        overruled = settings.get("sigmas", {}).get(travel_key(own.travel[0]), {})
        bench.reductions.append(Reduction(own, settings.get("excluded", ()), overruled))
    return bench


def travel_key(travel: float | None) -> str:
    return "" if travel is None or np.isnan(travel) else f"{travel:g}"


def bench_of(test: FlowTest) -> Bench:
    """If the file cannot be read with the present settings, the one problem says why."""
    try:
        return reduce_file(bytes(test.content), test.settings)
    except UnreadableFileError as error:
        return Bench(problems=[str(error)])
