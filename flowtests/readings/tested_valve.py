"""Makes or updates a team's valve from a test."""

from collections.abc import Mapping

from django.db import transaction
from django.utils.translation import gettext as _

from catalog.exchange import storing
from catalog.models import FlowTest, Valve
from catalog.valves.building import Builder, TypedValve, typed_points, typed_values
from catalog.valves.lookup import model_key
from catalog.valves.spec import ValveSpec
from common.formatting import current_formatter
from flowtests.readings.reduction import Bench


def _cells(values: Mapping[str, str | float | None]) -> dict[str, tuple[int, str]]:
    return {
        key: (0, v if isinstance(v, str) else f"{v:.6e}")
        for key, v in values.items()
        if v not in (None, "")
    }


def _typed(bench: Bench, named: Mapping[str, str], before: ValveSpec | None) -> TypedValve:
    """What the test did not measure stays as the valve had it."""
    measured = [each for each in bench.reductions if each.kv]
    widest = measured[-1]
    sigma_i, sigma_c = (widest.sigmas[name] for name in ("sigma_i", "sigma_c"))
    tested = {"fl": widest.fl, "xfz": sigma_i and 1 / sigma_i, "kc": sigma_c and 1 / sigma_c}
    values: dict[str, str | float | None] = {"body_type": "globe"}
    values.update(typed_values(before) if before else {})
    values.update((key, text) for key, text in named.items() if text)
    values.update((key, figure) for key, figure in tested.items() if figure)
    points: list[dict[str, float | None]] = []
    if len(measured) > 1:
        points = [{"travel": each.travel, "kv": each.kv, "fl": each.fl} for each in measured]
        if before:  # its factors along the old curve give way to their values wide open
            values |= {
                k: getattr(before.type, k)
                for k in ("fl", "xt", "fd")
                if not values[k] and k not in before.estimated
            }
        # F_L falls as a valve opens, so one from a small opening must not stand for the widest.
        points[-1]["fl"] = widest.fl or (before.type.fl if before and values.get("fl") else None)
        if not points[-1]["fl"]:
            points = [point | {"fl": None} for point in points]
    elif before and before.points:  # one opening: the curve keeps its shape
        scale = (widest.kv or 0) / before.rated_kv
        points = [row._replace(kv=row.kv * scale)._asdict() for row in typed_points(before)]
        if widest.fl and points[-1]["fl"]:
            points[-1]["fl"] = widest.fl
    values["rated_kv"] = None if points else widest.kv
    rotary = bench.travel_unit == "°" or bool(before and before.rotary)
    return TypedValve(0, _cells(values), list(map(_cells, points)), rotary)


@transaction.atomic
def save_valve(test: FlowTest, bench: Bench, named: Mapping[str, str]) -> Valve | list[str]:
    """The valve, or why there is none."""
    measured = [each for each in bench.reductions if each.kv]
    if not measured:
        return [_("The test gives no flow coefficient.")]
    stored = {model_key(spec.model): (valve, spec) for valve, spec in test.team.valves.with_specs()}
    valve, before = stored.get(model_key(named["valve"]), (None, None))
    rated_travel = before.points[-1].travel if before and before.points else None
    travel = measured[-1].travel
    has_own_scale = bench.travel_unit != "%" and len(measured) > 1 and before is None
    if travel is not None and travel < (rated_travel or (0 if has_own_scale else 100)):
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
