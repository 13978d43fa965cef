"""Viscous and two-phase flow, and the solving for flow and for outlet pressure."""

import json
import re
from math import log10, sqrt

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from sizing.messages import Voice
from sizing.size import size_records
from tests.support.cases import GAS, WATER, codes, load_json, size
from tests.support.oracle import N6

COMPUTED = {
    case["id"]: case["input"]
    for case in load_json("computed-cases.json")
    if "kv" in case["expected"]
}
SOLVABLE = COMPUTED | {case["id"]: case["input"] for case in load_json("published-cases.json")}
OIL = COMPUTED["oil-heavy"]


def oil_capacity(kv, flow, viscosity, d):
    """The viscous equations a second time, for the oil's 900 kg/m³ and 100 kPa; kg/h and Pa·s."""
    reynolds = (
        0.0707
        * 0.46
        * flow
        / (viscosity * sqrt(0.9 * kv))
        * (0.81 * kv**2 / (0.0016 * d**4) + 1) ** 0.25
    )
    n = (
        0.0016 / (kv / d**2) ** 2
        if kv / (0.865 * d**2) >= 0.016
        else 1 + 140 * (kv / d**2) ** (2 / 3)
    )
    fr = min(1, 0.026 / 0.9 * sqrt(n * reynolds))
    if reynolds >= 10:
        fr = min(fr, 1 + 0.33 * sqrt(0.9) / n**0.25 * log10(reynolds / 1e4))
    return N6 * kv * (1 if reynolds >= 1e4 else fr) * sqrt(100 * 900)


@given(st.floats(-2, 2.5), st.floats(-5, -1.2), st.sampled_from([15, 50, 200]))
def test_viscous_sizing_finds_the_first_crossing(viscosity, relative, d):
    viscosity, flow = 10**viscosity, 10**relative * d * d * N6 * 300
    result = size(OIL, flow=f"{flow!r} kg/h", viscosity=f"{viscosity!r} Pa.s", valve_size=f"{d} mm")
    end = result["kv"] or 0.075 * 0.865 * d * d
    assert all(
        oil_capacity(kv, flow, viscosity, d) < flow for kv in np.geomspace(end / 1e3, end, 600)[:-1]
    )
    if result["kv"]:
        assert oil_capacity(end, flow, viscosity, d) >= flow * (1 - 1e-8)


@given(st.floats(-2, 2.5), st.floats(-4, -1.2))
def test_the_flow_is_the_largest_that_is_self_consistent(viscosity, relative):
    viscosity, kv = 10**viscosity, 10**relative * 2500
    flow = size(OIL, flow=None, kv=kv, viscosity=f"{viscosity!r} Pa.s")["mass_flow_kg_h"]
    assert oil_capacity(kv, flow, viscosity, 50) >= flow * (1 - 1e-8)
    above = np.geomspace(flow * 1.0001, 1.01 * N6 * kv * 300, 400)
    assert all(oil_capacity(kv, more, viscosity, 50) < more for more in above)


def test_the_2011_figure_is_given_where_it_differs():
    assert any("Kv 0.949" in w["message"] for w in size(COMPUTED["oil-small-opening"])["warnings"])


def test_a_result_on_the_falling_part_is_marked():
    assert "falling_capacity" in codes(size(OIL, flow=None, kv=120, viscosity="20000 cSt"))
    assert "falling_capacity" not in codes(size(OIL))


@pytest.mark.parametrize("name", SOLVABLE)
def test_the_three_unknowns_agree(name):
    sized = size(SOLVABLE[name])
    flow = size(SOLVABLE[name], flow=None, kv=sized["kv"])
    assert flow["mass_flow_kg_h"] == pytest.approx(sized["mass_flow_kg_h"], rel=1e-7)
    outlet = size(SOLVABLE[name], p2=None, cv=sized["cv"])
    onset = sized["p1_kpa"] - sized["dp_choked_kpa"]
    assert outlet["p2_kpa"] == pytest.approx(
        onset if sized["choked"] else sized["p2_kpa"], rel=1e-6
    )


def test_a_flow_above_the_choked_one_is_unreachable():
    # Example 2: Kv 238 passes 360 m³/h at most.
    error = size(SOLVABLE["water-ball-choked"], p2=None, kv=119)["error"]
    assert error["code"] == "flow_unreachable"
    assert "180 m³/h" in error["message"]


def test_a_kv_beyond_the_body_is_out_of_range():
    assert size(WATER, flow=None, cv=5000)["error"] | {"message": ""} == {
        "code": "out_of_range",
        "field": "cv",
        "message": "",
    }


def test_flow_at_a_travel_and_wide_open():
    result = size(WATER, flow=None, valve="Globe DN150 Kvs 400 LIN", travel="50 %")
    assert result["kv"] == pytest.approx(204)
    assert result["wide_open_flow_kg_h"] == pytest.approx(360 * 965.4 * 400 / 165, rel=1e-3)


def test_two_phases_show_both_coefficients():
    result = size(COMPUTED["water-air-separated"])
    assert (result["kv_homogeneous"], result["kv_separated"]) == pytest.approx(
        (34.815, 20.601), rel=1e-3
    )
    assert "two_phase" in codes(result)


@pytest.mark.parametrize(
    ("trim", "fd"),
    # 60 holes is the standard's typical 0.13; a 10 by 2 mm slot by hand.
    [({"holes": 60}, 0.129), ({"orifice_area": "20 mm2", "wetted_perimeter": "24 mm"}, 0.661)],
)
def test_fd_from_the_trim(trim, fd):
    assert size(WATER | trim, fd=None)["fd"] == pytest.approx(fd, abs=1e-3)


@pytest.mark.parametrize(
    ("dp", "level"),
    # p₁ − p_v = 609.9 kPa. x_FZ ≈ 0.18, K_c = 0.648 and Δp_choked = 497 kPa, by hand.
    [
        (60, "none"),
        (200, "incipient"),
        (394, "incipient"),
        (396, "constant"),
        (500, "choked"),
        (610, "flashing"),
    ],
)
def test_cavitation_levels(dp, level):
    result = size(WATER, p2=None, dp=f"{dp} kPa")
    assert (result["cavitation"], result["sigma"]) == (level, pytest.approx(609.9 / dp))
    assert (
        (result["velocity_m_s"] is None)
        == (level == "flashing")
        == ("no_velocity" in codes(result))
    )


def test_tested_thresholds_replace_the_estimates():
    result = size(WATER, xfz=0.8, kc=0.85)
    assert (result["cavitation"], "thresholds_estimated" in codes(result)) == ("none", False)


def test_liquid_noise():
    # The example in the documentation of `fluids`: 81.6 dB(A) with air at 1.293 kg/m³; 1.2 is 0.3 dB less.
    case = {
        "phase": "liquid",
        "flow": "40 kg/s",
        "p1": "10 bar(a)",
        "p2": "6.5 bar(a)",
        "density": "997 kg/m3",
    }
    case |= {
        "vapour_pressure": "2.32 kPa",
        "valve_size": "DN100",
        "pipe_out": "107.1 mm",
        "pipe_wall": "3.6 mm",
    }
    assert size(case, fl=0.92, fd=0.42)["noise_dba"] == pytest.approx(81.3, abs=0.5)


def test_gas_noise_and_mach_from_a_record():
    # IEC 60534-8-3:2010, example 1: 92 dB(A), with a wall of 8000 kg/m³ where ours is 7800.
    case = {
        "phase": "gas",
        "flow": "2.22 kg/s",
        "p1": "10 bar(a)",
        "p2": "7.2 bar(a)",
        "t1": "450 K",
    }
    case |= {
        "density": "5.3 kg/m3",
        "molar_mass": 19.8,
        "gamma": 1.22,
        "fl": 0.8,
        "xt": 0.75,
        "fd": 0.296,
    }
    case |= {
        "valve_size": "DN100",
        "pipe_in": "203.1 mm",
        "pipe_out": "203.1 mm",
        "pipe_wall": "8 mm",
    }
    result = size(case, a_eta=-3.8, strouhal=0.2)
    assert result["noise_dba"] == pytest.approx(92, abs=0.6)
    assert result["mach"] == pytest.approx(2.22 / (3.816 * 0.007854) / 480.1, rel=1e-3)
    assert "noise" in codes(result) - codes(size(case, noise_limit="100 dB(A)"))


def test_a_sonic_outlet_has_no_sound_level():
    result = size(GAS, p2="20 kPa(a)")
    assert (result["noise_dba"], result["mach"] > 1, "outlet_too_small" in codes(result)) == (
        None,
        True,
        True,
    )


def evaluate(step):
    text = re.sub(r"\{([^}]+)\}", lambda match: f"({step['values'][match[1]]!r})", step["formula"])
    for written, python in {
        "·": "*",
        "−": "-",
        "²": "**2",
        "⁴": "**4",
        "^": "**",
        "√": "sqrt",
        ";": ",",
    }.items():
        text = text.replace(written, python)
    return eval(text, {"sqrt": sqrt, "log": log10})


@pytest.mark.parametrize("name", SOLVABLE)
def test_every_line_of_the_working_can_be_repeated_by_hand(name):
    (result,) = size_records([SOLVABLE[name]], explain=True)
    steps = [step for step in result.working["equations"] if step["formula"]]
    assert [evaluate(step) for step in steps] == pytest.approx(
        [step["value"] for step in steps], rel=1e-4
    )
    assert result.working["search"][-1]["C"] == result.kv


def exponent(low, high):
    return st.floats(low, high).map(lambda power: 10**power)


@given(
    st.sampled_from(list(SOLVABLE.values())),
    exponent(-8, 9), exponent(0.5, 9), st.floats(1e-6, 0.999999), exponent(-8, 5), exponent(-6, 6),
    st.sampled_from([None, "DN6", "DN50", "DN1200"]), st.sampled_from([None, "DN8", "DN80", "3 mm"]),
    st.sampled_from(["kv", "flow", "p2"]),
)  # fmt: skip
def test_no_numbers_give_a_traceback_or_nonsense(
    base, flow, p1, ratio, viscosity, kv, valve, pipe, unknown
):
    case = base | {
        "flow": f"{flow:e} kg/h",
        "p1": f"{p1:e} Pa(a)",
        "p2": f"{p1 * ratio:e} Pa(a)",
        "kv": kv,
    }
    case |= {
        "viscosity": f"{viscosity:e} Pa.s",
        "valve_size": valve,
        "pipe_out": pipe,
        "rated_kv": None,
    }
    assume(case.pop(unknown))
    (result,) = size_records([case], explain=True)
    json.dumps([result.published(Voice()), result.stored()], allow_nan=False)
    assert result.problems or min(result.kv, result.mass_flow, result.p2, result.dp) > 0


def test_a_vanishing_drop_has_no_sound_level():
    result = size(WATER, p2=None, kv=400, flow="1e-4 kg/h", viscosity=None)
    assert (result["p2_kpa"], result["noise_dba"]) == (pytest.approx(680), None)
