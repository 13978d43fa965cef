"""The words of the actuator's and its accessories' lines, in English and Italian."""

from enum import StrEnum

from sizing.mechanical.reading.phrases import Vocabulary, atoms_of
from sizing.messages import gettext_noop as _


class Drive(StrEnum):
    """What moves an actuator. An electro-hydraulic one counts as the first of its two."""

    HYDRAULIC = _("hydraulic")
    ELECTRIC = _("electric")
    PNEUMATIC = _("pneumatic")


ELECTRIC_WORDS = (
    "electric; electrical; motor; motorised; motorized; MOV; elettrico; elettrica; motorizzato; "
    "electro hydraulic; electrohydraulic; elettroidraulico; elettro idraulico"
)
_DOUBLE = (
    "double acting; double action; double act; dbl acting; double effect; doppio effetto; "
    "doppia azione; springless; air air; aria aria; DA; D.A.; DE; D.E."
)
_SINGLE = (
    "single acting; single action; single effect; semplice effetto; singolo effetto; SR; SE; S.E."
)
_SIDE = (
    "direct; reverse; diretta; inversa; diretto; inverso; air to open; air to close; ATO; ATC; "
    "aria apre; aria chiude"
)
_SPRINGS = "spring; springs; molla; molle"
_STORES = (
    "spring return; ritorno a molla; battery; batteries; batteria; batterie; UPS; capacitor; "
    "capacitors; supercapacitor; supercap; condensatore; supercondensatori; accumulator; "
    "accumulatore; counterweight; contrappeso"
)
_DIAPHRAGM = "diaphragm; membrana"
_DRIVES: Vocabulary[Drive | None] = Vocabulary(
    {
        Drive.HYDRAULIC: "hydraulic; idraulico; oleodinamico; electro hydraulic; electrohydraulic; "
        "elettroidraulico; elettro idraulico",
        Drive.ELECTRIC: ELECTRIC_WORDS,
        Drive.PNEUMATIC: f"pneumatic; {_DIAPHRAGM}; piston; cylinder; rack and pinion; "
        "rack pinion; "
        "scotch yoke; pneumatico; pistone; cilindro",
        None: f"{_SPRINGS}; {_STORES}",  # so that the "no" of "no spring" is accounted for
    },
    fillers=f"{_DOUBLE}; {_SINGLE}; {_SIDE}; acting; actuator; attuatore; type; linear; lineare; "
    "rotary; rotante; quarter turn; air; operated; with; con; and; e; a; ad",
)


def read_drive(text: str) -> Drive | None:
    """A piston is pneumatic unless it is said to be hydraulic."""
    named = _DRIVES.some(text) or ()
    return next((drive for drive in Drive if drive in named), None)


def may_hide_its_action(text: str) -> bool:
    """Whether a word in an actuator's type is not understood, and could say "double acting"."""
    return _DRIVES.all_of(text) is None and not _DIAPHRAGM_WORDS.some(text)


class Action(StrEnum):
    """Whether the supply moves an actuator one way, against a spring, or both."""

    SINGLE = _("single acting")
    DOUBLE = _("double acting")
    UNSTATED = _("direct or reverse")  # which is often what the line is taken to ask


_ACTIONS = Vocabulary(
    {
        Action.DOUBLE: f"{_DOUBLE}; double; doppio",
        Action.SINGLE: f"{_SINGLE}; single; semplice; singolo; SA; S.A.",
    }
)
# For a line that is about something else, where "double" alone may mean anything.
ACTIONS_IN_PROSE = Vocabulary({Action.DOUBLE: _DOUBLE, Action.SINGLE: _SINGLE})
_SIDE_WORDS = Vocabulary({True: _SIDE})
_DIAPHRAGM_WORDS = Vocabulary({True: _DIAPHRAGM})
SPRING_WORDS = Vocabulary({True: _SPRINGS})
STORE_WORDS = Vocabulary({True: _STORES})
TANK_WORDS = Vocabulary(
    {True: "volume tank; air tank; air receiver; serbatoio di riserva; polmone"}
)


def read_action(text: str) -> Action | None:
    """ "Spring return" alone is single acting."""
    if _ACTIONS.some(text):
        return _ACTIONS.one(text)
    if SPRING_WORDS.some(text):
        return Action.SINGLE
    return Action.UNSTATED if _SIDE_WORDS.some(text) else None


class Position(StrEnum):
    """Where a valve goes when its supply fails."""

    CLOSED = _("closed")
    OPEN = _("open")
    LOCKED = _("locked")


_POSITIONS = Vocabulary(
    {
        Position.CLOSED: "closed; close; closes; shut; FC; F.C.; NC; N.C.; AFC; ATO; air to open; "
        "air opens; chiusa; chiuso; chiude; chiusura; aria apre; MAC",
        Position.OPEN: "open; opens; opened; FO; F.O.; N.O.; AFO; ATC; air to close; air closes; "
        "aperta; aperto; apre; apertura; aria chiude; MAA",
        Position.LOCKED: "locked; lock; locks; last; FL; F.L.; FIP; FLP; in place; in position; "
        "as is; stay put; stays put; freeze; frozen; fixed; hold; bloccata; bloccato; blocco; "
        "ferma; in posizione; ultima posizione; FLDO; FLDC; FL/DO; FL/DC",
    },
    fillers="drift open; drift closed; drift close; drift to open; drift to close",
)
# After these, "chiude" tells what the lack of air does, and not what the air does.
_WITHOUT_AIR = ("mancanza", "assenza")


def read_position(text: str) -> Position | None:
    """ "Air to open" fails closed, and "mancanza aria apre" fails open."""
    atoms = atoms_of(text)
    if any(word in atoms for word in _WITHOUT_AIR):
        text = " ".join(atom for atom in atoms if atom != "aria")
    return _POSITIONS.one(text)


class Positioner(StrEnum):
    """Whether a positioner takes an electrical signal."""

    ELECTRICAL = _("electrical")
    PNEUMATIC = _("pneumatic")


_POSITIONERS = Vocabulary(
    {
        Positioner.ELECTRICAL: "electro pneumatic; electropneumatic; E/P; I/P; EP; digital; smart; "
        "intelligent; electronic; HART; elettropneumatico; elettro pneumatico; digitale; "
        "intelligente; elettronico",
        Positioner.PNEUMATIC: "pneumatic; pneumatico; P/P",
    }
)


def read_positioner(text: str) -> Positioner | None:
    """A "smart pneumatic" one is electrical."""
    named = _POSITIONERS.some(text) or ()
    return next((kind for kind in Positioner if kind in named), None)


BUS_WORDS = Vocabulary(
    {True: "HART; Profibus; Profinet; fieldbus; Foundation; FF; PA; Modbus; WirelessHART; Ethernet"}
)
ELECTRICAL_SIGNAL_WORDS = Vocabulary({True: "mA; V; VDC; Vcc"})
