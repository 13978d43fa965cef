import json

import pytest
from django.urls import reverse

from catalog.models import Valve
from datasheets.fields.registry import SECTION_FIELDS
from datasheets.models import Tag
from datasheets.tags.saving import save_tag
from tests.support.cases import WATER_POINT
from tests.support.forms import form_data, text_of
from tests.support.markup import compact


def preview(web, tag, **changes):
    data = form_data(web.get(tag.get_absolute_url())) | changes
    return web.post(reverse("tag_preview", args=[tag.pk]), data)


def marks(page):
    return json.loads(text_of(page, "marks"))


def test_the_preview_sizes_what_is_typed_and_stores_nothing(web, tag):
    assert ">330<" in compact(preview(web, tag, **{"flow-1": "720"}).text)
    assert tag.stored_points() == [WATER_POINT]


def test_saving_an_untouched_page_changes_nothing(web, tag):
    web.post(tag.get_absolute_url(), form_data(web.get(tag.get_absolute_url())))
    assert (Tag.objects.get().values(), tag.stored_points()) == (tag.values(), [WATER_POINT])


def test_an_unfinished_tag_is_saved_as_typed(web, project):
    url = reverse("tag_new", args=[project.pk])
    typed = {"tag": "FV-2", "flow-0": "12,5", "p1-0": "about 5", "p2-2": "30 psig", "fl": "1.4"}
    page = web.post(url, form_data(web.get(url)) | typed, follow=True)
    assert Tag.objects.get().stored_points() == [
        {"case": "min", "flow": "12,5 m3/h", "p1": "about 5"},
        {"case": "max", "p2": "30 psig"},
    ]
    shown = form_data(page)
    assert [shown[name] for name in ("flow-0", "p1-0", "p2-2", "p2-unit", "fl")] == [
        "12,5",
        "about 5",
        "30 psig",
        "bar(g)",
        "1.4",
    ]


def test_a_refused_save_keeps_what_was_typed(web, project, tag):
    url = reverse("tag_new", args=[project.pk])
    page = web.post(
        url, form_data(web.get(url)) | {"tag": "FV-1", "flow-1": "77", "notes": "Keep me"}
    )
    assert "already has a tag" in page.text
    assert (form_data(page)["flow-1"], form_data(page)["notes"].strip()) == ("77", "Keep me")
    assert Tag.objects.count() == 1


def test_one_bad_point_does_not_hide_the_others(web, tag):
    page = preview(web, tag, **{"flow-2": "400", "p1-2": "680", "p2-2": "700"})
    assert ">165<" in compact(page.text)
    assert list(marks(page)["problems"]) == ["p2-2"]


def test_a_problem_is_in_the_users_language_and_units(web, tag):
    web.cookies["django_language"] = "it"
    problem = marks(preview(web, tag, **{"p1-1": "680,5", "p2-1": "700"}))["problems"]["p2-1"]
    assert (
        problem["html"]
        == "Pressione a valle: deve essere minore della pressione a monte, 680,5 kPa(a)."
    )


@pytest.mark.parametrize(
    ("language", "decimal", "doubtful"), [("en", "1.500", "1,500"), ("it", "1,500", "1.500")]
)
def test_the_language_settles_its_own_decimal_mark(web, tag, language, decimal, doubtful):
    web.cookies["django_language"] = language
    assert "flow-1" in marks(preview(web, tag, **{"flow-1": doubtful}))["problems"]
    url = tag.get_absolute_url()
    page = web.post(url, form_data(web.get(url)) | {"flow-1": decimal}, follow=True)
    assert tag.stored_points()[0]["flow"] == "1.500 m3/h"
    assert form_data(page)["flow-1"] == decimal


def test_a_picked_valve_gives_the_travel_and_is_marked_typical(web, tag):
    page = preview(web, tag, valve=Valve.objects.get(model="Globe DN150 Kvs 400 EQ").pk)
    assert "77.4" in page.text  # 1 + ln(165 / 400) / ln 50
    assert "typical values" in page.text


def test_points_are_added_and_removed_without_losing_any_text(web, tag):
    data = form_data(web.get(tag.get_absolute_url()))
    data |= {"case-3": "upset", "flow-3": "1", "case-4": "start-up", "flow-4": "2", "p1-4": ""}
    assert 'name="flow-5"' in web.post(reverse("tag_grid"), data).text
    shorter = web.post(reverse("tag_grid"), data | {"remove": "3"}).text
    assert 'name="flow-3" value="2"' in compact(shorter)
    assert "upset" not in shorter


def test_every_descriptive_line_can_be_typed(web, tag):
    url = tag.get_absolute_url()
    page = web.get(url)
    assert all(f'name="{key}"' in page.text for key in SECTION_FIELDS)
    web.post(url, form_data(page) | {key: key for key in SECTION_FIELDS})
    assert Tag.objects.get().sheet == {key: key for key in SECTION_FIELDS}


def test_users_text_stays_text(web, tag, owner):
    tag.tag = tag.service = tag.fl = "<img src=x>{{ 7|add:7 }}"
    save_tag(tag, [WATER_POINT | {"case": "<img src=x>", "flow": "<img src=x>"}], owner)
    for url in (tag.get_absolute_url(), tag.project.get_absolute_url()):
        assert "<img src=x" not in web.get(url).text
    assert "<img" not in marks(web.get(tag.get_absolute_url()))["problems"]["flow-3"]["html"]


def test_copy_and_delete(web, tag):
    web.post(reverse("tag_copy", args=[tag.pk]))
    copy = Tag.objects.get(tag="FV-1 (2)")
    assert (copy.stored_points(), copy.fl) == ([WATER_POINT], "0.9")
    web.get(reverse("tag_delete", args=[tag.pk]))
    assert Tag.objects.count() == 2
    web.post(reverse("tag_delete", args=[tag.pk]))
    assert Tag.objects.get() == copy


def test_a_rows_unit_survives_a_save_with_another_unit_in_a_cell_or_with_no_value(web, tag):
    url = tag.get_absolute_url()
    changes = {"flow-0": "3 t/h", "dp-unit": "psi"}
    shown = form_data(web.post(url, form_data(web.get(url)) | changes, follow=True))
    assert [shown[name] for name in ("flow-0", "flow-1", "flow-unit", "dp-unit")] == [
        "3 t/h",
        "360",
        "m3/h",
        "psi",
    ]


def test_switching_language_in_another_tab_does_not_change_a_number(web, tag):
    data = form_data(web.get(tag.get_absolute_url())) | {"flow-1": "1.500"}
    web.cookies["django_language"] = "it"
    web.post(tag.get_absolute_url(), data)
    assert tag.stored_points()[0]["flow"] == "1.500 m3/h"


def test_two_edits_are_merged_and_a_clash_shows_both_values(web, tag):
    url = tag.get_absolute_url()
    opened = form_data(web.get(url))
    web.post(url, opened | {"flow-1": "400", "packing": "PTFE"})
    web.post(url, opened | {"service": "Feed"})
    stored = Tag.objects.get()
    assert (stored.service, stored.sheet, stored.stored_points()[0]["flow"]) == (
        "Feed",
        {"packing": "PTFE"},
        "400 m3/h",
    )
    page = web.post(url, opened | {"flow-1": "500"})
    assert "<td>500 m3/h</td><td>400 m3/h</td>" in compact(page.text)
    assert stored.stored_points()[0]["flow"] == "400 m3/h"
    web.post(url, form_data(page))
    assert (Tag.objects.get().service, stored.stored_points()[0]["flow"]) == ("Feed", "500 m3/h")


def test_the_sheets_lines_are_checked_against_the_valve_and_for_units(web, tag):
    valve = Valve.objects.get(model="Globe DN150 Kvs 400 EQ").pk
    page = preview(
        web,
        tag,
        valve=valve,
        body_type="farfalla",
        design_pressure="16",
        flow_direction="il flusso apre",
    )
    marked = {finding["inputs"][0] for finding in marks(page)["findings"] if finding["html"]}
    assert marked == {"body_type", "design_pressure", "hardfacing"}  # it cavitates


def test_each_property_shows_its_origin(web, tag):
    found = marks(preview(web, tag, fluid="acqua", **{"density-1": ""}))
    assert (found["origins"]["density"], found["origins"]["viscosity"]) == ("looked up", "typed")
    assert found["used"]["density-1"] == "965.7"  # steam tables: 965.4 saturated, and 6 bar more
