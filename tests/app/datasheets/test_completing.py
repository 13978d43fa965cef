"""Complete at each door, the origins of lines, and undoing."""

import json
from dataclasses import replace

import pytest
from django.test import Client
from django.urls import reverse
from lxml import html

from catalog.exchange import storing
from catalog.valves.lookup import builtin_catalogue
from datasheets.models import ChangeSet, Project, Tag
from datasheets.sheet.drafts import bare_sheet
from datasheets.sheet.inputs import TagInput
from datasheets.sheet.line_texts import printed
from datasheets.standards import copying, planning
from datasheets.standards.starters import starter
from tests.support.cases import pdf_text
from tests.support.commands import run
from tests.support.completion import PROCESS
from tests.support.forms import form_data, text_of
from tests.support.steps import step


@pytest.fixture
def project(owner):
    return Project.objects.create(team=owner.teams.get(), name="Unit 100", rating_system="asme")


@pytest.fixture
def add(api, project):
    def add(name="FV-1", **lines):
        case = {key: text for key, text in (PROCESS | lines | {"tag": name}).items() if text}
        answer = api("post", f"projects/{project.pk}/tags", {"cases": [case]})
        assert answer.status_code == 201, answer.text
        return Tag.objects.get(pk=answer.json()["id"])

    return add


@pytest.fixture
def complete(api, project):
    return lambda **body: api("post", f"projects/{project.pk}/complete", body).json()


def now(tag):
    return Tag.objects.get(pk=tag.pk)


def change(api, tag, **lines):
    body = {"version": now(tag).input_hash, "cases": [lines]}
    assert api("patch", f"tags/{tag.pk}", body).status_code == 200


def levels(api, tag):
    found = api("get", f"tags/{tag.pk}").json()["findings"]
    return sorted((each["code"], each["level"]) for each in found if each["level"] != "note")


def preview(web, project):
    return web.post(reverse("project_complete", args=[project.pk]), {"all": 1}, follow=True)


def press(web, page, button, **answers):
    data = form_data(page, "plan") | {f"answer-{key}": text for key, text in answers.items()}
    return web.post(page.request["PATH_INFO"], data | {button: 1}, follow=True)


def marks_of(page):
    return json.loads(html.fromstring(page.text).get_element_by_id("marks").text_content())


def lines_of(tag):
    given = TagInput.of(now(tag))
    return printed(bare_sheet(given, given.results()))


def test_the_route_fills_a_tag_once_and_keeps_what_was_typed(api, add, complete):
    tag = add(valve=None, packing="graphite")
    assert complete() == {"updated": 1, "unchanged": 0, "gaps": []}
    assert complete() == {"updated": 0, "unchanged": 1, "gaps": []}
    read = api("get", f"tags/{tag.pk}").json()
    assert (read["cases"][0]["packing"], read["cases"][0]["rating"]) == ("graphite", "Class 150")
    assert (read["origins"]["valve"], "packing" in read["origins"]) == ("proposal", False)
    assert levels(api, tag) == []
    assert [event.door for event in tag.events.all()] == ["complete", "api"]


def test_signed_tags_are_completed_only_when_named(api, owner, project, add, complete):
    Project.objects.update(required_lines=[])
    tag = add()
    step(now(tag), "check", owner)
    assert (complete()["updated"], now(tag).state) == (0, "checked")
    assert (complete(tags=[tag.pk])["updated"], now(tag).state) == (1, "draft")
    assert api("post", f"projects/{project.pk}/complete", {"tags": [0]}).status_code == 422


def test_lines_from_a_rule_are_offered_again_and_typed_ones_stay(api, web, add, complete):
    tag = add()
    complete()
    change(api, tag, bonnet="bellows", design_pressure="30 barg", shutoff_dp="30 bar")
    offers = marks_of(web.get(tag.get_absolute_url()))["offers"]
    assert (offers["rating"]["text"], offers["hydro_test"]["text"]) == ("Class 300", "77 bar(g)")
    assert "bonnet" not in offers
    assert {("outdated", "stop"), ("outdated", "caution")} <= set(levels(api, tag))
    complete()
    assert (now(tag).sheet["rating"], now(tag).sheet["bonnet"]) == ("Class 300", "bellows")
    change(api, tag, actuator_thrust="12 kN")
    complete()
    assert not {"actuator_size", "spring_range"} & now(tag).sheet.keys()


def test_a_change_of_the_standard_reaches_only_the_lines_that_it_gave(api, project, add, complete):
    standard = copying.adopt(project, starter("asme"))
    filled, typed = add(hazardous_area="safe area"), add("FV-2", tubing="copper")
    complete()
    standard.lines["tubing"] = "AISI 316L"
    standard.save()
    assert levels(api, filled) == [("outdated", "caution")]
    complete()
    assert [now(each).sheet["tubing"] for each in (filled, typed)] == ["AISI 316L", "copper"]


def test_origins_follow_a_list_an_edit_a_copy_and_a_restore(api, web, project, load, complete):
    load("tag,fluid,flow,p1,p2,t1,rating\nFV-1,water,10 m3/h,5 barg,3 barg,20 degC,300#")
    complete()
    tag = project.tags.get()
    before = tag.origins
    assert [before[key] for key in ("flow", "rating", "packing")] == ["list", "list", "proposal"]
    change(api, tag, packing="graphite")
    assert now(tag).origins == {key: each for key, each in before.items() if key != "packing"}
    web.post(reverse("tag_restore", args=[tag.pk, tag.events.get(door="complete").pk]))
    web.post(reverse("tag_copy", args=[tag.pk]))
    assert [each.origins for each in project.tags.all()] == [before, before]


def test_what_is_the_makers_to_choose_prints_as_indicative_until_it_is_taken(web, add, complete):
    tag = add(valve="Drilled cage DN80 Kvs 63 LIN")
    complete()
    lines = lines_of(tag)
    assert lines["trim"] == "[60-hole drilled cage], [balanced]"
    assert (lines["actuator_size"], lines["rating"]) == ("[350 cm²]", "Class 150")
    assert lines["directives"] == "PED [SEP]"
    assert "[ ] Indicative" in lines["notes"]
    taken = {"actuator_size": ["typed", "350 cm²"], "valve": ["typed", str(tag.valve_id)]}
    data = form_data(web.get(tag.get_absolute_url())) | {"taken": json.dumps(taken)}
    web.post(tag.get_absolute_url(), data | {"face_to_face": "300 mm"})
    lines = lines_of(tag)
    assert lines["trim"] == "60-hole drilled cage, [balanced]"
    assert (lines["actuator_size"], lines["face_to_face"]) == ("350 cm²", "300 mm")
    assert "Size, effective area, origin" in web.get(reverse("tag_review", args=[tag.pk])).text
    other = tag.project.valves().get(model="Drilled cage DN80 Kvs 63 EQ")
    web.post(reverse("tag_suggest", args=[tag.pk]), {"valve": other.pk})
    assert lines_of(tag)["trim"].startswith("[60-hole")


def test_a_proposal_that_was_taken_and_then_changed_counts_as_typed(web, add):
    tag = add()
    taken = {"rating": ["proposal", "Class 150"], "packing": ["proposal", "PTFE"], "x": 1}
    data = form_data(web.get(tag.get_absolute_url())) | {"taken": json.dumps(taken)}
    web.post(tag.get_absolute_url(), data | {"rating": "Class 300", "packing": "PTFE"})
    assert now(tag).origins == {"packing": "proposal"}


def test_the_preview_asks_by_cause_and_changes_nothing_until_it_is_applied(web, project, add):
    tags = [add(f"FV-{n}", fail_position=position) for n, position in enumerate([None, None, "FO"])]
    page = preview(web, project)
    assert "2 tags have no “Fail position”" in text_of(page, "needs")
    refused = press(web, page, "apply", fail_position="sideways")
    assert "“sideways” is not understood" in text_of(refused, "needs")
    assert form_data(refused, "plan")["answer-fail_position"] == "sideways"
    answered = press(web, page, "apply", fail_position="FC")
    assert "Not applied yet" in answered.text
    assert not any("rating" in now(tag).sheet for tag in tags)
    assert "Tags changed: 3." in press(web, answered, "apply").text
    assert [now(tag).sheet["fail_position"] for tag in tags] == ["FC", "FC", "FO"]
    assert all("actuator_size" in now(tag).sheet for tag in tags)
    assert "fail_position" not in now(tags[0]).origins


def test_nothing_is_applied_if_one_tag_has_changed_since_the_preview(api, web, project, add):
    first, second = add(), add("FV-2")
    page = preview(web, project)
    change(api, second, rating="Class 600")
    again = press(web, page, "apply")
    assert "these changed after the preview: FV-2" in again.text
    assert "rating" not in now(first).sheet
    press(web, again, "apply")
    assert [now(tag).sheet["rating"] for tag in (first, second)] == ["Class 150", "Class 600"]


def test_it_is_undone_as_one_step_but_for_what_was_changed_since(api, web, project, add, complete):
    first, second = add(valve=None), add("FV-2")
    before = first.values()
    complete()
    change(api, second, packing="graphite")
    link = html.fromstring(web.get(project.get_absolute_url()).text).get_element_by_id(
        "last-change"
    )
    undone = press(web, web.get(link.get("href")), "undo")
    assert "changed again since: FV-2" in undone.text
    assert (now(first).values(), now(first).origins) == (before, {})
    assert now(second).sheet == second.sheet | {"packing": "graphite"}
    assert first.events.first().door == "undo"


@pytest.mark.usefixtures("blank_pdfs")
def test_a_worker_plans_many_tags_in_steps(web, project, add, work, monkeypatch):
    monkeypatch.setattr(planning, "AT_ONCE", 2)
    monkeypatch.setattr(planning, "STEP_SECONDS", 1e-4)
    for number in range(5):
        add(f"FV-{number}")
    waiting = preview(web, project)
    assert "0 / 5" in text_of(waiting, "planning")
    work()
    path = waiting.request["PATH_INFO"]
    assert web.get(path, headers={"HX-Request": "true"})["HX-Refresh"] == "true"
    assert "Tags that change: 5 of 5" in text_of(web.get(path), "changes")


def test_a_guest_is_given_none_of_the_teams_private_valves(project, add, people, web):
    spec = project.valves().get(model="Globe DN80 Kvs 63 LIN").spec()
    storing.store(project.team, [replace(spec, model="Secret 80")])
    tag = add(valve=None, valve_size="DN80", characteristic="linear")
    assert "Secret 80" in preview(web, project).text
    guest = Client()
    guest.force_login(people["guest engineer"])
    assert guest.get(ChangeSet.objects.get().get_absolute_url()).status_code == 404
    press(guest, preview(guest, project), "apply")
    assert now(tag).valve.typical


def test_a_stop_from_the_standard_is_named_in_the_preview(web, project, add):
    source = starter("asme")
    source.rules, source.lines = [], {"packing": "PTFE"}
    copying.adopt(project, source)
    add(design_temperature="300 °C")
    assert "Packing comes from the project's standard" in text_of(preview(web, project), "needs")


@pytest.mark.parametrize(("flags", "rating"), [((), "Class 150"), (("--standard", "en"), "PN 16")])
def test_the_command_proposes_lines_that_read_back(tmp_path, flags, rating):
    record = {key: text for key, text in PROCESS.items() if key != "valve"}
    path = tmp_path / "list.json"
    path.write_text(json.dumps([record]))
    assert json.loads(run("specify", path, "--json")[1])[0]["proposed"] == {}
    code, output, _errors = run("specify", path, "--propose", "--json", *flags)
    (tag,) = json.loads(output)
    assert (code, tag["proposed"]["rating"]) == (0, rating)
    assert builtin_catalogue().valve(tag["valve"])
    path.write_text(json.dumps([record | tag["proposed"]]))
    (typed,) = json.loads(run("specify", path, "--json", *flags)[1])
    assert (typed["figures"], typed["findings"]) == (tag["figures"], tag["findings"])


def test_the_sheet_command_prints_proposals_and_the_actuators_working(tmp_path):
    path, output = tmp_path / "list.json", tmp_path / "sheet.pdf"
    path.write_text(json.dumps([PROCESS]))
    assert run("sheet", path, "--propose", "--record", "--lang", "it", "-o", output)[0] == 0
    text = " ".join(pdf_text(output.read_bytes()).split())
    for expected in ("flangiati RF", "[700 cm²]", "[1,2–2,8 bar]", "Indicativo", "Dà 8,4 kN"):
        assert expected in text
