"""The API says what a preview would have asked, and takes the other answer."""

import pytest

from catalog.models import Valve

HEADINGS = "tag,case,fluid,flow,p1,p2,t1,density,viscosity\n"
DIESEL = HEADINGS + (
    "FV-1,Summer,diesel,10 m3/h,5 barg,4 barg,20 C,840 kg/m3,3 cP\n"
    "FV-1,Winter,diesel,8 m3/h,5 barg,4 barg,20 C,840 kg/m3,3 cP\n"
    "FV-2,Summer,diesel,10 m3/h,5 barg,4 barg,20 C,840 kg/m3,3 cP\n"
)
WATER = HEADINGS + "FV-1,SUMMER,water,10 m3/h,5 barg,4 barg,20 C,,\n"
KV_OF_DIESEL = pytest.approx(9.17, rel=0.003)  # 10 m³/h at 1 bar, times √(840 / 999.1)
KV_OF_WATER = pytest.approx(10, rel=0.003)


@pytest.fixture
def listed(api, project):
    """Imports the diesel list, and gives a function that reads the project's tags by name."""
    api("post", f"projects/{project.pk}/import", DIESEL)
    return lambda: {t["tag"]: t for t in api("get", f"projects/{project.pk}/tags").json()["items"]}


def codes(answer):
    return {(each["code"], each["tag"]) for each in answer.json()["notices"]}


def test_a_revised_list_says_what_it_left_standing(api, project, listed):
    answer = api("post", f"projects/{project.pk}/import", WATER)
    assert codes(answer) == {
        ("fluid_changed", "FV-1"),
        ("dropped_case", "FV-1"),
        ("dropped_tag", "FV-2"),
    }
    assert "840 kg/m3" in answer.json()["notices"][0]["message"]
    assert listed()["FV-1"]["results"][0]["kv"] == KV_OF_DIESEL


def test_a_revised_list_clears_only_what_is_named(api, project, listed):
    path = f"projects/{project.pk}/import?clear=fluid_changed&clear=dropped_case"
    assert codes(api("post", path, WATER)) == {("dropped_tag", "FV-2")}
    tags = listed()
    assert [(each["case"], each["kv"]) for each in tags["FV-1"]["results"]] == [
        ("Summer", KV_OF_WATER)
    ]
    assert "FV-2" in tags
    assert api("post", f"projects/{project.pk}/import?clear=all", WATER).status_code == 422


def test_a_name_like_a_stored_one_is_mentioned(api, project, listed):
    made = api("post", f"projects/{project.pk}/tags", {"tag": "FV 1", "cases": []})
    assert codes(made) == {("similar_tag", "FV 1")}


def test_a_patch_offers_the_choice_between_the_catalogue_and_its_own_value(api, listed):
    def patch(query="", **values):
        tag = listed()["FV-2"]
        change = {"version": tag["version"], "cases": [values]}
        return api("patch", f"tags/{tag['id']}{query}", change)

    assert codes(patch(valve=Valve.objects.first().model)) == set()
    kept = patch(fl=0.61)
    assert codes(kept) == {("overridden", "FV-2")}
    assert "valve" in kept.json()["cases"][0]

    own = patch("?clear=overridden", fl=0.61)
    assert codes(own) == set()
    assert "valve" not in own.json()["cases"][0]
    assert own.json()["results"][0]["flp"] == pytest.approx(0.61)
