"""A sound tag, and what is found when some of its lines are changed."""

from sizing.mechanical.rules import USUAL_RULES
from sizing.messages import Formatter
from sizing.reading.tags import values_of_tag
from sizing.size import size_tag
from sizing.specification.specify import SizedTag, specify

# Kv 42.4 of 100, at 41 % of its travel, with neither cavitation nor noise.
SOUND = {
    "tag": "FV-1",
    "fluid": "water",
    "phase": "liquid",
    "flow": "42.4 m3/h",
    "p1": "8 bar(g)",
    "p2": "7 bar(g)",
    "t1": "30 degC",
    "pipe_in": "DN80",
    "pipe_out": "DN80",
    "valve_size": "DN80",
    "rated_kv": "100",
    "characteristic": "linear",
    "rangeability": "50",
    "fl": "0.9",
    "xt": "0.72",
    "fd": "0.46",
    "body_type": "globe",
    "design_pressure": "10 bar(g)",
    "design_temperature": "80 °C",
    "shutoff_dp": "10 bar",
    "rating": "Class 300",
    "ends": "flanged RF",
    "body_material": "A216 WCB",
    "leakage_class": "IV",
    "fail_position": "closed",
}
NITROGEN = {"fluid": "nitrogen", "phase": "gas", "flow": "2000 Nm3/h"}
# The Class 150 body on steam that bears 8.4 bar.
HOT_STEAM = {
    "fluid": "steam",
    "phase": "gas",
    "flow": "9000 kg/h",
    "p1": "30 bar(g)",
    "p2": "26 bar(g)",
    "t1": "320 degC",
    "design_pressure": "36 bar(g)",
    "design_temperature": "350 °C",
    "shutoff_dp": "36 bar",
    "rating": "Class 150",
}


def specified_cases(records, rules=USUAL_RULES, **options):
    results = size_tag(records, options.get("catalogue"))
    return specify(SizedTag(values_of_tag(records), records, results, rules=rules, **options))


def specified(**changes):
    return specified_cases([SOUND | changes])


def levels(specification):
    """The worst level of each code, without the notes."""
    found = reversed(specification.findings)
    return {each.code: each.level.value for each in found if each.level != "note"}


def found(**changes):
    return levels(specified(**changes))


def said(code, **changes):
    findings = specified(**changes).findings
    return " ".join(each.say(Formatter()) for each in findings if each.code == code)


def figure(name, **changes):
    return specified(**changes).published(Formatter())["figures"][name]
