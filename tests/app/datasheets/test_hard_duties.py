"""Stages, plates, roles and heating circuits at each door: pages, sheets, lists and commands."""

import json

import pytest
from django.urls import reverse
from lxml import html

from catalog.models import Valve
from datasheets.models import Project, Tag
from tests.support.cases import DATA, pdf_text
from tests.support.commands import run
from tests.support.forms import form_data, text_of
from tests.support.selection import COOLING_WATER, FEEDWATER, VENT, duty
from tests.support.valves import upload

EASY = duty("water", "40 m3/h", 8, 7, 20, 80)
MAKERS = "model,{}size,characteristic,kvs\n{}DN80,linear,63\n"


@pytest.fixture
def add(api, project):
    def add(*cases, name="FV-1"):
        answer = api("post", f"projects/{project.pk}/tags", {"tag": name, "cases": list(cases)})
        assert answer.status_code == 201, answer.text
        return answer.json()["id"]

    return add


def suggested(web, pk, **query):
    return web.get(reverse("tag_suggest", args=[pk]), query)


def models(page):
    return [row["valve"].model for row in page.context["rows"] if row["acceptable"]]


def selected(tmp_path, record, *flags):
    (file := tmp_path / "list.json").write_text(json.dumps([record]))
    status, output, errors = run("select", file, "--json", "--top", 3, *flags)
    assert status == 0, errors
    return json.loads(output)[0]


def notes_of(api, work, pk):
    api("get", f"tags/{pk}/sheet")  # which asks for it
    work()
    return " ".join(pdf_text(api("get", f"tags/{pk}/sheet").content).split())


def test_the_page_says_why_the_first_wins_and_what_would_help(web, add):
    assert text_of(suggested(web, add(FEEDWATER)), "why").startswith("4-stage globe DN50")
    assert "at least DN200" in text_of(suggested(web, add(VENT, name="V")), "remedies")
    assert "so the others were tried" in suggested(web, add(COOLING_WATER, name="C")).text


def test_a_filter_says_what_it_left_out(web, add):
    page = suggested(web, add(COOLING_WATER), style="globe")
    assert "Left out by the filter: 900" in page.text
    assert "Without the filter, HP butterfly" in text_of(page, "remedies")


@pytest.mark.parametrize(
    ("heading", "cells", "in_globes"),
    [
        ("", "M-1,", False),
        ("", "Globe M-1,", True),
        ("type,", "M-1,Globe valve,", True),
        ("type,", "M-1,Valvola a globo,", True),
        ("type,", "M-1,Sliding gate,", False),
        ("type,", "M-1,V-ball,", False),
    ],
)
def test_a_makers_valve_is_never_hidden_by_a_default(web, add, heading, cells, in_globes):
    web.post(upload(web, MAKERS.format(heading, cells)))
    pk, model = add(EASY), cells.split(",")[0]
    assert model in models(suggested(web, pk))
    assert (model in models(suggested(web, pk, style="globe"))) == in_globes


def test_the_import_asks_for_a_style_that_the_file_lacks(web):
    url = upload(web, MAKERS.format("", "M-1,"))
    assert "M-1" in text_of(web.get(url), "styleless")
    web.post(f"{url}?style=butterfly", form_data(web.get(f"{url}?style=butterfly"), "confirm"))
    assert Valve.objects.get(model="M-1").type.body_type == "butterfly"


def test_a_makers_stages_are_imported_and_exported(web, add):
    web.post(upload(web, "model,type,size,characteristic,kvs,stages\nM-4,globe,DN80,linear,10,4\n"))
    valve = Valve.objects.get(model="M-4").for_sizing()
    assert (valve.stages, valve.fl, valve.xt, valve.passage) == (4, 0.99, 0.925, 0.003)
    assert "M-4" in models(suggested(web, add(FEEDWATER)))
    exported = web.get(reverse("valve_export"), {"format": "csv"}).text
    assert web.get(upload(web, exported)).context["counts"][-1] == ("unchanged", 1)
    refused = web.get(upload(web, "model,size,characteristic,kvs,stages\nM,DN80,linear,10,9\n"))
    assert "Row 2: Number of stages: it must lie between 1 and 6" in refused.text


def test_a_teams_valve_keeps_a_name_that_a_release_has_since_built_in(web, project):
    name = "Globe DN400 Kvs 2500 EQ"
    web.post(upload(web, MAKERS.format("", "M-1,")))
    Valve.objects.filter(model="M-1").update(model=name)
    assert not web.get(upload(web, MAKERS.format("", f"{name},"))).context["problems"]
    assert Valve.objects.named(project.team_id, name).team == project.team


def test_a_chosen_plate_goes_to_the_tag_and_its_sheet(web, api, add, work):
    pk = add(duty("water", "40 m3/h", 24, 4, 20, 80) | {"valve": "Globe DN80 Kvs 25 EQ"})
    page = html.fromstring(suggested(web, pk, plate="choose").text)
    for_its_own = page.get_element_by_id("plate").find("form")
    assert "The tag's own valve, with a plate of Kv" in for_its_own.text_content()
    web.post(reverse("tag_suggest", args=[pk]), dict(for_its_own.form_values()))
    (result,) = api("get", f"tags/{pk}").json()["results"]
    kv = result["plate"]["kv"]
    assert result["valve"] == "Globe DN80 Kvs 25 EQ"
    assert result["plate"]["dp_kpa"] == pytest.approx(100 * (40 / kv) ** 2, rel=2e-3)
    text = notes_of(api, work, pk)
    assert f"Plate in the outlet pipe: Kv {kv:g}," in text
    assert "Δp of the valve / the plate" in text


def test_typed_stages_are_on_the_sheet_and_marked_as_estimates(web, api, add, work):
    pk = add(FEEDWATER | {"valve_size": "DN80", "stages": 4, "noise_credit": 5})
    text = notes_of(api, work, pk)
    for words in ("Trim type 4 stages", "incip. cav. *", "* Estimated, with", "credit of 5 dB"):
        assert words in text
    assert "Pressure through the stages, estimated" in web.get(reverse("tag", args=[pk])).text


def test_a_closed_case_is_issued_and_keeps_its_role_through_the_form(web, api, add, work, project):
    closed = {"case": "shut", "case_role": "chiusa", "p1": "9 barg", "p2": "0 barg"}
    pk = add(EASY | {"case": "normal"}, closed)
    url = reverse("tag", args=[pk])
    before = Tag.objects.get().input_hash
    web.post(url, form_data(web.get(url)))
    assert Tag.objects.get().input_hash == before
    web.post(
        reverse("tag_suggest", args=[pk]), {"valve": suggested(web, pk).context["rows"][0]["id"]}
    )
    for step in ("check", "approve", "issue"):
        assert api("post", f"projects/{project.pk}/steps", {"step": step}).json()["done"] == [pk]
    assert "Closed, with no flow: shut." in notes_of(api, work, pk)


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["csv", "xlsx"])
def test_forty_duties_come_back_from_an_export_unchanged(web, load, project, kind):
    assert load((DATA / "plant-duties.csv").read_bytes())["created"] == 40
    exported = web.get(reverse("project_export", args=[project.pk]), {"format": kind}).content
    assert load(exported)["unchanged"] == 40


def test_a_project_sets_the_sizes_that_it_buys(web, project, add):
    pk = add(EASY | {"pipe_in": "DN65", "pipe_out": "DN65"})
    url = reverse("project_settings", args=[project.pk])

    def sizes_after(**settings):
        web.post(url, form_data(web.get(url), "project-form") | settings)
        return {model.split(" DN")[1].split()[0] for model in models(suggested(web, pk))}

    assert "65" in sizes_after()
    assert "65" not in sizes_after(units="us")
    assert sizes_after(sizes_bought='25, 2 1/2", DN80') == {"65"}
    refused = web.post(url, form_data(web.get(url), "project-form") | {"sizes_bought": "25; 2"})
    assert "“2” is not a nominal size" in refused.text
    assert Project.objects.get().sizes_bought == [25, 65, 80]


def test_the_command_keeps_to_a_style_that_is_asked_for(tmp_path):
    usual = selected(tmp_path, COOLING_WATER)
    assert (usual["candidates"][0]["style"], "others" in usual["notice"]) == ("butterfly", True)
    kept = selected(tmp_path, COOLING_WATER, "--style", "globe")
    assert {(each["style"], each["acceptable"]) for each in kept["candidates"]} == {
        ("globe", False)
    }
    assert kept["advice"]


def test_the_commands_other_flags(tmp_path):
    in_dn65 = EASY | {"pipe_in": "DN65", "pipe_out": "DN65"}
    sizes = [
        {
            each["size_mm"]
            for each in selected(tmp_path, in_dn65, *flags)["candidates"]
            if each["acceptable"]
        }
        for flags in ([], ["--standard", "asme"])
    ]
    assert (65 in sizes[0], 65 in sizes[1]) == (True, False)
    plated = selected(tmp_path, FEEDWATER, "--plate")
    assert plated["plate"]["candidate"]["stages"] < plated["candidates"][0]["stages"]
