import pytest
from django.urls import reverse

from datasheets.models import Project, SavedFluid, Tag, TagResults
from datasheets.tags.saving import save_tag
from tests.support.forms import form_data

OIL = {"name": "Oil A", "density": "900 kg/m3", "viscosity": "2000 cSt", "vapour_pressure": "1 kPa"}
POINT = {"case": "normal", "flow": "20 m3/h", "p1": "600 kPa(a)", "p2": "500 kPa(a)"}


@pytest.fixture
def oil(web, project, owner, work):
    web.post(reverse("fluid_new"), OIL)
    save_tag(Tag(project=project, tag="FV-1", fluid="oil a", valve_size="DN50"), [POINT], owner)
    work()
    return SavedFluid.objects.get()


def test_a_tag_uses_the_teams_fluid_and_follows_its_changes(web, project, oil, work):
    assert TagResults.objects.get().required_kv == pytest.approx(31.809, rel=1e-3)  # oil-heavy
    web.post(reverse("fluid", args=[oil.pk]), OIL | {"viscosity": "1 cSt"})
    assert "waiting to be sized" in web.get(project.get_absolute_url()).text
    work()
    assert TagResults.objects.get().required_kv == pytest.approx(20 * (900 / 999.1) ** 0.5)


def test_a_fluid_in_use_is_not_deleted_or_renamed(web, oil):
    assert "Unit 100: FV-1" in web.post(reverse("fluid_delete", args=[oil.pk]), follow=True).text
    assert (
        "Unit 100: FV-1" in web.post(reverse("fluid", args=[oil.pk]), OIL | {"name": "Oil B"}).text
    )
    assert SavedFluid.objects.get().name == "Oil A"


def test_it_is_private_to_the_team(client, outsider, oil, work):
    client.force_login(outsider)
    assert "Oil A" not in client.get(reverse("fluids")).text
    assert [
        client.post(reverse(name, args=[oil.pk])).status_code for name in ("fluid", "fluid_delete")
    ] == [404, 404]
    theirs = Project.objects.create(team=outsider.teams.get(), name="Theirs")
    save_tag(Tag(project=theirs, tag="X", fluid="Oil A"), [POINT], outsider)
    work()
    assert TagResults.objects.get(tag__tag="X").restored()[0].problems[0].code == "unknown_fluid"


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"name": "Water"}, "name of a known fluid"),
        ({"density": "900"}, "has no unit"),
        ({"composition": "CH4 50, N2 10"}, "add up to 60"),
    ],
)
def test_bad_fluids_are_refused(web, change, words):
    assert words in web.post(reverse("fluid_new"), OIL | change).text
    assert not SavedFluid.objects.exists()


def test_the_list_is_searched_in_both_languages_and_by_formula(web):
    for search in ("azoto", "NITROG", "n2"):
        assert ">nitrogen<" in web.get(reverse("fluids"), {"q": search}).text
    assert ">nitrogen<" not in web.get(reverse("fluids"), {"q": "acqua"}).text


def test_the_calculator_saves_only_to_ones_own_projects(client, outsider, project):
    client.force_login(outsider)
    data = form_data(client.get(reverse("calculator"))) | {"tag": "X", "flow-0": "1"}
    assert client.post(reverse("calculator"), data | {"project": project.pk}).status_code == 404
    client.post(reverse("calculator"), data)
    assert Tag.objects.get().project.team == outsider.teams.get()
