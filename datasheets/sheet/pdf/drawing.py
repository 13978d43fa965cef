"""A sheet's PDF: the blank form is drawn once per language, and the values laid over it."""

from functools import cache
from io import BytesIO

import pikepdf
from django.template.loader import render_to_string
from django.utils import translation

from common.pdf.documents import as_bytes
from common.pdf.rendering import print_html
from datasheets.sheet.calculation_record import CalculationRecord
from datasheets.sheet.data import Sheet
from datasheets.sheet.pdf import blank
from datasheets.sheet.pdf.filling import Filling


@cache
def _blank(language: str) -> bytes:
    with translation.override(language):
        return print_html(render_to_string("datasheets/sheet/blank.html", blank.context()))


def render(sheet: Sheet, language: str, *, record: bool = False) -> bytes:
    with translation.override(language):
        context = Filling(sheet).context()
        if record:
            context["record"] = CalculationRecord.of(sheet)
        html = render_to_string("datasheets/sheet/values.html", context)
    with (
        pikepdf.open(BytesIO(print_html(html))) as document,
        pikepdf.open(BytesIO(_blank(language))) as form,
    ):
        document.pages[0].add_underlay(form.pages[0], None)
        return as_bytes(document)
