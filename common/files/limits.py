"""How much a file may hold. Only what is filled counts, and only on the sheets that are read."""

import zipfile

from django.utils.translation import gettext as _

from common.files.errors import UnreadableFileError

MAX_BYTES = 25 * 2**20
MAX_UNPACKED = 250 * 2**20
MAX_WORKSHEETS = 500
MAX_ROWS = 120_000
MAX_COLUMNS = 500


def check_size(size: int) -> None:
    if size > MAX_BYTES:
        raise UnreadableFileError(
            _("The file is larger than %(limit)s MB. Split it.") % {"limit": MAX_BYTES // 2**20}
        )


def check_unpacked_size(archive: zipfile.ZipFile) -> None:
    if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED:
        raise UnreadableFileError(
            _("The workbook unpacks to more than %(limit)s MB. Save the sheet alone, or as CSV.")
            % {"limit": MAX_UNPACKED // 2**20}
        )


def check_worksheets(count: int) -> None:
    if count > MAX_WORKSHEETS:
        raise UnreadableFileError(
            _("The workbook has more than %(limit)s sheets. Split it.") % {"limit": MAX_WORKSHEETS}
        )


def too_large(worksheet: str) -> UnreadableFileError:
    """`worksheet` is its name, which a text file has not."""
    text = _("The file has more than %(rows)s rows or %(columns)s columns. Split it.")
    if worksheet:
        text = _(
            "The sheet “%(name)s” has more than %(rows)s rows or %(columns)s columns. Split it."
        )
    return UnreadableFileError(text % {"name": worksheet, "rows": MAX_ROWS, "columns": MAX_COLUMNS})
