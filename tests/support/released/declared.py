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


# The release left the project's noise limit off the sheet, so its revisions differ on that line.
NEWLY_FILLED_LINE = "6"
NEWLY_FILLED_ROW = r"6 ≠ \| Allowable sound level \|  \| \d+ dB\(A\)"

_SHEET = r"(pdf|sheets)/.*: "
_KNOWN_FLUIDS = (
    "water|acqua|steam|vapore|condensa|nitrogen|azoto|air|aria|ethylene glycol|glicole etilenico|"
    "methane|metano|saturated|carbon dioxide|anidride carbonica"
)

DECLARED = [
    Declared(
        _SHEET + r"added (Allowable sound level|Livello sonoro ammesso) \|  \| \d+ dB\(A\)",
        "The project's noise limit applies to a tag that has none, so the sheet says it.",
    ),
    Declared(
        _SHEET + rf"(added|removed) Fluido? [ |]*(?i:{_KNOWN_FLUIDS}).*",
        "A known fluid is named in the sheet's language.",
    ),
    Declared(
        _SHEET + r"added .*§.*",
        "A flow or a pressure that was solved for is marked, and a note explains the mark.",
    ),
    Declared(
        r"sheets/stored/(liquid-falling|solved-).*: removed (Flow|Portata|Outlet pressure|Pressure drop|"
        r"Pressione a valle|Pressione differenziale) \|.*",
        "The same rows, without that mark.",
    ),
    Declared(
        r"sheets/stored/measures .*: added .*: 1,500 (could be|può valere) .*",
        "A number that can be read in two ways gets a note.",
    ),
]
