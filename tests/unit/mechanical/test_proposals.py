"""Proposals for empty lines. The values are those of the manual's table, looked up by hand."""

from random import Random

import pytest

from sizing.completion.lines import fill_lines
from sizing.completion.valve import Offer, choose_valve
from sizing.mechanical.ratings import System
from sizing.mechanical.reading.valve_words import Body
from sizing.messages import Formatter
from sizing.specification.specify import specify
from sizing.standards.standard import NO_STANDARD, Standard
from sizing.valve import Valve
from tests.support.completion import PROCESS, filled, findings, gaps, proposed, sized
from tests.support.selection import VALVES

EN = Standard(System.PN)
FLASHING = {"t1": "160 degC", "design_temperature": "180 °C", "p2": "1 bar(g)", "flow": "40 t/h"}


def at(pressure, temperature):
    return {"design_pressure": f"{pressure} barg", "design_temperature": f"{temperature} °C"}


def test_a_plain_duty_gets_a_whole_sheet():
    # It needs 4536 + 1671 + 222 = 6429 N, and 700 cm² at 1.2 bar give 8400.
    assert proposed() == {
        "body_material": "A216 WCB",
        "rating": "Class 150",
        "ends": "flanged RF",
        "packing": "PTFE",
        "bonnet": "standard",
        "plug_material": "AISI 316",
        "seat_material": "AISI 316",
        "stem_material": "AISI 316",
        "seat_type": "metal",
        "seat_diameter": "76 mm",
        "leakage_class": "IV",
        "actuator_type": "diaphragm",
        "actuator_action": "single acting",
        "plug_balance": "unbalanced",
        "actuator_size": "700 cm²",
        "spring_range": "1.2–2.8 bar",
        "face_to_face": "298 mm",
        "hydro_test": "30 bar(g)",
        "leak_test": "IEC 60534-4; ≤ 312 ml/min H2O",
        "directives": "PED; SEP",
    }
    assert (findings(), gaps()) == ({}, {})
    assert all(proposal.reason for proposal in filled().proposals.values())


@pytest.mark.parametrize(
    ("standard", "changes", "material", "rating"),
    [
        (NO_STANDARD, at(36, 350), "A216 WCB", "Class 300"),
        (NO_STANDARD, at(36, 420), "A217 WC6", "Class 600"),
        (NO_STANDARD, at(10, 550), "A217 WC9", "Class 300"),
        (NO_STANDARD, at(10, 570), "A217 C12A", "Class 300"),
        (NO_STANDARD, {"design_temperature_min": "-40 °C"}, "A352 LCC", "Class 150"),
        (NO_STANDARD, {"design_temperature_min": "-60 °C"}, "A351 CF8M", "Class 150"),
        (NO_STANDARD, {"pipe_material": "A312 TP316L"}, "A351 CF8M", "Class 150"),
        (NO_STANDARD, FLASHING, "A217 WC6", "Class 150"),
        (NO_STANDARD, {"rating": "PN 40"}, "1.0619", None),
        (EN, {}, "1.0619", "PN 16"),  # PN 10 bears its 10 bar only up to 50 °C
        (EN, at(20, 300), "1.0619", "PN 40"),
        (EN, {"design_temperature_min": "-20 °C"}, "1.4408", "PN 10"),
        (EN, {"pipe_material": "acciaio inossidabile"}, "1.4408", "PN 10"),
        (EN, at(36, 420), "A217 WC6", "Class 600"),
    ],
)
def test_the_body(standard, changes, material, rating):
    lines = proposed(standard, **changes)
    assert (lines["body_material"], lines.get("rating")) == (material, rating)


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        (at(120, 80), {"rating": "Class 900", "ends": "flanged RTJ"}),
        ({"rating": "300# RTJ"}, {"ends": "flanged RTJ"}),
        (at(10, 200), {"packing": "PTFE"}),
        (at(10, 201), {"packing": "graphite"}),
        ({"fire_safe": "API 607"}, {"packing": "graphite"}),
        ({"design_temperature_min": "-46 °C"}, {"bonnet": "extended"}),
        ({"design_temperature_min": "-196 °C"}, {"bonnet": "cryogenic"}),
        (FLASHING, {"plug_material": "440C", "seat_material": "440C", "hardfacing": None}),
        ({"fluid": "nitrogen", "flow": "2 t/h"} | at(10, 320), {"hardfacing": "stellite"}),
        ({"p1": "60 barg", "p2": "35 barg"} | at(60, 80), {"hardfacing": "stellite"}),
        ({"seat_material": "PTFE"}, {"seat_type": "soft"}),
        ({"seat_type": "soft"}, {"seat_material": None}),
        ({"shutoff_dp": "50 bar"}, {"leakage_class": "IV"}),
        ({"shutoff_dp": "51 bar"}, {"leakage_class": "V"}),
        # 350 cm² give 10.5 kN against the softest springs.
        ({"fail_position": "FO"}, {"actuator_size": "350 cm²", "spring_range": "0.2–1 bar"}),
        ({"fail_position": "locked"}, {"lock_up": "yes"}),
        ({"shutoff_dp": "40 bar"}, {"plug_balance": "balanced", "actuator_size": "350 cm²"}),
        (
            {"shutoff_dp": "40 bar", "plug_balance": "unbalanced"},  # it needs 20 kN
            {
                "stem_diameter": "19.1 mm",
                "actuator_size": "1400 cm²",
                "spring_range": "1.8–3.8 bar",
            },
        ),
        ({"shutoff_dp": "40 bar", "hazards": "solids"}, {"plug_balance": "unbalanced"}),
        ({"actuator_size": "1400 cm2"}, {"spring_range": "0.8–2.4 bar"}),
        ({"supply_min": "1 bar"}, {"actuator_type": "piston", "actuator_thrust": "8.1 kN"}),
        (
            {"actuator_type": "electric, spring return", "supply_min": None},
            {"actuator_thrust": "8.1 kN", "actuator_action": None},
        ),
        ({"valve": "Eccentric plug DN80"}, {"actuator_torque": "81 N·m", "seat_diameter": None}),
        ({"hazardous_area": "zone 2"}, {"directives": "ATEX, PED; SEP"}),
    ],
)
def test_the_other_lines(changes, expected):
    lines = proposed(**changes)
    assert {key: lines.get(key) for key in expected} == expected


@pytest.mark.parametrize("text", ["Class 600", "VTA", "HOLD", "-", "anything"])
def test_nothing_typed_is_replaced(text):
    keys = list(proposed())
    assert not any(key in proposed(**{key: text}) for key in keys)


def test_what_only_the_process_can_say_is_asked_for():
    unsaid = ("fail_position", "supply_min", "design_pressure", "design_temperature", "shutoff_dp")
    result = filled(**dict.fromkeys(unsaid))
    assert {gap.asks for gap in result.gaps} == set(unsaid)
    assert not {*unsaid, "hazardous_area", "actuator_size"} & result.texts.keys()
    reason = " ".join(map(Formatter().say, result.proposals["rating"].reason))
    assert "rests on the operating one. Its flanges must match the line's." in reason


@pytest.mark.parametrize(
    ("changes", "key", "words"),
    [
        ({"fluid": "oxygen", "flow": "1 t/h"}, "body_material", "oxygen"),
        ({"hazards": "corrosive"}, "plug_material", "corrodes"),
        ({"fluid": "sulphuric acid", "density": "1830 kg/m3"}, "body_material", "corrodes"),
        ({"sour_service": "NACE MR0175"}, "body_material", "sour"),
        ({"fluid": "hydrogen sulfide", "flow": "1 t/h"}, "seat_material", "sour"),
        (at(10, 700), "body_material", "No usual casting"),
        (at(500, 80) | {"body_material": "WCB"}, "rating", "No rating in the tables holds"),
        (at(36, 350) | {"rating": "Class 150"}, "body_material", "in this rating"),
        ({"design_pressure": "1O bar"}, "body_material", "is settled"),
        ({"actuator_size": "120 cm2", "plug_balance": "unbalanced"}, "spring_range", "No actuator"),
        (
            {"valve": "HP butterfly DN400", "pipe_in": "DN400", "pipe_out": "DN400"},
            "actuator_torque",
            "the maker's figure",
        ),
        # It would do for class IV, but not for the V that this drop asks for.
        (
            {"shutoff_dp": "60 bar", "plug_balance": "balanced", "actuator_thrust": "5 kN"},
            "leakage_class",
            "“V” would give a stop",
        ),
    ],
)
def test_where_nothing_fits_the_line_stays_empty_and_says_why(changes, key, words):
    assert key not in proposed(**changes)
    assert words in gaps(**changes)[key]


@pytest.mark.parametrize(
    ("changes", "model"),
    [
        ({}, "Globe DN"),
        ({"valve_size": "3 in"}, "Globe DN80"),
        ({"body_type": "valvola a sfera"}, "Segmented ball"),
        ({"characteristic": "equal percentage"}, "EQ"),
    ],
)
def test_the_valve_agrees_with_what_is_typed_of_it(changes, model):
    tag = sized([PROCESS | {"valve": None} | changes])
    assert model in choose_valve(tag, Offer(VALVES, Body.GLOBE)).model


def test_no_valve_overrules_a_typed_size_and_no_liner_is_chosen_for_steam():
    gap = choose_valve(
        sized([PROCESS | {"valve": None, "valve_size": "DN25"}]), Offer(VALVES, None)
    )
    assert "with these lines as they are: valve_size" in Formatter().say(gap.why)
    lined = Offer([each for each in VALVES if each.model.startswith("Butterfly")], None)
    assert isinstance(choose_valve(sized([PROCESS | {"valve": None}]), lined), Valve)
    assert not isinstance(
        choose_valve(sized([PROCESS | {"valve": None} | at(10, 180)]), lined), Valve
    )


def random_duty(chance):
    fluid, coldest, hottest, flow = chance.choice([
        ("water", 5, 250, 40), ("nitrogen", -120, 520, 3), ("methane", -60, 300, 2),
        ("steam", 330, 570, 4), ("toluene", -40, 100, 30),
    ])  # fmt: skip
    p1, t1 = 2 * 60 ** chance.random(), chance.uniform(coldest, hottest)
    dn = chance.choice([25, 50, 80, 150, 250])
    design = p1 * chance.uniform(1, 1.5)
    return {
        "fluid": fluid,
        "flow": f"{flow * (dn / 80) ** 2 * chance.uniform(0.1, 1):.2f} t/h",
        "p1": f"{p1:.2f} barg",
        "p2": f"{p1 * chance.uniform(0.3, 0.95):.2f} barg",
        "t1": f"{t1:.0f} °C",
        "pipe_in": f"DN{dn}",
        "pipe_out": f"DN{dn}",
        "design_pressure": f"{design + 0.01:.2f} barg",
        "design_temperature": f"{max(t1, 20) + chance.uniform(1, 40):.0f} °C",
        "shutoff_dp": f"{design + 0.01:.2f} bar",
        "fail_position": chance.choice(["FC", "FO", "locked"]),
        "supply_min": chance.choice(["1.4 barg", "2.5 barg", "4 barg", "60 psig"]),
        "supply_max": chance.choice([None, "7 barg"]),
        "hazardous_area": chance.choice([None, "zone 1 IIB T3"]),
        "body_type": chance.choice([None, None, None, "ball", "butterfly", "angle"]),
    }


@pytest.mark.parametrize("seed", range(4))
def test_a_completed_sheet_typed_back_in_has_only_the_stops_that_its_process_forces(seed):
    chance, whole = Random(seed), 0
    for _trial in range(25):
        record, standard = random_duty(chance), chance.choice([NO_STANDARD, EN])
        valve = choose_valve(sized([record], standard), Offer(VALVES[seed::3], Body.GLOBE))
        if isinstance(valve, Valve):
            record["valve"] = valve.model
        before = sized([record], standard)
        forced = {each.name for each in specify(before).findings if each.level == "stop"}
        lines = fill_lines(before)
        again = sized([record | lines.texts], standard)
        after = specify(again)
        assert not any(each.code in ("not_checked", "actuator_margin") for each in after.findings)
        stops = {each.name for each in after.findings if each.level == "stop"}
        assert stops <= forced, record
        assert not fill_lines(again).proposals, record
        if "valve" in record and not lines.gaps:
            assert not stops, record
            assert after.figures["actuator_margin"].value >= 1.25
            whole += 1
    assert whole >= 10


def test_no_steel_is_proposed_for_hot_hydrogen():
    hydrogen = {"fluid": "hydrogen", "flow": "200 kg/h"}
    assert proposed(**hydrogen)["body_material"] == "A216 WCB"
    assert "Hot hydrogen" in gaps(**hydrogen, design_temperature="390 °C")["body_material"]


def test_an_actuator_waits_for_a_rating_that_could_change_its_friction():
    sour = {"sour_service": "yes", "design_pressure": "240 bar(g)"}
    assert proposed(**sour).keys().isdisjoint({"actuator_size", "actuator_thrust"})
    assert "actuator_size" in proposed(**sour, rating="Class 2500", body_material="A216 WCB")
