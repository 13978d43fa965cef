"""The chart of flow against √Δp, or √x for a gas."""

from collections.abc import Sequence
from math import sqrt

from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from common.charts import Axis, Chart, Point, Series, svg
from datasheets.sheet import figures
from sizing.messages import Formatter
from sizing.result import Result
from sizing.units import Unit

_SHAPES = {"incipient": "triangle", "constant": "diamond", "choked": "square"}


def flow_chart(
    results: Sequence[Result], flow: Unit, drop: Unit, formatter: Formatter
) -> SafeString | None:
    """Each case is drawn at its own opening, so its point lies on its line."""
    solved = [result for result in results if result.working and figures.flow_in(flow, result, 1.0)]
    if not solved:
        return None
    by_ratio = all(result.phase == "gas" for result in solved)

    def place(result: Result, point: Sequence[float]) -> Point:
        dp = point[0] / (result.p1 or 1) if by_ratio else drop.from_si(point[0])
        return sqrt(dp), figures.flow_in(flow, result, point[1]) or 0.0

    x = Axis("√x,  x = Δp / p₁" if by_ratio else f"√Δp,  Δp in {drop.symbol}")
    chart = Chart(_("Flow against pressure drop"), x, Axis(f"{_('Flow')}, {flow.symbol}"))
    markers: list[Series] = []
    names = {
        "dot": _("operating point"),
        "triangle": _("cavitation begins"),
        "diamond": _("constant cavitation"),
        "square": _("choking begins"),
    }
    for number, result in enumerate(solved):
        points = [place(result, point) for point in result.working["line"]]
        line = Series.line(
            number, points, figures.case_label(result.case) if len(solved) > 1 else ""
        )
        chart.series.append(line)
        marked = {_SHAPES[name]: point for name, point in result.working["onsets"].items()}
        for shape, point in (marked | {"dot": (result.dp or 0, result.mass_flow or 0)}).items():
            markers.append(Series([place(result, point)], colour=line.colour, shape=shape))
    used = {marker.shape for marker in markers}
    chart.series += markers + [Series([], name, shape=s) for s, name in names.items() if s in used]
    return svg(chart, formatter.decimal)
