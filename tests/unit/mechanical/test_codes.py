"""Each code, raised and narrowly missed, in several spellings. The limits are those of the manual."""

import pytest

from tests.support.findings import HOT_STEAM, NITROGEN, found, said, specified

STOP, CAUTION = "stop", "caution"


def hot(degrees, **lines):
    return {"design_temperature": f"{degrees} °C", **lines}


def cold(degrees, **lines):
    return {"design_temperature_min": f"{degrees} °C", "body_material": "CF8M", **lines}


def pressed(pressure, **lines):
    return {"design_pressure": pressure, **lines}


FLASHING = {"t1": "165 degC", "p2": "4 bar(g)", "flow": "20 m3/h", "design_temperature": "180 °C"}
TYPED_GAS = {"fluid": "", "phase": "gas", "molar_mass": "18", "gamma": "1.3", "z": "0.9"}
LET_DOWN = {"flow": "20000 Nm3/h", "p1": "45 bar(g)", "design_pressure": "48 bar(g)"}
TYPED_LIQUID = {"fluid": "LPG", "density": "520 kg/m3", "vapour_pressure": "7 bar(a)"}
METHANE = NITROGEN | {"fluid": "methane"}
OXYGEN = NITROGEN | {"fluid": "oxygen"}
IRON = {"body_material": "ghisa grigia", "rating": "PN 16"}
ZONE_1 = {"hazardous_area": "zone 1", "positioner_type": "digital"}

# code: [(the level that it must have, or None, the changed lines)]
# fmt: off
CASES = {
    "rating_exceeded": [
        # Class 150 WCB bears 13.8 bar at 200 °C.
        *((STOP, hot(200, rating=text, **pressed("13.9 barg")))
          for text in ("Class 150", "CL150", "150#", "ANSI 150 RF", "150 lb", "cl. 150", "150")),
        (None, hot(200, rating="Class 150", **pressed("13.8 barg"))),
        (STOP, hot(200, rating="150#", **pressed("201 psig"))),
        (None, hot(200, rating="150#", **pressed("200 psig"))),
        (None, hot(200, rating="150#", **pressed("14.8 bar(a)"))),
        (STOP, hot(200, rating="150#", **pressed("1,39 MPa"))),
        (STOP, hot(200, rating="150#", **pressed("FV / 14 bar"))),
        (STOP, {"rating": "150#", "design_pressure": "14 barg @ 200 °C"}),
        (STOP, {"rating": "150#", "design_pressure": "14 bar", "design_temperature": "200 / -29 °C"}),
        (STOP, {"rating": "150#", "design_pressure": "14 bar", "design_temperature": "392 °F"}),
        # The operating pressure counts where it is the higher.
        (STOP, {"rating": "PN 6", "design_pressure": "5 bar"}),
        # PN 16 bears 16 × 0.833 = 13.33 bar at 200 °C.
        (STOP, hot(200, rating="PN16", body_material="1.0619", **pressed("13.4 bar"))),
        (None, hot(200, rating="PN16", body_material="GP240GH", **pressed("13.3 bar"))),
        # Of a body and a bonnet the weaker: F316L bears 11.2 bar.
        (STOP, hot(200, rating="150#", body_material="WCB / F316L", **pressed("12 bar"))),
        # The Class 150 column ends at 538 °C.
        (STOP, hot(540, rating="150#", body_material="WC9", p1="0.2 barg", p2="0.1 barg", **pressed("0.2 bar"))),
        # Grey iron bears 13.8 bar to 66 °C, and above DN300 10.3.
        (None, hot(60, rating="Class 125", body_material="A126 B", **pressed("13.8 bar"))),
        (STOP, hot(60, rating="Class 125", body_material="cast iron", valve_size="DN350", **pressed("11 bar"))),
        (STOP, {"rating": "PN 40", "body_material": "GG-25", **pressed("26 bar")}),
        (STOP, {"rating": "Class 300", "body_material": "grey iron", **pressed("40 bar")}),
        (None, {"rating": "PN 40", "body_material": "ghisa sferoidale", **pressed("26 bar")}),
        (STOP, pressed("40 barg", ends="150# RF")),
        (STOP, pressed("40 barg", ends="flangiata PN16")),
        (None, pressed("40 barg", ends="flanged ASME B16.5 Class 300 RF")),
        # Without a table, against what any material could bear.
        (STOP, {"rating": "PN 16", "body_material": "bronze", **pressed("17 bar")}),
        (None, {"rating": "PN 16", "body_material": "bronze", **pressed("16 bar")}),
        (STOP, hot(200, rating="150#", body_material="VTA", **pressed("14 bar"))),
        (STOP, hot(200, rating="150# HOLD", body_material="WBC", **pressed("14 bar"))),
    ],
    "not_checked": [
        *((STOP, {"rating": text}) for text in ("Class 30O", "Class 350", "PN 45", "150/300#", "250", "medium")),
        *((STOP, {"body_material": text})
          for text in ("WBC", "A216 CF8M", "A216", "CF8C", "WCB PTFE lined", "not WCB", "LTCS", "bronze")),
        *((STOP, pressed(text)) for text in ("10", "1,600 MPa", "ten bar", "10 °C", "10 bra")),
        *((STOP, {"design_temperature": text}) for text in ("200", "amb", "20 -200 °C", "2OO °C")),
        (STOP, {"design_temperature_min": "cold"}),
        (STOP, pressed("45+5 bar")),
        *((STOP, {"design_temperature": text}) for text in ("400+30 °C", "200 ± 10 °C", "Note 3")),
        *((None, pressed(text)) for text in ("10/FV barg", "FV-10 barg", "-1...10 barg", "10 barg (1)")),
        *((None, {"design_temperature": text}) for text in ("amb / 150 °C", "-10 +80 °C", "-10 to +80 °C")),
        *((None, {"rating": text}) for text in ("300# RF 125-250 AARH", "DN80 PN40", '3" 300#', "1,500#")),
        *((None, {"actuator_action": text}) for text in ("reverse", "diretta", "air to open")),
        # Part of a line is known, and the rest could change its sense.
        *((CAUTION, hot(300, seat_material=text)) for text in ("316 + PFTE", "316 / Rulon", "316 + Vitton")),
        (CAUTION, hot(180, seat_type="metal", seat_material="neoprene")),
        *((None, hot(300, seat_material=text)) for text in ("SS316L + Stellite 21", "17-4 PH H900", "CA6NM")),
        *((CAUTION, hot(300, packing=text)) for text in ("PFTE + graphite", "graphite + NBR")),
        (None, hot(300, packing="live-loaded graphite rings")),
        *((CAUTION, {"actuator_type": text}) for text in ("piston, 2x acting", "electric, spring optional")),
        (CAUTION, OXYGEN | {"cleaning": "if required"}),
        *((CAUTION, ZONE_1 | {"positioner_ex": text})
          for text in ("w/o Ex d", "Ex ia (optional)", "Ex d I Mb", "Ex d llB T4", "Ex d 2B T4", "Ex d IIC T7")),
        *((CAUTION, ZONE_1 | {"hazardous_area": text, "positioner_ex": "Ex d IIB T3"})
          for text in ("zone 1 llC", "zone 1 2C", "Zone 1 11C", "VTA")),
        (None, ZONE_1 | {"hazardous_area": "ATEX Zona 1, II 2G, gruppo IIB, T3", "positioner_ex": "Ex d IIB T3 IP66"}),
        # No table: WC6 by PN above 50 °C, C12A above 575 °C, and an iron above 120 °C.
        (STOP, hot(51, rating="PN 40", body_material="WC6")),
        (None, hot(50, rating="PN 40", body_material="WC6")),
        (STOP, hot(580, rating="Class 600", body_material="C12A")),
        (None, hot(575, rating="Class 600", body_material="C12A")),
        (STOP, hot(130, **IRON)),
        (None, hot(120, **IRON)),
        *((CAUTION, {key: "banana"})
          for key in ("shutoff_dp", "leakage_class", "fail_position", "ambient_min", "max_rated_kv",
                      "actuator_type", "spring_range", "hazards", "fire_safe")),
        (CAUTION, {"fail_position": "NO"}),
        (CAUTION, hot(250, packing="PTEF")),
        (None, {"packing": "PTEF"}),  # no check needs it at 80 °C
        (CAUTION, hot(150, seat_material="Tefon")),
        (CAUTION, ZONE_1 | {"positioner_ex": "Ex zz"}),
        (CAUTION, ZONE_1 | {"hazardous_area": "dangerous, I think"}),
        (CAUTION, ZONE_1 | {"hazardous_area": "ATEX", "positioner_ex": "Ex ia"}),
        (CAUTION, IRON | TYPED_LIQUID | {"fluid": "Product 7", "vapour_pressure": "1 kPa(a)"}),
        *((None, {key: text}) for key in ("rating", "body_material") for text in ("VTA", "HOLD", "-")),
    ],
    "material_too_hot": [
        *((STOP, hot(428, body_material=text))
          for text in ("WCB", "ASTM A216 Gr. WCB", "SA-216 WCB", "carbon steel", "acciaio al carbonio")),
        (None, hot(427)),
        (STOP, hot(341, body_material="A352 LCC")),
        (STOP, hot(451, body_material="stainless steel 316L")),
        (None, hot(451, body_material="acciaio inox")),
        (STOP, hot(317, body_material="duplex stainless steel")),
    ],
    "material_too_cold": [
        (STOP, {"design_temperature_min": "-30 °C"}),
        (None, {"design_temperature_min": "-29 °C"}),
        *((STOP, {"design_temperature": text})
          for text in ("-46 / 80 °C", "-46 °C", "−46…80 °C", "-46 ÷ +80°C", "min -46 °C, max 80 °C", "-50 to 176 F")),
        (None, {"design_temperature": "-46 / 80 °C", "body_material": "LCC"}),
        (STOP, {"design_temperature_min": "-51 °C", "body_material": "F51"}),
        (None, {"design_temperature_min": "-50 °C", "body_material": "F51"}),
        (CAUTION, {"ambient_min": "-35 °C"}),
        # Methane from 46 to 3 bar(a) cools by some 25 K.
        (STOP, METHANE | LET_DOWN | {"t1": "-10 degC", "p2": "2 barg"}),
    ],
    "design_pressure_low": [
        *((STOP, pressed(text)) for text in ("7.9 barg", "7,9 bar", "8.5 bara", "790 kPa", "FV", "115 psig")),
        *((None, pressed(text)) for text in ("8 barg", "8 bar", "10 barg / FV", "-1/10 bar(g)", "8,5 kg/cm2 g", "116 psig")),
    ],
    "design_temperature_low": [
        *((STOP, {"design_temperature": text}) for text in ("29 °C", "-10/25 C", "85 °F", "0-25 °C")),
        *((None, {"design_temperature": text}) for text in ("30 °C", "86 °F", "-10 °C", "5 - 80 °C", "150 °C (302 °F)")),
        (STOP, {"design_temperature_min": "31 °C"}),
        (None, {"design_temperature_min": "30 °C"}),
        (STOP, NITROGEN | {"t1": "-20 degC", "design_temperature": "-10 °C", "design_temperature_min": "-15 °C"}),
    ],
    "shutoff_low": [
        (STOP, {"shutoff_dp": "0.9 bar"}),
        (STOP, {"shutoff_dp": "14 psi"}),
        (CAUTION, {"shutoff_dp": "1 bar"}),
        (CAUTION, {"shutoff_dp": "7,9 bar"}),
        (None, {"shutoff_dp": "800 kPa"}),
    ],
    "over_max_kv": [
        *((STOP, {"max_rated_kv": text}) for text in ("99", "Kv 63", "Cv 115", "max 99,5")),
        *((None, {"max_rated_kv": text}) for text in ("100", "Cv 116", "none")),
        (STOP, {"max_rated_kv": "40", "rated_kv": ""}),
    ],
    "fail_unsafe": [
        *((STOP, {"actuator_action": text}) for text in ("double acting", "doppio", "DA")),
        *((STOP, {"actuator_type": text, "fail_position": "FO"})
          for text in ("electric", "elettrico", "hydraulic piston", "double-acting piston", "electric, no spring")),
        *((STOP, {"actuator_type": text})
          for text in ("DA piston", "pistone D.E.", "piston, dbl acting", "air/air piston", "electric w/o battery",
                       "elettrico s/molla", "hydraulic without accumulator", "electric non-spring return")),
        (STOP, {"actuator_type": "electric", "actuator_action": "reverse"}),
        (STOP, {"actuator_action": "double acting", "spring_range": "senza molla"}),
        *((STOP, {"actuator_action": "double acting", "volume_tank": text}) for text in ("no", "0 l")),
        (STOP, {"actuator_action": "double acting", "volume_tank": "HOLD"}),
        (STOP, {"actuator_type": "electric", "volume_tank": "yes"}),
        *((None, {"actuator_action": "double acting", "volume_tank": text}) for text in ("yes", "sì", "50 l", "VTA")),
        *((None, {"actuator_type": text}) for text in ("electric, spring return", "elettrico con batteria", "piston")),
        (None, {"actuator_type": "electric", "notes": "No copper. Battery back-up."}),
        (None, {"actuator_type": "electric", "fail_position": "locked"}),
        *((STOP, {"actuator_type": "a membrana", "fail_position": text})
          for text in ("locked", "FL", "bloccata", "hold last position", "fail in place")),
        (None, {"actuator_type": "diaphragm", "fail_position": "FL", "lock_up": "yes"}),
    ],
    "leakage_doubtful": [
        *((CAUTION, hot(231, plug_balance="balanced", leakage_class=text))
          for text in ("IV", "cl. IV", "Class V", "ANSI/FCI 70-2 Class 4", "IV-S1")),
        (CAUTION, hot(231, trim="gabbia")),
        (CAUTION, hot(231, trim="otturatore bilanciato")),
        (None, hot(230, plug_balance="balanced")),
        (None, hot(231, plug_balance="balanced", leakage_class="III")),
        (None, hot(231, plug_balance="non bilanciato", trim="cage")),
    ],
    "range_reversed": [
        (STOP, {"ambient_min": "40 °C", "ambient_max": "-10 °C"}),
        (None, {"ambient_min": "40 °F", "ambient_max": "30 °C"}),
        (STOP, {"supply_min": "7 bar", "supply_max": "60 psig"}),
        (None, {"supply_min": "4 bar", "supply_max": "4 barg"}),
        *((STOP, {"spring_range": text}) for text in ("2.4-0.8 bar", "2,4 ÷ 0,8 bar", "15 to 3 psi")),
        *((None, {"spring_range": text}) for text in ("0.8-2.4 bar", "0,8–2,4 bar", "3 - 15 psi")),
    ],
    "packing_too_hot": [
        *((STOP, hot(233, packing=text)) for text in ("PTFE", "Teflon V-rings", "PTFE/grafite")),
        (None, hot(232, packing="PTFE")),
        *((None, hot(300, packing=text)) for text in ("graphite", "grafite", "graphite, PTFE-free")),
        *((CAUTION, hot(350, packing="PTFE", bonnet=text)) for text in ("extended", "prolungato", "finned")),
        (STOP, hot(351, packing="PTFE", bonnet="extended")),
    ],
    "gaskets_too_hot": [
        (CAUTION, hot(233, gaskets="spiral wound, PTFE filled")),
        (None, hot(232, gaskets="PTFE")),
        (None, hot(400, gaskets="graphite")),
    ],
    "seat_too_hot": [
        *((level, hot(limit + above, seat_material=text))
          for text, limit in (("NBR", 100), ("Buna-N", 100), ("EPDM", 130), ("316 + PTFE", 200), ("Viton", 200), ("PEEK", 250))
          for level, above in ((STOP, 1), (None, 0))),
        (STOP, hot(201, plug_material="316 + PTFE insert")),
        (STOP, hot(140, seat_type="soffice, EPDM")),
        (None, hot(200, seat_type="soft")),
        (CAUTION, hot(201, seat_type="soffice", seat_material="AISI 316")),
        (CAUTION, hot(250, seat_type="soft")),
        (STOP, hot(251, seat_type="soft")),
        (None, hot(300, seat_type="metallica", seat_material="Nimonic 90")),
    ],
    "seat_too_cold": [
        *((level, cold(limit - below, seat_material=text))
          for text, limit in (("NBR", -30), ("nitrile", -30), ("EPDM", -40), ("FKM", -20), ("FPM", -20))
          for level, below in ((STOP, 1), (None, 0))),
        (None, cold(-100, seat_material="PTFE")),
    ],
    "bonnet_too_cold": [
        *((CAUTION, cold(-31, bonnet=text)) for text in ("standard", "plain", "STD")),
        (None, cold(-30, bonnet="standard")),
        (None, cold(-101, bonnet="prolungato")),
        *((CAUTION, cold(-102, bonnet=text)) for text in ("extended", "con soffietto", "")),
        *((None, cold(-196, bonnet=text)) for text in ("criogenico", "cryogenic extension")),
    ],
    "outlet_cold": [
        (CAUTION, METHANE | LET_DOWN | {"t1": "10 degC", "p2": "2 barg"}),
        (None, METHANE | LET_DOWN | {"t1": "40 degC", "p2": "2 barg"}),
        (None, METHANE | {"t1": "-5 degC"}),
        (CAUTION, {"fluid": "CO2", "t1": "-25 degC", "p1": "20 barg", "p2": "0 barg", "flow": "500 kg/h"}),
        (CAUTION, TYPED_GAS | LET_DOWN | {"p2": "14.9 barg"}),
        (None, TYPED_GAS | LET_DOWN | {"p2": "15 barg"}),
        (None, TYPED_GAS | LET_DOWN | {"p2": "10 barg", "design_temperature_min": "-20 °C"}),
        (CAUTION, TYPED_LIQUID | {"p2": "2 barg"}),
        (None, TYPED_LIQUID),
        (None, TYPED_LIQUID | {"fluid": "boiler water", "p2": "2 barg"}),
    ],
    "ex_missing": [
        *((STOP, ZONE_1 | {"hazardous_area": text})
          for text in ("zone 1", "Zona 2 IIB T3", "Class I Div 2", "II 2G", "zone 21", "hazardous")),
        *((None, ZONE_1 | {"hazardous_area": text}) for text in ("safe area", "area sicura", "non-hazardous")),
        *((None, ZONE_1 | {"positioner_ex": text})
          for text in ("Ex ia", "Ex d", "EEx-i", "Exd", "II 2G Ex db eb IIC T6 Gb", "sicurezza intrinseca", "VTA")),
        *((STOP, ZONE_1 | {"positioner_ex": text}) for text in ("no", "IP66", "Ex nA", "Ex ic IIC T4", "Ex tb", "HOLD")),
        (STOP, ZONE_1 | {"hazardous_area": "zone 0", "positioner_ex": "Ex d"}),
        (STOP, ZONE_1 | {"hazardous_area": "zone 0", "positioner_ex": "Ex d [ia Ga] IIC"}),
        (None, ZONE_1 | {"hazardous_area": "zone 0", "positioner_ex": "Ex ia IIC T4 Ga"}),
        (STOP, ZONE_1 | {"hazardous_area": "zone 1 IIC T3", "positioner_ex": "Ex d IIB T4"}),
        (STOP, ZONE_1 | {"hazardous_area": "zone 1 IIB T4", "positioner_ex": "Ex d IIC T3"}),
        (None, ZONE_1 | {"hazardous_area": "zone 1 IIB T4", "positioner_ex": "ExdIIBT4"}),
        (STOP, ZONE_1 | {"hazardous_area": "zone 21", "positioner_ex": "Ex d IIC T6"}),
        (None, ZONE_1 | {"hazardous_area": "zone 21", "positioner_ex": "Ex tb IIIC T85°C Db"}),
        *((STOP, ZONE_1 | {"hazardous_area": "zone 1 IIC T4", "positioner_ex": text})
          for text in ("Ex d IIC T200°C", "Ex d IIC T4 (zone 2 only)", "Ex d IIB+H2 T6")),
        *((STOP, ZONE_1 | {"hazardous_area": text, "positioner_ex": "Ex d IIB T3 Gb"})
          for text in ("Zona 1 IIB+H2 T3", "Zone 1 hydrogen", "Zone 1 IIB T135°C")),
        (STOP, ZONE_1 | {"hazardous_area": "Zone 21 IIIC", "positioner_ex": "Ex tb IIIA"}),
        (None, {"hazardous_area": "zone 1", "actuator_type": "electric, Ex d IIB T4"}),
        (None, ZONE_1 | {"positioner_type": "pneumatico"}),
        *((STOP, {"hazardous_area": "zone 2", key: text})
          for key, text in (("switch_type", "proximity"), ("solenoid_type", "3/2"), ("ip_converter", "yes"),
                            ("signal", "4-20 mA"), ("actuator_type", "electric"))),
        (None, {"hazardous_area": "zone 2", "solenoid_type": "3/2", "solenoid_ex": "Ex mb"}),
        (None, {"hazardous_area": "zone 2", "switch_type": "none", "feedback": "no"}),
    ],
    "service_unsuited": [
        *((STOP, OXYGEN | {"fluid": name}) for name in ("oxygen", "ossigeno", "O2", "O2 50 %, N2 50 %")),
        *((STOP, OXYGEN | {"cleaning": text}) for text in ("no", "standard", "non richiesto")),
        *((None, OXYGEN | {"cleaning": text}) for text in ("yes", "sgrassaggio per ossigeno", "ASTM G93", "oil-free")),
        (STOP, OXYGEN | {"cleaning": "w/o degreasing"}),
        (STOP, OXYGEN | TYPED_GAS | {"fluid": "aria arricchita"}),
        (CAUTION, OXYGEN | TYPED_GAS | {"hazards": "oxidising"}),
        (None, TYPED_LIQUID | {"fluid": "oxygen scavenger", "vapour_pressure": "4 kPa(a)"}),
        (STOP, IRON | NITROGEN | TYPED_GAS | {"fluid": "water gas"}),
        (STOP, IRON | TYPED_LIQUID | {"fluid": "gas condensate"}),
        (None, OXYGEN | {"fluid": "air"}),
        (STOP, IRON | METHANE),
        (STOP, IRON | METHANE | {"hazards": "none"}),
        (STOP, IRON | TYPED_LIQUID),
        *((STOP, IRON | {"hazards": text}) for text in ("toxic", "infiammabile", "no / yes / no")),
        *((None, IRON | {"hazards": text}) for text in ("", "solids", "non-flammable, non-toxic", "not toxic or flammable")),
        (None, IRON | METHANE | {"body_material": "ductile iron"}),
        (CAUTION, FLASHING),
        (CAUTION, FLASHING | {"hardfacing": "none", "plug_material": "AISI 316"}),
        *((None, FLASHING | lines) for lines in ({"hardfacing": "stellite"}, {"plug_material": "440C"})),
        (CAUTION, {"p2": "0.5 barg"}),
        (CAUTION, {"fire_safe": "API 607", "seat_type": "soft"}),
        (CAUTION, {"fire_safe": "sì", "packing": "PTFE"}),
        (None, {"fire_safe": "yes", "packing": "graphite", "seat_type": "metal"}),
        (None, {"fire_safe": "not required", "packing": "PTFE"}),
    ],
    "contradiction": [
        (CAUTION, {"actuator_action": "doppio effetto", "spring_range": "0.8-2.4 bar"}),
        (None, {"actuator_action": "semplice", "spring_range": "0.8-2.4 bar"}),
        (None, {"actuator_action": "double acting", "spring_range": "none"}),
        *((CAUTION, {"positioner_type": "pneumatic", "protocol": text}) for text in ("HART", "Profibus PA")),
        (None, {"positioner_type": "electro-pneumatic", "protocol": "HART"}),
        *((CAUTION, {"solenoid_fail": text}) for text in ("open", "FO", "aperta", "air to close")),
        *((None, {"solenoid_fail": text}) for text in ("FC", "chiusa", "air to open", "mancanza aria chiude")),
        (CAUTION, {"seat_type": "metal", "seat_material": "PTFE"}),
        (CAUTION, METHANE | {"hazards": "none"}),
        (CAUTION, IRON | {"rating": "PN 40"}),
    ],
    "incomplete": [
        *((CAUTION, {key: ""})
          for key in ("pipe_in", "pipe_out", "design_pressure", "design_temperature", "shutoff_dp", "valve_size",
                      "rating", "ends", "body_material", "leakage_class", "fail_position")),
        (CAUTION, {"rating": "–"}),
        (CAUTION, {"design_pressure": "VTA"}),
        *((None, {key: text})
          for key in ("rating", "valve_size", "fail_position")
          for text in ("VTA", "by vendor", "a cura del fornitore", "HOLD")),
        (None, {"packing": ""}),
    ],
    "on_hold": [
        *((CAUTION, {"rating": text}) for text in ("HOLD", "TBD", "in sospeso", "Class 300 (HOLD)", "300# hold 2")),
        *((CAUTION, lines) for lines in ({"flow": "42.4 m3/h HOLD"}, {"pipe_in": "TBD"}, {"notes": "HOLD 1: line size"})),
        *((None, lines) for lines in ({"service": "Hold-up drum level"}, {"service": "TO HOLD TANK"}, {"rating": "VTA"})),
    ],
    "travel": [
        (STOP, {"rated_kv": "40"}),
        (CAUTION, {"rated_kv": "45"}),
        (None, {"rated_kv": "48"}),
    ],
    "body": [
        (CAUTION, {"pipe_in": "DN200", "pipe_out": "DN200"}),
        (None, {"pipe_in": "DN150", "pipe_out": "DN150"}),
        (CAUTION, {"pipe_in": "DN65"}),
    ],
    # In DN25, 17.7 m³/h make 10 m/s.
    "velocity": [
        (None, {"valve_size": "DN25", "rated_kv": "", "flow": "17 m3/h", "p2": "4 barg"}),
        (CAUTION, {"valve_size": "DN25", "rated_kv": "", "flow": "35 m3/h", "p2": "2 barg"}),
        (STOP, {"valve_size": "DN25", "rated_kv": "", "flow": "36 m3/h", "p2": "2 barg"}),
    ],
    "cavitation": [
        (CAUTION, {"p1": "21 barg", "p2": "1 barg"}),
        (STOP, {"p1": "22 barg", "p2": "1 barg"}),
        (STOP, {"p1": "22 barg", "p2": "1 barg", "trim": "multistage"}),
        (CAUTION, {"p1": "22 barg", "p2": "1 barg", "stages": "2"}),
        (None, {"p1": "60 barg", "p2": "35 barg"}),
    ],
}
# fmt: on


@pytest.mark.parametrize("code", CASES)
def test_a_code_is_raised_and_narrowly_missed(code):
    wrong = [
        (lines, level, got)
        for level, lines in CASES[code]
        if (got := found(**lines).get(code)) != level
    ]
    assert not wrong, "\n".join(map(str, wrong))
    assert None in dict(CASES[code])


def test_a_sound_tag_has_nothing_to_attend_to():
    assert found() == {}


def test_a_finding_gives_its_figures_and_the_cure():
    assert said("rating_exceeded", **HOT_STEAM) == (
        "Class 150 A216 WCB bears 8.4 bar at 350 °C; the design pressure is 36 bar. Class 300 holds."
    )
    in_us_units = HOT_STEAM | {"design_pressure": "600 psig", "design_temperature": "662 °F"}
    assert said("rating_exceeded", **in_us_units) == (
        "Class 150 A216 WCB bears 121.8 psi at 662 °F; the design pressure is 600 psi. Class 600 holds."
    )


def test_grey_iron_on_steam_at_60_bar():
    lines = HOT_STEAM | {"p1": "60 barg", "p2": "56 barg", "body_material": "grey iron"}
    assert {code for code, level in found(**lines).items() if level == STOP} == {
        "rating_exceeded",
        "material_too_hot",
        "design_pressure_low",
    }


def test_a_case_that_cannot_be_sized_is_a_stop_and_its_pressure_still_counts():
    findings = {each.code: each for each in specified(flow="", p1="70 barg").findings}
    assert findings["missing"].is_error
    assert findings["rating_exceeded"].keys[2] == "p1"
