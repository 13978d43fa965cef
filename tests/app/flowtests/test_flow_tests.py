import json
from math import log

import numpy as np
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from catalog.models import FlowTest, Valve
from common.files.writing import as_workbook
from flowtests.readings.reduction import reduce_file
from tests.support.cases import DATA, load_csv
from tests.support.commands import run
from tests.support.forms import form_data
from tests.support.valves import HEAD, plate

TO_CATALOGUE = {"to_catalogue": "1", "saved-valve": "T-1", "saved-valve_size": "DN50"}


def bench(name):
    code, output, _errors = run("bench", DATA / f"bench-39mm-{name}.csv", "--json")
    assert code == 0
    return json.loads(output)


def test_the_published_cavitation_test():
    found = bench("cavitation")
    assert found["cv"] == pytest.approx(51.03, rel=0.015)
    assert found["fl"] == pytest.approx(0.84, rel=0.025)
    assert [found[f"sigma_{name}"] for name in ("i", "c", "mv")] == pytest.approx(
        [2.63, 2.36, 1.70], rel=0.05
    )
    assert [name for name, passes in found["rig_check"].items() if not passes] == ["sigma_mv"]


@pytest.mark.parametrize(
    ("name", "cv", "tolerance"), [("water", 51.03, 0.003), ("nitrogen", 48.73, 0.01)]
)
def test_the_published_tests_that_never_choked(name, cv, tolerance):
    found = bench(name)
    assert (found["cv"], found["fl"], found["sigma_i"]) == (
        pytest.approx(cv, rel=0.015),
        None,
        None,
    )
    printed = [float(row["printed_cv"]) for row in load_csv(f"bench-39mm-{name}.csv")]
    assert [row["cv"] for row in found["rows"]] == pytest.approx(printed, rel=tolerance)


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize(
    ("sigma_i", "sigma_c", "sigma_mv"), [(4.5, 3.3, 2.0), (2.2, 1.8, 1.3), (8, 6, 2.5)]
)
def test_other_plates_with_known_corners_and_noise(seed, sigma_i, sigma_c, sigma_mv):
    random = np.random.default_rng(seed)
    corners = [-log(each) for each in (30, sigma_i, sigma_c, sigma_mv, 1.05)]
    levels = np.cumsum([0, 0, 2.2, 2.5 * log(sigma_c / sigma_mv), -6 * log(sigma_mv / 1.05)])
    sigmas = np.geomspace(3 * sigma_i, 1.05, 90)
    vibrations = np.exp(np.interp(-np.log(sigmas), corners, levels) + random.normal(0, 0.04, 90))
    rows = [
        f"{plate(sigma)},{vibration:.5f}"
        for sigma, vibration in zip(sigmas, vibrations, strict=True)
    ]
    (found,) = reduce_file("\n".join([HEAD + ",vibration", *rows]).encode(), {}).reductions
    assert list(found.sigmas.values()) == pytest.approx([sigma_i, sigma_c, sigma_mv], rel=0.05)
    # K_c is where 0.8 / √x_F has fallen to 0.98.
    assert (found.kv, found.fl, found.kc) == pytest.approx((40, 0.8, 0.64 / 0.98**2), rel=0.005)


def test_background_vibration_gives_no_sigma():
    random = np.random.default_rng(1)
    rows = [f"{plate(sigma)},{random.uniform(0.8, 1.2):.4f}" for sigma in np.geomspace(30, 5, 30)]
    (found,) = reduce_file("\n".join([HEAD + ",vibration", *rows]).encode(), {}).reductions
    assert (set(found.sigmas.values()), found.fl, found.kc) == ({None}, None, None)


def test_bad_rows_are_named_and_the_others_count():
    rows = [plate(9), "6.0,-1,5,999,0.02", plate(8), "6.0,1,5,999,7", "6.0,1,some,999,0.02"]
    found = reduce_file("\n".join([HEAD, *rows]).encode(), {})
    assert [text[:22] for text in found.problems] == [
        "Row 3: The flow and th",
        "Row 5: The liquid woul",
        "Row 6: Flow: “some” is",
    ]
    assert found.reductions[0].kv == pytest.approx(40, rel=1e-4)
    assert "few_rows" in {warning.code for warning in found.reductions[0].warnings}


def test_a_log_in_milliamps_is_scaled_and_averaged_per_run():
    random = np.random.default_rng(2)
    drops = np.concatenate(
        [np.full(300, 0.3), np.full(300, 0.6), np.linspace(0.9, 0.96, 300), np.full(300, 1.5)]
    )
    signal = 4 + 16 * 40 * np.sqrt(drops) / 80 + random.normal(0, 0.02, 1200)
    rows = [
        f"{n / 10:.1f};6;{dp * random.normal(1, 0.003):.4f};{ma:.4f}"
        for n, (dp, ma) in enumerate(zip(drops, signal, strict=True))
    ]
    settings = {"fluid": "water", "t1": "15 degC", "ranges": {"flow": ["0 m3/h", "80 m3/h"]}}
    (found,) = reduce_file(
        "\n".join(["Time [s];p1 [bara];dp [bar];Flow [mA]", *rows]).encode(), settings
    ).reductions
    assert list(found.reasons) == ["", "", "not settled", ""]
    assert found.kv == pytest.approx(40, rel=1e-3)


def test_several_travels_become_a_curve_and_rows_can_be_excluded(web):
    rows = [
        f"{plate(sigma, kv, fl)},{travel}"
        for travel, kv, fl in ((50, 10, 0.9), (100, 40, 0.8))
        for sigma in (9, 6, 4, 1.2, 1.02)
    ]
    content = "\n".join([HEAD + ",travel [%]", "6.0,0.5,99,999.1,0.02,100", *rows]).encode()
    url = web.post(reverse("flow_tests"), {"file": SimpleUploadedFile("Test", content)}).url
    web.post(url, form_data(web.get(url), "settings") | {"excluded": "2"} | TO_CATALOGUE)
    valve = Valve.objects.get(model="T-1")
    assert [row[:3] for row in valve.spec().points] == [
        pytest.approx(row, rel=1e-3) for row in ((50, 10, 0.9), (100, 40, 0.8))
    ]
    assert (valve.is_tested, valve.flow_test) == (True, FlowTest.objects.get())
    assert (
        web.get(reverse("flow_test_compare"), {"test": [valve.flow_test.pk] * 2}).text.count(
            "40.00"
        )
        == 2
    )


def saved_from(web, rows):
    content = "\n".join([HEAD + ",travel [%]", *rows]).encode()
    url = web.post(reverse("flow_tests"), {"file": SimpleUploadedFile("Test", content)}).url
    return web.post(url, TO_CATALOGUE)


def test_a_test_that_stops_short_of_full_travel_gives_no_rated_kv(web):
    rows = [f"{plate(sigma, travel / 7)},{travel}" for travel in (20, 60) for sigma in (9, 6, 4)]
    assert "not tested fully open" in saved_from(web, rows).text


def test_f_l_at_a_small_opening_does_not_stand_for_the_widest(web):
    typed = {
        "valve": "T-1",
        "valve_size": "DN50",
        "characteristic": "linear",
        "rated_kv": "40",
        "fl": "0.6",
    }
    web.post(reverse("valve_new"), typed)
    # Each travel is written once, for the rows under it.
    narrow = [f"{plate(sigma, 4, 0.9)},{'20' * (sigma == 9)}" for sigma in (9, 6, 4, 1.15, 1.02)]
    saved_from(web, narrow + [f"{plate(sigma)},{'100' * (sigma == 9)}" for sigma in (9, 6, 4)])
    assert [row[:3] for row in Valve.objects.get(model="T-1").spec().points] == [
        pytest.approx(row, rel=1e-3) for row in ((20, 4, 0.9), (100, 40, 0.6))
    ]


def test_a_clock_beside_steady_readings_changes_nothing():
    heading, *rows = (DATA / "bench-39mm-cavitation.csv").read_text().splitlines()
    timed = [f"{heading},time", *(f"{row},10:{n:02}" for n, row in enumerate(rows))]
    (found,) = reduce_file("\n".join(timed).encode(), {}).reductions
    assert found.figures()["cv"] == pytest.approx(51.03, rel=0.015)


def test_slips_among_the_readings_are_pointed_out():
    rows = ["6,5,1,40,999.1"] * 5 + ["6,5,1,400,999.1", "6,5,0.1,40,999.1"]
    heading = "p1 [bar(a)],p2 [bar(a)],dp [bar],flow [m3/h],density [kg/m3]"
    found = reduce_file("\n".join([heading, *rows]).encode(), {})
    assert found.problems == ["Row 8: The pressure drop disagrees with the two pressures."]
    assert "scatter" in {warning.code for warning in found.reductions[0].warnings}


def at_nine_bar(*readings):
    rows = [f"9,{dp},{flow},999.1,0.023" for dp, flow in readings]
    (found,) = reduce_file("\n".join([HEAD, *rows]).encode(), {}).reductions
    return found


@pytest.mark.parametrize(
    "readings",
    [
        [(0.10, 6.4), (0.16, 8.1), (0.20, 8.6)],  # Kv 19.90 at 998 kg/m³
        [(0.10, 6.4), (0.16, 8.1), (0.20, 8.6), (0.3, 10.5), (0.4, 12.1)],
        [(0.10, 6.4), (0.16, 8.5), (0.20, 8.6)],  # two equal flows, but far from choking
    ],
)
def test_scatter_far_from_boiling_is_neither_cavitation_nor_choking(readings):
    found = at_nine_bar(*readings)
    mean = np.mean([flow / dp**0.5 for dp, flow in readings])
    assert (found.kv, found.kc, found.fl) == (pytest.approx(mean, rel=1e-4), None, None)
    assert set(found.reasons) == {""}
    assert "may_cavitate" not in {warning.code for warning in found.warnings}


def test_the_nine_bar_test_by_the_command(tmp_path):
    (tmp_path / "a.csv").write_text(
        "p1 [bar(a)],dp [bar],flow [m3/h]\n9,0.10,6.4\n9,0.16,8.1\n9,0.20,8.6"
    )
    output = run("bench", tmp_path / "a.csv", "--json", "--fluid", "water", "--t1", "20 degC")[1]
    assert json.loads(output)["kv"] == pytest.approx(19.90, abs=0.01)


def test_a_lone_low_row_counts_and_is_pointed_out():
    found = at_nine_bar((0.25, 10), (1, 20), (2.25, 30), (4, 36))
    assert found.kv == pytest.approx((20 + 20 + 20 + 18) / 4, rel=1e-4)
    assert "may_cavitate" in {warning.code for warning in found.warnings}


def test_a_row_without_a_vapour_pressure_is_not_said_to_cavitate():
    rows = [plate(9), plate(8), plate(7).removesuffix("0.02")]
    by_hand = {"sigmas": {"": {"sigma_i": 3}}}
    (found,) = reduce_file("\n".join([HEAD, *rows]).encode(), by_hand).reductions
    assert list(found.reasons) == ["", "", "no vapour pressure"]


def test_k_c_and_the_inverse_of_sigma_c_are_two_figures():
    found = bench("cavitation")
    assert found["inverse_sigma_c"] == pytest.approx(1 / 2.36, rel=0.05)
    assert found["kc"] > found["inverse_sigma_c"]  # the flow falls only after the vibration rises


def test_a_worksheet_without_readings_is_named():
    readings = [line.split(",") for line in (HEAD, plate(9), plate(8))]
    book = as_workbook({"Run": readings, "Second run": [["a", "b"], ["1", "2"]], "Empty": [[""]]})
    (note,) = reduce_file(book, {}).notes
    assert "“Second run”" in note
