"""A plate after the valve. No published example checks it, so the values are worked out here."""

from dataclasses import replace
from math import log10

import pytest

from catalog.valves.lookup import builtin_catalogue
from sizing.duty import read_duty
from sizing.messages import Formatter
from sizing.plate import Plate
from sizing.selection import Candidate
from sizing.selection.plates import choose_plate, plates_for
from sizing.size import size_tag
from tests.support.selection import LIMITS, VENT, duty

# A plate of Kv 20 takes (40 / 20)² = 4 bar, and leaves the valve 16: Kv 10.
WATER = {
    "phase": "liquid",
    "flow": "40 m3/h",
    "p1": "25 bar(a)",
    "p2": "5 bar(a)",
    "density": "999.1 kg/m3",
    "vapour_pressure": "0.02 bar(a)",
    "critical_pressure": "221 bar(a)",
    "valve_size": "DN80",
    "pipe_out": "DN80",
    "plate_kv": 20,
    "plate_holes": 25,
}
AIR = {
    "phase": "gas",
    "flow": "5000 kg/h",
    "p1": "20 bar(a)",
    "p2": "2 bar(a)",
    "t1": "300 K",
    "molar_mass": 28.96,
    "gamma": 1.4,
    "z": 1,
    "valve_size": "DN150",
    "pipe_out": "DN150",
    "plate_kv": 40,
}


def sized(record, **changes):
    return size_tag([record | changes], explain=True)[0]


def test_the_valve_is_sized_against_the_pressure_before_the_plate():
    result = sized(WATER)
    assert (result.kv, result.plate.dp, result.p2) == pytest.approx((10, 4e5, 5e5))
    assert (result.cavitation, result.plate.cavitation) == ("incipient", "incipient")
    assert sized(WATER, plate_kv=None, plate_holes=None).cavitation == "constant"


def test_a_choked_plate_in_a_gas():
    # w = 3.1609 · 40 · ⅔ · p √(0.68 · 28.96 / (8.31446 · 300)), with p in kPa, gives 667.6 kPa.
    result = sized(AIR)
    assert (result.plate.p1, result.plate.choked) == (pytest.approx(667.6e3, rel=1e-3), True)
    assert result.plate.holes == 33  # 40 / 42,300 m² in holes of 28.3 mm²
    assert result.has_warning("plate_holes_assumed")


@pytest.mark.parametrize("record", [WATER, AIR | {"plate_holes": 25}])
def test_their_sound_energies_add(record):
    result = sized(record)
    between = f"{result.plate.p1} Pa(a)"
    bare = record | {"plate_kv": None, "plate_holes": None}
    valve = sized(bare, p2=between)
    bore = {"DN80": "77.92 mm", "DN150": "154.08 mm"}[record["pipe_out"]]
    as_a_valve = {"fl": 0.9, "xt": 0.68, "fd": 0.2, "a_eta": -4.8, "strouhal": 0.2}
    plate = sized(bare, p1=between, valve_size=bore, pipe_out=bore, **as_a_valve)
    assert plate.kv == pytest.approx(record["plate_kv"])
    together = 10 * log10(10 ** (valve.noise_dba / 10) + 10 ** (plate.noise_dba / 10))
    assert (result.kv, result.noise_dba) == pytest.approx((valve.kv, together), rel=1e-4)


def test_the_flow_and_the_outlet_pressure_are_solved_through_both():
    assert sized(WATER, kv=10, flow=None).mass_flow * 3600 == pytest.approx(40 * 999.1)
    assert sized(WATER, kv=10, p2=None).p2 == pytest.approx(5e5)
    # Wide open, Kv 15 and 20 in series are Kv 12.
    wide_open = sized(WATER, rated_kv=15).wide_open_flow
    assert wide_open * 3600 == pytest.approx(12 * 20**0.5 * 999.1)


def test_a_plate_counts_as_loss_in_the_circuit():
    own = read_duty([WATER | {"line_loss": "12 bar"}], None)
    valve = builtin_catalogue().valve("Globe DN80 Kvs 16 LIN")
    # At 40 m³/h the open valve takes 6.25 bar, the plate 4 and the line 12.
    assert Candidate(own, valve, LIMITS).authority == pytest.approx(6.25 / 22.25, rel=1e-4)


def test_the_plates_own_cavitation_is_a_warning_and_a_breach():
    result = sized(WATER, p2="1.5 bar(a)")  # x_F = 4 / 5.48
    (warning,) = (each for each in result.warnings if each.code == "cavitation" and each.key)
    assert Formatter().say(warning).startswith("At the plate: Cavitation is constant")
    assert ("cavitation", "plate") in {(each.code, each.about) for each in result.breaches}


@pytest.mark.parametrize(
    ("changes", "code", "key"),
    [
        ({"plate_kv": 8}, "out_of_range", "plate_kv"),  # it alone needs Kv 8.94
        ({"plate_kv": 8, "kv": 10, "p2": None}, "out_of_range", "plate_kv"),
        ({"plate_kv": 0}, "out_of_range", "plate_kv"),
        ({"plate_kv": 500}, "out_of_range", "plate_kv"),
        ({"plate_kv": None}, "missing", "plate_kv"),
        ({"plate_holes": 2.5}, "out_of_range", "plate_holes"),
        ({"plate_holes": 0}, "out_of_range", "plate_holes"),
        ({"plate_holes": 100000}, "out_of_range", "plate_holes"),
    ],
)
def test_what_makes_no_sense_is_refused_at_its_field(changes, code, key):
    assert [(each.code, each.key) for each in sized(WATER, **changes).problems] == [(code, key)]


def test_the_chosen_plate_has_the_least_harm_of_all_that_could_be_tried():
    own = read_duty([duty("water", "40 m3/h", 24, 4, 20, 80)], None)
    valve = builtin_catalogue().valve("Globe DN80 Kvs 25 EQ")
    choice = choose_plate(own, [valve], LIMITS)
    others = [Candidate(own.with_plate(plate), valve, LIMITS) for plate in plates_for(own)]
    assert choice.candidate.harm == min(each.harm for each in others if each.acceptable)
    assert choice.candidate.harm < Candidate(own, valve, LIMITS).harm
    assert replace(choice.plate, size=None) == Plate(choice.plate.kv, None, None)


@pytest.mark.parametrize("record", [VENT, duty("water", "40 m3/h", 8, 7, 20, 80)])
def test_none_is_chosen_where_the_pipe_is_too_small_or_nothing_is_amiss(record):
    valves = list(builtin_catalogue().valves.values())
    assert choose_plate(read_duty([record], None), valves, LIMITS) is None


@pytest.mark.parametrize(("viscosity", "p1"), [(3000, 20), (300, 4)])
def test_no_plate_is_tried_that_leaves_a_viscous_liquid_s_valve_no_drop(viscosity, p1):
    oil = duty("", "5 m3/h", p1, 3, 20, 50)
    oil |= {"phase": "liquid", "density": "900 kg/m3", "viscosity": f"{viscosity} cP"}
    own = read_duty([oil], None)
    plates = list(plates_for(own))
    assert plates
    assert not any(sized(oil, plate_kv=plate.kv).problems for plate in plates)
    choose_plate(own, list(builtin_catalogue().valves.values()), LIMITS)


def test_no_plate_is_tried_before_which_the_liquid_would_flash():
    hot = duty("water", "40 t/h", 100, 1, 280, 100, 150)
    for plate in plates_for(read_duty([hot], None)):
        assert sized(hot, plate_kv=plate.kv).plate.p1 > 64e5  # water boils at 64.2 bar(a)


def test_a_typed_plate_in_a_flashed_liquid_still_chokes_at_its_vapour_pressure():
    hot = {"flow": "26363 kg/h", "p1": "2458 kPa(a)", "p2": "42.4 kPa(a)", "density": "950 kg/m3"}
    hot |= {"vapour_pressure": "643 kPa(a)", "critical_pressure": "22064 kPa(a)", "plate_kv": 46.18}
    ff = 0.96 - 0.28 * (643 / 22064) ** 0.5
    choking_head = 100 * (26363 / 950 / (0.9 * 46.18)) ** 2 * 950 / 999.1
    assert sized(WATER | hot).plate.p1 / 1e3 == pytest.approx(ff * 643 + choking_head, rel=1e-3)


def test_a_flow_solved_for_behind_a_plate_needs_the_kv_that_gave_it():
    record = {"fluid": "water", "t1": "20 degC", "p1": "3 barg", "p2": "2.6 barg", "stages": 4}
    record |= {"plate_kv": 5, "fl": 1}
    flow = sized(record, kv=10).mass_flow
    assert sized(record, flow=f"{flow} kg/s").kv == pytest.approx(10, rel=1e-3)
