"""An approval that the release gave is kept, built on and withdrawn as the release would."""

import pytest

from catalog.models import Valve
from datasheets.fields.lines import NUMBERS
from datasheets.models import Project, Revision, SavedFluid, Tag
from tests.support.released import stored, trials
from tests.support.released.stored import LIVING, TAGS, by_name, recorded, tag_named

SIGNED = {pk: known for pk, known in LIVING.items() if not known["opened"].startswith("draft")}


@pytest.fixture
def engineer(engineer):
    """A cached result could hide that a signature is no longer understood."""
    stored.delete_cached_results()
    return engineer


def state_on_a_worker(engineer, tag):
    stored.size_on_a_worker(tag)
    return engineer.standing(tag).split()[0]


def test_a_save_that_changes_nothing_withdraws_nothing(engineer):
    tags = {pk: known for pk, known in SIGNED.items() if known["name"] not in stored.NOT_YET_SAVED}
    found = by_name(lambda pk: trials.after_an_idle_save(engineer, pk), tags)
    assert found == recorded("saved unchanged", tags)


@pytest.mark.once
def test_an_edit_withdraws_it(engineer):
    for pk in SIGNED:
        engineer.patch(pk, tubing="AISI 316, 10 mm")
    assert {engineer.standing(pk).split()[0] for pk in SIGNED} == {"draft"}


def test_an_edited_revision_lists_the_lines_that_the_release_did(engineer):
    revised = {pk: known for pk, known in LIVING.items() if "edited" in known}
    found = by_name(lambda pk: trials.after_edits(engineer, pk), revised)
    assert found == recorded("edited", revised)


@pytest.mark.once
def has_a_stop(engineer, pk):
    return any(each["level"] == "stop" for each in engineer.api("get", f"tags/{pk}")["findings"])


def test_the_next_steps_can_be_taken_but_past_a_stop(engineer):
    remaining = {"checked": ["approve", "issue"], "approved": ["issue"]}
    stopped = {pk: known["opened"] for pk, known in SIGNED.items() if has_a_stop(engineer, pk)}
    assert 0 < len(stopped) < len(SIGNED) / 4
    for pk, known in SIGNED.items():
        state, _space, revision = known["opened"].partition(" ")
        if state in remaining and pk in stopped:
            asked = {"step": remaining[state][0], "tags": [pk]}
            steps = f"projects/{Tag.objects.get(pk=pk).project_id}/steps"
            assert engineer.api("post", steps, asked)["done"] == []
        elif state in remaining:
            checker = Tag.objects.get(pk=pk).checked_by
            engineer.take(pk, *remaining[state])
            numbered = Tag.objects.get(pk=pk).project.numbering == "numbers"
            label = "0" if numbered else {"": "A", "A": "B"}[revision]
            assert engineer.standing(pk) == f"issued {label}", known["name"]
            assert Tag.objects.get(pk=pk).checked_by == checker
    stored.delete_cached_results()
    for pk in SIGNED:
        assert state_on_a_worker(engineer, pk) == stopped.get(pk, "issued").split()[0]
    revised = tag_named("revised-approved")
    assert Revision.objects.filter(tag=revised).count() == 2
    assert engineer.differing_lines(revised, 1, 2) == LIVING[revised]["since the last issue"]


def test_a_change_to_its_fluid_or_its_valve_withdraws_it(engineer):
    fluid, valve = SavedFluid.objects.get(name="Hot oil"), Valve.objects.get(model="G3-EQ")
    engineer.submit(f"/fluids/{fluid.pk}/", "density", density="900 kg/m3")
    engineer.submit(f"/catalogue/{valve.pk}/edit/", "rangeability", rangeability="25")
    assert state_on_a_worker(engineer, tag_named("liquid-team-fluid")) == "draft"
    assert state_on_a_worker(engineer, tag_named("valve-own")) == "draft"
    assert state_on_a_worker(engineer, tag_named("valve-drilled")) != "draft"


def test_a_projects_language_and_units_withdraw_nothing(engineer):
    project = Project.objects.get(name="Every kind of sheet")
    changes = {"language": "it", "units": "us", "coefficient": "Cv", "convert_units": "on"}
    engineer.submit(f"/projects/{project.pk}/settings/", "client", **changes)
    for pk in SIGNED:
        stored.size_on_a_worker(pk)
    assert by_name(engineer.standing, SIGNED) == recorded("opened", SIGNED)


def test_a_new_client_withdraws_it(engineer):
    project = Project.objects.get(name="Every kind of sheet")
    engineer.submit(f"/projects/{project.pk}/settings/", "client", client="Another")
    own = project.tags.filter(pk__in=SIGNED).values_list("pk", flat=True)[:5]
    assert [state_on_a_worker(engineer, pk) for pk in own] == ["draft"] * 5


def test_a_new_revision_marks_the_noise_limit_that_the_release_left_out(engineer):
    page = engineer.page(f"/tags/{tag_named('revised-approved')}/review/")
    changed = ", ".join(str(NUMBERS[name]) for name in ("noise_limit", "painting", "notes"))
    assert f"Changed since A: {changed}" in " ".join(page.text_content().split())


def test_it_comes_out_of_the_bin_with_its_tag(engineer):
    engineer.post(f"/projects/{Project.everything.get(name='In the bin').pk}/recover/")
    engineer.post(f"/tags/{tag_named('deleted')}/recover/")
    for pk in map(tag_named, ("deleted", "in-a-deleted-project")):
        assert state_on_a_worker(engineer, pk) == TAGS[pk]["stored"] != "draft"
