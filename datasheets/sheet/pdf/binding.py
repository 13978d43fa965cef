"""Binds sheets into a book: cover, index, bookmarks, links and page numbers."""

from base64 import b64encode
from collections.abc import Iterable, Iterator, Sequence
from io import BytesIO
from string import digits
from typing import NamedTuple

import pikepdf
from django.template.loader import render_to_string
from django.utils import timezone
from django.utils.translation import gettext as _

from common.pdf.characters import printable
from common.pdf.documents import as_bytes
from common.pdf.rendering import print_html
from datasheets.models import Project
from datasheets.sheet.line_texts import title_block_labels
from datasheets.sheet.pdf.geometry import Box
from datasheets.sheet.pdf.text_fit import PADDING, PlacedText, text_width

ROWS = 56  # on a page of the index
SIZE = 7.5  # pt
FOOTER_SIZE = 7.0
PAGE_HEIGHT = 297  # mm
_FOOTER = Box(10 - PADDING, 286.2, 40, 3.1)
_INDEX = Box(10, 24, 192, 4.5 * (ROWS + 1))
_WIDTHS = (28, 47, 48, 26, 11, 21, 11)
_PT = 72 / 25.4  # in a millimetre


class Leaf(NamedTuple):
    """A tag in a book: its row of the index, and its sheet."""

    tag: str
    service: str
    valve: str
    maker: str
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


def _index_page(rows: Sequence[Sequence[str]]) -> Iterator[PlacedText]:
    yield PlacedText(_INDEX._replace(y=12, height=8), _("Index"), 13)
    headings = (
        _("Tag"),
        _("Service"),
        _("Model"),
        _("Manufacturer"),
        _("Rev."),
        _("Notes"),
        _("Page"),
    )
    for row_box, texts in zip(_INDEX.stack(ROWS + 1), [headings, *rows], strict=False):
        for column, (box, text) in enumerate(zip(row_box.split(*_WIDTHS), texts, strict=True)):
            if text:
                bold = texts is headings or column == 0
                yield PlacedText(box, _shortened(text, box, bold), SIZE, "" if bold else "label")


def _printed(bodies: Iterable[Iterable[PlacedText]], **more: object) -> pikepdf.Pdf:
    """A page for each body."""
    context = {"bodies": list(map(list, bodies)), **more}
    return pikepdf.open(
        BytesIO(print_html(render_to_string("datasheets/sheet/book.html", context)))
    )


def _cover(project: Project) -> pikepdf.Pdf:
    labels = title_block_labels()
    return _printed(
        [],
        project=project,
        logo=b64encode(project.logo).decode(),
        facts=[(labels[key], text) for key, text in project.title_block.items() if text],
        today=timezone.localdate(),
    )


def _number_pages(book: pikepdf.Pdf, pages: Sequence[pikepdf.Page]) -> None:
    """From stamps that are drawn once, since to lay out each page would take a minute."""
    start = f"{_('Page')} "
    end = f"/ {len(pages)}"
    texts = [start, end, *digits]
    with _printed([PlacedText(_FOOTER, text, FOOTER_SIZE, "label")] for text in texts) as drawn:
        stamps = [book.copy_foreign(page.as_form_xobject()) for page in drawn.pages]
    for number, page in enumerate(pages[1:], 2):
        content = "Q"
        x = 0.0
        for text in (start, *str(number), " ", end):
            if text in texts:
                name = pikepdf.Name(f"/Stamp{texts.index(text)}")
                page.add_resource(stamps[texts.index(text)], pikepdf.Name.XObject, name)
                content += f" q 1 0 0 1 {_PT * x:.3f} 0 cm {name} Do Q"
            x += text_width(text, FOOTER_SIZE, bold=False)
        page.contents_add(b"q\n", prepend=True)
        page.contents_add(f"\n{content}".encode())


def _link(book: pikepdf.Pdf, page: pikepdf.Page, box: Box, target: pikepdf.Page) -> None:
    top = PAGE_HEIGHT - box.y  # a PDF measures from the foot of the page
    corners = [_PT * mm for mm in (box.x, top - box.height, box.x + box.width, top)]
    name = pikepdf.Name
    link = pikepdf.Dictionary(
        Subtype=name.Link, Rect=corners, Border=[0, 0, 0], Dest=[target.obj, name.Fit]
    )
    if "/Annots" not in page.obj:
        page.obj.Annots = pikepdf.Array()
    page.obj.Annots.append(book.make_indirect(link))


def bind(project: Project, leaves: Sequence[Leaf]) -> bytes:
    firsts = range(0, len(leaves), ROWS)  # the first row of each page of the index
    starts: dict[int, int] = {}  # by row, the page on which its sheet begins, from 0
    with _cover(project) as book:
        for row, leaf in enumerate(leaves):
            if leaf.pdf:
                starts[row] = len(firsts) + len(book.pages)
                with pikepdf.open(BytesIO(leaf.pdf)) as sheet:
                    book.pages.extend(sheet.pages)
        rows = []
        for row, leaf in enumerate(leaves):
            page = str(starts[row] + 1) if row in starts else "–"
            rows.append(
                [leaf.tag, leaf.service, leaf.valve, leaf.maker, leaf.revision, leaf.remark, page]
            )
        for place, first in enumerate(firsts, 1):
            with _printed([_index_page(rows[first : first + ROWS])], ruled=True) as index:
                book.pages.insert(place, index.pages[0])
        pages = list(book.pages)
        row_boxes = _INDEX.stack(ROWS + 1)
        _number_pages(book, pages)
        with book.open_outline() as outline:
            outline.root[:] = [pikepdf.OutlineItem(_("Index"), 1)]
            for row, start in starts.items():
                outline.root.append(pikepdf.OutlineItem(printable(leaves[row].tag), start))
                _link(book, pages[1 + row // ROWS], row_boxes[1 + row % ROWS], pages[start])
        return as_bytes(book)
