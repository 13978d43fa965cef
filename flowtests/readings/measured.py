"""What a test gives a valve, and whether a valve saved from it may still be called tested."""

from math import isclose
from typing import NamedTuple

from catalog.models import FlowTest, Valve
from catalog.valves.spec import ValveSpec
from catalog.valves.typed import CAVITATION
from flowtests.readings.reduction import Bench, bench_of

SAME = 1e-5  # relative; a valve holds a test's figures to seven digits


class Measured(NamedTuple):
    """The results at a travel that gave a Kv."""

    travel: float | None
    kv: float
    fl: float | None
    xfz: float | None
    kc: float | None
    inverse_sigma_c: float | None

    def factors(self) -> dict[str, float]:
        """Those that were found, by the valve's keys."""
        return {key: value for key in ("fl", *CAVITATION) if (value := getattr(self, key))}


def measured_by(bench: Bench) -> list[Measured]:
    """By rising travel."""
    found = []
    for each in bench.reductions:
        if each.kv:
            sigma_i = each.sigmas["sigma_i"]
            xfz = 1 / sigma_i if sigma_i else None
            inverse_sigma_c = each.figures()["inverse_sigma_c"]
            found.append(Measured(each.travel, each.kv, each.fl, xfz, each.kc, inverse_sigma_c))
    return found


def holds(spec: ValveSpec, key: str, value: float) -> bool:
    """Whether the valve has that value, fully open."""
    held = spec.type.fl if key == "fl" else getattr(spec, key)
    return held is not None and isclose(held, value, rel_tol=SAME)


def unmark(test: FlowTest) -> None:
    """Its valve keeps its figures, and so its tags their signatures, but is no longer tested."""
    Valve.objects.filter(flow_test=test).update(tested_version=0)


def _agrees(spec: ValveSpec, measured: list[Measured]) -> bool:
    widest = measured[-1]
    wanted = widest.factors() | {"rated_kv": widest.kv}
    wanted.pop("kc", None)  # which a test did not always give its valve
    same_curve = len(measured) == 1 or (
        len(measured) == len(spec.points)
        and all(
            isclose(each.kv, point.kv, rel_tol=SAME)
            for each, point in zip(measured, spec.points, strict=True)
        )
    )
    return same_curve and all(holds(spec, key, value) for key, value in wanted.items())


def review_marks() -> None:
    """After an upgrade, which may reduce the same readings to other figures."""
    for test in FlowTest.objects.select_related("valve").defer("content"):
        if not (test.valve and test.valve.is_tested):
            continue
        measured = measured_by(bench_of(test))
        if not (measured and _agrees(test.valve.spec(), measured)):
            unmark(test)
        if measured and not test.gave:
            test.gave = measured[-1].factors()
            test.save(update_fields=["gave"])
