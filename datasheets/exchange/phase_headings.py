"""Takes a row's phase from headings such as "Gas flow", where its values do not tell it."""

from sizing.fluid import Phase
from sizing.messages import CaseError
from sizing.properties.names import resolve
from sizing.reading.evidence import Evidence, Weight, phase_in_words

_TELLING = ("flow", "density", "specific_gravity", "viscosity")


def settle_phase(texts: dict[str, str], headings: dict[str, str]) -> None:
    """Both are by key. A known fluid's state, or a firm sign of the other phase, goes first."""
    if texts.keys() & {"phase", "gas_fraction", "gas_density"} or _is_known(texts.get("fluid", "")):
        return
    named = {phase_in_words(headings.get(key, "").replace("_", " ")) for key in _TELLING}
    phases = [phase for phase in named if phase]
    if len(phases) != 1:
        return
    (phase,) = phases
    evidence = Evidence(texts)
    against = {sign.weight for sign in evidence.signs if sign.phase is not phase}
    # A gravity may well be a gas's, but a γ speaks against a liquid.
    is_contradicted = Weight.FIRM in against or (phase is Phase.LIQUID and Weight.DOUBT in against)
    if evidence.of(Phase.LIQUID) and evidence.phase is not phase and not is_contradicted:
        texts["phase"] = phase.value


def _is_known(name: str) -> bool:
    try:
        return resolve(name) is not None
    except CaseError:
        return True
