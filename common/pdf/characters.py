"""Characters that a user may paste, and that a PDF must not be given."""

_CONTROLS = {*range(0x20), *range(0x7F, 0xA0)} - {ord("\n")}
# Pango starts a paragraph at these, after which WeasyPrint fails or prints the parts out of order.
_SEPARATORS = {0x2028, 0x2029}
# They are invisible, and can make 120 print as 021. Arabic and Hebrew letters need none of them.
_DIRECTION_MARKS = {0x061C, 0x200E, 0x200F, *range(0x202A, 0x202F), *range(0x2066, 0x206A)}
_NOT_CHARACTERS = {*range(0xD800, 0xE000), 0xFFFE, 0xFFFF}

_REPLACEMENTS = {
    **dict.fromkeys(_CONTROLS | _SEPARATORS, " "),
    **dict.fromkeys(_DIRECTION_MARKS, ""),
    **dict.fromkeys(_NOT_CHARACTERS, "\N{REPLACEMENT CHARACTER}"),
}


def printable(text: str) -> str:
    """With a space for each control or separator, and without marks that change the direction."""
    return text.translate(_REPLACEMENTS)
