from typing import NamedTuple

from django.db import models
from django.urls import reverse
from django.utils import timezone

from accounts.models import User
from datasheets.models.history import Event
from datasheets.models.project import Project
from datasheets.models.tag import Tag


class LineState(NamedTuple):
    """What one line of a tag holds. It is stored as a list."""

    text: str = ""
    origin: str = ""  # as `Tag.origins` has it
    valve_id: int | None = None  # of the line `valve`, whose text is the model


class ChangeSet(models.Model):
    """Changes to the lines of several tags, which are applied as one and undone as one."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="change_sets")
    source = models.CharField(max_length=10, choices=Event.Source)
    asked_by = models.ForeignKey(User, models.CASCADE, related_name="+")
    created = models.DateTimeField(default=timezone.now)
    applied = models.DateTimeField(null=True)
    undone = models.DateTimeField(null=True)
    # What Complete plans it from.
    tag_ids = models.JSONField(default=list)
    answers = models.JSONField(default=dict)  # by key, for every tag that needs it
    language = models.CharField(max_length=2, blank=True)  # of the usual values that it writes
    follows = models.ForeignKey("self", models.SET_NULL, null=True, related_name="+")
    is_planned = models.BooleanField(default=False)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return f"Change set {self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("change_set", args=[self.pk])


class Change(models.Model):
    """One tag's part in a change set. It may change no line."""

    change_set = models.ForeignKey(ChangeSet, models.CASCADE, related_name="changes")
    tag = models.ForeignKey(Tag, models.CASCADE, related_name="+")
    lines = models.JSONField(default=list)  # of [key, before, after], each a `LineState`
    seen = models.CharField(max_length=64, blank=True)  # of all that it was planned from
    report = models.JSONField(default=dict)  # a `standards.completing.Report`

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["change_set", "tag"], name="one_per_tag")]

    def __str__(self) -> str:
        return f"{self.change_set}: {self.tag}"

    def states(self) -> dict[str, tuple[LineState, LineState]]:
        """Before and after, by key."""
        return {key: (LineState(*old), LineState(*new)) for key, old, new in self.lines}
