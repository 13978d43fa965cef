"""One set of tags, in random layouts, languages, units and formats, gives the same cases or a doubt."""

import csv
import random
from io import StringIO

import pytest

from sizing.size import size_records
from tests.support.workbooks import ods, whole, xls, xlsx

pytestmark = pytest.mark.once

# English, Italian, German, French, Spanish. Written apart from the reader's own tables.
WORDS = {
    "tag": ("Tag No.", "Sigla", "MSR-Nr.", "Repère", "Tag"),
    "phase": ("State", "Stato", "Aggregatzustand", "État", "Estado"),
    "case": ("Case", "Caso", "Betriebsfall", "Cas", "Caso"),
    "flow": ("Flow rate", "Portata", "Durchfluss", "Débit", "Caudal"),
    "p1": (
        "Upstream pressure",
        "Pressione a monte",
        "Eintrittsdruck",
        "Pression d'entrée",
        "Presión aguas arriba",
    ),
    "p2": (
        "Outlet pressure",
        "Pressione a valle",
        "Nachdruck",
        "Pression aval",
        "Presión de salida",
    ),
    "t1": ("Temperature", "Temperatura", "Temperatur", "Température", "Temperatura"),
    "density": ("Density", "Massa volumica", "Dichte", "Masse volumique", "Densidad"),
    "liquid": ("Liquid", "Liquido", "flüssig", "Liquide", "Líquido"),
    "min": ("Min", "Minima", "min.", "Mini", "Mín."),
    "normal": ("Norm", "Normale", "normal", "Normal", "Normal"),
    "max": ("Max", "Massima", "max.", "Maxi", "Máx."),
}
CASES = ("min", "normal", "max")
PER_CASE = ("flow", "p1", "p2")
# From kg/h, bar(a), °C and kg/m³.
UNITS = {
    "flow": {"kg/h": lambda v: v, "t/h": lambda v: v / 1e3, "MT/D": lambda v: v * 0.024, "lb/hr": lambda v: v / 0.45359237},
    "p1": {"bara": lambda v: v, "barg": lambda v: v - 1.01325, "ata": lambda v: v / 0.980665, "psig": lambda v: (v - 1.01325) * 14.503774, "ate": lambda v: (v - 1.01325) / 0.980665, "mmH2O g": lambda v: (v - 1.01325) * 10197.162},
    "t1": {"°C": lambda v: v, "°F": lambda v: v * 1.8 + 32, "K": lambda v: v + 273.15},
    "density": {"kg/m³": lambda v: v, "kg/dm3": lambda v: v / 1e3, "lb/ft3": lambda v: v / 16.018463},
}  # fmt: skip
UNITS["p2"] = UNITS["p1"]
TAGS = {
    "FV-101": {"flow": (2000, 9000, 12500), "p1": (7, 6.5, 6), "p2": (2, 3, 4), "t1": 40, "density": 850},
    "10-LV-7": {"flow": (150, 410, 640), "p1": (21, 21, 20), "p2": (9, 9.5, 11), "t1": 85, "density": 1190},
    "PCV 33A": {"flow": (31000, 52000, 77000), "p1": (4.2, 4, 3.9), "p2": (3, 3, 3.1), "t1": 5, "density": 999},
}  # fmt: skip


class Writer:
    def __init__(self, chance):
        self.chance = chance
        language = chance.randrange(5)
        self.word = {key: words[language] for key, words in WORDS.items()}
        self.unit = {key: chance.choice(list(units)) for key, units in UNITS.items()}
        self.keys = chance.sample(list(UNITS), len(UNITS))
        self.brackets = chance.choice(["{} ({})", "{} [{}]", "{}, {}"])

    def value(self, tag, key, case=0):
        given = TAGS[tag][key]
        return float(f"{UNITS[key][self.unit[key]](given[case] if key in PER_CASE else given):.7g}")

    def heading(self, key, case=""):
        return self.brackets.format(f"{self.word[key]} {case}".strip(), self.unit[key])

    def cases_down(self):
        word, once = self.word, self.chance.random() < 0.5
        rows = [[word["tag"], word["case"], word["phase"], *map(self.heading, self.keys)]]
        for tag in TAGS:
            for at, case in enumerate(CASES):
                own = (self.value(tag, key, at) for key in self.keys)
                rows.append(["" if once and at else tag, word[case], word["liquid"], *own])
        return rows

    def _side_by_side(self):
        return [(key, at) for key in self.keys for at in (range(3) if key in PER_CASE else [0])]

    def cases_side_by_side(self):
        word, columns = self.word, self._side_by_side()
        named = (self.heading(key, word[CASES[at]] * (key in PER_CASE)) for key, at in columns)
        body = (
            [tag, word["liquid"], *(self.value(tag, *each) for each in columns)] for tag in TAGS
        )
        return [[word["tag"], word["phase"], *named], *body]

    def three_rows_of_headings(self):
        word, columns = self.word, self._side_by_side()
        return [
            [word["tag"], word["phase"], *("" if at else word[key] for key, at in columns)],
            ["", "", *(word[CASES[at]] * (key in PER_CASE) for key, at in columns)],
            ["", "", *(self.unit[key] for key, _at in columns)],
            *self.cases_side_by_side()[1:],
        ]

    def slashes(self):
        word = self.word
        cases = "/".join(word[case] for case in CASES)
        rows = [
            [
                word["tag"],
                word["phase"],
                *(self.heading(key, cases * (key in PER_CASE)) for key in self.keys),
            ]
        ]
        for tag in TAGS:
            own = (
                tuple(self.value(tag, key, at) for at in range(3))
                if key in PER_CASE
                else self.value(tag, key)
                for key in self.keys
            )
            rows.append([tag, word["liquid"], *own])
        return rows

    def across(self):
        down = self.chance.choice([self.cases_down, self.cases_side_by_side])()
        return [list(row) for row in zip(*down, strict=True)]

    def form(self, tag):
        word, order = self.word, self.chance.sample(range(3), 3)
        rows = [
            [word["tag"], tag, "", word["phase"], word["liquid"]],
            ["", "", *(word[CASES[at]] for at in order)],
        ]
        return rows + [
            [word[key], self.unit[key], *(self.value(tag, key, at) for at in order)]
            for key in self.keys
        ]

    def stacked_forms(self):
        return [row for tag in TAGS for row in (*self.form(tag), [])]

    def sheets(self):
        if self.chance.random() < 0.15:
            return {f"Sheet {at}": self.form(tag) for at, tag in enumerate(TAGS)}
        layouts = [
            self.cases_down,
            self.cases_side_by_side,
            self.three_rows_of_headings,
            self.slashes,
            self.across,
            self.stacked_forms,
        ]
        titles = [["Plant 7"], ["Doc. 4410-01", "Rev. C"], []] * (self.chance.random() < 0.5)
        margin = [""] * self.chance.randrange(3)
        return {"List": [margin + row for row in titles + self.chance.choice(layouts)()]}


def as_text(cell, mark):
    if isinstance(cell, tuple):
        return " / ".join(as_text(each, mark) for each in cell)
    return f"{cell:.7g}".replace(".", mark) if isinstance(cell, float) else cell


def saved(sheets, chance):
    mark = chance.choice(".,")
    if len(sheets) == 1 and chance.random() < 0.5:
        text = StringIO()
        rows = ([as_text(cell, mark) for cell in row] for row in sheets["List"])
        csv.writer(text, delimiter=chance.choice(";\t" if mark == "," else ",;\t")).writerows(rows)
        return text.getvalue().encode(chance.choice(["utf-8", "utf-8-sig", "cp1252", "utf-16"]))
    typed = {
        name: [
            [as_text(cell, mark) if isinstance(cell, tuple) else cell for cell in row]
            for row in rows
        ]
        for name, rows in sheets.items()
    }
    return chance.choice([xlsx, xlsx, xls, ods])(typed)


def test_the_same_cases_come_from_any_layout():
    wanted = {
        (tag, case): pytest.approx(
            (own["flow"][at], own["p1"][at], own["p2"][at], own["t1"], own["density"]), rel=1e-4
        )
        for tag, own in TAGS.items()
        for at, case in enumerate(CASES)
    }
    asked = []
    for seed in range(120):
        chance = random.Random(seed)
        found = whole(saved(Writer(chance).sheets(), chance))
        results = size_records(found.records)
        if found.doubts() or any(result.problems for result in results):
            asked.append(seed)
            continue
        read = {
            (r.tag, r.case): (
                r.mass_flow * 3600,
                r.p1 / 1e5,
                r.p2 / 1e5,
                r.properties["t1"] - 273.15,
                r.density,
            )
            for r in results
        }
        assert (len(results), read) == (len(wanted), wanted), seed
    assert len(asked) <= 3, asked  # or the property could hold by doubting everything
