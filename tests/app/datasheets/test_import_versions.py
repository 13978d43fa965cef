"""Confirming an import after someone else has touched its tags."""

import pytest
from django.db import IntegrityError

from datasheets.exchange.importing import Plan
from datasheets.models import Event, Tag
from datasheets.tags.saving import bin_tag, save_tag
from tests.support.cases import WATER_POINT
from tests.support.forms import form_data, text_of
from tests.support.previews import cases, edit, list_preview
from tests.support.steps import issue

# The flow is new, and the pressures are as stored.
LIST = "tag,case,flow,p1,p2\nFV-1,normal,400 m3/h,680 kPa(a),220 kPa(a)\n"


@pytest.fixture
def preview(web, project, tag):
    return list_preview(web, project, LIST)


def test_an_edit_of_other_values_is_kept_even_if_the_list_has_the_old_ones(preview, outsider):
    edit(outsider, point={"p1": "700 kPa(a)"}, service="Saved meanwhile")
    assert preview.confirm()
    assert (cases("flow"), cases("p1")) == ({"normal": "400 m3/h"}, {"normal": "700 kPa(a)"})
    assert Tag.objects.get().service == "Saved meanwhile"
    assert "Merged with edits made meanwhile: FV-1." in preview.said


@pytest.mark.parametrize(("answer", "flow"), [("keep", "380 m3/h"), ("replace", "400 m3/h")])
def test_an_edit_of_the_same_value_is_asked_about(preview, outsider, answer, flow):
    edit(outsider, point={"flow": "380 m3/h"})
    assert not preview.confirm()
    assert not preview.confirm()
    asked = text_of(preview.page, "edited")
    assert "outsider@example.com" in asked
    assert "saved as “380 m3/h”, and would become “400 m3/h”" in asked
    assert preview.confirm(edited=answer)
    assert cases("flow") == {"normal": flow}


def test_an_answer_does_not_hold_for_a_later_edit(preview, outsider):
    edit(outsider, point={"flow": "380 m3/h"})
    preview.confirm()
    edit(outsider, point={"flow": "390 m3/h"})
    assert not preview.confirm(edited="replace")
    assert cases("flow") == {"normal": "390 m3/h"}


def test_a_drop_typed_meanwhile_is_not_replaced_by_the_lists_old_p2(preview, outsider):
    edit(outsider, point={"p2": None, "dp": "1 bar"})
    assert preview.confirm()
    assert (cases("p2"), cases("dp")) == ({"normal": None}, {"normal": "1 bar"})


def test_a_case_renamed_meanwhile_gets_the_lists_values(preview, outsider):
    edit(outsider, point={"case": "Summer"})
    assert preview.confirm()
    assert cases("flow") == {"Summer": "400 m3/h"}


def test_a_case_removed_meanwhile_does_not_come_back_unasked(preview, tag, outsider):
    save_tag(tag, [], outsider)
    assert not preview.confirm()
    assert preview.confirm(edited="keep")
    assert cases("flow") == {}


def test_two_changes_that_spoil_a_case_together_are_asked_about(web, project, tag, outsider):
    preview = list_preview(web, project, "tag,p2\nFV-1,600 kPa(a)")
    edit(outsider, point={"p1": "500 kPa(a)"})
    assert not preview.confirm()
    assert "With both changes it cannot be sized" in text_of(preview.page, "edited")
    assert preview.confirm(edited="keep")
    assert cases("p2") == {"normal": "220 kPa(a)"}


@pytest.mark.parametrize("how", ["binned", "renamed"])
def test_a_tag_that_has_gone_is_not_made_again_unasked(preview, tag, outsider, how):
    if how == "binned":
        bin_tag(tag, outsider)
    else:
        edit(outsider, tag="PV-9")
    assert not preview.confirm()
    assert preview.confirm(gone="keep")
    assert Tag.everything.count() == 1


def test_a_tag_made_meanwhile_is_not_overwritten(web, project, outsider):
    preview = list_preview(web, project, LIST)
    save_tag(Tag(project=project, tag="FV-1"), [WATER_POINT], outsider)
    assert not preview.confirm()
    assert preview.confirm(edited="keep")
    assert cases("flow") == {"normal": "360 m3/h"}


def test_a_name_taken_at_the_last_moment_shows_the_preview_again(
    web, project, outsider, monkeypatch
):
    preview = list_preview(web, project, LIST)
    held = Plan.held

    def held_just_too_early(plan):
        plan = held(plan)
        save_tag(Tag(project=project, tag="FV-1"), [], outsider)
        with pytest.raises(IntegrityError):
            plan.apply(outsider, "import")
        return plan

    monkeypatch.setattr(Plan, "held", held_just_too_early)
    assert not preview.confirm()
    assert "Not imported yet" in text_of(preview.page, "held-back")


def test_an_issue_made_meanwhile_is_shown_before_it_is_undone(preview, tag, owner):
    issue(tag, owner)
    assert not preview.confirm()
    assert "issued A → draft" in text_of(preview.page, "entries")
    assert preview.confirm()


def test_a_tag_made_meanwhile_stops_nothing_but_is_not_binned_unseen(web, project, tag, outsider):
    keeping, binning = (list_preview(web, project, LIST) for _twice in range(2))
    save_tag(Tag(project=project, tag="PV-9"), [], outsider)
    assert not binning.confirm(dropped_tag="replace")
    assert keeping.confirm()
    assert Tag.objects.count() == 2


def test_a_density_typed_meanwhile_is_not_left_for_the_new_fluid(web, project, load, outsider):
    load("tag,fluid,flow\nFV-1,diesel,1 m3/h")
    preview = list_preview(web, project, "tag,fluid\nFV-1,water")
    edit(outsider, point={"density": "840 kg/m3"})
    assert (preview.confirm(), preview.kinds) == (False, ["fluid_changed"])


@pytest.mark.parametrize("versions", ["", "[1]", "[[1, 2, 1e999]]", '{"a": 1}'])
def test_versions_that_cannot_be_read_overwrite_nothing(preview, versions):
    assert not preview.send({"confirm": "1", "versions": versions})
    assert cases("flow") == {"normal": "360 m3/h"}


def test_a_double_click_confirms_once(web, project, preview, outsider):
    data = form_data(preview.page, "import") | {"confirm": "1"}
    first = web.post(preview.url, data)
    edit(outsider, point={"flow": "380 m3/h"})
    assert web.post(preview.url, data).url == first.url == project.get_absolute_url()
    assert Event.objects.filter(door="import").count() == 1
