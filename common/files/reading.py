"""Any tabular file, told apart by its content rather than by its name."""

from django.utils.translation import gettext as _

from common.files.errors import UnreadableFileError
from common.files.excel import read_workbook
from common.files.text import check_size, decode, split_rows

Rows = list[list[str]]
_ZIP = b"PK\x03\x04"  # .xlsx
_OLD_OFFICE = b"\xd0\xcf\x11\xe0"  # .xls, and any workbook with a password


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _OLD_OFFICE))


def read_tables(content: bytes) -> dict[str, Rows]:
    """By the worksheet's name; a text file has one, without a name."""
    check_size(len(content))
    if content.startswith(_OLD_OFFICE):
        raise UnreadableFileError(
            _(
                "This is an old .xls file, or has a password. Save it as .xlsx without one, or as"
                " CSV."
            )
        )
    if is_workbook(content):
        return read_workbook(content)
    return {"": split_rows(decode(content))}
