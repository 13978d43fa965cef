"""A form that cannot be saved is given back, to the one who typed it."""

import pytest
from django.test import Client
from django.urls import reverse
from django.utils import timezone
from lxml import html

from accounts.models import Team
from catalog.models import Valve
from datasheets.models import Project, SavedFluid, Tag
from tests.support.forms import form_data, text_of

pytestmark = pytest.mark.usefixtures("blank_pdfs")
TYPED = {"service": "</textarea><b>Kept", "flow-1": "123", "flow-unit": "kg/h"}
OWNER = {"login": "owner@example.com", "password": "a long phrase 1"}
OUTSIDER = {"login": "outsider@example.com", "password": "a long phrase 2"}


@pytest.fixture
def engineer(project, outsider):
    project.team.memberships.create(user=outsider, role="engineer")
    (client := Client()).force_login(outsider)
    return client


def other_places(page):
    return html.fromstring(page.text).xpath("//*[@id='elsewhere']//button/@formaction")


def test_after_a_demotion_it_can_be_read_and_sent_again(engineer, outsider, project, tag):
    url, member = tag.get_absolute_url(), project.team.memberships.filter(user=outsider)
    form = form_data(engineer.get(url)) | TYPED
    member.update(role="viewer")
    page = engineer.post(url, form)
    assert (page.status_code, "Your role does not allow" in page.text) == (403, True)
    assert "Service: </textarea><b>Kept" in text_of(page, "typed")
    assert "Flow, kg/h: 123" in text_of(page, "typed")
    assert "{" not in text_of(page, "typed")  # nor what the page sends along
    member.update(role="engineer")
    engineer.post(url, form_data(page, "unsent"))
    assert Tag.objects.get().service == TYPED["service"]


@pytest.mark.parametrize(
    ("language", "lines"),
    [("en", {"P&ID: 77", "Case 4: Summer"}), ("it", {"Schema P&I: 77", "Condizione 4: Summer"})],
)
def test_its_inputs_are_named_as_on_the_page(engineer, tag, language, lines):
    engineer.cookies["django_language"] = language
    url = tag.get_absolute_url()
    form = form_data(engineer.get(url)) | {"pid": "77", "case-3": "Summer"}
    Project.objects.update(deleted=timezone.now())
    typed = html.fromstring(engineer.post(url, form).text).get_element_by_id("typed")
    assert lines <= set(typed.text.splitlines())


def test_a_refused_calculator_gives_back_only_what_was_typed(engineer, outsider, project):
    form = form_data(engineer.get(reverse("calculator")))
    form |= {"project": project.pk, "tag": "FV-7", "solve_for": "p2"}
    project.team.memberships.filter(user=outsider).update(role="viewer")
    assert text_of(engineer.post(reverse("calculator"), form), "typed") == "Tag: FV-7"


def test_a_member_is_told_that_the_project_is_in_the_bin(engineer, tag):
    url = tag.get_absolute_url()
    form = form_data(engineer.get(url)) | TYPED
    Project.objects.update(deleted=timezone.now())
    page = engineer.post(url, form)
    assert (page.status_code, "“Unit 100” is in the bin" in page.text) == (404, True)
    Project.everything.update(deleted=None)
    engineer.post(url, form_data(page, "unsent"))
    assert Tag.objects.get().service == TYPED["service"]


def test_someone_removed_learns_nothing_of_what_became_of_it(engineer, outsider, project, tag):
    url = tag.get_absolute_url()
    form = form_data(engineer.get(url)) | TYPED
    project.team.memberships.filter(user=outsider).delete()
    pages = [engineer.post(url, form)]
    Project.objects.update(deleted=timezone.now())
    pages.append(engineer.post(url, form))
    project.delete()
    pages.append(engineer.post(url, form))
    assert {page.status_code for page in pages} == {404}
    (text,) = {text_of(page, "main") for page in pages}
    assert ("Kept" in text, "Unit 100" in text) == (True, False)


def test_a_purged_tag_can_be_saved_as_a_new_one(engineer, project, tag):
    url = tag.get_absolute_url()
    form = form_data(engineer.get(url)) | TYPED
    tag.delete()
    page = engineer.post(url, form)
    assert other_places(page) == [reverse("tag_new", args=[project.pk])]
    engineer.post(other_places(page)[0], form_data(page, "elsewhere"))
    saved = Tag.objects.get()
    assert (saved.service, saved.stored_points()[0]["flow"]) == (TYPED["service"], "123 kg/h")


@pytest.mark.parametrize(
    ("model", "route", "thing", "typed"),
    [
        (SavedFluid, "fluid", "fluid", {"name": "Kept", "phase": "liquid", "density": "900 kg/m3"}),
        (Valve, "valve_edit", "valve", {"valve": "Kept"}),
    ],
)
def test_and_so_can_a_fluid_or_a_valve(web, things, model, route, thing, typed):
    url = reverse(route, args=[things[thing]])
    (form,) = html.fromstring(web.get(url).text).xpath("//main//form[not(@action)]")
    web.post(reverse(f"{thing}_delete", args=[things[thing]]))
    page = web.post(url, dict(form.form_values()) | typed)
    assert (page.status_code, "Kept" in text_of(page, "typed")) == (404, True)
    web.post(other_places(page)[0], form_data(page, "elsewhere"))
    assert [str(each) for each in model.objects.exclude(team=None)] == ["Kept"]


def test_a_form_that_passed_no_csrf_check_is_not_offered_again(owner):
    (client := Client(enforce_csrf_checks=True)).force_login(owner)
    for path in ("/nowhere/", "/tags/999/", "/api/v1/nowhere"):
        assert "Forged" not in client.post(path, {"service": "Forged"}).text


def test_a_form_kept_over_an_expired_log_in_is_not_offered_to_another(web, engineer, tag):
    url = tag.get_absolute_url()
    form = form_data(web.get(url)) | TYPED
    web.logout()
    page = web.post(web.post(url, form).url, OUTSIDER, follow=True)
    assert (page.resolver_match.url_name, "Kept" in page.text) == ("projects", False)
    assert "Kept" not in str(dict(web.session))


def test_nor_is_one_that_does_not_say_whose_it_is(client, owner, tag):
    page = client.post(tag.get_absolute_url(), TYPED, follow=True)
    assert "Your form was not saved" in page.text
    assert "Kept" not in client.post(page.redirect_chain[0][0], OWNER, follow=True).text


def test_the_forms_of_two_tabs_are_both_kept(web, project, tag):
    url, settings = tag.get_absolute_url(), reverse("project_settings", args=[project.pk])
    of_tag = form_data(web.get(url)) | TYPED
    of_project = form_data(web.get(settings), "project-form") | {"client": "Acme"}
    web.logout()
    web.post(url, of_tag)
    page = web.post(web.post(settings, of_project).url, OWNER, follow=True)
    assert "Client: Acme" in text_of(page, "typed")
    assert "Kept" in text_of(web.get(reverse("resume")), "typed")


def test_a_stale_form_is_offered_again_only_under_its_own_log_in(web, owner, outsider, tag):
    url = tag.get_absolute_url()
    form = form_data(web.get(url)) | TYPED
    browser = Client(enforce_csrf_checks=True, headers={"Origin": "http://testserver"})
    for user, is_offered in ((outsider, False), (owner, True)):
        browser.force_login(user)
        page = browser.post(url, form)
        assert (page.status_code, "Kept" in page.text) == (403, is_offered)
        assert ("someone else has logged in" in page.text) != is_offered


# Something new goes to the team that its form was opened for

NEW = {
    "project_new": ("projects", {"name": "Kept", "checking": "anyone"}),
    "fluid_new": ("fluids", {"name": "Kept", "phase": "liquid", "density": "900 kg/m3"}),
    "valve_new": (
        "valves",
        {
            "valve": "Kept",
            "valve_size": "DN50",
            "rated_kv": "40",
            "body_type": "globe",
            "characteristic": "linear",
        },
    ),
    "flow_tests": ("flow_tests", {"pasted": "p1 bar(a),dp bar,flow m3/h\n9,0.1,6.4"}),
    "calculator": (
        "projects",
        {"tag": "Kept", "project": "", "flow-0": "1 m3/h", "p1-0": "6 bar(a)", "dp-0": "1 bar"},
    ),
}


@pytest.fixture
def plant(outsider):
    """A second team of the outsider's, joined last."""
    team = Team.objects.create(name="Plant")
    team.memberships.create(user=outsider, role="engineer")
    return team


def filled(client, route):
    page = html.fromstring(client.get(reverse(route)).text)
    (form,) = page.xpath("//form[.//input[@name='for_team']]")
    return dict(form.form_values()) | NEW[route][1]


@pytest.mark.parametrize("route", NEW)
def test_a_choice_in_another_tab_does_not_move_it(client, outsider, plant, route):
    client.force_login(outsider)
    form, own = filled(client, route), outsider.teams.exclude(pk=plant.pk).get()
    client.post(reverse("team_choose", args=[own.pk]))
    client.post(reverse(route), form)
    assert [getattr(team, NEW[route][0]).count() for team in (plant, own)] == [1, 0]


@pytest.mark.parametrize("route", ["project_new", "fluid_new", "valve_new"])
def test_nor_does_a_demotion_without_asking(client, outsider, plant, route):
    client.force_login(outsider)
    form, own = filled(client, route), outsider.teams.exclude(pk=plant.pk).get()
    plant.memberships.update(role="viewer")
    page = client.post(reverse(route), form)
    made = getattr(own, NEW[route][0])
    assert (page.status_code, made.count()) == (403, 0)
    client.post(other_places(page)[0], form_data(page, "elsewhere"))
    assert [str(each) for each in made.all()] == ["Kept"]
