import pytest

from catalog.valves.lookup import builtin_catalogue
from sizing.circuit.installed import Installed, kvs_for_authority
from sizing.circuit.study import circuit_report
from sizing.curves import Characteristic, FormulaCurve, TableCurve
from sizing.duty import read_duty
from sizing.limits import Limits
from sizing.messages import Voice
from sizing.selection import Candidate
from sizing.valve import Valve
from tests.support.cases import GAS
from tests.support.selection import GLOBES, LIMITS, WATER, points, rank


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


@pytest.mark.parametrize(("head", "p1"), [("4 bar", 5e5), ("-4 bar", None), ("1e9 bar", None)])
def test_a_pump_head_typed_as_a_pressure_has_the_limits_of_a_head(head, p1):
    pump = [{"flow": "0 l/s", "head": head}, {"flow": "2 l/s", "head": head}]
    line = {"start": "1 bar(a)", "end": "2 bar(a)", "pump": pump}
    duty = read_duty([NITROGEN], None, line)
    if p1:
        assert duty.circuit.pressures(0.5)[0] == pytest.approx(p1)
    else:
        assert (duty.circuit_problem.code, duty.circuit_problem.key) == ("out_of_range", "head-0")


def test_a_line_that_leaves_no_pressure_says_so():
    duty = read_duty([NITROGEN | {"flow": "3 l/s"}], None, NITROGEN_LINE)
    assert duty.circuit is None
    assert "At 3 l/s the line leaves no pressure" in Voice().say(duty.circuit_problem)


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


def test_a_sonic_outlet_does_not_pass_for_a_quiet_one():
    duty = read_duty([GAS | {"p2": "60 kPa(a)"}], None)
    sonic = Candidate(duty, builtin_catalogue().valve("Globe DN80 Kvs 100 LIN"), LIMITS)
    published = sonic.published(Voice())
    assert ("velocity" in published["failures"], "noise" in published["cautions"]) == (True, True)


def test_a_lists_rounding_is_no_unphysical_circuit():
    circuit = read_duty(points((10, 9.9, 2.01), (20, 9.6, 2), (30, 9.1, 2)), None).circuit
    assert circuit.pressures(40 / 3.6) == pytest.approx((8.4e5, 2.0033e5), rel=1e-4)


def test_a_gas_valve_is_no_larger_than_its_outlet_line():
    found = rank([GAS | {"pipe_in": "DN200", "pipe_out": "DN150"}], GLOBES)
    assert max(each["size_mm"] for each in found if "body" not in each["failures"]) == 150


def test_the_gain_is_searched_between_the_tenths_of_travel():
    curve = TableCurve.of([0, 30, 40, 100], [0, 20, 60, 100])
    duty = read_duty([WATER | {"flow": "100 m3/h", "dp": "1 bar", "line_loss": "0 bar"}], None)
    valve = Valve(0.9, 0.7, 0.5, rated_kv=100, curve=curve)
    gains = Installed(duty.cases[0].with_valve(valve), duty.circuit).gains_between(0.1, 0.9)
    assert max(gains) == pytest.approx(4, rel=1e-3)  # at 35 %: 40 of 100 m³/h in a tenth
