"""Invented tags that between them print every kind of value and of note that a sheet has."""

BODY = {"valve_size": "DN80", "fl": "0.9", "xt": "0.72", "fd": "0.46"}
PIPES = {"pipe_in": "DN100", "pipe_out": "DN100"}
PRESSURES = {"case": "normal", "p1": "6 bar(g)", "p2": "4 bar(g)"}
WATER = PRESSURES | {"fluid": "Water", "flow": "60 m3/h", "t1": "30 degC"}
OIL = PRESSURES | {
    "fluid": "Gas oil", "phase": "liquid", "flow": "40 t/h", "t1": "50 degC",
    "density": "840 kg/m3", "viscosity": "3.2 cP", "vapour_pressure": "0.05 bar(a)",
    "critical_pressure": "18 bar(a)",
}  # fmt: skip
GAS = PRESSURES | {
    "fluid": "Fuel gas", "phase": "gas", "flow": "1500 Nm3/h", "t1": "20 degC",
    "molar_mass": "17.4", "gamma": "1.3", "z": "0.985", "viscosity": "0.011 cP",
}  # fmt: skip
STEAM = {"case": "normal", "fluid": "Steam", "flow": "8 t/h", "p1": "39 bar(g)", "p2": "10 bar(g)"}
FROTH = OIL | {"phase": "two-phase", "flow": "10 t/h", "gas_fraction": "0.05", "viscosity": ""}
GLOBE = {"valve": "Globe DN80 Kvs 100 EQ"}
RATED = BODY | {"rated_kv": "100", "characteristic": "linear", "rangeability": "30"}
CURVE = {"travel": [10, 50, 100], "kv": [4, 30, 110], "fl": [0.93, 0.9, 0.85]}
MEASURES = {
    "ambient_min": "-10.5 °C", "ambient_max": "104 degF", "design_pressure": "16,5 bar(g)",
    "design_temperature": "120 °C", "shutoff_dp": "8.5 bar", "supply_min": "4 bar",
    "supply_max": "100 psig", "noise_limit": "80", "seat_diameter": "63,5 mm",
    "rated_travel": "38.1 mm", "spring_range": "0.4–2,0 bar", "stroke_time": "1,500 s",
}  # fmt: skip


def three(case, *flows):
    names = ("min", "normal", "max")
    return [case | {"case": name, "flow": flow} for name, flow in zip(names, flows, strict=True)]


# fmt: off
TAGS = {
    "liquid-typed": three(OIL | RATED | PIPES, "10 t/h", "40 t/h", "55.5 t/h"),
    "liquid-looked-up": three(WATER | GLOBE | PIPES, "20 m3/h", "60 m3/h", "75 m3/h"),
    "liquid-bare": [PRESSURES | PIPES | {"flow": "12 l/s", "specific_gravity": "0.8", "phase": "liquid"}],
    "liquid-by-drop": [OIL | BODY | {"p1": "700 kPa(a)", "p2": "", "dp": "150 kPa", "critical_pressure": "", "ff": "0.94"}],
    "liquid-viscous": [OIL | RATED | {"viscosity": "3000 cSt", "flow": "5 m3/h"}],
    "liquid-falling": [OIL | BODY | {"valve_size": "DN50", "viscosity": "20000 cSt", "flow": "", "kv": "120"}],
    "liquid-cavitating": [
        WATER | GLOBE | {"case": name, "p1": "20 bar(g)", "p2": p2}
        for name, p2 in (("min", "9 bar(g)"), ("normal", "5 bar(g)"), ("max", "0.5 bar(g)"))
    ],
    "liquid-flashing": three(WATER | {"valve": "Globe DN50 Kvs 16 EQ", "p1": "9 bar(g)", "p2": "1.5 bar(g)", "t1": "170 degC"}, "3 t/h", "8 t/h", "10 t/h"),
    "liquid-disagreeing": [WATER | BODY | {"density": "800 kg/m3", "vapour_pressure": "2 bar(a)"}],
    "liquid-glycol": [WATER | GLOBE | {"fluid": "ethylene glycol 30 %", "t1": "-5 degC"}],
    "liquid-team-fluid": [WATER | GLOBE | {"fluid": "Hot oil", "t1": "40 degC"}],
    "gas-typed": three(GAS | RATED | PIPES, "400 Nm3/h", "1500 Nm3/h", "1900 Nm3/h"),
    "gas-assumed": [GAS | {"z": "", "valve_size": "DN50", "vapour_pressure": "1 bar(a)"}],
    "gas-by-density": [GAS | BODY | {"molar_mass": "", "z": "", "density": "5.1 kg/m3", "flow": "1200 kg/h"}],
    "gas-mixture": [PRESSURES | GLOBE | {"fluid": "CH4 90 %, N2 10 %", "flow": "3000 Sm3/h", "t1": "15 degC"}],
    "gas-team-mixture": [PRESSURES | GLOBE | {"fluid": "Purge gas", "flow": "3000 Sm3/h", "t1": "15 degC"}],
    "gas-dense": [BODY | {"case": "normal", "fluid": "CO2", "flow": "50 t/h", "p1": "150 bar(a)", "p2": "120 bar(a)", "t1": "45 degC"}],
    "gas-sonic-outlet": [GAS | BODY | {"valve_size": "DN25", "p1": "60 bar(g)", "p2": "0.1 bar(g)", "flow": "5000 Nm3/h"}],
    "gas-at-altitude": [PRESSURES | GLOBE | {"fluid": "azoto", "flow": "2000 Nm3/h", "t1": "298 K", "atmosphere": "85 kPa"}],
    "steam-loud": three(STEAM | {"t1": "350 degC", "valve": "Globe DN100 Kvs 63 EQ", "pipe_in": "DN100 Sch 80", "pipe_out": "DN150"}, "2.5 t/h", "8 t/h", "10 t/h"),
    "steam-saturated": [STEAM | BODY | {"phase": "gas", "noise_limit": "70 dB(A)", "pipe_out": "DN200", "pipe_wall": "8.2 mm"}],
    "two-phase-typed": three(FROTH | RATED | {"gas_density": "6 kg/m3", "gamma": "1.3"}, "4 t/h", "10 t/h", "12 t/h"),
    "two-phase-separated": [FROTH | BODY | {"molar_mass": "28", "gamma": "1.4", "two_phase_model": "separated", "gas_fraction": "5 %"}],
    "two-phase-wet-steam": [STEAM | BODY | {"phase": "two-phase", "gas_fraction": "0.9", "p2": "30 bar(g)"}],
    "liquid-and-gas": [
        WATER | GLOBE | {"case": "min"},
        WATER | GLOBE | {"case": "steam-out", "t1": "200 degC", "flow": "2 t/h"},
    ],
    "solved-flow": [WATER | GLOBE | {"flow": "", "travel": "70"}],
    "solved-drop": [GAS | RATED | {"p2": "", "cv": "30"}],
    "five-cases": [
        WATER | GLOBE | {"case": name, "flow": flow, "p1": p1, "t1": t1}
        for name, flow, p1, t1 in (
            ("min", "5 l/s", "7 bar(a)", "30 degC"), ("normal", "60 m3/h", "6 bar(g)", ""),
            ("max", "70 t/h", "90 psig", ""), ("Start-up", "10 m3/h", "0.8 MPa(a)", ""),
            ("Winter", "32,5 m3/h", "6,2 bar(g)", ""),
        )
    ],
    "valve-out-of-range": three(WATER | BODY | {"rated_kv": "40", "characteristic": "equal percentage"}, "0.5 m3/h", "30 m3/h", "120 m3/h"),
    "valve-implausible": [WATER | BODY | {"valve_size": "1 1/2\"", "rated_cv": "1125", "characteristic": "quick opening"}],
    "valve-rotary": three(WATER | PIPES | {"valve": "Butterfly DN100", "p2": "5.5 bar(g)"}, "30 m3/h", "90 m3/h", "140 m3/h"),
    "valve-own": [WATER | {"valve": "G3-EQ"}],
    "valve-own-rotary": [WATER | {"valve": "V-1"}],
    "valve-tested": [WATER | {"valve": "Plate 39"}],
    "valve-by-style": [WATER | {"style": "Ball, segmented ball", "valve_size": "3 in", "pipe_in": "4.026 in", "pipe_out": "NPS 4"}],
    "valve-by-curve": [WATER | {"valve_size": "80 mm", "curve": CURVE, "xfz": "0.3", "kc": "0.6"}],
    "valve-drilled": [GAS | RATED | {"fd": "", "holes": "60", "orifice_area": "28 mm2", "wetted_perimeter": "18.8 mm", "a_eta": "-4.8", "strouhal": "0.2"}],
    "valve-described-otherwise": [WATER | GLOBE | {"body_type": "ball", "flow_direction": "il flusso chiude", "maker": "Example valves"}],
    "measures": [WATER | GLOBE | MEASURES],
    "measures-halved": [WATER | BODY | {"ambient_max": "40", "design_temperature": "80", "supply_min": "4 bar(g)", "stem_material": "Monel 400", "maker": "Example valves"}],
    "long-texts": [WATER | GLOBE | {
        "service": "Cooling water to the second stage of the compressor, " * 4 + "and back",
        "notes": "Più guarnizioni  di ricambio.\n\n" + "\n".join(f"Spare part {n}: <Δp> & “σ”." for n in range(12)),
    }],
    "in-a-circuit": [WATER | GLOBE | PIPES],
    "with-line-loss": [WATER | GLOBE | {"line_loss": "1.2 bar"}],
}
# One for each code of an error that the tags above do not give without their team's data.
WRONG = {
    "wrong-missing": [OIL | {"p1": ""}],
    "wrong-unreadable": [OIL | {"flow": "35-40 t/h"}, OIL | {"case": "max"}],
    "wrong-ambiguous-unit": [OIL | {"p1": "6 bar"}],
    "wrong-out-of-range": [OIL | {"fl": "1.4"}],
    "wrong-inconsistent": [OIL | {"p2": "8 bar(g)"}],
    "wrong-phase": [WATER | {"phase": "liquid", "t1": "250 degC"}],
    "wrong-too-small": [OIL | BODY | PIPES | {"valve_size": "DN15", "flow": "400 t/h"}],
    "wrong-unreachable": [GAS | BODY | {"p2": "", "kv": "1"}],
}
# fmt: on

US_LIST = """tag,case,fluid,flow [gpm],p1 [psig],p2 [psig],t1 [degF],valve_size,fl,fd,design_pressure
{tag},min,Water,80,85,55,90,3 in,0.9,0.46,150 psig
{tag},normal,Water,260.5,80,58,90,3 in,0.9,0.46,150 psig
{tag},max,Water,330,75,60,90,3 in,0.9,0.46,150 psig
"""
ROTARY_VALVE = """Modello;DN;Coefficiente;30°;60°;90°
V-1;50;Cv;12;38,4;127,6
;;FL;0,9;-;0,6
""".encode()
CIRCUIT = {
    "start": "6 bar(a)", "end": "2 bar(a)", "kind-0": "fixed Kv", "amount-0": "120",
    "kind-1": "rise", "amount-1": "10 m", "side-1": "downstream", "fill": "1",
}  # fmt: skip
