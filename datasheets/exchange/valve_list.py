"""A valve list as it was read: its records, where each came from, and what is in doubt."""

from dataclasses import dataclass, field

from django.utils.translation import gettext as _

from common.files.ledger import Doubt, Ledger
from datasheets.exchange.records.draft import Draft
from datasheets.exchange.tables.table import Layout, Table, of_values
from datasheets.fields.registry import FIELDS
from sizing.result import Result, Source

STORED_KEYS = frozenset(FIELDS)


@dataclass(slots=True)
class ValveList:
    """A position is the index of a record."""

    records: list[dict[str, object]] = field(default_factory=list)
    drafts: list[Draft] = field(default_factory=list)  # one for each record; none for JSON
    tables: list[Table] = field(default_factory=list)
    ledgers: list[Ledger] = field(default_factory=list)  # one for each worksheet
    skipped: list[str] = field(default_factory=list)  # what means nothing to us
    guessed: list[str] = field(default_factory=list)  # headings that were only partly understood
    json_keys: frozenset[str] = frozenset()  # those that any of its objects has, filled or not
    _columns: dict[tuple[int, str], frozenset[str]] = field(default_factory=dict)

    def columns_at(self, position: int) -> frozenset[str]:
        """The keys that the list has a cell for in that record, filled or not."""
        if not self.drafts:
            return self.json_keys
        draft = self.drafts[position]
        case = draft.texts.get("case", "")
        if (id(draft.table), case) not in self._columns:
            headings = (heading for _column, heading in of_values(draft.table.columns))
            keys = {heading.key for heading in headings if heading.case in ("", case)}
            keys |= {"pipe_in", "pipe_out"} if "pipes" in keys else set()
            self._columns[id(draft.table), case] = STORED_KEYS & keys
        return self._columns[id(draft.table), case]

    def cell(self, position: int, key: str | None) -> tuple[int, str]:
        """A value's row, or its number in a JSON list, and its heading."""
        if not self.drafts:
            return position + 1, key or ""
        draft = self.drafts[position]
        source = draft.sources.get(key or "")
        if source and draft.table.layout is not Layout.LIST and source.cell.row:
            return source.cell.row, f"{source.column.text} ({source.cell.address})"
        return draft.row, draft.heading_of(key or "")

    def place(self, position: int, key: str | None) -> str:
        """Where a value is in its table, in words. Empty for JSON."""
        if not self.drafts:
            return ""
        draft = self.drafts[position]
        source = draft.sources.get(key or "")
        if source and draft.table.layout is not Layout.LIST and source.cell.row:
            return _("Cell %(cell)s") % {"cell": draft.ledger.name_of(source.cell)}
        row, column = self.cell(position, key)
        template = _("Row %(row)s, column “%(column)s”") if column else _("Row %(row)s")
        text = template % {"row": row, "column": column}
        name = draft.ledger.worksheet.name
        return f"{name}, {text}" if name and len(self.tables) > 1 else text

    def doubts_at(self, position: int) -> list[Doubt]:
        return self.drafts[position].doubts if self.drafts else []

    def doubts(self) -> list[tuple[Doubt, list[str]]]:
        """All of the file's, each with the tags that rest on it."""
        tags: dict[int, dict[str, None]] = {}
        for draft in self.drafts:
            for doubt in draft.doubts:
                tags.setdefault(id(doubt), {})[draft.tag] = None
        return [
            (doubt, list(filter(None, tags.get(id(doubt), ()))))
            for ledger in self.ledgers
            for doubt in ledger.doubts()
        ]

    def loose_doubts(self) -> list[Doubt]:
        """Those that no case carries, such as one about a sheet that is not read."""
        carried = {id(doubt) for draft in self.drafts for doubt in draft.doubts}
        return [
            each for ledger in self.ledgers for each in ledger.doubts() if id(each) not in carried
        ]

    def annotate(self, position: int, result: Result) -> None:
        """Gives a record's result its source, and its doubts as warnings."""
        if self.drafts:
            draft = self.drafts[position]
            result.source = Source(draft.ledger.worksheet.name or None, draft.row)
            result.warnings += tuple(doubt.message for doubt in draft.doubts)
