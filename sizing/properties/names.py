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
MIN_GLYCOL = 0.01  # as a fraction
MAX_GLYCOL = 0.6
MOST_AS_FRACTIONS = 1.5  # shares without a % sign that add up to more are per cent
SHARES_TOLERANCE = 1  # %, by which a mixture's shares may miss the whole
SHARES_ROUNDING = 0.01  # %, by which they may miss it without a warning
MAX_QUOTED = 60  # characters of an unknown name
MAX_SUGGESTIONS = 3
LEAST_LIKENESS = 0.7  # of a suggestion, by difflib's ratio


@dataclass(frozen=True, slots=True)
class Mixture:
    """A mixture of pure gases."""

    parts: tuple[tuple[PureFluid, float], ...]  # by mole fraction


@dataclass(frozen=True, slots=True)
class Glycol:
    """A solution of ethylene or propylene glycol in water."""

    propylene: bool
    fraction: float  # the glycol's share, from 0 to 1
    by_volume: bool  # else by mass


@dataclass(frozen=True, slots=True)
class Named:
    """A substance, with what else its name says of it."""

    substance: PureFluid | Mixture | Glycol
    phase: Phase | None = None  # that the name itself states
    saturated: bool = False
    superheated: bool = False
    notes: tuple[Message, ...] = ()

    @property
    def words(self) -> Words:
        """What the name was taken for, in both languages."""
        substance = self.substance
        if isinstance(substance, Mixture):
            return Words("gas mixture, by mole", "miscela di gas, in moli")
        if isinstance(substance, Glycol):
            return _glycol_words(substance)
        if substance is WATER and self.phase is Phase.GAS:
            return Words("steam", "vapore d'acqua")
        return Words(substance.en, substance.it)


def _glycol_words(glycol: Glycol) -> Words:
    share = f"{100 * glycol.fraction:g} %"
    kind = Words("propylene", "propilenico") if glycol.propylene else Words("ethylene", "etilenico")
    basis = Words("volume", "volume") if glycol.by_volume else Words("mass", "massa")
    return Words(
        f"water with {share} {kind.en} glycol by {basis.en}",
        f"acqua con il {share.replace('.', ',')} di glicole {kind.it} in {basis.it}",
    )


def _index() -> dict[str, Named]:
    """Every name that needs no parsing, by its folded spelling."""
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
    liquefied = {"lin": "n2", "ln2": "n2", "lox": "o2", "lar": "ar", "lh2": "h2", "lhe": "he"}
    for short, name in liquefied.items():
        index[short] = Named(index[name].substance, Phase.LIQUID)
    del index[""]
    return index


def _taken_as(named: Named) -> Message:
    template = _("The fluid is taken as {name}. If that is wrong, name it more exactly.")
    return message("fluid_assumed", "fluid", template, name=named.words)


_INDEX = _index()
_NOT_WATER = ("gas condensate", "water gas")  # fuels, whatever their words say
_SHARE_OR_CUT = re.compile(r"[0-9]\s*%|[0-9][+=](?!\s*\w)")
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
    """What the name stands for; None for free text.

    Raises `CaseError` for a composition that does not add up.
    """
    if len(text) > MAX_NAME_LENGTH or " ".join(text.casefold().split()) in _NOT_WATER:
        return None
    return _listed(text) or _qualified(text) or _glycol(text) or _mixture(text)


def _listed(text: str) -> Named | None:
    """Without its marks "CO 2 %" would be CO2, and "nC6+" hexane."""
    return None if _SHARE_OR_CUT.search(text) else _INDEX.get(fold(text))


def _qualified(text: str) -> Named | None:
    """Saturated steam, azoto liquido, CO2 (gas)."""
    words = [fold(word) for word in text.split()]
    meanings = {_QUALIFIERS[word] for word in words if word in _QUALIFIERS}
    base = _listed(" ".join(word for word in text.split() if fold(word) not in _QUALIFIERS))
    if base is None or {"liquid", "gas"} <= meanings:
        return None
    saturated = "saturated" in meanings
    superheated = "superheated" in meanings
    phase = base.phase
    if "liquid" in meanings:
        phase = Phase.LIQUID
    elif "gas" in meanings:
        phase = Phase.GAS
    elif saturated and phase is None and base.substance is WATER:
        phase = Phase.LIQUID
    return Named(base.substance, phase, saturated, superheated, base.notes)


_NUMBER = r"[0-9]*\.?[0-9]+"
_DECIMAL_COMMA = re.compile(r"(?<![\w.])([0-9]+),(?=[0-9])")
_FREEZING_POINT = re.compile(r"\s[−–-][0-9.]+\s*$|°")  # as in "glycol -20"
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


def _glycol_fraction(text: str) -> float | None:
    """The glycol's share from 0 to 1; None if the text does not tell it."""
    if _FREEZING_POINT.search(text):
        return None
    percents = [float(number) for number in re.findall(rf"({_NUMBER})\s*%?", text)]
    if len(percents) == 1:
        return percents[0] / 100
    water = re.search("water|acqua", text)
    if water and len(percents) == 2 and sum(percents) == 100:  # the water's share is given too
        words_before_water = fold(re.sub(_NUMBER, "", text[: water.start()]))
        return percents[0 if words_before_water else 1] / 100
    return None


def _glycol(text: str) -> Named | None:
    """Ethylene glycol 30 %, acqua con il 40 % di glicole."""
    text = _DECIMAL_COMMA.sub(r"\1.", text.casefold())
    name = fold(_FILLERS.sub(" ", re.sub(_NUMBER, " ", text)))
    if name not in _GLYCOLS:
        return None
    fraction = _glycol_fraction(text)
    if fraction is None or not MIN_GLYCOL <= fraction <= MAX_GLYCOL:
        template = _("Fluid: give the glycol's share, up to 60 %, as in “ethylene glycol 30 %”.")
        raise CaseError(message("out_of_range" if fraction else "unknown_fluid", "fluid", template))
    by_volume = any(match["volume"] for match in _FILLERS.finditer(text))
    propylene = _GLYCOLS[name]  # None if the name does not say which glycol
    named = Named(Glycol(bool(propylene), fraction, by_volume), Phase.LIQUID)
    if propylene is not None:
        return named
    return Named(named.substance, Phase.LIQUID, notes=(_taken_as(named),))


_SHARE = rf"(?P<share>{_NUMBER})\s*(?:(?:mol|vol)\s*%|%\s*(?:mol|vol)|%)?"
_NAME_THEN_SHARE = re.compile(rf"(?P<name>.+?)[\s:=\[(]+{_SHARE}[\])]?")
_SHARE_THEN_NAME = re.compile(rf"{_SHARE}\s*(?P<name>.+)")


def _components(text: str) -> list[re.Match[str]] | None:
    """The name and the share of each component; None if the text is no such list."""
    pieces = re.split(r"[,;+&/]", _DECIMAL_COMMA.sub(r"\1.", text))
    components = []
    for piece in map(str.strip, pieces):
        if not piece:
            continue
        match = _NAME_THEN_SHARE.fullmatch(piece) or _SHARE_THEN_NAME.fullmatch(piece)
        if match is None:
            return None
        components.append(match)
    return components if 2 <= len(components) <= MAX_COMPONENTS else None


def _mixture(text: str) -> Named | None:
    """Methane 90 %, ethane 6 %, N2 4 %; the shares may come first, or be fractions."""
    components = _components(text)
    if components is None:
        return None
    shares: dict[PureFluid, float] = {}
    notes: list[Message] = []
    for match in components:
        named = _listed(match["name"])
        if named is None or not isinstance(named.substance, PureFluid):
            raise CaseError(unknown(match["name"]))
        shares[named.substance] = shares.get(named.substance, 0.0) + float(match["share"])
        notes += named.notes
    total = sum(shares.values())
    percent = 100 * total if total <= MOST_AS_FRACTIONS and "%" not in text else total
    if abs(percent - 100) > SHARES_TOLERANCE:
        template = _("Fluid: the shares of the mixture add up to {total}, not to the whole.")
        raise CaseError(message("inconsistent", "fluid", template, total=Amount(percent, "%")))
    if abs(percent - 100) > SHARES_ROUNDING:
        template = _("The shares of the mixture add up to {total}, and were scaled to the whole.")
        notes.append(message("composition_scaled", "fluid", template, total=Amount(percent, "%")))
    parts = tuple((fluid, share / total) for fluid, share in shares.items() if share)
    if len(parts) == 1:
        only_fluid, _share = parts[0]
        return Named(only_fluid, Phase.GAS, notes=tuple(notes))
    return Named(Mixture(parts), Phase.GAS, notes=tuple(notes))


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


def _suggested() -> dict[str, str]:
    """The names to offer after a miss, by their folded spelling."""
    names = ["vapore"]
    for fluid in PURE_FLUIDS:
        names += (fluid.en, fluid.it, fluid.formula)
    for example in EXAMPLES[:-1]:  # the last is a composition, not a name
        names += (example.en, example.it)
    return {fold(name): name for name in names if name}


_SUGGESTED = _suggested()


@lru_cache(maxsize=256)
def unknown(text: str) -> Message:
    """The error for a name that is not known, with the nearest ones that are."""
    within = [word for word in map(fold, text.split()) if word in _SUGGESTED]
    quoted = text[:MAX_QUOTED]
    near = within + get_close_matches(fold(quoted), _SUGGESTED, cutoff=LEAST_LIKENESS)
    if not near:
        template = _(
            "Fluid: “{text}” is not a known fluid. Type its properties, or give a composition "
            "such as “methane 90 %, ethane 10 %”."
        )
        return message("unknown_fluid", "fluid", template, text=quoted)
    distinct = list(dict.fromkeys(near))
    names = ", ".join(_SUGGESTED[name] for name in distinct[:MAX_SUGGESTIONS])
    template = _(
        "Fluid: “{text}” is not a known fluid. Did you mean {names}? If not, type its properties."
    )
    return message("unknown_fluid", "fluid", template, text=quoted, names=names)
