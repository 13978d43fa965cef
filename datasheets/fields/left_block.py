"""The sheet's left block, from the top: the duty, what was calculated, the body and the trim."""

from datasheets.fields import measures
from datasheets.fields.declaration import (
    MAX_TEXT,
    Field,
    FormRow,
    GridGroup,
    InGrid,
    InRow,
    Layout,
    Line,
    Range,
    Section,
)
from datasheets.fields.usual_values import ALLOYS, BUILT_IN_TRIMS, CURVES, RATINGS, YES_NO

# fmt: off
GENERAL = Section(
    "General | Dati generali",
    Field("location", "Location | Ubicazione"),
    Field("service", "Service | Servizio",
          place=InRow(FormRow.IDENTITY, 9), column=True, limit=MAX_TEXT),
    Field("pid", "P&ID | Schema P&I"),
    Field("hazardous_area", "Hazardous area | Classificazione area",
          "safe area | area sicura; zone 0 | zona 0; zone 1 | zona 1; zone 2 | zona 2"),
    Line("ambient", "Ambient temperature | Temperatura ambiente",
         Range(
             Field("ambient_min", "Ambient temperature, min. | Temperatura ambiente min.",
                   measure=measures.TEMPERATURE),
             Field("ambient_max", "Ambient temperature, max. | Temperatura ambiente max.",
                   measure=measures.TEMPERATURE),
         )),
    Field("noise_limit", "Allowable sound level | Livello sonoro ammesso", "80 dB(A); 85 dB(A)",
          measure=measures.SOUND_LEVEL),
)

PIPELINE = Section(
    "Line | Tubazione",
    Field("line", "Line number | Numero di linea"),
    Field("pipe_in", "Inlet pipe | Tubazione di monte", measure=measures.QUANTITY,
          place=InRow(FormRow.PIPES_AND_VALVE, suggestions="pipes"), column=True),
    Field("pipe_out", "Outlet pipe | Tubazione di valle", measure=measures.QUANTITY,
          place=InRow(FormRow.PIPES_AND_VALVE, suggestions="pipes"), column=True),
    Line("piping", "Material, insulation | Materiale, coibentazione",
         Field("pipe_material", "Pipe material | Materiale tubazione",
               "carbon steel | acciaio al carbonio; stainless steel | acciaio inossidabile"),
         Field("insulation", "Insulation | Coibentazione", YES_NO,
               measure=measures.QUANTITY_IN_TEXT)),
    Line("design", "Design pressure, temperature | Pressione, temperatura di progetto",
         Field("design_pressure", "Design pressure | Pressione di progetto",
               measure=measures.PRESSURE),
         Range(
             Field("design_temperature_min",
                   "Design temperature, min. | Temperatura di progetto min.",
                   measure=measures.TEMPERATURE),
             Field("design_temperature", "Design temperature | Temperatura di progetto",
                   measure=measures.TEMPERATURE),
             high_is_plain=True,
         )),
)

PROCESS = Section(
    "Process | Condizioni di processo",
    Field("fluid", "Fluid | Fluido",
          place=InRow(FormRow.MEDIUM, 5, suggestions="fluids"), column=True, limit=MAX_TEXT),
    Field("phase", "State at inlet | Stato a monte",
          "liquid | liquido; gas or vapour | gas o vapore; two-phase | bifase",
          place=InRow(FormRow.MEDIUM, 4), column=True),
    Field("hazards", "Solids, flammable, toxic | Solidi, infiammabile, tossico",
          "none | nessuno; solids | solidi; flammable | infiammabile; toxic | tossico"),
    Field("case", "Case | Condizione", "minimum | minima; normal | normale; maximum | massima",
          column=True),
    Field("flow", "Flow | Portata", measure=measures.FLOW,
          place=InGrid(GridGroup.PROCESS), column=True),
    Field("p1", "Inlet pressure | Pressione a monte", measure=measures.PRESSURE,
          place=InGrid(GridGroup.PROCESS), column=True),
    Field("p2", "Outlet pressure | Pressione a valle", measure=measures.PRESSURE,
          place=InGrid(GridGroup.PROCESS), column=True, only_if_used=True),
    Field("dp", "Pressure drop | Pressione differenziale", measure=measures.PRESSURE_DROP,
          place=InGrid(GridGroup.PROCESS), column=True, only_if_used=True),
    Field("t1", "Inlet temperature | Temperatura a monte", measure=measures.TEMPERATURE,
          place=InGrid(GridGroup.PROCESS), column=True, only_if_used=True),
    Field("density", "Inlet density | Massa volumica", measure=measures.DENSITY,
          place=InGrid(GridGroup.DENSITY), column=True, only_if_used=True),
    Field("viscosity", "Viscosity | Viscosità", measure=measures.VISCOSITY,
          place=InGrid(GridGroup.LIQUID, "liquid gas"), column=True, only_if_used=True),
    Field("vapour_pressure", "Vapour pressure | Tensione di vapore",
          measure=measures.ABSOLUTE_PRESSURE,
          place=InGrid(GridGroup.LIQUID, "liquid two-phase"), column=True, only_if_used=True),
    Field("critical_pressure", "Critical pressure | Pressione critica",
          measure=measures.ABSOLUTE_PRESSURE,
          place=InGrid(GridGroup.LIQUID, "liquid two-phase"), column=True, only_if_used=True),
    Field("molar_mass", "Molar mass | Massa molecolare", measure=measures.MOLAR_MASS,
          place=InGrid(GridGroup.GAS, "gas two-phase"), column=True, only_if_used=True),
    Field("gamma", "Specific heat ratio | Rapporto dei calori specifici",
          place=InGrid(GridGroup.GAS, "gas two-phase"), column=True, only_if_used=True),
    Field("z", "Compressibility factor | Fattore di comprimibilità",
          place=InGrid(GridGroup.GAS, "gas two-phase"), column=True, only_if_used=True),
    Field("gas_fraction", "Gas mass fraction | Titolo",
          place=InGrid(GridGroup.PROCESS, "two-phase"), column=True, only_if_used=True),
    Field("shutoff_dp", "Shut-off pressure drop | Δp a valvola chiusa",
          measure=measures.PRESSURE_DROP),
)

# Kv and travel can also be given, to solve for the flow or the outlet pressure.
CALCULATED = Section(
    "Calculated | Risultati di calcolo",
    Line("kv", "Required Kv | Kv calcolato",
         Field("kv", "Required Kv | Kv calcolato", measure=measures.KV,
               place=InGrid(GridGroup.GIVEN, rare=True), column=True),
         layout=Layout.CALCULATED),
    Line("travel", "Travel | Apertura",
         Field("travel", "Travel | Apertura", measure=measures.PER_CENT,
               place=InGrid(GridGroup.GIVEN, rare=True), column=True),
         layout=Layout.CALCULATED),
    Line("choking_factor", "F_L or x_T | F_L o x_T", layout=Layout.CALCULATED),
    Line("fp", "Piping factor F_P | Fattore di installazione F_P", layout=Layout.CALCULATED),
    Line("regime", "Flow regime | Regime di flusso", layout=Layout.CALCULATED),
    Line("velocity", "Outlet velocity or Mach | Velocità in uscita o Mach",
         layout=Layout.CALCULATED),
    Line("noise", "Predicted sound level | Livello sonoro previsto", layout=Layout.CALCULATED),
)

BODY = Section(
    "Body | Corpo",
    Line("model", "Manufacturer, model | Costruttore, modello",
         Field("maker", "Manufacturer | Costruttore"),
         Field("valve", "Model | Modello",
               place=InRow(FormRow.PIPES_AND_VALVE, 6), column=True, limit=100),
         layout=Layout.LISTED),
    Field("body_type", "Body type | Tipo di corpo",
          "globe | globo; angle | angolo; butterfly | farfalla; ball | sfera; "
          "eccentric plug | otturatore eccentrico"),
    Field("valve_size", "Nominal size | Diametro nominale", measure=measures.QUANTITY,
          place=InRow(FormRow.RATING, suggestions="valve-sizes"), column=True),
    Field("rating", "Pressure rating | Rating", RATINGS),
    Field("ends", "End connections | Attacchi",
          "flanged RF | flangiati RF; flanged RTJ | flangiati RTJ; butt weld | a saldare BW; "
          "socket weld | a saldare SW; threaded | filettati; wafer"),
    Field("face_to_face", "Face to face | Scartamento", measure=measures.QUANTITY_IN_TEXT),
    Field("flow_direction", "Flow direction | Senso del flusso",
          "flow to open | il flusso apre; flow to close | il flusso chiude; "
          "flow outward | flusso verso l'esterno; flow inward | flusso verso l'interno; "
          "inlet between seats | ingresso tra i seggi"),
    Field("body_material", "Body, bonnet material | Materiale corpo, cappello",
          "A216 WCB; A217 WC6; A351 CF8M; grey iron | ghisa grigia; bronze | bronzo"),
    Field("bonnet", "Bonnet type | Tipo di cappello",
          "standard; extended | prolungato; cryogenic | criogenico; bellows | con soffietto"),
    Field("packing", "Packing | Baderna", "PTFE; graphite | grafite"),
)

TRIM = Section(
    "Trim | Organi interni",
    Field("trim", "Trim type | Tipo di organi interni", BUILT_IN_TRIMS),
    Field("rated_kv", "Rated Kv | Kv nominale", place=InRow(FormRow.RATING), column=True),
    Field("characteristic", "Inherent characteristic | Caratteristica inerente", CURVES,
          place=InRow(FormRow.RATING), column=True),
    Field("rangeability", "Rangeability", place=InRow(FormRow.RATING), column=True),
    Line("seat_and_travel", "Seat diameter, rated travel | Diametro seggio, corsa nominale",
         Field("seat_diameter", "Seat diameter | Diametro seggio", measure=measures.QUANTITY),
         Field("rated_travel", "Rated travel | Corsa nominale", measure=measures.QUANTITY)),
    Line("plug_and_stem", "Plug, stem material | Materiale otturatore, stelo",
         Field("plug_material", "Plug material | Materiale otturatore", ALLOYS),
         Field("stem_material", "Stem material | Materiale stelo", ALLOYS)),
    Line("seat_and_guide", "Seat, guide material | Materiale seggio, guida",
         Field("seat_material", "Seat material | Materiale seggio", ALLOYS),
         Field("guide_material", "Guide material | Materiale guida", ALLOYS)),
    Field("hardfacing", "Hard facing | Riporto indurente", "none | nessuno; stellite",
          measure=measures.QUANTITY_IN_TEXT),
    Field("seat_type", "Seat type | Tipo di tenuta", "metal | metallica; soft | soffice"),
    Field("leakage_class", "Leakage class | Classe di tenuta", "II; III; IV; IV-S1; V; VI"),
)
# fmt: on

SECTIONS = (GENERAL, PIPELINE, PROCESS, CALCULATED, BODY, TRIM)
