import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from tests.support.cases import GAS, WATER, size
from tests.support.oracle import capacity


@st.composite
def services(draw):
    d = draw(st.sampled_from([15, 50, 100, 300]))
    p1 = draw(st.floats(20, 30_000))
    gas = draw(st.booleans())
    return {
        "d": d,
        "d1": d * draw(st.floats(0.9, 4)),
        "d2": d * draw(st.floats(0.9, 4)),
        "p1": p1,
        "p2": p1 * draw(st.floats(0.02, 0.999)),
        "rho": draw(st.floats(0.2, 200) if gas else st.floats(400, 2000)),
        "fl": draw(st.floats(0.5, 1)),
        "xt": draw(st.floats(0.15, 0.95)),
        "gamma": draw(st.floats(1.05, 1.7)) if gas else None,
        "pv": min(p1, 20_000) * draw(st.floats(0, 1)),
    }


def record(service, flow):
    return {
        "phase": "gas" if service["gamma"] else "liquid",
        "flow": f"{flow!r} kg/h",
        "valve_size": f"{service['d']} mm",
        "pipe_in": f"{service['d1']!r} mm",
        "pipe_out": f"{service['d2']!r} mm",
        "p1": f"{service['p1']!r} kPa(a)",
        "p2": f"{service['p2']!r} kPa(a)",
        "density": f"{service['rho']!r} kg/m3",
        "vapour_pressure": f"{service['pv']!r} kPa(a)",
        "critical_pressure": "22064 kPa(a)",
    } | {key: service[key] for key in ("fl", "xt", "gamma")}


@given(services(), st.floats(1e-5, 0.038))
def test_the_flow_of_a_kv_sizes_back_to_it(service, relative):
    kv = relative * service["d"] ** 2
    assert size(record(service, capacity(kv, **service)))["kv"] == pytest.approx(kv, rel=1e-7)


@given(services(), st.floats(1e-5, 0.1), st.floats(1, 3))
def test_more_flow_never_needs_less_kv(service, relative, more):
    flow = capacity(1e-3, **service) * 1e3 * relative * service["d"] ** 2
    low, high = size(record(service, flow)), size(record(service, flow * more))
    if high["error"]:
        assert high["error"]["code"] == "valve_too_small"
    else:
        assert low["kv"] <= high["kv"] * (1 + 1e-9)
        assert capacity(high["kv"], **service) == pytest.approx(flow * more, rel=1e-7)


@given(services(), st.lists(st.floats(0.2, 0.98), min_size=4, max_size=4), st.floats(0.02, 1))
def test_a_curve_gives_the_first_kv_that_passes_the_flow(service, factors, share):
    kvs = [0, *(service["d"] ** 2 * part for part in (0.01, 0.015, 0.03))]

    def passes(kv):
        factor = float(np.interp(kv, kvs, factors))
        return capacity(kv, **service | {"fl": factor, "xt": factor})

    flow = passes(share * kvs[-1]) * (1 - 1e-6)
    curve = {"travel": [0, 30, 60, 90], "kv": kvs, "fl": factors, "xt": factors}
    kv = size(record(service, flow), curve=curve)["kv"]
    assert passes(kv) == pytest.approx(flow, rel=1e-8)
    assert all(passes(below) < flow for below in np.linspace(0, kv, 60)[1:-1])


# What one of each unit is worth, from NIST Special Publication 811.
PASCALS = {
    "Pa": 1, "kPa": 1e3, "MPa": 1e6, "mbar": 100, "bar": 1e5, "psi": 6894.757,
    "kg/cm2": 98066.5, "atm": 101325, "mH2O": 9806.65,
}  # fmt: skip
KG_PER_HOUR = {"kg/h": 1, "kg/s": 3600, "t/h": 1000, "t/d": 41.666667, "lb/h": 0.4535924}
M3_PER_HOUR = {
    "m3/h": 1,
    "l/s": 3.6,
    "l/min": 0.06,
    "l/h": 0.001,
    "gpm": 0.2271247,
    "bbl/d": 0.00662447,
}
NORMAL_M3_PER_HOUR = {"Sm3/h": 0.9479438, "scfh": 0.0267912, "scfm": 1.607473, "MMscfd": 1116.301}


@given(
    st.sampled_from(list(PASCALS)),
    st.sampled_from(list(PASCALS)),
    st.sampled_from([*KG_PER_HOUR, *M3_PER_HOUR]),
    st.sampled_from(".,"),
)
def test_units_and_decimal_mark_do_not_change_the_answer(gauge, absolute, flow, mark):
    amount = 360 * 965.4 / KG_PER_HOUR[flow] if flow in KG_PER_HOUR else 360 / M3_PER_HOUR[flow]
    changes = {
        "flow": f"{amount:.9f} {flow}",
        "p1": f"{(680e3 - 101325) / PASCALS[gauge]:.9f} {gauge}(g)",
        "p2": f"{220e3 / PASCALS[absolute]:.9f} {absolute}(a)",
    }
    assume(gauge != absolute)
    typed = {key: text.replace(".", mark) for key, text in changes.items()}
    assert size(WATER | typed)["kv"] == pytest.approx(size(WATER)["kv"], rel=1e-6)


@pytest.mark.parametrize(
    "change",
    [{"flow": f"{3800 / worth:.8f} {unit}"} for unit, worth in NORMAL_M3_PER_HOUR.items()]
    + [{"t1": text} for text in ("159.85 °C", "319.73 degF", "779.4 degR")]
    + [{"p1": "600 kPag", "atmosphere": "80 kPa"}, {"p2": None, "dp": "2.3 bar"}],
)
def test_gas_units_do_not_change_the_answer(change):
    assert size(GAS | change)["kv"] == pytest.approx(size(GAS)["kv"], rel=1e-5)


@pytest.mark.parametrize(
    "change",
    [{"density": text} for text in ("0.9654 kg/dm3", "60.26795 lb/ft3")]
    + [{"viscosity": text} for text in ("0.3147204 cP", "0.3147204 mPa·s", "3.147204e-4 Pa.s")]
    + [{"valve_size": "5.905512 in"}, {"density": None, "specific_gravity": 0.9662696}],
)
def test_property_units_do_not_change_the_answer(change):
    assert size(WATER | change)["reynolds"] == pytest.approx(size(WATER)["reynolds"], rel=1e-5)
