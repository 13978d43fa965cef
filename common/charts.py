"""Charts as SVG: one drawing for the page and the PDF, styled by attributes alone."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from math import ceil, floor, log10

from django.utils.html import escape
from django.utils.safestring import SafeString, mark_safe

from common.symbols import SYMBOL
from sizing.numbers import significant

# Told apart with any colour vision, and by their dashes in a grey print.
COLOURS = ("#14588c", "#c8571b", "#2a7f62", "#8a4f9e", "#8c6d00", "#555555")
DASHES = ("", "7 3", "2 2", "9 3 2 3")
INK = "#3a4652"
GRID = "#e1e6eb"
# Lengths are in the drawing's own units. The legend adds to the height.
WIDTH = 440
HEIGHT = 250
_LEFT_MARGIN = 56
_RIGHT_MARGIN = 14
_TOP_MARGIN = 10
_BOTTOM_MARGIN = 38
_HALF_DIGIT_WIDTH = 3.3
_LETTER_WIDTH = 6
_LEGEND_INDENT = 4.0
_LEGEND_ROW_HEIGHT = 15
_SAMPLE_WIDTH = 18  # of the piece of line before a label
_LABEL_OFFSET = 22  # from the start of its sample
_ENTRY_GAP = 20
_LONGEST_LABEL = 60  # letters
_MOST_STEPS = 6  # between the ticks of a linear axis
_SHORTEST_AXIS = 1e-100
_LARGEST_VALUE = 1e100  # beyond it, a tick could overflow
_TICK_DIGITS = 3
_SHAPES = {
    "dot": "m-4 0a4 4 0 1 0 8 0a4 4 0 1 0 -8 0z",
    "speck": "m-2.2 0a2.2 2.2 0 1 0 4.4 0a2.2 2.2 0 1 0 -4.4 0z",
    "triangle": "m0 -4.5l4.2 7.5h-8.4z",
    "diamond": "m0 -4.8l4.8 4.8l-4.8 4.8l-4.8 -4.8z",
    "square": "m-3.5 -3.5h7v7h-7z",
    "cross": "m-3 -3l6 6m0 -6l-6 6",
}
Point = tuple[float, float]


@dataclass(frozen=True, slots=True)
class Series:
    """A line, or with `shape` a marker at each point. One with a label is in the legend."""

    points: Sequence[Point]
    label: str = ""
    colour: str = INK
    dash: str = ""
    shape: str = ""

    @classmethod
    def line(cls, number: int, points: Sequence[Point], label: str = "") -> "Series":
        """In the colour and dashes of a chart's line of that number."""
        return cls(points, label, COLOURS[number % len(COLOURS)], DASHES[number % len(DASHES)])


@dataclass(frozen=True, slots=True)
class Axis:
    label: str
    log: bool = False
    high: float | None = None  # the data's, if not given
    band: tuple[float, float] | None = None  # the accepted range, shaded
    is_count: bool = False  # of a few things, with a tick for each


@dataclass(slots=True)
class Chart:
    title: str
    x: Axis
    y: Axis
    series: list[Series] = field(default_factory=list)


def _log_ticks(values: list[float]) -> list[float]:
    """Over the whole decades that hold the values, with 2 and 5 too if those are few."""
    first = floor(log10(min(values, default=1)))
    last = max(ceil(log10(max(values, default=1))), first + 1)
    multiples = (1, 2, 5) if last - first <= 2 else (1,)
    ticks = [multiple * 10.0**decade for decade in range(first, last) for multiple in multiples]
    return [*ticks, 10.0**last]


def _linear_ticks(axis: Axis, values: list[float]) -> list[float]:
    """In round steps, over zero and all that the axis must show."""
    shown = [0.0, *values, *(axis.band or ())]
    bottom, top = min(shown), axis.high or max(shown)
    if top - bottom < _SHORTEST_AXIS:  # an axis with nothing to show still needs a length
        bottom, top = 0, 1
    power = 10.0 ** floor(log10((top - bottom) / 5))
    round_steps = [multiple * power for multiple in (1, 2, 5, 10)]
    step = next(step for step in round_steps if (top - bottom) / step <= _MOST_STEPS)
    if axis.is_count:
        step = 1
    # A rounding error must not add a step.
    first, last = floor(bottom / step + 1e-9), ceil(top / step - 1e-9)
    return [number * step for number in range(first, last + 1)]


class _Scale:
    """An axis laid between two coordinates of the drawing, from its first tick to its last."""

    def __init__(self, axis: Axis, values: list[float], start: float, end: float) -> None:
        self.axis = axis
        self.start = start
        self.end = end
        self.ticks = _log_ticks(values) if axis.log else _linear_ticks(axis, values)
        self.low = self._position(self.ticks[0])
        self.high = self._position(self.ticks[-1])

    def _position(self, value: float) -> float:
        return log10(value) if self.axis.log else value

    def at(self, value: float) -> float:
        """The value's coordinate. One beyond the axis is drawn at its end."""
        share = (self._position(value) - self.low) / (self.high - self.low)
        share = min(1.0, max(0.0, share))
        return round(self.start + share * (self.end - self.start), 1)

    def band_edges(self) -> tuple[float, float]:
        """The coordinates of the accepted range, or of the whole axis if it has none."""
        if self.axis.band is None:
            return self.start, self.end
        low, high = self.axis.band
        return self.at(low), self.at(high)


def _text(x: float, y: float, text: str, anchor: str = "middle", turn: bool = False) -> str:
    # WeasyPrint cannot centre a text that has lowered parts, so a subscript stays on the line.
    plain = escape(SYMBOL.sub(r"\1\2", text))
    place = f'transform="translate({x} {y}) rotate(-90)"' if turn else f'x="{x}" y="{y}"'
    return f'<text {place} text-anchor="{anchor}" fill="{INK}">{plain}</text>'


def _drawn(series: Series, points: Sequence[Point]) -> str:
    """The series' line or markers, through points in the drawing's coordinates."""
    if series.shape:
        path = "".join(f"M{x} {y}{_SHAPES[series.shape]}" for x, y in points)
        fill = series.colour if series.shape in ("dot", "speck") else "#fff"
        return f'<path d="{path}" fill="{fill}" stroke="{series.colour}" stroke-width="1.2"/>'
    path = "M" + "L".join(f"{x} {y}" for x, y in points)
    dash = f' stroke-dasharray="{series.dash}"' if series.dash else ""
    return f'<path d="{path}" fill="none" stroke="{series.colour}" stroke-width="1.6"{dash}/>'


def _frame(x: _Scale, y: _Scale, decimal: str) -> Iterator[str]:
    """The shaded band, the grid, the axes and their labels."""
    if x.axis.band or y.axis.band:
        left, right = x.band_edges()
        bottom, top = y.band_edges()
        yield f'<path d="M{left} {top}H{right}V{bottom}H{left}z" fill="#e9f4ec"/>'
    rules = [f"M{x.at(tick)} {y.start}V{y.end}" for tick in x.ticks]
    rules += [f"M{x.start} {y.at(tick)}H{x.end}" for tick in y.ticks]
    yield f'<path d="{"".join(rules)}" stroke="{GRID}" fill="none"/>'
    yield f'<path d="M{x.start} {y.end}V{y.start}H{x.end}" stroke="{INK}" fill="none"/>'
    for tick in x.ticks:
        label = significant(tick, _TICK_DIGITS, decimal)
        rightmost = WIDTH - _HALF_DIGIT_WIDTH * len(label)
        yield _text(min(x.at(tick), rightmost), y.start + 14, label)
    for tick in y.ticks:
        yield _text(x.start - 5, y.at(tick) + 4, significant(tick, _TICK_DIGITS, decimal), "end")
    yield _text((x.start + x.end) / 2, y.start + 30, x.axis.label)
    yield _text(11, (y.start + y.end) / 2, y.axis.label, turn=True)


def _shortened(label: str) -> str:
    return label if len(label) <= _LONGEST_LABEL else label[: _LONGEST_LABEL - 1] + "…"


def _legend(all_series: Sequence[Series]) -> tuple[list[str], float]:
    """Its elements, in rows under the chart, and the height of the drawing with them."""
    labelled = [series for series in all_series if series.label]
    if not labelled:
        return [], HEIGHT
    parts = []
    x = _LEGEND_INDENT
    y = HEIGHT + 6.0
    for series in labelled:
        label = _shortened(series.label)
        width = _LABEL_OFFSET + _LETTER_WIDTH * len(label) + _ENTRY_GAP
        if x > _LEGEND_INDENT and x + width > WIDTH:
            x = _LEGEND_INDENT
            y += _LEGEND_ROW_HEIGHT
        sample = [(x + _SAMPLE_WIDTH / 2, y)] if series.shape else [(x, y), (x + _SAMPLE_WIDTH, y)]
        parts.append(_drawn(series, sample))
        parts.append(_text(x + _LABEL_OFFSET, y + 4, label, "start"))
        x += width
    return parts, y + 10


def _can_show(axis: Axis, value: float) -> bool:
    return abs(value) < _LARGEST_VALUE and (value > _SHORTEST_AXIS or not axis.log)


def _usable_points(chart: Chart, series: Series) -> list[Point]:
    return [(x, y) for x, y in series.points if _can_show(chart.x, x) and _can_show(chart.y, y)]


def svg(chart: Chart, decimal: str = ".") -> SafeString:
    """The chart as an <svg> element, with `decimal` as the mark in its numbers."""
    usable = [_usable_points(chart, series) for series in chart.series]
    all_points = [point for points in usable for point in points]
    x_scale = _Scale(chart.x, [x for x, _y in all_points], _LEFT_MARGIN, WIDTH - _RIGHT_MARGIN)
    y_scale = _Scale(chart.y, [y for _x, y in all_points], HEIGHT - _BOTTOM_MARGIN, _TOP_MARGIN)
    paths = []
    for series, points in zip(chart.series, usable, strict=True):
        if points:
            placed = [(x_scale.at(x), y_scale.at(y)) for x, y in points]
            paths.append(_drawn(series, placed))
    legend, height = _legend(chart.series)
    parts = [
        f'<svg class="chart" xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {height}" '
        f'role="img" aria-label="{escape(chart.title)}" font-size="11" '
        'font-family="Sheet, system-ui, sans-serif">',
        *_frame(x_scale, y_scale, decimal),
        *paths,
        *legend,
        "</svg>",
    ]
    return mark_safe("".join(parts))  # noqa: S308 - every text was escaped above
