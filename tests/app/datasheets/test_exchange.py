from io import BytesIO

import openpyxl
import pytest
from django.urls import reverse

from datasheets.exchange.importing import Plan
from datasheets.exchange.lists import read_list
from datasheets.fields.lines import NUMBERS
from datasheets.models import Event, Project, Tag
from datasheets.tags.saving import save_tag
from tests.support.api import LIST, counts
from tests.support.cases import DATA, WATER_POINT
from tests.support.forms import form_data
from tests.support.steps import issue


def test_a_revised_list_updates_by_tag_and_leaves_the_rest_alone(api, load, project):
    assert counts(load(LIST)) == (6, 0, 0)
    assert counts(
        load("tag,case,dp [bar],packing\nFV-101,max,1.2,PTFE\nFV-101,min,,\nFV-9,normal,1,\n")
    ) == (1, 1, 0)
    tag = Tag.objects.get(tag="FV-101")
    assert (tag.service, [("p2" in p, p.get("dp")) for p in tag.stored_points()]) == (
        "Cooling water to E-101",
        [(True, None), (True, None), (False, "1.2 bar")],
    )
    assert (tag.events.first().door, len(tag.events.first().changes)) == ("import", 3)
    page = api("get", f"projects/{project.pk}/tags?limit=2&offset=0").json()
    assert (
        page["count"],
        page["items"][0]["tag"],
        page["items"][0]["results"][0]["error"]["code"],
    ) == (7, "FV-9", "missing")


def test_an_import_is_all_or_nothing(load):
    answer = load(LIST.replace("60 m3/h", "35-40 m3/h"))
    assert [(e["row"], e["column"], e["code"]) for e in answer["errors"]] == [
        (3, "flow", "unreadable")
    ]
    assert (counts(answer), Tag.objects.count()) == ((0, 0, 0), 0)


@pytest.mark.parametrize("kind", ["xlsx", "csv", "json"])
def test_an_export_imports_again_unchanged(api, load, project, owner, kind):
    load((DATA / "elenco-valvole.csv").read_bytes())
    sheet = {"notes": "=1+1\nsecond line", "ambient_min": "-10 °C", "quantity": "1.500"}
    save_tag(
        Tag(project=project, tag="=A1", sheet=sheet), [WATER_POINT | {"flow": "1.500 m3/h"}], owner
    )
    save_tag(Tag(project=project, tag="Empty"), [], owner)
    exported = api("get", f"projects/{project.pk}/export?format={kind}").content
    assert counts(load(exported)) == (0, 0, 8)
    other = api("post", "projects", {"name": "Other"}).json()["id"]
    api("post", f"projects/{other}/import", exported)
    old, new = (api("get", f"projects/{pk}/tags").json()["items"] for pk in (project.pk, other))
    assert [(t["cases"], t["results"]) for t in new] == [(t["cases"], t["results"]) for t in old]


def test_corrections_in_the_browser_are_remembered_for_the_team(web, load, project):
    pasted = "Tag\tDurchfluss\tP1 barg\nFV-1\t12\t5\n"
    url = web.post(reverse("project_import", args=[project.pk]), {"pasted": pasted}).url
    data = form_data(web.get(url), "import") | {
        "meaning-durchfluss": "flow",
        "unit-durchfluss": "t/h",
        "confirm": "1",
    }
    page = web.post(url, data)
    assert not Tag.objects.exists()  # the correction is shown first
    web.post(url, form_data(page, "import") | {"confirm": "1"})
    assert Tag.objects.get().stored_points()[0]["flow"] == "12 t/h"
    assert counts(load(pasted.replace("12", "13"))) == (0, 1, 0)


def test_changing_many_copying_a_project_and_a_sheet_for_the_maker(web, load, project):
    load(LIST)
    chosen = list(Tag.objects.values_list("pk", flat=True)[:2])
    for key, text in (("packing", "=PTFE"), ("t1", "40 degC")):
        web.post(
            reverse("project_change", args=[project.pk]),
            {"ticked": chosen, "key": key, "text": text},
        )
    web.post(reverse("project_copy", args=[project.pk]))
    copies = Project.objects.get(name="Copy of Unit 100").tags
    assert [(t.sheet, {p["t1"] for p in t.stored_points()}) for t in copies.all()[1:3]] == [
        ({"packing": "=PTFE"}, {"40 degC"}),
        ({}, {"170 degC"}),
    ]
    sheet = openpyxl.load_workbook(
        BytesIO(web.get(reverse("sheet_workbook", args=[chosen[0]])).content)
    ).active
    assert [
        (row[3].value, row[3].data_type) for row in sheet if row[0].value == NUMBERS["packing"]
    ] == [("=PTFE", "s")]
    assert counts(load(web.get(reverse("list_template")).content)) == (0, 0, 0)


def test_an_import_keeps_a_save_made_while_it_was_being_planned(project, tag, owner):
    plan = Plan(project, read_list(b"tag,packing\nFV-1,PTFE", {}))
    tag.service = "Saved meanwhile"
    save_tag(tag, [WATER_POINT], owner)
    plan.held().apply(owner, "import")
    assert Tag.objects.values_list("service", "sheet").get() == (
        "Saved meanwhile",
        {"packing": "PTFE"},
    )


@pytest.mark.parametrize("language", ["en", "it"])
@pytest.mark.parametrize("name", ["valve-list.csv", "elenco-valvole.csv", "tender-list.xlsx"])
@pytest.mark.slow
def test_saving_an_imported_tag_unedited_leaves_it_issued(web, load, owner, name, language):
    load((DATA / name).read_bytes())
    web.cookies["django_language"] = language
    for tag in Tag.objects.all():
        issue(tag, owner)
        assert web.post(tag.get_absolute_url(), form_data(web.get(tag.get_absolute_url()))).url
    assert list(Event.objects.filter(kind="edited").values_list("changes")) == []
    assert set(Tag.objects.values_list("state", flat=True)) == {"issued"}


@pytest.mark.parametrize(
    ("key", "text"),
    [("p1", "7"), ("p2", "7 bar"), ("viscosity", "3"), ("z", "x"), ("pipe_in", "80")],
)
def test_many_tags_are_not_given_a_value_that_cannot_be_read(web, project, tag, key, text):
    asked = {"ticked": tag.pk, "key": key, "text": text}
    page = web.post(reverse("project_change", args=[project.pk]), asked)
    assert (page.status_code, bool(page.context["problem"]), tag.events.count()) == (200, True, 1)


def test_the_page_lends_no_unit_to_a_number_stored_without_one(web, tag, owner):
    save_tag(tag, [WATER_POINT | {"p1": "7"}], owner)
    assert "the number has no unit" in web.get(tag.get_absolute_url()).text


def test_a_list_with_decimal_commas_imports_again_unchanged(web, load, project):
    load(LIST)
    load("tag,case,flow,service\nFV-101,min,1.5000 m3/h,1.5 in bypass")
    content = web.get(reverse("project_export", args=[project.pk]), {"format": "csv-comma"}).content
    assert (b";1.5 in bypass;" in content, b";1,5000 m3/h;" in content, b";46,0" in content) == (
        True,
    ) * 3
    assert counts(load(content)) == (0, 0, 6)
