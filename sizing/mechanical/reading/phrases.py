"""Finds known phrases in a text, however it is spaced, cased or punctuated."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import Generic, NamedTuple, TypeVar

T = TypeVar("T")
Atoms = tuple[str, ...]

_DENIED_BY_WORD_BEFORE = frozenset({"no", "non", "not", "without", "senza", "ne", "nor", "neither"})
_DENIED_BY_WORD_AFTER = frozenset({"free", "less"})
_CARRIES_A_DENIAL_ON = frozenset({"or", "o"})  # "not toxic or flammable"
# With one of these left over, the phrases that were found may mean their opposite, or nothing.
_DOUBTS = _DENIED_BY_WORD_BEFORE | {
    "never", "none", "except", "excluded", "escluso", "esclusa", "vietato", "na", "optional",
    "option", "opzionale", "eventuale", "if", "se", "?",
}  # fmt: skip
_SHORT_FORMS = ((r"\bw/o\b|\bs/(?=[a-z]{3})", " without "), (r"\bn/a\b", "na"))
_FOOTNOTE = re.compile(
    r"[(\[]\s*(?:see |vedi )?not[ae]\s*[0-9]+\s*[)\]]|(?:\*+|\([0-9]\))\s*$", re.I
)


def without_footnote(text: str) -> str:
    """The text without a reference such as "(note 3)"."""
    return _FOOTNOTE.sub(" ", text).strip()


@lru_cache(maxsize=4096)
def atoms_of(text: str) -> Atoms:
    """Its runs of letters and of digits: "CF8M" and "cf-8 m" are both cf, 8, m."""
    plain = unicodedata.normalize("NFKD", text).casefold()
    bare = "".join(letter for letter in plain if not unicodedata.combining(letter))
    for short, whole in _SHORT_FORMS:
        bare = re.sub(short, whole, bare)
    return tuple(re.findall(r"[^\W\d_]+|\d+|[#?]", bare))


class Said(NamedTuple, Generic[T]):
    """What a text says, in the meanings of a `Vocabulary`."""

    meanings: tuple[T, ...]  # each once, in the text's order
    denied: tuple[T, ...]  # as in "non-flammable" and "PTFE-free"
    rest: Atoms  # what is neither a phrase nor a filler

    @property
    def is_doubtful(self) -> bool:
        """A word is left over that could turn the sense around."""
        return not _DOUBTS.isdisjoint(self.rest)


class Vocabulary(Generic[T]):
    """Phrases by their meaning, separated by semicolons. Where two overlap, the longer wins."""

    def __init__(
        self, phrases: Mapping[T, str] | Iterable[tuple[T, str]], fillers: str = ""
    ) -> None:
        pairs = phrases.items() if isinstance(phrases, Mapping) else phrases
        self.meanings: dict[Atoms, list[T]] = {atoms: [] for atoms in _each_of(fillers)}
        for meaning, texts in pairs:
            for atoms in _each_of(texts):
                self.meanings.setdefault(atoms, []).append(meaning)
        self.longest = max(map(len, self.meanings), default=0)

    def overrule(self, meaning: T, phrases: Iterable[str]) -> None:
        """Gives those phrases this meaning alone."""
        self.meanings |= {atoms: [meaning] for atoms in map(atoms_of, phrases) if atoms}
        self.longest = max(map(len, self.meanings), default=0)

    def _phrase_at(self, atoms: Atoms, start: int) -> Atoms:
        for length in range(min(self.longest, len(atoms) - start), 0, -1):
            if atoms[start : start + length] in self.meanings:
                return atoms[start : start + length]
        return ()

    def read(self, text: str) -> Said[T]:
        """Every phrase in the text, and what is left."""
        atoms = atoms_of(text)
        meanings: list[T] = []
        denied: list[T] = []
        rest: list[str] = []
        position = 0
        follows_a_denial = False
        while position < len(atoms):
            phrase = self._phrase_at(atoms, position)
            if not phrase:
                rest.append(atoms[position])
                follows_a_denial = atoms[position] in _DENIED_BY_WORD_BEFORE
                position += 1
                continue
            position += len(phrase)
            found = self.meanings[phrase]
            following = atoms[position] if position < len(atoms) else ""
            if found and follows_a_denial:
                rest.pop()
                denied += found
                if following in _CARRIES_A_DENIAL_ON and self._phrase_at(atoms, position + 1):
                    rest.append(following)
                    position += 1
                    continue
            elif found and following in _DENIED_BY_WORD_AFTER:
                position += 1
                denied += found
            else:
                meanings += found
            follows_a_denial = False
        return Said(tuple(dict.fromkeys(meanings)), tuple(denied), tuple(rest))

    def some(self, text: str) -> tuple[T, ...] | None:
        """The meanings in a text that may describe more than we know; None if it has none."""
        said = self.read(text)
        return said.meanings if said.meanings and not said.is_doubtful else None

    def all_of(self, text: str) -> tuple[T, ...] | None:
        """As `some`, if no word is left over but numbers, as in "Stellite 21".

        For a meaning that would let a check pass: "316 + PFTE" must not be read as a metal.
        """
        said = self.read(text)
        is_clear = all(atom.isdecimal() for atom in said.rest)
        return said.meanings if said.meanings and is_clear else None

    def one(self, text: str) -> T | None:
        """As `some`, for meanings that exclude each other."""
        meanings = self.some(text)
        return meanings[0] if meanings and len(meanings) == 1 else None

    def whole(self, text: str) -> tuple[T, ...] | None:
        """The meanings, only if every word of the text is accounted for."""
        said = self.read(text)
        return said.meanings if said.meanings and not (said.rest or said.denied) else None


def _each_of(phrases: str) -> list[Atoms]:
    return [atoms for atoms in map(atoms_of, phrases.split(";")) if atoms]
