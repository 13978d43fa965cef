"""Forms over a stored row, whose save cannot undo one that was made since they were opened.

    class FluidForm(VersionedForm, forms.ModelForm[SavedFluid]): ...

    def edit(request, pk):
        fluid = fluid_for(request, pk)
        with held_for_saving(request, fluid):
            form = FluidForm(request.POST or None, instance=fluid)
            if form.is_valid():
                form.save()
                return redirect("fluids")
        return render(request, "fluid_form.html", {"form": form})

The template has `{% include "versioned_form.html" %}` inside its `<form>`, at the top.

The form carries the values that it was opened with. A field that only the other save changed takes
the stored value, and the merged values are then validated as a whole. A field that both changed,
differently, makes the form invalid: the page shows both values, and saving it again decides.
A post that does not say what it was opened with is saved as it is.
"""

import json
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple

from django import forms
from django.core.exceptions import ObjectDoesNotExist
from django.db import models, transaction
from django.http import Http404, HttpRequest, QueryDict
from django.utils.translation import gettext as _

OPENED = "opened_with"  # the hidden field

Texts = list[str]  # what a browser posts for one field


class Clash(NamedTuple):
    """A field that two saves disagree on, as the page shows it."""

    label: str
    theirs: str
    yours: str


@contextmanager
def held_for_saving(request: HttpRequest, row: models.Model) -> Iterator[None]:
    """For a post, reads the row again and holds it against other saves until the block ends.

    Make the form inside the block. A row that its default manager no longer finds is a 404.
    """
    if request.method != "POST" or row.pk is None:
        yield
        return
    # A lock on the key too would hold up the foreign key checks of other rows.
    rows = type(row)._default_manager.select_for_update(no_key=True, of=["self"])
    with transaction.atomic():
        try:
            row.refresh_from_db(from_queryset=rows)
        except ObjectDoesNotExist:
            raise Http404 from None
        yield


class VersionedForm(forms.BaseForm):
    """Comes first among a form's bases. The form's initial values must be the stored ones."""

    # Groups of fields that only make sense together, such as a density and its temperature.
    # Where both saves changed a group, it is asked about and not merged.
    changed_together: Sequence[Sequence[str]] = ()
    clashes: Sequence[Clash] = ()

    def opened_name(self) -> str:
        return self.add_prefix(OPENED)

    def opened_value(self) -> str:
        """For the hidden field. A refused form has been merged, so it too starts from these."""
        return json.dumps(self._stored(), ensure_ascii=False)

    def full_clean(self) -> None:
        clashing = self._merge() if self.opened_name() in self.data else {}
        super().full_clean()
        self.clashes = list(clashing.values())
        for name, clash in clashing.items():
            text = _("Meanwhile this was saved as “%(value)s”.") % {"value": clash.theirs}
            self.add_error(name, text)

    def _stored(self) -> dict[str, Texts]:
        return {
            bound.name: _as_texts(bound.field, bound.field.prepare_value(bound.initial))
            for bound in self
            if not bound.field.disabled and not isinstance(bound.field, forms.FileField)
        }

    def _merge(self) -> dict[str, Clash]:
        """Puts what only the other save changed into the data, and returns the clashes by name."""
        opened = _read_opened(self.data[self.opened_name()])
        stored = self._stored()
        typed = {name: self._typed(name, opened.get(name, stored[name])) for name in stored}

        def differing(one: dict[str, Texts], other: dict[str, Texts]) -> set[str]:
            return {
                name
                for name in stored
                if name not in other or not _same(self.fields[name], one[name], other[name])
            }

        mine, theirs = differing(typed, opened), differing(stored, opened)
        disputed = differing(typed, stored)
        asked = mine & theirs & disputed
        for group in self.changed_together:
            if mine & disputed & set(group) and theirs & disputed & set(group):
                asked |= disputed & set(group)
        self._put(typed | {name: stored[name] for name in theirs - mine - asked})
        return {
            name: _clash(self[name], stored[name], typed[name]) for name in stored if name in asked
        }

    def _typed(self, name: str, if_omitted: Texts) -> Texts:
        """A field is left out of the post if the page did not offer it."""
        bound = self[name]
        if bound.field.widget.value_omitted_from_data(self.data, self.files, bound.html_name):
            return if_omitted
        return _as_texts(bound.field, bound.data)

    def _put(self, values: dict[str, Texts]) -> None:
        data = QueryDict(mutable=True)
        data.update(self.data)
        for name, texts in values.items():
            data.setlist(self.add_prefix(name), texts)
            if not texts:
                del data[self.add_prefix(name)]  # which is how a browser posts an empty box
        self.data = data


def _read_opened(text: str) -> dict[str, Texts]:
    """What cannot be read is left out, so that any difference in it is asked about."""
    try:
        opened = json.loads(text)
    except (ValueError, RecursionError):
        return {}
    if not isinstance(opened, dict):
        return {}
    return {
        name: texts
        for name, texts in opened.items()
        if isinstance(texts, list) and all(isinstance(text, str) for text in texts)
    }


def _as_texts(field: forms.Field, value: Any) -> Texts:
    if isinstance(field.widget, forms.CheckboxInput):
        return ["on"] if value else []
    if getattr(field.widget, "allow_multiple_selected", False):
        return sorted(str(chosen) for chosen in value or ())
    return ["" if value is None else str(value)]


def _same(field: forms.Field, one: Texts, other: Texts) -> bool:
    """0.50 is 0.5, and browsers post line breaks in their own way."""
    if [text.split() for text in one] == [text.split() for text in other]:
        return True
    if len(one) != 1 or len(other) != 1:
        return False
    try:
        return bool(field.to_python(one[0]) == field.to_python(other[0]))
    except forms.ValidationError:
        return False


def _clash(bound: forms.BoundField, theirs: Texts, yours: Texts) -> Clash:
    return Clash(str(bound.label), _shown(bound.field, theirs), _shown(bound.field, yours))


def _shown(field: forms.Field, texts: Texts) -> str:
    if isinstance(field.widget, forms.CheckboxInput):
        return _("yes") if texts else _("no")
    labels = {str(value): str(label) for value, label in getattr(field, "choices", ())}
    return ", ".join(labels.get(text, text) for text in texts) or "—"
