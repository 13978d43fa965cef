"""The text of a cell whose parts have different fonts, as a person reads it."""

import re
from collections.abc import Sequence

from common.files.cells import PLAIN, Look, Run

_RAISED = str.maketrans("0123456789-−–+()", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁻⁻⁺⁽⁾")
_A_NUMBER = re.compile(r"[0-9(),+\s−–-]+")
_A_LETTER = re.compile(r"\(?([a-h])\)?")
_A_LENGTH = re.compile(r"(?i)(?<![a-z])([nsadcm]?m|ft|in|s)$")  # as in m³, Nm³ and ft²


def _raised(before: str, text: str) -> str:
    """Set as plain digits, a footnote's 1 after 80 would make 801."""
    mark = text.strip()
    if mark in ("2", "3") and _A_LENGTH.search(before):
        return text
    if mark == "0":
        return text.replace("0", "°")
    if _A_NUMBER.fullmatch(mark):
        return text.translate(_RAISED)
    letter = _A_LETTER.fullmatch(mark)
    return f" (note {letter[1]})" if letter and before else text


def read_runs(runs: Sequence[Run]) -> tuple[str, Look]:
    """The text without what is struck out, unless all of it is."""
    if not any(run.is_struck or run.is_superscript for run in runs):
        return "".join(run.text for run in runs).strip(), PLAIN
    is_struck = all(run.is_struck for run in runs if run.text.strip())
    text = ""
    for run in runs:
        if run.is_struck and not is_struck:
            continue
        text += _raised(text, run.text) if run.is_superscript else run.text
    return text.strip(), Look(is_struck=is_struck, runs=tuple(runs))
