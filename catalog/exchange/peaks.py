"""A butterfly passes a little less wide open than just before, where its disc lies in the flow."""

from catalog.valves.typed import Entries, TypedValve
from sizing.mechanical.reading.valve_words import Body, read_body
from sizing.numbers import split_number

_EARLIEST_PEAK = 0.7  # of the full travel
_DEEPEST_DIP = 0.8  # of the peak; a deeper fall is a slip of the keys


def _figures(point: Entries) -> tuple[float, float]:
    """Its travel, and its flow coefficient."""
    coefficient = point.get("kv") or point["cv"]
    return split_number(point["travel"].text, ".,")[0], split_number(coefficient.text)[0]


def cut_at_the_peak(valve: TypedValve) -> str:
    """Drops the points after it. Returns its travel as typed, or nothing if there is no dip."""
    style = valve.values.get("body_type")
    body = read_body(style.text) if style else None
    if not (body is Body.BUTTERFLY or (valve.degrees and body is None)):
        return ""
    try:
        points = sorted(valve.points, key=_figures)
    except (KeyError, ValueError):  # the builder says what is wrong
        return ""
    figures = list(map(_figures, points))
    if not figures:
        return ""
    at = max(range(len(points)), key=lambda place: figures[place][1])
    (travel, peak), (full_travel, last) = figures[at], figures[-1]
    lowest = min(coefficient for _travel, coefficient in figures[at:])
    if last == peak or travel < _EARLIEST_PEAK * full_travel or lowest < _DEEPEST_DIP * peak:
        return ""
    valve.points = points[: at + 1]
    valve.per_cent = False  # it no longer ends at 100
    for key in ("rated_kv", "rated_cv"):  # which are those wide open
        valve.values.pop(key, None)
    return f"{travel:g}{'°' if valve.degrees else ' %'}"
