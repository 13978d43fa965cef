"""Cells as a person sees them, for tables of plain figures: catalogues and flow tests."""

from django.utils.translation import gettext_noop as _

from common.files.cells import EMPTY, NUMBER, PLAIN, Cell, Hidden, Rows
from common.files.footnotes import power_in, split_marks
from common.files.ledger import Ledger, Reason, Role, Use
from common.files.number_formats import shown_by

HIDDEN: dict[str, str] = {
    Hidden.ROW: _("Its row is hidden, and is read all the same. Remove it if it no longer holds."),
    Hidden.COLUMN: _(
        "Its column is hidden, and is read all the same. Remove it if it no longer holds."
    ),
}


def as_a_number_is_seen(cell: Cell, ledger: Ledger, *, with_its_unit: bool = True) -> Cell:
    """Without its footnote mark, and with the unit of its format. Empty if it is struck out."""
    look = cell.look
    if look is NUMBER or (look is PLAIN and cell[-1] in "0123456789"):
        return cell
    if not look.formula or look.is_uncalculated:
        ledger.doubt_of_its_look(cell)
    if look.is_struck:
        ledger.note(cell, Use(Role.ASIDE, Reason.STRUCK))
        return EMPTY
    if look.number_format:
        unit = shown_by(look.number_format).after.strip(" ()*") if with_its_unit else ""
        return cell.saying(f"{cell} {unit}".strip())
    power = power_in(cell)
    if power and not power.is_bare:
        return cell.saying(power.text)
    return cell if power or look.is_uncalculated else cell.saying(split_marks(cell).text)


def doubt_hidden_rows(rows: Rows, ledger: Ledger) -> None:
    for row in rows:
        first = next(filter(None, row), EMPTY)
        if first.look.hidden == Hidden.ROW:
            ledger.doubt(first, HIDDEN[Hidden.ROW])
