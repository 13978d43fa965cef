"""Rows that share a tag are one valve: what is written once is passed to its other rows."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from sizing.keys import CASE_KEYS, KEYS, Record, is_blank
from sizing.messages import Message, Term, message
from sizing.messages import gettext_noop as _
from sizing.reading.phase import is_gas
from sizing.words import fold

CASE_NAMES = {
    word: name
    for name, words in {
        "min": "min minimum minimo minima",
        "normal": "normal norm nor normale",
        "max": "max maximum massimo massima",
    }.items()
    for word in words.split()
}

# Values that a row may borrow, in groups that stand for one another, and what must be the same
# in both rows for that. Flows and pressures are never borrowed.
_BORROWED: tuple[tuple[tuple[str, ...], tuple[str, ...]], ...] = (
    (("molar_mass",), ()),
    (("critical_pressure", "ff"), ()),
    (("density", "specific_gravity"), ("t1",)),
    (("gas_density",), ("t1", "p1")),
    (("viscosity",), ("t1",)),
    (("vapour_pressure",), ("t1",)),
    (("gamma",), ("t1",)),
    (("z",), ("t1",)),
    (("t1",), ()),  # last, so that the others compare temperatures as they were typed
)


@dataclass(slots=True)
class Row:
    record: dict[str, object]
    borrowed: list[str] = field(default_factory=list)

    def notes(self) -> list[Message]:
        template = _("{label}: left empty, so the value of the other cases was used.")
        return [
            message("carried_over", key, template, label=Term(KEYS[key].label))
            for key in self.borrowed
        ]


def case_name(text: object) -> str | None:
    if is_blank(text):
        return None
    return CASE_NAMES.get(fold(str(text)), str(text).strip())


def tag_name(record: Record) -> str | None:
    return None if is_blank(record.get("tag")) else str(record["tag"]).strip()


def group_by_tag(records: Sequence[Record]) -> list[list[int]]:
    """The positions of each valve's rows. A row without a tag is a valve of its own."""
    groups: dict[object, list[int]] = {}
    for position, record in enumerate(records):
        groups.setdefault(tag_name(record) or position, []).append(position)
    return list(groups.values())


def complete_rows(records: Sequence[Record]) -> list[Row]:
    """Fill the blanks in the rows of one valve."""
    rows = [Row({k: v for k, v in record.items() if not is_blank(v)}) for record in records]
    if len(rows) == 1:
        return rows
    shared: dict[str, object] = {}
    for row in reversed(rows):
        shared |= {key: value for key, value in row.record.items() if key not in CASE_KEYS}
    for row in rows:
        row.record = shared | row.record
    for keys, same in _BORROWED:
        _lend(rows, keys, same)
    return rows


def _lend(rows: list[Row], keys: tuple[str, ...], same: tuple[str, ...]) -> None:
    lenders: list[Row] = []
    borrowers: list[Row] = []
    for row in rows:
        (lenders if any(key in row.record for key in keys) else borrowers).append(row)
    if not lenders or not borrowers:
        return
    values = {key: lenders[0].record[key] for key in keys if key in lenders[0].record}
    if any(lender.record.get(key) != values.get(key) for lender in lenders for key in keys):
        return
    if "density" in values and any(is_gas(row.record) for row in rows):
        same += ("p1",)  # a gas's density follows its pressure
    temperatures = {str(row.record["t1"]) for row in rows if "t1" in row.record}

    def is_alike(row: Row, lender: Row, key: str) -> bool:
        if key == "t1" and key not in row.record:  # it will get the one temperature there is
            return len(temperatures) <= 1
        return row.record.get(key) == lender.record.get(key)

    for row in borrowers:
        if any(all(is_alike(row, lender, key) for key in same) for lender in lenders[:20]):
            row.record |= values
            row.borrowed += values
