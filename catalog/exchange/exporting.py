"""A team's valves, and the template for them, as tables."""

from collections.abc import Sequence

from catalog.valves.building import TEXTS, typed_points, typed_values
from catalog.valves.spec import CurveRow, ValveSpec
from common.files.writing import Cell, Table
from sizing.reading.curve import FACTORS

_EXPORTED = (
    *TEXTS, "valve_size", "characteristic", "rangeability", "rated_kv", "travel", "kv", *FACTORS,
    "xfz", "kc", "a_eta", "strouhal",
)  # fmt: skip


def catalogue_table(specs: Sequence[ValveSpec]) -> Table:
    """It imports again unchanged."""
    table: list[list[Cell]] = [list(_EXPORTED)]
    for spec in specs:
        values = typed_values(spec)
        rows: Sequence[CurveRow | None] = typed_points(spec)
        for row in rows or [None]:
            point: dict[str, Cell] = (
                {k: v for k, v in row._asdict().items() if v is not None} if row else {}
            )
            if row and spec.rotary:
                point["travel"] = f"{row.travel:g}°"
            table.append([(values | point).get(key) for key in _EXPORTED])
    return table


def template_table() -> Table:
    """One valve by its curve, and one by its rated Kv."""
    shared: dict[str, Cell] = {
        "maker": "Example",
        "body_type": "globe",
        "valve_size": "DN50",
        "rangeability": 50.0,
        "xt": 0.72,
        "fd": 0.46,
    }
    curve = (
        CurveRow(10, 1.2, 0.94),
        CurveRow(50, 5.7, 0.92),
        CurveRow(80, 18.3, 0.9),
        CurveRow(100, 40, 0.88),
    )
    rows: list[dict[str, Cell]] = [
        {
            "valve": "EX-50-EQ",
            "characteristic": "equal percentage",
            "travel": r.travel,
            "kv": r.kv,
            "fl": r.fl,
        }
        for r in curve
    ]
    rows.append({"valve": "EX-50-LIN", "characteristic": "linear", "rated_kv": 25.0, "fl": 0.9})
    return [list(_EXPORTED), *([{**shared, **row}.get(key) for key in _EXPORTED] for row in rows)]
