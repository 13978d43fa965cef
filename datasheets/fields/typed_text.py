"""Numbers between the browser and storage.

They are stored as typed, but for one shape. In storage 1.500 is a decimal and 1,500 is
ambiguous. To someone working in Italian it is the other way round, so for them that shape
swaps its mark on the way in and back on the way out.
"""

from common.formatting import swap_doubtful_mark
from sizing.keys import KEYS


def swap_for_language(key: str, text: str) -> str:
    meaning = KEYS.get(key)
    if meaning and meaning.numeric and meaning.has_thousands:
        return swap_doubtful_mark(text)
    return text
