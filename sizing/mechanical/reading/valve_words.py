"""The words of the body's and the trim's lines, in English and Italian."""

from enum import StrEnum

from sizing.mechanical.reading.phrases import Vocabulary
from sizing.messages import gettext_noop as _


class Body(StrEnum):
    """A kind of body."""

    GLOBE = _("globe")
    ANGLE = _("angle")
    THREE_WAY = _("three-way")
    BUTTERFLY = _("butterfly")
    BALL = _("ball")
    ECCENTRIC_PLUG = _("eccentric plug")

    @property
    def is_rotary(self) -> bool:
        """Its shaft turns, where the others' stem slides."""
        return self in (Body.BUTTERFLY, Body.BALL, Body.ECCENTRIC_PLUG)


_BODIES = Vocabulary(
    {
        Body.GLOBE: "globe; globo; flusso avviato",
        Body.ANGLE: "angle; angolo; squadra",
        Body.THREE_WAY: "three way; 3 way; tre vie; 3 vie",
        Body.BUTTERFLY: "butterfly; farfalla",
        Body.BALL: "ball; sfera",
        Body.ECCENTRIC_PLUG: "eccentric plug; rotary plug; rotary globe; otturatore eccentrico",
    }
)


# Makers name a globe valve by these, without saying that it is one.
_GLOBE_WORDS = Vocabulary(
    {
        Body.GLOBE: "single seat; single seated; double seat; double seated; single port; "
        "double port; cage; top guided; gabbia; seggio singolo; sede singola; doppio seggio"
    }
)


def read_body(text: str) -> Body | None:
    """An "angle globe" is an angle, and a "three-way globe" a three-way valve."""
    named = set(_BODIES.some(text) or ())
    if named & {Body.ANGLE, Body.THREE_WAY}:
        named.discard(Body.GLOBE)
    return named.pop() if len(named) == 1 else None


def read_style(text: str) -> Body | None:
    """As `read_body`, and a "single seat" valve is a globe too."""
    return read_body(text) or _GLOBE_WORDS.one(text)


class Ends(StrEnum):
    """How a body joins its pipes."""

    RAISED_FACE = _("flanged, raised face")
    FLANGED = _("flanged")
    RING_JOINT = _("flanged, ring joint")
    FLAT_FACE = _("flanged, flat face")
    WELDED = _("welded")
    THREADED = _("threaded")
    WAFER = _("wafer")
    LUG = _("lug")


ENDS = Vocabulary(
    {
        Ends.RAISED_FACE: "RF; R.F.; raised face; B1; risalto; gradino",
        Ends.FLANGED: "flanged; flange; flanges; flgd; flg; flangiati; flangiata; flangiato; "
        "flangia",
        Ends.RING_JOINT: "RTJ; RJ; ring joint; ring type joint",
        Ends.FLAT_FACE: "FF; flat face; faccia piana",
        Ends.WELDED: "BW; BWE; SW; SWE; weld; welded; welding; buttweld; saldare; saldati",
        Ends.THREADED: "threaded; screwed; NPT; BSP; filettati; filettata; filettato",
        Ends.WAFER: "wafer; flangeless",
        Ends.LUG: "lug; lugged",
    }
)


def read_ends(text: str) -> Ends | None:
    """A wafer sits between flanges, whose facing does not make it a flanged valve."""
    named = set(ENDS.some(text) or ())
    for between_flanges in (Ends.LUG, Ends.WAFER):
        if between_flanges in named:
            return between_flanges
    if len(named) > 1:
        named.discard(Ends.FLANGED)
    return named.pop() if len(named) == 1 else None


class Bonnet(StrEnum):
    """A kind of bonnet, the longest first."""

    CRYOGENIC = _("cryogenic")
    EXTENDED = _("extended")
    BELLOWS = _("bellows")
    STANDARD = _("standard")


_BONNETS = Vocabulary(
    {
        Bonnet.CRYOGENIC: "cryogenic; cryo; cold box; criogenico; criogenica",
        Bonnet.EXTENDED: "extended; extension; ext; finned; cooling fins; radiating; prolungato; "
        "prolunga; allungato; esteso; alettato",
        Bonnet.BELLOWS: "bellows; bellow; soffietto",
        Bonnet.STANDARD: "standard; std; plain; normal; normale",
    }
)


def read_bonnet(text: str) -> Bonnet | None:
    """A "cryogenic extension" is cryogenic, but "standard or extended" is not settled."""
    named = _BONNETS.some(text) or ()
    if Bonnet.STANDARD in named and len(named) > 1:
        return None
    return next((bonnet for bonnet in Bonnet if bonnet in named), None)


class Packing(StrEnum):
    """What seals the stem."""

    PTFE = "PTFE"
    GRAPHITE = _("graphite")


_PTFE = "PTFE; P.T.F.E.; TFE; Teflon; RPTFE; RTFE; TFM; PFA"
_PACKINGS = Vocabulary(
    {Packing.PTFE: _PTFE, Packing.GRAPHITE: "graphite; grafite; graphoil; grafoil; graphitic"},
    fillers="packing; baderna; ring; rings; anelli; V; chevron; set; single; double; doppia; pure; "
    "pura; flexible; expanded; espansa; exfoliated; braided; intrecciata; die formed; moulded; "
    "molded; laminated; ribbon; filament; reinforced; armata; rinforzata; Inconel; wire; carbon; "
    "live loaded; live loading; spring loaded; adjustable; low emission; low E; ULF; TA Luft; "
    "ISO 15848; API 622; fire safe; high temperature; alta temperatura; HT; standard; std; based; "
    "asbestos free; senza amianto; with; con; in; di; a; and; e",
)


def read_packing(text: str) -> Packing | None:
    """With both, the PTFE is what gives way."""
    if Packing.PTFE in (_PACKINGS.some(text) or ()):
        return Packing.PTFE
    return Packing.GRAPHITE if _PACKINGS.all_of(text) else None


class Seat(StrEnum):
    """What a seat seals with."""

    METAL = _("metal")
    SOFT = _("soft")
    NBR = "NBR"
    EPDM = "EPDM"
    PTFE = "PTFE"
    FKM = "FKM"
    PEEK = "PEEK"


HARD = (
    "stellite; stellited; stellitato; stellitata; stellitatura; alloy 6; CoCr; CoCr-A; cobalt; "
    "colmonoy; carbide; carburo; ceramic; ceramica; hardened; hardfaced; hard faced; hard facing; "
    "hardfacing; nitrided; nitrurato; temprato; indurito; 440; 440C; 420; 416; 17-4"
)
_ALLOYS = (
    "AISI; SS; SST; stainless; inox; steel; acciaio; 304; 316; 321; 347; 410; CF8M; CF8; CF3M; "
    "13Cr; CA15; CA6NM; F6a; Monel; Inconel; Hastelloy; alloy; duplex; Nitronic; titanium; "
    "titanio; bronze; "
    "bronzo; brass; ottone; 1.4401; 1.4404; 1.4408; 1.4571; 1.4006; 1.4021; 1.4112"
)
_SEATS = Vocabulary(
    {
        Seat.METAL: f"metal; metallic; metallica; metallico; metallo; {HARD}; {_ALLOYS}",
        Seat.SOFT: "soft; resilient; elastomer; elastomeric; rubber; soffice; morbida; morbido; "
        "gomma; elastomero",
        Seat.NBR: "NBR; Buna; Buna-N; nitrile; Perbunan",
        Seat.EPDM: "EPDM",
        Seat.PTFE: _PTFE,
        Seat.FKM: "FKM; FPM; Viton",
        Seat.PEEK: "PEEK",
    },
    fillers="seat; seats; seated; seal; sede; seggio; tenuta; ring; anello; insert; inserto; to; "
    "su; "
    "with; con; w; and; e; in; on; type; grade; Gr; ASTM; UNS; A; B; C; F; H; K; L; N; S; PH; "
    "Ti; HF; "
    "solid; full; integral; overlay; coated; coating; plated; faced; riporto; chrome; cromo; "
    "tungsten; tungsteno; di; super; cast; forged; lapped; standard; std",
)
# Soft, but with no limits in our table.
OTHER_POLYMERS = Vocabulary(
    {
        True: "PCTFE; Kel-F; FFKM; Kalrez; HNBR; nylon; Devlon; Delrin; POM; UHMWPE; PE; PP; PU; "
        "PVDF; "
        "ETFE; FEP; Rulon; Hypalon; neoprene; silicone; polyurethane; poliuretano; natural rubber; "
        "gomma naturale"
    }
)


def read_seat(text: str) -> tuple[Seat, ...] | None:
    """A polymer in a metal ring is a seat of that polymer. None for one that has no limits here."""
    named = _SEATS.some(text) or ()
    if OTHER_POLYMERS.some(text):
        return None
    if polymers := tuple(seat for seat in named if seat not in (Seat.METAL, Seat.SOFT)):
        return polymers
    return (Seat.SOFT,) if Seat.SOFT in named else _SEATS.all_of(text)


_TRIM_MATERIALS = Vocabulary({True: HARD, False: _ALLOYS})


def read_hardness(text: str) -> bool | None:
    """Whether a trim's material is a hard one."""
    named = _TRIM_MATERIALS.some(text)
    return None if named is None else True in named


class Plug(StrEnum):
    """Whether the pressure acts on both ends of a plug."""

    BALANCED = _("balanced")
    UNBALANCED = _("unbalanced")


PLUGS = Vocabulary(
    {
        Plug.BALANCED: "balanced; bilanciato; bilanciata; equilibrato",
        Plug.UNBALANCED: "unbalanced; not balanced; non balanced; sbilanciato; non bilanciato; "
        "non bilanciata; non equilibrato",
    }
)


class Flow(StrEnum):
    """What the flow tends to do to an unbalanced plug."""

    TO_OPEN = _("flow to open")
    TO_CLOSE = _("flow to close")


FLOWS = Vocabulary(
    {
        Flow.TO_OPEN: "open; opens; FTO; outward; up; under; between seats; apre; apertura; "
        "esterno; sotto; tra i seggi; bidirectional; either; both; bidirezionale",
        Flow.TO_CLOSE: "close; closes; FTC; inward; down; over; chiude; chiusura; interno; sopra",
    }
)
MULTISTAGE_WORDS = Vocabulary({True: "multistage; multi stage; multistadio; stages; stadi"})
CAGE_WORDS = Vocabulary({True: "cage; gabbia"})

LEAKAGE_CLASSES = ("I", "II", "III", "IV", "IV-S1", "V", "VI")  # ever tighter
_LEAKAGE = Vocabulary(
    {
        "I": "I; 1",
        "II": "II; 2",
        "III": "III; 3",
        "IV": "IV; 4",
        "IV-S1": "IV-S1; IVS1; 4-S1",
        "V": "V; 5",
        "VI": "VI; 6",
    },
    fillers=(
        "class; classe; cl; leakage; tenuta; di; ANSI; ASME; FCI; IEC; EN; CEI; DIN; 70-2; "
        "B16.104; 60534; 60534-4; 534-4; 1349; to; per; as per; acc; according to; secondo; L1; "
        "L2; G1; G2; min; minimum; or better; metal; soft; seat; TSO; tight shut off; bubble tight"
    ),
)


def read_leakage_class(text: str) -> str | None:
    """One of `LEAKAGE_CLASSES`, from "cl. IV" or "ANSI/FCI 70-2 Class 4"."""
    named = _LEAKAGE.whole(text)
    return named[0] if named and len(named) == 1 else None
