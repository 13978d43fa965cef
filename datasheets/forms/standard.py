"""The forms of a standard: its shared lines, its piping classes and its limits."""

from collections.abc import Iterator
from dataclasses import asdict
from typing import Any

from django import forms
from django.utils.translation import gettext as _

from common.formatting import current_formatter, current_language
from common.versioned_forms import VersionedForm
from datasheets.fields import lines
from datasheets.fields.registry import SECTION_FIELDS
from datasheets.fields.typed_text import as_stored
from datasheets.forms.line_values import line_refusal, not_understood
from datasheets.forms.markup import folded_section
from datasheets.models import Project, Standard
from sizing.messages import CaseError
from sizing.standards.class_table import ClassTable, read_class_table

MAX_CLASS_TABLE = 200_000  # letters
# These tell one tag from another, or are prose.
_EACH_TAGS_OWN = ("serial", "item", "line", "piping_class", "notes")
SHARED_FIELDS = {key: field for key, field in SECTION_FIELDS.items() if key not in _EACH_TAGS_OWN}


def project_of(standard: Standard) -> Project:
    """Its own; or for a team's standard an unsaved one, with its settings."""
    return standard.project or Project(team=standard.team, **standard.settings)


class StandardForm(VersionedForm, forms.Form):
    """The name, and the lines that all sheets share."""

    def __init__(self, standard: Standard, data: Any = None) -> None:
        initial = {"name": standard.name, "is_example": standard.is_example, **standard.lines}
        super().__init__(data, initial=initial)
        self.standard = standard
        self.fields["name"] = forms.CharField(label=_("Name"), max_length=120)
        if standard.is_example:
            label = _("It is still an example, whose values nobody has confirmed")
            self.fields["is_example"] = forms.BooleanField(label=label, required=False)
        for key, field in SHARED_FIELDS.items():
            self.fields[key] = forms.CharField(
                label=field.label,
                required=False,
                max_length=field.max_length,
                widget=forms.TextInput({"list": f"usual-{key}"} if field.usual else {}),
            )

    def clean_name(self) -> str:
        name: str = self.cleaned_data["name"]
        team = self.standard.team
        if team and team.standards.filter(name=name).exclude(pk=self.standard.pk).exists():
            raise forms.ValidationError(_("The team already has a standard of that name."))
        return name

    def clean(self) -> None:
        project = project_of(self.standard)
        for key in SHARED_FIELDS:
            if text := self.cleaned_data.get(key):
                self.cleaned_data[key] = as_stored(key, text, self.standard.lines.get(key, ""))
                if refusal := line_refusal(project, key, self.cleaned_data[key]):
                    self.add_error(key, refusal)

    def save(self) -> None:
        standard, data = self.standard, self.cleaned_data
        standard.name = data["name"]
        standard.is_example = data.get("is_example", False)
        standard.lines = {key: data[key] for key in SHARED_FIELDS if data[key]}
        standard.save()

    def sections(self) -> Iterator[dict[str, Any]]:
        for section in lines.SECTIONS:
            if own := [self[field.key] for field in section.fields if field.key in SHARED_FIELDS]:
                yield folded_section(section.title.say(current_language()), own)


class ClassesForm(VersionedForm, forms.Form):
    """The table of piping classes, as text."""

    table = ClassTable()

    def __init__(self, standard: Standard, data: Any = None) -> None:
        super().__init__(data, initial={"class_table": standard.class_table})
        self.standard = standard
        self.fields["class_table"] = forms.CharField(
            label=_("Piping classes"),
            required=False,
            strip=False,
            max_length=MAX_CLASS_TABLE,
            widget=forms.Textarea({"rows": 12, "wrap": "off", "spellcheck": "false"}),
            help_text=_(
                "Paste a table from a spreadsheet, or separate its cells with semicolons. Its "
                "headings may be: Class; From; To; Pipe material; Schedule; Rating; Ends; Body "
                "material; Pressure; Temperature."
            ),
        )

    def clean_class_table(self) -> str:
        text: str = self.cleaned_data["class_table"].replace("\r\n", "\n")
        try:
            self.table = read_class_table(text)
        except CaseError as error:
            raise forms.ValidationError(
                list(map(current_formatter().say, error.problems))
            ) from None
        return text

    def doubts(self) -> list[str]:
        """Of a valid form: what is kept, but will not be used or checked."""
        project, formatter = project_of(self.standard), current_formatter()
        materials = dict.fromkeys(row.body_material for row in self.table.rows)
        found = [not_understood(project, "body_material", text, formatter) for text in materials]
        if self.table.skipped:
            text = _("These columns are not read: %(headings)s.")
            found.append(text % {"headings": ", ".join(self.table.skipped)})
        return list(filter(None, found))

    def apply(self) -> None:
        """Puts the classes on the standard, without saving it."""
        self.standard.class_table = self.cleaned_data["class_table"]
        self.standard.classes = [asdict(row) for row in self.table.rows]
        self.standard.forget_what_was_read()
