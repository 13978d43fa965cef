"""Short lists in files that are large for ordinary reasons, and long lists."""

import re
import zipfile
from io import BytesIO

from tests.support.workbooks import HEADINGS, valve, xlsx

SHORT = [HEADINGS, *(valve(f"FV-{number}") for number in range(18))]
FIRST_FREE = len(SHORT) + 1
LAST_ROW, LAST_COLUMN = 1_048_575, 16_383


def with_rows(content, rows, sheet=1):
    """The workbook with that XML after its last row. A library would take long to write it."""
    output = BytesIO()
    with (
        zipfile.ZipFile(BytesIO(content)) as source,
        zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as target,
    ):
        for name in source.namelist():
            part = source.read(name)
            if name.endswith(f"sheet{sheet}.xml"):
                part = re.sub(b"</sheetData>", lambda end: rows.encode() + end[0], part)
            target.writestr(name, part)
    return output.getvalue()


def _filled_down(row, count, sheets=SHORT, sheet=1):
    numbers = range(FIRST_FREE, FIRST_FREE + count)
    return with_rows(xlsx(sheets), "".join(row.replace("#", str(at)) for at in numbers), sheet)


def _stray(book, sheet):
    sheet.write(LAST_ROW, 0, "x")
    sheet.write(0, LAST_COLUMN, "x")


def _merged_note(_count):
    content = xlsx([*SHORT, [], ["A note"]])
    merged = '</sheetData><mergeCells><mergeCell ref="A21:XFD1048576"/></mergeCells><sheetData>'
    return with_rows(content, merged)


def long_list(rows, cases=1):
    flows = (
        ["Flow (m3/h)"]
        if cases == 1
        else [f"Flow {case} (m3/h)" for case in ("min", "norm", "max")]
    )
    head = [
        "Tag",
        "Service",
        "Fluid",
        "Phase",
        *flows,
        "P1 (barg)",
        "P2 (barg)",
        "Temp (°C)",
        "Density (kg/m3)",
        "Viscosity (cP)",
    ]
    body = (
        [
            f"FV-{n}",
            f"Line {n}",
            "oil",
            "liquid",
            *[f"{10 + n / 100:.2f}"] * cases,
            f"{5 + n % 97 / 10:.1f}",
            "2.5",
            str(20 + n % 60),
            str(800 + n % 170),
            "1.2",
        ]
        for n in range(rows)
    )
    return "\n".join(map(",".join, (head, *body))).encode()


_LOG = {"List": SHORT, "Log": [["Time", "Flow (m3/h)", "Pressure (barg)"]]}
_CSV = "\n".join(",".join(map(str, row)) for row in SHORT)
# Each is given how many rows the clutter has.
ORDINARY = {
    "formats in the last column": lambda count: _filled_down('<row r="#"><c r="XFD#" s="0"/></row>', count),
    "borders far down": lambda count: _filled_down('<row r="#"><c r="A#" s="0"/><c r="B#" s="0"/><c r="C#" s="0"/></row>', count),
    "row heights far down": lambda count: _filled_down('<row r="#" ht="20" customHeight="1"/>', count),
    "a huge merged note": _merged_note,
    "a stray x": lambda _count: xlsx(SHORT, more=_stray),
    "a formula that gives nothing": lambda count: _filled_down('<row r="#"><c r="G#" t="str"><f>IF(A#="","",C#)</f><v></v></c></row>', count),
    "a formula that gives 0": lambda count: _filled_down('<row r="#"><c r="G#"><f>C#*2</f><v>0</v></c></row>', count),
    "empty rows of text": lambda count: (_CSV + "\n,,,,," * count).encode(),
    "an unrelated sheet": lambda count: _filled_down('<row r="#"><c r="A#"><v>#</v></c><c r="B#"><v>4.5</v></c><c r="C#"><v>6</v></c></row>', count, _LOG, 2),
}  # fmt: skip
