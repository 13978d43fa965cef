"""Whatever is uploaded gives a value or a refusal, never another exception."""

import json
import zipfile
from contextlib import suppress
from io import BytesIO

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from catalog.exchange.importing import read_catalogue
from common.files.errors import UnreadableFileError
from datasheets.exchange.lists import read_list
from flowtests.readings.reduction import reduce_file
from sizing.messages import Voice
from tests.support.cases import DATA, size_all
from tests.support.fuzzing import assert_sound, texts

pytestmark = pytest.mark.once

edits = st.lists(
    st.tuples(st.integers(0, 10**6), st.integers(0, 12), texts), min_size=1, max_size=5
)


def edited(content, changes):
    for place, removed, text in changes:
        at = place * 7919 % (len(content) + 1)
        content = content[:at] + text.encode(errors="replace") + content[at + removed :]
    return content


def list_or_refusal(content):
    with suppress(UnreadableFileError):
        for result in size_all(read_list(content, {}).records):
            assert_sound(result)


@pytest.mark.parametrize("name", ["valve-list.csv", "elenco-valvole.csv", "computed-cases.json"])
@given(changes=edits)
def test_a_mangled_list(name, changes):
    list_or_refusal(edited((DATA / name).read_bytes(), changes))


@settings(max_examples=60)
@given(edits, st.integers(0, 99))
def test_a_workbook_mangled_inside_or_out(changes, which):
    sound, output = (DATA / "tender-list.xlsx").read_bytes(), BytesIO()
    list_or_refusal(edited(sound, changes))
    with zipfile.ZipFile(BytesIO(sound)) as source, zipfile.ZipFile(output, "w") as archive:
        names = source.namelist()
        for name in names:
            content = source.read(name)
            chosen = name == names[which % len(names)]
            archive.writestr(name, edited(content, changes) if chosen else content)
    list_or_refusal(output.getvalue())


@given(edits)
def test_a_mangled_catalogue(changes):
    with suppress(UnreadableFileError):
        content = edited((DATA / "course-catalogue.csv").read_bytes(), changes)
        assert all(spec.rated_kv > 0 for spec in read_catalogue(content, Voice()).specs)


@given(edits)
def test_a_mangled_flow_test(changes):
    with suppress(UnreadableFileError):
        content = edited((DATA / "bench-39mm-cavitation.csv").read_bytes(), changes)
        for reduction in reduce_file(content, {}).reductions:
            json.dumps(reduction.published(Voice()), allow_nan=False)
            assert reduction.kv is None or reduction.kv > 0
