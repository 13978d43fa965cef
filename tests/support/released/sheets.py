"""A sheet as rows of text, in which a new line is one new row.

The lines' numbers are left out of the form, and are the release's anywhere else.
"""

import re
import subprocess
from typing import NamedTuple

from lxml import html

from tests.support.released.engineer import workbook_rows
from tests.support.released.numbers import as_released, in_released_words

MM = 25.4 / 72
FORM_TOP, FORM_BOTTOM, RIGHT_BLOCK = 24, 262, 116  # mm
NUMBERS_MIDDLE, NUMBERS_RIGHT = 14.55, 18.8  # mm; the first column of a continuation page
SAME_ROW = 1.6  # mm between the middles of two words; a subscript is lower than its symbol
_DATE = re.compile(r"\d{4}-\d\d-\d\d|\d\d/\d\d/\d{4}")
_VERSION = re.compile(r"Valvesite [\d.]+, (method|metodo) \d+")


class Word(NamedTuple):
    middle: float
    left: float
    text: str
    right: float


def pdf_rows(content):
    command = ["pdftotext", "-bbox", "-", "-"]
    boxes = subprocess.run(command, input=content, capture_output=True, check=True).stdout
    rows = []
    for page in html.fromstring(boxes.decode()).iter("page"):
        rows += _page_rows([_word(each) for each in page.iter("word")])
    rows = map(in_released_words, rows)
    return [_VERSION.sub("<version>", _DATE.sub("<date>", row)) for row in rows]


def _word(box):
    middle = (float(box.get("ymin")) + float(box.get("ymax"))) / 2
    return Word(middle * MM, float(box.get("xmin")) * MM, box.text, float(box.get("xmax")) * MM)


def _page_rows(words):
    """The form's two blocks are read one after the other."""
    if [word.text for word in words].count("POS.") < 2:
        return _rows(
            word._replace(text=as_released(word.text)) if _is_line_number(word, words) else word
            for word in words
        )
    form = [word for word in words if FORM_TOP < word.middle < FORM_BOTTOM]
    left = [word for word in form if word.left < RIGHT_BLOCK]
    right = [word for word in form if word.left >= RIGHT_BLOCK]
    unnumbered = (re.sub(r"^\d+ ?", "", row) for row in _rows(left) + _rows(right))
    return [
        *_rows(word for word in words if word.middle <= FORM_TOP),
        *filter(None, unnumbered),
        *_rows(word for word in words if word.middle >= FORM_BOTTOM),
    ]


def _is_line_number(word, words):
    """Alone in the middle of the numbers' column, unlike a figure in a value or in a note."""
    if abs((word.left + word.right) / 2 - NUMBERS_MIDDLE) > 0.2:
        return False
    row = (other for other in words if abs(other.middle - word.middle) <= SAME_ROW)
    return [other for other in row if other.left < NUMBERS_RIGHT] == [word]


def _rows(words):
    rows = []
    for word in sorted(words):
        if not rows or word.middle - rows[-1][0].middle > SAME_ROW:
            rows.append([])
        rows[-1].append(word)
    return [" ".join(w.text for w in sorted(row, key=lambda w: w.left)) for row in rows]


def workbook_lines(engineer, tag, language):
    """The lines of "Excel for a maker" that say something, and its notes."""
    rows = workbook_rows(engineer.get(f"/tags/{tag}/sheet.xlsx", language).content)
    return [
        in_released_words(" | ".join(str(cell or "") for cell in row[1:]).rstrip(" |"))
        for row in rows[1:]
        if any(row[2:]) or not (row[0] or row[1].isupper())
    ]


def line_numbers(engineer, tag):
    rows = workbook_rows(engineer.get(f"/tags/{tag}/sheet.xlsx").content)
    return [in_released_words(f"{row[0]} {row[1]}") for row in rows[1:] if row[0]]


def both_languages(engineer, tag):
    return {language: workbook_lines(engineer, tag, language) for language in ("en", "it")}
