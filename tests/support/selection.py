"""Duties and valves for the tests of selection."""

from catalog.valves.lookup import builtin_catalogue
from sizing.duty import read_duty
from sizing.limits import Limits
from sizing.messages import Voice
from sizing.selection import ranked

GLOBES = [
    valve
    for valve in builtin_catalogue().valves.values()
    if valve.description["body_type"] == "globe"
]
WATER = {"phase": "liquid", "specific_gravity": 1, "p1": "50 psia"}
LIMITS = Limits()


def rank(records, valves, limits=LIMITS):
    return [each.published(Voice()) for each in ranked(read_duty(records, None), valves, limits)]


def points(*rows):
    return [
        WATER | {"flow": f"{flow} t/h", "p1": f"{p1} bar(a)", "p2": f"{p2} bar(a)"}
        for flow, p1, p2 in rows
    ]
