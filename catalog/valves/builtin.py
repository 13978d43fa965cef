"""The built-in catalogue. Its values are typical of each kind of valve, not any maker's."""

import csv
import re
from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from importlib.resources import files
from itertools import groupby
from typing import NamedTuple

from catalog.valves.spec import CurveRow, TypeSpec, ValveSpec
from sizing.constants import KV_PER_CV
from sizing.curves import Characteristic
from sizing.messages import gettext_noop as _
from sizing.pipes import NOMINAL_SIZES, USUAL_SIZES
from sizing.stages import MOST_STAGES

# The Renard series of Kvs values, in m³/h.
R5 = (0.1, 0.16, 0.25, 0.4, 0.63, 1, 1.6, 2.5, 4, 6.3, 10, 16, 25, 40, 63, 100, 160, 250, 400,
      630, 1000, 1600, 2500)  # fmt: skip
GLOBE_SIZES = (15, 20, 25, 32, 40, 50, 65, 80, 100, 125, 150, 200, 250, 300, 400)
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
    _("Globe, three-way"): "three-way",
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


class _Family(NamedTuple):
    """Sliding-stem valves of one style."""

    name: str
    style: str
    smallest_dn: int
    largest_dn: int
    steps_below_globe: int  # of the series, from the plain globe's Kvs
    reduced_trims: int = 2  # steps of the series below its full trim
    is_plain: bool = False  # its smaller bodies take more reduced trims, for flashing service


class _RotaryFamily(NamedTuple):
    name: str
    body: str
    trim: str
    a_eta: float
    smallest_dn: int
    largest_dn: int


_THREE_WAY = "Globe, three-way, contoured plug"
_PLAIN_GLOBE = "Globe, single port, contoured plug, flow to open"
_STAGES = range(2, MOST_STAGES + 1)
_FAMILIES = (
    _Family("Globe", _PLAIN_GLOBE, 15, 400, 0, is_plain=True),
    _Family("Cage", "Globe, single port, characterized cage, 4-port, flow outward", 25, 300, 0),
    _Family("Drilled cage", "Globe, single port, 60-hole drilled cage", 25, 400, 1),
    _Family("Angle", "Globe, angle, contoured plug, flow to open", 15, 200, 0, is_plain=True),
    _Family("Three-way", _THREE_WAY, 15, 150, 0, reduced_trims=4),
    *(
        _Family(
            f"{stages}-stage {name}",
            f"{body}, multistage multipath, {stages} stages",
            smallest_dn=25,
            largest_dn=largest_dn,
            steps_below_globe=2 if stages == 2 else 3,
            reduced_trims=4,
        )
        for name, body, largest_dn in (
            ("globe", "Globe and angle", 400),
            ("angle", "Globe, angle", 300),
        )
        for stages in _STAGES
    ),
)
_SMALL_FLOW_KVS = (0.004, 0.0063, 0.01, 0.016, 0.025, 0.04, 0.063)
_SMALL_FLOW_SIZES = (15, 25)
_PLAIN_REDUCED_TRIMS = 6
_LARGEST_WITH_THOSE = 100  # DN
_LARGEST_WITH_EVERY_TRIM = 25  # DN, of the plain globe
# By the name in rotary-curves.csv.
_ROTARY = {
    "high-performance butterfly": _RotaryFamily(
        "HP butterfly", "Butterfly, eccentric shaft", "high-performance disc 90°", -4.2, 80, 600
    ),
    "segmented ball": _RotaryFamily("Segmented ball", "Ball", "segmented ball 90°", -3.6, 25, 400),
    "eccentric plug": _RotaryFamily(
        "Eccentric plug", "Rotary", "eccentric plug 90°", -3.6, 25, 300
    ),
}
_ROTARY_SIZES = tuple(dn for dn in USUAL_SIZES if dn not in (32, 65, 125))
_ROTARY_STROUHAL = 0.3
BUTTERFLY_THROTTLES_TO = 70  # degrees


def _table(name: str) -> list[dict[str, str]]:
    text = files("catalog.valves").joinpath(f"data/{name}").read_text(encoding="utf-8")
    return list(csv.DictReader(text.splitlines()))


def _number_or_none(text: str) -> float | None:
    return float(text) if text else None


def _stages_in(trim: str) -> int | None:
    match = re.search(r"([0-9]) stages", trim)
    return int(match[1]) if match else None


def _style(body: str, trim: str, direction: str, row: dict[str, str]) -> TypeSpec:
    return TypeSpec(
        name=", ".join(filter(None, (body, trim, direction))),
        maker="",
        body=body,
        body_type=_BODY_TYPES[body],
        trim=trim,
        flow_direction=direction,
        fl=float(row["fl"]),
        xt=float(row["xt"]),
        fd=_number_or_none(row["fd"]),
        a_eta=_number_or_none(row["a_eta"]),
        strouhal=_number_or_none(row["strouhal"]),
        stages=_stages_in(trim),
    )


def _like(style: TypeSpec, body: str, trim: str) -> TypeSpec:
    """A style that the tables lack, with the factors of another."""
    return replace(
        style,
        name=f"{body}, {trim}",
        body=body,
        body_type=_BODY_TYPES[body],
        trim=trim,
        flow_direction="",
        stages=_stages_in(trim),
    )


def _derived_styles(tabled: dict[str, TypeSpec]) -> Iterator[TypeSpec]:
    """Six stages as five, multistage angles as the globes, and a three-way valve as a globe."""
    for stages in _STAGES:
        trim = f"multistage multipath, {stages} stages"
        style = tabled[f"Globe and angle, multistage multipath, {min(stages, 5)} stages"]
        if style.trim != trim:
            yield _like(style, style.body, trim)
        yield _like(style, "Globe, angle", trim)
    yield _like(tabled[_PLAIN_GLOBE], "Globe, three-way", "contoured plug")


@cache
def styles() -> dict[str, TypeSpec]:
    """Every built-in style by its name, grouped by body."""
    found = []
    for row in _table("valve-styles.csv"):
        trim = row["trim"].replace(" deg", "°")
        direction = _DIRECTIONS.get(row["flow_direction"], "")
        found.append(_style(row["body"], trim, direction, row))
    for row in _table("rotary-curves.csv"):
        if row["degrees"] == "90":
            family = _ROTARY[row["style"]]
            noise = {"a_eta": str(family.a_eta), "strouhal": str(_ROTARY_STROUHAL)}
            found.append(_style(family.body, family.trim, "", row | noise))
    found += _derived_styles({style.name: style for style in found})
    order = list(_BODY_TYPES)
    found.sort(key=lambda style: order.index(style.body))
    return {style.name: style for style in found}


def _by_formula(name: str, style: str, dn: int, series: tuple[float, ...]) -> Iterator[ValveSpec]:
    """A valve for each Kvs of the series and each characteristic."""
    for kvs in series:
        for characteristic, short in SHORT_NAMES.items():
            yield ValveSpec(
                model=f"{name} DN{dn} Kvs {kvs:g} {short}",
                type=styles()[style],
                size_mm=dn,
                size_label=f"DN{dn}",
                dn=dn,
                characteristic=characteristic.value,
                rated_kv=kvs,
                rangeability=RANGEABILITY,
            )


def _trims(family: _Family, dn: int) -> tuple[float, ...]:
    """The Kvs values that a body of this size takes."""
    full = R5.index(FULL_KVS[dn]) - family.steps_below_globe
    reduced = family.reduced_trims
    if family.name == "Globe" and dn <= _LARGEST_WITH_EVERY_TRIM:
        reduced = full
    elif family.is_plain and dn <= _LARGEST_WITH_THOSE:
        reduced = _PLAIN_REDUCED_TRIMS
    return R5[full - reduced : full + 1]


def _sliding_stem() -> Iterator[ValveSpec]:
    for family in _FAMILIES:
        for dn in GLOBE_SIZES:
            if family.smallest_dn <= dn <= family.largest_dn:
                yield from _by_formula(family.name, family.style, dn, _trims(family, dn))
    style = "Globe, small flow, V-notch, flow to open"
    for dn in _SMALL_FLOW_SIZES:
        yield from _by_formula("Small flow", style, dn, _SMALL_FLOW_KVS)


def _by_table(name: str, style: str, dn: int, points: tuple[CurveRow, ...]) -> ValveSpec:
    return ValveSpec(
        model=f"{name} DN{dn}",
        type=styles()[style],
        size_mm=dn,
        size_label=f"DN{dn}",
        dn=dn,
        characteristic="",
        rated_kv=points[-1].kv,
        rangeability=None,
        rotary=True,
        points=points,
    )


def _scaled_point(row: dict[str, str], dn: int) -> CurveRow:
    """A row of rotary-curves.csv at one size: Cv grows as the square of the size in inches."""
    scale = NOMINAL_SIZES[dn] ** 2 * KV_PER_CV
    return CurveRow(
        travel=float(row["degrees"]),
        kv=float(row["cv_per_nps2"]) * scale,
        fl=float(row["fl"]),
        xt=float(row["xt"]),
        fd=float(row["fd"]),
    )


def _rotary() -> Iterator[ValveSpec]:
    for name, group in groupby(_table("rotary-curves.csv"), lambda row: row["style"]):
        family = _ROTARY[name]
        rows = list(group)
        for dn in _ROTARY_SIZES:
            if family.smallest_dn <= dn <= family.largest_dn:
                points = tuple(_scaled_point(row, dn) for row in rows)
                yield _by_table(family.name, f"{family.body}, {family.trim}", dn, points)


def _swing_through_butterflies() -> Iterator[ValveSpec]:
    table = _table("butterfly-cv.csv")
    rows = [row for row in table if int(row["degrees"]) <= BUTTERFLY_THROTTLES_TO]
    _degrees, *sizes = table[0]  # a column of Cv for each size, headed by its DN
    for size in sizes:
        dn = int(size[len("DN") :])
        points = tuple(
            CurveRow(float(row["degrees"]), float(row[size]) * KV_PER_CV) for row in rows
        )
        yield _by_table("Butterfly", "Butterfly, centred shaft, swing-through 70°", dn, points)


@cache
def valves() -> list[ValveSpec]:
    """Plainest first, which settles ties in a ranking."""
    return [*_sliding_stem(), *_rotary(), *_swing_through_butterflies()]
