"""The closed table of units, and their usual spellings."""

import re
import unicodedata
from dataclasses import dataclass, replace
from enum import StrEnum
from functools import lru_cache

from sizing.constants import ATMOSPHERE, GAS_CONSTANT, SECONDS_PER_HOUR

POUND = 0.45359237  # kg
INCH = 0.0254  # m
FOOT = 0.3048  # m
GALLON = 231 * INCH**3  # m³, US
GRAVITY = 9.80665  # m/s²
BARREL = 42 * GALLON  # m³, of oil
SECONDS_PER_DAY = 86400
KILOCALORIE = 4186.8  # J
BTU = 1055.05585262  # J
ZERO_CELSIUS = 273.15  # K
ZERO_FAHRENHEIT = 459.67  # °R
RANKINE_PER_KELVIN = 1.8


class Kind(StrEnum):
    """What a unit measures."""

    PRESSURE = "pressure"
    FLOW = "flow"
    TEMPERATURE = "temperature"
    LENGTH = "length"
    AREA = "area"
    DENSITY = "density"
    VISCOSITY = "viscosity"
    VELOCITY = "velocity"
    MOLAR_MASS = "molar mass"
    POWER = "power"
    HEAT_CAPACITY = "heat capacity"
    FORCE = "force"
    TORQUE = "torque"


class Basis(StrEnum):
    """What else is needed to turn a value into absolute pressure, mass flow or Pa·s."""

    PLAIN = "plain"
    ABSOLUTE = "absolute"
    GAUGE = "gauge"
    VOLUME = "volume"  # m³/s at the inlet: times the density
    MOLAR = "molar"  # kmol/s: times the molar mass
    KINEMATIC = "kinematic"  # m²/s: times the density


@dataclass(frozen=True, slots=True)
class Unit:
    """A unit of measure, with the straight line that turns its readings into SI."""

    name: str  # ASCII, as stored and exported
    symbol: str  # as printed
    kind: Kind
    factor: float  # the SI value of one unit
    basis: Basis = Basis.PLAIN
    zero: float = 0.0  # the SI value at a reading of 0
    is_rare: bool = False  # it is read, but not offered in a list

    def to_si(self, value: float) -> float:
        """A reading in this unit, in SI: value · factor + zero."""
        return value * self.factor + self.zero

    def from_si(self, value: float) -> float:
        """An SI value, as a reading in this unit: (value − zero) / factor."""
        return (value - self.zero) / self.factor

    def under(self, atmosphere: float) -> "Unit":
        """This unit where the air pressure is `atmosphere` in Pa; only gauge units change."""
        if self.basis is Basis.GAUGE and atmosphere != self.zero:
            return replace(self, zero=atmosphere)
        return self

    @property
    def difference(self) -> "Unit":
        """The pressure unit without its (a) or (g)."""
        return UNITS[self.name.partition("(")[0]]

    @property
    def absolute(self) -> "Unit":
        """The pressure unit with (a)."""
        return UNITS[self.difference.name + "(a)"]


UNITS: dict[str, Unit] = {}
_SPELLINGS: dict[tuple[Kind, str], Unit] = {}

_ABSOLUTE = "a abs absolute ass assoluti absolut absolu absolus absoluta absolutos"
_GAUGE = "g gauge gage rel relativi eff ü ue relatif relatifs effectif effectifs man relativos"
_NOISE = re.compile(r"[\s.·・⋅*^_()\[\]°-]")


def _squeeze(spelling: str) -> str:
    """A spelling without the spaces, marks and case that people vary."""
    text = spelling.replace("º", "°").replace("˚", "°").replace("”", '"').replace("″", '"')
    text = unicodedata.normalize("NFKC", text).casefold().replace("''", '"')
    text = _NOISE.sub("", text).replace("ü", "u")
    text = re.sub(r"/(hr|hour|ora|hora|heure|std)$", "/h", text)
    return re.sub(r"/(day|giorno|dia|día|jour|j|tag)$", "/d", text)


def _add(unit: Unit, spellings: str = "") -> None:
    UNITS[unit.name] = unit
    for spelling in (unit.name, unit.symbol, *spellings.split()):
        _SPELLINGS[unit.kind, _squeeze(spelling)] = unit


def _add_pressure(
    name: str, symbol: str, factor: float, spellings: str = "", *, is_rare: bool = False
) -> None:
    """Adds a pressure unit three times: as a difference, as absolute and as gauge."""
    stems = [name, *spellings.split()]
    for suffix, basis, zero, endings in (
        ("", Basis.PLAIN, 0.0, ("", "d", "diff")),
        ("(a)", Basis.ABSOLUTE, 0.0, _ABSOLUTE.split()),
        ("(g)", Basis.GAUGE, ATMOSPHERE, _GAUGE.split()),
    ):
        printed_suffix = suffix.strip("()") if name == "psi" else suffix  # psia, but bar(a)
        printed = symbol + printed_suffix
        unit = Unit(name + suffix, printed, Kind.PRESSURE, factor, basis, zero, is_rare)
        _add(unit, " ".join(stem + ending for stem in stems for ending in endings))


def _kmol_per_m3(kelvin: float) -> float:
    """The kmol in 1 m³ of ideal gas at one atmosphere and that temperature: p / (R T)."""
    return ATMOSPHERE / (GAS_CONSTANT * kelvin)


_add_pressure("bar", "bar", 1e5, "bars")
_add_pressure("kPa", "kPa", 1e3)
_add_pressure("MPa", "MPa", 1e6)
_add_pressure("psi", "psi", POUND * GRAVITY / INCH**2, "lbf/in2 lb/in2")
_add_pressure("mbar", "mbar", 100.0)
_add_pressure("Pa", "Pa", 1.0)
_add_pressure("kg/cm2", "kg/cm²", GRAVITY * 1e4, "kgf/cm2 kg/cmq kp/cm2 ksc")
_add_pressure("atm", "atm", ATMOSPHERE)
_add_pressure("mH2O", "mH₂O", GRAVITY * 1e3, "mca mwc mws mce mcda")
_WATER_COLUMN = "H2O wc ca ws ce cda water aq"
_MERCURY = 13_595.1 * GRAVITY  # Pa per metre
for _name, _symbol, _factor, _lengths, _liquids in (
    ("mmH2O", "mmH₂O", GRAVITY, "mm", _WATER_COLUMN),
    ("cmH2O", "cmH₂O", GRAVITY * 10, "cm", _WATER_COLUMN),
    ("inH2O", "inH₂O", GRAVITY * 1e3 * INCH, 'in inch inches "', "H2O wc water"),
    ("ftH2O", "ftH₂O", GRAVITY * 1e3 * FOOT, "ft feet", "H2O wc water ofwater hd head"),
    ("mmHg", "mmHg", _MERCURY * 1e-3, "mm", "Hg"),
    ("inHg", "inHg", _MERCURY * INCH, 'in "', "Hg"),
):
    _spelt = (length + liquid for length in _lengths.split() for liquid in _liquids.split())
    _add_pressure(_name, _symbol, _factor, " ".join(_spelt), is_rare=True)
_add_pressure("Torr", "Torr", ATMOSPHERE / 760, is_rare=True)
_add_pressure("daPa", "daPa", 10.0, is_rare=True)
_add_pressure("hPa", "hPa", 100.0, is_rare=True)
_add_pressure("N/mm2", "N/mm²", 1e6, is_rare=True)
_add_pressure("kN/m2", "kN/m²", 1e3, is_rare=True)
# The technical atmosphere is 1 kgf/cm², and a water gauge is one above the air.
_add(UNITS["kg/cm2(a)"], "ata")
_add(UNITS["kg/cm2(g)"], "ate atü ksg")
for _name, _spelt_so in (("mm", "mmwg"), ("in", 'inwg "wg'), ("ft", "ftwg"), ("m", "mwg")):
    _add(UNITS[f"{_name}H2O(g)"], _spelt_so)

# The kmol in a standard cubic foot, which is at 60 °F.
_SCF = FOOT**3 * _kmol_per_m3((60 + ZERO_FAHRENHEIT) / RANKINE_PER_KELVIN)
for _name, _symbol, _factor, _basis, _spellings in (
    (
        "m3/h",
        "m³/h",
        1 / SECONDS_PER_HOUR,
        Basis.VOLUME,
        "mc/h m3h cum/h am3/h bm3/h cbm/h cmh actm3/h",
    ),
    ("l/s", "l/s", 1e-3, Basis.VOLUME, "lt/s l/sec lps dm3/s"),
    ("l/min", "l/min", 1e-3 / 60, Basis.VOLUME, "lt/min lpm l/mn"),
    ("hl/h", "hl/h", 0.1 / SECONDS_PER_HOUR, Basis.VOLUME, ""),
    ("l/h", "l/h", 1e-3 / SECONDS_PER_HOUR, Basis.VOLUME, "lt/h lph"),
    ("gpm", "gpm", GALLON / 60, Basis.VOLUME, "usgpm gal/min usgal/min gpm(us)"),
    ("bbl/d", "bbl/d", BARREL / SECONDS_PER_DAY, Basis.VOLUME, "bpd bopd bwpd blpd b/d"),
    ("kg/h", "kg/h", 1 / SECONDS_PER_HOUR, Basis.PLAIN, "kgh"),
    ("kg/s", "kg/s", 1.0, Basis.PLAIN, "kg/sec"),
    ("t/h", "t/h", 1e3 / SECONDS_PER_HOUR, Basis.PLAIN, "tph tonne/h tonnes/h mt/h mtph te/h"),
    ("t/d", "t/d", 1e3 / SECONDS_PER_DAY, Basis.PLAIN, "tpd tonne/d tonnes/d mt/d t/g mtpd te/d"),
    ("lb/h", "lb/h", POUND / SECONDS_PER_HOUR, Basis.PLAIN, "lbs/h lbm/h pph"),
    (
        "Nm3/h",
        "Nm³/h",
        _kmol_per_m3(ZERO_CELSIUS) / SECONDS_PER_HOUR,
        Basis.MOLAR,
        "nmc/h m3(n)/h m3/h(n) m3/h(i.N.) ncmh",
    ),
    ("Sm3/h", "Sm³/h", _kmol_per_m3(288.15) / SECONDS_PER_HOUR, Basis.MOLAR, "smc/h stdm3/h scmh"),
    ("scfh", "scfh", _SCF / SECONDS_PER_HOUR, Basis.MOLAR, "scf/h"),
    ("scfm", "scfm", _SCF / 60, Basis.MOLAR, "scf/min"),
    ("MMscfd", "MMscfd", _SCF * 1e6 / SECONDS_PER_DAY, Basis.MOLAR, "mmscf/d"),
):
    _add(Unit(_name, _symbol, Kind.FLOW, _factor, _basis), _spellings)

_NORMAL, _STANDARD = _kmol_per_m3(ZERO_CELSIUS), _kmol_per_m3(288.15)
_SECONDS = {"s": 1, "min": 60, "h": SECONDS_PER_HOUR, "d": SECONDS_PER_DAY}
for _name, _amount, _basis, _spellings in (
    ("m3/s", 1.0, Basis.VOLUME, "m3/sec mc/s"),
    ("m3/min", 1.0, Basis.VOLUME, "mc/min"),
    ("m3/d", 1.0, Basis.VOLUME, "mc/d"),
    ("ft3/min", FOOT**3, Basis.VOLUME, "acfm"),
    ("ft3/h", FOOT**3, Basis.VOLUME, "acfh"),
    ("gal/h", GALLON, Basis.VOLUME, "gph usgph"),
    ("Igal/min", 4.54609e-3, Basis.VOLUME, "igpm ukgpm impgpm gpm(uk) gpm(imp)"),
    ("bbl/h", BARREL, Basis.VOLUME, "bph"),
    ("g/s", 1e-3, Basis.PLAIN, ""),
    ("kg/min", 1.0, Basis.PLAIN, ""),
    ("kg/d", 1.0, Basis.PLAIN, ""),
    ("lb/s", POUND, Basis.PLAIN, "lbm/s lb/sec"),
    ("lb/min", POUND, Basis.PLAIN, "lbm/min"),
    ("klb/h", 1e3 * POUND, Basis.PLAIN, "kpph"),
    ("Nl/min", 1e-3 * _NORMAL, Basis.MOLAR, "nlpm"),
    ("Nl/h", 1e-3 * _NORMAL, Basis.MOLAR, ""),
    ("Nm3/min", _NORMAL, Basis.MOLAR, ""),
    ("Nm3/d", _NORMAL, Basis.MOLAR, ""),
    ("kNm3/h", 1e3 * _NORMAL, Basis.MOLAR, ""),
    ("Sm3/d", _STANDARD, Basis.MOLAR, "smc/d scmd"),
    ("MMSm3/d", 1e6 * _STANDARD, Basis.MOLAR, "mmscmd"),
    ("scf/d", _SCF, Basis.MOLAR, "scfd"),
    ("Mscf/d", 1e3 * _SCF, Basis.MOLAR, "mscfd"),  # in the oil field, M is a thousand
    ("kmol/h", 1.0, Basis.MOLAR, "kgmol/h kgmole/h"),
    ("lbmol/h", POUND, Basis.MOLAR, "lbmole/h"),
):
    _factor = _amount / _SECONDS[_name.partition("/")[2]]
    _add(Unit(_name, _name.replace("3", "³"), Kind.FLOW, _factor, _basis, is_rare=True), _spellings)

_add(Unit("degC", "°C", Kind.TEMPERATURE, 1.0, zero=ZERO_CELSIUS), "celsius oC gradiC")
_add(Unit("K", "K", Kind.TEMPERATURE, 1.0), "kelvin degK")
_add(
    Unit(
        "degF",
        "°F",
        Kind.TEMPERATURE,
        1 / RANKINE_PER_KELVIN,
        zero=ZERO_FAHRENHEIT / RANKINE_PER_KELVIN,
    ),
    "fahrenheit oF",
)
_add(Unit("degR", "°R", Kind.TEMPERATURE, 1 / RANKINE_PER_KELVIN), "rankine")
_add(Unit("mm", "mm", Kind.LENGTH, 1e-3))
_add(Unit("in", "in", Kind.LENGTH, INCH), '" inch inches pollici pollice pulg pulgadas pouces zoll')
_add(Unit("m", "m", Kind.LENGTH, 1.0))
_add(Unit("cm", "cm", Kind.LENGTH, 1e-2))
_add(Unit("um", "µm", Kind.LENGTH, 1e-6), "micron")
_add(Unit("ft", "ft", Kind.LENGTH, FOOT), "feet")
_add(Unit("mm2", "mm²", Kind.AREA, 1e-6), "mmq")
_add(Unit("in2", "in²", Kind.AREA, INCH**2), "sqin sqinches inch2")
_add(Unit("cm2", "cm²", Kind.AREA, 1e-4), "cmq sqcm")
_add(Unit("N", "N", Kind.FORCE, 1.0), "newton")
_add(Unit("daN", "daN", Kind.FORCE, 10.0))
_add(Unit("kN", "kN", Kind.FORCE, 1e3))
_add(Unit("kgf", "kgf", Kind.FORCE, GRAVITY), "kp")
_add(Unit("lbf", "lbf", Kind.FORCE, POUND * GRAVITY), "lb lbs")
_add(Unit("N.m", "N·m", Kind.TORQUE, 1.0))
_add(Unit("daN.m", "daN·m", Kind.TORQUE, 10.0))
_add(Unit("kN.m", "kN·m", Kind.TORQUE, 1e3))
_add(Unit("kgf.m", "kgf·m", Kind.TORQUE, GRAVITY), "kgm")
_add(Unit("lbf.in", "lbf·in", Kind.TORQUE, POUND * GRAVITY * INCH), "lbin inlb inlbs inlbf")
_add(Unit("lbf.ft", "lbf·ft", Kind.TORQUE, POUND * GRAVITY * FOOT), "lbft ftlb ftlbs ftlbf")
_add(Unit("kg/m3", "kg/m³", Kind.DENSITY, 1.0), "kg/mc g/l kg/cum")
_add(Unit("kg/dm3", "kg/dm³", Kind.DENSITY, 1e3), "kg/l g/cm3 g/ml g/cc gm/cc")
_add(Unit("lb/ft3", "lb/ft³", Kind.DENSITY, POUND / FOOT**3), "lbm/ft3 lb/cuft lbs/ft3")
_add(Unit("lb/gal", "lb/gal", Kind.DENSITY, POUND / GALLON, is_rare=True), "ppg lb/usgal")
_add(Unit("t/m3", "t/m³", Kind.DENSITY, 1e3, is_rare=True))
_add(Unit("uPa.s", "µPa·s", Kind.VISCOSITY, 1e-6, is_rare=True))
_add(Unit("m2/s", "m²/s", Kind.VISCOSITY, 1.0, Basis.KINEMATIC, is_rare=True))
_add(Unit("cP", "cP", Kind.VISCOSITY, 1e-3), "centipoise cps cpo")
_add(Unit("mPa.s", "mPa·s", Kind.VISCOSITY, 1e-3))
_add(Unit("Pa.s", "Pa·s", Kind.VISCOSITY, 1.0))
_add(Unit("cSt", "cSt", Kind.VISCOSITY, 1e-6, Basis.KINEMATIC), "mm2/s centistokes")
_add(Unit("m/s", "m/s", Kind.VELOCITY, 1.0))
_add(Unit("ft/s", "ft/s", Kind.VELOCITY, FOOT), "fps")
_add(Unit("kg/kmol", "kg/kmol", Kind.MOLAR_MASS, 1.0), "g/mol lb/lbmol")
_add(Unit("kW", "kW", Kind.POWER, 1e3), "kWt kWth")
_add(Unit("W", "W", Kind.POWER, 1.0), "watt")
_add(Unit("MW", "MW", Kind.POWER, 1e6), "MWt MWth")
_add(Unit("kcal/h", "kcal/h", Kind.POWER, KILOCALORIE / SECONDS_PER_HOUR), "frig/h")
_add(Unit("Btu/h", "Btu/h", Kind.POWER, BTU / SECONDS_PER_HOUR), "btuh")
_add(Unit("MBH", "MBH", Kind.POWER, 1e3 * BTU / SECONDS_PER_HOUR), "kbtu/h kbtuh")
_add(Unit("TR", "TR", Kind.POWER, 12_000 * BTU / SECONDS_PER_HOUR), "RT")  # tons of refrigeration
_add(Unit("kJ/kg.K", "kJ/(kg·K)", Kind.HEAT_CAPACITY, 1e3), "kJ/kgC kJ/kg/K kJ/kg/C")
_add(Unit("J/kg.K", "J/(kg·K)", Kind.HEAT_CAPACITY, 1.0), "J/kgC J/kg/K")
_add(Unit("kcal/kg.K", "kcal/(kg·K)", Kind.HEAT_CAPACITY, KILOCALORIE), "kcal/kgC")
_add(Unit("Btu/lb.F", "Btu/(lb·°F)", Kind.HEAT_CAPACITY, KILOCALORIE), "Btu/lb/F")


@lru_cache(maxsize=1024)
def find_unit(spelling: str, kind: Kind) -> Unit | None:
    """The unit of that kind which is spelt so; None if there is none."""
    return _SPELLINGS.get((kind, _squeeze(spelling)))


def units_of(kind: Kind) -> list[Unit]:
    """The usual units of that kind, in the table's order."""
    return [unit for unit in UNITS.values() if unit.kind is kind and not unit.is_rare]


@dataclass(frozen=True, slots=True)
class Quantity:
    """A number with the unit that it was typed in."""

    value: float
    unit: Unit

    @property
    def si(self) -> float:
        """The value in SI, before its unit's `Basis` is allowed for."""
        return self.unit.to_si(self.value)
