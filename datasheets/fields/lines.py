"""The sheet's 112 lines in both languages. This table drives the form and the PDF.

The structure follows IEC 60534-7; the standard's own form was not consulted.
"""

from dataclasses import dataclass

from catalog.valves.wording import TRIMS
from sizing.keys import KEYS
from sizing.messages import Words


def _words(text: str) -> Words:
    english, _, italian = text.partition(" | ")
    return Words(english, italian or english)


@dataclass(frozen=True, slots=True)
class Entry:
    """One value of a line."""

    key: str
    label: Words
    usual: tuple[Words, ...] = ()


@dataclass(frozen=True, slots=True)
class Line:
    pos: int
    label: Words
    entries: tuple[Entry, ...]

    @property
    def per_case(self) -> bool:
        """It has a unit and three value columns."""
        return 15 <= self.pos <= 36


@dataclass(frozen=True, slots=True)
class Section:
    title: Words
    lines: tuple[Line, ...]


def _entry(key: str, label: str, usual: str = "") -> Entry:
    return Entry(key, _words(label), tuple(_words(value) for value in usual.split("; ") if value))


def _one(pos: int, key: str, label: str, usual: str = "") -> Line:
    return Line(pos, _words(label), (_entry(key, label, usual),))


def _two(pos: int, label: str, first: Entry, second: Entry) -> Line:
    return Line(pos, _words(label), (first, second))


def _section(title: str, *lines: Line) -> Section:
    return Section(_words(title), lines)


_YES_NO = "yes | sì; no"
_POSITIONS = "closed | chiusa; open | aperta; locked | bloccata"
_ALLOYS = "AISI 316; AISI 304; AISI 410; 17-4 PH; Monel 400"
_CURVES = "linear | lineare; equal percentage | equipercentuale; quick opening | apertura rapida"
_EX = "Ex ia; Ex d"
_MODEL = "Manufacturer, model | Costruttore, modello"
_TYPE = "Type | Tipo"
_EX_LABEL = "Ex protection | Modo di protezione Ex"
_RATINGS = "; ".join(
    [f"PN {pn}" for pn in (10, 16, 25, 40, 63, 100, 160, 250, 320, 400)]
    + [f"Class {rating}" for rating in (150, 300, 600, 900, 1500, 2500)]
)

HEAD = (
    _entry("serial", "Serial no. | Matricola"),
    _entry("quantity", "Quantity | Quantità"),
    _entry("item", "Item | Posizione"),
)

# fmt: off
LEFT = (
    _section(
        "General | Dati generali",
        _one(1, "location", "Location | Ubicazione"),
        _one(2, "service", "Service | Servizio"),
        _one(3, "pid", "P&ID | Schema P&I"),
        _one(4, "hazardous_area", "Hazardous area | Classificazione area",
             "safe area | area sicura; zone 0 | zona 0; zone 1 | zona 1; zone 2 | zona 2"),
        _two(5, "Ambient temperature | Temperatura ambiente",
             _entry("ambient_min", "Ambient temperature, min. | Temperatura ambiente min."),
             _entry("ambient_max", "Ambient temperature, max. | Temperatura ambiente max.")),
        _one(6, "noise_limit", "Allowable sound level | Livello sonoro ammesso",
             "80 dB(A); 85 dB(A)"),
    ),
    _section(
        "Line | Tubazione",
        _one(7, "line", "Line number | Numero di linea"),
        _one(8, "pipe_in", "Inlet pipe | Tubazione di monte"),
        _one(9, "pipe_out", "Outlet pipe | Tubazione di valle"),
        _two(10, "Material, insulation | Materiale, coibentazione",
             _entry("pipe_material", "Pipe material | Materiale tubazione",
                    "carbon steel | acciaio al carbonio; stainless steel | acciaio inossidabile"),
             _entry("insulation", "Insulation | Coibentazione", _YES_NO)),
        _two(11, "Design pressure, temperature | Pressione, temperatura di progetto",
             _entry("design_pressure", "Design pressure | Pressione di progetto"),
             _entry("design_temperature", "Design temperature | Temperatura di progetto")),
    ),
    _section(
        "Process | Condizioni di processo",
        _one(12, "fluid", "Fluid | Fluido"),
        _one(13, "phase", "State at inlet | Stato a monte",
             "liquid | liquido; gas or vapour | gas o vapore; two-phase | bifase"),
        _one(14, "hazards", "Solids, flammable, toxic | Solidi, infiammabile, tossico",
             "none | nessuno; solids | solidi; flammable | infiammabile; toxic | tossico"),
        _one(15, "case", "Case | Condizione",
             "minimum | minima; normal | normale; maximum | massima"),
        _one(16, "flow", "Flow | Portata"),
        _one(17, "p1", "Inlet pressure | Pressione a monte"),
        _one(18, "p2", "Outlet pressure | Pressione a valle"),
        _one(19, "dp", "Pressure drop | Pressione differenziale"),
        _one(20, "t1", "Inlet temperature | Temperatura a monte"),
        _one(21, "density", "Inlet density | Massa volumica"),
        _one(22, "viscosity", "Viscosity | Viscosità"),
        _one(23, "vapour_pressure", "Vapour pressure | Tensione di vapore"),
        _one(24, "critical_pressure", "Critical pressure | Pressione critica"),
        _one(25, "molar_mass", "Molar mass | Massa molecolare"),
        _one(26, "gamma", "Specific heat ratio | Rapporto dei calori specifici"),
        _one(27, "z", "Compressibility factor | Fattore di comprimibilità"),
        _one(28, "gas_fraction", "Gas mass fraction | Titolo"),
        _one(29, "shutoff_dp", "Shut-off pressure drop | Δp a valvola chiusa"),
    ),
    _section(
        "Calculated | Risultati di calcolo",
        _one(30, "kv", "Required Kv | Kv calcolato"),
        _one(31, "travel", "Travel | Apertura"),
        _one(32, "choking_factor", "F_L or x_T | F_L o x_T"),
        _one(33, "fp", "Piping factor F_P | Fattore di installazione F_P"),
        _one(34, "regime", "Flow regime | Regime di flusso"),
        _one(35, "velocity", "Outlet velocity or Mach | Velocità in uscita o Mach"),
        _one(36, "noise", "Predicted sound level | Livello sonoro previsto"),
    ),
    _section(
        "Body | Corpo",
        _two(37, _MODEL, _entry("maker", "Manufacturer | Costruttore"),
             _entry("valve", "Model | Modello")),
        _one(38, "body_type", "Body type | Tipo di corpo",
             "globe | globo; angle | angolo; butterfly | farfalla; ball | sfera; "
             "eccentric plug | otturatore eccentrico"),
        _one(39, "valve_size", "Nominal size | Diametro nominale"),
        _one(40, "rating", "Pressure rating | Rating", _RATINGS),
        _one(41, "ends", "End connections | Attacchi",
             "flanged RF | flangiati RF; flanged RTJ | flangiati RTJ; butt weld | a saldare BW; "
             "socket weld | a saldare SW; threaded | filettati; wafer"),
        _one(42, "face_to_face", "Face to face | Scartamento"),
        _one(43, "flow_direction", "Flow direction | Senso del flusso",
             "flow to open | il flusso apre; flow to close | il flusso chiude; "
             "flow outward | flusso verso l'esterno; flow inward | flusso verso l'interno; "
             "inlet between seats | ingresso tra i seggi"),
        _one(44, "body_material", "Body, bonnet material | Materiale corpo, cappello",
             "A216 WCB; A217 WC6; A351 CF8M; grey iron | ghisa grigia; bronze | bronzo"),
        _one(45, "bonnet", "Bonnet type | Tipo di cappello",
             "standard; extended | prolungato; cryogenic | criogenico; bellows | con soffietto"),
        _one(46, "packing", "Packing | Baderna", "PTFE; graphite | grafite"),
    ),
    _section(
        "Trim | Organi interni",
        _one(47, "trim", "Trim type | Tipo di organi interni"),
        _one(48, "rated_kv", "Rated Kv | Kv nominale"),
        _one(49, "characteristic", "Inherent characteristic | Caratteristica inerente", _CURVES),
        _one(50, "rangeability", "Rangeability"),
        _two(51, "Seat diameter, rated travel | Diametro seggio, corsa nominale",
             _entry("seat_diameter", "Seat diameter | Diametro seggio"),
             _entry("rated_travel", "Rated travel | Corsa nominale")),
        _two(52, "Plug, stem material | Materiale otturatore, stelo",
             _entry("plug_material", "Plug material | Materiale otturatore", _ALLOYS),
             _entry("stem_material", "Stem material | Materiale stelo", _ALLOYS)),
        _two(53, "Seat, guide material | Materiale seggio, guida",
             _entry("seat_material", "Seat material | Materiale seggio", _ALLOYS),
             _entry("guide_material", "Guide material | Materiale guida", _ALLOYS)),
        _one(54, "hardfacing", "Hard facing | Riporto indurente", "none | nessuno; stellite"),
        _one(55, "seat_type", "Seat type | Tipo di tenuta", "metal | metallica; soft | soffice"),
        _one(56, "leakage_class", "Leakage class | Classe di tenuta", "II; III; IV; IV-S1; V; VI"),
    ),
)

RIGHT = (
    _section(
        "Actuator | Attuatore",
        _one(57, "actuator_model", _MODEL),
        _one(58, "actuator_type", _TYPE,
             "diaphragm | a membrana; piston | a pistone; electric | elettrico; "
             "hydraulic | idraulico"),
        _one(59, "actuator_action", "Action | Effetto",
             "single acting | semplice; double acting | doppio"),
        _one(60, "actuator_size", "Size, effective area | Grandezza, area utile"),
        _one(61, "spring_range", "Spring range | Campo molla"),
        _two(62, "Supply pressure | Pressione di alimentazione",
             _entry("supply_min", "Supply pressure, min. | Pressione di alimentazione min."),
             _entry("supply_max", "Supply pressure, max. | Pressione di alimentazione max.")),
        _one(63, "fail_position", "Fail position | Posizione di sicurezza", _POSITIONS),
        _one(64, "stroke_time", "Stroke time | Tempo di corsa"),
        _one(65, "handwheel", "Handwheel | Volantino", _YES_NO),
        _one(66, "travel_stop", "Travel stop | Fermo meccanico", _YES_NO),
        _one(67, "air_connection", "Air connection | Attacco aria"),
        _one(68, "orientation", "Orientation | Orientamento",
             "vertical | verticale; horizontal | orizzontale"),
    ),
    _section(
        "Positioner | Posizionatore",
        _one(69, "positioner_model", _MODEL),
        _one(70, "positioner_type", _TYPE,
             "pneumatic | pneumatico; electro-pneumatic | elettropneumatico; digital | digitale"),
        _one(71, "signal", "Input signal | Segnale di ingresso",
             "4–20 mA; 0–10 V; 0.2–1 bar | 0,2–1 bar"),
        _one(72, "positioner_action", "Rising signal | Segnale crescente",
             "opens | apre; closes | chiude"),
        _one(73, "positioner_characteristic", "Characteristic | Caratteristica", _CURVES),
        _one(74, "protocol", "Communication | Comunicazione",
             "HART; PROFIBUS PA; Foundation Fieldbus"),
        _one(75, "feedback", "Position transmitter | Trasmettitore di posizione", _YES_NO),
        _one(76, "gauges", "Gauges | Manometri", _YES_NO),
        _one(77, "positioner_ex", _EX_LABEL, _EX),
        _one(78, "enclosure", "Enclosure, cable entry | Custodia, ingresso cavi"),
    ),
    _section(
        "Limit switches | Finecorsa",
        _one(79, "switch_model", _MODEL),
        _one(80, "switch_type", _TYPE, "mechanical | meccanico; proximity | di prossimità"),
        _one(81, "switch_positions", "Positions | Posizioni",
             "open | aperta; closed | chiusa; open and closed | aperta e chiusa"),
        _one(82, "switch_rating", "Contact rating | Portata dei contatti"),
        _one(83, "switch_ex", _EX_LABEL, _EX),
    ),
    _section(
        "Solenoid valve | Elettrovalvola",
        _one(84, "solenoid_model", _MODEL),
        _one(85, "solenoid_type", _TYPE, "3/2; 5/2"),
        _one(86, "solenoid_supply", "Voltage, power | Tensione, potenza"),
        _one(87, "solenoid_fail", "Valve when de-energised | Valvola a bobina diseccitata",
             _POSITIONS),
        _one(88, "solenoid_ex", _EX_LABEL, _EX),
    ),
    _section(
        "Air accessories | Accessori pneumatici",
        _one(89, "air_set", "Filter regulator | Filtro riduttore", _YES_NO),
        _one(90, "ip_converter", "I/P converter | Convertitore I/P", _YES_NO),
        _one(91, "booster", "Booster", _YES_NO),
        _one(92, "lock_up", "Lock-up valve | Valvola di blocco", _YES_NO),
        _one(93, "volume_tank", "Volume tank | Serbatoio di riserva", _YES_NO),
        _one(94, "tubing", "Tubing, fittings | Tubi, raccordi"),
    ),
    _section(
        "Requirements | Requisiti",
        _one(95, "fire_safe", "Fire safe | Resistenza al fuoco", _YES_NO),
        _one(96, "emissions", "Fugitive emissions | Perdite verso l'esterno"),
        _one(97, "sour_service", "Sour service | Servizio acido", _YES_NO),
        _one(98, "sil", "Safety integrity level | Livello SIL", "SIL 1; SIL 2; SIL 3"),
        _one(99, "cleaning", "Special cleaning | Sgrassaggio", _YES_NO),
        _one(100, "painting", "Painting | Verniciatura",
             "maker's standard | standard del costruttore"),
    ),
    _section(
        "Tests | Prove e certificati",
        _one(101, "certificates", "Material certificates | Certificati dei materiali",
             "EN 10204 2.2; EN 10204 3.1; EN 10204 3.2"),
        _one(102, "hydro_test", "Hydrostatic test | Prova idrostatica", _YES_NO),
        _one(103, "leak_test", "Seat leakage test | Prova di tenuta", _YES_NO),
        _one(104, "ndt", "Non-destructive tests | Controlli non distruttivi"),
        _one(105, "directives", "Directives | Direttive", "PED; ATEX; PED, ATEX"),
    ),
    _section(
        "Notes | Note",
        _one(106, "notes", "Notes | Note"),
        *(Line(pos, Words("", ""), ()) for pos in range(107, 113)),
    ),
)

# fmt: on

SECTIONS = LEFT + RIGHT
LINES = tuple(line for section in SECTIONS for line in section.lines)
NOTE_LINES = SECTIONS[-1].lines
ENTRIES = {entry.key: entry for line in LINES for entry in line.entries} | {e.key: e for e in HEAD}
ENTRIES["trim"] = Entry("trim", ENTRIES["trim"].label, TRIMS)
CALCULATED = tuple(line.entries[0].key for line in LINES if 30 <= line.pos <= 36)
# What the sheet holds besides the inputs and results of sizing.
DESCRIPTIVE = tuple(key for key in ENTRIES if key not in {*KEYS, *CALCULATED})
# Free text that is mostly a number, whose decimal mark follows the sheet's language.
# With each, the input whose units it takes if the project converts.
MEASURES = {
    "ambient_min": "t1", "ambient_max": "t1", "design_temperature": "t1", "design_pressure": "p1",
    "supply_min": "p1", "supply_max": "p1", "shutoff_dp": "dp", "noise_limit": "",
    "seat_diameter": "", "rated_travel": "", "spring_range": "", "stroke_time": "", "pipe_in": "",
    "pipe_out": "", "valve_size": "",
}  # fmt: skip
MAX_TEXT, MAX_NOTES = 300, 5000


def max_length(key: str) -> int:
    return MAX_NOTES if key == "notes" else MAX_TEXT


def translated(key: str, text: str, language: str) -> str:
    """A usual value, typed in either language, in `language`. Other text stays as it is."""
    typed = text.casefold()
    for words in ENTRIES[key].usual:
        if typed in (words.en.casefold(), words.it.casefold()):
            return text if typed == words.say(language).casefold() else words.say(language)
    return text
