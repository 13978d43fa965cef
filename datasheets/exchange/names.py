"""The headings that stand for a key as they are: our keys, and the labels of the sheet."""

from itertools import product

from common.languages import LANGUAGES
from datasheets.fields import lines
from datasheets.fields.off_sheet import HEAD
from datasheets.fields.registry import FIELDS
from sizing.words import fold

# Only one line has each of these labels, but in a list they may mean something else.
_VAGUE = ("action", "positions", "posizioni", "characteristic", "caratteristica", "effetto")
_ALSO = {"remarks": "notes", "caratteristica": "characteristic", "lineno": "line"}
_ALSO |= {"1σc": "inverse_sigma_c", "1sigmac": "inverse_sigma_c", "aηliquid": "a_eta_liquid"}


def known_names() -> dict[str, str]:
    """The key for each folded heading. A label that several lines share is left out."""
    names = {
        label: min(keys)
        for label, keys in _keys_by_label().items()
        if len(keys) == 1 and label not in _VAGUE
    }
    for field, language in product(HEAD, LANGUAGES):
        names[fold(field.sheet_label.say(language))] = field.key
    return names | _ALSO | {fold(key): key for key in FIELDS}


def _keys_by_label() -> dict[str, set[str]]:
    """By each label of the sheet, folded, alone and with its section's title."""
    keys: dict[str, set[str]] = {}
    for section, language in product(lines.SECTIONS, LANGUAGES):
        title = section.title.say(language)
        for field in section.fields:
            label = field.sheet_label.say(language)
            for text in (label, f"{title} {label}", f"{label} {title}"):
                keys.setdefault(fold(text), set()).add(field.key)
    return keys
