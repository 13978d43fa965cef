"""What a tag's fluid means for the materials that are proposed."""

import re

from sizing.findings import sentence
from sizing.mechanical import meanings
from sizing.mechanical.design import Design
from sizing.mechanical.reading.hazards import Hazard, is_sour, is_water
from sizing.messages import Label, Message
from sizing.messages import gettext_noop as _

HYDROGEN_ATTACKS_ABOVE = 200.0  # °C, our own round figure
_HYDROGEN = re.compile(r"\b(hydrogen|idrogeno|h2|h₂)\b(?! (sul|per|chl|flu))", re.I)


def _is_hot_hydrogen(design: Design) -> bool:
    hot = design.conditions.temperature
    is_hot = hot is not None and hot.value > HYDROGEN_ATTACKS_ABOVE
    return is_hot and any(map(_HYDROGEN.search, design.fluid_names))


def needs_a_specialist(design: Design) -> Message | None:
    """Why no material is proposed for this fluid; None if one may be."""
    lines = design.lines
    if design.hazards.is_oxygen:
        return sentence(_("Materials for oxygen are a specialist's to choose."))
    if Hazard.CORROSIVE in design.hazards.has:
        return sentence(_("The fluid corrodes, so its materials are a specialist's to choose."))
    named = (*design.fluid_names, lines.text("hazards"))
    if lines.names_something("sour_service") or any(map(is_sour, named)):
        return sentence(_("Materials for sour service are a specialist's to choose."))
    if _is_hot_hydrogen(design):
        return sentence(
            _("Hot hydrogen attacks steel, so its materials are a specialist's to choose.")
        )
    if lines.is_unclear(meanings.HAZARDS):
        template = _("No material is proposed until “{other}” is understood.")
        return sentence(template, other=Label("hazards"))
    return None


def _water_cases(design: Design) -> list[int]:
    """The positions of those with liquid water at the inlet."""
    cases = enumerate(zip(design.fluid_names, design.results, strict=True))
    return [n for n, (name, result) in cases if is_water(name) and result.phase != "gas"]


def carries_water(design: Design) -> bool:
    """As a liquid, in any case."""
    return bool(_water_cases(design))


def is_flashing_water(design: Design) -> bool:
    """In any case."""
    return any(design.results[n].has_warning("flashing") for n in _water_cases(design))
