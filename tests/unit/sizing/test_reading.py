import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sizing.keys import KEYS
from sizing.numbers import significant, split_number
from sizing.reading.fields import Fields
from sizing.reading.sizes import read_pipe, read_valve_size
from sizing.units import Kind, find_unit
from tests.support.cases import GAS, WATER, codes, size, size_all


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("1,5", 1.5), ("1.500", 1.5), ("0,500", 0.5), ("1234,567", 1234.567), ("1,234.5", 1234.5),
        ("1.234,5", 1234.5), ("1,000,000", 1e6), ("1 500", 1500), ("1\u202f500,5", 1500.5),
        ("1'500", 1500), ("1,5E+03", 1500), ("−5", -5), (",5", 0.5), ("5.", 5),
    ],
)  # fmt: skip
def test_numbers(text, value):
    assert split_number(text + " bar") == (value, "bar")


@pytest.mark.parametrize(
    ("value", "text"),
    [(164.996, "165"), (0.99996, "1.00"), (12345.6, "12346"), (0.012345, "0.0123")],
)
def test_three_figures(value, text):
    assert significant(value, 3, pad=True) == text


@pytest.mark.parametrize(
    ("spelling", "kind", "name"),
    [
        ("barg", Kind.PRESSURE, "bar(g)"), ("bar (a)", Kind.PRESSURE, "bar(a)"),
        ("BAR ass.", Kind.PRESSURE, "bar(a)"), ("kg/cm²g", Kind.PRESSURE, "kg/cm2(g)"),
        ("psia", Kind.PRESSURE, "psi(a)"), ("kPa", Kind.PRESSURE, "kPa"),
        ("m³/h", Kind.FLOW, "m3/h"), ("mc/h", Kind.FLOW, "m3/h"), ("Nm^3/hr", Kind.FLOW, "Nm3/h"),
        ("ºC", Kind.TEMPERATURE, "degC"), ("deg F", Kind.TEMPERATURE, "degF"),
    ],
)  # fmt: skip
def test_spellings(spelling, kind, name):
    assert find_unit(spelling, kind).name == name


@pytest.mark.parametrize(
    ("text", "millimetres"),
    [("DN100", 100), ("dn 80", 80), ("4 in", 101.6), ('3"', 76.2), ("1 1/2 in", 38.1), ('1½"', 38.1),
     ("1-1/2", 38.1), ("NPS 2", 50.8), ("3/4 in", 19.05), ("1,5 in", 38.1)],
)  # fmt: skip
def test_valve_sizes(text, millimetres):
    assert read_valve_size(Fields({"valve_size": text})).diameter * 1e3 == pytest.approx(
        millimetres
    )


# Bores of ASME B36.10M.
@pytest.mark.parametrize(
    ("text", "millimetres"),
    [("DN150", 154.1), ("6 in Sch 40", 154.1), ("NPS 6", 154.1), ('6" sch.80', 146.3),
     ("DN100 XS", 97.2), ("DN300", 304.8), ("4.026 in", 102.26), ("154,1 mm", 154.1), ("6 in", 152.4)],
)  # fmt: skip
def test_pipes(text, millimetres):
    pipe = read_pipe(Fields({"pipe_in": text}), "pipe_in", None)
    assert pipe.bore * 1e3 == pytest.approx(millimetres, abs=0.11)


@pytest.mark.parametrize("pipe", ["DN150", "DN150 Sch 160", "NPS 6", '6"', None])
def test_a_pipe_of_the_valves_own_size_is_no_fitting(pipe):
    assert size(WATER, pipe_in=pipe, pipe_out=pipe)["fp"] == 1


@pytest.mark.parametrize(
    ("base", "change", "code", "field"),
    [
        (WATER, {"flow": None}, "missing", "flow"),
        (WATER, {"p2": ""}, "missing", "p2"),
        (WATER, {"density": None}, "missing", "density"),
        (GAS, {"gamma": None}, "missing", "gamma"),
        (GAS, {"t1": None}, "missing", "t1"),
        (GAS, {"molar_mass": None, "density": "8.4 kg/m3"}, "missing", "molar_mass"),
        (WATER, {"flow": "1,500 m3/h"}, "unreadable", "flow"),
        (WATER, {"flow": "35-40 m3/h"}, "unreadable", "flow"),
        (WATER, {"flow": "10³ m3/h"}, "unreadable", "flow"),
        (WATER, {"flow": "360 bar"}, "unreadable", "flow"),
        (WATER, {"flow": "1e999 m3/h"}, "unreadable", "flow"),
        (WATER, {"fl": True}, "unreadable", "fl"),
        (WATER, {"fl": float("nan")}, "unreadable", "fl"),
        (WATER, {"phase": "solid"}, "unreadable", "phase"),
        (WATER, {"curve": {"travel": [0, 1], "kv": [1]}}, "unreadable", "curve"),
        (WATER, {"p1": "6.8 bar"}, "ambiguous_unit", "p1"),
        (WATER, {"flow": 360}, "ambiguous_unit", "flow"),
        (WATER, {"valve_size": 6}, "ambiguous_unit", "valve_size"),
        (WATER, {"flow": "0 m3/h"}, "out_of_range", "flow"),
        (WATER, {"p2": "-2 barg"}, "out_of_range", "p2"),
        (WATER, {"p2": None, "dp": "7 bar"}, "out_of_range", "dp"),
        (WATER, {"t1": "-300 °C"}, "out_of_range", "t1"),
        (WATER, {"density": "0.965 kg/m3"}, "out_of_range", "density"),
        (WATER, {"valve_size": "DN77"}, "out_of_range", "valve_size"),
        (GAS, {"density": "965 kg/m3"}, "inconsistent", "density"),
        (WATER, {"fl": 1.2}, "out_of_range", "fl"),
        (WATER, {"pipe_in": "DN155"}, "out_of_range", "pipe_in"),
        (WATER, {"p2": "680 kPa(a)"}, "inconsistent", "p2"),
        (WATER, {"dp": "466 kPa"}, "inconsistent", "dp"),
        (WATER, {"rated_kv": 400, "rated_cv": 400}, "inconsistent", "rated_cv"),
        (WATER, {"curve": {"travel": [50, 100], "kv": [9, 8]}}, "inconsistent", "curve"),
        (WATER, {"vapour_pressure": "8 bar"}, "wrong_phase", "vapour_pressure"),
        (WATER, {"flow": "360 Nm3/h"}, "wrong_phase", "flow"),
        (WATER, {"valve": "Globe DN150 Kvs 401"}, "unknown_valve", "valve"),
        (WATER, {"valve_size": "DN25"}, "valve_too_small", "valve_size"),
    ],
)
def test_errors(base, change, code, field):
    result = size(base | change)
    assert (result["error"]["code"], result["error"]["field"], result["kv"]) == (code, field, None)


def test_a_message_is_in_the_users_units():
    error = size(WATER, p1="50 psig", p2="60 psig")["error"]
    assert error["message"] == "Outlet pressure: it must be below the inlet pressure, 50 psig."


def test_too_small_names_a_size_that_works():
    # Kv 165 needs 0.075 · 0.865 · d² ≥ 165, so d ≥ 50.4 mm.
    assert "next size that can is DN65" in size(WATER, valve_size="DN25")["error"]["message"]


@pytest.mark.parametrize(
    ("base", "change", "code"),
    [
        (GAS, {"z": None}, "z_assumed"),
        (GAS, {"xt": None}, "coefficient_estimated"),
        (GAS, {"gamma": 1.67}, "gamma_out_of_range"),
        (GAS, {"xt": 0.9}, "multistage_not_covered"),
        (GAS, {"density": "1.96 kg/m3"}, "density_disagrees"),
        (GAS, {"flow": "900 m3/h"}, "actual_volume"),
        (WATER, {"fl": None}, "coefficient_assumed"),
        (WATER, {"critical_pressure": None}, "ff_assumed"),
        (WATER, {"vapour_pressure": None}, "no_vapour_pressure"),
        (WATER, {"vapour_pressure": "690 kPa"}, "saturated_liquid"),
        (WATER, {"viscosity": None}, "turbulent_assumed"),
        (WATER, {"phase": None}, "phase_inferred"),
        (WATER, {"pipe_in": "102.3 mm"}, "valve_larger_than_pipe"),
        (WATER, {"valve_size": "60 mm"}, "high_relative_kv"),
        (WATER, {"rated_kv": 160}, "over_rated"),
        (WATER, {"valve": "Globe DN100 Kvs 160 EQ"}, "catalogue_overrides"),
    ],
)
def test_warnings(base, change, code):
    assert code in codes(size(base | change)) - codes(size(base))


def test_x_t_is_estimated_from_f_l():
    assert size(GAS, xt=None)["xtp"] == pytest.approx(0.85 * 0.85**2)


def test_without_a_vapour_pressure_the_flow_is_never_choked():
    result = size(WATER, fl=0.6, vapour_pressure=None)
    assert (round(result["kv"]), result["choked"], result["dp_choked_kpa"]) == (165, False, None)


@pytest.mark.parametrize(
    ("characteristic", "travel"),
    # φ = 165 / 400, R = 50, through each formula by hand.
    [("linear", 40.05), ("equipercentuale", 77.36), ("quick opening", 17.02)],
)
def test_travel(characteristic, travel):
    result = size(WATER, rated_kv=400, characteristic=characteristic, rangeability="50:1")
    assert result["travel"] == pytest.approx(travel, abs=0.01)


def test_a_curve_runs_to_zero_and_gives_no_travel_past_its_end():
    assert size(WATER, curve={"travel": [45, 90], "kv": [330, 500]})["travel"] == pytest.approx(
        25, abs=0.01
    )
    assert size(WATER, curve={"travel": [45, 90], "kv": [33, 50]})["travel"] is None


def test_rows_of_a_tag_share_what_is_written_once():
    second = {
        "tag": "A",
        "case": "Max.",
        "flow": "720 m3/h",
        "p1": "680 kPa(a)",
        "p2": "220 kPa(a)",
    }
    first, other, last = size_all([WATER | {"tag": "A"}, {"tag": "B"}, second])
    assert (last["case"], last["kv"]) == ("max", pytest.approx(2 * first["kv"]))
    assert "carried_over" in codes(last)
    assert other["error"]["code"] == "missing"


def test_a_density_is_not_lent_to_another_state():
    hotter = WATER | {"tag": "A", "t1": "400 K", "density": None}
    assert size_all([WATER | {"tag": "A"}, hotter])[1]["error"]["field"] == "density"
    steam = GAS | {"tag": "A", "flow": "1 t/h", "molar_mass": None}
    lower = size_all([steam | {"density": "8 kg/m3"}, steam | {"p1": "5 bar(a)"}])[1]
    assert lower["error"]["code"] == "missing"


JUNK = st.one_of(
    st.text(max_size=12),
    st.floats(),
    st.integers(),
    st.lists(st.integers(), max_size=2),
    st.from_regex(
        r"-?[0-9]{1,4}([.,][0-9]{1,4})?(e-?[0-9]{1,3})? ?(barg|Pa\(a\)|kg/h|K|mm|in|cP|kg/m3|)",
        fullmatch=True,
    ),
)


@given(
    st.sampled_from([WATER, GAS]), st.dictionaries(st.sampled_from(list(KEYS)), JUNK, max_size=3)
)
def test_any_input_gives_a_kv_or_an_error(base, changes):
    result = size(base | changes)
    json.dumps(result, allow_nan=False)
    assert result["kv"] is None if result["error"] else result["kv"] > 0


def test_properties_typed_without_a_temperature_are_not_lent_to_a_row_that_has_one():
    hot = {key: WATER[key] for key in ("flow", "p1", "p2")} | {"tag": "A", "t1": "170 degC"}
    assert size_all([WATER | {"tag": "A", "t1": None}, hot])[1]["error"]["field"] == "density"


def test_a_maximum_below_the_normal_flow_is_remarked_on():
    results = size_all(
        [WATER | {"tag": "A"}, WATER | {"tag": "A", "case": "max", "flow": "200 m3/h"}]
    )
    assert "flows_out_of_order" in codes(results[1])
