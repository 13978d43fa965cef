"""Valves and their curves, uploaded files, and flow tests."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import fields

from django.db import models
from django.urls import reverse
from django.utils import timezone

from accounts.models import Team, User
from catalog.valves.spec import CurveRow, TypeSpec, ValveSpec
from sizing import valve as sizing

TYPE_FIELDS = tuple(field.name for field in fields(TypeSpec))
VALVE_FIELDS = tuple(f.name for f in fields(ValveSpec) if f.name not in ("type", "points"))


class ValveType(models.Model):
    """A body and trim style, with the factors of its valves fully open."""

    # Without a team it is built in, and its values are typical rather than a maker's.
    team = models.ForeignKey(Team, models.CASCADE, null=True, blank=True, related_name="+")
    name = models.CharField(max_length=200)
    maker = models.CharField(max_length=100, blank=True)
    body = models.CharField(max_length=100, blank=True)
    body_type = models.CharField(max_length=100)
    trim = models.CharField(max_length=100, blank=True)
    flow_direction = models.CharField(max_length=100, blank=True)
    fl = models.FloatField()
    xt = models.FloatField()
    fd = models.FloatField(null=True, blank=True)
    a_eta = models.FloatField(null=True, blank=True)
    strouhal = models.FloatField(null=True, blank=True)
    stages = models.PositiveSmallIntegerField(null=True, blank=True)
    last_stage_ratio = models.FloatField(null=True, blank=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["name"], condition=models.Q(team=None), name="one_builtin_type"
            )
        ]

    def __str__(self) -> str:
        return self.name

    def spec(self) -> TypeSpec:
        return TypeSpec(**{name: getattr(self, name) for name in TYPE_FIELDS})


class ValveQuerySet(models.QuerySet["Valve"]):
    def open_to(self, team_id: int) -> "ValveQuerySet":
        """The built-in valves and the team's own."""
        return self.filter(models.Q(team=None) | models.Q(team=team_id))

    def with_specs(self) -> list[tuple["Valve", ValveSpec]]:
        """Each valve with its spec, in two queries, however many there are."""
        points = defaultdict(list)
        rows = CurvePoint.objects.filter(valve__in=self.order_by().values("pk"))
        for valve_id, travel, kv, fl, xt, fd in rows.values_list(
            "valve", "travel", "kv", "fl", "xt", "fd"
        ):
            points[valve_id].append(CurveRow(travel, kv, fl, xt, fd))
        return [(valve, valve.spec(points[valve.pk])) for valve in self.select_related("type")]

    def for_selection(self) -> dict[int, sizing.Valve]:
        """By id. A team's own come first, for a tie, and then the plainest built-in ones."""
        stored = sorted(self.with_specs(), key=lambda each: (each[0].typical, each[0].pk))
        return {valve.pk: spec.for_sizing(typical=valve.typical) for valve, spec in stored}

    def named(self, team_id: int, model: str) -> "Valve | None":
        """The team's own, if a later release has added a built-in valve of the same name."""
        alike = self.open_to(team_id).filter(model=model).select_related("type")
        return alike.order_by(models.F("team").asc(nulls_last=True)).first()


class Valve(models.Model):
    """One size and trim of a type: what can be bought."""

    team = models.ForeignKey(Team, models.CASCADE, null=True, blank=True, related_name="valves")
    type = models.ForeignKey(ValveType, models.CASCADE, related_name="valves")
    model = models.CharField(max_length=100)
    size_mm = models.FloatField()
    size_label = models.CharField(max_length=20)
    dn = models.PositiveIntegerField()
    characteristic = models.CharField(max_length=20, blank=True)
    rated_kv = models.FloatField()
    rangeability = models.FloatField(null=True, blank=True)
    rotary = models.BooleanField(default=False)
    xfz = models.FloatField(null=True, blank=True)
    kc = models.FloatField(null=True, blank=True)
    inverse_sigma_c = models.FloatField(null=True, blank=True)
    torque_factors = models.CharField(max_length=100, blank=True)
    estimated = models.CharField(max_length=40, blank=True)
    # Raised at every change.
    version = models.PositiveIntegerField(default=1)

    tested_version = models.PositiveIntegerField(default=0)  # the one that a flow test wrote

    objects = ValveQuerySet.as_manager()

    class Meta:
        ordering = ["dn", "rated_kv", "model"]
        constraints = [
            models.UniqueConstraint(
                fields=["model"], condition=models.Q(team=None), name="one_builtin_model"
            ),
            models.UniqueConstraint(fields=["team", "model"], name="one_model_per_team"),
        ]

    def __str__(self) -> str:
        return self.model

    def get_absolute_url(self) -> str:
        return reverse("valve", args=[self.pk])

    @property
    def typical(self) -> bool:
        return self.team_id is None

    @property
    def is_tested(self) -> bool:
        """Whether a flow test wrote it, and neither has changed since."""
        return self.version == self.tested_version

    def spec(self, points: Iterable[CurveRow] | None = None) -> ValveSpec:
        """Pass `points` if they were fetched already."""
        if points is None:
            points = (CurveRow(p.travel, p.kv, p.fl, p.xt, p.fd) for p in self.points.all())
        own = {name: getattr(self, name) for name in VALVE_FIELDS}
        return ValveSpec(type=self.type.spec(), points=tuple(points), **own)

    def for_sizing(self) -> sizing.Valve:
        return self.spec().for_sizing(typical=self.typical)


class CurvePoint(models.Model):
    """A row of a valve's tabulated curve. A valve without rows follows its formula."""

    valve = models.ForeignKey(Valve, models.CASCADE, related_name="points")
    travel = models.FloatField()
    kv = models.FloatField()
    fl = models.FloatField(null=True, blank=True)
    xt = models.FloatField(null=True, blank=True)
    fd = models.FloatField(null=True, blank=True)

    class Meta:
        ordering = ["travel"]
        constraints = [models.UniqueConstraint(fields=["valve", "travel"], name="one_per_travel")]

    def __str__(self) -> str:
        return f"{self.valve} at {self.travel:g}"


class Upload(models.Model):
    """A user's file, kept between its preview and its import."""

    user = models.ForeignKey(User, models.CASCADE, related_name="uploads")
    name = models.CharField(max_length=200)
    content = models.BinaryField()
    created = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return self.name


class FlowTest(models.Model):
    """Bench readings as they were uploaded. Its results are worked out each time."""

    team = models.ForeignKey(Team, models.CASCADE, related_name="flow_tests")
    name = models.CharField(max_length=200)
    content = models.BinaryField()
    settings = models.JSONField(default=dict)  # as the flow tests' `reduce_file` takes them
    valve = models.OneToOneField(Valve, models.SET_NULL, null=True, related_name="flow_test")
    gave = models.JSONField(default=dict)  # the factors that it last wrote to that valve, by key
    created = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("flow_test", args=[self.pk])
