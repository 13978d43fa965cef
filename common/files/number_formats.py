"""What a spreadsheet's number format shows beside the number: a unit, a prefix, leading zeros."""

import re
from functools import lru_cache
from typing import NamedTuple

from common.files.cells import Cell

_PART = re.compile(
    r'"(?P<quoted>[^"]*)"|\\(?P<escaped>.)|(?P<unseen>[_*].|\[[^\]]*\])'
    r"|(?P<digits>(?i:general)|@|[0#?][0#?.,]*(?:[Ee][-+]0+)?(?: ?[#?]+/[#?0-9]+)?)|(?P<other>.)",
    re.S,
)


class Shown(NamedTuple):
    """What a format makes of a positive number."""

    before: str = ""
    after: str = ""
    least_digits: int = 0  # of the whole part, where zeros pad it
    is_per_cent: bool = False
    is_scaled: bool = False  # it shows thousands, or millions
    is_blank: bool = False

    @property
    def tells_more(self) -> bool:
        """Than the cell's text, which has the per cent sign already."""
        return self._replace(is_per_cent=False) != Shown()


@lru_cache(maxsize=1024)
def shown_by(number_format: str) -> Shown:
    before = after = digits = ""
    is_per_cent = False
    for part in _PART.finditer(number_format):
        if part["other"] == ";":
            break
        if part["other"] == "%":
            is_per_cent = True
        elif part["digits"]:
            digits += part["digits"]
        elif digits:
            after += part["quoted"] or part["escaped"] or part["other"] or ""
        else:
            before += part["quoted"] or part["escaped"] or part["other"] or ""
    is_padded = set(digits) == {"0"} and len(digits) > 1
    return Shown(
        before=before.lstrip(),
        after=after.rstrip(),
        least_digits=len(digits) if is_padded else 0,
        is_per_cent=is_per_cent,
        is_scaled=digits.endswith(","),
        is_blank=number_format.startswith(";"),
    )


def number_text(value: float, number_format: str) -> str:
    """With the digits that Excel itself keeps."""
    if shown_by(number_format).is_per_cent:
        return f"{100 * value:.15g} %"
    return f"{value:.15g}"


def as_shown(cell: Cell) -> str:
    """7 formatted as "HV-"000 is HV-007. Decimals are never rounded away."""
    if not cell.look.number_format:
        return cell
    shown = shown_by(cell.look.number_format)
    digits = cell.zfill(shown.least_digits) if cell.isdigit() else cell
    return f"{shown.before}{digits}{shown.after}"
