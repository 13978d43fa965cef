"""A test's results as tables and charts, for its page and its report."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from django.utils.translation import gettext as _

from common.charts import COLOURS, Axis, Chart, Point, Series, svg
from common.formatting import current_formatter
from flowtests.readings.reduction import Bench
from sizing.bench.readings import Flags, Floats
from sizing.bench.reduce import Reduction
from sizing.constants import AV_PER_KV, KV_PER_CV

NAMES = {
    "kv": "Kv",
    "cv": "Cv",
    "av": "A_v, mm²",
    "fl": "F_L",
    "kc": "K_c",
    "sigma_i": "σ_i",
    "sigma_c": "σ_c",
    "sigma_mv": "σ_mv",
}
LEAST_TELLING_FL = 0.4  # every valve has more, so a lower bound under it says nothing
LISTED_ROWS, DRAWN_ROWS = 300, 400
_DASHES = {"sigma_i": "2 3", "sigma_c": "6 3", "sigma_mv": "9 3 2 3"}
Labelled = Sequence[tuple[str, Reduction]]


def labelled(bench: Bench, name: str = "") -> list[tuple[str, Reduction]]:
    formatter = current_formatter()
    travels = (
        "" if r.travel is None else f"{_('Travel')} {formatter.number(r.travel)}"
        for r in bench.reductions
    )
    return [
        (", ".join(filter(None, (name, text))), r)
        for text, r in zip(travels, bench.reductions, strict=True)
    ]


def figure_table(reductions: Labelled) -> list[tuple[str, list[str]]]:
    formatter = current_formatter()

    def text(name: str, reduction: Reduction) -> str:
        value = reduction.figures()[name]
        if value is None:
            least = reduction.fl_at_least if name == "fl" else None
            return f"≥ {formatter.number(least, 2)}" if least and least > LEAST_TELLING_FL else "–"
        if name not in ("kv", "cv", "av"):
            return formatter.fixed(value, 2)
        value *= 1e6 if name == "av" else 1
        mean = formatter.number(value, 4, pad=True)
        places = len(mean.partition(formatter.decimal)[2])
        return mean + (
            f" ± {formatter.fixed(value * reduction.spread, places)}" if reduction.spread else ""
        )

    return [(label, [text(name, r) for _label, r in reductions]) for name, label in NAMES.items()]


def _points(x: Floats, y: Floats, chosen: Flags) -> list[Point]:
    step = 1 + int(chosen.sum()) // DRAWN_ROWS
    return list(zip(x[chosen][::step].tolist(), y[chosen][::step].tolist(), strict=True))


def charts(reductions: Labelled) -> list[tuple[str, str]]:
    flow = Chart(
        _("Flow against pressure drop"), Axis("√Δp, Δp in bar"), Axis(f"{_('Flow')}, m³/h")
    )
    reynolds = Chart(
        _("Cv against Reynolds number"), Axis(_("Reynolds number"), log=True), Axis("Cv")
    )
    vibration = Chart(_("Vibration against σ"), Axis("σ", log=True), Axis(_("Vibration"), log=True))
    for number, (label, each) in enumerate(reductions):
        r, colour, used = each.readings, COLOURS[number % len(COLOURS)], each.reasons == ""
        root, measured = np.sqrt(r.dp / 1e5), (r.vibration > 0) & (r.sigma > 0)
        for chart, x, y, known in (
            (flow, root, 3600 * r.mass_flow / r.density, r.dp > 0),
            (reynolds, each.reynolds, each.row_kv / KV_PER_CV, each.reynolds > 0),
            (vibration, r.sigma, r.vibration, measured),
        ):
            if known.any():
                chart.series.append(
                    Series(_points(x, y, known & used), label, colour, shape="speck")
                )
                chart.series.append(
                    Series(_points(x, y, known & ~used), colour=colour, shape="cross")
                )
        if each.kv:
            slope = 3600 * AV_PER_KV * each.kv * float(np.sqrt(1e5 / r.density.mean()))
            flow.series.append(
                Series([(0, 0), (root.max(), slope * root.max())], colour=colour, dash="4 3")
            )
        if measured.any():
            vibration.series.append(Series(each.fitted_line, colour=colour))
            ends = (float(r.vibration[measured].min()), float(r.vibration[measured].max()))
            vibration.series += (
                Series([(s, v) for v in ends], colour=colour, dash=_DASHES[name])
                for name, s in each.sigmas.items()
                if s
            )
    if vibration.series:
        vibration.series += (Series([], NAMES[name], dash=dash) for name, dash in _DASHES.items())
    drawn = [chart for chart in (flow, reynolds, vibration) if chart.series]
    for chart in drawn:
        chart.series.append(Series([], _("not in the mean"), shape="cross"))
    return [(chart.title, svg(chart, current_formatter().decimal)) for chart in drawn]


def _rows(reduction: Reduction, figures: Sequence[str]) -> Iterator[dict[str, Any]]:
    formatter = current_formatter()
    for row in reduction.rows(LISTED_ROWS):
        settled = (
            ""
            if row["drift"] is None
            else f"{_('drift')} {formatter.fixed(100 * row['drift'], 1)} %"
        )
        yield {
            "number": str(row["row"]),
            "span": "–".join(map(str, dict.fromkeys((row["row"], row["last_row"])))),
            "cells": [formatter.number(row[name]) for name in figures],
            "remark": ", ".join(filter(None, (_(row["reason"]) if row["reason"] else "", settled))),
            "excluded": row["reason"] == "excluded",
        }


def _filled_columns(bench: Bench) -> dict[str, str]:
    columns = {
        "travel": _("Travel"),
        "p1_kpa": "p₁, kPa(a)",
        "dp_kpa": "Δp, kPa",
        "mass_flow_kg_h": "kg/h",
        "cv": "Cv",
        "sigma": "σ",
        "reynolds": "Re_v",
        "vibration": _("Vibration"),
    }
    rows = [row for reduction in bench.reductions for row in reduction.rows(LISTED_ROWS)]
    return {key: label for key, label in columns.items() if any(row[key] for row in rows)}


def summary(bench: Bench, *, rig_check: bool) -> dict[str, Any]:
    formatter, reductions = current_formatter(), labelled(bench)
    columns = _filled_columns(bench)
    checked = bench.reductions[-1].rig_check() if rig_check and bench.reductions else ()
    return {
        "bench": bench,
        "headings": [label for label, _reduction in reductions],
        "figures": figure_table(reductions),
        "warnings": [
            ": ".join(filter(None, (label, formatter.say(w))))
            for label, r in reductions
            for w in r.warnings
        ],
        "rig": [
            (NAMES[name], formatter.number(wanted), formatter.number(ours, 3), passes)
            for name, wanted, ours, passes in checked
        ],
        "charts": charts(reductions),
        "columns": columns.values(),
        "rows": [row for each in bench.reductions for row in _rows(each, list(columns))],
        "more": any(len(reduction.readings) > LISTED_ROWS for reduction in bench.reductions),
    }
