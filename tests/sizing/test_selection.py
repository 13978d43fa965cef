import pytest

from catalog.files import read_catalogue
from catalog.lookup import builtin_shelf
from datasheets.exchange.lists import read_list
from sizing.circuit.installed import Installed, kvs_for_authority
from sizing.circuit.study import circuit_report
from sizing.curves import Characteristic, FormulaCurve, TableCurve
from sizing.duty import read_duty
from sizing.limits import Limits
from sizing.messages import Voice
from sizing.reading.tags import group_by_tag
from sizing.selection import Candidate, ranked
from sizing.valve import Valve
from tests.cases import DATA, GAS, load_json

SPECS = read_catalogue((DATA / "course-catalogue.csv").read_bytes(), Voice()).specs
COURSE = {spec.model: spec.for_sizing(typical=False) for spec in SPECS}
GLOBES = [
    valve for valve in builtin_shelf().valves.values() if valve.description["body_type"] == "globe"
]
PROBLEM = load_json("published-cases.json")[-1]["input"] | {"pipe_in": "3 in", "pipe_out": "3 in"}
WATER = {"phase": "liquid", "specific_gravity": 1, "p1": "50 psia"}
GPM = 0.22712471 * 999.1  # kg/h
LIMITS = Limits()


def rank(records, valves=None, limits=LIMITS):
    return [
        each.published(Voice())
        for each in ranked(read_duty(records, None), valves or COURSE.values(), limits)
    ]


def test_the_course_problem():
    best, second, *rest = rank([PROBLEM])
    assert (best["valve"], second["valve"], best["cautions"], best["installed"]) == (
        "G3-EQ",
        "G3-LIN",
        [],
        None,
    )
    assert best["points"][0]["travel"] == pytest.approx(69.5, abs=0.05)
    assert best["points"][0]["dp_choked_kpa"] / 6.894757 == pytest.approx(23.38, abs=0.005)
    assert {c["valve"]: c["failures"] for c in rest}["G4-EQ"] == ["body"]
    assert {c["valve"]: c["failures"] for c in rest}["G2-EQ"] == ["travel"]
    assert not any(c["acceptable"] for c in rest)


@pytest.mark.parametrize(
    ("model", "psi", "wide_open", "at_60"),
    [
        ("G3-EQ", 1, 175, 101.612),
        ("G3-EQ", 5, 391.312, 118.904),
        ("G3-LIN", 1, 115, 106.768),
        ("G3-LIN", 5, 257.148, 191.628),
    ],
)
def test_installed_flows(model, psi, wide_open, at_60):
    case = WATER | {
        "flow": f"{wide_open:.4f} gpm",
        "dp": f"{psi} psi",
        "line_loss": f"{10 - psi} psi",
    }
    (found,) = rank([case], [COURSE[model]])
    flows = {row["travel"]: row["mass_flow_kg_h"] / GPM for row in found["installed"]}
    assert (flows[100], flows[60]) == pytest.approx((wide_open, at_60), rel=1e-5)
    assert found["authority"] == pytest.approx(psi / 10, rel=1e-4)


def test_gain_against_the_closed_form():
    # With authority a, w / w_open = φ / √(a + (1 − a) φ²); G3-LIN has φ = 0.62 · h / 0.6 below 60 %.
    def flow(travel):
        share = 0.62 * travel / 0.6
        return share / (0.5 + 0.5 * share**2) ** 0.5

    case = WATER | {"flow": "257.1480 gpm", "dp": "5 psi", "line_loss": "5 psi"}
    gains = [row["gain"] for row in rank([case], [COURSE["G3-LIN"]])[0]["installed"]]
    assert (gains[0], gains[3]) == pytest.approx(
        (flow(0.05) / 0.05, (flow(0.35) - flow(0.25)) / 0.1), rel=1e-4
    )


def element(kind, amount, size="", material="", side="upstream"):
    return {"side": side, "kind": kind, "size": size, "amount": amount, "material": material}


NITROGEN_LINE = {
    "start": "14 bar(a)",
    "end": "1 bar(a)",
    "elements": [
        element("rise", "1.15 m"),
        element("pipe", "4.6 m", "82.8 mm", "smooth"),
        element("pipe", "6 m", "20 mm", "4.6 mm", "downstream"),
        element("loss coefficient K", "1.5", side="downstream"),
        element("fixed Cv", "30", side="downstream"),
    ],
}
NITROGEN = {
    "phase": "liquid",
    "density": "810 kg/m3",
    "viscosity": "0.155 cP",
    "flow": "0.5 l/s",
    "p1": "13 bar(a)",
    "dp": "1 bar",
}


@pytest.mark.parametrize(("cv", "litres"), [(52, 2.41), (18.4, 2.39), (6.5, 2.25), (0.73, 0.67)])
def test_the_published_nitrogen_line(cv, litres):
    duty = read_duty([NITROGEN], None, NITROGEN_LINE)
    orifice = Valve(0.9, 0.7, 1, curve=FormulaCurve(Characteristic.LINEAR, cv * 0.864978, 50))
    assert Installed(duty.cases[0].with_valve(orifice), duty.circuit).flow(
        1
    ) / 0.81 == pytest.approx(litres, rel=0.01)


def test_laminar_pipe_fittings_and_pump():
    oil = NITROGEN | {"density": "900 kg/m3", "viscosity": "500 cP", "flow": "1 l/s"}
    pump = [{"flow": "0 l/s", "head": "50 m"}, {"flow": "2 l/s", "head": "30 m"}]
    elements = [element("pipe", "10 m", "50 mm"), element("90° elbow", "2")]
    line = read_duty(
        [oil], None, {"start": "1 bar(a)", "end": "2 bar(a)", "elements": elements, "pump": pump}
    ).circuit
    poiseuille = 128 * 0.5 * 1e-3 / (3.14159265 * 0.05**4)  # Pa per metre
    assert line.losses(0.9) == pytest.approx([10 * poiseuille, 2 * 30 * 0.05 * poiseuille])
    assert line.pressures(0.9)[0] == pytest.approx(1e5 + 45 * 900 * 9.80665 - 13 * poiseuille)


def test_a_line_that_leaves_no_pressure_says_so():
    duty = read_duty([NITROGEN | {"flow": "3 l/s"}], None, NITROGEN_LINE)
    assert duty.circuit is None
    assert "At 3 l/s the line leaves no pressure" in Voice().say(duty.circuit_problem)


def points(*rows):
    return [
        WATER | {"flow": f"{flow} t/h", "p1": f"{p1} bar(a)", "p2": f"{p2} bar(a)"}
        for flow, p1, p2 in rows
    ]


def test_the_circuit_from_the_points():
    circuit = read_duty(points((10, 9.9, 2.2), (20, 9.6, 2.8), (30, 9.1, 3.8)), None).circuit
    assert circuit.pressures(40 / 3.6) == pytest.approx((8.4e5, 5.2e5))
    assert read_duty(points((10, 9, 2), (20, 9, 2)), None).circuit is None
    assert "no physical circuit" in Voice().say(
        read_duty(points((10, 8, 2), (20, 9, 2)), None).circuit_problem
    )


@pytest.mark.parametrize(
    ("rows", "best"),
    [([(10, 9.9, 2), (40, 9.8, 2)], "linear"), ([(10, 9.5, 2), (40, 3, 2)], "equal percentage")],
)
def test_the_advised_characteristic(rows, best):
    spreads = circuit_report(read_duty(points(*rows), None), [], LIMITS)["spreads"]
    assert min(spreads, key=spreads.get) == best


def test_heating_circuits_are_chosen_by_authority():
    case = WATER | {"flow": "5 m3/h", "dp": "60 kPa", "line_loss": "25 kPa", "pipe_in": "DN25"}
    duty = read_duty([case], None)
    assert [
        kvs_for_authority(duty.cases[0], duty.circuit, a) for a in (0.5, 0.33)
    ] == pytest.approx([10, 14.25], rel=1e-3)
    best = rank([case], GLOBES, Limits(heating=True))[0]
    assert (best["valve"], best["authority"]) == (
        "Globe DN25 Kvs 10 EQ",
        pytest.approx(0.5, abs=0.005),
    )


def test_every_tag_of_the_list_gets_an_acceptable_valve_from_its_process_data():
    records = read_list((DATA / "valve-list.csv").read_bytes()).records
    for positions in group_by_tag(records):
        process = [
            {k: v for k, v in records[n].items() if k not in ("valve_size", "fl", "xt", "fd")}
            for n in positions
        ]
        best = ranked(read_duty(process, None), GLOBES, LIMITS)[0]
        assert best.acceptable
        assert all(10 <= point.travel <= 90 for point in best.points)
        if process[0]["tag"] == "LV-102":  # it flashes, with no velocity to check
            assert best.valve.size.dn == 50


def test_a_sonic_outlet_does_not_pass_for_a_quiet_one():
    duty = read_duty([GAS | {"p2": "60 kPa(a)"}], None)
    cautions = Candidate(duty, builtin_shelf().valve("Globe DN80 Kvs 100 LIN"), LIMITS).cautions
    assert {caution.code for caution in cautions} == {"noise", "velocity"}


def test_checks_that_were_not_made_are_named_and_the_nearest_miss_is_the_largest():
    assert "the circuit is not known" in rank([PROBLEM])[0]["reasons"][0]
    assert rank([PROBLEM | {"flow": "900 l/s"}])[0]["valve"] == "G3-EQ"


def test_a_lists_rounding_is_no_unphysical_circuit():
    circuit = read_duty(points((10, 9.9, 2.01), (20, 9.6, 2), (30, 9.1, 2)), None).circuit
    assert circuit.pressures(40 / 3.6) == pytest.approx((8.4e5, 2.0033e5), rel=1e-4)


def test_a_line_loss_above_the_outlet_pressure_keeps_the_sum_constant():
    case = {
        "density": "999.1 kg/m3",
        "flow": "30 m3/h",
        "p1": "2 bar(a)",
        "dp": "1 bar",
        "line_loss": "4 bar",
    }
    (found,) = rank([case], [COURSE["G3-LIN"]])
    kv = COURSE["G3-LIN"].curve.kv_at(0.1)
    flow = next(row["mass_flow_kg_h"] for row in found["installed"] if row["travel"] == 10)
    assert flow / 999.1 == pytest.approx((5 / (1 / kv**2 + 4 / 30**2)) ** 0.5, rel=1e-4)


def test_a_gas_valve_is_no_larger_than_its_outlet_line():
    found = rank([GAS | {"pipe_in": "DN200", "pipe_out": "DN150"}], GLOBES)
    assert max(each["size_mm"] for each in found if "body" not in each["failures"]) == 150


@pytest.mark.parametrize("purge_flow", ["60 kg/h", "60 t/h"])
def test_a_purge_is_no_part_of_the_circuit(purge_flow):
    process = WATER | {"fluid": "brine", "case": "normal", "flow": "175 gpm", "dp": "1 psi"}
    purge = GAS | {"fluid": "purge gas", "case": "purge", "flow": purge_flow}
    purge = {key: purge[key] for key in purge if not key.startswith(("pipe", "valve"))}
    records = [purge, process | {"line_loss": "9 psi"}]
    (candidate,) = rank(records, [COURSE["G3-EQ"]])
    # The course's worked value: 175 gpm with 1 psi of the 10 on the open valve.
    assert candidate["authority"] == pytest.approx(0.1, rel=1e-3)
    assert candidate["installed"][-1]["mass_flow_kg_h"] == pytest.approx(175 * GPM, rel=1e-3)
    assert circuit_report(read_duty(records, None), [], LIMITS)["other_fluids"]


def test_the_gain_is_searched_between_the_tenths_of_travel():
    curve = TableCurve.of([0, 30, 40, 100], [0, 20, 60, 100])
    duty = read_duty([WATER | {"flow": "100 m3/h", "dp": "1 bar", "line_loss": "0 bar"}], None)
    valve = Valve(0.9, 0.7, 0.5, rated_kv=100, curve=curve)
    gains = Installed(duty.cases[0].with_valve(valve), duty.circuit).gains_between(0.1, 0.9)
    assert max(gains) == pytest.approx(4, rel=1e-3)  # at 35 %: 40 of 100 m³/h in a tenth
