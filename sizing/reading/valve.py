"""Reads the valve: a catalogue model, or typed coefficients with every gap's filling shown."""

from dataclasses import replace
from difflib import get_close_matches
from math import isclose, sqrt
from typing import Any

from sizing.constants import KV_PER_CV
from sizing.curves import Characteristic, Curve, FormulaCurve
from sizing.keys import KEYS, Origin
from sizing.messages import Amount, Term
from sizing.messages import gettext_noop as _
from sizing.reading.curve import read_curve
from sizing.reading.fields import Fields, excerpt
from sizing.reading.sizes import read_valve_size
from sizing.valve import (
    GLOBE,
    GLOBE_FD,
    PLAIN_A_ETA,
    PLAIN_STROUHAL,
    XT_PER_FL2,
    Catalogue,
    Style,
    Valve,
    fd_from_geometry,
)
from sizing.words import fold

USUAL_RANGEABILITY = 50.0
# A catalogue model supplies all of these.
TYPED_VALVE_KEYS = (
    "style", "valve_size", "fl", "xt", "fd", "rated_kv", "rated_cv", "characteristic",
    "rangeability", "curve", "holes", "orifice_area", "wetted_perimeter", "xfz", "kc", "a_eta",
    "strouhal",
)  # fmt: skip
_CHARACTERISTICS = {
    fold(word): characteristic
    for characteristic, words in {
        Characteristic.LINEAR: "linear, lineare, lin",
        Characteristic.EQUAL_PERCENTAGE: (
            "equal percentage, equal percent, equal %, eq %, eqp, eq pct, ep, equipercentuale"
        ),
        Characteristic.QUICK_OPENING: "quick opening, quick open, qo, apertura rapida",
    }.items()
    for word in words.split(",")
}


def characteristic_of(text: str) -> Characteristic | None:
    return _CHARACTERISTICS.get("eqp" if text.replace(" ", "") == "=%" else fold(text))


def read_valve(fields: Fields, catalogue: Catalogue | None, needs: set[str]) -> Valve | None:
    """`needs` names the factors that this case uses: assuming any other changes nothing."""
    if fields.has("valve"):
        return _catalogue_valve(fields, catalogue, needs)
    style = None
    if fields.has("style"):
        style = catalogue.style(fields.text("style")) if catalogue else None
        if style is None:
            _fail_as_unknown(fields, "style", catalogue)
    return _typed_valve(fields, style, needs)


def _fail_as_unknown(fields: Fields, key: str, catalogue: Catalogue | None) -> None:
    text = excerpt(fields.text(key))
    known = {name.casefold(): name for name in catalogue.names(key)} if catalogue else {}
    near = [known[name] for name in get_close_matches(text.casefold(), known)]
    if near:
        template = _("{label}: “{text}” is not in the catalogue. Did you mean {names}?")
        fields.fail("unknown_valve", key, template, text=text, names="; ".join(near))
    else:
        template = _(
            "{label}: “{text}” is not in the catalogue. Pick another, or clear it and type "
            "the coefficients."
        )
        fields.fail("unknown_valve", key, template, text=text)


def _catalogue_valve(fields: Fields, catalogue: Catalogue | None, needs: set[str]) -> Valve | None:
    valve = catalogue.valve(fields.text("valve")) if catalogue else None
    if valve is None:
        _fail_as_unknown(fields, "valve", catalogue)
        return None
    fields.origins |= dict.fromkeys(TYPED_VALVE_KEYS, Origin.CATALOGUE)
    note_estimates(fields, valve, needs)
    for key in TYPED_VALVE_KEYS:
        if fields.has(key) and not _agrees(Fields(fields.record), key, valve):
            template = _("{label}: the typed value is not used; {model} supplies its own.")
            fields.warn("catalogue_overrides", key, template, model=valve.model or "")
    return valve


def note_estimates(fields: Fields, valve: Valve, needs: set[str]) -> None:
    for key in sorted(needs.intersection(valve.estimated)):
        fields.assume(
            "coefficient_estimated", key, _("{label}: the catalogue has none, so it was estimated.")
        )


def _agrees(fields: Fields, key: str, valve: Valve) -> bool:
    if key == "valve_size":
        size = read_valve_size(fields)
        return size is not None and valve.size is not None and size.dn == valve.size.dn
    if key == "characteristic":
        return characteristic_of(fields.text(key)) == valve.characteristic
    if key != "rated_cv" and not (KEYS[key].numeric and hasattr(valve, key)):
        return False
    own = (valve.rated_kv or 0) / KV_PER_CV if key == "rated_cv" else getattr(valve, key)
    return isclose(fields.number(key) or -1, own or 0, rel_tol=0.005)


def _typed_valve(fields: Fields, style: Style | None, needs: set[str]) -> Valve:
    size = read_valve_size(fields)
    table = read_curve(fields)
    fl, xt, fd = (fields.number(key) for key in ("fl", "xt", "fd"))
    fd = fd or _fd_of_trim(fields)
    if table:
        fl = table.fl[-1] if table.fl else fl
        xt = table.xt[-1] if table.xt else xt
        fd = table.fd[-1] if table.fd else fd
    from_style = style is not None and None in (fl, xt, fd)
    if style and fd is None and style.fd:
        fd, fields.origins["fd"] = style.fd, Origin.CATALOGUE
    if style and fl is None and xt is None:
        fl, xt = style.fl, style.xt
        fields.origins |= dict.fromkeys(("fl", "xt"), Origin.CATALOGUE)
    if table and fl is None and table.xt:
        table = replace(table, fl=tuple(map(fl_from_xt, table.xt)))
    elif table and xt is None and table.fl:
        table = replace(table, xt=tuple(map(xt_from_fl, table.fl)))
    fl, xt = _fill_choking_factors(fields, fl, xt, needs)
    if fd is None:
        fd = GLOBE_FD
        _warn_of_globe(fields, "fd", fd, needs)
    rated_kv = read_rated_kv(fields, table.rated_kv if table else None)
    characteristic = characteristic_of(fields.text("characteristic"))
    rangeability = fields.number("rangeability")
    return Valve(
        fl,
        xt,
        fd,
        size,
        rated_kv,
        rangeability,
        characteristic,
        table or _formula(fields, rated_kv, characteristic, rangeability),
        typical=from_style and style is not None and style.typical,
        description=style.description if style else {},
        xfz=fields.number("xfz"),
        kc=fields.number("kc"),
        **_acoustics(fields, style, needs),
    )


def _fd_of_trim(fields: Fields) -> float | None:
    holes, area, perimeter = (
        fields.number("holes"),
        fields.si("orifice_area"),
        fields.si("wetted_perimeter"),
    )
    if fields.has("orifice_area") or fields.has("wetted_perimeter"):
        fields.require("orifice_area")
        fields.require("wetted_perimeter")
    if area and perimeter:
        if fd_from_geometry(area, perimeter) > 1.02:
            template = _("{label}: it is shorter than that of a circle of this area. Check both.")
            fields.fail("inconsistent", "wetted_perimeter", template)
        fd = min(1.0, fd_from_geometry(area, perimeter, holes or 1))
    elif holes:
        fd = 1 / sqrt(holes)
    else:
        return None
    fields.origins["fd"] = Origin.DERIVED
    return fd


def _acoustics(fields: Fields, style: Style | None, needs: set[str]) -> dict[str, Any]:
    kind = style or GLOBE
    usual = {"a_eta": kind.a_eta or PLAIN_A_ETA, "strouhal": kind.strouhal or PLAIN_STROUHAL}
    untyped = [key for key in usual if not fields.has(key)]
    known = style is not None and style.a_eta is not None
    fields.origins |= dict.fromkeys(untyped, Origin.CATALOGUE if known else Origin.ASSUMED)
    values = {key: fields.number(key) or value for key, value in usual.items()}
    if untyped and not known and "a_eta" in needs:
        template = _("The noise is that of a plain trim, with A_η = {a_eta} and St = {strouhal}.")
        amounts = {key: Amount(value) for key, value in values.items()}
        fields.warn("acoustics_assumed", untyped[0], template, **amounts)
    return values


def fl_from_xt(xt: float) -> float:
    return min(1.0, sqrt(xt / XT_PER_FL2))


def xt_from_fl(fl: float) -> float:
    return XT_PER_FL2 * fl * fl


def _fill_choking_factors(
    fields: Fields, fl: float | None, xt: float | None, needs: set[str]
) -> tuple[float, float]:
    template = _("{label}: not given, so it was estimated from the other by x_T = 0.85 F_L².")
    if fl is not None:
        if xt is None and "xt" in needs:
            fields.assume("coefficient_estimated", "xt", template)
        return fl, xt or xt_from_fl(fl)
    if xt is not None:
        if "fl" in needs:
            fields.assume("coefficient_estimated", "fl", template)
        return fl_from_xt(xt), xt
    _warn_of_globe(fields, "fl", GLOBE.fl, needs)
    _warn_of_globe(fields, "xt", GLOBE.xt, needs)
    return GLOBE.fl, GLOBE.xt


def _warn_of_globe(fields: Fields, key: str, value: float, needs: set[str]) -> None:
    if key in needs:
        template = _(
            "{label}: not given, so {value} was assumed, as for a globe valve with contoured "
            "plug, flow to open."
        )
        fields.assume("coefficient_assumed", key, template, value=Amount(value))


def read_rated_kv(fields: Fields, of_curve: float | None) -> float | None:
    kv, cv = fields.number("rated_kv"), fields.number("rated_cv")
    stated = [
        (key, value)
        for key, value in (
            ("curve", of_curve),
            ("rated_kv", kv),
            ("rated_cv", cv and cv * KV_PER_CV),
        )
        if value
    ]
    if not stated:
        return None
    first_key, first = stated[0]
    for key, value in stated[1:]:
        # Makers round each of the two on its own.
        if not isclose(value, first, rel_tol=0.05):
            template = _("{label}: it disagrees with “{other}”. Correct one, or clear it.")
            fields.fail("inconsistent", key, template, other=Term(KEYS[first_key].label))
    return first


def _formula(
    fields: Fields,
    rated_kv: float | None,
    characteristic: Characteristic | None,
    rangeability: float | None,
) -> Curve | None:
    if rated_kv is None:
        return None
    if characteristic is None:
        template = _("{label}: choose linear, equal percentage or quick opening to see the travel.")
        fields.warn("no_characteristic", "characteristic", template)
        return None
    if rangeability is None:
        rangeability = USUAL_RANGEABILITY
        if characteristic is not Characteristic.QUICK_OPENING:
            template = _("{label}: not given, so {value} was assumed.")
            fields.assume(
                "rangeability_assumed", "rangeability", template, value=Amount(rangeability)
            )
    return FormulaCurve(characteristic, rated_kv, rangeability)
