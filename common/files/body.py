"""The rows under a table's headings, sorted into values, notes and what is struck out."""

from collections.abc import Sequence
from typing import NamedTuple

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from common.files.cells import Row, Rows
from common.files.errors import UnreadableFileError
from common.files.ledger import Ledger, Reason
from sizing.numbers import is_bare_number


class Body(NamedTuple):
    rows: Rows  # all as wide as the headings
    struck: Rows
    notes: Rows  # titles and footnotes among and under them


def _is_a_note(row: Row) -> bool:
    """A note is one text, though a merged cell repeats it along the row."""
    texts = set(filter(None, row))
    return len(texts) < 2 and not any(map(is_bare_number, texts))


def is_struck(row: Row) -> bool:
    """A running number, or a remark such as "deleted", may be left standing."""
    if not any(cell.look.is_struck for cell in row):
        return False
    cells = row.filled()
    struck = [cell for cell in cells if cell.look.is_struck]
    live_numbers = sum(cell[0].isdigit() and not cell.look.is_struck for cell in cells)
    if not live_numbers and sum(cell[0].isdigit() for cell in struck) > 1:
        return True
    return live_numbers <= 1 and 2 * len(struck) > len(cells)


def _check_for_a_slip(row: Row, width: int, ledger: Ledger) -> None:
    """In a text file, a stray separator pushes the rest of its row to the right."""
    if any(cell[:1].isdigit() for cell in row[width:]):
        raise UnreadableFileError(
            _("Row %(row)s has more cells than the headings. Look for a stray separator.")
            % {"row": row.number}
        )
    if any(row[width:]):
        why = gettext_noop(
            "Its row has more cells than the headings, so values may be out of place."
        )
        ledger.doubt(next(filter(None, row)), why)


def body_of(rows: Rows, headings: Sequence[Row], ledger: Ledger) -> Body:
    """`rows` are those under the `headings`. All but its rows of values are noted in the ledger."""
    width = max(map(len, headings))
    written = max(ledger.worksheet.content.widths.get(row.number, 0) for row in headings)
    body = Body([], [], [])
    for row in rows:
        if row in headings:
            ledger.set_aside(row, Reason.REPEATED_HEADING)
            continue
        is_note = _is_a_note(row)
        if len(row) > width and not is_note:
            if written:
                _check_for_a_slip(row, written, ledger)
            is_note = not any(row[:width])
            ledger.set_aside(row[width:], Reason.NO_HEADING)
        if is_note:
            ledger.set_aside(row, Reason.TITLE)
            body.notes.append(row)
        elif is_struck(row):
            ledger.set_aside(row, Reason.STRUCK)
            body.struck.append(row.fitted(width))
        else:
            body.rows.append(row.fitted(width))
    return body
