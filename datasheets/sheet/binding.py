"""Binds sheets into a book: cover, index, bookmarks, links and page numbers."""

from base64 import b64encode
from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from io import BytesIO
from itertools import chain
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
AT_A_TIME = 50  # sheets: laid out all at once, 500 would take 200 MB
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


def _pages(first: int, total: int, bodies: Sequence[object], **cover: object) -> bytes:
    """Numbered pages, each with its letterings if it has any."""
    context = {"bodies": list(enumerate(bodies, first)), "pages": total, **cover}
    return print_html(render_to_string("datasheets/sheet/book.html", context))


def _front(project: Project, rows: list[list[str]], total: int) -> Iterator[bytes]:
    labels = blank.title_block_labels()
    yield _pages(
        1,
        total,
        [],
        project=project,
        logo=b64encode(project.logo).decode(),
        facts=[(labels[key], text) for key, text in project.title_block.items() if text],
        today=timezone.localdate(),
    )
    for number, start in enumerate(range(0, len(rows), ROWS), 2):
        yield _pages(number, total, [list(_index_page(rows[start : start + ROWS]))])


def _numbered(sheets: Sequence[pikepdf.Page], first: int, total: int) -> bytes:
    with pikepdf.open(BytesIO(_pages(first, total, [None] * len(sheets)))) as part:
        for page, sheet in zip(part.pages, sheets, strict=True):
            page.add_underlay(sheet, None)
        return saved(part)


def _page_count(pdf: bytes) -> int:
    with pikepdf.open(BytesIO(pdf)) as document:
        return len(document.pages)


def _body(pdfs: Sequence[bytes], first: int, total: int) -> Iterator[bytes]:
    for start in range(0, len(pdfs), AT_A_TIME):
        with ExitStack() as stack:
            opened = (pikepdf.open(BytesIO(pdf)) for pdf in pdfs[start : start + AT_A_TIME])
            sheets = [page for each in opened for page in stack.enter_context(each).pages]
            yield _numbered(sheets, first, total)
        first += len(sheets)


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
    total = front_pages = 1 + -(-len(leaves) // ROWS)
    starts: dict[int, int] = {}
    for row, leaf in enumerate(leaves):
        if leaf.pdf:
            starts[row] = total
            total += _page_count(leaf.pdf)
    rows = [
        [*leaf[:4], str(starts[row] + 1) if row in starts else "–"]
        for row, leaf in enumerate(leaves)
    ]
    pdfs = [leaf.pdf for leaf in leaves if leaf.pdf]
    parts = chain(_front(project, rows, total), _body(pdfs, front_pages + 1, total))
    with pikepdf.open(BytesIO(next(parts))) as book:
        for part in parts:
            with pikepdf.open(BytesIO(part)) as piece:
                book.pages.extend(piece.pages)
        with book.open_outline() as outline:
            outline.root[:] = [pikepdf.OutlineItem(_("Index"), 1)]
            for row, start in starts.items():
                outline.root.append(pikepdf.OutlineItem(leaves[row].tag, start))
                _link(book, row, start)
        return saved(book)
