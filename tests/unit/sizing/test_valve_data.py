"""What a valve's own data change: liquid noise, cavitation's thresholds, and the warnings."""

import pytest
from fluids.control_valve import control_valve_noise_l_2015

from catalog.valves.lookup import Catalogue, builtin_catalogue
from sizing.messages import Voice
from sizing.pipes import ValveSize
from sizing.size import size_tag, valve_of
from sizing.valve import Valve
from tests.support.cases import GAS, codes, size

COLD = {
    "phase": "liquid", "flow": "50 m3/h", "p1": "10 bar(a)", "p2": "7 bar(a)",
    "density": "1000 kg/m3", "vapour_pressure": "2 kPa(a)", "ff": 0.96,
}  # fmt: skip
BODY = {"valve_size": "100 mm", "pipe_out": "100 mm", "pipe_wall": "6 mm", "fl": 0.8, "fd": 0.5}
WET_STEAM = {
    "fluid": "water", "gas_fraction": 0.03, "flow": "5 t/h", "p1": "10 bar(a)", "p2": "8 bar(a)",
}  # fmt: skip


def style_named(words):
    return next(name for name in builtin_catalogue().names("style") if words in name.lower())


def level_with(a_eta):
    """Of COLD through BODY."""
    level = control_valve_noise_l_2015(
        m=50_000 / 3600, P1=10e5, P2=7e5, Psat=2e3, rho=1000, c=1400, Kv=50 * (1000 / 999.1 / 3) ** 0.5,
        d=0.1, Di=0.1, FL=0.8, Fd=0.5, t_pipe=0.006, An=a_eta,
    )  # fmt: skip
    return pytest.approx(level, abs=0.05)


def said(result, code):
    return next(each["message"] for each in result["warnings"] if each["code"] == code)


@pytest.mark.parametrize(
    ("style", "typed", "a_eta"),
    [
        ("globe", {}, -4.6),
        ("butterfly", {}, -4.3),
        ("segmented ball", {}, -4.3),
        ("eccentric spherical", {}, -4.3),
        ("butterfly", {"a_eta_liquid": -5.1}, -5.1),
        ("globe", {"body_type": "ball"}, -4.6),
        ("butterfly", {"body_type": "globe"}, -4.3),
        ("globe", {"a_eta": -3}, -4.6),  # that one is a gas's
    ],
)
def test_a_liquids_noise_takes_the_a_eta_of_its_style(style, typed, a_eta):
    result = size(COLD | BODY | typed, style=style_named(style))
    assert result["noise_dba"] == level_with(a_eta)


@pytest.mark.parametrize(
    ("body_type", "typed", "a_eta"),
    [
        ("butterfly", {}, -4.3),
        ("Farfalla", {}, -4.3),
        ("ball", {}, -4.3),
        ("sfera", {}, -4.3),
        ("eccentric plug", {}, -4.3),
        ("otturatore eccentrico", {}, -4.3),
        ("globe", {}, -4.6),
        ("angolo", {}, -4.6),
        ("", {}, -4.6),
        ("butterfly", {"a_eta_liquid": -5.1}, -5.1),
    ],
)
def test_without_a_style_it_takes_that_of_the_body_type(body_type, typed, a_eta):
    assert size(COLD | BODY | typed, body_type=body_type)["noise_dba"] == level_with(a_eta)


def test_the_body_type_does_not_become_the_valves_description():
    """Or the sheet would print it, and warn of it, as the valve's own."""
    assert valve_of(BODY | {"body_type": "farfalla"}).description == {}


@pytest.mark.parametrize(
    ("tested", "level"),
    [
        ({"kc": 0.29}, "constant"),
        ({"kc": 0.31}, "incipient"),
        ({"kc": 0.31, "inverse_sigma_c": 0.29}, "constant"),
        ({"kc": 0.29, "inverse_sigma_c": 0.31}, "incipient"),
    ],
)
def test_a_tested_sigma_c_goes_before_kc(tested, level):
    """x_F = 300 / 998."""
    assert size(COLD | BODY | tested, xfz=0.2)["cavitation"] == level


@pytest.mark.parametrize(("rated_kv", "doubted"), [(40, False), (400, True)])
def test_a_catalogue_valve_with_a_rated_kv_that_its_size_cannot_have(rated_kv, doubted):
    valve = Valve(0.9, 0.72, 0.46, ValveSize.of_dn(50), rated_kv, model="G50")
    (result,) = size_tag([COLD | {"valve": "G50"}], Catalogue([valve]))
    assert ("rated_implausible" in codes(result.published(Voice()))) == doubted


def test_a_valve_with_no_opening_given_is_taken_as_wide_open():
    result = size(COLD, flow=None, rated_kv=40, solve_for="flow")
    assert result["mass_flow_kg_h"] == pytest.approx(40 * (3 * 999.1 * 1000) ** 0.5)
    assert "wide_open_assumed" in codes(result)
    assert size(COLD, flow=None, rated_kv=40)["error"]["field"] == "flow"


def test_advice_for_the_separated_model_says_that_it_gives_the_smaller_valve():
    result = size(WET_STEAM)
    assert result["kv_separated"] < result["kv_homogeneous"]
    assert "gives the smaller valve" in said(result, "separated_advised")
    chosen = size(WET_STEAM, two_phase_model="separated")
    assert "gives the smaller valve" in said(chosen, "separated_smaller")


@pytest.mark.parametrize(("body", "is_fast"), [("100 mm", False), ("65 mm", True)])
def test_the_noise_of_a_fast_outlet_is_said_to_be_less_sure(body, is_fast):
    """Mach 0.15 in 100 mm, and so 0.35 in 65 mm."""
    assert ("high_mach" in codes(size(GAS, valve_size=body))) == is_fast


def test_an_allowable_sound_level_of_zero_is_not_dropped_in_silence():
    assert "cannot be zero" in said(size(GAS, noise_limit="00"), "not_used")
