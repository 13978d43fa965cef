"""The built-in catalogue. Its values are typical of each kind of valve, not any maker's."""

import csv
from collections.abc import Iterator
from functools import cache
from importlib.resources import files
from itertools import groupby

from catalog.valves.spec import CurveRow, TypeSpec, ValveSpec
from sizing.constants import KV_PER_CV
from sizing.curves import Characteristic
from sizing.messages import gettext_noop as _
from sizing.pipes import NOMINAL_SIZES, USUAL_SIZES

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


# Name, style, smallest and largest size, and steps of the series below the plain globe's Kvs.
_FAMILIES = (
    ("Globe", "Globe, single port, contoured plug, flow to open", 15, 300, 0),
    ("Cage", "Globe, single port, characterized cage, 4-port, flow outward", 25, 300, 0),
    ("Drilled cage", "Globe, single port, 60-hole drilled cage", 25, 300, 1),
    ("Angle", "Globe, angle, contoured plug, flow to open", 15, 200, 0),
)
_SMALL_FLOW_KVS = (0.004, 0.0063, 0.01, 0.016, 0.025, 0.04, 0.063)
# By the name in rotary-curves.csv: model, body, trim, A_η, and smallest and largest size.
_ROTARY = {
    "high-performance butterfly": (
        "HP butterfly", "Butterfly, eccentric shaft", "high-performance disc 90°", -4.2, 80, 600,
    ),
    "segmented ball": ("Segmented ball", "Ball", "segmented ball 90°", -3.6, 25, 400),
    "eccentric plug": ("Eccentric plug", "Rotary", "eccentric plug 90°", -3.6, 25, 300),
}  # fmt: skip
BUTTERFLY_THROTTLES_TO = 70  # degrees


def _table(name: str) -> list[dict[str, str]]:
    text = files("catalog.valves").joinpath(f"data/{name}").read_text(encoding="utf-8")
    return list(csv.DictReader(text.splitlines()))


def _style(body: str, trim: str, direction: str, row: dict[str, str]) -> TypeSpec:
    fd, a_eta, strouhal = (float(row[k]) if row[k] else None for k in ("fd", "a_eta", "strouhal"))
    name = ", ".join(filter(None, (body, trim, direction)))
    fl, xt = float(row["fl"]), float(row["xt"])
    return TypeSpec(name, "", body, _BODY_TYPES[body], trim, direction, fl, xt, fd, a_eta, strouhal)


@cache
def styles() -> dict[str, TypeSpec]:
    found = [
        _style(
            row["body"],
            row["trim"].replace(" deg", "°"),
            _DIRECTIONS.get(row["flow_direction"], ""),
            row,
        )
        for row in _table("valve-styles.csv")
    ]
    for row in _table("rotary-curves.csv"):
        _model, body, trim, a_eta, *_sizes = _ROTARY[row["style"]]
        if row["degrees"] == "90":
            found.append(_style(body, trim, "", row | {"a_eta": str(a_eta), "strouhal": "0.3"}))
    order = list(_BODY_TYPES)
    return {style.name: style for style in sorted(found, key=lambda style: order.index(style.body))}


def _by_formula(name: str, style: str, dn: int, series: tuple[float, ...]) -> Iterator[ValveSpec]:
    for kvs in series:
        for characteristic, short in SHORT_NAMES.items():
            model = f"{name} DN{dn} Kvs {kvs:g} {short}"
            yield ValveSpec(
                model, styles()[style], dn, f"DN{dn}", dn, characteristic.value, kvs, RANGEABILITY
            )


def _sliding_stem() -> Iterator[ValveSpec]:
    for name, style, smallest, largest, lower in _FAMILIES:
        for dn in (dn for dn in GLOBE_SIZES if smallest <= dn <= largest):
            last = R5.index(FULL_KVS[dn]) - lower
            # Small globe bodies take every reduced trim, the others two steps.
            first = 0 if name == "Globe" and dn <= 25 else last - 2
            yield from _by_formula(name, style, dn, R5[first : last + 1])
    for dn in (15, 25):
        yield from _by_formula(
            "Small flow", "Globe, small flow, V-notch, flow to open", dn, _SMALL_FLOW_KVS
        )


def _by_table(name: str, style: str, dn: int, points: tuple[CurveRow, ...]) -> ValveSpec:
    rated = points[-1].kv
    return ValveSpec(
        f"{name} DN{dn}", styles()[style], dn, f"DN{dn}", dn, "", rated, None, True, points=points
    )


def _rotary() -> Iterator[ValveSpec]:
    for kind, group in groupby(_table("rotary-curves.csv"), lambda row: row["style"]):
        name, body, trim, _a_eta, smallest, largest = _ROTARY[kind]
        rows = [
            [float(row[key]) for key in ("degrees", "cv_per_nps2", "fl", "xt", "fd")]
            for row in group
        ]
        for dn in (
            dn for dn in USUAL_SIZES if smallest <= dn <= largest and dn not in (32, 65, 125)
        ):
            scale = NOMINAL_SIZES[dn] ** 2 * KV_PER_CV
            points = tuple(
                CurveRow(degrees, cv * scale, *factors) for degrees, cv, *factors in rows
            )
            yield _by_table(name, f"{body}, {trim}", dn, points)
    table = [
        row for row in _table("butterfly-cv.csv") if int(row["degrees"]) <= BUTTERFLY_THROTTLES_TO
    ]
    for size in list(table[0])[1:]:
        points = tuple(
            CurveRow(float(row["degrees"]), float(row[size]) * KV_PER_CV) for row in table
        )
        yield _by_table(
            "Butterfly", "Butterfly, centred shaft, swing-through 70°", int(size[2:]), points
        )


@cache
def valves() -> list[ValveSpec]:
    """Plainest first, which settles ties in a ranking."""
    return [*_sliding_stem(), *_rotary()]
