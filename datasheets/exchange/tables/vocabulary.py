"""The words that headings are made of, in English and Italian, and what their combinations mean."""

import re
from collections.abc import Iterable
from typing import NamedTuple

# Applied first, to the lower-case heading without accents: phrases that tokens would split wrongly.
PHRASES = tuple(
    (re.compile(pattern), f" {word} ")
    for pattern, word in (
        (r"\(?\bcp\s*/\s*cv\b\)?", "gamma"),
        (r"ratio (of )?sp\w*\.? heats?|sp\w*\.? heats? ratio|heat capacity ratio", "gamma"),
        (r"rapp\w*\.? (dei )?calori( spec\w*\.?)?", "gamma"),
        (r"(isentropic|adiabatic) (exponent|index)", "gamma"),
        (r"(esponente|indice) (isentropico|isoentropico|adiabatico)|\bk[- ]value", "gamma"),
        (r"(pressure[- ](diff\w*|drop)|diff\w*[- ]pressure) ratio( factor)?(?=.*x_?t\b)", ""),
        (r"(liquid )?critical[- ]pressure ratio( factor)?(?=.*f_?f\b)", ""),
        (r"(valve )?style modifier", "fd"),
        (r"[δ∆]\s*p|delta[\s_-]*p\b|\bd[./]\s?p\b|perdit[ae] di carico", "dp"),
        (r"\bsp(ec\w*)?\.?\s*gr\w*|\bs\.\s?g\b|peso specifico", "sg"),
        (r"\bmol\w*\.?\s*(wt|weight|mass)\b|\bm\.\s?w\b|\bp\.\s?m\b|(peso|massa) mol\w*", "mw"),
        (r"massa volumica", "density"),
        (r"\bu\.\s?(d\.)?m\b|unita di misura|units? of measure\w*", "unit"),
        (r"\bu/s\b|\bup[- ]stream", "inlet"),
        (r"\bd/s\b|\bdown[- ]stream", "outlet"),
        (r"\bi\.\s?d\b", "id"),
        (r"shut[- ]?off|valvola chiusa", "shutoff"),
        (r"start[- ]?up", "startup"),
        (r"\bmdmt\b|\bmin\w*\.? design metal temp\w*", "min design temperature"),
        (r"\b([fx])[_ ]([ltdf])\b", r"\1\2"),
        (r"\bn[°º]", "no"),
        (r"(liquid )?pressure recovery", "recovery"),
        (r"\bpm\b(?=.*(bar|pa\b|psi|atm))", "p1"),  # a monte, not peso molecolare
        (  # "at flowing temperature" says nothing new; "at T 15 °C" does
            r"(@|\bat\b|\balla\b)\s*((flow|op|work)\w*\.?\s*)?(p\s*[,&/]\s*)?"
            r"(t1?|temp\w*|cond\w*)\b(?!\.?\s*(\d|nor|st[ad]))",
            "",
        ),
        (r"temp\w*\.? (del )?(vapore|gas|liquido)\b|\b(vapou?r|gas|liquid) temp\w*", "temperature"),
    )
)  # fmt: skip
# Qmax, P1min, dPnor.
JOINED = re.compile(r"\b(q|w|f|t1?|p[12]?|dp)(min|max|norm?)\b")

# By the concepts that they stand for, the words. Those under "" are known, and add nothing.
_CONCEPTS = {
    "pressure": "pressure pressures press pres pr p pressione pressioni",
    "in": "inlet in upstream us monte ingresso ingr entrata entry entering before 1",
    "out": "outlet out downstream ds valle uscita usc exit leaving after 2",
    "pressure in": "p1 pin pu",
    "pressure out": "p2 pout",
    "dp": "dp deltap",
    "drop": "drop differential diff difference differenziale differenza caduta salto loss perdita",
    "flow": "flow flowrate flows q w portata portate port throughput capacity",
    "temperature": "temperature temp t t1 tin temperatura",
    "density": "density dens rho ρ ρ1 densita",
    "sg": "sg gf",
    "relative": "relative rel relativa",
    "viscosity": "viscosity visc viscosita μ mu ν",
    "vapour": "vapour vapor vap vapore saturation sat saturazione",
    "vapour pressure": "pv pvap psat vp tensione tens tv",
    "critical": "critical crit critica",
    "critical pressure": "pc pcrit pcr",
    "mw": "mw m pm mm molwt",
    "z": "z z1 compressibility compress compr comprimibilita compressibilita",
    "gamma": "gamma γ k κ kappa",
    "tag": "tag tagno tagname sigla loop",
    "service": "service servizio duty description descrizione application",
    "fluid": "fluid medium media fluido product prodotto",
    "phase": "phase state fase stato",
    "case": "case condition cond scenario point caso condizione punto",
    "size": "size diameter dia diam diametro bore nb ø ⌀ id d dimensione taglia",
    "size dn": "dn",
    "size nps": "nps",
    "size in pipe": "d1",
    "size out pipe": "d2",
    "valve": "valve body valvola corpo",
    "pipe": "pipe line piping tubazione tubo linea tub",
    "schedule": "schedule sch sched schedula",
    "wall": "wall thickness thk spessore",
    "model": "model modello",
    "design": "design des progetto",
    "shutoff": "shutoff",
    "atmosphere": "atmospheric barometric atmosferica barometrica",
    "fraction": "fraction quality titolo frazione",
    "gas": "gas",
    "liquid": "liquid liq liquido",
    "rated": "rated selected installed",
    "rated kv": "kvs",
    "required": "required req calculated calc calcolato richiesto",
    "material": "material mat materiale",
    "fail": "fail failure mancanza sicurezza",
    "unit": "unit units uom um udm unita",
    "travel": "travel opening stroke lift apertura corsa",
    "time": "time tempo timestamp",
    "vibration": "vibration vib acceleration accel vibrazione vibrazioni accelerazione",
    **{name: name for name in ("fl", "xt", "fd", "ff", "kv", "cv")},
    "": (
        "of the at and for per di del della dello dei a al alla e il la no nr num number numero "
        "name nome operating oper op working process processo esercizio operativa operative "
        "conditions eserc condizioni data dati rate mass massica massa volume volumetric "
        "volumetrica vol actual std standard dynamic dyn kinematic kin dinamica cinematica nominal "
        "nom nominale internal inside inner int interno factor fattore coefficient coefficiente "
        "coeff value valore ratio physical fisico control regolazione properties proprieta "
        "position action posizione air aria flowing thermodynamic instrument recovery recupero"
    ),
}  # fmt: skip
CONCEPTS = {
    word: frozenset(meaning.split())
    for meaning, words in _CONCEPTS.items()
    for word in words.split()
}
CASES = {
    word: case
    for case, words in {
        "min": "min minimum minimo minima",
        "normal": "normal norm nor nrm normale",
        "max": "max maximum massimo massima",
        "start-up": "startup avviamento",
        "upset": "upset",
        "turndown": "turndown",
    }.items()
    for word in words.split()
}
BASES = {
    **dict.fromkeys(("g", "gauge", "gage", "eff"), "(g)"),
    **dict.fromkeys(("abs", "absolute", "ass", "assoluta"), "(a)"),
}
STANDARD = frozenset({"std", "standard", "stp", "ntp"})
BY_VOLUME = frozenset({"vol", "volume", "volumetric", "volumetrica"})
# With one of these, a heading is about something else, whatever other words it has.
FOREIGN = frozenset({
    "test", "prova", "ambient", "ambiente", "amb", "supply", "alimentazione", "signal", "segnale",
    "actuator", "attuatore", "spring", "molla", "allowable", "allow", "ammesso", "ammessa",
    "choked", "limit", "limite", "set", "taratura", "rating", "class", "classe", "direction",
    "senso", "meter", "regime", "velocity", "velocita", "noise", "rumore", "pump", "pompa",
    "leakage", "trafilamento", "margin", "margine", "seat", "seggio", "stem", "stelo",
    "insulation", "rev", "revision", "date", "status", "printed", "result", "cable", "cavi",
})  # fmt: skip


class Rule(NamedTuple):
    """A heading is for `key` if it has all the needed concepts, and no other but the optional."""

    key: str
    needed: frozenset[str]
    optional: frozenset[str]


# The first that fits decides.
RULES = tuple(
    Rule(key, frozenset(needed.split()), frozenset(optional.split()))
    for key, needed, optional in (
        ("tag", "tag", "valve size"),
        ("service", "service", "valve"),
        ("phase", "phase", "fluid in"),
        ("fluid", "fluid", ""),
        ("case", "case", "flow"),
        ("flow", "flow", "fluid liquid gas vapour in valve"),
        ("p1", "pressure in", "fluid valve"),
        ("p2", "pressure out", "fluid valve"),
        ("dp", "dp", "pressure drop valve"),
        ("dp", "pressure drop", "valve"),
        ("shutoff_dp", "shutoff", "dp pressure drop valve"),
        ("line_loss", "pipe drop", "pressure"),
        ("line_loss", "pipe dp", ""),
        ("design_pressure", "design pressure", "pipe"),
        ("design_temperature", "design temperature", "pipe"),
        ("atmosphere", "atmosphere", "pressure"),
        ("vapour_pressure", "vapour pressure", "in fluid liquid"),
        ("critical_pressure", "critical pressure", "fluid liquid"),
        ("t1", "temperature", "in fluid"),
        ("density", "density", "in fluid liquid"),
        ("gas_density", "density gas", "in vapour"),
        ("gas_density", "density vapour", "in"),
        ("specific_gravity", "sg", "in fluid liquid density"),
        ("specific_gravity", "density relative", "in fluid liquid"),
        ("viscosity", "viscosity", "in fluid liquid gas"),
        ("molar_mass", "mw", "fluid gas vapour"),
        ("z", "z", "in gas fluid"),
        ("gamma", "gamma", "in gas fluid"),
        ("gas_fraction", "fraction", "in gas vapour"),
        ("valve_size", "size", "valve dn nps"),
        ("pipe_in", "size in", "pipe dn nps"),
        ("pipe_out", "size out", "pipe dn nps"),
        ("pipe_in", "pipe in", ""),
        ("pipe_out", "pipe out", ""),
        ("pipes", "pipe size", "dn nps"),
        ("schedule_in", "schedule in", "pipe"),
        ("schedule_out", "schedule out", "pipe"),
        ("schedules", "schedule", "pipe"),
        ("pipe_wall", "wall", "pipe out"),
        ("valve", "model", "valve"),
        ("body_material", "material valve", ""),
        ("pipe_material", "material pipe", ""),
        ("fail_position", "fail", "valve"),
        ("rated_kv", "rated kv", "valve"),
        ("rated_cv", "rated cv", "valve"),
        ("result", "required", "kv cv travel"),
        ("travel", "travel", "valve"),
        ("time", "time", ""),
        ("vibration", "vibration", ""),
        *((name, name, "valve") for name in ("fl", "xt", "fd", "ff", "kv", "cv")),
    )
)


def concepts_of(words: Iterable[str]) -> set[str]:
    return {concept for word in words for concept in CONCEPTS.get(word, ())}
