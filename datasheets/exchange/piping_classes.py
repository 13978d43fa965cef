"""A file of piping classes, as the text of their table."""

from django.utils.translation import gettext as _

from common.files.errors import UnreadableFileError
from common.files.reading import read_tables
from sizing.standards.class_headings import has_class_headings


def class_table_of(content: bytes) -> str:
    """Its rows keep their numbers. Raises `UnreadableFileError`."""
    tables = read_tables(content)
    named = {name: rows for name, rows in tables.items() if has_class_headings(rows)}
    if len(named) > 1:
        text = _("These worksheets each hold piping classes: %(names)s. Put them on one.")
        raise UnreadableFileError(text % {"names": ", ".join(named)})
    if not named:
        text = _("No row of headings was found, such as “Class; From; To; Schedule; Rating”.")
        raise UnreadableFileError(text)
    (rows,) = named.values()
    width = max(map(len, rows))
    tidied = ([" ".join(cell.replace(";", ",").split()) for cell in row] for row in rows)
    return "\n".join("; ".join(row + [""] * (width - len(row))) for row in tidied)
