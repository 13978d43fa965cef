"""Doubts, the ledger and whole exports, on the import page, in the API and in the commands."""

import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from lxml import html

from catalog.models import Valve
from common.files.formats import xlsx as xlsx_reader
from datasheets.exchange.importing import Plan
from datasheets.exchange.lists import read_list
from datasheets.models import Project, Tag
from datasheets.tags.saving import Source, copy_tag, save_tag
from tests.support.api import counts
from tests.support.commands import run
from tests.support.forms import form_data, text_of
from tests.support.large_files import long_list
from tests.support.previews import Preview, edit, list_preview
from tests.support.workbooks import HEADINGS, Shown, valve, xlsx

DOUBTFUL = xlsx(
    [HEADINGS, valve(flow=Shown(40, '0 "t/h"')), valve("FV-2"), valve("FV-3")], hidden_rows=[2]
)


def uploaded(web, project, content):
    url = web.post(
        reverse("project_import", args=[project.pk]), {"file": SimpleUploadedFile("list", content)}
    ).url
    return Preview(web, url, web.get(url), "import", {"confirm": "1"})


def doubts_of(api, name):
    found = api("get", f"tags/{Tag.objects.get(tag=name).pk}").json()["findings"]
    own = [each for each in found if each["code"] == "read_with_doubt" and not each["accepted"]]
    return [each["message"].partition(":")[0] for each in own]


def test_a_doubt_is_a_finding_until_it_is_accepted_or_its_value_replaced(api, load, owner):
    answer = load(DOUBTFUL)
    assert [(each["cell"], each["tags"]) for each in answer["doubts"]] == [
        ("List!C2", ["FV-1"]),
        ("List!A3", ["FV-2"]),
    ]
    for name in ("FV-1", "FV-2"):
        edit(owner, name, point={"t1": "35 degC"})
    assert [doubts_of(api, name) for name in ("FV-1", "FV-2", "FV-3")] == [
        ["Cell List!C2"],
        ["Cell List!A3"],
        [],
    ]
    assert doubts_of(api, copy_tag(Tag.objects.get(tag="FV-1"), owner).tag) == ["Cell List!C2"]

    edit(owner, point={"flow": "41 t/h"})
    hidden = Tag.objects.get(tag="FV-2")
    body = {"version": hidden.input_hash, "code": "read_with_doubt", "reason": "Only filtered."}
    assert api("post", f"tags/{hidden.pk}/accept", body).status_code == 200
    edit(owner, "FV-2", point={"flow": "41 t/h"})
    assert doubts_of(api, "FV-1") == doubts_of(api, "FV-2") == []


def test_a_list_with_the_same_values_can_bring_a_doubt_or_end_it(api, load):
    plain = [HEADINGS, valve()]
    load(xlsx(plain))
    assert counts(load(xlsx(plain, hidden_rows=[1]))) == (0, 0, 1)
    load("Tag,Body material\nFV-1,WCB")
    assert doubts_of(api, "FV-1") == ["Cell List!A2"]
    load(xlsx(plain))
    assert doubts_of(api, "FV-1") == []


def test_nothing_is_bought_on_a_doubt(load):
    from datasheets.tags.results import as_it_stands

    load(DOUBTFUL)
    specification = as_it_stands(Tag.objects.get(tag="FV-1")).specified()
    levels = [
        [each.level for each in found if each.code == "read_with_doubt"]
        for found in (specification.findings, specification.strictest)
    ]
    assert levels == [["caution"], ["stop"]]


def test_the_page_shows_the_sheet_and_takes_a_tick_as_a_confirmation(
    web, api, project, monkeypatch
):
    preview = uploaded(web, project, DOUBTFUL)
    page = html.fromstring(preview.page.text)
    kinds = [page.get_element_by_id(f"cell-0-{at}").get("class") for at in ("C1", "C2", "C4")]
    assert kinds == ["read-heading", "read-doubt", "read-value"]
    assert "It is taken in t/h. FV-1" in text_of(preview.page, "reading-doubts")
    monkeypatch.setattr(xlsx_reader, "_Workbook", None)  # so it cannot be parsed again
    assert preview.send(
        {"confirm": "1", "confirmed": page.xpath("//input[@name='confirmed']/@value")[0]}
    )
    assert [doubts_of(api, name) for name in ("FV-1", "FV-2")] == [[], ["Cell List!A3"]]


def test_a_users_text_stays_text_in_the_sheet(web, project):
    preview = list_preview(web, project, 'Tag,Flow,<b>x</b>\nA,1 t/h,"<i title=""x"">y"')
    assert (
        html.fromstring(preview.page.text).xpath("//*[@id='ledger']//td//*[self::b or self::i]")
        == []
    )


def test_a_file_in_an_unknown_language_is_named_by_hand_once(web, project):
    text = "Ventiel;Debiet (m3/h);Voordruk (barg)\nA;40;5"
    preview = list_preview(web, project, text)
    assert "Not understood: “Ventiel”" in preview.page.text
    named = {"meaning-ventiel": "tag", "meaning-debietm3h": "flow", "meaning-voordrukbarg": "p1"}
    assert not preview.send(named)
    assert preview.confirm()
    (point,) = Tag.objects.get(tag="A").stored_points()
    assert (point["flow"], point["p1"]) == ("40 m3/h", "5 bar(g)")
    assert list_preview(web, project, text).page.text.count("your team&#x27;s correction") == 3


def test_a_forms_label_is_corrected_like_a_heading(web, project):
    preview = list_preview(
        web, project, "Tag,FV-1\nFlow,t/h,4\nP1,barg,6\nSoortelijke massa,kg/m3,850"
    )
    assert not preview.send({"meaning-soortelijkemassakgm3": "density"})
    assert preview.confirm()
    assert Tag.objects.get().stored_points()[0]["density"] == "850 kg/m3"


PIPELINE = {
    "start": "6 bar(g)",
    "end": "1 bar(g)",
    "elements": [
        {"side": "upstream", "kind": "pipe", "size": "DN80", "amount": "30 m", "material": ""}
    ],
    "pump": [{"flow": "10 m3/h", "head": "40 m"}],
}


@pytest.mark.parametrize("kind", ["xlsx", "csv", "csv-comma", "json"])
def test_an_export_imports_whole_into_a_new_project(web, api, owner, project, kind):
    texts = {
        "service": "N/A",
        "packing": "Note 3",
        "painting": "-",
        "location": "idem",
        "notes": 'a\nb, "c" (1)',
    }
    for name in ("NA", "-", "Total", "TBD", "007", '"'):
        tag = Tag(
            project=project, tag=name, circuit=PIPELINE, curve={"travel": [0, 100], "kv": [1, 50]}
        )
        tag.set_texts(texts | {"bonnet": "standard"})
        tag.claimed_origins["bonnet"] = "proposal"
        save_tag(
            tag,
            [{"case": "min", "flow": "1.125 t/h"}, {"case": "Winter 2", "p1": "5 bar(g)"}],
            owner,
        )
    exported = web.get(reverse("project_export", args=[project.pk]), {"format": kind}).content
    other = Project.objects.create(team=project.team, name="Other")
    answer = api("post", f"projects/{other.pk}/import", exported).json()
    assert (answer["errors"], answer["doubts"], counts(answer)) == ([], [], (6, 0, 0))

    def held(tags):
        return {
            tag.tag: (
                tag.values(),
                tag.circuit,
                tag.origins.get("bonnet"),
                [sorted(p) for p in tag.stored_points()],
            )
            for tag in tags
        }

    assert held(other.tags.all()) == held(project.tags.all())


def test_a_pipeline_that_no_editor_wrote_is_refused(load):
    (error,) = load('tag,flow,pipeline\nA,1 t/h,"{""start"": 5}"')["errors"]
    assert (error["row"], error["column"]) == (2, "pipeline")


def test_a_large_import_writes_by_few_statements(owner, project, load):
    load(long_list(60, 3))
    plan = Plan(project, read_list(long_list(120, 3).replace(b",2.5,", b",2.4,")))
    plan.prepare(owner, Source.IMPORT)
    with CaptureQueriesContext(connection) as queries:
        plan.held().apply(owner, Source.IMPORT)
    assert len(queries) < 25
    assert {point["p2"] for tag in project.tags.all() for point in tag.stored_points()} == {
        "2.4 barg"
    }
    assert project.tags.count() == 120


def test_the_commands_give_sources_doubts_and_the_ledger(tmp_path):
    (file := tmp_path / "list.xlsx").write_bytes(DOUBTFUL)
    status, printed, said = run("size", file, "--json", "--ledger")
    assert (status, json.loads(printed)[1]["source"]) == (0, {"sheet": "List", "row": 3})
    assert "C2:C4 → value: flow" in said
    assert "→" not in run("size", file)[2]
    assert "read_with_doubt" in [
        each["code"] for each in json.loads(run("specify", file, "--json")[1])[0]["findings"]
    ]
    assert (
        "Cell List!C2"
        in json.loads(run("select", file, "--json", "--top", 1)[1])[0]["warnings"][0]["message"]
    )


CATALOGUE = "Model,DN,Coefficient,Closed,¼ open,Half open,3/4 open,Wide open\nA,50,Kv,0,4,10,22,40\nB,80,Kv,0,9,5,50,100\n"


def test_one_bad_valve_is_named_and_the_rest_are_offered(web, owner):
    url = web.post(reverse("valve_import"), {"pasted": CATALOGUE}).url
    page = web.get(url)
    assert "falls between travel 25 and 50. (B)" in page.text
    assert web.post(url, form_data(page, "confirm")).status_code == 200
    assert web.post(url, form_data(web.get(url), "confirm") | {"rest": "1"}).status_code == 302
    (own,) = Valve.objects.exclude(team=None)
    assert (own.model, [point.travel for point in own.points.all()]) == ("A", [0, 25, 50, 75, 100])
