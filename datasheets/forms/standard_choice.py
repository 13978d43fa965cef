"""The choice of a standard to copy: one of the team's, or a starter."""

from typing import Any

from django import forms
from django.utils.translation import gettext as _

from accounts.models import Team
from datasheets.models import Standard
from datasheets.standards.starters import STARTERS, starter


class StandardChoice(forms.ChoiceField):
    """It cleans to a `Standard`, which is unsaved if it is a starter; or to None."""

    def __init__(self, team: Team, **kwargs: Any) -> None:
        self.standards = {str(each.pk): each for each in team.standards.all()}
        self.standards |= {system: starter(system) for system in STARTERS}
        choices = [(value, each.name) for value, each in self.standards.items()]
        none = [] if kwargs.get("required", True) else [("", _("none"))]
        super().__init__(label=_("Project standard"), choices=[*none, *choices], **kwargs)

    def clean(self, value: Any) -> Standard | None:
        return self.standards.get(super().clean(value))


class AdoptForm(forms.Form):
    def __init__(self, team: Team, data: Any = None) -> None:
        super().__init__(data)
        self.fields["source"] = StandardChoice(team)
