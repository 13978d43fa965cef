"""Multistage trims. Example 7 is the standard's; the other values are worked out in the comments."""

from dataclasses import replace

import pytest
from fluids.control_valve import control_valve_noise_l_2015

from catalog.valves.lookup import builtin_catalogue
from sizing import gas_noise
from sizing.reading.case import read_case
from sizing.size import size_tag
from sizing.solution import operating_point, solution_at

EXAMPLE_7 = {
    "phase": "gas",
    "flow": "23.1 kg/s",
    "p1": "7 MPa(a)",
    "p2": "1.4 MPa(a)",
    "density": "55.3 kg/m3",
    "t1": "290 K",
    "gamma": 1.31,
    "molar_mass": 19,
    "stages": 4,
    "last_stage_ratio": 3.865,
    "fd": 0.0276,
    "fl": 0.98,
    "valve_size": "200 mm",
    "pipe_out": "200 mm",
    "pipe_wall": "8 mm",
}
# p₁ − p_v is 100 bar, so the drop in bar is x_F in per cent.
WATER = {
    "phase": "liquid",
    "flow": "30 m3/h",
    "p1": "101 bar(a)",
    "dp": "90 bar",
    "density": "999.1 kg/m3",
    "vapour_pressure": "1 bar(a)",
    "critical_pressure": "221 bar(a)",
    "valve_size": "DN50",
    "pipe_wall": "4 mm",
    "stages": 3,
}


def sized(record, **changes):
    return size_tag([record | changes], builtin_catalogue(), explain=True)[0]


def test_example_7_of_the_standard():
    case = read_case(EXAMPLE_7)
    at = operating_point(case)._replace(kv=81.5 * 0.864978)  # as the example gives it
    outlet = solution_at(case, at).outlet
    assert outlet.jet.sound_power == pytest.approx(10.3, rel=0.01)
    assert outlet.jet.peak_frequency == pytest.approx(14_381, rel=0.01)
    pipe = outlet.pipe._replace(wall_density=8000)
    level = gas_noise.sound_level(outlet.jet, 23.1, outlet.density, outlet.speed_of_sound, pipe)
    assert round(level) == 89
    assert sized(EXAMPLE_7).noise_dba == pytest.approx(89, abs=0.7)


@pytest.mark.parametrize(
    ("stages", "dp", "level"),
    [
        # Constant from k² / (k² − 1 + 1/0.648), choked from k² / (k² − 1 + 1/0.81).
        (2, 84.6, "incipient"),  # 84.67 and 92.75
        (2, 84.7, "constant"),
        (2, 92.8, "choked"),
        (3, 92.7, "incipient"),  # 92.80 and 96.76
        (3, 92.9, "constant"),
        (3, 96.7, "constant"),
        (3, 96.8, "choked"),
        (6, 90, "none"),
        (6, 100, "flashing"),
    ],
)
def test_the_last_stage_decides_the_cavitation(stages, dp, level):
    assert sized(WATER, stages=stages, dp=f"{dp} bar").cavitation == level


def test_the_kv_and_its_choking_follow_the_trims_own_recovery_factor():
    result = sized(WATER, stages=2, dp="93 bar")  # it chokes at 0.97² · 100.06 = 94.1 bar
    assert (result.fl, result.xt, result.choked, result.cavitation) == (
        0.97,
        0.812,
        False,
        "choked",
    )
    assert result.kv == pytest.approx(30 / 93**0.5, rel=1e-6)


def test_a_makers_ratio_replaces_the_estimate():
    given = sized(WATER, last_stage_ratio=2)  # constant from 4 / (3 + 1/0.648) = 88.04
    assert (given.cavitation, given.has_warning("stages_estimated")) == ("constant", False)
    assert sized(WATER).has_warning("stages_estimated")


def test_only_a_liquids_last_stage_is_heard():
    kv = 7**0.5 * 30 / 90**0.5
    fd = 0.003 / (4 * kv / 4.23e4 / 3.141593) ** 0.5
    last_stage = control_valve_noise_l_2015(
        m=30 * 999.1 / 3600, P1=11e5 + 90e5 / 7, P2=11e5, Psat=1e5, rho=999.1, c=1400, Kv=kv,
        d=0.05, Di=0.05, FL=0.9, Fd=fd, t_pipe=0.004, An=-4.6,
    )  # fmt: skip
    assert sized(WATER).noise_dba == pytest.approx(last_stage, abs=0.01)
    assert sized(WATER, noise_credit="6 dB").noise_dba == pytest.approx(last_stage - 6, abs=0.01)


def test_the_pressure_through_the_stages():
    pressures = [
        pressure / 1e5 for _place, pressure in sized(WATER, dp="70 bar").working["profile"]
    ]
    # The drops are 40, 20 and 10 bar, and each dips by its drop over 0.81.
    assert pressures == pytest.approx([101, 51.617, 61, 36.309, 41, 28.654, 31], abs=0.001)


def test_a_style_and_a_catalogue_valve_have_their_stages():
    typed = sized(WATER)
    bare = {key: value for key, value in WATER.items() if key != "stages"}
    by_style = sized(bare, style="Globe and angle, multistage multipath, 3 stages")
    by_model = sized(bare, valve="3-stage globe DN50 Kvs 6.3 LIN")
    for result in (by_style, by_model):
        assert (result.stages, result.noise_dba) == (3, pytest.approx(typed.noise_dba))
    assert sized(WATER, valve="Globe DN50 Kvs 6.3 LIN").has_warning("overridden")


@pytest.mark.parametrize(
    ("changes", "code", "key"),
    [
        ({"stages": 0}, "out_of_range", "stages"),
        ({"stages": 7}, "out_of_range", "stages"),
        ({"stages": 2.5}, "out_of_range", "stages"),
        ({"stages": "several"}, "unreadable", "stages"),
        ({"last_stage_ratio": 0.9}, "out_of_range", "last_stage_ratio"),
        ({"stages": 1, "last_stage_ratio": 2}, "inconsistent", "last_stage_ratio"),
        ({"stages": None, "last_stage_ratio": 2}, "missing", "stages"),
        ({"style": "Ball, segmented ball"}, "inconsistent", "stages"),
        ({"noise_credit": -3}, "out_of_range", "noise_credit"),
    ],
)
def test_what_makes_no_sense_is_refused_at_its_field(changes, code, key):
    assert [(each.code, each.key) for each in sized(WATER, **changes).problems] == [(code, key)]


def test_the_built_in_families():
    def kvs(family, dn):
        own = (each for each in builtin_catalogue().valves.values() if each.size.dn == dn)
        return sorted({each.rated_kv for each in own if each.model.startswith(f"{family} DN")})

    assert kvs("Globe", 100) == kvs("Angle", 100) == [10, 16, 25, 40, 63, 100, 160]
    assert kvs("Globe", 400) == [1000, 1600, 2500]
    assert kvs("Drilled cage", 400) == [630, 1000, 1600]
    assert kvs("2-stage globe", 100) == [10, 16, 25, 40, 63]
    assert kvs("6-stage angle", 25) == [0.4, 0.63, 1, 1.6, 2.5]
    assert kvs("3-stage globe", 400) == [100, 160, 250, 400, 630]
    assert kvs("3-stage angle", 400) == kvs("Globe", 350) == kvs("2-stage globe", 20) == []
    six, five = (builtin_catalogue().valve(f"{n}-stage globe DN50 Kvs 4 EQ") for n in (6, 5))
    assert replace(six, stages=5, model=five.model, description=five.description) == five
