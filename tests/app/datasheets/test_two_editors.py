"""Two people open one tag, and save one after the other."""

import json

import pytest
from django.test import Client
from django.urls import reverse
from lxml import html

from accounts.models import User
from catalog.models import Valve
from datasheets.models import Event, OperatingPoint, Tag
from datasheets.tags import merging
from datasheets.tags.saving import copy_tag, save_tag
from tests.support.cases import WATER_POINT
from tests.support.forms import form_data

SUMMER = {"case": "summer", "flow": "100 m3/h", "p1": "600 kPa(a)", "p2": "300 kPa(a)"}
WINTER = SUMMER | {"case": "winter", "flow": "200 m3/h"}
ANNA, BRUNO = "Anna (anna@example.com)", "Bruno (bruno@example.com)"


class Editor:
    """A colleague with the tag's page open."""

    def __init__(self, tag, name):
        user = User.objects.create_user(f"{name.lower()}@example.com", None, name)
        tag.project.team.memberships.create(user=user, role="engineer")
        self.web, self.url = Client(), tag.get_absolute_url()
        self.web.force_login(user)
        self.reload()

    def reload(self):
        self.form = form_data(self.web.get(self.url))

    def resize(self, **asked):
        grid = self.web.post(reverse("tag_grid"), self.form | asked).text
        others = {name: text for name, text in self.form.items() if "-" not in name}
        self.form = others | dict(html.fromstring(f"<form>{grid}</form>").form_values())

    def save(self, typed=None):
        """Gives the rows of the clash, if there is one, and then holds the form that came back."""
        self.page = self.web.post(self.url, self.form | (typed or {}))
        if self.page.status_code == 302:
            return []
        self.form = form_data(self.page)
        rows = html.fromstring(self.page.text).get_element_by_id("clashes").findall(".//tbody/tr")
        return [[" ".join(cell.text_content().split()) for cell in row] for row in rows]


@pytest.fixture
def seasons(tag, owner):
    """The grid's columns 1, 3 and 4."""
    save_tag(tag, [WATER_POINT, SUMMER, WINTER], owner)
    return tag


@pytest.fixture
def anna(seasons):
    return Editor(seasons, "Anna")


@pytest.fixture
def bruno(seasons):
    return Editor(seasons, "Bruno")


def points():
    return Tag.objects.get().stored_points()


def identities(tag):
    return dict(OperatingPoint.objects.filter(tag=tag).values_list("case", "identity"))


@pytest.mark.parametrize("rename_first", [True, False])
def test_a_rename_and_a_value_are_both_kept(anna, bruno, rename_first):
    edits = [{"case-3": "hot"}, {"flow-3": "150"}]
    assert anna.save(edits[not rename_first]) == bruno.save(edits[rename_first]) == []
    assert points() == [WATER_POINT, SUMMER | {"case": "hot", "flow": "150 m3/h"}, WINTER]


def test_a_value_follows_its_point_when_two_names_are_swapped(anna, bruno):
    anna.save({"case-3": "winter", "case-4": "summer"})
    assert bruno.save({"flow-3": "150"}) == []
    assert [(p["case"], p["flow"]) for p in points()[1:]] == [
        ("winter", "150 m3/h"),
        ("summer", "200 m3/h"),
    ]


def test_two_names_for_one_point_clash(anna, bruno):
    anna.save({"case-3": "hot"})
    assert bruno.save({"case-3": "warm"}) == [["Case, warm", ANNA, "warm", "hot"]]


def test_a_clash_in_a_renamed_point_has_the_name_that_the_form_shows(anna, bruno):
    anna.save({"case-3": "hot", "flow-3": "110"})
    assert bruno.save({"flow-3": "120"}) == [["Flow, hot", ANNA, "120 m3/h", "110 m3/h"]]
    assert bruno.form["case-3"] == "hot"


def test_typing_in_a_removed_point_asks_and_keeps_it_whole(anna, bruno):
    anna.resize(remove="3")
    anna.save()
    assert bruno.save({"flow-3": "150"}) == [["Case summer", ANNA, "Flow: 150 m3/h", "removed"]]
    assert points() == [WATER_POINT, WINTER]
    assert bruno.save() == []
    assert points() == [WATER_POINT, WINTER, SUMMER | {"flow": "150 m3/h"}]


def test_removing_a_point_that_was_typed_in_asks(anna, bruno):
    anna.save({"t1-3": "350"})
    bruno.resize(remove="3")
    assert bruno.save() == [["Case summer", ANNA, "removed", "Inlet temperature: 350 K"]]
    assert points() == [WATER_POINT, SUMMER | {"t1": "350 K"}, WINTER]
    bruno.save()
    assert points() == [WATER_POINT, WINTER]


def test_a_removal_does_not_shift_the_others_values(anna, bruno):
    anna.resize(remove="3")
    anna.save()
    assert bruno.save({"flow-4": "250"}) == []
    assert points() == [WATER_POINT, WINTER | {"flow": "250 m3/h"}]


def test_a_new_point_is_not_the_removed_one_of_its_name(anna, bruno):
    anna.resize(remove="4")
    anna.resize()
    anna.save({"case-4": "winter", "flow-4": "5"})
    assert bruno.save({"t1-4": "350"})[0][3] == "removed"
    assert points()[2] == {"case": "winter", "flow": "5 m3/h"}


def test_two_unnamed_points_stay_two_however_often_they_are_sent(anna, bruno):
    anna.resize()
    bruno.resize()
    anna.save({"flow-5": "1", "p1-5": "500"})
    for _click in range(2):
        assert bruno.save({"flow-5": "2", "p2-5": "100"}) == []
    assert points()[3:] == [
        {"case": "#6", "flow": "1 m3/h", "p1": "500 kPa(a)"},
        {"case": "#7", "flow": "2 m3/h", "p2": "100 kPa(a)"},
    ]


def test_an_unnamed_point_does_not_take_the_number_of_another(anna):
    anna.save({"case-3": "", "case-4": "#4"})
    assert [point["case"] for point in points()] == ["normal", "#5", "#4"]


def test_two_new_points_of_one_name_are_shown_side_by_side(anna, bruno):
    anna.resize()
    bruno.resize()
    anna.save({"case-5": "trip", "flow-5": "1"})
    clash, advice = bruno.save({"case-5": "Trip", "p1-5": "500"})
    assert clash == ["Case trip", ANNA, "Case: Trip; Inlet pressure: 500 kPa(a)", "Flow: 1 m3/h"]
    assert "Rename or remove one" in advice[1]
    assert [bruno.form[name] for name in ("flow-5", "flow-6", "p1-5", "p1-6")] == [
        "1",
        "",
        "",
        "500",
    ]


def test_the_fixed_column_that_both_fill_is_one_point(anna, bruno):
    anna.save({"flow-2": "400"})
    assert bruno.save({"flow-2": "500"}) == [["Flow, maximum", ANNA, "500 m3/h", "400 m3/h"]]
    bruno.save()
    assert points()[1:3] == [{"case": "max", "flow": "500 m3/h"}, SUMMER]


def test_a_merge_cannot_make_too_many_points(anna, bruno):
    def many(name):
        return {f"{key}-{n}": f"{name}{n}" for n in range(5, 15) for key in ("case", "p1")}

    anna.save(many("a"))
    page = bruno.web.post(bruno.url, bruno.form | many("b"))
    assert "it would have 23 operating points" in page.text
    assert (len(points()), form_data(page)["case-14"]) == (13, "b14")


def test_a_changed_unit_is_not_undone(anna, bruno):
    anna.save({"dp-unit": "psi", "flow-unit": "t/h"})
    assert bruno.save({"service": "Feed"}) == []
    bruno.reload()
    assert [bruno.form[name] for name in ("dp-unit", "flow-unit", "flow-1")] == [
        "psi",
        "t/h",
        "360",
    ]


def test_a_number_keeps_the_unit_that_it_was_typed_under(anna, bruno):
    anna.save({"flow-unit": "t/h"})
    assert bruno.save({"flow-0": "50"}) == []
    assert [point["flow"] for point in points()[:2]] == ["50 m3/h", "360 t/h"]
    assert bruno.save({"flow-0": "50", "flow-1": "400"}) == [
        ["Flow, normal", ANNA, "400 m3/h", "360 t/h"]
    ]
    assert (bruno.form["flow-1"], bruno.form["flow-unit"]) == ("400 m3/h", "t/h")


def test_two_units_for_one_row_clash(anna, bruno):
    anna.save({"dp-unit": "psi"})
    assert bruno.save({"dp-unit": "kPa"}) == [["Pressure drop, unit", ANNA, "kPa", "psi"]]


def test_an_outlet_pressure_and_a_drop_clash(anna, bruno):
    anna.save({"p2-1": "250"})
    assert bruno.save({"p2-1": "", "dp-1": "3"}) == [
        ["Outlet pressure, normal", ANNA, "–", "250 kPa(a)"],
        ["Pressure drop, normal", ANNA, "3 bar", "–"],
    ]


@pytest.mark.parametrize(
    ("first", "second"),
    [("p2-0", "dp-0"), ("density-3", "specific_gravity-3"), ("kv-3", "cv-3"), ("rated_kv", "rated_cv")],
)  # fmt: skip
def test_two_ways_of_saying_one_thing_are_never_combined(anna, bruno, first, second):
    anna.save({first: "200"})
    assert len(bruno.save({second: "1"})) == 2
    assert (bruno.form.get(first, ""), bruno.form[second]) == ("", "1")


def test_a_picked_valve_and_a_typed_coefficient_clash(anna, bruno):
    anna.save({"valve": Valve.objects.get(model="Globe DN150 Kvs 400 EQ").pk})
    assert ["Catalogue valve", ANNA, "–", "Globe DN150 Kvs 400 EQ"] in bruno.save({"xt": "0.5"})
    assert (bruno.form["valve"], bruno.form["fl"], bruno.form["xt"]) == ("", "0.9", "0.5")


def test_changes_that_only_together_spoil_a_case_are_not_stored_unasked(anna, bruno):
    anna.save({"p1-1": "400"})
    clash, advice = bruno.save({"p2-1": "500"})
    assert clash[1:] == [ANNA, "Outlet pressure: 500 kPa(a)", "Inlet pressure: 400 kPa(a)"]
    assert "With both changes it cannot be sized" in advice[1]
    assert points()[0]["p2"] == "220 kPa(a)"


def test_each_clash_names_who_changed_that_value(seasons, anna, bruno):
    carla = Editor(seasons, "Carla")
    anna.save({"flow-3": "110"})
    bruno.save({"case-3": "hot", "service": "Feed"})
    assert [row[:2] for row in carla.save({"flow-3": "120", "service": "Drain"})] == [
        ["Service", BRUNO],
        ["Flow, hot", ANNA],
    ]


def test_a_second_click_on_save_says_nothing_of_others(anna):
    typed = {"flow-1": "400", "fl": "0.8", "valve": Valve.objects.first().pk}
    assert anna.save(typed) == anna.save(typed) == []
    assert "meanwhile" not in anna.web.get(anna.url).text


def test_a_form_without_identities_is_merged_by_name(seasons, anna, bruno):
    bruno.form = {name: text for name, text in bruno.form.items() if "identity" not in name}
    bruno.form["base"] = json.dumps(merging.state_of(seasons, [WATER_POINT, SUMMER, WINTER]))
    anna.resize(remove="3")
    anna.save({"flow-1": "400", "dp-unit": "psi"})
    assert bruno.save({"flow-4": "250"}) == []
    assert points() == [WATER_POINT | {"flow": "400 m3/h"}, WINTER | {"flow": "250 m3/h"}]
    assert Tag.objects.get().row_units["dp"] == "psi"


@pytest.mark.parametrize(
    "base", ["", "null", "[]", '{"state": 1}', '{"state": [[1, 2]]}', '{"a/b": "c"}']
)
def test_a_base_that_cannot_be_read_is_no_error(anna, base):
    anna.save({"base": base, "identity-3": "tag", "identity-4": anna.form["identity-1"]})
    assert points() == [WATER_POINT, SUMMER, WINTER]


def test_the_history_reads_by_name(anna):
    anna.resize()
    anna.save({"case-3": "hot", "flow-3": "150", "case-5": "trip"})
    assert sorted(Event.objects.first().changes) == [
        ["case/1/hot", "summer", "hot"],
        ["case/1/trip", "", "trip"],
        ["flow/1/hot", "100 m3/h", "150 m3/h"],
    ]
    anna.reload()
    anna.save({"dp-unit": "psi"})
    assert "Pressure drop, unit" in anna.web.get(anna.url + "review/").text


def test_identities_last_through_every_door(seasons, anna, owner, api, load):
    before = identities(seasons)
    assert len(set(before.values())) == 3
    first = seasons.events.first()
    load(b"tag,case,flow\nFV-1,winter,1 m3/h\nFV-1,summer,2 m3/h")
    for method, cases in (
        ("patch", [{"case": "winter", "flow": "3 m3/h"}]),
        ("put", [WINTER | {"t1": "280 K"}, SUMMER, WATER_POINT]),
    ):
        body = {"cases": cases, "version": Tag.objects.get().input_hash}
        answer = api(method, f"tags/{seasons.pk}", body)
        assert answer.status_code == 200, answer.text
    assert [point["case"] for point in points()] == ["normal", "winter", "summer"]
    assert identities(seasons) == before
    assert not any(identity in answer.text for identity in before.values())
    anna.reload()
    anna.save({"case-3": "cold"})
    anna.web.post(reverse("tag_restore", args=[seasons.pk, first.pk]))
    assert identities(seasons) == identities(copy_tag(Tag.objects.get(), owner)) == before


def test_a_snapshot_without_identities_is_restored_by_name(seasons, anna):
    before, event = identities(seasons), seasons.events.first()
    del event.snapshot["identities"]
    event.save()
    anna.save({"flow-3": "1"})
    anna.web.post(reverse("tag_restore", args=[seasons.pk, event.pk]))
    assert (points(), identities(seasons)) == ([WATER_POINT, SUMMER, WINTER], before)
