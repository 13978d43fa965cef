from collections.abc import Iterable, Mapping
from typing import Any, ClassVar

from django.core.exceptions import ValidationError
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from accounts.models import User
from catalog.models import Valve
from catalog.valves.lookup import Catalogue
from datasheets.fields import lines
from datasheets.models.project import Project
from sizing.keys import CASE_KEYS, TAG_KEYS
from sizing.reading.valve import TYPED_VALVE_KEYS
from sizing.result import Result

MAX_POINTS = 20
Point = Mapping[str, str]


def _typed() -> "models.CharField[str, str]":
    """A quantity as it was typed, number and unit, readable or not."""
    return models.CharField(max_length=80, blank=True)


def validate_sheet(sheet: object) -> None:
    if not isinstance(sheet, dict):
        raise ValidationError("The sheet's lines must be an object.")
    for key, text in sheet.items():
        if key not in lines.DESCRIPTIVE:
            raise ValidationError(f"The sheet has no line {key!r}.")
        if not isinstance(text, str) or len(text) > lines.max_length(key):
            raise ValidationError(f"{key} must be text of at most {lines.max_length(key)} letters.")


class TagManager(models.Manager["Tag"]):
    """Leaves out what is in the bin."""

    def get_queryset(self) -> models.QuerySet["Tag"]:
        return super().get_queryset().filter(deleted=None)


class Tag(models.Model):
    """One control valve of a project. Write it through `datasheets.editing`."""

    class State(models.TextChoices):
        DRAFT = "draft", _("draft")
        CHECKED = "checked", _("checked")
        APPROVED = "approved", _("approved")
        ISSUED = "issued", _("issued")

    DATA_FIELDS = (*(key for key in TAG_KEYS if key != "valve"), "sheet", "circuit", "row_units")
    STANDING_FIELDS = (
        "state", "signed_hash", "checked_by", "checked_at", "approved_by", "approved_at",
        "revision",
    )  # fmt: skip

    project = models.ForeignKey(Project, models.CASCADE, related_name="tags")
    tag = models.CharField(max_length=60)
    service = models.CharField(max_length=lines.MAX_TEXT, blank=True)
    fluid = models.CharField(max_length=lines.MAX_TEXT, blank=True)
    phase = _typed()
    atmosphere = _typed()
    pipe_in = _typed()
    pipe_out = _typed()
    pipe_wall = _typed()
    two_phase_model = _typed()
    valve = models.ForeignKey(Valve, models.RESTRICT, null=True, blank=True, related_name="tags")
    style = models.CharField(max_length=200, blank=True)
    valve_size = _typed()
    fl = _typed()
    xt = _typed()
    fd = _typed()
    holes = _typed()
    orifice_area = _typed()
    wetted_perimeter = _typed()
    xfz = _typed()
    kc = _typed()
    a_eta = _typed()
    strouhal = _typed()
    rated_kv = _typed()
    rated_cv = _typed()
    characteristic = _typed()
    rangeability = _typed()
    curve = models.JSONField(null=True, blank=True)
    circuit = models.JSONField(null=True, blank=True)  # the line editor's text
    sheet = models.JSONField(default=dict, blank=True, validators=[validate_sheet])
    row_units = models.JSONField(default=dict, blank=True)  # as chosen in the grid, by key

    state = models.CharField(max_length=8, choices=State, default=State.DRAFT)
    signed_hash = models.CharField(max_length=64, blank=True)  # of the lines that were signed
    checked_by = models.CharField(max_length=254, blank=True)
    checked_at = models.DateTimeField(null=True, blank=True)
    approved_by = models.CharField(max_length=254, blank=True)
    approved_at = models.DateTimeField(null=True, blank=True)
    revision = models.CharField(max_length=8, blank=True)  # the label of the last one issued
    deleted = models.DateTimeField(null=True, blank=True)

    updated = models.DateTimeField(default=timezone.now)
    updated_by = models.ForeignKey(User, models.SET_NULL, null=True, blank=True, related_name="+")
    # Derived from the above and the operating points, at every save.
    input_hash = models.CharField(max_length=64, editable=False)
    sort_key = models.TextField(editable=False)
    search_text = models.TextField(editable=False)

    objects: ClassVar[TagManager] = TagManager()
    everything: ClassVar[models.Manager["Tag"]] = models.Manager()

    class Meta:
        ordering = ["sort_key", "pk"]
        constraints = [
            models.UniqueConstraint(
                fields=["project", "tag"], condition=models.Q(deleted=None), name="one_tag_per_name"
            )
        ]

    def __str__(self) -> str:
        return self.tag

    def get_absolute_url(self) -> str:
        return reverse("tag", args=[self.pk])

    @property
    def full_name(self) -> str:
        return f"{self.project}: {self.tag}"

    def back_to_draft(self) -> None:
        self.state, self.signed_hash, self.checked_by, self.approved_by = (
            self.State.DRAFT,
            "",
            "",
            "",
        )
        self.checked_at = self.approved_at = None

    def take_standing_of(self, stored: "Tag") -> None:
        """This object may have been read before someone else signed, or saved."""
        for name in (*self.STANDING_FIELDS, "deleted", "input_hash", "updated", "updated_by"):
            setattr(self, name, getattr(stored, name))

    def prints_differently_in(self, row_units: Mapping[str, str]) -> bool:
        """A tag that came from a file has no row units yet, and getting them is no edit."""
        return any(row_units.get(key) != name for key, name in self.row_units.items())

    def values(self) -> dict[str, Any]:
        """All that is stored for the valve as a whole, by key, without the blanks."""
        values = {key: getattr(self, key) for key in TAG_KEYS} | self.sheet
        values["valve"] = self.valve and self.valve.model
        return {key: value for key, value in values.items() if value}

    def stored_points(self) -> list[dict[str, str]]:
        return [point.values() for point in self.points.all()] if self.pk else []

    def records(self, points: Iterable[Point] | None = None) -> list[dict[str, Any]]:
        """One record per operating point. A picked valve sets typed coefficients aside."""
        values = self.values()
        if self.valve:
            values = {key: value for key, value in values.items() if key not in TYPED_VALVE_KEYS}
        return [
            values | dict(point) for point in (self.stored_points() if points is None else points)
        ]

    def catalogue(self) -> Catalogue:
        return Catalogue([self.valve.for_sizing()] if self.valve else [], self.project.saved_fluids)


class OperatingPoint(models.Model):
    tag = models.ForeignKey(Tag, models.CASCADE, related_name="points")
    position = models.PositiveSmallIntegerField()
    case = _typed()
    flow = _typed()
    p1 = _typed()
    p2 = _typed()
    dp = _typed()
    t1 = _typed()
    density = _typed()
    specific_gravity = _typed()
    viscosity = _typed()
    vapour_pressure = _typed()
    critical_pressure = _typed()
    ff = _typed()
    molar_mass = _typed()
    gamma = _typed()
    z = _typed()
    gas_fraction = _typed()
    gas_density = _typed()
    kv = _typed()
    cv = _typed()
    travel = _typed()
    line_loss = _typed()

    class Meta:
        ordering = ["position"]
        constraints = [models.UniqueConstraint(fields=["tag", "position"], name="one_per_position")]

    def __str__(self) -> str:
        return self.case

    def values(self) -> dict[str, str]:
        return {key: getattr(self, key) for key in CASE_KEYS if getattr(self, key)}


class TagResults(models.Model):
    """Derived data. It is current only while `key` is `datasheets.freshness.results_key`."""

    tag = models.OneToOneField(Tag, models.CASCADE, primary_key=True, related_name="sized")
    key = models.CharField(max_length=64)
    results = models.JSONField()
    circuit = models.JSONField(default=dict)
    printed_hash = models.CharField(max_length=64, default="")
    changed_lines = models.JSONField(default=list)  # since the last revision
    # What the valve index shows and sorts by.
    size_label = models.CharField(max_length=30, blank=True)
    dn = models.PositiveIntegerField(null=True)
    required_kv = models.FloatField(null=True)
    rated_kv = models.FloatField(null=True)
    typical = models.BooleanField(default=False)
    least_travel = models.FloatField(null=True)
    most_travel = models.FloatField(null=True)
    over_rated = models.BooleanField(default=False)
    errors = models.PositiveSmallIntegerField(default=0)
    warnings = models.PositiveSmallIntegerField(default=0)

    def __str__(self) -> str:
        return f"Results of {self.tag}"

    def restored(self) -> list[Result]:
        return [Result.from_stored(result) for result in self.results]


class SheetFile(models.Model):
    """A draft's PDF. It is current only while `key` is `datasheets.freshness.sheet_key`."""

    tag = models.ForeignKey(Tag, models.CASCADE, related_name="files")
    language = models.CharField(max_length=2)
    record = models.BooleanField(default=False)
    key = models.CharField(max_length=64)
    made = models.DateTimeField(auto_now=True, db_index=True)
    pdf = models.BinaryField()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["tag", "language", "record"], name="one_per_edition")
        ]

    def __str__(self) -> str:
        return f"Sheet of {self.tag} ({self.language})"
