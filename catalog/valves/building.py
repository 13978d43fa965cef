"""Checks one valve's typed values and curve, from the form or from a file, and makes its spec."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

from django.utils.translation import gettext_noop as _

from catalog.valves.lookup import builtin_catalogue
from catalog.valves.spec import CurveRow, TypeSpec, ValveSpec
from sizing.constants import KV_PER_CV
from sizing.curves import interpolate
from sizing.messages import Amount, Message, message
from sizing.reading.curve import FACTORS, MAX_ROWS
from sizing.reading.fields import Fields
from sizing.reading.sizes import read_valve_size
from sizing.reading.valve import (
    USUAL_RANGEABILITY,
    characteristic_of,
    fl_from_xt,
    read_rated_kv,
    xt_from_fl,
)
from sizing.valve import GLOBE, GLOBE_FD
from sizing.words import fold

MAX_TEXT = 100
TEXTS = ("valve", "maker", "body_type", "trim", "flow_direction")
BODY_TYPES = (_("globe"), _("angle"), _("butterfly"), _("ball"), _("eccentric plug"))
_BODY_WORDS = dict(
    zip(("globo", "angolo", "farfalla", "sfera", "otturatoreeccentrico"), BODY_TYPES, strict=True)
)
_BODY_WORDS |= {fold(name): name for name in BODY_TYPES}


@dataclass(slots=True)
class TypedValve:
    """Each value with the number of the row that it stands in."""

    row: int = 0
    values: dict[str, tuple[int, str]] = field(default_factory=dict)
    # Each has a travel, kv or cv, and any factors.
    points: list[dict[str, tuple[int, str]]] = field(default_factory=list)
    degrees: bool = False
    per_cent: bool = False  # the travels are known to be, so the rated one is 100


class Builder:
    def __init__(self, typed: TypedValve) -> None:
        self.typed = typed
        self.problems: list[tuple[int, Message]] = []
        self.fields = Fields({key: text for key, (_row, text) in typed.values.items()})

    def _fail(self, row: int, key: str | None, template: str, **params: Amount | str) -> None:
        self.problems.append((row, message("inconsistent", key, template, **params)))

    def _number(self, point: Mapping[str, tuple[int, str]], name: str, key: str) -> float | None:
        row, text = point.get(name, (min(row for row, _text in point.values()), ""))
        fields = Fields({key: text})
        if key not in FACTORS:
            fields.require(key)
        value = fields.number(key)
        self.problems += ((row, Message(p.code, p.template, p.params)) for p in fields.problems)
        return value

    def _curve(self) -> list[CurveRow]:
        numbered = []
        for point in self.typed.points[:MAX_ROWS]:
            name = "cv" if "cv" in point and "kv" not in point else "kv"
            travel, kv = (
                self._number(point, "travel", "curve_travel"),
                self._number(point, name, "curve_kv"),
            )
            factors = [self._number(point, key, key) for key in FACTORS]
            if travel is not None and kv is not None:
                row = CurveRow(travel, kv * (KV_PER_CV if name == "cv" else 1), *factors)
                numbered.append((point[name][0], row))
        if len(self.typed.points) > MAX_ROWS:
            self._fail(
                self.typed.row,
                None,
                _("A curve has at most {most} travels."),
                most=Amount(MAX_ROWS),
            )
        numbered.sort(key=lambda each: each[1].travel)
        for (_row, before), (number, after) in pairwise(numbered):
            if after.travel == before.travel:
                self._fail(
                    number, None, _("Travel {travel} is given twice."), travel=Amount(after.travel)
                )
            elif after.kv < before.kv:
                template = _("The flow coefficient falls between travel {before} and {after}.")
                self._fail(
                    number, None, template, before=Amount(before.travel), after=Amount(after.travel)
                )
        if numbered and not (numbered[-1][1].travel > 0 and numbered[-1][1].kv >= 1e-7):
            self._fail(numbered[-1][0], None, _("The curve must end above zero."))
        elif numbered and self.typed.per_cent and numbered[-1][1].travel < 100:
            template = _(
                "The curve ends at {travel}. Give the flow coefficient at full travel too."
            )
            self._fail(numbered[-1][0], None, template, travel=Amount(numbered[-1][1].travel, "%"))
        return [row for _number, row in numbered]

    def _factors(self, curve: list[CurveRow]) -> tuple[dict[str, list[float]], list[str]]:
        """Each factor at every travel, or once; and the names of those that were estimated."""
        columns: dict[str, list[float]] = {}
        for key in FACTORS:
            given = [(row.travel, getattr(row, key)) for row in curve if getattr(row, key)]
            if given:  # makers leave some cells out
                travels, values = zip(*given, strict=True)
                columns[key] = [interpolate(row.travel, travels, values) for row in curve]
            elif value := self.fields.number(key):
                columns[key] = [value]
        estimated = [key for key in FACTORS if key not in columns]
        if "xt" in columns:
            columns.setdefault("fl", list(map(fl_from_xt, columns["xt"])))
        columns.setdefault(
            "xt", list(map(xt_from_fl, columns["fl"])) if "fl" in columns else [GLOBE.xt]
        )
        return {"fl": [GLOBE.fl], "fd": [GLOBE_FD]} | columns, estimated

    def _texts(self) -> dict[str, str]:
        texts = {key: " ".join(self.fields.text(key).split()) for key in TEXTS}
        for key, text in texts.items():
            if len(text) > MAX_TEXT or "\0" in text:
                template = _("“{text}…” is longer than {most} letters.")
                self._fail(self.typed.row, key, template, text=text[:20], most=Amount(MAX_TEXT))
        if not texts["valve"]:
            self._fail(self.typed.row, "valve", _("The model has no name."))
        elif builtin_catalogue().valve(texts["valve"]):
            self._fail(
                self.typed.row, "valve", _("That is the name of a built-in valve. Choose another.")
            )
        return texts | {"body_type": _BODY_WORDS.get(fold(texts["body_type"]), texts["body_type"])}

    def build(self) -> ValveSpec | None:
        """None if there are `problems`."""
        fields, texts, curve = self.fields, self._texts(), self._curve()
        fields.require("valve_size")
        size, rangeability = read_valve_size(fields), fields.number("rangeability")
        characteristic = characteristic_of(fields.text("characteristic")) or ""
        rated = read_rated_kv(fields, curve[-1].kv if curve else None) or 0.0
        columns, estimated = self._factors(curve)
        if len(curve) < 2:
            curve = []
            if not (rated and characteristic) and not fields.has_failed("rated_kv", "rated_cv"):
                template = _(
                    "Give a curve, or a rated coefficient with a linear, equal percentage or "
                    "quick opening characteristic."
                )
                self._fail(self.typed.row, "characteristic", template)
            if rangeability is None:
                rangeability, estimated = USUAL_RANGEABILITY, [*estimated, "rangeability"]
        xfz, kc, a_eta, strouhal = map(fields.number, ("xfz", "kc", "a_eta", "strouhal"))
        self.problems += (
            (self.typed.values.get(p.key or "", (self.typed.row,))[0], p) for p in fields.problems
        )
        if self.problems or size is None:
            return None
        kind = TypeSpec(
            texts["valve"],
            texts["maker"],
            "",
            texts["body_type"],
            texts["trim"],
            texts["flow_direction"],
            columns["fl"][-1],
            columns["xt"][-1],
            columns["fd"][-1],
            a_eta,
            strouhal,
        )
        varying = [
            columns[key] if len(set(columns[key])) > 1 else [None] * len(curve) for key in FACTORS
        ]
        return ValveSpec(
            texts["valve"],
            kind,
            round(size.diameter * 1e3, 9),
            size.label,
            size.dn,
            str(characteristic),
            _tidy(rated),
            rangeability,
            self.typed.degrees and bool(curve),
            xfz,
            kc,
            " ".join(estimated),
            tuple(
                CurveRow(row.travel, _tidy(row.kv), *rest)
                for row, *rest in zip(curve, *varying, strict=True)
            ),
        )


def _tidy(value: float) -> float:
    """Few enough figures to come back unchanged from an export."""
    return float(f"{value:.12g}")


def typed_values(spec: ValveSpec) -> dict[str, str | float | None]:
    """The way back: what would be typed for the valve as a whole. Estimates stay blank."""
    kind = spec.type
    values: dict[str, str | float | None] = {
        "valve": spec.model,
        "maker": kind.maker,
        "body_type": kind.body_type,
        "trim": kind.trim,
        "flow_direction": kind.flow_direction,
        "valve_size": spec.size_label,
        "characteristic": spec.characteristic,
        "rangeability": spec.rangeability,
        "rated_kv": None if spec.points else spec.rated_kv,
        **{key: getattr(kind, key) for key in (*FACTORS, "a_eta", "strouhal")},
        "xfz": spec.xfz,
        "kc": spec.kc,
    }
    varying = [key for key in FACTORS if spec.points and getattr(spec.points[0], key)]
    return values | dict.fromkeys([*spec.estimated.split(), *varying])


def typed_points(spec: ValveSpec) -> Sequence[CurveRow]:
    blank: dict[str, Any] = {key: None for key in FACTORS if key in spec.estimated.split()}
    return [row._replace(**blank) for row in spec.points]
