"""Picks the filled rows out of a worksheet's XML, without parsing the rest.

A million bordered rows, or a formula filled down to the last, would take a parser half a minute.
"""

import re
from collections.abc import Iterator
from typing import IO, NamedTuple
from xml.etree import ElementTree

_CHUNK = 2**21  # bytes
_MOST_BEFORE_THE_ROWS = 8 * _CHUNK
_ROWS_AT_A_TIME = 500
_START = re.compile(rb"<(?P<prefix>\w+:)?sheetData\s*(?P<empty>/)?>")
_MERGED = re.compile(rb"""mergeCell ref=["']([A-Z]{1,3}[0-9]{1,7}:[A-Z]{1,3}[0-9]{1,7})["']""")


def parse_xml(xml: bytes) -> ElementTree.Element:
    """No workbook has a DTD, and without one there are no entities to expand."""
    if b"<!DOCTYPE" in xml or b"\0" in xml[:8]:
        raise ValueError("DTD, or not UTF-8")
    return ElementTree.fromstring(xml)  # noqa: S314


class _Patterns(NamedTuple):
    value: re.Pattern[bytes]
    text_end: bytes
    formula: bytes
    row_start: bytes
    row_end: bytes
    empty_cell: re.Pattern[bytes]

    @classmethod
    def of(cls, prefix: bytes) -> "_Patterns":
        v = b"<" + prefix + b"v>"
        # A formula that gives nothing, 0 or an error does not fill a row by itself.
        value = v + rb"(?:(?!0<|<|#)|(?<!f>" + v + rb")(?<!/>" + v + rb")[^<])"
        return cls(
            value=re.compile(value),
            text_end=b"</" + prefix + b"t>",
            formula=b"</" + prefix + b"f>",
            row_start=b"<" + prefix + b"row",
            row_end=b"</" + prefix + b"row>",
            empty_cell=re.compile(b"<" + prefix + rb'c r="[^>/]*/>'),
        )

    def is_filled(self, xml: bytes) -> bool:
        if self.value.search(xml) or self.text_end in xml or b"v xml:space" in xml:
            return True
        return b"!" in xml and self.formula in xml  # a formula that draws on another sheet


class SheetXml:
    """`most` filled rows are kept, and the others only counted."""

    def __init__(self, stream: IO[bytes], most: int) -> None:
        self.row_count = 0
        self._most = most
        self._rows: list[bytes] = []
        self._are_numbered = True
        start, rest = self._find_the_start(stream)
        self._prefix = start["prefix"] or b""
        self._head = start.string[: start.start()] + b"<" + self._prefix + b"sheetData>"
        self._patterns = _Patterns.of(self._prefix)
        tail = self._scan(stream, rest)
        self.merged = [reference.decode() for reference in _MERGED.findall(tail)]

    def _find_the_start(self, stream: IO[bytes]) -> tuple[re.Match[bytes], bytes]:
        xml = b""
        while len(xml) < _MOST_BEFORE_THE_ROWS and (chunk := stream.read(_CHUNK)):
            xml += chunk
            if start := _START.search(xml):
                return start, xml[start.end() :]
        raise ValueError("no sheetData")

    def _scan(self, stream: IO[bytes], first: bytes) -> bytes:
        """Returns what follows the last row."""
        row_end = self._patterns.row_end
        opening = first.lstrip().partition(b">")[0]
        # Rows without numbers are known by their order, so none of those may be passed over.
        self._are_numbered = b" r=" in opening or self._patterns.row_start not in opening
        pending: list[bytes] = []
        chunk = first
        while chunk:
            rows, found, rest = chunk.rpartition(row_end)
            if found:
                self._take(b"".join([*pending, rows]))
                pending = []
            pending.append(rest)
            chunk = stream.read(_CHUNK)
        rows, found, tail = b"".join(pending).rpartition(row_end)  # one that a chunk's end cut
        if found:
            self._take(rows)
        return tail

    def _take(self, xml: bytes) -> None:
        """`xml` is whole rows, but for the closing tag of the last."""
        patterns = self._patterns
        if self._are_numbered and not patterns.is_filled(xml):
            return
        rows = xml.split(patterns.row_end)
        if self._are_numbered:
            rows = list(filter(patterns.is_filled, rows))
        self.row_count += len(rows)
        for row in rows[: self._most - len(self._rows)]:
            # Before it may stand rows that close themselves, and have only a height.
            own = row[row.rfind(patterns.row_start) :] if self._are_numbered else row
            self._rows.append(patterns.empty_cell.sub(b"", own) + patterns.row_end)

    def _parsed(self, rows: list[bytes]) -> ElementTree.Element:
        end = b"</%bsheetData></%bworksheet>" % (self._prefix, self._prefix)
        return parse_xml(b"".join([self._head, *rows, end]))

    def columns(self) -> list[ElementTree.Element]:
        """The elements that give the columns' widths, and hide them."""
        return self._parsed([]).findall("{*}cols/{*}col")

    def rows(self) -> Iterator[ElementTree.Element]:
        for start in range(0, len(self._rows), _ROWS_AT_A_TIME):
            yield from self._parsed(self._rows[start : start + _ROWS_AT_A_TIME])[-1]
