"""Charts as SVG: one drawing for the page and the PDF, styled by attributes alone."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from math import ceil, floor, isfinite, log10

from django.utils.html import escape
from django.utils.safestring import SafeString, mark_safe

from common.symbols import SYMBOL
from sizing.numbers import significant

# Told apart with any colour vision, and by their dashes in a grey print.
COLOURS = ("#14588c", "#c8571b", "#2a7f62", "#8a4f9e", "#8c6d00", "#555555")
DASHES = ("", "7 3", "2 2", "9 3 2 3")
INK, GRID = "#3a4652", "#e1e6eb"
WIDTH, HEIGHT = 440, 250
_LEFT, _RIGHT, _TOP, _BOTTOM = 56, 14, 10, 38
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
        return cls(points, label, COLOURS[number % len(COLOURS)], DASHES[number % len(DASHES)])


@dataclass(frozen=True, slots=True)
class Axis:
    label: str
    log: bool = False
    high: float | None = None  # the data's, if not given
    band: tuple[float, float] | None = None  # the accepted range, shaded


@dataclass(slots=True)
class Chart:
    title: str
    x: Axis
    y: Axis
    series: list[Series] = field(default_factory=list)


class _Scale:
    def __init__(self, axis: Axis, values: list[float], start: float, end: float) -> None:
        self.axis, self.start, self.end = axis, start, end
        if axis.log:
            self.low, high = (
                floor(log10(min(values, default=1))),
                ceil(log10(max(values, default=1))),
            )
            self.high: float = max(high, self.low + 1)
            within = (1, 2, 5) if self.high - self.low <= 2 else (1,)
            decades = range(self.low, int(self.high))
            self.ticks = [*(m * 10.0**e for e in decades for m in within), 10.0**self.high]
            return
        top = axis.high or max([*values, *(axis.band or ())], default=1) or 1
        power = 10.0 ** floor(log10(top / 5))
        step = next(m * power for m in (1, 2, 5, 10) if top / (m * power) <= 6)
        count = ceil(top / step - 1e-9)
        self.low, self.high, self.ticks = 0, count * step, [n * step for n in range(count + 1)]

    def at(self, value: float) -> float:
        position = log10(value) if self.axis.log else value
        share = min(1.0, max(0.0, (position - self.low) / (self.high - self.low)))
        return round(self.start + share * (self.end - self.start), 1)


def _text(x: float, y: float, text: str, anchor: str = "middle", turn: bool = False) -> str:
    # WeasyPrint cannot centre a text that has lowered parts, so a subscript stays on the line.
    plain = escape(SYMBOL.sub(r"\1\2", text))
    place = f'transform="translate({x} {y}) rotate(-90)"' if turn else f'x="{x}" y="{y}"'
    return f'<text {place} text-anchor="{anchor}" fill="{INK}">{plain}</text>'


def _drawn(series: Series, points: Sequence[Point]) -> str:
    if series.shape:
        path = "".join(f"M{x} {y}{_SHAPES[series.shape]}" for x, y in points)
        fill = series.colour if series.shape in ("dot", "speck") else "#fff"
        return f'<path d="{path}" fill="{fill}" stroke="{series.colour}" stroke-width="1.2"/>'
    path = "M" + "L".join(f"{x} {y}" for x, y in points)
    dash = f' stroke-dasharray="{series.dash}"' if series.dash else ""
    return f'<path d="{path}" fill="none" stroke="{series.colour}" stroke-width="1.6"{dash}/>'


def _frame(x: _Scale, y: _Scale, decimal: str) -> Iterator[str]:
    if x.axis.band or y.axis.band:
        left, right = map(x.at, x.axis.band) if x.axis.band else (x.start, x.end)
        bottom, top = map(y.at, y.axis.band) if y.axis.band else (y.start, y.end)
        yield f'<path d="M{left} {top}H{right}V{bottom}H{left}z" fill="#e9f4ec"/>'
    rules = [f"M{x.at(tick)} {y.start}V{y.end}" for tick in x.ticks]
    rules += [f"M{x.start} {y.at(tick)}H{x.end}" for tick in y.ticks]
    yield f'<path d="{"".join(rules)}" stroke="{GRID}" fill="none"/>'
    yield f'<path d="M{x.start} {y.end}V{y.start}H{x.end}" stroke="{INK}" fill="none"/>'
    for tick in x.ticks:
        label = significant(tick, 3, decimal)
        yield _text(min(x.at(tick), WIDTH - 3.3 * len(label)), y.start + 14, label)
    for tick in y.ticks:
        yield _text(x.start - 5, y.at(tick) + 4, significant(tick, 3, decimal), "end")
    yield _text((x.start + x.end) / 2, y.start + 30, x.axis.label)
    yield _text(11, (y.start + y.end) / 2, y.axis.label, turn=True)


def _legend(series: Sequence[Series]) -> tuple[list[str], float]:
    parts, x, y = [], 4.0, HEIGHT + 6.0
    for each in (each for each in series if each.label):
        label = each.label if len(each.label) <= 60 else each.label[:59] + "…"
        width = 42 + 6 * len(label)
        if x > 4 and x + width > WIDTH:
            x, y = 4.0, y + 15
        sample = [(x + 9, y)] if each.shape else [(x, y), (x + 18, y)]
        parts += [_drawn(each, sample), _text(x + 22, y + 4, label, "start")]
        x += width
    return parts, y + 10 if parts else HEIGHT


def svg(chart: Chart, decimal: str = ".") -> SafeString:
    def usable(point: Point) -> bool:
        pairs = zip(point, (chart.x, chart.y), strict=True)
        return all(isfinite(value) and (value > 0 or not axis.log) for value, axis in pairs)

    lines = [(series, list(filter(usable, series.points))) for series in chart.series]
    xs, ys = ([point[n] for _series, points in lines for point in points] for n in (0, 1))
    x = _Scale(chart.x, xs, _LEFT, WIDTH - _RIGHT)
    y = _Scale(chart.y, ys, HEIGHT - _BOTTOM, _TOP)
    legend, height = _legend(chart.series)
    parts = [
        f'<svg class="chart" xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {height}" '
        f'role="img" aria-label="{escape(chart.title)}" font-size="11" '
        'font-family="Sheet, system-ui, sans-serif">',
        *_frame(x, y, decimal),
        *(_drawn(s, [(x.at(a), y.at(b)) for a, b in points]) for s, points in lines if points),
        *legend,
        "</svg>",
    ]
    return mark_safe("".join(parts))  # noqa: S308 - every text was escaped above
