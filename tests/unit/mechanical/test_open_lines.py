"""By maker, hold, an issue's purpose, and how long an acceptance holds."""

from dataclasses import replace

import pytest

from catalog.valves.lookup import builtin_catalogue
from sizing.findings import Acceptance, Level, Purpose
from sizing.mechanical.rules import USUAL_RULES
from sizing.messages import Formatter
from sizing.size import size_tag
from tests.support.findings import HOT_STEAM, SOUND, levels, specified, specified_cases


def by_purpose(code, specification):
    return [levels(specification.for_purpose(purpose)).get(code) for purpose in Purpose]


def test_what_a_purchase_may_not_leave_open():
    assert by_purpose("incomplete", specified(rating="VTA")) == [None, None, "stop", "stop"]
    assert by_purpose("incomplete", specified(rating="")) == ["caution", "caution", "stop", "stop"]
    assert by_purpose("on_hold", specified(sil="TBD")) == ["caution", "caution", "stop", "stop"]
    assert levels(specified(painting="VTA").for_purpose(Purpose.PURCHASE)) == {
        "by_maker": "caution"
    }
    assert levels(specified().for_purpose(Purpose.PURCHASE)) == {}


def test_nor_a_line_that_a_check_is_waiting_for():
    hot = specified(packing="VTA", design_temperature="300 °C")
    assert by_purpose("incomplete", hot) == [None, None, "stop", "stop"]
    assert by_purpose("incomplete", specified(packing="VTA")) == [None] * 4


def test_nor_a_built_in_valve():
    record = SOUND | {"valve": "Globe DN80 Kvs 100 LIN"}
    specification = specified_cases([record], catalogue=builtin_catalogue())
    assert by_purpose("typical_valve", specification) == [None, None, "stop", "stop"]


def test_a_project_chooses_its_required_lines():
    rules = replace(USUAL_RULES, required=("sil",), incomplete=Level.STOP)
    (finding,) = specified_cases([SOUND | {"rating": ""}], rules).open_at(Level.STOP)
    assert (finding.code, finding.keys) == ("incomplete", ("sil",))


def test_sizing_reads_the_value_beside_a_hold_and_takes_an_answer_alone_for_none():
    held = {"flow": "42.4 m3/h (HOLD)", "valve_size": "DN80 TBC", "xt": "VTA", "density": "TBD"}
    assert size_tag([SOUND | held])[0].kv == size_tag([SOUND])[0].kv


def test_rows_that_differ_in_a_line_are_not_checked_by_the_first_alone():
    rows = [SOUND | {"case": "min"}, SOUND | {"case": "max", "rating": "300#"}]
    assert levels(specified_cases(rows)) == {}
    rows[1]["rating"] = "150#"
    assert levels(specified_cases(rows)) == {"not_checked": "stop"}


def test_what_each_line_was_taken_as():
    lines = {
        "rating": "ANSI 300 RF (hold)",
        "body_material": "inox",
        "design_pressure": "10 bar / FV",
        "design_temperature": "-29 C",
        "packing": "PTEF",
        "fail_position": "air to open",
        "ends": "a cura del fornitore",
    }
    taken = specified(**lines).taken_as
    assert [Formatter().word(taken[key]) for key in lines] == [
        "Class 300, on hold",
        "A351 CF8M",
        "10 bar(g), vacuum, which is not checked",
        "-29 °C, the minimum design temperature",
        "not understood",
        "closed",
        "by maker",
    ]


# As it is stored. If this must change, so that the test passes, users' acceptances have lapsed.
ACCEPTED = Acceptance(
    "rating_exceeded",
    {
        "about": "rating",
        "pressure": "36",
        "temperature": "350",
        "limit": "8.4",
        "text/rating": "Class 150",
        "text/body_material": "A216 WCB",
        "text/design_pressure": "36 bar(g)",
        "text/design_temperature": "350 °C",
    },
    reason="Test rig",
    who="Owner",
    user=1,
    day="2026-01-02",
)


@pytest.mark.parametrize(
    ("change", "holds"),
    [
        ({}, True),
        ({"service": "Other", "flow": "8000 kg/h", "p1": "31 barg", "packing": "graphite"}, True),
        ({"design_pressure": "35 bar(g)"}, False),
        ({"design_temperature": "351 °C"}, False),
        ({"p1": "37 barg", "p2": "33 barg"}, False),
        ({"body_material": "A105"}, False),
        ({"rating": "PN 16"}, False),
    ],
)
def test_an_acceptance_holds_until_a_value_that_it_rests_on_changes(change, holds):
    specification = specified_cases([SOUND | HOT_STEAM | change], acceptances=[ACCEPTED])
    (finding,) = (each for each in specification.findings if each.code == "rating_exceeded")
    assert finding.holds_up != holds
