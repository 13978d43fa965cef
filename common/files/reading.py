"""Any tabular file, told apart by its content rather than by its name."""

import gc
import re
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from io import BytesIO

from django.utils.translation import gettext as _

from common.files.encoding import decode
from common.files.errors import UnreadableFileError
from common.files.formats import delimited
from common.files.limits import check_size, check_unpacked_size, check_worksheets
from common.files.worksheets import Worksheet

_ZIP = b"PK\x03\x04"  # .xlsx and .ods
_OLD_OFFICE = b"\xd0\xcf\x11\xe0"  # .xls, and any workbook with a password
_MARKUP = re.compile(r"\s*<(\?xml|!doctype|html|table)", re.I)


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _OLD_OFFICE))


@contextmanager
def without_collecting() -> Iterator[None]:
    """A long list makes a million objects and no garbage. Looking for some takes half the time."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


@contextmanager
def _refusing_damage() -> Iterator[None]:
    try:
        yield
    except (UnreadableFileError, MemoryError):
        raise
    except Exception as error:  # a damaged workbook can fail in any part of a library
        text = _("The file is damaged, or is not a workbook. Save it again as .xlsx or CSV.")
        raise UnreadableFileError(text) from error


def _reader_of(content: bytes) -> Callable[[bytes], list[Worksheet]]:
    """Each library is slow to import, and most files are text."""
    if content.startswith(_OLD_OFFICE):
        from common.files.formats import xls  # noqa: PLC0415

        return xls.worksheets_of
    with zipfile.ZipFile(BytesIO(content)) as archive:
        check_unpacked_size(archive)
        is_open_document = "content.xml" in archive.namelist()
    if is_open_document:
        from common.files.formats import ods  # noqa: PLC0415

        return ods.worksheets_of
    from common.files.formats import xlsx  # noqa: PLC0415

    return xlsx.worksheets_of


@without_collecting()
def read_worksheets(content: bytes) -> list[Worksheet]:
    """Hidden ones too. Both this and their loading raise `UnreadableFileError`."""
    check_size(len(content))
    if not is_workbook(content):
        text = decode(content)
        if _MARKUP.match(text):
            raise UnreadableFileError(
                _("This is a web page or XML, not a workbook. Open it, and save it as .xlsx.")
            )
        return delimited.worksheets_of(text)
    with _refusing_damage():
        worksheets = _reader_of(content)(content)
    check_worksheets(len(worksheets))
    for worksheet in worksheets:
        worksheet.load = _refusing_damage()(worksheet.load)
    return worksheets
