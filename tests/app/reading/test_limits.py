"""Only what is filled is read, and a file past a limit is refused before it is read."""

import pytest

from common.files import worksheets
from common.files.errors import UnreadableFileError
from common.files.formats import delimited, xlsx_rows
from tests.support.large_files import ORDINARY, long_list, with_rows
from tests.support.workbooks import HEADINGS, values, valve, whole, xlsx

pytestmark = pytest.mark.once


@pytest.mark.parametrize("kind", ORDINARY)
def test_what_is_empty_or_unrelated_is_never_parsed(kind, monkeypatch):
    parsed = []
    parse = xlsx_rows.parse_xml
    monkeypatch.setattr(xlsx_rows, "parse_xml", lambda xml: parsed.append(len(xml)) or parse(xml))
    found = whole(ORDINARY[kind](125_000))
    assert (len(found.records), found.doubts()) == (18, [])
    assert sum(parsed) < 200_000
    assert sum(len(row) for ledger in found.ledgers for row in ledger.worksheet.rows) < 2000


def test_rows_are_found_wherever_a_chunk_ends(monkeypatch):
    content = xlsx([HEADINGS, *(valve(f"FV-{number}") for number in range(30))])
    for size in range(700, 760):
        monkeypatch.setattr(xlsx_rows, "_CHUNK", size)
        assert len(whole(content).records) == 30


def test_rows_and_cells_without_addresses():
    row = "<row><c t='inlineStr'><is><t>FV-9</t></is></c><c/><c><v>7</v></c></row>"
    assert values(whole(with_rows(xlsx([HEADINGS]), row)), "tag", "flow") == "FV-9 7 m3/h"


def test_a_list_is_read_past_its_first_rows():
    count = worksheets.FIRST_ROWS + 5
    assert len(whole(xlsx([HEADINGS, *(valve(f"FV-{n}") for n in range(count))])).records) == count


@pytest.mark.parametrize(("rows", "cases"), [(110_000, 1), (37_000, 3)])
def test_too_many_cases_are_refused_unread(rows, cases, monkeypatch):
    made = []
    line = delimited._line
    monkeypatch.setattr(delimited, "_line", lambda *given: made.append(1) or line(*given))
    with pytest.raises(UnreadableFileError, match="more than 100000 cases"):
        whole(long_list(rows, cases))
    assert len(made) <= worksheets.FIRST_ROWS


def test_a_refusal_names_the_sheet():
    rows = "".join(f'<row r="{at}"><c r="C{at}"><v>7</v></c></row>' for at in range(2, 120_003))
    with pytest.raises(UnreadableFileError, match="The sheet “List” has more than 120000 rows"):
        whole(with_rows(xlsx([HEADINGS]), rows))
