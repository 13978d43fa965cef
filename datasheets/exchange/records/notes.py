"""What titles and footnotes say of a table's units, and which of them could change a value."""

import re
from functools import cached_property

from django.utils.translation import gettext_noop as _

from common.files.cells import Cell
from common.files.footnotes import Note, notes_in, split_marks, units_in
from common.files.ledger import Doubt, Role, Use, quoted
from datasheets.exchange.tables import vocabulary
from datasheets.exchange.tables.headings import KINDS, words_of
from datasheets.exchange.tables.table import Column, Table
from sizing.units import Basis, Kind, Unit, find_unit
from sizing.words import fold

_MOST_NOTES = 300
_CHANGES_A_VALUE = re.compile(
    r"[x×]\s?1[.,']?000|thousand|per (valve|train|line|pump)|each (valve|of)|two valves"
    r"|gl[iy][ck]ol|in parallel|split|per valvola|migliaia|je ventil|par vanne|por v[aá]lvula",
    re.I,
)
_WORD = re.compile(r"[^\W\d]+")
_CLAUSES = re.compile(r"[;,]|\.\s|\s(?:and|e|und|et|y)\s|\s/\s")
_OF_OTHER_PRESSURES = {"design", "vapour", "critical", "shutoff", "atmosphere"}
_STEAM = ("steam", "vapore", "dampf", "vapeur", "vapor")


def says_withdrawn(text: str) -> bool:
    """Whether it has a word such as "deleted"."""
    plain = text.lower() if text.isascii() else " ".join(map(fold, text.split()))
    return "not used" in plain or not vocabulary.WITHDRAWN.isdisjoint(_WORD.findall(plain))


def _bases_in(text: str) -> set[str]:
    """ "(g)" for "All pressures are gauge"."""
    words = words_of(text)
    if "pressure" not in vocabulary.concepts_of(words):
        return set()
    return {vocabulary.BASES[word] for word in words if word in vocabulary.BASES and len(word) > 2}


def _phases_in(text: str) -> list[str]:
    """Of "liquid", "gas" and "steam"."""
    words = [word.removesuffix("s").removesuffix("se") or word for word in words_of(text)]
    words = ["gas" if word == "ga" else word for word in words]
    concepts = vocabulary.concepts_of(words)
    found = {
        "liquid": "liquid" in concepts or "water" in words,
        "gas": "gas" in concepts or "vapour" in words,
        "steam": any(word in _STEAM for word in words),
    }
    return [phase for phase, is_named in found.items() if is_named]


def stated_units(text: str, key: str) -> dict[str, Unit]:
    """What a sentence says of the key's unit: by the phase that it is for, or "" for any."""
    kind = KINDS.get(key)
    units = {}
    for clause in _CLAUSES.split(text):
        own = [
            each.unit
            for each in units_in(clause)
            if each.unit.kind is kind and not each.follows_a_number
        ]
        concepts = vocabulary.concepts_of(words_of(clause))
        is_about_another = kind is Kind.PRESSURE and bool(concepts & _OF_OTHER_PRESSURES)
        is_absolute_as_a_rule = key in ("vapour_pressure", "critical_pressure", "atmosphere")
        if (
            len(own) == 1
            and not concepts & {"kv", "cv"}
            and is_about_another == is_absolute_as_a_rule
        ):
            for phase in (_phases_in(clause) if kind is Kind.FLOW else []) or [""]:
                units[phase] = own[0]
    return units


def _with_basis(text: str, unit: Unit | None) -> dict[str, Unit]:
    """The unit as gauge or absolute, if the text says which."""
    bases = _bases_in(text)
    is_about_another = vocabulary.concepts_of(words_of(text)) & _OF_OTHER_PRESSURES
    if not unit or len(bases) != 1 or is_about_another:
        return {}
    found = find_unit(unit.difference.name + min(bases), Kind.PRESSURE)
    return {"": found} if found else {}


def _said_by(note: Note, key: str, own: Unit | None) -> dict[str, Unit]:
    said = stated_units(note.text, key)
    if not said:
        return _with_basis(note.text, own)
    unit = said.get("")
    if key in ("p1", "p2") and unit and unit.basis is Basis.PLAIN:  # "Gauge pressures, in kPa"
        return _with_basis(note.text, unit) or said
    return said


def _differs(unit: Unit, own: Unit, key: str) -> bool:
    if unit.kind is not Kind.PRESSURE:
        return unit != own
    is_open = key == "dp" or Basis.PLAIN in (unit.basis, own.basis)
    return unit.difference != own.difference or not (is_open or unit.basis is own.basis)


class Notes:
    def __init__(self, table: Table) -> None:
        self.table = table
        self.ledger = table.ledger
        self.all = list(notes_in(table.notes[:_MOST_NOTES]))
        self.by_mark = {note.mark: note for note in self.all if note.mark}

    @cached_property
    def _marks_in_use(self) -> set[str]:
        cells = (
            cell
            for row in self.table.body
            for cell in row
            if not cell[-1:].isdigit() or not cell.isascii()
        )
        return {mark for cell in set(cells) for mark in split_marks(cell).marks}

    def is_pointed_to(self, note: Note) -> bool:
        """Whether it is about the cells that bear its mark, and so not about all."""
        return bool(note.mark) and note.mark in self._marks_in_use

    def _general(self, column: Column, key: str) -> list[Note]:
        """Those that state a unit for the whole column: no single value points to them."""
        telling = [
            note
            for note in self.all
            if stated_units(note.text, key) or (key in ("p1", "p2") and _bases_in(note.text))
        ]
        return [
            note for note in telling if note.mark in column.marks or not self.is_pointed_to(note)
        ]

    def units_for(self, column: Column, key: str, own_unit: str) -> dict[str, str]:
        """By phase, for a column whose heading has no unit, or neither gauge nor absolute.

        Where it has one, and a note another, that is a doubt.
        """
        kind = KINDS.get(key)
        if kind is None:
            return {}
        own = find_unit(own_unit, kind)
        stated = {} if own else stated_units(column.text, key)
        for note in self._general(column, key):
            said = _said_by(note, key, own)
            if own and any(_differs(unit, own, key) for unit in said.values()):
                why = _("“{text}” gives another unit than the heading does, whose unit is used.")
                column.doubts.append(self.ledger.doubt(note.cell.saying(note.text), why, key))
            elif said and (not own or own.basis is Basis.PLAIN):
                self.ledger.note(note.cell, Use(Role.UNIT, key))
                column.doubts += self._if_contradicted(note, said, stated, key)
                stated = said | stated
        return {phase: unit.name for phase, unit in stated.items()}

    def _if_contradicted(
        self, note: Note, said: dict[str, Unit], stated: dict[str, Unit], key: str
    ) -> list[Doubt]:
        if all(stated.get(phase, unit) == unit for phase, unit in said.items()):
            return []
        why = _("“{text}” gives another unit than an earlier note does, whose unit is used.")
        return [self.ledger.doubt(note.cell.saying(note.text), why, key)]

    def doubt_if_about_the_process(self, cell: Cell, remark: str) -> None:
        """Of a footnote or a comment on a name, such as a tag or a fluid."""
        if units_in(remark) or _CHANGES_A_VALUE.search(remark) or says_withdrawn(remark):
            why = _("“{text}” is read as it stands, but its note says: “{note}”")
            self.ledger.doubt(cell, why, note=quoted(remark))

    def unit_by_remark(self, cell: Cell, remark: str, key: str, own_unit: str) -> str:
        """Of a footnote or a comment on one value. Any that could change it is a doubt."""
        kind = KINDS.get(key)
        own = find_unit(own_unit, kind) if kind else None
        said = set(stated_units(remark, key).values())
        if len(said) == 1 and (own is None or _differs(min(said, key=str), own, key)):
            unit = said.pop()
            if own:
                why = _("“{text}” is taken in {unit}, since its note says: “{note}”")
                self.ledger.doubt(cell, why, key, unit=unit.symbol, note=quoted(remark))
            return unit.name
        has_a_value = any(
            each.unit.kind is kind and each.follows_a_number for each in units_in(remark)
        )
        has_a_basis = key in ("p1", "p2") and any(
            word in vocabulary.BASES for word in words_of(remark) if len(word) > 2
        )
        if has_a_value or has_a_basis or len(said) > 1 or _CHANGES_A_VALUE.search(remark):
            why = _("“{text}” is read as it stands, but its note says: “{note}”")
            self.ledger.doubt(cell, why, key, note=quoted(remark))
        return ""
