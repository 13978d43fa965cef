r"""The one place where this version may differ from the release on purpose.

A failing comparison prints each difference on a line. To correct a wrong result, or to add a line
or a note to the sheet, add a pattern that matches the whole of those lines, and no others, with
its reason. The recordings themselves never change.

    Declared(r"size/valve-list.csv/en/12/noise_dba: 71\.2\d* became 73\.0\d*", "Why 71.2 is wrong."),
    Declared(r"pdf/.*: added (Lagging|Isolamento)", "A new line of the sheet."),
    Declared(r"line-numbers: (added|removed) (4[7-9]|[5-9]\d|1\d\d) .*", "It moves the later ones."),
"""

from typing import NamedTuple


class Declared(NamedTuple):
    pattern: str
    reason: str


DECLARED: list[Declared] = []
