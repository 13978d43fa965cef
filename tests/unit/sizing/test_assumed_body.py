"""Viscous flow through a valve of no stated size."""

from math import sqrt

import pytest
from scipy.optimize import brentq

from sizing.circuit.study import circuit_report
from sizing.duty import read_duty
from sizing.limits import USUAL_LIMITS
from sizing.size import valve_of
from tests.support.cases import codes, size

SYRUP = {
    "phase": "liquid", "flow": "1 m3/h", "p1": "6 bar(g)", "p2": "3 bar(g)",
    "density": "900 kg/m3", "viscosity": "10000 cP",
}  # fmt: skip
TRIM = {"rated_kv": 40, "characteristic": "linear"}


def laminar_kv(d):
    """IEC 60534-2-1's laminar equations for a reduced trim, with a globe's F_L and F_d."""

    def excess(c):
        approach = (0.81 * c**2 / (0.0016 * d**4) + 1) ** 0.25
        reynolds = 0.0707 * 0.46 * 900 / (10 * sqrt(0.9 * c)) * approach
        fr = 0.026 / 0.9 * sqrt((1 + 140 * (c / d**2) ** (2 / 3)) * reynolds)
        return c * fr * sqrt(3 * 999.1 / 900) - 1

    return brentq(excess, 0.1, 100)


def test_it_is_sized_in_the_smallest_body_whose_trim_is_a_reduced_one():
    assert laminar_kv(40) == pytest.approx(8.03, abs=0.005)
    assert laminar_kv(15) > 0.016 * 0.865 * 15**2
    assert laminar_kv(20) < 0.016 * 0.865 * 20**2
    result = size(SYRUP)
    assert (result["kv"], result["regime"]) == (pytest.approx(laminar_kv(20)), "laminar")
    (said,) = (each["message"] for each in result["warnings"] if each["code"] == "size_assumed")
    assert "DN20" in said
    assert (result["velocity_m_s"], result["noise_dba"]) == (None, None)


def test_pipes_are_no_reducers_to_an_assumed_body():
    result = size(SYRUP, pipe_in="DN80", pipe_out="DN80")
    assert (result["kv"], result["fp"]) == (pytest.approx(laminar_kv(20)), 1)


def test_the_flow_and_the_outlet_pressure_agree_with_it():
    kv = laminar_kv(20)
    assert size(SYRUP, flow=None, kv=kv)["mass_flow_kg_h"] == pytest.approx(900)
    assert size(SYRUP, p2=None, kv=kv)["p2_kpa"] == pytest.approx(401.325)


@pytest.mark.parametrize("change", [{"valve_size": "DN40"}, {"viscosity": "1 cP"}])
def test_nothing_is_assumed_with_a_size_or_in_turbulent_flow(change):
    assert "size_assumed" not in codes(size(SYRUP | change))


def test_the_flow_wide_open_is_in_a_body_that_holds_the_rated_kv():
    """DN50 holds a reduced trim up to 0.016 · 0.865 · 50² = 34.6, and DN65 up to 58.5."""
    in_dn65 = size(SYRUP, flow=None, kv=40, valve_size="DN65")["mass_flow_kg_h"]
    assert size(SYRUP | TRIM)["wide_open_flow_kg_h"] == pytest.approx(in_dn65)


@pytest.mark.parametrize(("body", "drawn"), [({}, False), ({"valve_size": "DN65"}, True)])
def test_no_installed_curve_is_drawn_as_if_turbulent(body, drawn):
    record = SYRUP | TRIM | body | {"line_loss": "1 bar"}
    report = circuit_report(read_duty([record], None), [valve_of(record)], USUAL_LIMITS)
    assert ("studies" in report, "problem" in report) == (drawn, not drawn)
