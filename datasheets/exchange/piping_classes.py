"""A file of piping classes, as the text of their table."""

from django.utils.translation import gettext as _

from common.files.body import is_struck
from common.files.errors import UnreadableFileError
from common.files.number_formats import as_shown
from common.files.reading import read_worksheets
from sizing.standards.class_headings import has_class_headings

_LONGEST_GAP = 100  # empty rows that are kept


def class_table_of(content: bytes) -> str:
    """Its rows keep their numbers. Raises `UnreadableFileError`."""
    shown = (each for each in read_worksheets(content) if not each.is_hidden)
    named = {each.name: each for each in shown if has_class_headings(each.rows)}
    if len(named) > 1:
        text = _("These worksheets each hold piping classes: %(names)s. Put them on one.")
        raise UnreadableFileError(text % {"names": ", ".join(named)})
    if not named:
        text = _("No row of headings was found, such as “Class; From; To; Schedule; Rating”.")
        raise UnreadableFileError(text)
    (worksheet,) = named.values()
    rows = [row for row in worksheet.read_on() if not is_struck(row)]
    width = max(map(len, rows), default=0)
    lines: list[str] = []
    for row in rows:
        lines += [""] * min(row.number - 1 - len(lines), _LONGEST_GAP)
        cells = ("" if cell.look.is_struck else as_shown(cell) for cell in row.fitted(width))
        lines.append("; ".join(" ".join(cell.replace(";", ",").split()) for cell in cells))
    return "\n".join(lines)
