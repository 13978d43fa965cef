"""Selection among the course's valves, and for the sample list, both read from their files."""

import pytest

from catalog.exchange.importing import read_catalogue
from datasheets.exchange.lists import read_list
from sizing.circuit.study import circuit_report
from sizing.duty import read_duty
from sizing.messages import Voice
from sizing.reading.tags import group_by_tag
from sizing.selection import ranked
from tests.support.cases import DATA, GAS, load_json
from tests.support.selection import GLOBES, LIMITS, WATER, rank

SPECS = read_catalogue((DATA / "course-catalogue.csv").read_bytes(), Voice()).specs
COURSE = {spec.model: spec.for_sizing(typical=False) for spec in SPECS}
PROBLEM = load_json("published-cases.json")[-1]["input"] | {"pipe_in": "3 in", "pipe_out": "3 in"}
GPM = 0.22712471 * 999.1  # kg/h


def test_the_course_problem():
    best, second, *rest = rank([PROBLEM], COURSE.values())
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
        if process[0]["tag"] == "LV-102":  # it flashes, with no velocity to check, into DN80
            assert best.valve.size.dn == 80


def test_checks_that_were_not_made_are_named_and_the_nearest_miss_is_the_largest():
    assert "the circuit is not known" in rank([PROBLEM], COURSE.values())[0]["reasons"][0]
    assert rank([PROBLEM | {"flow": "900 l/s"}], COURSE.values())[0]["valve"] == "G3-EQ"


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
