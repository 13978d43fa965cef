"""An uploaded list, read with the corrections that its preview has posted."""

from typing import NamedTuple

from django.core.cache import cache
from django.http import QueryDict

from catalog.models import Upload
from common.cache_keys import digest, program_version
from common.files import keeping
from common.files.reading import is_workbook, read_worksheets
from common.files.worksheets import Worksheet
from datasheets.exchange.lists import Corrections, from_worksheets, is_json, read_list
from datasheets.exchange.refusals import NoValvesError
from datasheets.exchange.tables.headings import Heading
from datasheets.exchange.valve_list import ValveList
from datasheets.forms.columns import posted_corrections

_DECIMAL_MARKS = {"point": ".", "comma": ","}
_KEPT_SECONDS = 3600


class UploadedList(NamedTuple):
    found: ValveList
    corrections: dict[str, Heading]  # those that were posted
    decimal: str
    refusal: str = ""  # if no valves were found


def _cells_key(kept: Upload) -> str:
    return f"cells/{digest(kept.pk, kept.created.isoformat(), program_version())}"


def forget_cells(kept: Upload) -> None:
    cache.delete(_cells_key(kept))


def _read(
    worksheets: list[Worksheet], corrections: Corrections, decimal: str
) -> tuple[ValveList, str]:
    try:
        return from_worksheets(worksheets, corrections, decimal), ""
    except NoValvesError as error:
        if not error.found.tables:
            raise
        return error.found, str(error)


def read_upload(kept: Upload, remembered: Corrections, posted: QueryDict) -> UploadedList:
    """A workbook is parsed for its first preview only. Raises `UnreadableFileError`."""
    content = bytes(kept.content)
    decimal = _DECIMAL_MARKS.get(posted.get("decimal", ""), "")
    if is_json(content):
        return UploadedList(read_list(content), {}, decimal)
    cells = cache.get(_cells_key(kept)) if is_workbook(content) else None
    worksheets = keeping.unpacked(cells, content) if cells else read_worksheets(content)
    found, refusal = _read(worksheets, remembered, decimal)
    corrections: dict[str, Heading] = {}
    seen: set[str] = set()
    # A correction can bring other columns to light, which the user may have corrected too.
    while more := posted_corrections(posted, found, seen):
        corrections |= more
        found, refusal = _read(worksheets, {**remembered, **corrections}, decimal)
    if is_workbook(content) and not cells:
        cache.set(_cells_key(kept), keeping.packed(worksheets), _KEPT_SECONDS)
    return UploadedList(found, corrections, decimal, refusal)
