import zipfile
from io import BytesIO

import pytest

from common.files.errors import UnreadableFileError
from common.files.writing import as_workbook
from datasheets.exchange.lists import NAMES, read_list
from datasheets.exchange.tables.headings import recognise
from tests.support.cases import DATA, load_csv, size_all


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
    (result,) = size_all(read_list(b"Tag,Flow kg/h,Flow rate kg/h\nA,100,5\n").records)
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
        (lambda: b"\xd0\xcf\x11\xe0" + bytes(600), "damaged"),
        (lambda: (DATA / "tender-list.xlsx").read_bytes()[:3000], "damaged"),
        (lambda: zip_of(251), "unpacks to more"),
        (lambda: b"tag,flow\n" + b"A,1\n" * 120_001, "more than 120000 rows"),
        (lambda: "tag,flow\nКлапан,1\n".encode("cp1251"), "encoding"),
    ],
)
def test_refusals_say_what_to_do(make, words):
    with pytest.raises(UnreadableFileError, match=words):
        read_list(make())


@pytest.mark.parametrize("again", [",-,bar", ",m³/h,(bar)", "Tag no.,Flow m3/h,ΔP bar"])
def test_headings_and_units_that_are_repeated_are_no_case(again):
    found = read_list(f"tag,flow [m3/h],dp [bar]\nA,5,1\n{again}\nB,10,2".encode())
    assert [record["dp"] for record in found.records] == ["1 bar", "2 bar"]


@pytest.mark.parametrize(
    ("other", "flow", "dp"),
    [("Tag,Flow kg/h,ΔP bar", "10 kg/h", "2 bar"), ("Tag,ΔP bar,Flow m3/h", "2 m3/h", "10 bar")],
)
def test_a_second_table_is_read_by_its_own_headings(other, flow, dp):
    found = read_list(f"tag,flow [m3/h],dp [bar]\nA,5,1\n{other}\nB,10,2".encode())
    assert found.records == [
        {"tag": "A", "flow": "5 m3/h", "dp": "1 bar"},
        {"tag": "B", "flow": flow, "dp": dp},
    ]


@pytest.mark.parametrize("other", [",-,kPa", ",kg/h,", "B2,kg/h,bar"])
def test_a_second_table_does_not_get_the_units_of_the_first(other):
    with pytest.raises(UnreadableFileError, match="Row 3 has other headings or units"):
        read_list(f"tag,flow [m3/h],dp [bar]\nA,5,1\n{other}\nB,10,2".encode())


def test_a_draft_whose_only_value_is_a_word_is_no_row_of_units():
    found = read_list(b"tag,flow [m3/h],p2 [barg]\nFV-1,5,1\nFV-2,,atm")
    assert found.records[1] == {"tag": "FV-2", "p2": "atm"}


@pytest.mark.parametrize(
    ("text", "cases", "skipped"),
    [
        ("Min flow,Operating flow,Max flow,dP\n1,5,7,2", "min 1 2; normal 5 2; max 7 2", []),
        ("Q min,Q nom,Q max,dP min,dP,dP max\n1,5,7,4,3,2", "min 1 4; normal 5 3; max 7 2", []),
        ("Q min,Q norm,Design flow,dP\n1,5,7,2", "min 1 2; normal 5 2; max 7 2", []),
        ("Q norm,Q max,Design flow,dP\n5,7,9,2", "normal 5 2; max 7 2", ["Design flow"]),
        ("Flow,dP,Max dP\n5,1,9", "5 1", ["Max dP"]),
        ("Q max,dP,Max dP\n5,1,9", "max 5 1", ["Max dP"]),
        ("Q min,Q norm,Q max,dP,dP max\n1,5,7,2,9", "min 1 2; normal 5 2; max 7 2", ["dP max"]),
        ("Q min,Q norm,Q max,dP,dP at max flow\n1,5,7,3,2", "min 1 3; normal 5 3; max 7 2", []),
        ("Q min,Q max,P2 min,P2 max,Max dP\n1,7,2,3,9", "min 1; max 7", ["Max dP"]),
        ("Q min,Q norm,dP min,dP norm,dP max\n1,5,3,2,9", "min 1 3; normal 5 2", ["dP max"]),
        ("Case,Flow,dP,Max temp\nmin,1,3,80\nnormal,5,2,80", "min 1 3; normal 5 2", []),
        ("Flow,dP,Max shut-off dP\n5,1,9", "5 1", []),
        ("Q norm,Q max,dP,Max dP\n5,7,1,9", "normal 5 1; max 7 1", ["Max dP"]),
        ("Q norm,Q max,Emergency flow,dP\n5,7,9,1", "normal 5 1; max 7 1", ["Emergency flow"]),
        ("Q norm,Max dP\n7,9", "normal 7", ["Max dP"]),
        ("Q max,Min dP\n7,1", "max 7 1", []),
        ("Condition,Flow,Max flow,dP\nsuperheated,5,7,1", "normal 5 1; max 7 1", ["Condition"]),
        ("Flow m3/h,Mass flow t/h,dP\n5,4,1", "4 t/h 1", ["Flow m3/h"]),
        ("Flow,dP,Normal density\n5,1,0.8", "5 1", ["Normal density"]),
        ("Flow,dP min,dP max\n5,1,9", "min 5 1; max 5 9", []),
    ],
)
def test_every_column_is_of_its_case_or_is_named(text, cases, skipped):
    found = read_list(
        "\n".join(f"{n or 'Tag'},{row}" for n, row in enumerate(text.split("\n"))).encode()
    )
    read = (" ".join(r[k] for k in ("case", "flow", "dp") if k in r) for r in found.records)
    assert ("; ".join(read), found.skipped) == (cases, skipped)


@pytest.mark.parametrize(
    ("text", "key", "value"),
    [
        ("Tag,Gas fraction %\nA,0.5", "gas_fraction", "0.5 %"),
        ("Tag,Gas fraction (vol %)\nA,0.5", "gas_fraction", "0.5 vol%"),
        ("Tag,Std flow m3/h\nA,1000", "flow", "1000 Sm3/h"),
        ("Tag #,Flow #/hr\nA,1000", "flow", "1000 lb/h"),
        ("Tag,Flow kg/h\nA,1000*", "flow", "1000 kg/h"),
        ("Tag,Flow kg/h\nA,1000 (Note 2)", "flow", "1000 kg/h"),
        ("Tag,Flow kg/h,Std density kg/m3\nA,5,0.8", "density", None),
        ("Tag,Density @ 15°C kg/m3,Density @ T kg/m3\nA,850,650", "density", "650 kg/m3"),
        ("Tag,SG @ 60°F,SG at flowing temp\nA,0.9,0.7", "specific_gravity", "0.7"),
        ("Tag,Inlet,,Outlet,\n,P barg,T °C,P barg,T °C\nA,6,30,3,29", "t1", "30 degC"),
        ("Sigla;Pm bara\nA;6", "p1", "6 bar(a)"),
        ("Tag,Upstream (psig)\nA,60", "p1", "60 psi(g)"),
        ("Tag,Case,Flow kg/h\nFV-1,min,5\nFV-2,,\n,max,7", "tag", "FV-2"),
        ("Tag,Case,Flow kg/h\nFV-1,min,5\nFV-2 Boiler feed water,,\n,max,7", "tag", "FV-2"),
        ("Tag,Case,Flow kg/h\nFV-1,min,5\nTBC,max,7", "tag", ""),
        ("Tag Number,Loop Number,Flow kg/h\nFV-1,F-1,5", "tag", "FV-1"),
        ("ID,Tag,Cable entry size,Flow kg/h\n7,FV-1,M20,5", "valve_size", None),
        ("Tag,Liquid flow m3/h,Steam flow kg/h\nA,5,-\nB,-,900", "flow", "900 kg/h"),
        ("Tag,Steam flow kg/h,Spray water flow kg/h,P1 barg\nA,900,40,6", "flow", None),
        ("Tag,Std Liq Vol Flow m3/h,P1 barg\nA,5,6", "flow", "5 m3/h"),
        ("Sigla;Temperatura vapore °C\nA;350", "t1", "350 degC"),
        ('Tag,Flow lb/h,Size in\nA,"12,500",1.5', "flow", "12500 lb/h"),
        ("Tag,Case,Flow kg/h\nFV-1,min,5\nP&ID 1002,,\n,max,7", "tag", "FV-1"),
        ("Tag,Case,Flow kg/h\nFV-1,min,5\nPage 2,,\n,max,7", "tag", "FV-1"),
        ("Tag,Case,Flow kg/h\nFV-1,min,5\nNote 2,,\n,max,7", "tag", "FV-1"),
    ],
)
def test_words_that_change_what_a_value_is(text, key, value):
    assert read_list(text.encode()).records[-1].get(key) == value


def test_a_size_in_inches_does_not_settle_the_decimal_mark():
    (result,) = size_all(read_list(b'Sigla;Portata kg/h;DN valvola\nA;1.500;1.5"').records)
    assert "1.5 or 1500" in result["error"]["message"]


@pytest.mark.parametrize("title", ["Design", "Winter"])
def test_any_title_over_a_flow_and_its_pressures_is_a_case(title):
    text = f"Tag,Normal,,,{title},,\n,Flow,P1,Temp,Flow,P1,Temp\nA,5,8,20,7,6,30"
    assert [(r["case"], r["flow"], r["p1"], r["t1"]) for r in read_list(text.encode()).records] == [
        ("normal", "5", "8", "20"),
        (title, "7", "6", "30"),
    ]


def test_a_row_of_units_may_have_dashes():
    text = b"tag,flow [m3/h],dp [bar],valve_size [mm]\n,-,-,mm\nA,5,1,80"
    assert len(read_list(text).records) == 1


def test_a_sheet_of_units_to_pick_from_is_passed_over():
    valves = [
        ["tag", "fluid", "flow [t/h]", "p1 [barg]", "p2 [barg]", "t1 [K]"],
        ["A", "air", 1, 5, 2, 300],
    ]
    units = [["Flow", "Temperature"], ["kg/h", "°C"], ["lb/h", "°F"]]
    assert len(read_list(as_workbook({"List": valves, "Units": units})).records) == 1


@pytest.mark.parametrize("rest", ["", "Z-2,2 m3/h,6 barg\n"])
def test_a_first_row_with_units_in_its_cells_is_no_heading(rest):
    found = read_list(f"tag,flow,p1\nZ-1,1 m3/h,5 barg\n{rest}".encode())
    assert found.records[0] == {"tag": "Z-1", "flow": "1 m3/h", "p1": "5 barg"}
    assert found.guessed == []
