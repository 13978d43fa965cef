"""Turns the fluid's name into the phase, and the properties that were not typed."""

from collections.abc import Mapping

from sizing.constants import ATMOSPHERE
from sizing.fluid import Phase
from sizing.keys import Origin
from sizing.messages import CaseError, Message, Term, Words
from sizing.messages import gettext_noop as _
from sizing.properties.library import Found, Inlet
from sizing.properties.lookup import look_up
from sizing.properties.names import Mixture, Named, resolve, unknown
from sizing.reading.fields import Fields
from sizing.reading.phase import hinted_phase, lacks_any, lacks_needed, stated_phase
from sizing.reading.pressures import Pressure, read_absolute
from sizing.units import UNITS

SAVED_WITHIN = 10.0  # K from the temperature that a team's fluid was entered for
SAME_MOLAR_MASS = 0.05  # relative, for a typed gas to be the liquid's own vapour
_STAND_INS = {"density": "specific_gravity", "critical_pressure": "ff"}


def apply_saved_fluid(fields: Fields, saved: Mapping[str, str]) -> None:
    """Fill the record's blanks from a team's own fluid."""
    filled = {}
    for key, text in saved.items():
        is_typed = fields.has(key) or fields.has(_STAND_INS.get(key, key))
        if key not in ("fluid", "t1") and not is_typed:
            filled[key] = text
    fields.origins |= dict.fromkeys(filled, Origin.SAVED)
    fields.record = {**fields.record, **filled, "fluid": saved.get("fluid", "")}
    entered_for = Fields(saved).si("t1")
    t1 = Fields(fields.record).si("t1")
    gave_properties = any(key != "phase" for key in filled)
    if gave_properties and entered_for and t1 and abs(t1 - entered_for) > SAVED_WITHIN:
        template = _("The team's fluid has properties for {t}. Check them at this temperature.")
        fields.warn("saved_fluid_temperature", "t1", template, t=saved["t1"])


class Naming:
    """After it is made: the `phase`, if one can be told, and what was `found` by name."""

    def __init__(self, fields: Fields, p1: Pressure | None, t1: float | None) -> None:
        self.fields = fields
        self.found: Found | None = None
        self.substance: Words | None = None
        self.halted = False  # the name has a problem, so empty properties are not to blame
        named, fault = self._resolve()
        stated = stated_phase(fields)
        if named and self._is_liquid_blend(named, stated):
            named = None
        if named and {stated, named.phase} == {Phase.LIQUID, Phase.GAS}:
            template = _("{label}: the fluid's name says {phase}. Correct one of the two.")
            fields.fail("wrong_phase", "phase", template, phase=Term(str(named.phase)))
        if named and stated is None:
            stated = named.phase
        self.phase = stated or hinted_phase(fields)
        if fields.has_failed("phase"):
            self.phase = None
        elif named and (self.phase is None or lacks_any(fields, self.phase)):
            self._look_up(named, stated, p1, t1)
        elif fault and (self.phase is None or self._needs_the_name(self.phase)):
            fields.problems.append(fault)
            self.halted = True
        elif self.phase is None:
            fields.fail("missing", "phase", _("{label}: name the fluid, or say which it is."))
        if self.phase and not stated:
            template = _("{label}: not given, and found to be {phase}.")
            fields.warn("phase_inferred", "phase", template, phase=Term(self.phase.value))

    def _needs_the_name(self, phase: Phase) -> bool:
        """Not for a gas that is typed but for its molar mass: asking for that helps more."""
        has = self.fields.has
        is_typed = has("gamma") and (has("density") or has("specific_gravity"))
        return lacks_needed(self.fields, phase) and not (phase is Phase.GAS and is_typed)

    def _is_liquid_blend(self, named: Named, stated: Phase | None) -> bool:
        """Only gas mixtures can be looked up; a liquid's composition is then just its name."""
        fields = self.fields
        is_liquid = stated is Phase.LIQUID or (
            stated is None
            and fields.has("vapour_pressure")
            and hinted_phase(fields) is Phase.LIQUID
        )
        is_typed = not lacks_needed(fields, Phase.LIQUID)
        return isinstance(named.substance, Mixture) and is_liquid and is_typed

    def _resolve(self) -> tuple[Named | None, Message | None]:
        name = self.fields.text("fluid")
        if not name:
            return None, None
        try:
            named = resolve(name)
        except CaseError as error:
            return None, error.problems[0]
        return named, None if named else unknown(name)

    def _inlet(self, p1: Pressure, t1: float | None) -> Inlet:
        typed = Fields(self.fields.record).quantity("t1")
        usual = UNITS["degF" if p1.unit.name.startswith("psi") else "degC"]
        return Inlet(p1.si, t1, p1.unit, temperature_unit=typed.unit if typed else usual)

    def _look_up(
        self, named: Named, phase: Phase | None, p1: Pressure | None, t1: float | None
    ) -> None:
        """Sets `found`, `phase` and `substance`, or notes why the look-up failed."""
        fields = self.fields
        can_do_without = self.phase is not None and not lacks_needed(fields, self.phase)
        if p1 is None or fields.has_failed("t1"):
            self.halted = True
            return
        inlet = self._inlet(p1, t1)
        vapour = read_absolute(Fields(fields.record), "vapour_pressure", ATMOSPHERE)
        if self.phase is Phase.LIQUID and vapour and vapour.si <= p1.si:
            phase = Phase.LIQUID  # the typed value wins over the look-up's own boiling point
        # With the gas's own data typed, it is another substance, and the name is the liquid's.
        foreign_gas = (
            phase is Phase.TWO_PHASE
            and t1 is not None
            and fields.has("gamma")
            and (fields.has("gas_density") or fields.has("molar_mass"))
        )
        try:
            self.found = look_up(
                named,
                Phase.LIQUID if foreign_gas else phase,
                inlet,
                gas_fraction=Fields(fields.record).number("gas_fraction"),
                pv_typed=fields.has("vapour_pressure"),
            )
        except CaseError as error:
            self._lookup_failed(error.problems[0], can_do_without)
            return
        if foreign_gas:
            self.found.expansion = None
        elif phase is Phase.TWO_PHASE and t1 is None:
            self._check_that_it_is_its_own_vapour(self.found)
        elif self.phase is Phase.LIQUID and self.found.phase is Phase.GAS:
            template = _(
                "{label}: the typed properties look like a liquid's, but by its name the fluid "
                "is a gas here. It is sized as a gas; choose the state to confirm."
            )
            fields.warn("phase_doubtful", "phase", template)
        self.phase = phase or self.found.phase
        self.substance = named.words
        fields.warnings += (*named.notes, *self.found.warnings)

    def _check_that_it_is_its_own_vapour(self, found: Found) -> None:
        """Only then does the pressure fix the temperature."""
        typed = Fields(self.fields.record).number("molar_mass")
        if typed and abs(typed / found.values["molar_mass"] - 1) > SAME_MOLAR_MASS:
            self.fields.require("t1")
            self.halted = True

    def _lookup_failed(self, problem: Message, can_do_without: bool) -> None:
        if can_do_without and problem.code != "wrong_phase":
            note = Message("not_looked_up", problem.template, problem.params, problem.key)
            self.fields.warnings.append(note)
        else:
            self.fields.problems.append(problem)
            self.halted = True
