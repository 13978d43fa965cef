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
FORMULA_STARTS = ("=", "+", "-", "@")  # a spreadsheet runs a cell that starts so
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_FULL_WIDTH = str.maketrans("０１２３４５６７８９．", "0123456789.")
_DECLARED_SEPARATOR = re.compile(r'"?sep=(.)"?[,;\t]*\r?\n', re.I)
_SEPARATORS = ";\t,|"  # of two that fit as well, the earlier wins
# How much of a file's start tells its encoding and its separator.
_SAMPLE_BYTES = 400
_SAMPLE_CHARACTERS = 100_000
_SAMPLE_ROWS = 60


def check_size(size: int) -> None:
    if size > MAX_BYTES:
        raise UnreadableFileError(
            _("The file is larger than %(limit)s MB. Split it.") % {"limit": MAX_BYTES // 2**20}
        )


def _wide_encoding(content: bytes) -> str | None:
    """UTF-16 or UTF-32 by the byte-order mark, or UTF-16 by the zero byte of each Latin letter."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if content.startswith(mark):
            return encoding
    sample = content[:_SAMPLE_BYTES]
    if sample.count(0) <= len(sample) // 3:
        return None
    zeros_come_second = sample[1::2].count(0) > sample[::2].count(0)
    return "utf-16-le" if zeros_come_second else "utf-16-be"


def decode(content: bytes) -> str:
    """By its byte-order mark, else as UTF-8, else as Windows saves Western text."""
    check_size(len(content))
    encoding = _wide_encoding(content)
    try:
        text = content.decode(encoding) if encoding else _unmarked(content)
    except UnicodeDecodeError:
        raise _not_text() from None
    text = text.replace("\ufeff", "").rstrip("\x1a\0")  # DOS's end of file, and padding
    if "\0" in text:
        raise _not_text()
    return text if text.isascii() else text.translate(_FULL_WIDTH)


def _not_text() -> UnreadableFileError:
    return UnreadableFileError(_("The file is not text. Save it as CSV in UTF-8."))


def _unmarked(content: bytes) -> str:
    """UTF-8 where it is that, and Windows-1252 for the other bytes: files get both by pasting."""
    text = content.decode("utf-8", "surrogateescape")
    # Western words never have four accents in a row; Cyrillic and Asian code pages always do.
    if re.search("[\udc80-\udcff]{4}", text):
        raise UnreadableFileError(_("The file's encoding cannot be told. Save it as CSV in UTF-8."))
    return re.sub("[\udc80-\udcff]", _as_windows_1252, text)


def _as_windows_1252(escaped_byte: re.Match[str]) -> str:
    return escaped_byte[0].encode("utf-8", "surrogateescape").decode("cp1252")


def _reader(text: str, separator: str) -> Iterator[list[str]]:
    return csv.reader(io.StringIO(text, newline=None), delimiter=separator, skipinitialspace=True)


def _evenness(sample: str, separator: str) -> tuple[float, int]:
    """A score for how many rows have the commonest width, and that width, to break a tie.

    Decimal commas make commas look uneven.
    """
    try:
        rows = [row for row in islice(_reader(sample, separator), _SAMPLE_ROWS) if any(row)]
    except csv.Error:
        return 0, 0
    widths = Counter(len(row) for row in rows if len(row) > 1)
    if not widths:
        return 0, 0
    count, width = max((count, width) for width, count in widths.items())
    # Semicolons and tabs are seldom there by chance, commas often.
    weight = 1 if separator == "," else 1.5
    return count * weight * min(width, 4), width


def _unguarded(cell: str) -> str:
    """Without the apostrophe that keeps a spreadsheet from running a text as a formula."""
    if cell.startswith("'") and cell.lstrip("'").startswith(FORMULA_STARTS):
        return cell[1:]
    return cell


def _filled_width(row: list[str]) -> int:
    """The number of its last cell that is not empty."""
    width = len(row)
    while width and not row[width - 1]:
        width -= 1
    return width


def _has_swallowed_rows(row: list[str], separator: str) -> bool:
    """An unclosed quote takes the rows after it into one cell, without any error."""
    most_separators = max(8, 2 * len(row))
    return any("\n" in cell and cell.count(separator) > most_separators for cell in row)


def split_rows(text: str) -> list[list[str]]:
    """Rows as a spreadsheet numbers them, empty ones included, with their cells trimmed."""
    if declared := _DECLARED_SEPARATOR.match(text):
        separator = declared[1]
        text = text[declared.end() :]
    else:
        sample = text[:_SAMPLE_CHARACTERS]
        separator = max(_SEPARATORS, key=lambda candidate: _evenness(sample, candidate))
    rows: list[list[str]] = []
    try:
        for row in _reader(text, separator):
            check_extent(len(rows) + 1, _filled_width(row))
            if _has_swallowed_rows(row, separator):
                raise csv.Error
            rows.append([_unguarded(cell.strip()) for cell in row])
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
