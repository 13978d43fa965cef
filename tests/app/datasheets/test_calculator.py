"""The calculator sizes a case as the project that it saves to will."""

import re

import pytest
from django.urls import reverse

from catalog.exchange import storing
from catalog.valves import builtin
from datasheets.models import Project, SavedFluid, Tag
from tests.support.forms import form_data, text_of

URL, PREVIEW = "/calculator/", "/calculator/preview/"
CASE = {
    "fluid": "Oil",
    "phase": "liquid",
    "flow-0": "100 m3/h",
    "p1-0": "5 bar(a)",
    "dp-0": "1 bar",
}


def keep_oil(team, density):
    values = {"phase": "liquid", "density": density, "vapour_pressure": "1 kPa(a)"}
    SavedFluid.objects.create(team=team, name="Oil", key="oil", **values)


@pytest.fixture
def theirs(project, owner, outsider):
    """A project in Cv, of a second team with another oil, which the owner is not working in."""
    team = outsider.teams.get()
    own = owner.memberships.get()
    team.memberships.create(user=owner, role="engineer")
    own.delete()
    project.team.memberships.create(user=owner, role="owner")
    keep_oil(project.team, "700 kg/m3")
    keep_oil(team, "1200 kg/m3")
    return Project.objects.create(team=team, name="Theirs", coefficient="Cv")


def test_the_preview_is_the_saved_tags(web, project, theirs):
    typed = form_data(web.get(URL)) | CASE | {"tag": "FV-2"}
    assert typed["project"] == str(project.pk)
    assert "83.7" in web.post(PREVIEW, typed).text  # 100 · √(700 / 999.1)
    typed["project"] = theirs.pk
    required = "Required Cv 127"  # 100 · √(1200 / 999.1) / 0.865
    assert required in text_of(web.post(URL + "?switch", typed), "results")
    assert ">127<" in "".join(web.post(PREVIEW, typed).text.split())
    assert not Tag.objects.exists()
    assert required in text_of(web.post(URL, typed, follow=True), "results")


def test_a_valve_of_another_team_is_refused_by_name(web, project, theirs):
    storing.store(project.team, builtin.valves()[:1])
    typed = form_data(web.get(URL)) | CASE | {"tag": "FV-2", "project": theirs.pk}
    page = web.post(URL, typed | {"valve": project.team.valves.get().pk})
    assert "not in the catalogue" in text_of(page, "id_valve_error")


@pytest.mark.parametrize(("who", "status"), [("outsider", 404), ("guest viewer", 403)])
def test_the_preview_needs_the_right_to_save_there(client, project, people, who, status):
    client.force_login(people[who])
    assert client.post(PREVIEW, CASE | {"project": project.pk}).status_code == status
    assert project.name not in client.get(reverse("calculator")).text


@pytest.mark.parametrize("typed", [{}, {"kv-0": "1"}])
def test_a_picked_valves_flow_wide_open(web, project, typed):
    storing.store(project.team, builtin.valves()[:1])
    valve = project.team.valves.get()
    case = {"phase": "liquid", "density-0": "999.1 kg/m3", "p1-0": "5 bar(a)", "dp-0": "1 bar"}
    form = form_data(web.get(URL)) | case | {"solve_for": "flow", "valve": valve.pk, "tag": "FV-2"}
    rated = valve.for_sizing().rated_kv  # which is the flow of water at 1 bar, in m³/h
    wide_open = re.compile(r"Flow wide open\D*([\d.]+)")
    for page in (web.post(URL + "?switch", form | typed), web.post(URL, form | typed, follow=True)):
        shown = wide_open.search(text_of(page, "results").replace("m³/h", ""))
        assert float(shown[1]) == pytest.approx(rated, rel=1e-3)
