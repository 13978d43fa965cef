"""Saving a flow test to the catalogue, and changing it afterwards."""

from importlib import import_module

import pytest
from django.apps import apps
from django.urls import reverse
from lxml import html

from catalog.models import FlowTest, Valve
from flowtests.readings.measured import review_marks
from tests.support.cases import DATA
from tests.support.forms import text_of
from tests.support.valves import HEAD, fields_of, plate, tag_with, upload

SAVE = {"to_catalogue": "1", "saved-valve": "T-1", "saved-valve_size": "DN50"}
LINEAR = SAVE | {"saved-characteristic": "linear"}
CHOKING = "\n".join([HEAD, *(plate(sigma) for sigma in (9, 6, 4, 1.2, 1.02))])


def opened(web, content=CHOKING):
    url = upload(web, content, "flow_tests")
    return url, fields_of(web.get(url), "settings")


def again(web, url, **changes):
    return web.post(url, fields_of(web.get(url), "settings") | changes)


def confirmation(page):
    (value,) = html.fromstring(page.text).xpath("//*[@id='effects']//button/@value")
    return fields_of(page, "settings") | {"to_catalogue": value}


def travels(heading, *openings):
    rows = [f"{plate(sigma, each / 2)},{each}" for each in openings for sigma in (9, 6, 4)]
    return "\n".join([f"{HEAD},{heading}", *rows])


def own():
    return Valve.objects.get(model="T-1")


def test_the_valve_gets_k_c_and_the_inverse_of_sigma_c(web):
    url, form = opened(web, (DATA / "bench-39mm-cavitation.csv").read_text())
    web.post(url, form | LINEAR | {"sigma_c-": "2.5"})
    valve = own().for_sizing()
    assert (valve.inverse_sigma_c, valve.tested_kc) == (0.4, 0.4)
    assert valve.inverse_sigma_c < valve.kc < valve.fl**2 / 0.98**2


def test_a_recalculation_takes_the_mark_only_if_the_figures_change(web):
    url, form = opened(web)
    web.post(url, form | LINEAR)
    again(web, url, name="Renamed", rig_check="on")
    assert own().is_tested
    again(web, url, excluded=["5", "6"])
    assert (own().is_tested, own().type.fl) == (False, pytest.approx(0.8, rel=1e-3))
    assert "no longer marked as tested" in text_of(web.get(url), "untested")
    assert ">tested<" not in web.get(own().get_absolute_url()).text
    # Without its choked rows, the test supports neither F_L nor K_c.
    web.post(url, confirmation(again(web, url, **LINEAR)))
    assert (own().is_tested, own().kc, own().estimated.split()[0]) == (True, None, "fl")


def test_an_upgrade_takes_the_mark_from_a_valve_that_its_test_does_not_give(web):
    url, form = opened(web)
    web.post(url, form | LINEAR)
    review_marks()
    assert own().is_tested
    Valve.objects.filter(model="T-1").update(rated_kv=40.7)
    review_marks()
    assert (own().is_tested, own().rated_kv) == (False, 40.7)


@pytest.mark.parametrize(("chosen", "saved"), [("", ""), ("ball", "ball")])
@pytest.mark.parametrize("openings", [(30, 70), (90,)])
def test_a_test_in_degrees_is_no_globe(web, chosen, saved, openings):
    url, form = opened(web, travels("angle [°]", *openings))
    assert web.post(url, form | LINEAR | {"saved-body_type": "globe"}).context["saving"].errors
    web.post(url, form | LINEAR | {"saved-body_type": chosen})
    assert own().type.body_type == saved


IN_DEGREES = "valve,DN,travel [°],kv\nT-1,50,30,5\nT-1,50,70,30"
IN_PER_CENT = "valve,DN,travel [%],kv\nT-1,50,30,5\nT-1,50,100,30"
IN_MM = "valve,DN,travel [mm],kv\nT-1,50,5,5\nT-1,50,20,30"


@pytest.mark.parametrize(
    ("stored", "heading", "widest", "rated"),
    [
        (IN_DEGREES, "travel [%]", 80, None),
        (IN_DEGREES, "travel [%]", 100, (70, True)),
        (IN_DEGREES, "travel [°]", 60, None),
        (IN_DEGREES, "travel", 70, (70, True)),
        (IN_DEGREES, "travel [mm]", 80, None),
        (IN_PER_CENT, "travel [°]", 70, None),
        (IN_PER_CENT, "travel [°]", 90, (90, True)),
        (IN_MM, "travel [%]", 50, None),
        (IN_MM, "travel [°]", 30, None),
        (IN_MM, "travel [mm]", 20, (20, False)),
    ],
)
def test_fully_open_is_judged_in_one_unit(web, stored, heading, widest, rated):
    web.post(upload(web, stored))
    web.post(upload(web, travels(heading, 10, widest), "flow_tests"), SAVE)
    spec = own().spec()
    assert spec.rated_kv == pytest.approx(widest / 2 if rated else 30, rel=1e-3)
    assert not rated or (spec.points[-1].travel, spec.rotary) == rated


def test_a_curve_is_not_rated_at_a_travel_that_is_left_over(web):
    url, form = opened(web, travels("angle [°]", 30, 60, 90))
    page = web.post(url, form | SAVE | {"excluded": ["8", "9", "10"]})
    assert "not tested fully open" in page.text


def test_a_valve_in_use_is_replaced_only_as_it_was_shown(web, project, owner):
    web.post(upload(web, IN_PER_CENT))
    tag_with(own(), project, owner, "FV-7", "check", "approve")
    url, form = opened(web)
    page = web.post(url, form | SAVE)
    assert "Rated Kv 30 40" in text_of(page, "effects")
    assert "Unit 100: FV-7 loses its approval" in text_of(page, "effects")
    web.post(upload(web, IN_PER_CENT.replace("100,30", "100,33")))
    page = web.post(url, confirmation(page))
    assert "Something has changed" in page.text
    assert ("Rated Kv 33 40" in text_of(page, "effects"), own().rated_kv) == (True, 33)
    for _click in range(2):
        assert web.post(url, confirmation(page)).url == own().get_absolute_url()
    assert (own().rated_kv, own().version) == (pytest.approx(40, rel=1e-4), 3)


def test_figures_that_someone_else_changed_are_shown_before_they_are_saved(web):
    url, form = opened(web)
    again(web, url, excluded=["5", "6"])
    page = web.post(url, form | LINEAR)
    assert not Valve.objects.filter(model="T-1").exists()
    web.post(url, confirmation(page))
    assert own().is_tested


def test_two_saves_of_the_settings_are_merged(web):
    url, _form = opened(web)
    again(web, url, excluded="2")
    form = fields_of(web.get(url), "settings")
    web.post(url, form | {"excluded": "3", "name": "Theirs"})
    web.post(url, form | {"excluded": ["2", "4"], "viscosity": "1 cP"})
    test = FlowTest.objects.get()
    assert (test.name, test.settings["viscosity"]) == ("Theirs", "1 cP")
    assert test.settings["excluded"] == [3, 4]


def test_a_clash_is_asked_about_and_keeps_the_ticks(web):
    url, form = opened(web)
    web.post(url, form | {"name": "Theirs"})
    page = web.post(url, form | {"name": "Mine", "excluded": "4"})
    assert "Name Theirs Mine" in text_of(page, "clashes")
    assert html.fromstring(page.text).xpath("//*[@name='excluded'][@checked]/@value") == ["4"]
    web.post(url, fields_of(page, "settings"))
    assert FlowTest.objects.get().name == "Mine"


def test_a_double_click_uploads_one_test(web):
    for _click in range(2):
        web.post(reverse("flow_tests"), {"pasted": CHOKING, "once": "a"})
    assert FlowTest.objects.count() == 1


@pytest.mark.parametrize(
    ("kc", "sigma_c", "is_moved"), [(0.4284849, None, True), (0.5, 2, True), (0.65, None, False)]
)
def test_the_upgrade_moves_only_a_k_c_that_a_test_wrote(web, kc, sigma_c, is_moved):
    url, form = opened(web)
    web.post(url, form | LINEAR)
    FlowTest.objects.update(settings={"sigmas": {"": {"sigma_c": sigma_c} if sigma_c else {}}})
    Valve.objects.filter(model="T-1").update(kc=kc)
    *_added, move = import_module("catalog.migrations.0004_inverse_sigma_c").Migration.operations
    move.code(apps, None)
    assert (own().kc, own().inverse_sigma_c) == ((None, kc) if is_moved else (kc, None))
