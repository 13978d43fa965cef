"""Invented files as people save them, each with the Kv of the same data typed cleanly."""

import csv
import json
import re

import pytest

from catalog.exchange.importing import read_catalogue
from datasheets.exchange.lists import read_list
from flowtests.readings.reduction import reduce_file
from sizing.constants import KV_PER_CV
from sizing.messages import Formatter
from tests.support.cases import DATA
from tests.support.commands import run
from tests.support.workbooks import left_over

pytestmark = pytest.mark.once


def expected_in(folder):
    by_file = {}
    with (DATA / folder / "expected.csv").open(encoding="utf-8-sig") as file:
        for row in csv.DictReader(file):
            by_file.setdefault(f"{folder}/{row['file']}", []).append(row)
    return by_file


LISTS = expected_in("ordinary") | expected_in("trials")
CATALOGUES = expected_in("catalogues")


def is_asked(result):
    doubts = [each for each in result["warnings"] if each["code"] == "read_with_doubt"]
    texts = [each["message"] for each in (*doubts, *filter(None, [result["error"]]))]
    return any(re.search(r"Cell \S|Row \d", text) for text in texts)


@pytest.mark.parametrize("name", LISTS)
def test_a_list_is_read_or_asked_about(name):
    results = json.loads(run("size", DATA / name, "--json")[1])
    for row in LISTS[name]:
        own = (each for each in results if each["tag"] == row["tag"])
        result = next(
            each for each in own if not row["case"] or each["case"].lower() == row["case"].lower()
        )
        results.remove(result)
        assert is_asked(result) == (row["outcome"] == "ask"), row
        if row["outcome"] == "read":
            assert result["kv"] == pytest.approx(float(row["kv"]), rel=0.005), row
    assert all(map(is_asked, results))  # such as a hidden row, which a person would leave out


@pytest.mark.parametrize("name", CATALOGUES)
def test_a_catalogue_as_its_maker_prints_it(name):
    (row,) = CATALOGUES[name]
    found = read_catalogue((DATA / name).read_bytes(), Formatter())
    assert (len(found.specs), found.problems, left_over(found.ledgers)) == (
        int(row["valves"]),
        [],
        [],
    )
    largest = max(spec.rated_kv for spec in found.specs) / KV_PER_CV
    assert largest == pytest.approx(float(row["largest_rated_cv"]))


OTHER_LISTS = [
    "valve-list.csv",
    "elenco-valvole.csv",
    "tender-list.xlsx",
    "plant-duties.csv",
    "process-list.csv",
]


@pytest.mark.parametrize("name", [*LISTS, *OTHER_LISTS])
def test_no_cell_of_a_list_is_left_over(name):
    found = read_list((DATA / name).read_bytes())
    assert found.records
    assert left_over(found.ledgers) == []


@pytest.mark.parametrize("name", ["cavitation", "nitrogen", "water"])
def test_no_cell_of_a_flow_test_is_left_over(name):
    bench = reduce_file((DATA / f"bench-39mm-{name}.csv").read_bytes(), {"density": "998 kg/m3"})
    assert bench.ledgers
    assert left_over(bench.ledgers) == []


def test_a_cell_that_a_reader_forgets_is_left_over(monkeypatch):
    monkeypatch.setattr("datasheets.exchange.tables.settling.note_columns", lambda table: None)
    assert left_over(read_list(b"tag,flow,colour\nA,1 t/h,red").ledgers) == ["C2"]
