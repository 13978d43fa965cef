"""Checks one valve's typed values and curve, from the form or from a file, and makes its spec."""

from collections.abc import Container
from itertools import pairwise
from typing import NamedTuple

from django.utils.translation import gettext_noop as _

from catalog.valves.lookup import builtin_catalogue, model_key
from catalog.valves.spec import CurveRow, TypeSpec, ValveSpec
from catalog.valves.typed import Entries, Entry, TypedValve
from sizing.constants import KV_PER_CV
from sizing.curves import interpolate
from sizing.mechanical.reading.actuator_sizes import read_torque_factors
from sizing.mechanical.reading.valve_words import Body
from sizing.messages import Amount, Message, message
from sizing.reading.curve import FACTORS, MAX_ROWS
from sizing.reading.fields import Fields
from sizing.reading.severe import Staging, read_staging
from sizing.reading.sizes import read_valve_size
from sizing.reading.trim import characteristic_of
from sizing.reading.valve import (
    USUAL_RANGEABILITY,
    fl_from_xt,
    read_rated_kv,
    xt_from_fl,
)
from sizing.stages import typical_factors
from sizing.valve import GLOBE, GLOBE_FD
from sizing.words import fold

MAX_TEXT = 100
LEAST_RATED_KV = 1e-7  # m³/h
FULL_TRAVEL = 100  # %
TEXTS = ("valve", "maker", "body_type", "trim", "flow_direction")
BODY_TYPES = (
    _("globe"),
    _("angle"),
    _("butterfly"),
    _("ball"),
    _("eccentric plug"),
    _("three-way"),
)
ROTARY_BODIES = tuple(name for name in BODY_TYPES if Body(name).is_rotary)
SLIDING_BODIES = tuple(name for name in BODY_TYPES if name not in ROTARY_BODIES)
_BODY_WORDS = {
    "globo": "globe",
    "angolo": "angle",
    "farfalla": "butterfly",
    "sfera": "ball",
    "otturatoreeccentrico": "eccentric plug",
} | {fold(name): name for name in BODY_TYPES}

Factors = dict[str, list[float]]  # by key: the value at every travel, or a single one


class Problem(NamedTuple):
    row: int
    message: Message


class _Point(NamedTuple):
    row: int
    values: CurveRow


class Builder:
    """Makes the spec of one typed valve, and gathers what is wrong with it in `problems`."""

    def __init__(self, typed: TypedValve, own_models: Container[str] | None = ()) -> None:
        """`own_models` are the `model_key`s that the team has, or None if there is no team.

        Any other name must not be a built-in valve's. These may be, as a release can add some.
        """
        self.typed = typed
        self.own_models = own_models
        self.problems: list[Problem] = []
        self.fields = Fields({key: text for key, (_row, text) in typed.values.items()})

    def _fail(self, row: int, key: str | None, template: str, **params: Amount | str) -> None:
        self.problems.append(Problem(row, message("inconsistent", key, template, **params)))

    def _number(self, point: Entries, name: str, key: str) -> float | None:
        """The point's entry `name`, checked as the field `key`. Only a factor may be missing."""
        entry = point.get(name)
        if entry is None:
            entry = Entry(min(other.row for other in point.values()), "")
        fields = Fields({key: entry.text})
        if key not in FACTORS:
            fields.require(key)
        value = fields.number(key)
        for found in fields.problems:
            keyless = Message(found.code, found.template, found.params)
            self.problems.append(Problem(entry.row, keyless))
        return value

    def _point(self, typed: Entries) -> _Point | None:
        name = "cv" if "cv" in typed and "kv" not in typed else "kv"
        travel = self._number(typed, "travel", "curve_travel")
        coefficient = self._number(typed, name, "curve_kv")
        factors = {key: self._number(typed, key, key) for key in FACTORS}
        if travel is None or coefficient is None:
            return None
        kv = coefficient * KV_PER_CV if name == "cv" else coefficient
        return _Point(typed[name].row, CurveRow(travel, kv, **factors))

    def _curve(self) -> list[CurveRow]:
        """The points that can be read, by rising travel."""
        read = [self._point(typed) for typed in self.typed.points[:MAX_ROWS]]
        if len(self.typed.points) > MAX_ROWS:
            template = _("A curve has at most {most} travels.")
            self._fail(self.typed.row, None, template, most=Amount(MAX_ROWS))
        points = sorted(filter(None, read), key=lambda point: point.values.travel)
        for before, after in pairwise(points):
            self._check_step(after.row, before.values, after.values)
        if points:
            self._check_end(points[-1].row, points[-1].values)
        return [point.values for point in points]

    def _check_step(self, row: int, before: CurveRow, after: CurveRow) -> None:
        if after.travel == before.travel:
            self._fail(row, None, _("Travel {travel} is given twice."), travel=Amount(after.travel))
        elif after.kv < before.kv:
            template = _("The flow coefficient falls between travel {before} and {after}.")
            self._fail(
                row, None, template, before=Amount(before.travel), after=Amount(after.travel)
            )

    def _check_end(self, row: int, last: CurveRow) -> None:
        if not (last.travel > 0 and last.kv >= LEAST_RATED_KV):
            self._fail(row, None, _("The curve must end above zero."))
        elif self.typed.per_cent and last.travel < FULL_TRAVEL:
            template = _(
                "The curve ends at {travel}. Give the flow coefficient at full travel too."
            )
            self._fail(row, None, template, travel=Amount(last.travel, "%"))

    def _given_factors(self, curve: list[CurveRow]) -> Factors:
        factors: Factors = {}
        for key in FACTORS:
            given = [(row.travel, getattr(row, key)) for row in curve if getattr(row, key)]
            if given:  # makers leave some cells out
                travels, values = zip(*given, strict=True)
                factors[key] = [interpolate(row.travel, travels, values) for row in curve]
            elif value := self.fields.number(key):
                factors[key] = [value]
        return factors

    def _texts(self) -> dict[str, str]:
        """The model and the other words, checked, and with their spacing tidied."""
        texts = {key: " ".join(self.fields.text(key).split()) for key in TEXTS}
        for key, text in texts.items():
            if len(text) > MAX_TEXT or "\0" in text:
                template = _("“{text}…” is longer than {most} letters.")
                self._fail(self.typed.row, key, template, text=text[:20], most=Amount(MAX_TEXT))
        if not texts["valve"]:
            self._fail(self.typed.row, "valve", _("The model has no name."))
        elif self._is_a_built_in_name(texts["valve"]):
            self._fail(
                self.typed.row, "valve", _("That is the name of a built-in valve. Choose another.")
            )
        return texts | {"body_type": _BODY_WORDS.get(fold(texts["body_type"]), texts["body_type"])}

    def _torque_factors(self) -> str:
        text = " ".join(self.fields.text("torque_factors").split())
        if text and (len(text) > MAX_TEXT or read_torque_factors(text) is None):
            template = _(
                "The torque is not understood. Write it like 2500 Nm, or as the factors "
                "a / b / c, like 3.8 / 50 / 77."
            )
            self._fail(self.typed.values["torque_factors"].row, "torque_factors", template)
        return text

    def _is_a_built_in_name(self, model: str) -> bool:
        if self.own_models is None or model_key(model) in self.own_models:
            return False
        return builtin_catalogue().valve(model) is not None

    def _check_formula(self, rated_kv: float | None, characteristic: str) -> None:
        """A valve without a curve needs both."""
        if not (rated_kv and characteristic) and not self.fields.has_failed("rated_kv", "rated_cv"):
            template = _(
                "Give a curve, or a rated coefficient with a linear, equal percentage or "
                "quick opening characteristic."
            )
            self._fail(self.typed.row, "characteristic", template)

    def _gather_field_problems(self) -> None:
        for found in self.fields.problems:
            entry = self.typed.values.get(found.key or "")
            self.problems.append(Problem(self.typed.row if entry is None else entry.row, found))

    def build(self) -> ValveSpec | None:
        """The spec; None if there are `problems`."""
        fields = self.fields
        texts = self._texts()
        curve = self._curve()
        fields.require("valve_size")
        size = read_valve_size(fields)
        rangeability = fields.number("rangeability")
        characteristic = str(characteristic_of(fields.text("characteristic")) or "")
        rated_kv = read_rated_kv(fields, curve[-1].kv if curve else None)
        given = self._given_factors(curve)
        staging = read_staging(fields)
        factors = _with_estimates(given, staging.stages)
        estimated = [key for key in FACTORS if key not in given]
        if len(curve) < 2:  # one point gives only the rated Kv
            curve = []
            self._check_formula(rated_kv, characteristic)
            if rangeability is None:
                rangeability = USUAL_RANGEABILITY
                estimated.append("rangeability")
        xfz = fields.number("xfz")
        kc = fields.number("kc")
        inverse_sigma_c = fields.number("inverse_sigma_c")
        torque_factors = self._torque_factors()
        kind = self._type(texts, factors, staging, has_fd="fd" in given)
        self._gather_field_problems()
        if self.problems or size is None or rated_kv is None:
            return None
        return ValveSpec(
            model=texts["valve"],
            type=kind,
            size_mm=round(size.diameter * 1e3, 9),
            size_label=size.label,
            dn=size.dn,
            characteristic=characteristic,
            rated_kv=_tidy(rated_kv),
            rangeability=rangeability,
            rotary=self.typed.degrees and bool(curve),
            xfz=xfz,
            kc=kc,
            inverse_sigma_c=inverse_sigma_c,
            torque_factors=torque_factors,
            estimated=" ".join(estimated),
            points=_stored_points(curve, factors),
        )

    def _type(
        self, texts: dict[str, str], factors: Factors, staging: Staging, *, has_fd: bool
    ) -> TypeSpec:
        """The valve's own type, with its factors fully open."""
        is_multistage = staging.stages > 1
        return TypeSpec(
            name=texts["valve"],
            maker=texts["maker"],
            body="",
            body_type=texts["body_type"],
            trim=texts["trim"],
            flow_direction=texts["flow_direction"],
            fl=factors["fl"][-1],
            xt=factors["xt"][-1],
            fd=None if is_multistage and not has_fd else factors["fd"][-1],  # by its passages
            a_eta=self.fields.number("a_eta"),
            strouhal=self.fields.number("strouhal"),
            stages=staging.stages if is_multistage else None,
            last_stage_ratio=staging.last_stage_ratio,
        )


def _with_estimates(given: Factors, stages: int) -> Factors:
    """All three factors. F_L and x_T follow from each other; what is left is a globe valve's."""
    estimates = {"fl": [GLOBE.fl], "xt": [GLOBE.xt], "fd": [GLOBE_FD]}
    if stages > 1:  # then they follow from the stages
        fl, xt = typical_factors(stages)
        return estimates | {"fl": [fl], "xt": [xt]} | given
    if "xt" in given:
        estimates["fl"] = [fl_from_xt(xt) for xt in given["xt"]]
    if "fl" in given:
        estimates["xt"] = [xt_from_fl(fl) for fl in given["fl"]]
    return estimates | given


def _stored_points(curve: list[CurveRow], factors: Factors) -> tuple[CurveRow, ...]:
    """A point holds only the factors that vary with travel."""
    varying = [key for key in FACTORS if len(set(factors[key])) > 1]
    return tuple(
        CurveRow(row.travel, _tidy(row.kv), **{key: factors[key][index] for key in varying})
        for index, row in enumerate(curve)
    )


def _tidy(value: float) -> float:
    """Few enough figures to come back unchanged from an export."""
    return float(f"{value:.12g}")
