"""The doubts that a row's cases rest on: about the row as a whole, its cells and their columns."""

import re
from collections.abc import Sequence

from django.utils.translation import gettext_noop as _

from common.files.cells import Cell, Row
from common.files.ledger import Doubt, Reason, Role, Use
from common.files.seen import HIDDEN
from common.files.texts import is_filled, is_no_value
from datasheets.exchange.records.draft import Draft
from datasheets.exchange.records.notes import Notes, stated_units
from datasheets.exchange.records.values import Value
from datasheets.exchange.tables import vocabulary
from datasheets.exchange.tables.table import FLOWS, PRESSURES, Column, Layout, Table, of_values
from sizing.answers import answer_in
from sizing.reading.fields import Fields
from sizing.words import fold

_LONGEST_STATUS = 60  # characters; in a longer text, "deleted" may be about anything
_MAY_NAME_A_UNIT = re.compile(r"/|bar|psi|pa\b|scf|gpm", re.I)
_WORD = re.compile(r"[^\W\d]+")


def _says_withdrawn(text: str) -> bool:
    if len(text) > _LONGEST_STATUS:
        return False
    plain = text if text.isascii() else " ".join(map(fold, text.split()))
    return not vocabulary.WITHDRAWN.isdisjoint(_WORD.findall(plain.lower()))


class RowDoubts:
    def __init__(self, table: Table, notes: Notes) -> None:
        self.table = table
        self.ledger = table.ledger
        self.notes = notes
        self.is_an_export = table.is_an_export
        self.for_the_tag: list[tuple[Row, Doubt]] = []  # about rows that make no case
        self._hidden_columns = {column.place for column in table.columns if column.is_hidden}
        self._doubted = [column for column in table.columns if column.doubts]
        self._flows = [each for each in of_values(table.columns) if each[1].key in FLOWS]
        self._remarks = [
            column.place
            for column in table.columns
            if not column.heading
            or column.heading.key in ("tag", "service", "notes", "fluid", "flow")
        ]

    def of_case(self, row: Row, case: str) -> list[Doubt]:
        """Those about the cells that hold for it, and about their columns."""
        columns = self.table.columns
        doubts = [
            doubt
            for column in self._doubted
            if is_filled(row[column.place]) and _holds_for(column, case)
            for doubt in column.doubts
        ]
        own = (cell for column, cell in zip(columns, row, strict=True) if _holds_for(column, case))
        return doubts + self.ledger.doubts_at(own)

    def of_row(self, row: Row, values: Sequence[Value], cases: Sequence[str]) -> list[Doubt]:
        """Those that all its cases rest on."""
        doubts = list(self.table.doubts)
        in_sight = (each.cell for each in values if each.column.place not in self._hidden_columns)
        if cell := next((cell for cell in in_sight if cell.look.hidden in HIDDEN), None):
            doubts.append(self.ledger.doubt(cell, HIDDEN[cell.look.hidden]))
        if not self.is_an_export:
            doubts += self._of_remarks(row, values)
            doubts += self._of_flows(row, values, cases)
        return doubts

    def _of_remarks(self, row: Row, values: Sequence[Value]) -> list[Doubt]:
        doubts = []
        for cell in filter(None, (row[place] for place in self._remarks)):
            if cell[0].isdigit() or cell.look.is_struck:
                continue
            if _says_withdrawn(cell):
                why = _("It says “{text}”, but the row is not struck out, so it is read.")
                doubts.append(self.ledger.doubt(cell, why))
            elif " " in cell and self._gives_another_unit(cell, values):
                why = _("“{text}” names another unit than the one that is used.")
                doubts.append(self.ledger.doubt(cell, why))
        return doubts

    def _gives_another_unit(self, remark: Cell, values: Sequence[Value]) -> bool:
        if not _MAY_NAME_A_UNIT.search(remark):
            return False
        for value in values:
            key = value.heading.key
            stated = stated_units(remark, key) if key in ("flow", "p1") else {}
            used = Fields({key: value.text}).quantity(key) if stated else None
            if used and used.unit not in stated.values():
                return True
        return False

    def _of_flows(self, row: Row, values: Sequence[Value], cases: Sequence[str]) -> list[Doubt]:
        """A case whose flow is open stays, with an error. One whose flow is blank is left out."""
        doubts: list[Doubt] = []
        for column, heading in self._flows:
            cell = row[column.place]
            if cell[:1].isdigit() and not cell.look.is_struck:
                continue
            if cell and not cell.look.is_struck and answer_in(heading.key, cell).words:
                self.ledger.doubt(cell, _("The flow is still “{text}”."), heading.key)
            elif heading.case and heading.case not in cases:
                own = [value for value in values if value.heading.case == heading.case]
                doubts += filter(None, [self.of_a_case_left_out(Row(0, [cell]), own)])
        return doubts

    def of_a_case_left_out(self, row: Row, values: Sequence[Value]) -> Doubt | None:
        """`row` has its cell for the flow, and `values` are what it has beside that."""
        flows = row if len(row) == 1 else [row[column.place] for column, _heading in self._flows]
        pressures = [value for value in values if value.heading.key in PRESSURES]
        if self.table.layout is Layout.LIST:
            for value in values:
                self.ledger.note(value.cell, Use(Role.ASIDE, Reason.NO_CASE))
        for cell in filter(None, flows):
            if cell.look.is_struck:
                return self.ledger.doubts_at([cell])[0]
            if is_no_value(cell) and "not" in cell.casefold():
                return self.ledger.doubt(
                    cell, _("“{text}” stands in place of a flow, so its case is left out.")
                )
        own = [value for value in pressures if not self._is_shared(value, row)]
        if own and not any(flows):
            return self.ledger.doubt(
                own[0].cell, _("This pressure has no flow beside it, so its case is left out.")
            )
        return None

    def _is_shared(self, value: Value, row: Row) -> bool:
        """Whether the cell serves other cases too, as a merged one does."""
        others = (other for other in self.table.body if other is not row)
        is_listed = self.table.layout is Layout.LIST
        return not is_listed and any(other[value.column.place] is value.cell for other in others)

    def hand_out(self, drafts: Sequence[Draft]) -> None:
        """Gives the doubts about rows that make no case to the other cases of their tag."""
        place = self.table.place_of("tag")
        tags = {}
        tag = ""
        for row in self.table.body if self.for_the_tag else ():
            tags[id(row)] = tag = (place is not None and row[place]) or tag
        for row, doubt in self.for_the_tag:
            for draft in drafts:
                if draft.tag == tags[id(row)]:
                    draft.add_doubt(doubt)
        live = {draft.tag for draft in drafts}
        for row in self.table.struck if place is not None else ():
            assert place is not None
            cell = row[place]
            if cell and not cell.look.is_struck and cell not in live:
                why = _("All values of “{text}” are struck out, so no tag is made of it.")
                self.ledger.doubt(cell, why)


def _holds_for(column: Column, case: str) -> bool:
    return not column.heading or column.heading.case in ("", case)
