"""Cases and helpers that several tests use."""

import csv
import json
import re
import subprocess
from pathlib import Path

from catalog.valves.lookup import builtin_catalogue
from sizing.messages import Voice
from sizing.size import size_records

DATA = Path(__file__).parent.parent / "data"

# IEC 60534-2-1:2011, annex E, example 1: Kv 165.
WATER_POINT = {
    "case": "normal",
    "flow": "360 m3/h",
    "p1": "680 kPa(a)",
    "p2": "220 kPa(a)",
    "t1": "363 K",
    "density": "965.4 kg/m3",
    "viscosity": "0.326 cSt",
    "vapour_pressure": "70.1 kPa(a)",
    "critical_pressure": "22120 kPa(a)",
}
WATER = WATER_POINT | {"phase": "liquid", "valve_size": "150 mm", "fl": 0.9, "fd": 0.46}
# Example 3: Kv 67.2.
GAS = {
    "phase": "gas",
    "flow": "3800 Nm3/h",
    "p1": "680 kPa(a)",
    "p2": "450 kPa(a)",
    "t1": "433 K",
    "molar_mass": 44.01,
    "z": 0.991,
    "gamma": 1.3,
    "viscosity": "2.526 cSt",
    "valve_size": "100 mm",
    "fl": 0.85,
    "xt": 0.6,
    "fd": 0.42,
}


def load_json(name):
    return json.loads((DATA / name).read_text())


def load_csv(name):
    return list(csv.DictReader((DATA / name).read_text().splitlines()))


def size_all(records):
    return [result.published(Voice()) for result in size_records(records, builtin_catalogue())]


def size(record, **changes):
    return size_all([record | changes])[0]


def codes(result):
    return {warning["code"] for warning in result["warnings"]}


def pdf_text(content):
    command = ["pdftotext", "-layout", "-", "-"]
    return subprocess.run(command, input=content, capture_output=True, check=True).stdout.decode()


def sheet_line(text, label):
    """The words that follow `label` in its row of the sheet's left block."""
    row = next(row for row in text.splitlines() if f" {label} " in row + " ")
    return row.split(label, 1)[1].split()


def marked_lines(content, label):
    """The positions that have `label` in their REV. column."""
    command = ["pdftotext", "-bbox", "-l", "1", "-", "-"]
    page = subprocess.run(command, input=content, capture_output=True, check=True).stdout.decode()
    found = re.findall(r'xMin="([\d.]+)" yMin="([\d.]+)"[^>]*>([^<]+)<', page)
    words = [(float(x) * 25.4 / 72, float(y) * 25.4 / 72, text) for x, y, text in found]
    marks = [
        (x, y)
        for x, y, text in words
        if text == label and y < 260 and (10 < x < 16 or 116 < x < 122)
    ]
    return {
        int(text)
        for x, y, text in words
        for left, top in marks
        if 2 < x - left < 8 and abs(y - top) < 1
    }
