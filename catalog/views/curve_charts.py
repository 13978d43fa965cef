"""Kv, F_L, x_T and F_d against travel, for one valve or several."""

from collections.abc import Sequence

from django.utils.translation import gettext as _

from common.charts import Axis, Chart, Series, svg
from common.formatting import current_formatter
from sizing.curves import TableCurve
from sizing.valve import Valve


def _values(valve: Valve) -> list[tuple[float, ...]]:
    curve = valve.curve
    if curve is None:
        return []
    travels = curve.travel if isinstance(curve, TableCurve) else [step / 40 for step in range(41)]
    return [(100 * h, curve.kv_at(h), *valve.factors_at(curve.kv_at(h))) for h in travels]


def curve_charts(valves: Sequence[Valve]) -> list[tuple[str, str]]:
    tables, travel = [_values(valve) for valve in valves], Axis(_("Travel") + ", %", high=100)
    charts: list[tuple[str, str]] = []
    for column, name in enumerate(("Kv", "F_L", "x_T", "F_d"), 1):
        series = [
            Series.line(
                n,
                [(row[0], row[column]) for row in table],
                valve.model or "" if len(valves) > 1 else "",
            )
            for n, (valve, table) in enumerate(zip(valves, tables, strict=True))
        ]
        chart = Chart(name, travel, Axis(name, high=None if name == "Kv" else 1), series)
        charts.append((name, svg(chart, current_formatter().decimal)))
    return charts
