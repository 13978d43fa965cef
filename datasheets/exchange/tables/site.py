"""The site's air pressure, which a file states once and which all its gauge pressures rest on."""

from collections.abc import Iterator, Sequence

from django.utils.translation import gettext_noop as _

from common.files.cells import Cell, Rows, cell_at
from common.files.ledger import Ledger, Reason, Role, Use
from common.files.texts import is_filled, with_unit
from datasheets.exchange.tables import vocabulary
from datasheets.exchange.tables.headings import MAX_HEADING, Heading, words_of
from datasheets.exchange.tables.kinds_of_cell import spots_of
from datasheets.exchange.tables.labels import LineReader
from datasheets.exchange.tables.table import Column, Table, of_values

_ROWS_SEARCHED = 60


def _in_tables(tables: Sequence[Table]) -> Iterator[tuple[Ledger, Cell]]:
    for table in tables:
        for column, heading in of_values(table.columns):
            if heading.key == "atmosphere":
                for cell in filter(is_filled, {row[column.place] for row in table.body}):
                    yield table.ledger, cell.saying(with_unit(cell, heading.unit))


def _covers(ledgers: Sequence[Ledger]) -> list[tuple[Ledger, Rows]]:
    """The first rows of the sheets that hold no valves."""
    others = (each for each in ledgers if each.set_aside_for is Reason.OTHER_SHEET)
    return [(ledger, ledger.worksheet.rows[:_ROWS_SEARCHED]) for ledger in others]


def _on_covers(ledgers: Sequence[Ledger], like: Table) -> Iterator[tuple[Ledger, Cell]]:
    for ledger, rows in _covers(ledgers):
        reader = LineReader(like.reading)
        for row in rows:
            lines = reader.lines_in(row, spots_of(row)) if _speaks_of_the_site(row) else []
            for line in lines:
                if line.key == "atmosphere" and line.values and line.column.heading:
                    cell = line.values[0].cell
                    yield ledger, cell.saying(with_unit(cell, line.column.heading.unit))


def _speaks_of_the_site(row: Sequence[Cell]) -> Cell | None:
    """The cell that does, in a row with a number."""
    if not any(letter.isdigit() for cell in row for letter in cell[:MAX_HEADING]):
        return None
    texts = (cell for cell in row if cell[:1].isalpha() and not cell.look.is_struck)
    for cell in texts:
        words = words_of(cell[:MAX_HEADING])
        concepts = vocabulary.concepts_of(words)
        if "altitude" in concepts or concepts >= {"atmosphere", "pressure"}:
            return cell
    return None


def _mentions(tables: Sequence[Table], ledgers: Sequence[Ledger]) -> Iterator[tuple[Ledger, Cell]]:
    notes = [(table.ledger, table.notes[:_ROWS_SEARCHED]) for table in tables]
    for ledger, rows in (*notes, *_covers(ledgers)):
        yield from ((ledger, cell) for row in rows if (cell := _speaks_of_the_site(row)))


def lend_the_atmosphere(tables: Sequence[Table], ledgers: Sequence[Ledger]) -> None:
    """To the tables that have none. One that cannot be lent is a doubt on their valves."""
    lacking = [table for table in tables if table.body and table.place_of("atmosphere") is None]
    if not lacking:
        return
    stated = [*_in_tables(tables), *_on_covers(ledgers, lacking[0])]
    if len({cell for _ledger, cell in stated}) == 1:
        ledger, cell = stated[0]
        ledger.note(cell, Use(Role.VALUE, "atmosphere"))
        why = _("“{text}” is the file's only atmospheric pressure, and is taken for every valve.")
        doubt = ledger.doubt(cell, why, "atmosphere")
        for table in lacking:
            # It has no place on their sheets.
            value = cell_at(0, 0, cell)
            table.add_column(Column(0, "", None), Heading("atmosphere"), [value] * len(table.body))
            table.doubts.append(doubt)
    elif found := next(iter(stated), None) or next(_mentions(lacking, ledgers), None):
        ledger, cell = found
        why = _("“{text}” speaks of the site's air pressure, but is not used for this valve.")
        doubt = ledger.doubt(cell, why, "atmosphere")
        for table in lacking:
            table.doubts.append(doubt)
