"""An exact turbulent solve with reducers, against the approximate one of `fluids`."""

from functools import partial

from fluids.control_valve import size_control_valve_g, size_control_valve_l

from benchmarks.timing import best, report
from sizing.capacity import Installation
from sizing.fittings import Fittings
from sizing.fluid import Gas, Liquid, critical_pressure_ratio, gas_density
from sizing.solve import required_kv
from sizing.valve import Valve

VALVE = Valve(fl=0.85, xt=0.6, fd=0.42)


# Like `fluids`, each of ours starts from plain numbers: fittings and fluid are inside the timing.
def liquid(p2: float) -> object:
    fluid = Liquid(998, 2300, critical_pressure_ratio(2300, 22064e3))
    installation = Installation(VALVE, Fittings.between(0.1, 0.15, 0.15), fluid, 6e5)
    return required_kv(installation, 0.04 * 998, 6e5 - p2)


def gas(p2: float) -> object:
    fluid = Gas(gas_density(680e3, 433, 44.01, 0.988), 1.3)
    installation = Installation(VALVE, Fittings.between(0.05, 0.08, 0.1), fluid, 680e3)
    return required_kv(installation, 2.0726, 680e3 - p2)


def their_liquid(p2: float) -> object:
    return size_control_valve_l(
        998, 2300, 22064e3, 1e-3, 6e5, p2, 0.04, 0.15, 0.15, 0.1, 0.85, 0.42
    )


def their_gas(p2: float) -> object:
    return size_control_valve_g(
        433, 44.01, 1.5e-5, 1.3, 0.988, 680e3, p2, 38 / 36, 0.08, 0.1, 0.05, 0.85, 0.42, 0.6
    )


if __name__ == "__main__":
    for name, ours, theirs, p2 in (
        ("liquid", liquid, their_liquid, 5e5),
        ("liquid, choked", liquid, their_liquid, 1e5),
        ("gas", gas, their_gas, 310e3),
        ("gas, choked", gas, their_gas, 150e3),
    ):
        times = [best(partial(solve, p2), number=5000) for solve in (ours, theirs)]
        report(f"{name}, {times[0] * 1e6:.1f} µs, to fluids", times[0] / times[1], 5)
