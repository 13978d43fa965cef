"""Binds sheets into a book: cover, index, bookmarks, links and page numbers."""

from base64 import b64encode
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack
from io import BytesIO
from typing import NamedTuple

import pikepdf
from django.template.loader import render_to_string
from django.utils import timezone
from django.utils.translation import gettext as _

from datasheets.models import Project
from datasheets.sheet import blank
from datasheets.sheet.geometry import Box
from datasheets.sheet.lettering import PADDING, Lettering, text_width
from datasheets.sheet.pdf import saved
from datasheets.sheet.press import print_html

ROWS, SIZE = 56, 8.0
_INDEX = Box(10, 24, 192, 4.5 * (ROWS + 1))
_WIDTHS = (38, 86, 18, 38, 12)
_PT = 72 / 25.4


class Leaf(NamedTuple):
    tag: str
    service: str
    revision: str
    remark: str
    pdf: bytes | None  # None for a tag that is only named


def _shortened(text: str, box: Box, bold: bool) -> str:
    """The sheet itself has the whole text."""
    room = box.width - 2 * PADDING
    if text_width(text, SIZE, bold=bold) <= room:
        return text
    text = text[:90]
    while text_width(text + "…", SIZE, bold=bold) > room:
        text = text[:-1]
    return text + "…"


def _index_page(rows: Sequence[Sequence[str]]) -> Iterator[Lettering]:
    yield Lettering(_INDEX._replace(y=12, height=8), _("Index"), 13)
    headings = (_("Tag"), _("Service"), _("Rev."), _("Notes"), _("Page"))
    for number, (line, texts) in enumerate(
        zip(_INDEX.stack(ROWS + 1), [headings, *rows], strict=False)
    ):
        for column, (box, text) in enumerate(zip(line.split(*_WIDTHS), texts, strict=True)):
            if text:
                bold = not (number and column)
                yield Lettering(box, _shortened(text, box, bold), SIZE, "" if bold else "label")


def _front(project: Project, rows: list[list[str]], pages: int) -> bytes:
    """Cover and index, then an otherwise empty page for each of the rest, to carry its number."""
    labels = blank.title_block_labels()
    index = [list(_index_page(rows[start : start + ROWS])) for start in range(0, len(rows), ROWS)]
    context = {
        "project": project,
        "logo": b64encode(project.logo).decode(),
        "facts": [(labels[key], text) for key, text in project.title_block.items() if text],
        "today": timezone.localdate(),
        "index": index,
        "others": range(pages - 1 - len(index)),
        "pages": pages,
    }
    return print_html(render_to_string("datasheets/sheet/book.html", context))


def _link(book: pikepdf.Pdf, row: int, target: int) -> None:
    page, box = book.pages[1 + row // ROWS], _INDEX.stack(ROWS + 1)[1 + row % ROWS]
    corners = [_PT * mm for mm in (box.x, 297 - box.y - box.height, box.x + box.width, 297 - box.y)]
    name = pikepdf.Name
    link = pikepdf.Dictionary(
        Subtype=name.Link, Rect=corners, Border=[0, 0, 0], Dest=[book.pages[target].obj, name.Fit]
    )
    if "/Annots" not in page.obj:
        page.obj.Annots = pikepdf.Array()
    page.obj.Annots.append(book.make_indirect(link))


def bind(project: Project, leaves: Sequence[Leaf]) -> bytes:
    with ExitStack() as stack:
        front_pages = 1 + -(-len(leaves) // ROWS)
        sheets: list[pikepdf.Page] = []
        starts: dict[int, int] = {}
        for row, leaf in enumerate(leaves):
            if leaf.pdf:
                starts[row] = front_pages + len(sheets)
                sheets += stack.enter_context(pikepdf.open(BytesIO(leaf.pdf))).pages
        rows = [
            [*leaf[:4], str(starts[row] + 1) if row in starts else "–"]
            for row, leaf in enumerate(leaves)
        ]
        book = stack.enter_context(
            pikepdf.open(BytesIO(_front(project, rows, front_pages + len(sheets))))
        )
        pages: Iterable[pikepdf.Page] = list(book.pages)[front_pages:]
        for page, sheet in zip(pages, sheets, strict=True):
            page.add_underlay(sheet, None)
        with book.open_outline() as outline:
            outline.root[:] = [pikepdf.OutlineItem(_("Index"), 1)]
            for row, start in starts.items():
                outline.root.append(pikepdf.OutlineItem(leaves[row].tag, start))
                _link(book, row, start)
        return saved(book)
