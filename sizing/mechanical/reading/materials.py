"""Reads a body's material: ASTM A216 Gr. WCB, 1.0619, ghisa sferoidale, WCB / A105."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from sizing.answers import split_answer
from sizing.mechanical.materials import BUILT_IN, Material
from sizing.mechanical.reading.phrases import Vocabulary, without_footnote
from sizing.mechanical.tables.materials import KINDS

_FILLERS = (
    "ASTM; ASME; AISI; UNS; EN; UNI; DIN; W.Nr; Gr; grade; grado; type; tipo; cast; casting; "
    "forged; fuso; forgiato; steel; acciaio; body; bonnet; corpo; cappello; and; or; e; o; "
    "or equivalent; or equal; o equivalente; equivalent; N; QT; LT; NACE; MR0175; MR0103; "
    "killed; EN 10213; EN 1561; EN 1563; normalised; normalized"
)
_SPECIFICATION = re.compile(r"(A[0-9]{3}) (.{2,})")


class _Specification(NamedTuple):
    """The number of an ASTM specification, which must be that of a grade beside it."""

    number: str


class _Kind(NamedTuple):
    """Words such as "stainless steel"."""

    grade: str  # that they stand for when alone; empty if none
    families: tuple[str, ...]


_Word = Material | _Specification | _Kind


def _our_phrases() -> Iterator[tuple[_Word, str]]:
    for material in BUILT_IN.values():
        names = [material.name, *material.other_names]
        if parts := _SPECIFICATION.fullmatch(material.name):
            yield _Specification(parts[1]), f"{parts[1]}; S{parts[1]}"
            names[0] = parts[2]
        elif material.name.startswith("A"):
            names.append(f"S{material.name}")  # ASME's SA-105 is ASTM's A105
        yield material, ";".join(names)
    for words, grade, families in KINDS:
        yield _Kind(grade, tuple(families.split("; "))), words


_OURS = Vocabulary(_our_phrases(), _FILLERS)


def _grades_among(words: Sequence[_Word]) -> tuple[Material, ...] | None:
    """None if the words disagree, as in "A216 CF8M", or name no grade."""
    grades = [word for word in words if isinstance(word, Material)]
    kinds = [word for word in words if isinstance(word, _Kind)]
    # The narrower first, so that "duplex stainless steel" is one material.
    for kind in sorted(kinds, key=lambda kind: len(kind.families)):
        if any(grade.family in kind.families for grade in grades):
            continue
        if not kind.grade:
            return None
        grades.append(BUILT_IN[kind.grade])
    numbers = {word.number for word in words if isinstance(word, _Specification)}
    if not grades or numbers - {grade.name.split()[0] for grade in grades}:
        return None
    return tuple(grades)


def our_materials(text: str) -> tuple[Material, ...] | None:
    """Those of our table that the text names; None unless every word of it is understood."""
    return _grades_among(_OURS.whole(text) or ())


@lru_cache(maxsize=1024)
def replaced_by(own: Material) -> Material | None:
    """The material of ours that a team's own takes the place of, by having its name."""
    named = our_materials(own.name)
    return named[0] if named and len(named) == 1 else None


@lru_cache(maxsize=64)
def _vocabulary_with(added: tuple[Material, ...]) -> Vocabulary[_Word]:
    """Ours, and the team's names. Where a phrase is in both, it means the team's material."""
    words = Vocabulary(_our_phrases(), _FILLERS)
    for material in added:
        names = (
            material.other_names
            if replaced_by(material)
            else (material.name, *material.other_names)
        )
        words.overrule(material, names)
    return words


def own_materials_in(text: str, own: tuple[Material, ...]) -> tuple[Material, ...]:
    """Those of the team's `own` that a line names, whether it is on hold or not."""
    found = read_materials(without_footnote(split_answer(text).value), own) if own else None
    names = {material.name for material in found or () if material.is_teams}
    return tuple(material for material in own if material.name in names)


def read_materials(text: str, own: tuple[Material, ...] = ()) -> tuple[Material, ...] | None:
    """Each material that the text names. The team's `own` win over ours, in every spelling."""
    if not own:
        return our_materials(text)
    replacing = {ours: each for each in own if (ours := replaced_by(each))}
    as_ours = {each: ours for ours, each in replacing.items()}
    words = _vocabulary_with(own).whole(text) or ()
    grades = _grades_among(
        [as_ours.get(word, word) if isinstance(word, Material) else word for word in words]
    )
    if grades is None:
        return None
    found = (replacing[each].in_place_of(each) if each in replacing else each for each in grades)
    return tuple(dict.fromkeys(found))


_PIPE_STEELS = Vocabulary(
    {
        True: "stainless; SS; S.S.; SST; inox; inossidabile; 304; 316; 321; 347; A312; A358; "
        "CF8M; CF8; CF3M; CF3; 1.4301; 1.4306; 1.4307; 1.4401; 1.4404; 1.4408; 1.4541; 1.4571",
        False: "carbon; CS; C.S.; LTCS; carbonio; A106; A53; A333; API 5L; P235; P265; A335; "
        "16Mo3; 1.0345; 1.0425; galvanised; galvanized; zincato",
    }
)


def is_stainless(pipe_material: str) -> bool | None:
    """None if it is neither that nor a carbon or low-alloy steel, as far as can be told."""
    return _PIPE_STEELS.one(pipe_material)
