"""Why a file is refused as a list of valves."""

from collections.abc import Sequence

from django.utils.translation import gettext as _

from common.files.errors import UnreadableFileError
from common.files.ledger import Ledger, quoted
from datasheets.exchange.tables.listed import SEARCHED_ROWS, columns_under, is_wordy
from datasheets.exchange.tables.settling import note_columns
from datasheets.exchange.tables.table import FLOWS, Layout, Reading, Table, of_values
from datasheets.exchange.tables.worksheets import Sighting
from datasheets.exchange.valve_list import ValveList

MAX_CASES = 100_000
_MARGIN = 1.02  # of an estimate, within which the cases are counted instead
_HEADINGS_QUOTED = 8


def _too_many(worksheet: str = "") -> UnreadableFileError:
    text = _("The file has more than %(limit)s cases. Split it.")
    if worksheet:
        text = _("With the sheet “%(name)s”, the file has more than %(limit)s cases. Split it.")
    return UnreadableFileError(text % {"limit": MAX_CASES, "name": worksheet})


def check_count(cases: int, worksheet: str = "") -> None:
    if cases > MAX_CASES:
        raise _too_many(worksheet)


def _likely_cases(sighting: Sighting) -> float:
    """If all of a list's rows are like its first."""
    worksheet = sighting.ledger.worksheet
    if not sighting.headings:
        return 0
    flows = [each for each in of_values(sighting.headings.columns) if each[1].key in FLOWS]
    rows = [row for row in worksheet.rows[sighting.headings.rows.stop :] if row]
    cases = sum(
        len({heading.case for column, heading in flows if row.at(column.place)[:1].isdigit()})
        for row in rows
    )
    return cases / max(1, len(rows)) * worksheet.content.row_count


def check_likely_count(wanted: Sequence[Sighting]) -> None:
    """At once, and not after all of a file has been read."""
    cases = 0.0
    for sighting in wanted:
        worksheet = sighting.ledger.worksheet
        worksheet.check_rows()
        cases += _likely_cases(sighting)
        if cases > _MARGIN * MAX_CASES:
            raise _too_many(worksheet.name)


def _likeliest_table(ledger: Ledger, reading: Reading) -> Table | None:
    """Under the widest row of words, so that its headings can be named by hand."""
    rows = ledger.worksheet.rows
    wordy = [row for row in rows[:SEARCHED_ROWS] if is_wordy(row) and len(row.filled()) > 1]
    if not wordy or ledger.worksheet.is_hidden:
        return None
    headings = max(wordy, key=lambda row: len(row.filled()))
    body = [row.fitted(len(headings)) for row in rows if row.number > headings.number and row]
    return Table(ledger, reading, Layout.LIST, columns_under([headings], reading), body)


class NoValvesError(UnreadableFileError):
    """Says what the file has, and what it lacks. `found` has its sheets, but no records."""

    def __init__(self, found: ValveList, reading: Reading) -> None:
        self.found = found
        tables = (_likeliest_table(ledger, reading) for ledger in found.ledgers)
        table = next(filter(None, tables), None)
        sentences = [_("No row of headings was found.")]
        if table:
            found.tables = [table]
            note_columns(table)
            sentences.append(self._what_it_has(table))
        sentences.append(
            _(
                "A list or a form needs a tag, a flow, and an inlet pressure with an outlet"
                " pressure or a drop. Name the columns tag, flow, p1, p2 and so on."
            )
        )
        super().__init__(" ".join(sentences))

    @staticmethod
    def _what_it_has(table: Table) -> str:
        named = [column for column in table.columns if column.cells]
        unknown = [f"“{quoted(column.text)}”" for column in named if not column.heading]
        understood = [f"“{quoted(column.text)}”" for column in named if column.heading]
        return _("From %(cell)s on, understood: %(understood)s. Not understood: %(unknown)s.") % {
            "cell": table.ledger.name_of(named[0].cells[0]),
            "understood": ", ".join(understood) or "–",
            "unknown": ", ".join(unknown[:_HEADINGS_QUOTED]) or "–",
        }
