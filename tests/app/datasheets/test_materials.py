"""A team's own body materials."""

import pytest
from django.test import Client
from django.urls import reverse

from datasheets.models import SavedMaterial, Tag
from tests.support.api import Api
from tests.support.findings import SOUND
from tests.support.forms import form_data

BRONZE = {
    "name": "Bronze B62",
    "other_names": "bronzo; C83600",
    "least_temperature": "-198",
    "most_temperature": "208",
    "ratings": "T [°C]\t150#\tPN16 (bar)\r\n60\t15,5\t16\r\n160\t12,5\t-\r\n",
}


@pytest.fixture
def add_material(web):
    return lambda **values: web.post(reverse("material_new"), BRONZE | values)


@pytest.fixture
def check(api, project):
    """The stops and the allowable pressure of a tag with those lines."""

    def check(**lines):
        body = {"tag": f"PV-{Tag.objects.count()}", "cases": [SOUND | lines]}
        tag = api("post", f"projects/{project.pk}/tags", body).json()
        stops = [each["code"] for each in tag["findings"] if each["level"] == "stop"]
        return stops, tag["figures"]["allowable_pressure_bar_g"]

    return check


def test_a_new_material_is_known_by_its_names_within_its_table(add_material, check):
    lines = {"body_material": "BRONZO (HOLD)", "rating": "Class 150"}
    assert check(**lines) == (["not_checked"], None)
    add_material()
    assert check(**lines) == ([], 14.9)  # a fifth of the way from 15.5 to 12.5
    assert check(**lines, design_pressure="15 bar") == (["rating_exceeded"], 14.9)
    assert check(**lines, design_temperature="170 °C") == (["not_checked"], None)
    assert check(**lines, design_temperature="209 °C")[0] == ["not_checked", "material_too_hot"]
    assert check(body_material="ASTM C83600", rating="300#") == (["not_checked"], None)


def test_it_wins_over_ours_in_every_spelling_and_keeps_our_other_tables(add_material, check):
    add_material(
        name="WCB", other_names="", most_temperature="400", ratings="°C; Class 300\n100; 40"
    )
    for text in ("ASTM A216 Gr. WCB", "carbon steel"):
        assert check(body_material=text) == ([], 40)
    assert check(rating="600#", design_temperature="425 °C") == (["material_too_hot"], 57.5)
    assert check(body_material="WCC") == ([], pytest.approx(51.58))


def test_another_teams_does_not_count(outsider, check):
    SavedMaterial.objects.create(
        team=outsider.teams.get(), name="WCB", least_temperature=0, most_temperature=1
    )
    assert check() == ([], 48)


@pytest.mark.usefixtures("blank_pdfs")
def test_a_change_ends_the_acceptance_that_rests_on_it(
    web, api, project, add_material, check, work
):
    add_material()
    check(body_material="bronzo", rating="150#", design_pressure="15 bar")
    tag = Tag.objects.get()
    api(
        "post",
        f"tags/{tag.pk}/accept",
        {"version": tag.input_hash, "code": "rating_exceeded", "reason": "Slight"},
    )
    assert api("post", f"projects/{project.pk}/steps", {"step": "check"}).json()["done"]
    url = SavedMaterial.objects.get().get_absolute_url()
    web.post(url, form_data(web.get(url), "material-form") | {"ratings": "°C; 150#\n100; 5"})
    assert api("get", f"tags/{tag.pk}").json()["state"] == "draft"
    work()
    tag.refresh_from_db()
    assert (tag.state, tag.acceptances, tag.sized.stops) == ("draft", [], 1)


@pytest.mark.parametrize(
    ("values", "refusal"),
    [
        ({"ratings": "60; 15"}, "Start with a row of headings"),
        ({"ratings": "°F; 150#\n100; 15"}, "Start with a row of headings"),
        ({"ratings": "°C; Class 15\n60; 15"}, "“Class 15” is not a rating"),
        ({"ratings": "°C; 150#\n60; 225"}, "Row 2: no Class 150 body bears 225 bar"),
        ({"ratings": "°C; 150#\n60; 12\n100; 13"}, "Row 3: Class 150 cannot bear more"),
        ({"ratings": "°C; 150#\n60; 12\n50; 11"}, "Row 3: give the temperatures"),
        ({"ratings": "°C; 150#\n60; 12; 30"}, "Row 2 has more cells"),
        ({"ratings": "°C; 150#\n60; 1,200"}, "can be read in two ways"),
        ({"ratings": "°C; 150#\n60; 12 psi"}, "“12 psi” is not one number"),
        ({"ratings": "°C; 150#; 300#\n60; 12"}, "The column of Class 300 is empty"),
        ({"least_temperature": "300"}, "below the highest temperature"),
        ({"name": "VTA"}, "cannot be a material"),
        ({"name": "WCB / CF8M"}, "more than one material"),
        ({"other_names": "inox"}, "is a built-in material"),
    ],
)
def test_what_is_refused(add_material, values, refusal):
    assert refusal in add_material(**values).text
    assert not SavedMaterial.objects.exists()


def test_two_cannot_share_a_name(add_material):
    add_material()
    assert "already names" in add_material(name="Bronzo", other_names="").text


def test_a_guest_reaches_only_those_in_use(people, project, tag, add_material, check):
    add_material()
    guest = Client()
    guest.force_login(people["guest engineer"])
    url = tag.get_absolute_url()
    typed = form_data(guest.get(url)) | {"body_material": "bronzo", "rating": "150#"}
    assert "B62" not in guest.get(url).text + guest.post(f"{url}preview/", typed).text
    assert "a material of the team" in guest.post(url, typed).text
    body = {"tag": "G", "cases": [SOUND | {"body_material": "bronzo"}]}
    assert (
        Api(people["guest engineer"])("post", f"projects/{project.pk}/tags", body).status_code
        == 422
    )
    check(body_material="C83600")
    assert "B62" in guest.post(f"{url}preview/", typed).text
