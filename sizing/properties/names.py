"""What a fluid's name stands for: a pure fluid, a gas mixture or a glycol solution."""

import re
from collections import Counter
from dataclasses import dataclass
from difflib import get_close_matches
from functools import lru_cache

from sizing.fluid import Phase
from sizing.messages import Amount, CaseError, Message, Words, message
from sizing.messages import gettext_noop as _
from sizing.properties.table import PURE_FLUIDS, WATER, PureFluid
from sizing.words import fold

MAX_NAME_LENGTH = 300
MAX_COMPONENTS = 20
MAX_GLYCOL = 0.6


@dataclass(frozen=True, slots=True)
class Mixture:
    parts: tuple[tuple[PureFluid, float], ...]  # by mole fraction


@dataclass(frozen=True, slots=True)
class Glycol:
    propylene: bool
    fraction: float
    by_volume: bool


@dataclass(frozen=True, slots=True)
class Named:
    substance: PureFluid | Mixture | Glycol
    phase: Phase | None = None  # that the name itself states
    saturated: bool = False
    superheated: bool = False
    notes: tuple[Message, ...] = ()

    @property
    def words(self) -> Words:
        substance = self.substance
        if isinstance(substance, PureFluid):
            is_steam = substance is WATER and self.phase is Phase.GAS
            return (
                Words("steam", "vapore d'acqua") if is_steam else Words(substance.en, substance.it)
            )
        if isinstance(substance, Mixture):
            return Words("gas mixture, by mole", "miscela di gas, in moli")
        share = f"{100 * substance.fraction:g} %"
        en, it = ("propylene", "propilenico") if substance.propylene else ("ethylene", "etilenico")
        by_en, by_it = ("volume", "volume") if substance.by_volume else ("mass", "massa")
        return Words(
            f"water with {share} {en} glycol by {by_en}",
            f"acqua con il {share.replace('.', ',')} di glicole {it} in {by_it}",
        )


def _index() -> dict[str, Named]:
    isomers = Counter(fluid.formula for fluid in PURE_FLUIDS)
    index: dict[str, Named] = {}
    for fluid in PURE_FLUIDS:
        for name in (fluid.en, fluid.it, fluid.coolprop, *fluid.synonyms.split(",")):
            index.setdefault(fold(name), Named(fluid))
        notes = (_taken_as(Named(fluid)),) if isomers[fluid.formula] > 1 else ()
        index.setdefault(fold(fluid.formula), Named(fluid, notes=notes))
    steam = "steam, vapore, vapore d'acqua, vapor d'acqua, vapore acqueo, water vapour, water vapor"
    index |= {fold(name): Named(WATER, Phase.GAS) for name in steam.split(",")}
    index[fold("vapor saturo")] = Named(WATER, Phase.GAS, saturated=True)
    # Superheated water is a liquid, kept so by its pressure.
    liquid = ("steamcondensate", "condensa", "acquasurriscaldata", "superheatedwater")
    index |= dict.fromkeys(liquid, Named(WATER, Phase.LIQUID))
    # In a gas plant, condensate is a hydrocarbon.
    index["condensate"] = Named(WATER, Phase.LIQUID, notes=(_taken_as(Named(WATER)),))
    for short, name in {
        "lin": "n2",
        "ln2": "n2",
        "lox": "o2",
        "lar": "ar",
        "lh2": "h2",
        "lhe": "he",
    }.items():
        index[short] = Named(index[name].substance, Phase.LIQUID)
    del index[""]
    return index


def _taken_as(named: Named) -> Message:
    template = _("The fluid is taken as {name}. If that is wrong, name it more exactly.")
    return message("fluid_assumed", "fluid", template, name=named.words)


_INDEX = _index()
_QUALIFIERS = {
    word: meaning
    for meaning, words in {
        "liquid": "liquid liquido liquida liquefied liquefatto",
        "gas": "gas gaseous gassoso gassosa vapour vapor",
        "superheated": "superheated surriscaldato",
        "saturated": "saturated sat saturo satura",
        "": "hp mp lp dry secco refrigerant refrigerante",
    }.items()
    for word in words.split()
}


@lru_cache(maxsize=1024)
def resolve(text: str) -> Named | None:
    """None for free text. Raises `CaseError` for a composition that does not add up."""
    if len(text) > MAX_NAME_LENGTH:
        return None
    return _INDEX.get(fold(text)) or _qualified(text) or _glycol(text) or _mixture(text)


def _qualified(text: str) -> Named | None:
    """Saturated steam, azoto liquido, CO2 (gas)."""
    words = [fold(word) for word in text.split()]
    meanings = {_QUALIFIERS[word] for word in words if word in _QUALIFIERS}
    base = _INDEX.get("".join(word for word in words if word not in _QUALIFIERS))
    if base is None or {"liquid", "gas"} <= meanings:
        return None
    phase = Phase.LIQUID if "liquid" in meanings else Phase.GAS if "gas" in meanings else base.phase
    if "saturated" in meanings and phase is None and base.substance is WATER:
        phase = Phase.LIQUID
    saturated, superheated = "saturated" in meanings, "superheated" in meanings
    return Named(base.substance, phase, saturated, superheated, base.notes)


_NUMBER = r"[0-9]*\.?[0-9]+"
_DECIMAL_COMMA = re.compile(r"(?<![\w.])([0-9]+),(?=[0-9])")
_GLYCOLS = {
    word: propylene
    for propylene, words in {
        False: "ethyleneglycol monoethyleneglycol meg eg glicoleetilenico glicoletilenico",
        True: "propyleneglycol monopropyleneglycol mpg pg glicolepropilenico glicolpropilenico",
        None: "glycol glicole glicol glicolata",
    }.items()
    for word in words.split()
}
_FILLERS = re.compile(
    r"\b(water|acqua|aqueous|solution|soluzione|with|con|and|e|in|al|il|di|by|mass|massa|weight"
    r"|peso|wt|w/w|(?P<volume>vol|volume|v/v))\b"
)


def _glycol(text: str) -> Named | None:
    text = _DECIMAL_COMMA.sub(r"\1.", text.casefold())
    numbers = re.findall(rf"({_NUMBER})\s*%?", text)
    name = fold(_FILLERS.sub(" ", re.sub(_NUMBER, " ", text)))
    if name not in _GLYCOLS:
        return None
    if len(numbers) == 2 and sum(map(float, numbers)) == 100:  # the water's share is given too
        water = re.search("water|acqua", text)
        is_first = water and not fold(re.sub(_NUMBER, "", text[: water.start()]))
        numbers = [numbers[1 if is_first else 0]] if water else []
    fraction = float(numbers[0]) / 100 if len(numbers) == 1 else 0.0
    if not 0.01 <= fraction <= MAX_GLYCOL:
        template = _("Fluid: give the glycol's share, up to 60 %, as in “ethylene glycol 30 %”.")
        raise CaseError(message("out_of_range" if fraction else "unknown_fluid", "fluid", template))
    by_volume = any(match["volume"] for match in _FILLERS.finditer(text))
    named = Named(Glycol(bool(_GLYCOLS[name]), fraction, by_volume), Phase.LIQUID)
    if _GLYCOLS[name] is not None:
        return named
    return Named(named.substance, Phase.LIQUID, notes=(_taken_as(named),))


_SHARE = rf"(?P<share>{_NUMBER})\s*(?:(?:mol|vol)\s*%|%\s*(?:mol|vol)|%)?"
_PARTS = (
    re.compile(rf"(?P<name>.+?)[\s:=\[(]+{_SHARE}[\])]?"),
    re.compile(rf"{_SHARE}\s*(?P<name>.+)"),
)


def _mixture(text: str) -> Named | None:
    """Methane 90 %, ethane 6 %, N2 4 %; the shares may come first, or be fractions."""
    pieces = [
        p.strip() for p in re.split(r"[,;+&/]", _DECIMAL_COMMA.sub(r"\1.", text)) if p.strip()
    ]
    matches = [next(filter(None, (part.fullmatch(p) for part in _PARTS)), None) for p in pieces]
    if not 2 <= len(pieces) <= MAX_COMPONENTS or None in matches:
        return None
    shares: dict[PureFluid, float] = {}
    notes: list[Message] = []
    for match in filter(None, matches):
        named = _INDEX.get(fold(match["name"]))
        if named is None or not isinstance(named.substance, PureFluid):
            raise CaseError(unknown(match["name"]))
        shares[named.substance] = shares.get(named.substance, 0.0) + float(match["share"])
        notes += named.notes
    total = sum(shares.values())
    percent = 100 * total if total <= 1.5 and "%" not in text else total
    if abs(percent - 100) > 1:
        template = _("Fluid: the shares of the mixture add up to {total}, not to the whole.")
        raise CaseError(message("inconsistent", "fluid", template, total=Amount(percent, "%")))
    if abs(percent - 100) > 0.01:
        template = _("The shares of the mixture add up to {total}, and were scaled to the whole.")
        notes.append(message("composition_scaled", "fluid", template, total=Amount(percent, "%")))
    parts = tuple((fluid, share / total) for fluid, share in shares.items() if share)
    return Named(Mixture(parts) if len(parts) > 1 else parts[0][0], Phase.GAS, notes=tuple(notes))


# Names with a phase or a composition in them, to offer beside the pure fluids.
EXAMPLES = (
    Words("steam", "vapore d'acqua"),
    Words("saturated steam", "vapore saturo"),
    Words("saturated water", "acqua satura"),
    Words("liquid nitrogen", "azoto liquido"),
    Words("liquid oxygen", "ossigeno liquido"),
    Words("liquid argon", "argon liquido"),
    Words("liquid hydrogen", "idrogeno liquido"),
    Words("liquid helium", "elio liquido"),
    Words("liquid methane", "metano liquido"),
    Words("ethylene glycol 30 %", "glicole etilenico 30 %"),
    Words("propylene glycol 30 %", "glicole propilenico 30 %"),
    Words("methane 92 %, ethane 5 %, N2 3 %", "metano 92 %, etano 5 %, N2 3 %"),
)
_SUGGESTED = {
    fold(name): name
    for name in (
        "vapore",
        *(name for fluid in PURE_FLUIDS for name in (fluid.en, fluid.it, fluid.formula) if name),
        *(name for example in EXAMPLES[:-1] for name in (example.en, example.it)),
    )
}


@lru_cache(maxsize=256)
def unknown(text: str) -> Message:
    """The error for a name that is not known, with the nearest ones that are."""
    within = [word for word in map(fold, text.split()) if word in _SUGGESTED]
    near = [*within, *get_close_matches(fold(text[:60]), _SUGGESTED, cutoff=0.7)]
    if not near:
        template = _(
            "Fluid: “{text}” is not a known fluid. Type its properties, or give a composition "
            "such as “methane 90 %, ethane 10 %”."
        )
        return message("unknown_fluid", "fluid", template, text=text[:60])
    names = ", ".join([_SUGGESTED[name] for name in dict.fromkeys(near)][:3])
    template = _(
        "Fluid: “{text}” is not a known fluid. Did you mean {names}? If not, type its properties."
    )
    return message("unknown_fluid", "fluid", template, text=text[:60], names=names)
