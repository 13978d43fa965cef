"""The form for a team's own valve."""

from collections.abc import Iterator, Sequence
from typing import Any

from django import forms
from django.utils.html import format_html
from django.utils.translation import gettext as _

from accounts.models import Team
from catalog import curve_field
from catalog.models import Valve
from catalog.valves.building import BODY_TYPES, Builder, Problem
from catalog.valves.lookup import model_key
from catalog.valves.spec import CurveRow, ValveSpec
from catalog.valves.typed import (
    CAVITATION,
    NO_ROW,
    STAGING,
    Entry,
    TypedValve,
    typed_points,
    typed_values,
)
from catalog.valves.wording import field_label
from common.formatting import current_formatter, swap_doubtful_mark
from common.symbols import subscripts
from common.versioned_forms import VersionedForm
from sizing.constants import KV_PER_CV
from sizing.curves import Characteristic
from sizing.reading.curve import FACTORS

_NUMBERS = ("rated_kv", "rangeability", *FACTORS, *CAVITATION, "a_eta", "strouhal", *STAGING)
SHOWN_FIGURES = 10
LEAST_CURVE_ROWS = 10
LEAST_SPARE_ROWS = 3


def _was_typed_in_cv(spec: ValveSpec) -> bool:
    """Only Kv is stored, but the one that was typed is the round number."""
    return len(f"{spec.rated_kv / KV_PER_CV:.10g}") < len(f"{spec.rated_kv:.10g}") - 2


class ValveForm(VersionedForm, forms.Form):
    """Checked by the same code as a valve from a file."""

    changed_together = [("coefficient", "rated_kv", "travel_unit", "curve")]
    spec: ValveSpec

    def __init__(
        self, team: Team, valve: Valve | None, start: ValveSpec | None, data: Any = None
    ) -> None:
        """`valve` is the one to change, if any; `start` is what the form first shows."""
        super().__init__(data)
        self.team = team
        self.valve = valve
        self.formatter = current_formatter()
        if start is None:
            self.initial = {"body_type": "globe", "coefficient": "kv", "travel_unit": "%"}
        else:
            self._start_from(start)
        self._add_text_fields()
        self._add_choice_fields()
        self.fields["curve"] = forms.Field(
            label=_("Curve"), required=False, widget=curve_field.CurveCells
        )

    def _start_from(self, start: ValveSpec) -> None:
        values = typed_values(start)
        points: Sequence[CurveRow] = typed_points(start)
        in_cv = _was_typed_in_cv(start)
        if in_cv:
            values["rated_kv"] = None if points else start.rated_kv / KV_PER_CV
            points = [row._replace(kv=row.kv / KV_PER_CV) for row in points]
        self.initial = {key: self._shown(value) for key, value in values.items()}
        self.initial["coefficient"] = "cv" if in_cv else "kv"
        self.initial["travel_unit"] = "degrees" if start.rotary else "%"
        self.initial["curve"] = curve_field.as_text([*map(self._shown, row)] for row in points)

    def _shown(self, value: str | float | None) -> str:
        return value if isinstance(value, str) else self.formatter.number(value, SHOWN_FIGURES)

    def _add_text_fields(self) -> None:
        keys = (
            "valve",
            "maker",
            "trim",
            "flow_direction",
            "valve_size",
            "torque_factors",
            *_NUMBERS,
        )
        labels = {key: field_label(key) for key in keys}
        labels["rated_kv"] = _("Rated coefficient")
        for key, label in labels.items():
            self.fields[key] = forms.CharField(
                label=subscripts(label), required=key in ("valve", "valve_size"), max_length=100
            )
        self.fields["valve_size"].widget.attrs["placeholder"] = "DN50, 2 in"

    def _add_choice_fields(self) -> None:
        # A valve from a file may have a body type of its own.
        names = dict.fromkeys([*BODY_TYPES, self.initial["body_type"]])
        bodies = [(name, _(name) if name else "") for name in names]
        characteristics = [("", ""), *((each.value, _(each.value)) for each in Characteristic)]
        self._add_choice("body_type", _("Body type"), bodies)
        self._add_choice("characteristic", _("Inherent characteristic"), characteristics)
        self._add_choice("coefficient", _("Coefficients are"), [("kv", "Kv"), ("cv", "Cv")])
        self._add_choice("travel_unit", _("Travel is in"), [("%", "%"), ("degrees", _("degrees"))])

    def _add_choice(self, key: str, label: str, choices: list[tuple[str, str]]) -> None:
        self.fields[key] = forms.ChoiceField(label=label, choices=choices, required=False)

    def _rows(self) -> list[list[str]]:
        return curve_field.as_rows(self["curve"].value() or "")

    def curve_rows(self) -> Iterator[list[tuple[str, str]]]:
        """The key and text of each cell, and then empty rows to type in."""
        rows = self._rows()
        for row in rows:
            yield list(zip(curve_field.COLUMNS, row, strict=True))
        for _spare in range(max(LEAST_SPARE_ROWS, LEAST_CURVE_ROWS - len(rows))):
            yield [(key, "") for key in curve_field.COLUMNS]

    def clean(self) -> None:
        builder = Builder(self._typed_valve(), [model_key(self.valve.model)] if self.valve else [])
        spec = builder.build()
        for problem in builder.problems:
            self._add_problem(problem)
        if spec is None:
            return
        if self._is_taken(spec.model):
            self.add_error("valve", _("The team already has a valve of that model."))
        else:
            self.spec = spec

    def _typed_valve(self) -> TypedValve:
        data = self.cleaned_data
        coefficient = data.get("coefficient") or "kv"
        names = {"rated_kv": f"rated_{coefficient}", "kv": coefficient}
        typed = TypedValve(degrees=data.get("travel_unit") == "degrees")
        for key, text in data.items():
            if key == "curve":
                continue
            meant = swap_doubtful_mark(text) if key in _NUMBERS else text
            typed.values[names.get(key, key)] = Entry(NO_ROW, meant)
        for number, row in enumerate(self._rows(), 1):
            point = {
                names.get(key, key): Entry(number, swap_doubtful_mark(text))
                for key, text in zip(curve_field.COLUMNS, row, strict=True)
                if text
            }
            typed.points.append(point)
        return typed

    def _add_problem(self, problem: Problem) -> None:
        """Shows it beside its field, or else above the form."""
        text = subscripts(self.formatter.say(problem.message))
        name = problem.message.key or ""
        if name == "rated_cv":  # one field takes either coefficient
            name = "rated_kv"
        if problem.row != NO_ROW:
            in_row = format_html(_("Curve, row {row}: {text}"), row=problem.row, text=text)
            self.add_error(None, in_row)
        elif name not in self.errors:
            self.add_error(name if name in self.fields and name != "curve" else None, text)

    def _is_taken(self, model: str) -> bool:
        others = self.team.valves.all()
        if self.valve:
            others = others.exclude(pk=self.valve.pk)
        return model_key(model) in map(model_key, others.values_list("model", flat=True))
