import zipfile
from io import BytesIO

import pytest

from catalog.tables.errors import UnreadableFileError
from catalog.tables.headings import recognise
from catalog.tables.writing import as_workbook
from datasheets.exchange.lists import NAMES, read_list
from tests.cases import DATA, load_csv, size_all


@pytest.mark.parametrize("name", ["valve-list.csv", "elenco-valvole.csv", "tender-list.xlsx"])
def test_the_three_sample_lists(name):
    assert [
        (r["tag"], r["case"], r["kv"], r["choked"])
        for r in size_all(read_list((DATA / name).read_bytes()).records)
    ] == [
        (
            row["tag"],
            row["case"],
            pytest.approx(float(row["kv"]), rel=1e-3),
            row["choked"] == "true",
        )
        for row in load_csv("expected.csv")
    ]


@pytest.mark.parametrize(
    ("text", "meaning"),
    [
        ("Upstream press. (psig) - Max", "p1 psi(g) max"), ("P2 min [bar a]", "p2 bar(a) min"),
        ("Qnor l/min", "flow l/min normal"), ("ΔP max, kPa", "dp kPa max"), ("D/S Pressure kPa(g)", "p2 kPa(g)"),
        ("Pressione ingresso assoluta (bar)", "p1 bar(a)"), ("Perdita di carico [bar]", "dp bar"),
        ("Inlet pressure @ min flow (barg)", "p1 bar(g) min"), ("T (°F)", "t1 degF"), ("Oper. Temp deg C", "t1 degC"),
        ("ρ [kg/m³]", "density kg/m3"), ("S.G.", "specific_gravity"), ("Peso specifico kg/dm3", "density kg/dm3"),
        ("µ (cP)", "viscosity cP"), ("Pv [kPa]", "vapour_pressure kPa"), ("M.W. (kg/kmol)", "molar_mass kg/kmol"),
        ("k = Cp/Cv", "gamma"), ("Line size (in)", "pipes in"), ("DN monte", "pipe_in DN"), ("Valve size, in", "valve_size in"),
        ("Design pressure (barg)", "design_pressure barg"), ("Shut-off ΔP bar", "shutoff_dp bar"), ("F_L", "fl"),
        ("Mass flow rate start-up t/h", "flow t/h start-up"), ("Flow direction", "flow_direction"), ("Attacchi", "ends"),
        ("Outlet temperature", None), ("Test pressure barg", None), ("Max allowable ΔP", None), ("Air supply pressure", None),
    ],
)  # fmt: skip
def test_a_heading_is_recognised_from_its_parts(text, meaning):
    heading = recognise(text, NAMES)
    assert (heading and " ".join(filter(None, heading[:3]))) == meaning


WANTED = [
    {"tag": "FV-1", "case": "min", "flow": "10 m3/h", "p1": "5 bar(g)", "dp": "1 bar"},
    {"tag": "FV-1", "case": "max", "flow": "1500 m3/h", "p1": "4.5 bar(g)", "dp": "1 bar"},
]


@pytest.mark.parametrize(
    "text",
    [
        'Tag,Case,Flow,Unit,Inlet pressure,dP\n,,,,barg,bar\nFV-1,min,10,m3/h,5,1\n,max,"1,500",,4.5,1\nTotal,,1510\n',
        "Plant 7\n\nValve\tMaximum\t\tMinimum\t\tAll\n\tQ m3/h\tP1 barg\tQ m3/h\tP1 barg\tdP bar\nFV-1\t1500\t4.5\t10\t5\t1\n",
        "Sigla;Portata (mc/h);;;Pressione a monte;;Δp\n;Min;Norm;Max;Min;Max;\n;;;;barg;barg;bar\nFV-1;10;Nota 3;1.500;5;4,5;1\n* preliminare\n",
    ],
    ids=["down rows", "cases over quantities", "three rows of headings"],
)
def test_layouts(text):
    records = read_list(text.encode()).records
    assert [{k: v.replace(",", ".") for k, v in record.items()} for record in records] == WANTED


def test_two_columns_for_one_value_are_not_guessed_between():
    (result,) = size_all(read_list(b"Tag,Liquid flow kg/h,Gas flow kg/h\nA,100,5\n").records)
    assert (result["error"]["code"], result["error"]["field"]) == ("unreadable", "flow")


def test_a_spreadsheets_numbers_need_no_settling():
    book = as_workbook({"A": [["tag", "flow [t/h]", "p1 [barg]"], ["A", 1.125, "5,2"]]})
    assert read_list(book).records == [{"tag": "A", "flow": "1.125 t/h", "p1": "5,2 barg"}]


def zip_of(size):
    output = BytesIO()
    with (
        zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("xl/a.xml", "w") as member,
    ):
        for _ in range(size):
            member.write(bytes(2**20))
    return output.getvalue()


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: b"\xd0\xcf\x11\xe0" + bytes(600), "old .xls"),
        (lambda: (DATA / "tender-list.xlsx").read_bytes()[:3000], "damaged"),
        (lambda: zip_of(251), "unpacks to more"),
        (lambda: b"tag,flow\n" + b"A,1\n" * 120_001, "more than 120000 rows"),
        (lambda: "tag,flow\nКлапан,1\n".encode("cp1251"), "encoding"),
    ],
)
def test_refusals_say_what_to_do(make, words):
    with pytest.raises(UnreadableFileError, match=words):
        read_list(make())


@pytest.mark.parametrize(("units", "cases"), [(",-,bar", 1), (",-,kPa", 2)])
def test_a_row_of_units_is_dropped_only_if_it_agrees_with_the_headings(units, cases):
    found = read_list(f"tag,flow [m3/h],dp [bar]\n{units}\nA,10,2".encode())
    assert len(found.records) == cases
    assert found.records[-1]["dp"] == "2 bar"
