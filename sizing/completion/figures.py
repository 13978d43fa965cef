"""Proposes the lines that are figures: face to face, the tests and the directives.

Their texts are the same in every language.
"""

from sizing.completion.draft import Draft, Proposal
from sizing.completion.origins import BEFORE_THE_FIGURE
from sizing.findings import sentence
from sizing.mechanical import meanings
from sizing.mechanical.figures import body, leakage, ped
from sizing.messages import gettext_noop as _
from sizing.numbers import significant

FIGURE_LINES = ("face_to_face", "hydro_test", "leak_test", "directives")
ML_PER_L = 1000


def _seat_test(draft: Draft) -> None:
    design = draft.design
    allowed = leakage.allowed_leakage(design)
    if allowed is None or not isinstance(allowed.value, float):
        return
    rate, unit = allowed.value, "ml/min"
    if rate >= ML_PER_L:
        rate, unit = rate / ML_PER_L, "l/min"
    medium = "N2" if design.lines.peek(meanings.LEAKAGE_CLASS) == "VI" else "H2O"
    text = f"IEC 60534-4{BEFORE_THE_FIGURE}≤ {significant(rate, 2)} {unit} {medium}"
    draft.put("leak_test", Proposal(text, allowed.working))


def _directives(draft: Draft) -> None:
    design = draft.design
    category = ped.indicative_category(design)
    if category is None:
        return
    area = design.lines.peek(meanings.HAZARDOUS_AREA)
    names = ["ATEX"] if area and area.is_hazardous else []
    reason = (*category.working, *(sentence(_("The area is hazardous.")) for _name in names))
    if category.value:
        name = category.value if category.value == "SEP" else f"cat. {category.value}"
        text = f"{', '.join([*names, 'PED'])}{BEFORE_THE_FIGURE}{name}"
        draft.put("directives", Proposal(text, reason))
    elif design.conditions.pressure and design.conditions.pressure.value > ped.APPLIES_ABOVE:
        draft.lacks("directives", "hazards")
    elif names:
        draft.put("directives", Proposal(", ".join(names), reason))


def propose_figures(draft: Draft) -> None:
    """Each that the lines so far allow to be worked out."""
    design = draft.design
    for key, figure, unit in (
        ("face_to_face", body.face_to_face(design), "mm"),
        ("hydro_test", body.shell_test(design), "bar(g)"),
    ):
        if figure and isinstance(figure.value, float):
            draft.put(key, Proposal(f"{figure.value:g} {unit}", figure.working))
    if draft.is_empty("leak_test"):
        _seat_test(draft)
    if draft.is_empty("directives"):
        _directives(draft)
