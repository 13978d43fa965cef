"""Revisions of format 1 know a line by its number. This map is frozen: never edit it."""

from collections.abc import Mapping

_NAMES = {
    "1": "location", "2": "service", "3": "pid", "4": "hazardous_area", "5": "ambient",
    "6": "noise_limit", "7": "line", "8": "pipe_in", "9": "pipe_out", "10": "piping",
    "11": "design", "12": "fluid", "13": "phase", "14": "hazards", "15": "case", "16": "flow",
    "17": "p1", "18": "p2", "19": "dp", "20": "t1", "21": "density", "22": "viscosity",
    "23": "vapour_pressure", "24": "critical_pressure", "25": "molar_mass", "26": "gamma",
    "27": "z", "28": "gas_fraction", "29": "shutoff_dp", "30": "kv", "31": "travel",
    "32": "choking_factor", "33": "fp", "34": "regime", "35": "velocity", "36": "noise",
    "37": "model", "38": "body_type", "39": "valve_size", "40": "rating", "41": "ends",
    "42": "face_to_face", "43": "flow_direction", "44": "body_material", "45": "bonnet",
    "46": "packing", "47": "trim", "48": "rated_kv", "49": "characteristic",
    "50": "rangeability", "51": "seat_and_travel", "52": "plug_and_stem",
    "53": "seat_and_guide", "54": "hardfacing", "55": "seat_type", "56": "leakage_class",
    "57": "actuator_model", "58": "actuator_type", "59": "actuator_action",
    "60": "actuator_size", "61": "spring_range", "62": "supply", "63": "fail_position",
    "64": "stroke_time", "65": "handwheel", "66": "travel_stop", "67": "air_connection",
    "68": "orientation", "69": "positioner_model", "70": "positioner_type", "71": "signal",
    "72": "positioner_action", "73": "positioner_characteristic", "74": "protocol",
    "75": "feedback", "76": "gauges", "77": "positioner_ex", "78": "enclosure",
    "79": "switch_model", "80": "switch_type", "81": "switch_positions", "82": "switch_rating",
    "83": "switch_ex", "84": "solenoid_model", "85": "solenoid_type", "86": "solenoid_supply",
    "87": "solenoid_fail", "88": "solenoid_ex", "89": "air_set", "90": "ip_converter",
    "91": "booster", "92": "lock_up", "93": "volume_tank", "94": "tubing", "95": "fire_safe",
    "96": "emissions", "97": "sour_service", "98": "sil", "99": "cleaning", "100": "painting",
    "101": "certificates", "102": "hydro_test", "103": "leak_test", "104": "ndt",
    "105": "directives", "106": "notes",
}  # fmt: skip


def by_name(texts: Mapping[str, str]) -> dict[str, str]:
    """Texts of lines as a revision of any format stores them, under the lines' names."""
    return {_NAMES.get(line, line): text for line, text in texts.items()}
