"""Duties and valves for the tests of selection."""

from catalog.valves.lookup import builtin_catalogue
from sizing.duty import read_duty
from sizing.limits import Limits
from sizing.mechanical.reading.valve_words import Body
from sizing.messages import Voice
from sizing.selection import Candidate, ranked
from sizing.selection.shortlist import Shortlist

VALVES = list(builtin_catalogue().valves.values())
GLOBES = [valve for valve in VALVES if valve.description["body_type"] == "globe"]
WATER = {"phase": "liquid", "specific_gravity": 1, "p1": "50 psia"}
LIMITS = Limits()


def rank(records, valves, limits=LIMITS):
    return [each.published(Voice()) for each in ranked(read_duty(records, None), valves, limits)]


def points(*rows):
    return [
        WATER | {"flow": f"{flow} t/h", "p1": f"{p1} bar(a)", "p2": f"{p2} bar(a)"}
        for flow, p1, p2 in rows
    ]


def duty(fluid, flow, p1, p2, t1, pipe_in, pipe_out=None):
    """The pressures in bar(g), the temperature in °C, and the pipes by their DN."""
    return {
        "fluid": fluid,
        "flow": flow,
        "p1": f"{p1} barg",
        "p2": f"{p2} barg",
        "t1": f"{t1} degC",
        "pipe_in": f"DN{pipe_in}",
        "pipe_out": f"DN{pipe_out or pipe_in}",
    }


FEEDWATER = duty("water", "60 m3/h", 120, 6, 110, 100)
LET_DOWN = duty("steam", "25 t/h", 60, 12, 480, 150, 350)
VENT = duty("steam", "20 t/h", 40, 0.3, 400, 100)
COOLING_WATER = duty("water", "2000 m3/h", 3, 2.6, 20, 500)


def shortlist(*records, limits=LIMITS, valves=VALVES):
    return Shortlist(read_duty(records, None, heating=limits.heating), valves, limits, Body.GLOBE)


def judged(model, *records, limits=LIMITS):
    """A built-in valve in that duty, as `select` publishes it."""
    valve = builtin_catalogue().valve(model)
    return Candidate(read_duty(records, None), valve, limits).published(Voice())
