"""Reads a hazardous area and an Ex marking, in the terms of IEC 60079."""

import re
from typing import NamedTuple

from sizing.mechanical.reading.phrases import Vocabulary, atoms_of
from sizing.mechanical.reading.yes_or_no import says_no

DUST_ZONE = 20  # zones 20, 21 and 22 are to dust what 0, 1 and 2 are to gas
HOTTEST_SURFACE = {1: 450, 2: 300, 3: 200, 4: 135, 5: 100, 6: 85}  # °C, by temperature class


class Limits(NamedTuple):
    """What an area asks for, or a marking is good for. Empty or None where it does not say.

    The groups' names sort by how easily they are lit: IIA, IIB, IIB+H2, IIC.
    """

    gas_group: str = ""
    dust_group: str = ""
    temperature_class: int | None = None  # 3 for T3; a higher one is cooler


class Area(NamedTuple):
    """Where the valve stands."""

    is_hazardous: bool
    zones: tuple[int, ...] = ()
    limits: Limits = Limits()
    is_whole: bool = True  # every word of it was understood


class Protection(NamedTuple):
    """The worst zones that an accessory is made for; None for one that it is not."""

    gas_zone: int | None = None
    dust_zone: int | None = None
    limits: Limits = Limits()

    @property
    def is_none(self) -> bool:
        """It is fit only for a safe area."""
        return self.gas_zone is None and self.dust_zone is None


_FILLERS = Vocabulary[bool](
    {},
    fillers="ATEX; IECEx; IEC; EN; CEI; CE; FM; CSA; UL; 60079; 60079-10; 60079-10-1; 2014/34/EU; "
    "2014/34/UE; 94/9/EC; Ex; EEx; AEx; II; gas; dust; polveri; group; groups; gruppo; gr; temp; "
    "temperature; class; classe; category; categoria; cat; area; hazardous; classified; "
    "pericolosa; "
    "classificata; indoor; outdoor; certified; certificato; approved; required; yes; si; for; per; "
    "to; and; e; or; o; only; X; min; IP54; IP55; IP65; IP66; IP67; IP68; NEMA 4; NEMA 4X",
)
_AMERICAN_GROUPS = {"a": "IIC", "b": "IIB+H2", "c": "IIB", "d": "IIA"}


class _Marking:
    """A text from which each known part is taken in turn, so that what is left over shows."""

    def __init__(self, text: str) -> None:
        # "ExdIIBT4" has its group in the middle of a run of letters.
        spaced = re.sub(r"(iii?[abc])(?=t?\b)", r" \1 ", " ".join(atoms_of(text)))
        self.rest = f" {' '.join(spaced.split())} "

    def take(self, pattern: str) -> list[re.Match[str]]:
        """The whole words that match, which are then gone."""
        words = re.compile(rf"(?<= )(?:{pattern})(?= )")
        found = list(words.finditer(self.rest))
        self.rest = words.sub("|", self.rest)
        return found

    def zones(self) -> list[int]:
        """Those that are named; or a North American division's, or an ATEX category's."""
        number = r"(?:2[012]|[012])"
        # A later number with a letter after it is no zone: "zone 1, 2G", or the slip "zone 1 2C".
        runs = self.take(
            rf"(?:zones?|zona|z) {number}(?: (?:(?:and|e|or|o) )?{number}(?! [a-dg]+ ))*"
        )
        zones = [int(zone) for run in runs for zone in re.findall("[0-9]+", run[0])]
        for each in self.take(r"(?:cl|class) (i|1|ii|2) (?:div|division) ([12])"):
            zones.append(int(each[2]) + (DUST_ZONE if each[1] in ("ii", "2") else 0))
        for each in self.take(r"([123]) (gd|g|d)"):
            zones += [int(each[1]) - 1 + (DUST_ZONE if letter == "d" else 0) for letter in each[2]]
        return zones

    def gas_groups(self) -> list[str]:
        """Hydrogen is lit more easily than the rest of IIB."""
        groups = ["IIB+H2" for _each in self.take(r"(?:ii ?b )?(?:h 2|hydrogen|idrogeno)")]
        groups += [f"II{each[1].upper()}" for each in self.take(r"ii ?([abc])")]
        for each in self.take(r"(?:groups?|gr|grp|gp)((?: [a-d]{1,4})+)"):
            groups += [_AMERICAN_GROUPS[letter] for letter in each[1].replace(" ", "")]
        return groups

    def dust_groups(self) -> list[str]:
        """IIIA to IIIC."""
        return [f"III{each[1].upper()}" for each in self.take(r"iii ?([abc])")]

    def temperatures(self) -> list[int]:
        """The hottest surface in °C, from each "T4" or "T135°C"."""
        degrees = [int(each[1]) for each in self.take(r"t ([0-9]{2,3})(?: c)?")]
        return degrees + [HOTTEST_SURFACE[int(each[1])] for each in self.take(r"t ([1-6])")]

    def is_whole(self) -> bool:
        """Whether nothing but fillers is left."""
        return not _FILLERS.read(self.rest).rest


_SAFE = Vocabulary(
    {
        True: "safe; non hazardous; nonhazardous; not hazardous; unclassified; non classified; "
        "not classified; general purpose; ordinary; non Ex; no ATEX; non ATEX; sicura; "
        "non classificata; non pericolosa; ordinaria"
    },
    fillers="area; zone; zona; location; indoor; outdoor",
)
_HAZARDOUS = Vocabulary({True: "hazardous; classified; ATEX; Ex; IECEx; pericolosa; classificata"})


def read_area(text: str) -> Area | None:
    """From "safe area", "Zone 1 IIB T3" or "Class I Div 2". Of several, the worst counts."""
    if says_no(text) or _SAFE.whole(text):
        return Area(is_hazardous=False)
    marking = _Marking(f"zone {text}" if text.isdecimal() else text)
    zones = marking.zones()
    gas, dust, temperatures = marking.gas_groups(), marking.dust_groups(), marking.temperatures()
    if not (zones or gas or dust or _HAZARDOUS.some(text)):
        return None
    asked = None
    if temperatures:
        cool_enough = (each for each, most in HOTTEST_SURFACE.items() if most <= min(temperatures))
        asked = min(cool_enough, default=max(HOTTEST_SURFACE))
    limits = Limits(max(gas, default=""), max(dust, default=""), asked)
    return Area(True, tuple(sorted(set(zones))), limits, marking.is_whole())


# The types of protection, by the worst zone that each is good for.
_TYPES = {
    0: "ia ma",
    1: "i ib d db e eb m mb p px py pxb pyb q qb ob de dm em",
    2: "ic n na nc nl nr ec mc dc pz pzc oc",
    20: "ta",
    21: "tb td",
    22: "tc",
}
_ZONE_OF_TYPE = {name: zone for zone, names in _TYPES.items() for name in names.split()}
_TYPE = "|".join(sorted(_ZONE_OF_TYPE, key=len, reverse=True))
_LEVELS = {"a": 0, "b": 1, "c": 2}  # the last letter of Ga or Db
_IN_WORDS = Vocabulary(
    {
        1: "intrinsically safe; intrinsic safety; IS; I.S.; flameproof; flame proof; explosion "
        "proof; explosionproof; XP; increased safety; encapsulated; sicurezza intrinseca; "
        "a sicurezza intrinseca; antideflagrante; sicurezza aumentata",
        2: "non sparking; non incendive; nonincendive",
    }
)
_UNPROTECTED = Vocabulary(
    {
        True: "weatherproof; weather proof; general purpose; safe area; standard; non Ex; no Ex; "
        "not Ex; stagno; stagna; area sicura; IP54; IP55; IP65; IP66; IP67; IP68; NEMA 4; NEMA 4X"
    }
)


def _zones_of_types(marking: _Marking) -> list[int]:
    """The types are the short words that follow each "Ex", or that stand alone."""
    types = rf"(?:{_TYPE})(?: (?!i )(?:{_TYPE}))*"  # a later "I" is the group for mines
    runs = marking.take(rf"[ae]?ex ?{types}") or marking.take(rf"(?<=^ ){types}(?= $| ii)")
    names = (name for run in runs for name in re.sub("^[ae]?ex", "", run[0]).split())
    return [_ZONE_OF_TYPE[name] for name in names]


def read_protection(text: str) -> Protection | None:
    """From "Ex ia IIC T4 Ga" or "II 2G Ex d". Of several types together, the weakest counts.

    None unless every word is understood: one that is left over may be a group or a class.
    """
    if says_no(text) or _UNPROTECTED.whole(text):
        return Protection()
    # What is in square brackets is true of a circuit that leaves the device, not of the device.
    marking = _Marking(re.sub(r"\[.*?\]", " ", text))
    stated = marking.zones()
    by_type = _zones_of_types(marking)
    gas, dust, temperatures = marking.gas_groups(), marking.dust_groups(), marking.temperatures()
    for each in marking.take(r"([gd])([abc])"):
        stated.append(_LEVELS[each[2]] + (DUST_ZONE if each[1] == "d" else 0))
    if dust and max(by_type, default=DUST_ZONE) < DUST_ZONE:  # "Ex ia IIIC" is for dust
        by_type = [*(by_type if gas else ()), *(zone + DUST_ZONE for zone in by_type)]
    in_words = _IN_WORDS.read(marking.rest)
    marking.rest = " ".join(in_words.rest)
    zones = [*stated, *(by_type or in_words.meanings)]
    if not zones or in_words.denied or not marking.is_whole():
        return None
    good_for = None
    if temperatures:
        hot_enough = (each for each, most in HOTTEST_SURFACE.items() if most >= max(temperatures))
        good_for = max(hot_enough, default=min(HOTTEST_SURFACE))
    return Protection(
        gas_zone=max((zone for zone in zones if zone < DUST_ZONE), default=None),
        dust_zone=max((zone for zone in zones if zone >= DUST_ZONE), default=None),
        limits=Limits(min(gas, default=""), min(dust, default=""), good_for),
    )


def marking_in(text: str) -> Protection | None:
    """The one at the end of a description, as in "electric, Ex d IIB T4"."""
    start = re.search(
        r"\b(?:II ?[123] ?[GD]|[AE]?Ex|ATEX|flameproof|explosion|antideflagr)", text, re.I
    )
    return read_protection(text[start.start() :]) if start else None
