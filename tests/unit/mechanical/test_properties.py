"""What must hold for any tag. Seeded."""

import json
import random

from hypothesis import given, settings
from hypothesis import strategies as st

from sizing.mechanical import meanings
from sizing.mechanical.materials import BUILT_IN
from sizing.mechanical.ratings import OTHER_RATINGS, USUAL_RATINGS
from sizing.messages import Formatter
from sizing.specification.specification import Specification
from tests.support.findings import HOT_STEAM, found, specified

TOO_HIGH = {"rating_exceeded", "material_too_hot", "packing_too_hot", "seat_too_hot"}
TYPED_OIL = {"fluid": "", "density": "900 kg/m3", "p1": "0.4 barg", "p2": "0.2 barg"}


def test_more_pressure_or_heat_never_removes_a_stop_for_being_too_high():
    chance = random.Random(13)
    seen = set()
    for _ in range(250):
        rating = chance.choice([*USUAL_RATINGS, *OTHER_RATINGS])
        lines = TYPED_OIL | {
            "rating": str(rating),
            "body_material": chance.choice([*BUILT_IN, "bronze", "VTA", "", "WCB / CF8M", "C12A"]),
            "valve_size": chance.choice(["DN80", "DN400"]),
            "packing": chance.choice(["PTFE", "graphite"]),
            "bonnet": chance.choice(["standard", "extended", "?"]),
            "seat_material": chance.choice(["EPDM", "PEEK", "rubber", "AISI 316"]),
        }
        pressure = rating.number * chance.uniform(0.005, 0.1 if rating.system == "Class" else 0.8)
        temperature = chance.uniform(30, 500)
        before = set()
        for _ in range(6):
            conditions = {
                "design_pressure": f"{pressure:.2f} barg",
                "design_temperature": f"{temperature:.1f} °C",
            }
            stops = {
                code for code, level in found(**lines, **conditions).items() if level == "stop"
            }
            assert before <= stops, (lines, conditions)
            before = stops & TOO_HIGH
            seen |= before
            if chance.random() < 0.3:
                pressure *= chance.uniform(1, 1.5)
            else:
                temperature += chance.uniform(0, 90)
    assert seen == TOO_HIGH


def test_no_slip_of_one_key_softens_the_stop():
    """Each letter of the four lines is dropped, doubled, or hit as its neighbour."""
    lines = HOT_STEAM | {"body_material": "A216 WCB"}
    for key in ("rating", "body_material", "design_pressure", "design_temperature"):
        text = lines[key]
        for place, letter in enumerate(text):
            for slip in ("", letter * 2, chr(ord(letter) + 1), "O"):
                slipped = text[:place] + slip + text[place + 1 :]
                if slipped != "Class 1500":  # another rating, which does hold
                    assert "stop" in found(**lines | {key: slipped}).values(), slipped


PIECES = st.sampled_from(
    [
        "Ex",
        "ia",
        "d",
        "IIB",
        "IIIC",
        "T4",
        "t",
        "zone",
        "1",
        "21",
        "Class",
        "PN",
        "300",
        "#",
        "-",
        "–",
        "/",
        "(",
        ")",
        "[",
        "]",
        "@",
        "0",
        "1,5",
        "1.600",
        "9e999",
        "²",
        "½",
        "٣",
        "bar",
        "°C",
        "K",
        "mm",
        "FV",
        "no",
        "not",
        "free",
        "HOLD",
        "VTA",
        "WCB",
        "yes",
        "?",
        ".",
        ",",
        "Kv",
    ]
)


@settings(max_examples=150, derandomize=True, deadline=None, database=None)
@given(st.lists(PIECES | st.text(max_size=3), max_size=6), st.sampled_from(["", " "]))
def test_any_text_in_any_line_gives_findings_that_can_be_stored(pieces, gap):
    text = gap.join(pieces)
    keys = [meaning.key for meaning in meanings.ALL] + ["body_material"]
    for lines in (dict.fromkeys(keys, text), {"hazardous_area": "zone 1", "switch_ex": text}):
        specification = specified(**TYPED_OIL, **lines)
        stored = json.loads(json.dumps(specification.stored(), allow_nan=False))
        assert Specification.from_stored(stored) == specification
        specification.published(Formatter())
