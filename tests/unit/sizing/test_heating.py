"""Heating and cooling. The worked values are from Siemens' and Viessmann's guides."""

import pytest

from catalog.valves.lookup import builtin_catalogue
from sizing.limits import Limits
from sizing.messages import Formatter
from sizing.size import size_tag
from tests.support.selection import judged, shortlist

COIL = {"heat_duty": "11.6 kW", "delta_t": "15 K", "dp": "10 kPa"}
MIXING = {"fluid": "water", "t1": "15 degC", "line_loss": "3 kPa", "circuit_type": "mixing"}


def sized(record, **changes):
    return size_tag([record | changes], builtin_catalogue(), explain=True)[0]


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"delta_t": "15 °C"},
        {"delta_t": "27 °F", "heat_duty": "39581 Btu/h"},
        {"heat_duty": "9974 kcal/h", "fluid": "acqua"},
        {"density": "1000 kg/m3"},
        {"fluid": "brine", "density": "1100 kg/m3", "heat_capacity": "1 kcal/kg°C"},
    ],
)
def test_the_flow_of_a_heat_duty(changes):
    assert sized(COIL, **changes).mass_flow * 3600 == pytest.approx(665, abs=0.5)


def test_what_is_assumed_of_a_heat_duty_is_said():
    assert {"water_assumed", "temperature_assumed"} <= {each.code for each in sized(COIL).warnings}
    glycol = sized(COIL, fluid="ethylene glycol 30 %", t1="20 degC")
    assert glycol.properties["heat_capacity"] == pytest.approx(3700, rel=0.02)  # Melinder's tables


@pytest.mark.parametrize("drop", [{}, {"dp": "5 kPa"}])
@pytest.mark.parametrize(
    ("flow", "kvs", "dp", "authority"), [(5.16, 25, 4.3, 0.59), (1.91, 10, 3.6, 0.55)]
)
def test_a_mixing_circuit(flow, kvs, dp, authority, drop):
    record = MIXING | {"flow": f"{flow} m3/h"}
    best = shortlist(record | drop).first()
    assert (best.valve.rated_kv, round(best.authority, 2)) == (kvs, authority)
    assert best.valve.description["body_type"] == "three-way"
    chosen = sized(record, valve=best.valve.model)
    assert (round(chosen.dp / 1e3, 1), chosen.bypass_kv) == (dp, pytest.approx(0.7 * kvs))
    assert sized(record, valve=best.valve.model, bypass_kv=kvs).bypass_kv == kvs


def test_the_preset_needs_no_circuit_type():
    record = MIXING | {"flow": "5.16 m3/h", "circuit_type": None}
    assert shortlist(record, limits=Limits(heating=True)).first().valve.model.startswith("Globe")
    assert {each.key for each in sized(record).problems} == {"p1", "p2"}


def test_only_the_loss_of_the_part_whose_flow_varies_counts():
    points = [
        MIXING | {"case": "min", "flow": "2 m3/h", "p1": "3 barg", "dp": "50 kPa"},
        MIXING | {"case": "max", "flow": "5.16 m3/h", "p1": "2.7 barg", "dp": "10 kPa"},
    ]
    assert judged("Three-way DN40 Kvs 25 EQ", *points)["authority"] == pytest.approx(
        0.587, abs=1e-3
    )
    lossless = shortlist(*(point | {"line_loss": None} for point in points)).duty
    assert "the primary side" in Formatter().say(lossless.circuit_problem)


def test_a_valve_with_the_wrong_ports():
    record = MIXING | {"flow": "5.16 m3/h"}
    assert judged("Globe DN40 Kvs 25 EQ", record)["cautions"] == ["body"]
    throttling = record | {"circuit_type": "throttling"}
    assert judged("Three-way DN40 Kvs 25 EQ", throttling)["failures"] == ["body"]


def test_a_liquid_with_a_drop_and_no_inlet_pressure_is_sized_unchoked():
    result = sized({"fluid": "water", "t1": "130 degC", "flow": "10 m3/h", "dp": "4 bar"})
    assert result.kv == pytest.approx(5 * (934.8 / 999.1) ** 0.5, rel=1e-3)  # the steam tables' ρ
    assert (result.p1, result.p2, result.cavitation, result.t2) == (None,) * 4
    assert result.has_warning("no_vapour_pressure")


@pytest.mark.parametrize(
    ("changes", "code", "key"),
    [
        ({"delta_t": None}, "missing", "delta_t"),
        ({"heat_duty": None}, "missing", "heat_duty"),
        ({"delta_t": "0 K"}, "out_of_range", "delta_t"),
        ({"heat_duty": "11.6"}, "ambiguous_unit", "heat_duty"),
        ({"flow": "900 kg/h", "fluid": "water", "t1": "15 degC"}, "inconsistent", "heat_duty"),
        ({"fluid": "brine", "density": "1100 kg/m3"}, "missing", "heat_capacity"),
        ({"fluid": "steam", "p1": "3 barg"}, "wrong_phase", "heat_duty"),
        ({"fluid": "steam"}, "missing", "p1"),
        ({"fluid": "propane", "t1": "20 degC"}, "missing", "p1"),
        ({"circuit_type": "injection"}, "unreadable", "circuit_type"),
        ({"bypass_kv": 4}, "inconsistent", "bypass_kv"),
        ({"circuit_type": "mixing", "plate_kv": 4}, "inconsistent", "plate_kv"),
    ],
)
def test_what_makes_no_sense_is_refused_at_its_field(changes, code, key):
    assert [(each.code, each.key) for each in sized(COIL, **changes).problems] == [(code, key)]
