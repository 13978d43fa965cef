"""The built-in catalogue. Its values are typical of each kind of valve, not any maker's.

The styles' factors are the typical values of IEC 60534-2-1 and IEC 60534-8-3.
"""

import csv
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from importlib.resources import files

from sizing.curves import Characteristic
from sizing.messages import gettext_noop as _

R5 = (0.1, 0.16, 0.25, 0.4, 0.63, 1, 1.6, 2.5, 4, 6.3, 10, 16, 25, 40, 63, 100, 160, 250, 400,
      630, 1000, 1600)  # fmt: skip
GLOBE_SIZES = (15, 20, 25, 32, 40, 50, 65, 80, 100, 125, 150, 200, 250, 300)
# The full trim of each size is the next step of the series, from Kvs 4 at DN15.
FULL_KVS = dict(zip(GLOBE_SIZES, R5[R5.index(4) :], strict=True))
RANGEABILITY = 50.0
SHORT_NAMES = {Characteristic.EQUAL_PERCENTAGE: "EQ", Characteristic.LINEAR: "LIN"}

_BODY_TYPES = {
    _("Globe, single port"): "globe",
    _("Globe, double port"): "globe",
    _("Globe, small flow"): "globe",
    _("Globe and angle"): "globe",
    _("Globe, angle"): "angle",
    _("Rotary"): "eccentric plug",
    _("Ball"): "ball",
    _("Butterfly, centred shaft"): "butterfly",
    _("Butterfly, eccentric shaft"): "butterfly",
}
_DIRECTIONS = {
    "open": "flow to open",
    "close": "flow to close",
    "outward": "flow outward",
    "inward": "flow inward",
    "inlet between seats": "inlet between seats",
}


@dataclass(frozen=True, slots=True)
class BuiltinStyle:
    """Its fields are those of the `ValveType` model."""

    body: str
    body_type: str
    trim: str
    flow_direction: str  # empty when either will do
    fl: float
    xt: float
    fd: float | None
    a_eta: float | None
    strouhal: float | None

    @property
    def name(self) -> str:
        return ", ".join(filter(None, (self.body, self.trim, self.flow_direction)))


@dataclass(frozen=True, slots=True)
class BuiltinValve:
    """Its fields are those of the `Valve` model."""

    model: str
    type: BuiltinStyle
    size_mm: float
    size_label: str
    dn: int
    characteristic: str
    rated_kv: float
    rangeability: float


@cache
def styles() -> dict[str, BuiltinStyle]:
    text = files("catalog").joinpath("data/valve-styles.csv").read_text(encoding="utf-8")
    found = [
        BuiltinStyle(
            row["body"],
            _BODY_TYPES[row["body"]],
            row["trim"].replace(" deg", "°"),
            _DIRECTIONS.get(row["flow_direction"], ""),
            float(row["fl"]),
            float(row["xt"]),
            *(float(row[key]) if row[key] else None for key in ("fd", "a_eta", "strouhal")),
        )
        for row in csv.DictReader(text.splitlines())
    ]
    return {style.name: style for style in found}


def _globe_family() -> Iterator[BuiltinValve]:
    style = styles()["Globe, single port, contoured plug, flow to open"]
    for dn, full in FULL_KVS.items():
        last = R5.index(full)
        # Small bodies take every reduced trim, the others two steps.
        for kvs in R5[0 if dn <= 25 else last - 2 : last + 1]:
            for characteristic, short in SHORT_NAMES.items():
                model = f"Globe DN{dn} Kvs {kvs:g} {short}"
                yield BuiltinValve(
                    model, style, dn, f"DN{dn}", dn, characteristic.value, kvs, RANGEABILITY
                )


@cache
def valves() -> list[BuiltinValve]:
    return list(_globe_family())
