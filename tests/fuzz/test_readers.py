"""Whatever is typed or uploaded gives a value or a refusal, never another exception."""

import json
import zipfile
from contextlib import suppress
from io import BytesIO
from math import isfinite

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from catalog.bench.reading import reduce_file
from catalog.files import read_catalogue
from catalog.tables.errors import UnreadableFileError
from datasheets.exchange.lists import read_list
from sizing.keys import KEYS
from sizing.messages import Voice
from sizing.reading.fields import Fields
from sizing.units import UNITS
from tests.cases import DATA, GAS, WATER, size, size_all

PIECES = [
    *"0123456789.,'-+eE/ \t\n\0\"();[]%°#¼²٣−\u00a0",
    *("1e308", "1e-320", "9" * 40, "000", "nan", "inf", "DN", "Sch", "NPS", "min", "max", "sep="),
    *UNITS,
]
texts = st.lists(st.sampled_from(PIECES) | st.characters(), max_size=8).map("".join)
edits = st.lists(
    st.tuples(st.integers(0, 10**6), st.integers(0, 12), texts), min_size=1, max_size=5
)


def edited(content, changes):
    for place, removed, text in changes:
        at = place * 7919 % (len(content) + 1)
        content = content[:at] + text.encode(errors="replace") + content[at + removed :]
    return content


@settings(max_examples=1500)
@given(st.sampled_from([key for key in KEYS.values() if key.numeric]), texts)
def test_a_quantity_is_a_finite_number_or_a_problem_of_its_field(key, text):
    fields = Fields({key.name: text})
    quantity = fields.quantity(key.name) if key.kind else fields.number(key.name)
    if quantity is None:
        assert [problem.key for problem in fields.problems] == [key.name] * bool(text.strip())
    else:
        assert isfinite(getattr(quantity, "value", quantity))


def assert_sound(result):
    json.dumps(result, allow_nan=False)
    assert bool(result["error"]) != bool(result["kv"] and result["kv"] > 0)


@settings(max_examples=600)
@given(st.sampled_from([WATER, GAS]), st.sampled_from(list(KEYS)), texts)
def test_a_case_with_one_wild_value(case, key, text):
    assert_sound(size(case | {key: text}))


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
