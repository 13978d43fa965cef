"""A built-in valve's trim is indicative, but not the kind of trim that its figures rest on."""

import pytest

from catalog.valves.lookup import builtin_catalogue
from datasheets.sheet.data import draft_of_records
from datasheets.sheet.notes import all_notes
from sizing.kinds import Trim, trim_of
from sizing.size import size_tag

PROCESS = {
    "tag": "FV-1",
    "fluid": "water",
    "flow": "1 t/h",
    "p1": "90 barg",
    "p2": "8 barg",
    "t1": "30 degC",
}


@pytest.mark.parametrize(
    ("trim", "words"),
    [(Trim.PLUG, []), (Trim.DRILLED_CAGE, ["A low-noise"]), (Trim.MULTISTAGE, ["A multistage"])],
)
def test_a_note_requires_it(trim, words):
    catalogue = builtin_catalogue()
    valve = next(each for each in catalogue.valves.values() if trim_of(each) is trim)
    records = [PROCESS | {"valve": valve.model}]
    notes = all_notes(draft_of_records(records, size_tag(records, catalogue), catalogue))
    assert [
        " ".join(note.text.split()[:2]) for note in notes if "trim is required" in note.text
    ] == words
