"""Findings at each door: what they hold up, their acceptance, and where they show."""

import csv
import json

import pytest
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from lxml import html

from datasheets.models import Event, Project, Tag, TagResults
from datasheets.sheet.cache_keys import results_key
from tests.support.api import Api
from tests.support.cases import pdf_text
from tests.support.commands import run
from tests.support.findings import HOT_STEAM, SOUND
from tests.support.forms import form_data, text_of

STEPS = ("check", "approve", "issue")
BEARS = (
    "Class 150 A216 WCB bears 8.4 bar at 350 °C; the design pressure is 36 bar. Class 300 holds."
)


@pytest.fixture
def project(owner):
    """A new one, with the usual required lines."""
    return Project.objects.create(team=owner.teams.get(), name="Unit 100")


@pytest.fixture
def add(api, project):
    def add(name="FV-1", **lines):
        answer = api(
            "post", f"projects/{project.pk}/tags", {"cases": [SOUND | lines | {"tag": name}]}
        )
        assert answer.status_code == 201, answer.text
        return answer.json()

    return add


@pytest.fixture
def take(api, project):
    def take(*steps, **body):
        for step in steps:
            answer = api("post", f"projects/{project.pk}/steps", {"step": step, **body}).json()
        return answer

    return take


def read(api, tag):
    return api("get", f"tags/{tag['id']}").json()


def change(api, tag, **lines):
    body = {"version": read(api, tag)["version"], "cases": [lines]}
    return api("patch", f"tags/{tag['id']}", body).json()


def accept(api, tag, code="rating_exceeded", reason="Behind a relief valve"):
    body = {"version": read(api, tag)["version"], "code": code, "reason": reason}
    return api("post", f"tags/{tag['id']}/accept", body)


def open_stops(tag):
    return [
        each["code"] for each in tag["findings"] if each["level"] == "stop" and not each["accepted"]
    ]


def sheet_text(api, work, tag, query=""):
    work()
    if api("get", f"tags/{tag['id']}/sheet{query}").status_code == 202:
        work()
    return " ".join(pdf_text(api("get", f"tags/{tag['id']}/sheet{query}").content).split())


def test_the_steps_route_takes_what_it_can_and_says_why_not_the_rest(api, add, take, outsider):
    sound, unsafe, empty = add(), add("FV-2", **HOT_STEAM), add("FV-3", ends="")
    foreign = Tag.objects.create(project=Project.objects.create(team=outsider.teams.get()), tag="X")
    answer = take("check")
    assert answer["done"] == [sound["id"]]
    reasons = {each["id"]: each["reason"] for each in answer["refused"]}
    assert BEARS in reasons[unsafe["id"]]
    assert "End connections" in reasons[empty["id"]]
    assert take("approve", "issue", tags=[sound["id"], foreign.pk]) == {
        "done": [sound["id"]],
        "refused": [{"id": foreign.pk, "reason": "This project has no such tag."}],
    }
    assert [read(api, tag)["state"] for tag in (sound, unsafe)] == ["issued", "draft"]


@pytest.mark.parametrize(
    ("state", "step"), [("draft", "check"), ("checked", "approve"), ("approved", "issue")]
)
def test_a_stop_holds_up_each_step_by_every_door_and_takes_no_state_away(
    web, api, project, add, take, state, step
):
    tag = add()
    for earlier in STEPS[: STEPS.index(step)]:
        take(earlier)
    Project.objects.update(required_lines=["sil"])
    seen = results_key(Tag.objects.get())
    asked = {"step": step, "text": "Rev"}
    pages = [
        web.post(reverse("tag_review", args=[tag["id"]]), asked | {"seen": seen}),
        web.post(
            reverse("project_sign", args=[project.pk]),
            asked | {"ticked": f"{tag['id']}:{seen}"},
            follow=True,
        ),
    ]
    assert all("It has a stop, which must be corrected or accepted" in page.text for page in pages)
    assert take(step)["done"] == []
    assert (read(api, tag)["state"], open_stops(read(api, tag))) == (state, ["incomplete"])


def test_nor_does_a_project_without_checking_issue_one(add, take):
    add(**HOT_STEAM)
    Project.objects.update(checking="none")
    assert take("issue")["done"] == []


def test_an_acceptance_is_in_the_history_and_on_the_issued_sheet(api, add, take, work):
    tag = add(**HOT_STEAM)
    assert "STOP: Class 150 A216 WCB bears" in sheet_text(api, work, tag)
    (accepted, *_rest) = accept(api, tag).json()["findings"]
    assert (accepted["level"], accepted["accepted"]["reason"]) == ("stop", "Behind a relief valve")
    assert Event.objects.get(kind="accepted").text == f"{BEARS}\n→ Behind a relief valve"
    assert take(*STEPS, text="First")["done"] == [tag["id"]]
    text = sheet_text(api, work, tag)
    assert all(
        words in text for words in ("Accepted by Owner", "relief", "FOR ENQUIRY", "Screening")
    )
    assert "STOP" not in text
    record = sheet_text(api, work, tag, "?record=true&lang=it")
    assert all(
        words in record
        for words in ("Accettato da Owner", "8,4 bar(g)", "ASME B16.34", "punto di progetto")
    )


def test_it_outlasts_other_edits_and_lapses_for_good(api, add):
    tag = add(**HOT_STEAM)
    accept(api, tag)
    assert open_stops(change(api, tag, service="Other", flow="8500 kg/h")) == []
    assert open_stops(change(api, tag, design_pressure="37 bar(g)")) == ["rating_exceeded"]
    assert open_stops(change(api, tag, design_pressure="36 bar(g)")) == ["rating_exceeded"]
    assert Event.objects.get(kind="lapsed").text == "Behind a relief valve"


def test_the_tag_page_neither_loses_nor_hides_an_acceptance(web, api, add):
    tag = add(**HOT_STEAM | {"p1": "30 barg", "characteristic": "LIN", "rated_kv": "30"})
    accept(api, tag)
    accept(api, tag, "travel")
    url = reverse("tag", args=[tag["id"]])
    typed = form_data(web.get(url)) | {"service": "Typed"}
    assert web.post(f"{url}preview/", typed).text.count("Stop, accepted") == 2
    web.post(url, typed)
    assert open_stops(read(api, tag)) == []


def test_a_copy_has_none(web, api, add):
    tag = add(**HOT_STEAM)
    accept(api, tag)
    web.post(reverse("tag_copy", args=[tag["id"]]))
    assert open_stops(read(api, {"id": Tag.objects.get(tag="FV-1 (2)").pk})) == ["rating_exceeded"]


def test_what_cannot_be_accepted(api, add):
    tag, unsized = add(**HOT_STEAM), add("FV-2", flow="")
    stale = {"version": "old", "code": "rating_exceeded", "reason": "Why"}
    assert api("post", f"tags/{tag['id']}/accept", stale).status_code == 409
    refused = [
        accept(api, tag, reason=" "),
        accept(api, tag, reason="x" * 501),
        accept(api, tag, "seat_too_hot"),
        accept(api, unsized, "missing"),
    ]
    assert [each.status_code for each in refused] == [422] * 4
    assert not Event.objects.filter(kind="accepted").exists()


def test_who_accepted_a_stop_is_no_independent_checker(api, add, people, project):
    tag = add(**HOT_STEAM)
    Project.objects.update(checking="independent")
    second, third = Api(people["engineer"]), Api(people["guest engineer"])
    accept(second, tag)
    url = f"projects/{project.pk}/steps"
    assert "You accepted" in second("post", url, {"step": "check"}).json()["refused"][0]["reason"]
    assert third("post", url, {"step": "check"}).json()["done"] == [tag["id"]]


def review_form(page, code):
    (item,) = html.fromstring(page.text).xpath(f'//li[contains(@class, " {code}")]')
    return dict(item.find("form").form_values())


def test_the_review_page_accepts_only_the_finding_that_it_showed(web, api, add, people):
    tag = add(**HOT_STEAM)
    url = reverse("tag_review", args=[tag["id"]])
    asked = review_form(web.get(url), "rating_exceeded") | {"step": "accept", "reason": "My reason"}
    viewer = Client()
    viewer.force_login(people["viewer"])
    assert "Accept with a reason" not in viewer.get(url).text
    assert viewer.post(url, asked).status_code == 403
    change(api, tag, design_pressure="50 bar(g)")
    refused = web.post(url, asked)
    assert "no such finding now" in refused.text
    assert "My reason" in text_of(refused, "id_text")
    assert open_stops(read(api, tag)) == ["rating_exceeded"]


def test_taking_an_acceptance_back_withdraws_what_was_signed_with_it(web, api, add, take):
    tag = add(**HOT_STEAM)
    accept(api, tag)
    take("check", "approve")
    url = reverse("tag_review", args=[tag["id"]])
    web.post(url, review_form(web.get(url), "rating_exceeded") | {"step": "reopen"})
    assert (Tag.objects.get().state, open_stops(read(api, tag))) == ("draft", ["rating_exceeded"])


def test_accepting_a_caution_leaves_a_signature_and_the_sheet_alone(api, add, take):
    tag = add(shutoff_dp="5 bar")
    take("check")
    assert accept(api, tag, "shutoff_low").json()["state"] == "checked"


@pytest.mark.usefixtures("blank_pdfs")
@pytest.mark.parametrize(
    ("lines", "code"),
    [
        ({"body_material": "VTA"}, "incomplete"),
        ({"packing": "HOLD"}, "on_hold"),
        ({"valve": "Globe DN80 Kvs 100 LIN"}, "typical_valve"),
    ],
)
def test_what_goes_out_for_enquiry_does_not_for_purchase(api, add, take, lines, code):
    tag = add(**lines)
    assert take(*STEPS)["done"] == [tag["id"]]
    assert take("issue", purpose="purchase")["done"] == []
    assert accept(api, tag, code).json()["state"] == "draft"  # the sheet has a new note
    assert take(*STEPS, purpose="purchase")["done"] == [tag["id"]]


def test_an_unchanged_tag_is_issued_again_only_for_a_later_purpose(api, add, take, work):
    tag = add()
    take(*STEPS)
    outcomes = [
        take("issue", purpose=each)["done"]
        for each in ("enquiry", "purchase", "enquiry", "purchase")
    ]
    assert outcomes == [[], [tag["id"]], [], []]
    assert read(api, tag)["revision"] == "B"
    assert "FOR PURCHASE" in sheet_text(api, work, tag)


LIST = """tag,fluid,flow [m3/h],p1 [barg],p2 [barg],t1 [C],valve_size,rating,body_material,design pressure [barg],model,bolting,max_rated_kv
FV-1,water,40 HOLD,8,7,30,VTA,HOLD,vta,10 TBC,VTA,B7,Cv 116
"""


def test_by_maker_and_hold_are_kept_from_a_list_and_printed(api, load, work):
    assert load(LIST)["created"] == 1
    tag = read(api, {"id": Tag.objects.get().pk})
    assert tag["results"][0]["kv"] == pytest.approx(39.93, abs=0.01)  # 40 √(996.0 / 999.1)
    text = sheet_text(api, work, tag)
    for printed in (
        "m³/h 40 HOLD",
        "10 barg TBC",
        "Manufacturer, model VTA",
        "Nominal size VTA",
        "Pressure rating HOLD",
        "vta / B7",
        "most allowed – / 100.3",
        "HOLD, not yet settled:",
        "For the maker to advise:",
    ):
        assert printed in text


def test_the_preview_marks_the_fields_while_typing(web, add):
    url = reverse("tag", args=[add()["id"]])
    form = form_data(web.get(url))
    assert "Findings" not in web.post(f"{url}preview/", form).text
    typed = {"rating": "150#", "design_pressure": "36 bar", "design_temperature": "350 C"}
    page = web.post(f"{url}preview/", form | typed)
    marks = json.loads(text_of(page, "marks"))
    assert marks["findings"] == [
        {
            "level": "stop",
            "inputs": ["rating", "body_material", "design_pressure", "design_temperature"],
            "html": BEARS,
            "evenEmpty": False,
        }
    ]
    assert (marks["taken"]["rating"], marks["taken"]["design_pressure"]) == (
        "Class 150",
        "36 bar(g)",
    )


def test_users_text_in_a_finding_stays_text(web, api, add):
    tag = add(rating="<img src=x>")
    accept(api, tag, "not_checked", "<script>alert(1)</script>")
    for name in ("tag", "tag_review"):
        page = web.get(reverse(name, args=[tag["id"]])).text
        assert "&lt;img src=x&gt;" in page
        assert "<img src=x" not in page
        assert "<script>alert" not in page


@pytest.mark.usefixtures("blank_pdfs")
def test_the_index_counts_and_filters(web, api, project, add, work):
    sound = add()
    add("FV-2", **HOT_STEAM)
    add("FV-3", shutoff_dp="5 bar")
    accept(api, add("FV-4", **HOT_STEAM))
    work()

    def listed(findings):
        page = web.get(project.get_absolute_url(), {"findings": findings})
        return [row["tag"].tag for row in page.context["rows"]]

    assert [listed(each) for each in ("stop", "caution", "accepted", "none")] == [
        ["FV-2"],
        ["FV-3"],
        ["FV-4"],
        ["FV-1", "FV-4"],
    ]
    assert text_of(web.get(project.get_absolute_url()), "tally-stop") == "With a stop: 1"
    # Until it is sized again, an edited tag must not pass for a sound one.
    change(api, sound, rating="PN 6")
    assert (listed("stop"), listed("none")) == (["FV-1", "FV-2"], ["FV-4"])
    work()
    TagResults.objects.update(program="before the upgrade", key="old")
    assert listed("none") == []
    work()
    assert listed("none") == ["FV-4"]


@pytest.mark.usefixtures("blank_pdfs")
def test_the_index_makes_as_many_queries_for_few_tags_as_for_many(web, project, add, work):
    counts = []
    for names in (range(2), range(2, 12)):
        for number in names:
            add(f"FV-{number}", **HOT_STEAM)
        for _visit in range(2):
            work()
            with CaptureQueriesContext(connection) as queries:
                web.get(project.get_absolute_url())
        counts.append(len(queries))
    assert counts[0] == counts[1]


def test_every_door_has_the_same_list(api, web, project, add, tmp_path):
    tag = add(**HOT_STEAM | {"shutoff_dp": "20 bar"})
    assert [each["code"] for each in tag["findings"]][:2] == ["rating_exceeded", "shutoff_low"]
    export = reverse("project_export", args=[project.pk])
    exported = web.get(export, {"format": "json"}).content
    (row,) = csv.DictReader(web.get(export, {"format": "csv"}).text.splitlines())
    assert (row["result_stops"], row["result_cautions"]) == ("rating_exceeded", "shutoff_low")
    assert row["result_findings"].startswith(f"stop: {BEARS} | caution: ")
    assert float(row["result_allowable_pressure_bar_g"]) == 8.4
    (tmp_path / "list.json").write_bytes(exported)
    status, output, _errors = run("specify", tmp_path / "list.json", "--json")
    assert status == 1
    for other in (json.loads(exported)[0]["result"], json.loads(output)[0]):
        assert (other["findings"], other["figures"]) == (tag["findings"], tag["figures"])
    assert BEARS in text_of(web.get(reverse("tag_review", args=[tag["id"]])), "findings")


def test_the_command(tmp_path):
    file = tmp_path / "list.json"
    file.write_text(json.dumps([SOUND, SOUND | {"tag": "FV-2", "ends": ""}]))
    status, output, _errors = run("specify", file)
    assert status == 0
    assert "FV-1\n  Nothing to attend to.\n  Allowable pressure: 48 bar(g)" in output
    assert "caution (incomplete)" in output
    assert "Screening checks" in output
    file.write_text(json.dumps([SOUND | HOT_STEAM]))
    status, output, _errors = run("specify", file, "--lang", "it")
    assert (status, "ammette 8,4 bar a 350 °C" in output) == (1, True)
    assert run("size", file)[0] == 0
    assert run("specify", tmp_path / "none.csv")[0] == 2


def test_the_settings_choose_the_required_lines(web, api, project, add):
    tag = add(ends="")
    url = reverse("project_settings", args=[project.pk])
    form = form_data(web.get(url), "project-form")
    web.post(url, form | {"required_lines": ["rating", "sil"], "incomplete": "caution"})
    (finding,) = (each for each in read(api, tag)["findings"] if each["code"] == "incomplete")
    assert (finding["level"], finding["keys"]) == ("caution", ["sil"])
    # A program that knows nothing of these leaves them as they are.
    unknown = {"required_lines", "incomplete", "offers_checks", "opened_with", "cooling_drop"}
    web.post(
        url, {name: text for name, text in form.items() if name not in unknown} | {"client": "New"}
    )
    project.refresh_from_db()
    assert (project.client, project.required_lines, project.incomplete) == (
        "New",
        ["rating", "sil"],
        "caution",
    )
