"""Keeping, copying and editing standards."""

from io import BytesIO

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from openpyxl import Workbook

from datasheets.models import Project, Standard, Tag
from datasheets.standards import copying
from datasheets.standards.starters import STARTERS, starter
from datasheets.tags.saving import save_tag
from sizing.mechanical import allowable
from sizing.mechanical.reading.materials import read_materials
from sizing.mechanical.reading.ratings import read_rating
from tests.support.cases import WATER_POINT
from tests.support.forms import form_data, text_of
from tests.support.steps import step

RULE = {
    "clause": "5.2",
    "kind": "minimum",
    "subject_0": "T",
    "relation_0": "is above",
    "value_0": "200 °C",
    "key_0": "rating",
    "text_0": "Class 300",
}


@pytest.fixture
def standard(project):
    return copying.adopt(project, Standard(name="Ours"))


def stored(standard):
    return Standard.objects.get(pk=standard.pk)


def save_classes(web, standard, **data):
    url = reverse("standard_classes", args=[standard.pk])
    return web.post(url, form_data(web.get(url), "classes-form") | data)


@pytest.mark.parametrize("system", STARTERS)
def test_a_starter_is_marked_and_its_classes_bear_what_they_are_good_for(system):
    example = starter(system)
    assert example.is_example
    for row in example.whole.classes:
        materials, rating = read_materials(row.body_material), read_rating(row.rating)
        assert allowable.bearing(materials, rating, row.temperature, 50).holds(row.pressure)


def test_a_project_takes_a_copy_that_the_teams_does_not_reach(web, project):
    web.post(reverse("standards"), {"starter": "asme"})
    teams = project.team.standards.get()
    url = reverse("standard_limits", args=[teams.pk])
    web.post(
        url, form_data(web.get(url), "limits-form") | {"noise_limit": "80", "mach_limit": "0.2"}
    )
    new = form_data(web.get(reverse("project_new")), "project-form")
    web.post(reverse("project_new"), new | {"name": "B", "source": teams.pk, "mach_limit": "0.25"})
    data = form_data(web.get(teams.get_absolute_url()), "standard-form")
    web.post(teams.get_absolute_url(), data | {"signal": "0–10 V"})
    made = Project.objects.get(name="B")
    assert (made.noise_limit, made.mach_limit, made.is_asme) == (80, 0.25, True)
    assert (made.standard.lines["signal"], stored(teams).lines["signal"]) == ("4–20 mA", "0–10 V")


def test_taking_another_says_first_what_would_be_lost(web, project, standard):
    url = reverse("project_standard", args=[project.pk])
    asked = web.post(url, {"source": "en", "shown": ""})
    assert "It replaces the project's “Ours”" in text_of(asked, "adopt")
    assert stored(standard).name == "Ours"
    web.post(url, form_data(asked, "adopt") | {"shown": ""})
    assert stored(standard).name == "EN example"


def test_the_team_keeps_a_projects_with_its_limits_and_a_copied_project_has_its_own(
    web, project, standard
):
    Project.objects.update(actuator_margin=1.5)
    for _twice in range(2):
        web.post(reverse("project_standard_keep", args=[project.pk]))
    kept = project.team.standards.all()
    assert [(each.name, each.settings["actuator_margin"]) for each in kept] == [
        ("Ours", 1.5),
        ("Ours (2)", 1.5),
    ]
    web.post(reverse("project_copy", args=[project.pk]))
    assert Project.objects.exclude(pk=project.pk).get().standard.pk != standard.pk


def test_a_shared_line_that_is_not_understood_is_refused(web, standard):
    data = form_data(web.get(standard.get_absolute_url()), "standard-form")
    page = web.post(standard.get_absolute_url(), data | {"supply_min": "4", "tubing": "<b>316"})
    assert "Write it like 4 bar(g)" in page.text
    assert form_data(page, "standard-form")["tubing"] == "<b>316"
    assert stored(standard).lines == {}


def test_rules_are_added_ordered_and_deleted(web, standard):
    for clause in ("A", "B"):
        web.post(reverse("rule_new", args=[standard.pk]), RULE | {"clause": clause})
    second = reverse("rule", args=[standard.pk, stored(standard).rules[1]["id"]])
    web.post(second, {"earlier": 1})
    assert [rule["clause"] for rule in stored(standard).rules] == ["B", "A"]
    opened = form_data(web.get(second), "rule-form")
    web.post(second, {"delete": 1})
    web.post(second, opened | {"text_0": "Class 600"})  # nothing that was typed is lost
    text = text_of(web.get(standard.get_absolute_url()), "rules")
    assert "B The highest temperature is above 200 °C Pressure rating: Class 600 minimum" in text


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"value_0": "200"}, "Write it like 200 °C"),
        ({"value_0": ""}, "Fill this in"),
        ({"relation_0": "starts with"}, "choose among"),
        (
            {"subject_0": "hazardous_area", "relation_0": "is", "value_0": "zone 9"},
            "not understood",
        ),
        ({"text_0": "305#"}, "not understood"),
        ({"text_0": "VTA"}, "Only a default"),
        ({"key_0": "packing", "text_0": "PTFE"}, "Only the rating and the leakage class"),
        ({"key_1": "rating", "text_1": "PN 40"}, "twice"),
        ({"key_0": "", "text_0": ""}, "must set a line"),
    ],
)
def test_a_rule_that_makes_no_sense_is_refused_at_its_field(web, standard, changes, words):
    page = web.post(reverse("rule_new", args=[standard.pk]), RULE | changes)
    assert words in text_of(page, "rule-form")
    assert stored(standard).rules == []


def test_classes_from_a_workbook_are_shown_before_they_are_saved(web, standard):
    book, content = Workbook(), BytesIO()
    book.active.append(["Line classes"])
    book.active.append(["Spec", "DN from", "DN to", "Sch", "Rating", "Body", "Service"])
    book.active.append(["A1", 15, 40, 80, 150, "bronze", "air; water"])
    book.save(content)
    page = save_classes(
        web, standard, file=SimpleUploadedFile("a.xlsx", content.getvalue()), shown=""
    )
    assert "A1 DN15 – DN40 80 Class 150 bronze" in text_of(page, "classes")
    assert "“bronze” is not understood" in page.text
    assert "not read: Service" in page.text
    assert stored(standard).classes == []
    web.post(page.request["PATH_INFO"], form_data(page, "classes-form") | {"shown": ""})
    assert stored(standard).whole.classes[0].most_dn == 40


def test_a_schedule_that_changes_a_signed_tag_is_asked_about_first(web, owner, project, standard):
    tag = Tag(project=project, tag="FV-1", phase="liquid", valve_size="DN150", pipe_in="DN200")
    tag.set_texts({"piping_class": "A1"})
    save_tag(tag, [WATER_POINT], owner)
    step(tag, "check", owner)
    table = "Class;Schedule\nA1;160"
    assert "FV-1" in text_of(save_classes(web, standard, class_table=table, shown=""), "withdrawn")
    save_classes(web, standard, class_table=table, shown=f"{tag.pk}:checked")
    assert web.get(tag.get_absolute_url()).context["tag"].state == "draft"
