"""The chart of a liquid's pressure through the stages and any plate, against p_v."""

from collections.abc import Sequence

from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from common.charts import Axis, Chart, Series, svg
from datasheets.sheet import figures
from sizing.messages import Formatter
from sizing.result import Result
from sizing.units import Unit

LOWEST_SHOWN = 1e3  # Pa; a logarithmic axis has no zero


def _title(drawn: Sequence[Result]) -> str:
    if any(result.has_warning("stages_estimated") for result in drawn):
        return _("Pressure through the stages, estimated")
    return _("Pressure through the stages")


def stage_chart(
    results: Sequence[Result], drop: Unit, formatter: Formatter
) -> tuple[str, SafeString] | None:
    """Its title and its SVG. Between two stages' pressures is the dip of the vena contracta."""
    drawn = [result for result in results if "profile" in result.working]
    if not drawn:
        return None
    unit = drop.absolute

    def height(pressure: float) -> float:
        return unit.from_si(max(pressure, LOWEST_SHOWN))

    has_plate = any(result.plate for result in drawn)
    across = _("Stages passed; the last is the plate") if has_plate else _("Stages passed")
    chart = Chart(_title(drawn), Axis(across, is_count=True), Axis(f"p, {unit.symbol}", log=True))
    for number, result in enumerate(drawn):
        points = [(place, height(pressure)) for place, pressure in result.working["profile"]]
        name = figures.case_label(result.case) if len(drawn) > 1 else ""
        line = Series.line(number, points, name)
        boiling = height(result.properties["vapour_pressure"])
        level = [(0.0, boiling), (points[-1][0], boiling)]
        chart.series += [line, Series(level, colour=line.colour, dash="1 3")]
    chart.series.append(Series([], _("Vapour pressure"), dash="1 3"))
    return chart.title, svg(chart, formatter.decimal)
