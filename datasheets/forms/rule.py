"""The form for one rule of a standard."""

from collections.abc import Iterator, Mapping
from typing import Any

from django import forms
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from common.formatting import current_formatter
from common.versioned_forms import VersionedForm
from datasheets.fields.registry import TEXT_FIELDS, label_of
from datasheets.fields.typed_text import as_stored
from datasheets.forms.line_values import line_refusal
from datasheets.forms.standard import SHARED_FIELDS, project_of
from datasheets.models import Standard
from datasheets.models.standard import alternatives_in
from sizing.answers import answer_in
from sizing.standards.conditions import SUBJECTS, is_understood, relations_for
from sizing.standards.standard import HAVE_A_MINIMUM, Relation, RuleKind

MOST_CONDITIONS = 4
MOST_LINES = 6
_CONDITION = ("subject", "relation", "value")
_LINE = ("key", "text")
_TESTED_LINES = ("service", "fluid", "line", "piping_class", *SHARED_FIELDS)
_EXAMPLES = {"P": "40 bar(g)", "T": "200 °C", "T_min": "-29 °C", "valve_size": "DN100"}


def subject_label(subject: str) -> str:
    return capfirst(_(SUBJECTS[subject])) if subject in SUBJECTS else label_of(subject)


def _names(parts: tuple[str, ...], number: int) -> list[str]:
    return [f"{part}_{number}" for part in parts]


def _initial(rule: Mapping[str, Any]) -> dict[str, str]:
    initial = {"clause": rule.get("clause", ""), "kind": rule.get("kind", RuleKind.DEFAULT.value)}
    initial |= {f"relation_{number}": Relation.IS.value for number in range(MOST_CONDITIONS)}
    for parts, rows in ((_CONDITION, "conditions"), (_LINE, "lines")):
        for number, row in enumerate(rule.get(rows, ())):
            initial |= dict(zip(_names(parts, number), row, strict=True))
    return initial


class RuleForm(VersionedForm, forms.Form):
    """`rule` is as `Standard.rules` has it, and empty for a new one."""

    def __init__(self, standard: Standard, rule: Mapping[str, Any], data: Any = None) -> None:
        super().__init__(data, initial=_initial(rule))
        self.project = project_of(standard)
        self.fields["clause"] = forms.CharField(
            label=_("Clause that it comes from"), max_length=120
        )
        self._add_choice("kind", _("It is"), [(each.value, _(each.value)) for each in RuleKind])
        self.fields["kind"].required = True
        subjects = [(key, subject_label(key)) for key in dict.fromkeys((*SUBJECTS, *_TESTED_LINES))]
        relations = [(each.value, _(each.value)) for each in Relation]
        keys = [(key, label_of(key)) for key in SHARED_FIELDS]
        for number in range(MOST_CONDITIONS):
            subject, relation, value = _names(_CONDITION, number)
            self._add_choice(subject, _("Where"), [("", ""), *subjects])
            self._add_choice(relation, _("Test"), relations)
            self.fields[value] = forms.CharField(label=_("Value"), required=False, max_length=300)
        for number in range(MOST_LINES):
            key, text = _names(_LINE, number)
            self._add_choice(key, _("Field"), [("", ""), *keys])
            self.fields[text] = forms.CharField(label=_("Value"), required=False, max_length=300)
        self.changed_together = [[name for name in self.fields if name != "clause"]]

    def _add_choice(self, name: str, label: str, choices: list[tuple[str, str]]) -> None:
        self.fields[name] = forms.ChoiceField(label=label, choices=choices, required=False)

    def condition_rows(self) -> list[list[forms.BoundField]]:
        return [[self[name] for name in _names(_CONDITION, n)] for n in range(MOST_CONDITIONS)]

    def line_rows(self) -> list[list[forms.BoundField]]:
        return [[self[name] for name in _names(_LINE, n)] for n in range(MOST_LINES)]

    def _filled(self, parts: tuple[str, ...], count: int) -> Iterator[tuple[list[str], list[str]]]:
        """The names and the values of each whole row. One that is half filled is refused."""
        for number in range(count):
            names = _names(parts, number)
            values = [self.cleaned_data.get(name, "") for name in names]
            if all(values):
                yield names, values
            elif (values[0] or values[-1]) and not any(name in self.errors for name in names):
                self.add_error(names[values.index("")], _("Fill this in, or clear its row."))

    def _check_condition(self, names: list[str], subject: str, relation: str, text: str) -> None:
        allowed = relations_for(subject)
        values = alternatives_in(text)
        if relation not in allowed:
            refusal = _("For this, choose among: %(tests)s.")
            self.add_error(names[1], refusal % {"tests": ", ".join(map(_, allowed))})
        elif not values or not all(is_understood(subject, value) for value in values):
            example = _EXAMPLES.get(subject) or "; ".join(
                value.say(current_formatter().language)
                for value in TEXT_FIELDS[subject].usual_values
            )
            refusal = _("“%(text)s” is not understood. Write it like %(example)s.")
            self.add_error(names[2], refusal % {"text": text, "example": example or "…"})

    def _line_refusal(self, key: str, text: str, lines: Mapping[str, str]) -> str:
        kind = self.cleaned_data.get("kind")
        if key in lines:
            return _("The rule sets this line twice.")
        if kind == RuleKind.MINIMUM and key not in HAVE_A_MINIMUM:
            return _("Only the rating and the leakage class have a minimum.")
        if kind != RuleKind.DEFAULT and answer_in(key, text).words:
            return _("Only a default can leave a line to the maker, or on hold.")
        return line_refusal(self.project, key, text)

    def clean(self) -> None:
        conditions = []
        for names, values in self._filled(_CONDITION, MOST_CONDITIONS):
            self._check_condition(names, *values)
            conditions.append(values)
        lines: dict[str, str] = {}
        for names, (key, text) in self._filled(_LINE, MOST_LINES):
            if refusal := self._line_refusal(key, as_stored(key, text), lines):
                self.add_error(names[1], refusal)
            lines[key] = as_stored(key, text)
        if not lines and not self.errors:
            self.add_error("key_0", _("A rule must set a line."))
        self.cleaned_data |= {"conditions": conditions, "lines": list(map(list, lines.items()))}

    def rule(self) -> dict[str, Any]:
        """Of a valid form, without its id."""
        return {name: self.cleaned_data[name] for name in ("clause", "kind", "conditions", "lines")}
