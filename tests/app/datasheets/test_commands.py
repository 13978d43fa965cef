import json

import pytest

from tests.support.cases import DATA, WATER, load_csv, pdf_text
from tests.support.commands import run

CLEAN = (DATA / "valve-list.csv").read_text()
HEADER = "tag;flow [kg/h];p1 [bar(a)];dp [bar];density [kg/m3]\n"


@pytest.fixture
def size(tmp_path):
    def size(content):
        (tmp_path / "list").write_bytes(content if isinstance(content, bytes) else content.encode())
        code, output, errors = run("size", tmp_path / "list", "--json")
        return code, json.loads(output or "null"), errors

    return size


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        CLEAN.encode("utf-16"),
        ("Valve list\n\n" + CLEAN + "\nPressures are at the flange.\n")
        .replace("\n", "\r\n")
        .encode("utf-8-sig"),
        CLEAN.replace(",", ";")
        .replace(".", ",")
        .replace("m3", "m³")
        .replace("8000 kg", "8.000 kg")
        .encode("cp1252"),
        CLEAN.replace(",", "\t").replace("8000 kg", "8,000 kg"),
    ],
    ids=["clean", "utf-16", "title", "italian", "tabs"],
)
def test_the_valve_list(size, content):
    code, results, _ = size(content)
    assert code == 0
    assert [(r["tag"], r["case"], r["kv"], r["choked"]) for r in results] == [
        (
            row["tag"],
            row["case"],
            pytest.approx(float(row["kv"]), rel=1e-3),
            row["choked"] == "true",
        )
        for row in load_csv("expected.csv")
    ]


def test_a_result_has_every_promised_key(size):
    promised = """tag case valve kv cv av travel choked regime fp flp xtp y fr reynolds cavitation sigma
        noise_dba velocity_m_s mach mass_flow_kg_h p1_kpa p2_kpa dp_choked_kpa density_kg_m3 warnings error"""
    (result,) = size(json.dumps([WATER]))[1]
    assert set(promised.split()) <= set(result)
    assert (result["p2_kpa"], result["mass_flow_kg_h"], result["xtp"]) == (
        220,
        pytest.approx(347544),
        None,
    )


def test_a_bad_case_exits_1_and_does_not_stop_the_others(size):
    code, results, _ = size(json.dumps([WATER | {"flow": "1,500 m3/h"}, WATER]))
    assert (code, results[0]["error"]["code"], round(results[1]["kv"])) == (1, "unreadable", 165)


def test_a_doubtful_number_is_named_by_row_and_column(size):
    _, (result,), _ = size(HEADER + "A;1.500;5;1;1000\n")
    assert result["error"]["message"].startswith(
        "Row 2, column “flow [kg/h]”. Flow: this could be 1.5 or 1500"
    )


def test_an_unknown_column_is_named(size):
    assert "colour" in size(json.dumps([WATER | {"colour": "red"}]))[2]


@pytest.mark.parametrize(
    "content",
    [
        "",
        "[{",
        "[1]",
        '[{"fl": 1, "fl": 2}]',
        b"\x00\x01\xff\xfe\x81",
        "a,b\n1,2\n",
        "tag,flow,flow,p1\n",
        "tag,flow\nA,1,5 kg/h\n",
        b"x" * 26 * 2**20,
    ],
    ids=range(9),
)
def test_an_unreadable_file_exits_2(size, content):
    code, results, errors = size(content)
    assert (code, results) == (2, None)
    assert errors


def test_the_table():
    assert "FV-101  normal  46.09" in run("size", DATA / "valve-list.csv")[1]


def test_one_sheet_per_tag(tmp_path):
    assert run("sheet", DATA / "valve-list.csv", "-o", tmp_path / "out.pdf", "--lang", "it")[0] == 0
    pages = pdf_text((tmp_path / "out.pdf").read_bytes()).split("\f")[:-1]
    assert len(pages) == 6
    assert all(word in pages[0] for word in ("FV-101", "46,1", "Foglio di specifica"))


def test_the_record_on_the_command_line():
    text = run("size", DATA / "valve-list.csv", "--record")[1]
    assert "F_F = 0.96 − 0.28 · √(p_v / p_c) = 0.96 − 0.28 · √(4.25 / 22060) = 0.95611" in text


def test_a_list_of_headings_alone_says_so(size):
    assert size("tag,flow,p1,p2") == (0, [], "The file holds no case.\n")
