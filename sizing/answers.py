"""Two answers that are not values: "by maker" asks for a line, and "hold" leaves it unsettled."""

import re
from functools import lru_cache
from typing import NamedTuple

from sizing.keys import KEYS, Record

_SUPPLIER = r"(?:the )?(?:valve )?(?:vendor|maker|manufacturer|supplier|bidder|seller|mfr|mfg)"
_BY_MAKER = (
    r"v\.?t\.?a|vtc|vts|mta"
    rf"|(?:to be (?:advised|confirmed|defined|specified) |tb[acd] )?by {_SUPPLIER}"
    rf"|{_SUPPLIER} to (?:advise|advice|confirm|define|specify|state|select|propose)"
    r"|(?:a cura|(?:da definire )?da parte)(?: del)? (?:fornitore|costruttore)"
    r"|(?:da definire |da confermare )?dal (?:fornitore|costruttore)"
)
# "Hold last position" is a fail position, and a hold-up drum a vessel.
_HOLD = (
    r"(?<!fail )(?<!fails )(?<!fail-)(?:on )?hold(?![ -]+(?:last|in|position|up|tank|point)\b)"
    r"|t\.?b\.?[dca]|to be (?:defined|determined|decided|confirmed|advised)"
    r"|in sospeso|sospeso|da (?:definire|confermare)"
)
_ANSWER = re.compile(
    rf"(?<!\w)(?:(?P<by_maker>{_BY_MAKER})|(?P<hold>{_HOLD}))(?!\w)\.?"
    r"(?: ?#?[0-9]{1,2}(?=\s*(?:$|[)\]:])))?",  # holds are often numbered
    re.IGNORECASE,
)
_EMPTY_BRACKETS = re.compile(r"[(\[][\s,;/–-]*[)\]]")
_LOOSE_ENDS = re.compile(r"^(?:[\s,;:/*]|[–-](?![0-9]))+|[\s,;:/*–-]+$")
# Names and prose, in which such a word may mean something else.
_PROSE = frozenset({"service", "location", "notes"})
_NAMES = frozenset({"tag", "case"})
_SET_APART = re.compile(
    rf"(?:^|[(\[]|\s[–-]\s)\s*(?P<word>{_HOLD})(?: ?#?[0-9]+)?\s*(?:$|[)\]:]|[–-]\s)",
    re.IGNORECASE | re.MULTILINE,
)


class Answer(NamedTuple):
    """A line's text, taken apart."""

    value: str  # what is left beside the two answers
    by_maker: str = ""  # the words for it, as typed
    hold: str = ""

    @property
    def words(self) -> str:
        """Those of both answers, as typed."""
        return " ".join(filter(None, (self.by_maker, self.hold)))


@lru_cache(maxsize=4096)
def split_answer(text: str) -> Answer:
    """ "Class 300 (HOLD)" is the value "Class 300", on hold."""
    spaced = " ".join(text.split())
    found = {str(match.lastgroup): match[0] for match in _ANSWER.finditer(spaced)}
    if not found:
        return Answer(text.strip())
    rest = _EMPTY_BRACKETS.sub(" ", _ANSWER.sub(" ", spaced))
    return Answer(" ".join(_LOOSE_ENDS.sub("", rest).split()), **found)


def answer_in(key: str, value: object) -> Answer:
    """What the field `key` holds. In prose, a hold counts only where it is set apart."""
    text = "" if value is None else str(value)
    if key in _NAMES or not isinstance(value, str):
        return Answer(text.strip())
    if key not in _PROSE:
        return split_answer(text)
    match = _SET_APART.search(text)
    return Answer(text.strip(), hold=match["word"] if match else "")


def without_answers(record: Record) -> dict[str, object]:
    """The record as sizing reads it: "DN80 HOLD" is DN80, and "VTA" is not given."""
    plain = dict(record)
    for key, value in record.items():
        is_read = key in KEYS or key == "noise_limit"
        if is_read and isinstance(value, str) and (answer := answer_in(key, value)).words:
            plain[key] = answer.value
    return plain
