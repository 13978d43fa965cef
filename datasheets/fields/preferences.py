"""How a project wants its figures shown."""

from dataclasses import dataclass

from common.formatting import current_formatter
from sizing.messages import Formatter
from sizing.units import UNITS, Basis, Unit

# For each key and basis: the metric unit, and the US one.
_UNITS: dict[str, dict[Basis, tuple[str, str]]] = {
    "flow": {
        Basis.VOLUME: ("m3/h", "gpm"),
        Basis.PLAIN: ("kg/h", "lb/h"),
        Basis.MOLAR: ("Nm3/h", "scfh"),
    },
    "p1": {Basis.GAUGE: ("bar(g)", "psi(g)"), Basis.ABSOLUTE: ("bar(a)", "psi(a)")},
    "dp": {Basis.PLAIN: ("bar", "psi")},
    "t1": {Basis.PLAIN: ("degC", "degF")},
    "density": {Basis.PLAIN: ("kg/m3", "lb/ft3")},
    "viscosity": {Basis.PLAIN: ("cP", "cP"), Basis.KINEMATIC: ("cSt", "cSt")},
    "vapour_pressure": {Basis.ABSOLUTE: ("bar(a)", "psi(a)")},
    "molar_mass": {Basis.PLAIN: ("kg/kmol", "kg/kmol")},
    "velocity": {Basis.PLAIN: ("m/s", "ft/s")},
}
_UNITS |= {
    "p2": _UNITS["p1"],
    "critical_pressure": _UNITS["vapour_pressure"],
    "line_loss": _UNITS["dp"],
    "gas_density": _UNITS["density"],
}


@dataclass(frozen=True, slots=True)
class Preferences:
    units: str = "metric"
    coefficient: str = "Kv"
    convert: bool = False  # print typed values in `units` too

    def formatter(self) -> Formatter:
        """In the active language."""
        return current_formatter(self.coefficient)

    def unit(self, key: str, basis: Basis | None = None) -> Unit | None:
        """The unit for `key` on that basis (gauge, mass…), else on its usual one."""
        by_basis = _UNITS.get(key)
        if by_basis is None:
            return None
        pair = by_basis[basis] if basis in by_basis else next(iter(by_basis.values()))
        return UNITS[pair[self.units == "us"]]
