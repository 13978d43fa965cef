from collections.abc import Iterator
from typing import Any

from django import forms
from django.utils.html import format_html
from django.utils.translation import gettext as _

from accounts.models import Team
from catalog.models import Valve
from catalog.valves.building import BODY_TYPES, Builder, TypedValve, typed_points, typed_values
from catalog.valves.lookup import model_key
from catalog.valves.spec import ValveSpec
from common.formatting import current_formatter, swap_doubtful_mark
from common.symbols import subscripts
from sizing.constants import KV_PER_CV
from sizing.curves import Characteristic
from sizing.keys import KEYS
from sizing.reading.curve import FACTORS, MAX_ROWS

CURVE_COLUMNS = ("travel", "kv", *FACTORS)
_NUMBERS = ("rated_kv", "rangeability", *FACTORS, "xfz", "kc", "a_eta", "strouhal")


def _was_typed_in_cv(spec: ValveSpec) -> bool:
    """Only Kv is stored, but the one that was typed is the round number."""
    return len(f"{spec.rated_kv / KV_PER_CV:.10g}") < len(f"{spec.rated_kv:.10g}") - 2


class ValveForm(forms.Form):
    """Checked by the same code as a valve from a file."""

    spec: ValveSpec

    def __init__(
        self, team: Team, valve: Valve | None, start: ValveSpec | None, data: Any = None
    ) -> None:
        self.team, self.valve, self.formatter = team, valve, current_formatter()
        values: dict[str, Any] = typed_values(start) if start else {"body_type": "globe"}
        points = typed_points(start) if start else ()
        in_cv = start is not None and _was_typed_in_cv(start)
        if start and in_cv:
            values["rated_kv"] = None if points else start.rated_kv / KV_PER_CV
            points = [row._replace(kv=row.kv / KV_PER_CV) for row in points]
        super().__init__(data, initial={key: self._shown(value) for key, value in values.items()})
        self.initial["coefficient"] = "cv" if in_cv else "kv"
        self.initial["travel_unit"] = "degrees" if start and start.rotary else "%"
        self.rows = [[self._shown(cell) for cell in row] for row in points]
        if data is not None:
            cells = (data.getlist(f"curve-{key}")[: MAX_ROWS + 1] for key in CURVE_COLUMNS)
            self.rows = [[cell.strip() for cell in row] for row in zip(*cells, strict=False)]
        labels = {
            "valve": _("Model"),
            "maker": _("Manufacturer"),
            "trim": _("Trim"),
            "flow_direction": _("Flow direction"),
        }
        labels |= {key: _(KEYS[key].label) for key in ("valve_size", *_NUMBERS)} | {
            "rated_kv": _("Rated coefficient")
        }
        for key, label in labels.items():
            self.fields[key] = forms.CharField(
                label=subscripts(label), required=key in ("valve", "valve_size"), max_length=100
            )
        self.fields["valve_size"].widget.attrs["placeholder"] = "DN50, 2 in"
        bodies = dict.fromkeys([*BODY_TYPES, str(values["body_type"])])
        for key, label, choices in (
            ("body_type", _("Body type"), [(name, _(name) if name else "") for name in bodies]),
            (
                "characteristic",
                _("Inherent characteristic"),
                [("", ""), *((c.value, _(c.value)) for c in Characteristic)],
            ),
            ("coefficient", _("Coefficients are"), [("kv", "Kv"), ("cv", "Cv")]),
            ("travel_unit", _("Travel is in"), [("%", "%"), ("degrees", _("degrees"))]),
        ):
            self.fields[key] = forms.ChoiceField(label=label, choices=choices, required=False)

    def _shown(self, value: str | float | None) -> str:
        return value if isinstance(value, str) else self.formatter.number(value, 10)

    def curve_rows(self) -> Iterator[list[tuple[str, str]]]:
        spare = 0 if self.is_bound else max(3, 10 - len(self.rows))
        for row in self.rows + [[""] * len(CURVE_COLUMNS)] * spare:
            yield list(zip(CURVE_COLUMNS, row, strict=True))

    def clean(self) -> None:
        data, coefficient = self.cleaned_data, self.cleaned_data.get("coefficient") or "kv"
        names = {"rated_kv": f"rated_{coefficient}", "kv": coefficient}
        typed = TypedValve(degrees=data.get("travel_unit") == "degrees")
        for key, text in data.items():
            typed.values[names.get(key, key)] = (
                0,
                swap_doubtful_mark(text) if key in _NUMBERS else text,
            )
        for number, row in enumerate(self.rows, 1):
            pairs = zip(CURVE_COLUMNS, row, strict=True)
            if point := {
                names.get(key, key): (number, swap_doubtful_mark(text))
                for key, text in pairs
                if text
            }:
                typed.points.append(point)
        builder = Builder(typed)
        spec = builder.build()
        for number, problem in builder.problems:
            name = "rated_kv" if problem.key == "rated_cv" else problem.key or ""
            text = subscripts(self.formatter.say(problem))
            if number:
                self.add_error(
                    None, format_html(_("Curve, row {row}: {text}"), row=number, text=text)
                )
            elif name not in self.errors:
                self.add_error(name if name in self.fields else None, text)
        others = self.team.valves.exclude(pk=self.valve.pk if self.valve else 0)
        if spec and model_key(spec.model) in map(model_key, others.values_list("model", flat=True)):
            self.add_error("valve", _("The team already has a valve of that model."))
        elif spec:
            self.spec = spec
