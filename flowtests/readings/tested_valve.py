"""Makes or updates a team's valve from a test."""

from collections.abc import Mapping
from typing import NamedTuple

from django.db import transaction
from django.utils.translation import gettext as _

from catalog.exchange import storing
from catalog.models import FlowTest, Valve
from catalog.valves.building import FULL_TRAVEL, Builder
from catalog.valves.lookup import model_key
from catalog.valves.spec import ValveSpec
from catalog.valves.typed import NO_ROW, Entries, Entry, TypedValve, typed_points, typed_values
from common.formatting import current_formatter
from flowtests.readings.reduction import Bench
from sizing.reading.curve import FACTORS

Values = dict[str, str | float | None]
Point = dict[str, float | None]


class _Measured(NamedTuple):
    """The results at a travel that gave a Kv."""

    travel: float | None
    kv: float
    fl: float | None
    sigmas: Mapping[str, float | None]


def _measured(bench: Bench) -> list[_Measured]:
    """By rising travel."""
    return [
        _Measured(each.travel, each.kv, each.fl, each.sigmas)
        for each in bench.reductions
        if each.kv
    ]


def _entries(values: Mapping[str, str | float | None]) -> Entries:
    return {
        key: Entry(NO_ROW, value if isinstance(value, str) else f"{value:.6e}")
        for key, value in values.items()
        if value not in (None, "")
    }


def _values(widest: _Measured, named: Mapping[str, str], before: ValveSpec | None) -> Values:
    """Those of the valve as a whole. The test gives F_L, x_Fz = 1/σ_i and K_c = 1/σ_c."""
    values: Values = {"body_type": "globe"}
    if before:
        values.update(typed_values(before))
    values.update((key, text) for key, text in named.items() if text)
    if widest.fl:
        values["fl"] = widest.fl
    if sigma_i := widest.sigmas["sigma_i"]:
        values["xfz"] = 1 / sigma_i
    if sigma_c := widest.sigmas["sigma_c"]:
        values["kc"] = 1 / sigma_c
    return values


def _measured_curve(measured: list[_Measured], known_fl: float | None) -> list[Point]:
    """`known_fl` is the F_L that the valve had fully open, for a test that found none there."""
    points: list[Point] = [
        {"travel": each.travel, "kv": each.kv, "fl": each.fl} for each in measured
    ]
    points[-1]["fl"] = measured[-1].fl or known_fl
    # F_L falls as a valve opens, so one from a small opening must not stand for the widest.
    if not points[-1]["fl"]:
        return [point | {"fl": None} for point in points]
    return points


def _scaled_curve(before: ValveSpec, widest: _Measured) -> list[Point]:
    """After a test at one opening, the curve keeps its shape."""
    scale = widest.kv / before.rated_kv
    points = [row._replace(kv=row.kv * scale)._asdict() for row in typed_points(before)]
    if widest.fl and points[-1]["fl"]:
        points[-1]["fl"] = widest.fl
    return points


def _typed(bench: Bench, named: Mapping[str, str], before: ValveSpec | None) -> TypedValve:
    """What the test did not measure stays as the valve had it."""
    measured = _measured(bench)
    widest = measured[-1]
    values = _values(widest, named, before)
    points: list[Point] = []
    if len(measured) > 1:
        if before:  # its factors along the old curve give way to their values wide open
            for key in FACTORS:
                if not values[key] and key not in before.estimated:
                    values[key] = getattr(before.type, key)
        known_fl = before.type.fl if before and values.get("fl") else None
        points = _measured_curve(measured, known_fl)
    elif before and before.points:
        points = _scaled_curve(before, widest)
    values["rated_kv"] = None if points else widest.kv
    return TypedValve(
        values=_entries(values),
        points=[_entries(point) for point in points],
        degrees=bench.travel_unit == "°" or bool(before and before.rotary),
    )


def _stops_short(bench: Bench, before: ValveSpec | None) -> bool:
    """Whether the widest tested travel is known to be less than the rated one."""
    measured = _measured(bench)
    travel = measured[-1].travel
    if travel is None:
        return False
    if before and before.points:
        return travel < before.points[-1].travel
    # A new valve's curve in degrees or millimetres is rated wherever it ends.
    has_own_scale = bench.travel_unit != "%" and len(measured) > 1 and before is None
    return travel < (0 if has_own_scale else FULL_TRAVEL)


@transaction.atomic
def save_valve(test: FlowTest, bench: Bench, named: Mapping[str, str]) -> Valve | list[str]:
    """The valve, or why there is none. `named` holds its model, size and characteristic."""
    measured = _measured(bench)
    if not measured:
        return [_("The test gives no flow coefficient.")]
    stored = {model_key(spec.model): (valve, spec) for valve, spec in test.team.valves.with_specs()}
    valve, before = stored.get(model_key(named["valve"]), (None, None))
    if _stops_short(bench, before):
        return [_("The valve was not tested fully open, so its rated coefficient is not known.")]
    if len(measured) == 1 and not named["characteristic"] and not before:
        return [_("A test at one travel gives no curve. Choose the characteristic.")]
    builder = Builder(_typed(bench, named, before))
    spec = builder.build()
    if spec is None:
        return [current_formatter().say(problem) for _row, problem in builder.problems]
    (test.valve,) = storing.write(test.team, [storing.Change(spec, valve, "changed")])
    test.valve.tested_version = test.valve.version
    test.valve.save(update_fields=["tested_version"])
    test.team.flow_tests.filter(valve=test.valve).update(valve=None)
    test.save(update_fields=["valve"])
    return test.valve
