"""Reads a pressure rating: Class 300, CL300, 300#, ANSI 300 RF, PN40."""

import re

from sizing.mechanical.ratings import OTHER_RATINGS, USUAL_RATINGS, Rating, System
from sizing.mechanical.reading.phrases import Vocabulary

_RATINGS = frozenset({*USUAL_RATINGS, *OTHER_RATINGS})
_FORMER_PN = {64: 63}  # of the old DIN series
# A size, or the finish of a flange's face.
_NOT_THE_RATING = re.compile(
    r'\bDN ?[0-9]+|(?<![0-9])[0-9]{1,2}(?:\.5)? ?"|[0-9]{2,3}(?: ?[-/] ?[0-9]{3})? ?(?:AARH|RMS)\b',
    re.I,
)
_THOUSANDS = re.compile(r"\b([124])[.,](500)0?\b")
# The standards' numbers are listed, so that none is taken for a rating.
_WORDS = Vocabulary(
    {
        System.CLASS: "class; classe; cl; #; lb; lbs; ANSI; ASME; ASA; serie; series; S",
        System.PN: "PN; ND",
    },
    fillers=(
        "RF; R.F.; FF; RTJ; RJ; BW; SW; NPT; flanged; flange; flanges; flangiata; flangiato; "
        "flangiati; raised face; flat face; wafer; lug; rating; standard; std; min; to; per; acc; "
        "secondo; B16.5; B16.34; B16.1; B16.47; EN; UNI; DIN; ISO; 1092; 1092-1; 1092-2; 12516; "
        "12516-1; 7005; B1; B2; form B1; type B1"
    ),
)


def read_rating(text: str) -> Rating | None:
    """None too for two ratings, and for a number that is in neither series, or in both."""
    said = _WORDS.read(_NOT_THE_RATING.sub(" ", _THOUSANDS.sub(r"\1\2", text)))
    if len(set(said.rest)) != 1 or not said.rest[0].isdecimal() or len(said.meanings) > 1:
        return None
    if said.denied:
        return None
    number = int(said.rest[0])
    if said.meanings == (System.PN,):
        number = _FORMER_PN.get(number, number)
    fitting = {Rating(system, number) for system in said.meanings or System} & _RATINGS
    return fitting.pop() if len(fitting) == 1 else None


_AMONG_WORDS = re.compile(
    r"\b(?:class|classe|cl|ansi|asme|pn)\.? ?[0-9]+\b|\b[0-9]+ ?(?:#|lbs?\b|RF\b|RTJ\b)", re.I
)


def rating_among(text: str) -> Rating | None:
    """The first that a line about something else names, as "flanged 150# RF" does."""
    return next(filter(None, map(read_rating, _AMONG_WORDS.findall(text))), None)
