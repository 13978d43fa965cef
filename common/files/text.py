"""Delimited text: its encoding, its separator and its rows."""

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from django.utils.translation import gettext as _

from common.files.errors import UnreadableFileError

MAX_BYTES = 25 * 2**20
MAX_ROWS = 120_000
MAX_COLUMNS = 500
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_FULL_WIDTH = str.maketrans("０１２３４５６７８９．", "0123456789.")
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t]*\r?\n', re.I)


def check_size(size: int) -> None:
    if size > MAX_BYTES:
        raise UnreadableFileError(
            _("The file is larger than %(limit)s MB. Split it.") % {"limit": MAX_BYTES // 2**20}
        )


def decode(content: bytes) -> str:
    """By its byte-order mark, else as UTF-8, else as Windows saves Western text."""
    check_size(len(content))
    encoding = next((name for mark, name in _MARKS if content.startswith(mark)), None)
    start = content[:400]
    if encoding is None and start.count(0) > len(start) // 3:
        encoding = "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    try:
        text = content.decode(encoding) if encoding else _unmarked(content)
    except UnicodeDecodeError:
        text = "\0."
    text = text.replace("\ufeff", "").rstrip("\x1a\0")
    text = text if text.isascii() else text.translate(_FULL_WIDTH)
    if "\0" in text:
        raise UnreadableFileError(_("The file is not text. Save it as CSV in UTF-8."))
    return text


def _unmarked(content: bytes) -> str:
    """UTF-8 where it is that, and Windows-1252 for the other bytes: files get both by pasting."""
    text = content.decode("utf-8", "surrogateescape")
    # Western words never have four accents in a row; Cyrillic and Asian code pages always do.
    if re.search("[\udc80-\udcff]{4}", text):
        raise UnreadableFileError(_("The file's encoding cannot be told. Save it as CSV in UTF-8."))
    return re.sub(
        "[\udc80-\udcff]", lambda byte: bytes([ord(byte[0]) & 0xFF]).decode("cp1252"), text
    )


def _reader(text: str, separator: str) -> Iterator[list[str]]:
    return csv.reader(io.StringIO(text, newline=None), delimiter=separator, skipinitialspace=True)


def _evenness(sample: str, separator: str) -> tuple[float, int]:
    """How many rows have the commonest width. Decimal commas make commas look uneven."""
    try:
        rows = [row for row in islice(_reader(sample, separator), 60) if any(row)]
    except csv.Error:
        return 0, 0
    widths = Counter(len(row) for row in rows if len(row) > 1)
    if not widths:
        return 0, 0
    width, count = max(widths.items(), key=lambda item: (item[1], item[0]))
    # Semicolons and tabs are seldom there by chance, commas often.
    return count * (1 if separator == "," else 1.5) * min(width, 4), width


def _unguarded(cell: str) -> str:
    """Without the apostrophe that keeps a spreadsheet from running a text as a formula."""
    return cell[1:] if cell.startswith("'") and cell.lstrip("'")[:1] in tuple("=+-@") else cell


def split_rows(text: str) -> list[list[str]]:
    """Rows as a spreadsheet numbers them, empty ones included, with their cells trimmed."""
    if declared := _DECLARED.match(text):
        separator, text = declared[1], text[declared.end() :]
    else:
        separator = max(";\t,|", key=lambda mark: _evenness(text[:100_000], mark))
    rows: list[list[str]] = []
    try:
        for row in _reader(text, separator):
            rows.append([_unguarded(cell.strip()) for cell in row])
            check_extent(len(rows), max((i + 1 for i, c in enumerate(row) if c), default=0))
            # An unclosed quote swallows the rows after it without any error.
            if any("\n" in c and c.count(separator) > max(8, 2 * len(row)) for c in row):
                rows.pop()
                raise csv.Error
    except csv.Error as error:
        raise UnreadableFileError(
            _("Row %(row)s has a quotation mark that is never closed, or too long a cell.")
            % {"row": len(rows) + 1}
        ) from error
    return rows


def check_extent(rows: int, columns: int) -> None:
    if rows > MAX_ROWS or columns > MAX_COLUMNS:
        raise UnreadableFileError(
            _("The file has more than %(rows)s rows or %(columns)s columns. Split it.")
            % {"rows": MAX_ROWS, "columns": MAX_COLUMNS}
        )
