import pytest

from sizing.properties.translation import translated_name


@pytest.mark.parametrize(
    ("english", "italian"),
    [
        ("water", "acqua"),
        ("Water", "Acqua"),
        ("NITROGEN", "AZOTO"),
        ("Cooling water", "Acqua di raffreddamento"),
        ("saturated steam", "vapore saturo"),
        ("ethylene glycol 40 %", "glicole etilenico 40 %"),
        ("methane 92.5 %, ethane 4.5 %, N2 3 %", "metano 92,5 %, etano 4,5 %, N2 3 %"),
        ("CO2", "CO2"),
    ],
)
def test_a_known_fluid_is_named_in_the_readers_language(english, italian):
    assert translated_name(english, "it", ",") == italian
    assert translated_name(italian, "en") == english
    assert translated_name(english, "en") == english


@pytest.mark.parametrize("text", ["", "Sour water", "water + sand", "NaOH 5.0%", "methane 50 %"])
def test_other_text_stays_as_typed(text):
    assert translated_name(text, "it", ",") == text
