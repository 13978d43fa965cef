"""Two versions of a valve side by side, in the reader's words."""

from typing import NamedTuple

from django.utils.translation import gettext as _

from catalog.valves.spec import CurveRow, ValveSpec
from catalog.valves.typed import CAVITATION, STAGING
from catalog.valves.wording import body_type_name, field_label
from common.formatting import current_formatter
from common.symbols import subscripts
from sizing.reading.curve import FACTORS

FIGURES = 5
_SYMBOLS = {"kv": "Kv", "fl": "F_L", "xt": "x_T", "fd": "F_d"}


class Difference(NamedTuple):
    """A text is empty where that version has no value."""

    label: str
    before: str
    after: str


def _number(value: float | None) -> str:
    return current_formatter().number(value, FIGURES)


def _values(spec: ValveSpec) -> dict[str, str]:
    """Those of the valve as a whole, by label."""
    kind = spec.type
    texts = {
        "valve": spec.model,
        "maker": kind.maker,
        "body_type": body_type_name(kind.body_type),
        "trim": kind.trim,
        "flow_direction": kind.flow_direction,
        "valve_size": spec.size_label,
        "torque_factors": spec.torque_factors,
        "characteristic": _(spec.characteristic) if spec.characteristic else "",
        **{key: _number(getattr(spec, key)) for key in ("rated_kv", "rangeability", *CAVITATION)},
        **{key: _number(getattr(kind, key)) for key in (*FACTORS, "a_eta", "strouhal", *STAGING)},
    }
    estimated = _("estimated")
    for key in spec.estimated.split():
        texts[key] = f"{texts[key]} ({estimated})".strip()
    return {field_label(key): text for key, text in texts.items()}


def _point(row: CurveRow) -> str:
    values = {symbol: getattr(row, key) for key, symbol in _SYMBOLS.items()}
    given = (f"{symbol} {_number(value)}" for symbol, value in values.items() if value is not None)
    return subscripts("; ".join(given))


def _curve(spec: ValveSpec) -> dict[tuple[float, str], str]:
    """By travel and its unit."""
    return {(row.travel, "°" if spec.rotary else ""): _point(row) for row in spec.points}


def differences(before: ValveSpec | None, after: ValveSpec) -> list[Difference]:
    """The values that differ, and then the points of the curve."""
    old = _values(before) if before else {}
    rows = [Difference(label, old.get(label, ""), text) for label, text in _values(after).items()]
    old_curve = _curve(before) if before else {}
    new_curve = _curve(after)
    for place in sorted(old_curve | new_curve):
        travel, unit = place
        label = f"{_('Travel')} {_number(travel)}{unit}"
        rows.append(Difference(label, old_curve.get(place, ""), new_curve.get(place, "")))
    return [row for row in rows if row.before != row.after]
