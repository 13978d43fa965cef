"""The figures, against the published tables and against sums made by hand."""

import pytest

from sizing.mechanical.figures.ped import ped_category
from sizing.mechanical.reading.materials import our_materials
from sizing.messages import Formatter
from sizing.size import size_tag
from tests.support.cases import load_csv
from tests.support.findings import HOT_STEAM, NITROGEN, SOUND, figure, specified

MATERIALS = load_csv("body-materials.csv")


def allowable(material, rating, temperature, **lines):
    lines |= {
        "body_material": material,
        "rating": rating,
        "design_temperature": f"{temperature} °C",
    }
    return figure("allowable_pressure_bar_g", **lines)


def test_every_cell_of_the_class_tables():
    of_group = {row["class_group"]: row["material"] for row in MATERIALS}
    for row in load_csv("class-ratings.csv"):
        group, temperature = row.pop("group"), row.pop("temperature_c")
        size = "DN400" if "above" in group else "DN80"
        material = of_group[group.removesuffix(" above DN300")]
        for number, cell in row.items():
            expected = float(cell) if cell else None if "iron" in group else 0
            assert allowable(material, f"Class {number}", temperature, valve_size=size) == expected


def test_every_cell_of_the_pn_tables():
    of_table = {row["pn_table"]: row["material"] for row in MATERIALS}
    for row in load_csv("pn-ratings.csv"):
        got = allowable(of_table[row["table"]], "PN 25", row["temperature_c"])
        assert got == pytest.approx(25 * float(row["share_of_pn"]))


@pytest.mark.parametrize("row", MATERIALS, ids=lambda row: row["material"])
def test_every_material_by_each_of_its_names(row):

    for name in filter(None, [row["material"], *row["also_called"].split("; ")]):
        (material,) = our_materials(name)
        assert (material.name, material.class_group, material.pn_table) == (
            row["material"],
            row["class_group"],
            row["pn_table"],
        )
        limits = (material.least_temperature, material.most_temperature)
        assert limits == (float(row["min_c"] or -50), float(row["max_c"]))


def test_between_the_rows_and_before_the_first():
    assert allowable("WCB", "300#", 175) == pytest.approx((45.1 + 43.8) / 2)
    assert allowable("WCB", "300#", 30) == 51.1
    assert allowable("WCB", "300#", "2OO") is None


@pytest.mark.parametrize(
    ("material", "rating", "expected"),
    [
        ("WCB", "Class 150", 30),  # 1.5 × 19.6 = 29.4
        ("WCB", "Class 300", 77),  # 76.65
        ("C12A", "Class 150", 30),  # 30 exactly
        ("LCB", "Class 600", 144),
        ("CF8M", "PN 25", 37.5),
        ("grey iron", "PN 40", 37.5),
        ("bronze", "Class 150", None),
    ],
)
def test_the_shell_test(material, rating, expected):
    assert figure("shell_test_bar_g", body_material=material, rating=rating) == expected


def test_every_cell_of_the_face_to_face_table():
    columns = {
        "globe PN 10-40": {"rating": "PN 25"},
        **{f"globe Class {number}": {"rating": f"{number}#"} for number in (150, 300, 600)},
        "wafer butterfly": {"rating": "PN 16", "body_type": "farfalla", "ends": "wafer"},
    }
    for row in load_csv("face-to-face.csv"):
        for column, lines in columns.items():
            expected = float(row[column]) if row[column] else None
            assert figure("face_to_face_mm", valve_size=f"DN{row['dn']}", **lines) == expected


@pytest.mark.parametrize(
    "lines",
    [
        {"ends": "flanged RTJ"},
        {"ends": "a saldare BW"},
        {"ends": ""},
        {"body_type": "angle"},
        {"body_type": ""},
        {"rating": "PN 63"},
        {"body_type": "butterfly", "ends": "flanged RF"},
        {"body_type": "butterfly", "ends": "wafer", "rating": "Class 600"},
    ],
)
def test_no_face_to_face_where_the_table_has_no_cell(lines):
    assert figure("face_to_face_mm", **lines) is None


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        # Q = 100 √(3.5 / 0.9991) = 187.17 m³/h, unchoked at F_L 0.9.
        ({"leakage_class": "IV"}, 311.9),
        ({"leakage_class": "II"}, 15597),
        ({"leakage_class": "III"}, 3119),
        ({"leakage_class": "IV-S1"}, 15.60),
        # Choked at 0.36 × (4.513 − 0.957 × 0.0234) = 1.617 bar: 127.2 m³/h.
        ({"leakage_class": "IV", "fl": "0.6"}, 212.0),
        # 1.8e-5 × 10 × 80 l/h; and with D = 7.6 √100 or the body's size, for 12 √100.
        ({"leakage_class": "V", "seat_diameter": "80 mm"}, 0.24),
        ({"leakage_class": "V"}, 0.228),
        ({"leakage_class": "V", "trim": "cage"}, 0.24),
        (
            {
                "leakage_class": "V",
                "seat_diameter": '2"',
                "shutoff_dp": "",
                "design_pressure": "20 bar",
            },
            0.3048,
        ),
        ({"leakage_class": "VI", "seat_diameter": "80 mm"}, 1.05 * 0.9),
        # (90² − 80²) / (100² − 80²) = 0.4722 of the way from 0.9 to 1.7.
        ({"leakage_class": "VI", "seat_diameter": "90 mm"}, 1.3417),
        ({"leakage_class": "VI", "seat_diameter": "24 mm"}, None),
        ({"leakage_class": "VI", "seat_diameter": "401 mm"}, None),
        ({"leakage_class": "V", "seat_diameter": "80"}, None),
        ({"leakage_class": "V", "shutoff_dp": "ten bar"}, None),
        ({"leakage_class": "IV", "rated_kv": ""}, None),
    ],
)
def test_the_allowed_leakage(lines, expected):
    assert figure("leakage_ml_min", **lines) == (expected and pytest.approx(expected, rel=1e-3))


@pytest.mark.parametrize("row", load_csv("ped-cases.csv"), ids=lambda row: " ".join(row.values()))
def test_the_published_ped_cases(row):
    state = {"is_gas": row["state"] == "gas", "is_hot": row["above_350_c"] == "yes"}
    group = int(row["fluid_group"])
    assert (
        ped_category(float(row["ps_bar"]), int(row["dn"]), group=group, **state) == row["category"]
    )


OIL = {"fluid": "Product 7", "density": "900 kg/m3", "vapour_pressure": "1 kPa(a)"}


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        ({"design_pressure": "40 bar"}, "SEP"),
        # Water boils at 1.513 bar(a) at 111.6 °C, and then PS · DN = 3200.
        ({"design_pressure": "40 bar", "design_temperature": "111 °C"}, "SEP"),
        ({"design_pressure": "40 bar", "design_temperature": "112 °C"}, "I"),
        (NITROGEN, "SEP"),
        (NITROGEN | {"fluid": "methane"}, "I"),
        (NITROGEN | {"hazards": "toxic", "design_pressure": "13 bar"}, "II"),
        (HOT_STEAM | {"valve_size": "DN150"}, "II"),
        (HOT_STEAM | {"valve_size": "DN150", "design_temperature": "351 °C"}, "III"),
        (OIL, None),
        (OIL | {"hazards": "non-flammable"}, None),
        (OIL | {"hazards": "nessuno", "design_pressure": "40 bar"}, "SEP"),
        (OIL | {"fluid": "gasolio", "design_pressure": "40 bar"}, "II"),
        ({"hazards": "radioactive"}, None),
        ({"design_pressure": "forty bar"}, None),
        (
            NITROGEN
            | {
                "design_pressure": "0.5 bar",
                "p1": "0.4 barg",
                "p2": "0.1 barg",
                "flow": "100 Nm3/h",
            },
            None,
        ),
    ],
)
def test_the_category_of_a_tag(lines, expected):
    assert figure("ped_category", **lines) == expected


def test_the_chart_has_the_design_point_and_the_rating_that_holds():
    chart = specified(**HOT_STEAM).rating_chart
    assert chart.design_point == (350, 36)
    assert [(line.name, dict(line.points)[350]) for line in chart.lines] == [
        ("Class 150 A216 WCB", 8.4),
        ("Class 300 A216 WCB", 37.6),
    ]


@pytest.mark.parametrize(
    ("lines", "expected", "within"),
    [
        # Steam tables: water boils at 120.2 °C at 2 bar(a).
        ({"t1": "165 degC", "p2": "2 bar(a)"}, 120.2, 0.1),
        # Dry ice sublimes at −78.5 °C, and propane boils at −42.1 °C.
        ({"fluid": "CO2", "t1": "-25 degC", "p1": "20 barg", "p2": "0 barg"}, -78.5, 0.3),
        ({"fluid": "propane", "t1": "15 degC", "p2": "0 barg"}, -42.1, 0.1),
        # Nitrogen's Joule–Thomson coefficient near 300 K is 0.21 K/bar.
        (NITROGEN | {"p2": "3 barg"}, 30 - 5 * 0.21, 0.1),
        (NITROGEN | {"fluid": "N2 99 %, argon 1 %", "p2": "3 barg"}, 30 - 5 * 0.21, 0.1),
    ],
)
def test_the_outlet_temperature(lines, expected, within):
    (result,) = size_tag([SOUND | {"flow": "1000 kg/h"} | lines])
    assert result.published(Formatter())["t2_c"] == pytest.approx(expected, abs=within)


def test_with_typed_properties_the_outlet_temperature_is_not_known():
    assert size_tag([SOUND | OIL])[0].t2 is None
