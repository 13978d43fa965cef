"""A project's settings: two saves, a save that withdraws signatures, and one sent twice."""

import pytest
from lxml import html

from datasheets.models import Project, Tag
from datasheets.tags.saving import save_tag
from tests.support.cases import WATER_POINT
from tests.support.forms import form_data, text_of
from tests.support.steps import issue, step


@pytest.fixture
def path(project):
    return f"/projects/{project.pk}/settings/"


def opened(web, path):
    return form_data(web.get(path), "project-form")


def test_the_second_save_keeps_what_only_the_first_changed(web, project, path):
    form = opened(web, path)
    first = {
        "client": "Acme",
        "checking": "independent",
        "convert_units": "on",
        "mach_limit": "0.25",
    }
    assert web.post(path, form | first).status_code == 302
    assert web.post(path, form | {"plant": "North"}).status_code == 302
    project.refresh_from_db()
    assert (project.client, project.plant, project.checking) == ("Acme", "North", "independent")
    assert (project.convert_units, project.mach_limit) == (True, 0.25)


def test_an_emptied_field_and_box_stay_empty(web, project, path):
    Project.objects.update(client="Acme", convert_units=True)
    form = opened(web, path)
    Project.objects.update(client="", convert_units=False)
    web.post(path, form | {"plant": "North"})
    project.refresh_from_db()
    assert (project.client, project.convert_units, project.plant) == ("", False, "North")


def test_a_field_that_both_changed_is_asked_about(web, project, path):
    form = opened(web, path)
    web.post(path, form | {"client": "<b>Acme</b>", "number": "7"})
    page = web.post(path, form | {"client": "Bolt", "plant": "North"})
    assert "Client <b>Acme</b> Bolt" in text_of(page, "clashes")
    project.refresh_from_db()
    assert (project.client, project.plant) == ("<b>Acme</b>", "")
    assert web.post(path, form_data(page, "project-form")).status_code == 302
    project.refresh_from_db()
    assert (project.client, project.plant, project.number) == ("Bolt", "North", "7")


def test_the_same_change_twice_is_no_clash(web, path):
    form = opened(web, path)
    web.post(path, form | {"mach_limit": "0.25"})
    assert web.post(path, form | {"mach_limit": "0,250"}).status_code == 302


def test_merged_values_are_checked_together(web, project, path):
    form = opened(web, path)
    web.post(path, form | {"least_gain": "1.5"})
    assert "must not be above" in web.post(path, form | {"most_gain": "1.2"}).text


def test_a_post_that_does_not_say_what_it_was_opened_with_is_saved(web, project, path):
    form = opened(web, path)
    del form["opened_with"]
    web.post(path, form | {"client": "Acme"})
    assert Project.objects.get().client == "Acme"


@pytest.mark.parametrize("damaged", ["", "[", "[]", '{"client": 3}', '{"client": [null]}'])
def test_with_damaged_opening_values_any_difference_is_asked_about(web, path, damaged):
    page = web.post(path, opened(web, path) | {"client": "Acme", "opened_with": damaged})
    assert text_of(page, "clashes").endswith("Yours Client — Acme")


def press(web, path, page, button, **changes):
    """Sends the page's form as a browser does, with the button that has that label."""
    (pressed,) = html.fromstring(page.text).xpath(f"//button[normalize-space()='{button}']")
    return web.post(
        path,
        form_data(page, "project-form") | changes | {pressed.get("name"): pressed.get("value")},
    )


def states(api, project):
    return [tag["state"] for tag in api("get", f"projects/{project.pk}/tags").json()["items"]]


def another(project, owner, name, **values):
    tag = Tag(project=project, tag=name, phase="liquid", valve_size="150 mm", **values)
    save_tag(tag, [WATER_POINT], owner)
    return tag


AGREE = "Save, and withdraw the signatures"


@pytest.mark.parametrize(
    "change",
    [
        {"client": "Acme"},
        {"document": "D-2"},
        {"name": "Printed in place of a number"},
        {"noise_limit": "80"},
        {"liquid_velocity_limit": "1"},  # 360 m³/h in 150 mm is 5.7 m/s
    ],
    ids=lambda change: next(iter(change)),
)
def test_a_save_asks_before_it_withdraws_a_signature(web, api, owner, project, tag, path, change):
    issue(tag, owner)
    another(project, owner, "FV-2")
    page = press(web, path, web.get(path), "Save", **change)
    assert "for 1 tag." in text_of(page, "withdrawn")
    assert "FV-1 (issued)" in text_of(page, "withdrawn")
    assert states(api, project) == ["issued", "draft"]
    assert press(web, path, page, AGREE).status_code == 302
    assert states(api, project) == ["draft", "draft"]


@pytest.mark.parametrize(
    "change", [{"units": "us"}, {"mach_limit": "0.2"}, {"name": "Renamed"}, {"noise_limit": "80"}]
)
def test_a_change_that_alters_nothing_signed_is_saved_at_once(
    web, api, owner, project, path, change
):
    Project.objects.update(number="P-7")
    step(another(project, owner, "FV-2", sheet={"noise_limit": "75"}), "check", owner)
    assert press(web, path, web.get(path), "Save", **change).status_code == 302
    assert states(api, project) == ["checked"]


def test_a_signature_given_since_the_warning_is_asked_about_too(web, owner, project, tag, path):
    step(tag, "check", owner)
    page = press(web, path, web.get(path), "Save", client="Acme")
    step(tag, "approve", owner)
    page = press(web, path, page, AGREE)
    step(another(project, owner, "FV-2"), "check", owner)
    page = press(web, path, page, AGREE)
    assert "FV-1 (approved); FV-2 (checked)" in text_of(page, "withdrawn")
    assert Project.objects.get().client == ""


def test_a_signature_that_is_outdated_already_is_not_warned_of(web, owner, tag, path):
    step(tag, "check", owner)
    Project.objects.update(plant="North")
    assert press(web, path, web.get(path), "Save", client="Acme").status_code == 302


def test_a_new_project_that_is_sent_twice_is_made_once(web):
    form = opened(web, "/projects/new/") | {"name": "Twice"}
    assert web.post("/projects/new/", form | {"name": ""}).status_code == 200
    first, second = (web.post("/projects/new/", form) for _ in range(2))
    assert first.url == second.url == Project.objects.get().get_absolute_url()
    web.post("/projects/new/", form | {"name": "Another, after going back"})
    assert Project.objects.count() == 2


def test_a_copy_is_made_once_for_each_time_that_the_page_is_opened(web, project, path):
    action = f"/projects/{project.pk}/copy/"
    for expected in (2, 3):
        (form,) = html.fromstring(web.get(path).text).xpath(f"//form[@action='{action}']")
        assert len({web.post(action, dict(form.form_values())).url for _ in range(2)}) == 1
        assert Project.objects.count() == expected
