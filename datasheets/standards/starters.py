"""Two standards to start from. Their values are examples, and are no plant's."""

from dataclasses import asdict
from typing import Any

from django.utils.translation import gettext as _

from datasheets.models import Standard
from sizing.standards.class_table import read_class_table

STARTERS = ("asme", "en")
_LINES = {
    "ambient_min": "-10 °C",
    "ambient_max": "40 °C",
    "supply_min": "4 bar(g)",
    "supply_max": "6 bar(g)",
    "positioner_type": "digital",
    "signal": "4–20 mA",
    "protocol": "HART",
    "gauges": "yes",
    "enclosure": "IP66",
    "air_set": "yes",
    "tubing": "AISI 316",
    "painting": "maker's standard",
    "certificates": "EN 10204 3.1",
}
# No plant's classes are called so, and no line number will name one by chance.
_CLASSES = {
    "asme": """\
Class; From; To; Pipe material; Schedule; Rating; Ends; Body material; Pressure; Temperature
EX150; DN15; DN40; A106 B; 80; Class 150; flanged RF; A216 WCB; 13 bar(g); 200 °C
EX150; DN50; DN600; A106 B; STD; Class 150; flanged RF; A216 WCB; 13 bar(g); 200 °C
EX300; DN15; DN40; A106 B; 80; Class 300; flanged RF; A216 WCB; 39 bar(g); 300 °C
EX300; DN50; DN600; A106 B; 40; Class 300; flanged RF; A216 WCB; 39 bar(g); 300 °C
EX600; DN15; DN600; A106 B; 80; Class 600; flanged RF; A216 WCB; 69 bar(g); 400 °C
EX150S; DN15; DN300; A312 TP316; 40S; Class 150; flanged RF; A351 CF8M; 13 bar(g); 200 °C
""",
    "en": """\
Class; From; To; Pipe material; Rating; Ends; Body material; Pressure; Temperature
EX16; DN15; DN600; P235GH; PN 16; flanged RF; 1.0619; 13 bar(g); 200 °C
EX40; DN15; DN600; P235GH; PN 40; flanged RF; 1.0619; 27 bar(g); 300 °C
EX16S; DN15; DN300; 1.4404; PN 16; flanged RF; 1.4408; 12 bar(g); 200 °C
""",
}


def _rule(number: int, kind: str, condition: list[str], *lines: list[str]) -> dict[str, Any]:
    return {
        "id": f"example{number}",
        "clause": _("Example %(number)s") % {"number": number},
        "kind": kind,
        "conditions": [condition],
        "lines": list(lines),
    }


def _rules(system: str) -> list[dict[str, Any]]:
    least_rating = "Class 300" if system == "asme" else "PN 40"
    return [
        _rule(
            1, "mandatory", ["hazardous_area", "is not", "safe area"], ["positioner_ex", "Ex ia"]
        ),
        _rule(2, "mandatory", ["T", "is above", "200 °C"], ["packing", "graphite"]),
        _rule(3, "minimum", ["hazards", "is", "toxic"], ["rating", least_rating]),
        _rule(4, "default", ["hazards", "is", "flammable; toxic"], ["emissions", "ISO 15848-1"]),
    ]


def starter(system: str) -> Standard:
    """Unsaved, and worded in the active language."""
    table = _CLASSES[system]
    return Standard(
        name=_("%(system)s example") % {"system": system.upper()},
        is_example=True,
        lines=dict(_LINES),
        rules=_rules(system),
        class_table=table,
        classes=[asdict(row) for row in read_class_table(table).rows],
        settings={"rating_system": system},
    )
