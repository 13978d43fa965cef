"""One case while it is put together: its texts by key, and where each came from."""

from dataclasses import dataclass, field

from common.files.cells import Cell
from common.files.ledger import Doubt, Ledger, Reason, Role, Use
from datasheets.exchange.records.values import Value
from datasheets.exchange.tables.table import Table
from sizing.messages import Param


@dataclass(slots=True)
class Draft:
    table: Table
    row: int  # of its flow, or else of its first value
    texts: dict[str, str]
    sources: dict[str, Value]
    doubts: list[Doubt] = field(default_factory=list)
    revision: str = ""  # as its row gives it

    @property
    def ledger(self) -> Ledger:
        return self.table.ledger

    @property
    def tag(self) -> str:
        return self.texts.get("tag", "")

    @property
    def first_cell(self) -> Cell:
        """Its tag's, if it has one of its own."""
        cells = [value.cell for value in self.sources.values() if value.cell.row]
        return (
            self.sources["tag"].cell
            if "tag" in self.sources and self.sources["tag"].cell.row
            else cells[0]
        )

    def heading_of(self, key: str) -> str:
        """As the file has it."""
        return self.sources[key].column.text if key in self.sources else ""

    def move(self, key: str, to: str, text: str | None = None) -> None:
        """Takes a value for another key's, perhaps in other words."""
        own = self.texts.pop(key)
        self.texts[to] = own if text is None else text
        self.sources[to] = self.sources.pop(key)
        self.ledger.note(self.sources[to].cell, Use(Role.VALUE, to))

    def set_aside(self, key: str) -> None:
        if self.texts.pop(key, None) is not None:
            self.ledger.note(self.sources.pop(key).cell, Use(Role.ASIDE, Reason.NOT_NEEDED))

    def doubt(self, key: str, why: str, **params: Param) -> None:
        """About the value of `key`."""
        self.add_doubt(self.ledger.doubt(self.sources[key].cell, why, key, **params))

    def add_doubt(self, doubt: Doubt) -> None:
        if doubt not in self.doubts:
            self.doubts.append(doubt)
