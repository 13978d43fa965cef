"""Makes or updates a team's valve from a test."""

from collections.abc import Mapping
from dataclasses import replace

from django.utils.translation import gettext as _

from catalog.exchange import storing
from catalog.models import FlowTest, Valve
from catalog.valves.building import FULL_TRAVEL, SLIDING_BODIES, Builder
from catalog.valves.lookup import model_key
from catalog.valves.spec import ValveSpec
from catalog.valves.typed import NO_ROW, Entries, Entry, TypedValve, typed_points, typed_values
from common.formatting import current_formatter
from flowtests.readings.measured import Measured, holds, measured_by, unmark
from flowtests.readings.reduction import Bench
from sizing.reading.curve import FACTORS

QUARTER_TURN = 90  # degrees

Values = dict[str, str | float | None]
Point = dict[str, float | None]


class NoValveError(Exception):
    """The test gives no valve. Its arguments are the reasons."""


def _unit_of_curve(spec: ValveSpec) -> str:
    """Only degrees are stored as a unit. A curve that does not end at 100 is taken as a length."""
    if spec.rotary:
        return "°"
    return "mm" if spec.points and spec.points[-1].travel != FULL_TRAVEL else "%"


def _unit_of_test(bench: Bench, widest: Measured, before: ValveSpec | None) -> str:
    """Where the file names none, that of the valve's curve."""
    if bench.travel_unit:
        return bench.travel_unit
    return _unit_of_curve(before) if before and widest.travel != FULL_TRAVEL else "%"


def _rated_travel(unit: str, measured: list[Measured], before: ValveSpec | None) -> float | None:
    """In the test's unit; None if it is not known."""
    if unit == "%":
        return FULL_TRAVEL
    if before and before.points:
        end = before.points[-1].travel
        if _unit_of_curve(before) == unit or end == measured[-1].travel:
            return end
    if before is None and len(measured) > 1:  # a new curve is rated wherever it ends
        return measured[-1].travel
    return QUARTER_TURN if unit == "°" else None


def _check_fully_open(bench: Bench, unit: str, before: ValveSpec | None) -> None:
    measured = measured_by(bench)
    travel = measured[-1].travel
    if travel is None:
        return
    rated = _rated_travel(unit, measured, before)
    if rated is None:
        raise NoValveError(
            _("The valve's full travel is not known as a length. Give the travel in per cent.")
        )
    if travel < rated or travel != bench.reductions[-1].travel:
        raise NoValveError(
            _("The valve was not tested fully open, so its rated coefficient is not known.")
        )


def _body_type(unit: str, chosen: str, before: ValveSpec | None) -> str:
    """A test in degrees is of a rotary valve, but cannot tell of which kind."""
    if unit == "°" and chosen in SLIDING_BODIES:
        raise NoValveError(_("The travel is in degrees, so choose a rotary body type."))
    body = chosen or (before.type.body_type if before else "globe")
    return "" if unit == "°" and body in SLIDING_BODIES else body


def _without_withdrawn(spec: ValveSpec, gave: Mapping[str, float], widest: Measured) -> ValveSpec:
    """The valve without the factors that this test gave it earlier, and no longer finds."""
    held = {key for key in gave.keys() - widest.factors().keys() if holds(spec, key, gave[key])}
    return replace(
        spec,
        xfz=None if "xfz" in held else spec.xfz,
        kc=None if "kc" in held else spec.kc,
        inverse_sigma_c=None if "inverse_sigma_c" in held else spec.inverse_sigma_c,
        estimated=f"{spec.estimated} fl" if "fl" in held else spec.estimated,
    )


def _entries(values: Mapping[str, str | float | None]) -> Entries:
    return {
        key: Entry(NO_ROW, value if isinstance(value, str) else f"{value:.6e}")
        for key, value in values.items()
        if value not in (None, "")
    }


def _measured_curve(measured: list[Measured], known_fl: float | None, scale: float) -> list[Point]:
    """`known_fl` is the F_L that the valve had fully open, for a test that found none there."""
    points: list[Point] = [
        {"travel": each.travel and each.travel * scale, "kv": each.kv, "fl": each.fl}
        for each in measured
    ]
    points[-1]["fl"] = measured[-1].fl or known_fl
    # F_L falls as a valve opens, so one from a small opening must not stand for the widest.
    if not points[-1]["fl"]:
        return [point | {"fl": None} for point in points]
    return points


def _scaled_curve(before: ValveSpec, widest: Measured) -> list[Point]:
    """After a test at one opening, the curve keeps its shape."""
    scale = 1 if holds(before, "rated_kv", widest.kv) else widest.kv / before.rated_kv
    points = [row._replace(kv=row.kv * scale)._asdict() for row in typed_points(before)]
    if widest.fl and points[-1]["fl"]:
        points[-1]["fl"] = widest.fl
    return points


def _typed(
    measured: list[Measured], unit: str, named: Mapping[str, str], before: ValveSpec | None
) -> TypedValve:
    """What the test did not measure stays as the valve had it."""
    widest = measured[-1]
    values: Values = typed_values(before) if before else {}
    values.update((key, text) for key, text in named.items() if text)
    values.update(widest.factors())
    values["body_type"] = _body_type(unit, named["body_type"], before)
    points: list[Point] = []
    degrees = bool(before and before.rotary)
    if len(measured) > 1:
        if before:  # its factors along the old curve give way to their values wide open
            for key in FACTORS:
                if not values[key] and key not in before.estimated:
                    values[key] = getattr(before.type, key)
        known_fl = before.type.fl if before and values.get("fl") else None
        # A curve in degrees stays in degrees, with 100 % at its rated angle.
        scale = before.points[-1].travel / FULL_TRAVEL if before and degrees and unit == "%" else 1
        points = _measured_curve(measured, known_fl, scale)
        degrees = unit == "°" or (degrees and unit == "%")
    elif before and before.points:
        points = _scaled_curve(before, widest)
    values["rated_kv"] = None if points else widest.kv
    return TypedValve(
        values=_entries(values), points=[_entries(point) for point in points], degrees=degrees
    )


def valve_change(test: FlowTest, bench: Bench, named: Mapping[str, str]) -> storing.Change:
    """What saving would do. `named` holds the model, size, body type and characteristic."""
    measured = measured_by(bench)
    if not measured:
        raise NoValveError(_("The test gives no flow coefficient."))
    stored = {model_key(spec.model): (valve, spec) for valve, spec in test.team.valves.with_specs()}
    valve, before = stored.get(model_key(named["valve"]), (None, None))
    unit = _unit_of_test(bench, measured[-1], before)
    _check_fully_open(bench, unit, before)
    if len(measured) == 1 and not named["characteristic"] and not before:
        raise NoValveError(_("A test at one travel gives no curve. Choose the characteristic."))
    start = before
    if before and valve == test.valve:
        start = _without_withdrawn(before, test.gave, measured[-1])
    builder = Builder(_typed(measured, unit, named, start), stored)
    spec = builder.build()
    if spec is None:
        raise NoValveError(*(current_formatter().say(each) for _row, each in builder.problems))
    return storing.Change(spec, valve, before)


def save_valve(test: FlowTest, bench: Bench, change: storing.Change) -> Valve:
    """Writes the valve and marks it as tested. Call it inside `storing.held`."""
    valve = change.stored
    if valve is None or change.kind != "same":
        (valve,) = storing.write(test.team, [change])
    unmark(test)  # it may have been saved under another model
    valve.tested_version = valve.version
    valve.save(update_fields=["tested_version"])
    test.team.flow_tests.filter(valve=valve).update(valve=None)
    test.valve = valve
    test.gave = measured_by(bench)[-1].factors()
    test.save(update_fields=["valve", "gave"])
    return valve
