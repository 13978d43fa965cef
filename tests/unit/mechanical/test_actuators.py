"""Forces, torques and margins. Unless a test has a maker's figures, they are worked out here."""

import csv
from math import pi

import pytest

from catalog.valves.lookup import builtin_catalogue
from sizing.mechanical.tables import stems, torque_factors
from sizing.messages import Formatter
from tests.support.cases import DATA
from tests.support.findings import SOUND, figure, found, levels, said, specified, specified_cases


def table(name):
    return list(csv.DictReader((DATA / name).read_text().splitlines()))


# A = 2000 mm², A_s = 126.7 mm², and q π D = 1110 N.
STEM = {"seat_diameter": "50.463 mm", "stem_diameter": "12.7 mm", "packing": "PTFE"}
CLOSING = 2000 + 1109.7 + 222
ACTUATOR = STEM | {"actuator_size": "350 cm2", "spring_range": "1.2-2.8 bar", "supply_min": "4 bar"}
BALL = {"body_type": "ball", "valve_size": "DN65"}  # DN80's factors: 0.164, 31.6 and 6.23


@pytest.mark.parametrize("case", table("shut-off-cases.csv"))
def test_at_a_drop_that_the_maker_allows_the_margin_is_one(case):
    drop = f"{case['allowed_dp_psi']} psi"
    lines = {key: case[key] for key in ("fail_position", "plug_balance", "leakage_class")} | {
        "seat_diameter": f"{case['seat_in']} in",
        "stem_diameter": f"{case['stem_in']} in",
        "actuator_size": f"{case['area_in2']} in2",
        "spring_range": f"{case['spring_low_psi']}-{case['spring_high_psi']} psi",
        "supply_min": f"{case['supply_psi']} psig",
        "packing": "PTFE",
        "shutoff_dp": drop,
        "design_pressure": drop,
    }
    assert figure("actuator_margin", **lines) == pytest.approx(1, abs=0.03)
    assert found(**lines) == {"actuator_margin": "caution"}


def test_the_tables_are_their_sources():
    for row in table("stems.csv"):
        stem, ptfe, *graphite, cold, warm, hot = (text and float(text) for text in row.values())
        assert stems.PTFE_FRICTION[stem] == ptfe
        pairs = zip(stems.GRAPHITE_FRICTION[stem], graphite, strict=True)
        assert all(own == given for own, given in pairs if given)
        assert stems.STEM_LOADS[stem] == pytest.approx([1e3 * cold, 1e3 * warm, 1e3 * hot])
    for row in table("torque-factors.csv"):
        style, dn, *factors = row.values()
        own = getattr(torque_factors, style.upper().replace(" ", "_").replace("-", "_"))
        assert own[int(dn)] == tuple(float(text) for text in factors if text)


@pytest.mark.parametrize(
    ("changes", "closing", "opening"),
    [
        ({}, CLOSING, 222),
        ({"flow_direction": "flow to close"}, CLOSING - 2000 + 126.7, 2000 - 126.7 + 222),
        ({"flow_direction": "flusso verso l'interno"}, CLOSING - 2000 + 126.7, 2095.3),
        ({"plug_balance": "bilanciato", "flow_direction": "FTC"}, CLOSING - 2000 + 151.4, 222),
        ({"trim": "cage"}, CLOSING - 2000 + 151.4, 222),
        ({"unbalance_area": "0.5 cm2"}, CLOSING - 2000 + 126.7, 222),  # the stem's is larger
        ({"design_pressure": "30 barg"}, CLOSING + 2 * 126.7, 222),
        ({"shutoff_dp": None, "design_pressure": "20 barg"}, CLOSING + 2000, 222),
        ({"leakage_class": "II"}, CLOSING - 1109.7 / 2, 222),
        ({"leakage_class": "V"}, 2222 + 20.6 * pi * 50.463, 222),
        ({"leakage_class": "VI"}, 2222 + 52.5 * pi * 50.463, 222),
        ({"leakage_class": "VI", "seat_material": "PTFE"}, CLOSING, 222),
        ({"seat_diameter": "120 mm"}, 3600 * pi + 14 * pi * 120 + 222, 222),
        ({"packing": None}, CLOSING - 222 + 1023, 1023),
        ({"packing": "graphite", "rating": "PN 16"}, CLOSING - 222 + 801, 801),
        ({"packing": "graphite", "rating": "PN 63"}, CLOSING - 222 + 1423, 1423),
        ({"seat_diameter": None, "stem_diameter": None}, pi * 38**2 + 7 * pi * 76 + 222, 222),
    ],
)
def test_the_forces_on_a_stem(changes, closing, opening):
    figures = specified(**STEM | changes).published(Formatter())["figures"]
    assert figures["closing_force_n"] == pytest.approx(closing, rel=1e-3)
    assert figures["opening_force_n"] == pytest.approx(opening, rel=1e-3)
    assert (figures["torque_nm"], figures["actuator_margin"]) == (None, None)


@pytest.mark.parametrize(
    ("changes", "margin", "findings"),
    [
        ({}, 4200 / CLOSING, {}),
        ({"actuator_size": "Size 40, 54.25 in² (350 cm²)"}, 4200 / CLOSING, {}),
        ({"spring_range": "1,0 ÷ 2,8 bar"}, 3500 / CLOSING, {"actuator_margin": "caution"}),
        ({"spring_range": "0.8-2.4 bar"}, 2800 / CLOSING, {"actuator_too_weak": "stop"}),
        ({"supply_min": "2.85 barg"}, 175 / 222, {"actuator_too_weak": "stop"}),
        ({"supply_min": "2 barg"}, -2800 / 222, {"actuator_too_weak": "stop"}),
        ({"fail_position": "FO", "supply_min": "5 bar"}, 7700 / CLOSING, {}),
        ({"fail_position": "FL", "lock_up": "yes", "supply_min": "5 bar"}, 4200 / CLOSING, {}),
        (
            {"actuator_action": "double acting", "spring_range": None, "volume_tank": "yes"},
            14000 / CLOSING,
            {},
        ),
        ({"actuator_thrust": "1000 lbf"}, 4448.2 / CLOSING, {}),
        ({"actuator_thrust": "≥ 3 kN"}, 3000 / CLOSING, {"actuator_too_weak": "stop"}),
        # The stem bears 20.5 kN at 80 °C.
        ({"actuator_thrust": "21 kN"}, 21000 / CLOSING, {"stem_overloaded": "caution"}),
        (
            {"fail_position": "open", "supply_max": "9 bar"},
            4200 / CLOSING,
            {"stem_overloaded": "caution"},
        ),
    ],
)
def test_the_margin_is_the_least_of_three(changes, margin, findings):
    assert figure("actuator_margin", **ACTUATOR | changes) == pytest.approx(margin, rel=1e-3)
    assert found(**ACTUATOR | changes) == findings


def test_a_weak_actuator_is_told_what_it_lacks():
    text = said("actuator_too_weak", **ACTUATOR | {"spring_range": "0.8-2.4 bar"})
    assert "gives 2.8 kN to shut the valve, and 3.33 kN is needed: 0.84 times" in text
    assert "It takes 4.16 kN" in text


@pytest.mark.parametrize(
    ("changes", "key"),
    [
        ({"supply_min": None}, "supply_min"),
        ({"supply_min": None, "supply_max": "6 bar"}, "supply_min"),
        ({"fail_position": None}, "fail_position"),
        ({"spring_range": None}, "spring_range"),
        ({"spring_range": "2 bar"}, "spring_range"),
        ({"actuator_size": "size 45"}, "actuator_size"),
        ({"actuator_size": "1,400 cm2"}, "actuator_size"),
        ({"actuator_size": "350 cm2 (108 in2)"}, "actuator_size"),
        ({"actuator_thrust": "5000"}, "actuator_thrust"),
        ({"stem_diameter": "thick"}, "stem_diameter"),
        ({"packing": "PFTE"}, "packing"),
        ({"flow_direction": "left"}, "flow_direction"),
        ({"actuator_type": "electric, spring return"}, "actuator_thrust"),
        (BALL, "actuator_torque"),
        ({"body_type": "butterfly", "valve_size": "DN350", "actuator_torque": "9 kNm"}, "torque_factors"),
    ],
)  # fmt: skip
def test_an_actuator_that_cannot_be_checked_says_so(changes, key):
    specification = specified(**ACTUATOR | changes)
    assert any(each.code == "not_checked" and key in each.keys for each in specification.findings)
    assert "actuator_margin" not in specification.figures


def test_an_actuator_that_is_left_to_the_maker_has_only_notes():
    assert found(actuator_size="VTA") == {}
    assert "packing: graphite" in said("actuator_assumed")
    hard = {"shutoff_dp": "45 bar", "design_pressure": "45 barg"}
    assert (found(**hard), bool(said("stem_overloaded", **hard))) == ({}, True)
    assert found(**hard, stem_diameter="12.7 mm") == {"stem_overloaded": "caution"}


@pytest.mark.parametrize(
    ("changes", "torque"),
    [
        (BALL, 0.164 * 10 + 31.6),
        ({"body_type": "butterfly"}, 0.41 * 10 + 21.9),
        ({"body_type": "high-performance butterfly"}, 0.918 * 10 + 16.9),
        ({"body_type": "eccentric plug"}, 3.59 * 10 + 28.2),
        (BALL | {"torque_factors": "2 / 5 / 1"}, 25),
        (BALL | {"torque_factors": "1200 in-lb"}, 135.58),
        # At Kv 42.4 of 100 it is 41.2 % open, with 1 bar across it.
        ({"body_type": "ball", "torque_factors": "1 / 1 / 100"}, 100 * 0.412 / 0.75),
    ],
)
def test_the_torque_on_a_shaft(changes, torque):
    assert figure("torque_nm", **changes) == pytest.approx(torque, rel=5e-3)
    assert figure("closing_force_n", **changes) is None


def test_a_choked_flow_turns_the_disc_with_its_choking_drop():
    record = SOUND | {"body_type": None, "flow": "150 m3/h", "p2": "0 barg"}
    catalogue = builtin_catalogue()
    model = next(name for name in catalogue.names("valve") if name.startswith("Butterfly DN80"))
    specification = specified_cases([record | {"valve": model}], catalogue=catalogue)
    choking = catalogue.valve(model).fl ** 2 * (9.013 - 0.956 * 0.0425)
    assert specification.figures["torque_nm"].value == pytest.approx(16.4 * choking, rel=0.01)


@pytest.mark.parametrize(
    ("torque", "findings"),
    [
        ("30 Nm", {"actuator_too_weak": "stop"}),
        ("300 lbf·in", {"actuator_margin": "caution"}),
        ("50 N·m", {}),
        ("250 Nm", {"stem_overloaded": "caution"}),
    ],
)
def test_a_typed_torque_is_held_against_it(torque, findings):
    assert levels(specified(body_type="ball", actuator_torque=torque)) == findings
