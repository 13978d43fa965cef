from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cached_property
from typing import Any

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from accounts.models import Team
from common.languages import LANGUAGES
from datasheets.fields.registry import FIELDS
from sizing.keys import Record
from sizing.messages import Words
from sizing.standards import standard as sizing
from sizing.standards.piping import classes_named


def _in_each_language(key: str, text: str) -> Words:
    field = FIELDS.get(key)
    return Words(*(field.translated(text, language) if field else text for language in LANGUAGES))


def _lines(texts: Mapping[str, str]) -> dict[str, Words]:
    return {key: _in_each_language(key, text) for key, text in texts.items()}


def alternatives_in(text: str) -> list[str]:
    """The values of a condition, which semicolons separate."""
    return [each.strip() for each in text.split(";") if each.strip()]


def _rule(stored: Mapping[str, Any]) -> sizing.Rule:
    conditions = tuple(
        sizing.Condition(
            subject,
            sizing.Relation(relation),
            tuple(_in_each_language(subject, each) for each in alternatives_in(text)),
        )
        for subject, relation, text in stored["conditions"]
    )
    kind = sizing.RuleKind(stored["kind"])
    return sizing.Rule(stored["clause"], kind, conditions, _lines(dict(stored["lines"])))


class Standard(models.Model):
    """What sheets share. It is a team's to keep, or else a project's own copy."""

    COPIED = ("name", "is_example", "lines", "rules", "class_table", "classes")

    team = models.ForeignKey(Team, models.CASCADE, null=True, related_name="standards")
    project = models.OneToOneField(
        "datasheets.Project", models.CASCADE, null=True, related_name="+"
    )
    name = models.CharField(_("Name"), max_length=120)
    is_example = models.BooleanField(default=False)  # nobody has confirmed a starter's values
    lines = models.JSONField(default=dict)  # text by key
    # Each has an `id`, a `clause`, a `kind`, `conditions` as [subject, relation, text], and
    # `lines` as [key, text].
    rules = models.JSONField(default=list)
    class_table = models.TextField(blank=True)  # as typed
    classes = models.JSONField(default=list)  # as that was read: each a `sizing` `ClassRow`
    # A team's: some of `STANDARD_SETTINGS`, by name. A project has them as its own.
    settings = models.JSONField(default=dict)

    class Meta:
        ordering = ["name", "pk"]
        constraints = [
            models.CheckConstraint(
                condition=models.Q(team=None) ^ models.Q(project=None), name="one_owner"
            )
        ]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("standard", args=[self.pk])

    def take_content_of(self, other: "Standard") -> None:
        """Without saving, and without the settings."""
        for name in self.COPIED:
            setattr(self, name, getattr(other, name))
        self.forget_what_was_read()

    def forget_what_was_read(self) -> None:
        """After a change, so that `whole` is made again."""
        self.__dict__.pop("whole", None)

    @cached_property
    def whole(self) -> sizing.Standard:
        return sizing.Standard(
            lines=_lines(self.lines),
            rules=tuple(map(_rule, self.rules)),
            classes=tuple(sizing.ClassRow(**row) for row in self.classes),
            has_classes=bool(self.classes),
        )

    def for_tag(self, values: Record) -> sizing.Standard:
        """With only the classes that the tag names, so that the others are no part of its key."""
        whole = self.whole
        if not whole.classes:
            return whole
        codes = classes_named(values, {row.code for row in whole.classes}).codes
        return replace(whole, classes=tuple(row for row in whole.classes if row.code in codes))


def body_materials_in(standard: sizing.Standard) -> Iterator[str]:
    """The texts that it could give that line."""
    for lines in (standard.lines, *(rule.lines for rule in standard.rules)):
        if words := lines.get("body_material"):
            yield words.en
    yield from (row.body_material for row in standard.classes if row.body_material)
