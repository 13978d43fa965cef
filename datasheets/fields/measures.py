"""What a field measures, and so which units a project shows it in."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from sizing.units import Basis


@dataclass(frozen=True, slots=True, eq=False)
class Measure:
    # For each basis, the usual one first: the metric unit, and the US one.
    units: Mapping[Basis, tuple[str, str]] = field(default_factory=dict)
    read_as: str = ""  # the key of `sizing` that reads such a quantity out of free text
    fixed_unit: str = ""  # what a bare number is in, if no other unit is in use
    among_words: bool = False  # the text may be a name, so only a number with a unit is a quantity


FLOW = Measure(
    {
        Basis.VOLUME: ("m3/h", "gpm"),
        Basis.PLAIN: ("kg/h", "lb/h"),
        Basis.MOLAR: ("Nm3/h", "scfh"),
    }
)
PRESSURE = Measure(
    {Basis.GAUGE: ("bar(g)", "psi(g)"), Basis.ABSOLUTE: ("bar(a)", "psi(a)")}, read_as="p1"
)
ABSOLUTE_PRESSURE = Measure({Basis.ABSOLUTE: ("bar(a)", "psi(a)")})
PRESSURE_DROP = Measure({Basis.PLAIN: ("bar", "psi")}, read_as="dp")
TEMPERATURE = Measure({Basis.PLAIN: ("degC", "degF")}, read_as="t1")
TEMPERATURE_DIFFERENCE = Measure({Basis.PLAIN: ("K", "degF")})
POWER = Measure({Basis.PLAIN: ("kW", "Btu/h")})
HEAT_CAPACITY = Measure({Basis.PLAIN: ("kJ/kg.K", "Btu/lb.F")})
DENSITY = Measure({Basis.PLAIN: ("kg/m3", "lb/ft3")})
VISCOSITY = Measure({Basis.PLAIN: ("cP", "cP"), Basis.KINEMATIC: ("cSt", "cSt")})
MOLAR_MASS = Measure({Basis.PLAIN: ("kg/kmol", "kg/kmol")}, fixed_unit="kg/kmol")
VELOCITY = Measure({Basis.PLAIN: ("m/s", "ft/s")})
SOUND_LEVEL = Measure(fixed_unit="dB(A)")
PER_CENT = Measure(fixed_unit="%")
KV = Measure(fixed_unit="m³/h")
CV = Measure(fixed_unit="US gpm")
# A number and a unit that is printed as typed, but for its decimal mark.
QUANTITY = Measure()
# The same, in a text that may hold anything, such as "EN 558, 352.5 mm".
QUANTITY_IN_TEXT = Measure(among_words=True)
