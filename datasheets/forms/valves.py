"""The list that a valve is picked from."""

from collections.abc import Iterator
from itertools import groupby
from typing import Any

from django import forms
from django.forms.utils import flatatt
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from datasheets.models import Project
from sizing.curves import Characteristic


def valve_choices(project: Project) -> Iterator[tuple[str, list[tuple[str, str]]]]:
    """By size, and within a size the team's own first."""
    formatter, typical = project.preferences.formatter(), f" ({_('typical')})"
    names = {each.value: _(each.value) for each in Characteristic} | {"": ""}
    columns = ("dn", "pk", "model", "characteristic", "rated_kv", "team")
    rows = project.valves().values_list(*columns)
    for dn, group in groupby(
        sorted(rows, key=lambda row: (row[0], not row[5], row[1])), lambda row: row[0]
    ):
        options = []
        for _dn, pk, model, characteristic, rated_kv, team in group:
            is_named = "Kvs" in model and formatter.coefficient == "Kv"
            rated = (
                ""
                if is_named
                else f"{formatter.coefficient} {formatter.rated_coefficient(rated_kv)}"
            )
            notes = ", ".join(filter(None, (names[characteristic], rated)))
            options.append((str(pk), f"{model} · {notes}{'' if team else typical}"))
        yield f"DN{dn}", options


class ValveSelect(forms.Select):
    """Drawn without a template for each option, of which there are many hundreds."""

    def render(self, name: str, value: Any, attrs: Any = None, renderer: Any = None) -> SafeString:
        def options(pairs: Any) -> SafeString:
            rows = ((pk, " selected" * (pk == str(value or "")), label) for pk, label in pairs)
            return format_html_join("", '<option value="{}"{}>{}</option>', rows)

        first, *groups = self.choices
        grouped = ((label, options(pairs)) for label, pairs in groups)
        return format_html(
            '<select name="{}"{}>{}{}</select>',
            name,
            flatatt(self.build_attrs(self.attrs, attrs)),
            options([first]),
            format_html_join("", '<optgroup label="{}">{}</optgroup>', grouped),
        )
