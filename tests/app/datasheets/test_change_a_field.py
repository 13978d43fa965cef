import pytest
from django.urls import reverse

from catalog.models import Valve
from datasheets.models import Tag
from datasheets.tags.saving import save_tag
from tests.support.cases import WATER_POINT
from tests.support.forms import form_data, text_of
from tests.support.previews import cases, edit, field_preview, list_preview

SETS = [
    {"p2": "220 kPa(a)", "dp": "1 bar"},
    {"density": "965.4 kg/m3", "specific_gravity": "0.8"},
    {"critical_pressure": "22120 kPa(a)", "ff": "0.9"},
    {"kv": "100", "cv": "200"},
    {"travel": "50", "kv": "100"},
    {"rated_kv": "400", "rated_cv": "600"},
]


def record():
    return Tag.objects.get().records()[0]


@pytest.mark.parametrize("door", ["field", "list"])
@pytest.mark.parametrize("ways", SETS, ids="-".join)
def test_a_value_replaces_its_alternatives(web, project, tag, ways, door):
    for key in (*ways, next(iter(ways))):
        if door == "list":
            assert list_preview(web, project, f"tag,{key}\nFV-1,{ways[key]}").confirm()
        else:
            asked = {"ticked": tag.pk, "key": key, "text": ways[key]}
            web.post(reverse("project_change", args=[project.pk]), asked)
        assert {way: text for way, text in record().items() if way in ways} == {key: ways[key]}


def test_a_new_pressure_drop_sizes(web, api, tag):
    assert field_preview(web, tag, "dp", "1 bar").confirm()
    (result,) = api("get", f"tags/{tag.pk}").json()["results"]
    assert result["kv"] == pytest.approx(353.9, abs=0.1)  # 360 √(965.4 / 999.1)


def test_clearing_a_field_leaves_its_alternative(web, tag):
    assert field_preview(web, tag, "dp", "").confirm()
    assert cases("p2") == {"normal": "220 kPa(a)"}


def test_the_change_can_be_shown_first(web, tag):
    preview = field_preview(web, tag, "dp", "1 bar")
    assert not preview.send(preview.button | {"preview": "1"})
    assert "220 kPa(a) → –" in text_of(preview.page, "entries")
    assert cases("dp") == {"normal": None}


def test_a_change_that_spoils_a_case_is_shown_first(web, tag):
    preview = field_preview(web, tag, "p1", "100 kPa(a)")
    assert not preview.confirm()
    assert "must be below the inlet pressure" in text_of(preview.page, "entries")
    assert preview.confirm()


def test_a_new_fluid_asks_about_the_typed_properties(web, tag):
    preview = field_preview(web, tag, "fluid", "ethanol")
    assert not preview.confirm()
    assert preview.confirm(fluid_changed="replace")
    assert record().keys() & {"density", "viscosity", "vapour_pressure", "phase"} == set()


@pytest.mark.parametrize("answer", ["keep", "replace"])
@pytest.mark.parametrize(
    ("key", "text"), [("valve_size", "DN200"), ("fl", "0.6"), ("rated_kv", "250")]
)
def test_a_catalogue_valve_is_kept_or_dropped_as_chosen(web, tag, owner, key, text, answer):
    tag.valve = Valve.objects.get(model="Globe DN150 Kvs 400 EQ")
    save_tag(tag, [WATER_POINT], owner)
    preview = field_preview(web, tag, key, text)
    assert (preview.confirm(), preview.kinds) == (False, ["overridden"])
    assert preview.confirm(overridden=answer)
    assert (record()[key], "valve" in record()) == (text, answer == "keep")
    assert ("the catalogue valve overrides" in preview.said) is (answer == "keep")


@pytest.mark.parametrize(("answer", "left"), [("keep", "p2"), ("replace", "dp")])
def test_an_edit_made_since_the_page_was_opened_is_asked_about(web, tag, outsider, answer, left):
    preview = field_preview(web, tag, "dp", "1 bar")
    edit(outsider, point={"p2": "300 kPa(a)"}, service="Saved meanwhile")
    assert (preview.confirm(), preview.kinds) == (False, ["edited"])
    assert preview.confirm(edited=answer)
    assert (record().keys() & {"p2", "dp"}, record()["service"]) == ({left}, "Saved meanwhile")


def test_a_case_added_meanwhile_is_given_the_value_too(web, tag, outsider):
    preview = field_preview(web, tag, "line_loss", "1 bar")
    save_tag(tag, [WATER_POINT, WATER_POINT | {"case": "max"}], outsider)
    assert preview.confirm()
    assert cases("line_loss") == {"normal": "1 bar", "max": "1 bar"}


def test_a_double_click_changes_once(web, tag, outsider):
    preview = field_preview(web, tag, "packing", "PTFE")
    data = form_data(preview.page, "change") | preview.button
    first = web.post(preview.url, data)
    edit(outsider, packing="graphite")
    assert (web.post(preview.url, data).url, record()["packing"]) == (first.url, "graphite")
