"""What the commands and the exports give for the lists of tests/data."""

import csv
import json
import re
import tempfile
from contextlib import contextmanager
from io import StringIO
from pathlib import Path

from tests.support.commands import run
from tests.support.released import sample_tags
from tests.support.released.engineer import workbook_rows
from tests.support.released.files import DATA, read_json
from tests.support.released.sheets import pdf_rows

FILES = ("valve-list.csv", "elenco-valvole.csv", "tender-list.xlsx")
LISTS = (*FILES, "published-cases", "computed-cases", "samples")
IMPORTED = LISTS[:-1]  # a wrong value among the samples would stop the import
FLOW_TESTS = ("bench-39mm-water.csv", "bench-39mm-nitrogen.csv", "bench-39mm-cavitation.csv")
LANGUAGES = ("en", "it")
# For each list, the flags of `sheet`. The last has continuation pages and a calculation record.
PDFS = {name: [] for name in IMPORTED} | {"odd-samples": ["--record", "--cv"]}
_CATALOGUES = {"built-in": [], "own": ["--catalog", DATA / "course-catalogue.csv"]}
_ODD = ("five-cases", "long-texts", "two-phase-typed", "steam-loud", "wrong-unreadable")


def content_of(name):
    if name in FILES:
        return (DATA / name).read_bytes()
    if name.endswith("-cases"):
        cases = [{"tag": each["id"]} | each["input"] for each in read_json(DATA / f"{name}.json")]
    else:
        cases = [
            {"tag": tag} | {key: text for key, text in case.items() if text}
            for tag, own in (sample_tags.TAGS | sample_tags.WRONG).items()
            for case in own
            if name == "samples" or tag in _ODD
        ]
    return json.dumps(cases).encode()


@contextmanager
def _as_a_file(name):
    with tempfile.TemporaryDirectory() as folder:
        (file := Path(folder, name)).write_bytes(content_of(name))
        yield file


def _worded(result):
    """With its warnings as rows of text, so that a difference names the warning."""
    return result | {"warnings": [f"{w['code']}: {w['message']}" for w in result["warnings"]]}


def sized(name):
    found = {}
    with _as_a_file(name) as file:
        for language in LANGUAGES:
            found["exit code"], output, _errors = run("size", file, "--json", "--lang", language)
            found[language] = list(map(_worded, json.loads(output)))
        found["text"] = run("size", file)[1].splitlines()
    worded = ("substance", "warnings", "error")
    found["it"] = [{key: result[key] for key in worded} for result in found["it"]]
    return found


def _in_brief(candidate):
    """Its points' other keys are those of `size`."""
    return candidate | {"points": [[case["kv"], case["travel"]] for case in candidate["points"]]}


def selected():
    """The best candidates of each tag, from the built-in valves and from a catalogue file."""
    found = {}
    for name, flags in _CATALOGUES.items():
        found[name] = json.loads(run("select", DATA / FILES[0], "--json", "--top", 3, *flags)[1])
        for tag in found[name]:
            tag["candidates"] = list(map(_in_brief, tag["candidates"]))
    return found


def selected_again(released):
    """The very valves of `selected`'s recording, as they are judged today, in that order."""
    from datasheets.exchange.lists import read_list  # the recorder runs where there is none

    records = read_list(content_of(FILES[0])).records
    found = {}
    for name, flags in _CATALOGUES.items():
        found[name] = []
        for tag in released[name]:
            cases = [
                record | {"tag": model, "valve": model}
                for model in (candidate["valve"] for candidate in tag["candidates"])
                for record in records
                if record["tag"] == tag["tag"]
            ]
            with tempfile.TemporaryDirectory() as folder:
                (file := Path(folder, "named.json")).write_text(json.dumps(cases))
                alone = json.loads(run("select", file, "--json", *flags)[1])
            candidates = [_in_brief(each["candidates"][0]) for each in alone]
            found[name].append(alone[0] | {"tag": tag["tag"], "candidates": candidates})
    return found


def reduced(name):
    return json.loads(run("bench", DATA / name, "--json")[1])


def printed(name):
    with _as_a_file(name) as file:
        found, pdf = {}, file.with_name("sheets.pdf")
        for language in LANGUAGES:
            found["exit code"] = run("sheet", file, "-o", pdf, "--lang", language, *PDFS[name])[0]
            found[language] = pdf_rows(pdf.read_bytes())
    return found


def exported(engineer, name):
    project = engineer.api("post", "projects", {"name": name})["id"]
    answer = engineer.import_list(project, content_of(name))

    def export(kind):
        return engineer.get(f"/projects/{project}/export/?format={kind}").content

    return {
        "import": answer,
        "csv": _by_heading(_csv_rows(export("csv"), ",", ".")),
        "csv-comma": _by_heading(_csv_rows(export("csv-comma"), ";", ",")),
        "xlsx": _by_heading(workbook_rows(export("xlsx"))),
        # Its results are those of `size`.
        "json": [
            case | {"result": {key: case["result"][key] for key in ("kv", "state")}}
            for case in json.loads(export("json"))
        ],
    }


def list_template(engineer):
    (headings,) = workbook_rows(engineer.get("/list-template/").content)
    return dict.fromkeys(headings, True)


def _csv_rows(content, delimiter, decimal):
    """Unrounded figures become numbers, since their last digits may differ."""
    unrounded = re.compile(rf"-?\d+[{decimal}]\d{{7,}}(e-?\d+)?")
    return [
        [float(cell.replace(decimal, ".")) if unrounded.fullmatch(cell) else cell for cell in row]
        for row in csv.reader(StringIO(content.decode("utf-8-sig")), delimiter=delimiter)
    ]


def _by_heading(rows):
    headings, *body = rows
    return [dict(zip(headings, row, strict=True)) for row in body]
