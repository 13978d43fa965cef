"""Today's numbers of the sheet's lines as the release's, so that a new line moves no other."""

import re
from functools import cache

from tests.support.released.declared import RELABELLED

_IN_A_NOTE = re.compile(r"(?<=Line )\d+(?= is the liquid)|(?<=La riga )\d+(?= è il liquido)")


@cache
def _by_todays_number():
    try:
        from datasheets.fields.lines import NUMBERS
        from datasheets.fields.old_numbers import by_name
    except ModuleNotFoundError:  # the recorder runs this on the release itself
        return {}
    released = by_name({str(number): str(number) for number in NUMBERS.values()})
    return {str(number): released.get(name, name) for name, number in NUMBERS.items()}


def as_released(number):
    """A line that has no number in the release goes by its name. Other text stays as it is."""
    return _by_todays_number().get(number, number)


def with_released_number(row):
    """For a row that starts with its line's number."""
    return re.sub(r"^\d+(?= )", lambda found: as_released(found[0]), row)


def in_released_words(text):
    """One of the program's notes points to a line. And some lines have a longer label now."""
    for label, released in RELABELLED.items():
        text = text.replace(label, released)
    return _IN_A_NOTE.sub(lambda found: as_released(found[0]), text)
