"""A team's valves, and the template for them, as tables."""

from collections.abc import Mapping, Sequence

from catalog.valves.building import TEXTS
from catalog.valves.spec import CurveRow, ValveSpec
from catalog.valves.typed import typed_points, typed_values
from common.files.writing import Cell, Table
from sizing.reading.curve import FACTORS

_EXPORTED = (
    *TEXTS, "valve_size", "characteristic", "rangeability", "rated_kv", "travel", "kv", *FACTORS,
    "xfz", "kc", "a_eta", "strouhal", "inverse_sigma_c", "stages", "last_stage_ratio",
    "torque_factors",
)  # fmt: skip


def _row(cells: Mapping[str, Cell]) -> list[Cell]:
    return [cells.get(key) for key in _EXPORTED]


def _point_cells(point: CurveRow, *, rotary: bool) -> dict[str, Cell]:
    cells = {key: value for key, value in point._asdict().items() if value is not None}
    if rotary:
        cells["travel"] = f"{point.travel:g}°"
    return cells


def catalogue_table(specs: Sequence[ValveSpec]) -> Table:
    """A row for each point of a curve, or one for a valve without. It imports again unchanged."""
    table: list[list[Cell]] = [list(_EXPORTED)]
    for spec in specs:
        values = typed_values(spec)
        if not spec.points:
            table.append(_row(values))
        for point in typed_points(spec):
            table.append(_row(values | _point_cells(point, rotary=spec.rotary)))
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
    by_curve = shared | {"valve": "EX-50-EQ", "characteristic": "equal percentage"}
    by_rated_kv: dict[str, Cell] = {
        **shared,
        "valve": "EX-50-LIN",
        "characteristic": "linear",
        "rated_kv": 25.0,
        "fl": 0.9,
    }
    curve_rows = [_row(by_curve | _point_cells(point, rotary=False)) for point in curve]
    return [list(_EXPORTED), *curve_rows, _row(by_rated_kv)]
