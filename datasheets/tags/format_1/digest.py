"""The text that format 1 signed, and whether a hash is of it."""

import json
from dataclasses import replace
from hashlib import sha256

from datasheets.sheet.data import Sheet
from datasheets.tags.format_1 import case_lines, notes, tag_lines


def _text(sheet: Sheet) -> dict[str, str]:
    texts = tag_lines.texts(sheet) | case_lines.texts(sheet)
    texts["106"] = "\n".join(notes.paragraphs(sheet))
    return {line: text for line, text in texts.items() if text}


def _hash(sheet: Sheet) -> str:
    return sha256(json.dumps([_text(sheet)], sort_keys=True).encode()).hexdigest()


def is_hash_of(signed_hash: str, sheet: Sheet) -> bool:
    if any(result.problems for result in sheet.results):
        return False  # such a sheet was never signed
    # An imported tag gets row units when its form is first saved, which is no edit.
    variants = (sheet, replace(sheet, row_units={}))
    return any(_hash(variant) == signed_hash for variant in variants)
