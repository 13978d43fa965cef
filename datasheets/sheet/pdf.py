"""A sheet's PDF: the blank form is drawn once per language, and the values laid over it."""

from collections.abc import Iterable
from contextlib import ExitStack
from functools import cache
from io import BytesIO

import pikepdf
from django.template.loader import render_to_string
from django.utils import translation

from datasheets.record import CalculationRecord
from datasheets.sheet import blank
from datasheets.sheet.filling import Filling
from datasheets.sheet.press import print_html
from datasheets.sheet.sources import Sheet


@cache
def _blank(language: str) -> bytes:
    with translation.override(language):
        return print_html(render_to_string("datasheets/sheet/blank.html", blank.context()))


def saved(document: pikepdf.Pdf) -> bytes:
    output = BytesIO()
    document.save(output, deterministic_id=True)
    return output.getvalue()


def render(sheet: Sheet, language: str, *, record: bool = False) -> bytes:
    with translation.override(language):
        context = Filling(sheet).context()
        if record:
            context["record"] = CalculationRecord(
                sheet.records, sheet.results, sheet.preferences, sheet.circuit
            )
        html = render_to_string("datasheets/sheet/values.html", context)
    with (
        pikepdf.open(BytesIO(print_html(html))) as document,
        pikepdf.open(BytesIO(_blank(language))) as form,
    ):
        document.pages[0].add_underlay(form.pages[0], None)
        return saved(document)


def join(sheets: Iterable[tuple[str, bytes]]) -> bytes:
    """One PDF from several, with a bookmark for each name."""
    with ExitStack() as stack:
        book = stack.enter_context(pikepdf.new())
        with book.open_outline() as outline:
            for name, content in sheets:
                first_page = len(book.pages)
                book.pages.extend(stack.enter_context(pikepdf.open(BytesIO(content))).pages)
                outline.root.append(pikepdf.OutlineItem(name, first_page))
        return saved(book)
