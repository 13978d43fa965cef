"""What users paste, on its way into a PDF, a file's name or a chart."""

import re
from io import BytesIO

import pikepdf
import pytest

from common.charts import Axis, Chart, Series, svg
from common.pdf.documents import join
from common.pdf.rendering import print_html
from datasheets.models import Project, Tag
from tests.support.cases import pdf_text


@pytest.mark.parametrize(
    ("characters", "printed"),
    [
        ("\u2029\u2028\x85\x00\x01\x0b\x0c\x1c\x7f\x9f", "PN 120 bar"),
        ("\u202e\u202b\u2067\u200f\u061c", "PN120 bar"),
        ("\ud800\uffff", "PN\ufffd120 bar"),
    ],
    ids=["separators and controls", "direction marks", "no characters"],
)
def test_a_pdf_prints_the_text_around_an_odd_character_in_order(characters, printed):
    html = "".join(f"<div>PN{character}120 bar</div>" for character in characters)
    document = join([(characters, print_html(html))])
    assert " ".join(pdf_text(document).split()) == " ".join([printed] * len(characters))


def test_a_paragraph_separator_stops_neither_a_sheet_nor_a_book(api, project, tag, work):
    Project.objects.update(name="Unità\u2029100 é", client="Città\u2029è\u2028più")
    Tag.objects.update(tag="FV\u20291", service="Acqua\u2029è fredda")
    job = api("post", f"projects/{project.pk}/books", {"record": True}).json()["id"]
    work()
    assert api("get", f"jobs/{job}").json()["message"] == ""
    book = api("get", f"jobs/{job}/file")
    text = pdf_text(book.content)
    assert all(words in text for words in ("Unità 100 é", "Città è più", "Acqua è fredda"))
    assert "Unit%C3%A0_100" in book.headers["Content-Disposition"]
    with pikepdf.open(BytesIO(book.content)) as document, document.open_outline() as outline:
        assert outline.root[-1].title == "FV 1"


@pytest.mark.parametrize(
    ("values", "ticks"),
    [
        ([-3, -1], [-3, -2.5, -2, -1.5, -1, -0.5, 0]),
        ([-15, 32], [-20, -10, 0, 10, 20, 30, 40]),
        ([0, 5e-324], [0, 0.2, 0.4, 0.6, 0.8, 1]),
        ([4, 1.7e308, float("nan")], [0, 1, 2, 3, 4]),
    ],
)
def test_a_linear_axis_spans_zero_and_its_values(values, ticks):
    drawn = svg(Chart("", Axis("x"), Axis("y"), [Series(list(enumerate(values)))]))
    labels = re.findall(r'text-anchor="end"[^>]*>([^<]+)', drawn)
    assert [float(label.replace("−", "-")) for label in labels] == ticks
