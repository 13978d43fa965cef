"""Finished PDFs: saved alike every time, and joined."""

from collections.abc import Iterable
from contextlib import ExitStack
from io import BytesIO

import pikepdf

from common.pdf.characters import printable


def as_bytes(document: pikepdf.Pdf) -> bytes:
    output = BytesIO()
    document.save(output, deterministic_id=True)
    return output.getvalue()


def join(documents: Iterable[tuple[str, bytes]]) -> bytes:
    """One PDF from several, with a bookmark for each name."""
    with ExitStack() as stack:
        book = stack.enter_context(pikepdf.new())
        with book.open_outline() as outline:
            for name, content in documents:
                first_page = len(book.pages)
                # It stays open, since its pages are copied only when the whole is saved.
                document = stack.enter_context(pikepdf.open(BytesIO(content)))
                book.pages.extend(document.pages)
                outline.root.append(pikepdf.OutlineItem(printable(name), first_page))
        return as_bytes(book)
