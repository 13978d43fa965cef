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


def _marker_names() -> dict[str, str]:
    return {
        "dot": _("operating point"),
        "triangle": _("cavitation begins"),
        "diamond": _("constant cavitation"),
        "square": _("choking begins"),
    }


def _marked_points(result: Result) -> dict[str, Sequence[float]]:
    """Δp in Pa and mass flow in kg/s, by the shape that marks them."""
    marked = {_SHAPES[name]: point for name, point in result.working["onsets"].items()}
    marked["dot"] = (result.valve_dp, result.mass_flow)
    return marked


def flow_chart(
    results: Sequence[Result], flow: Unit, drop: Unit, formatter: Formatter
) -> SafeString | None:
    """Each case is drawn at its own opening, so its point lies on its line."""
    drawn = [result for result in results if result.working and figures.flow_in(flow, result, 1.0)]
    if not drawn:
        return None
    by_ratio = all(result.phase == "gas" for result in drawn)

    def place(result: Result, point: Sequence[float]) -> Point:
        dp, mass_flow = point
        height = figures.flow_in(flow, result, mass_flow)
        assert height is not None
        return sqrt(dp / result.p1 if by_ratio and result.p1 else drop.from_si(dp)), height

    across = Axis("√x,  x = Δp / p₁" if by_ratio else f"√Δp,  Δp in {drop.symbol}")
    chart = Chart(_("Flow against pressure drop"), across, Axis(f"{_('Flow')}, {flow.symbol}"))
    markers: list[Series] = []
    for number, result in enumerate(drawn):
        points = [place(result, point) for point in result.working["line"]]
        name = figures.case_label(result.case) if len(drawn) > 1 else ""
        line = Series.line(number, points, name)
        chart.series.append(line)
        for shape, point in _marked_points(result).items():
            markers.append(Series([place(result, point)], colour=line.colour, shape=shape))
    used = {marker.shape for marker in markers}
    names = _marker_names().items()
    legend = [Series([], name, shape=shape) for shape, name in names if shape in used]
    chart.series += markers + legend
    return svg(chart, formatter.decimal)
