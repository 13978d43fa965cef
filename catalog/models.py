from django.db import models

from accounts.models import Team
from sizing import valve as sizing
from sizing.curves import Characteristic, Curve, FormulaCurve, TableCurve
from sizing.pipes import ValveSize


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

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["name"], condition=models.Q(team=None), name="one_builtin_type"
            )
        ]

    def __str__(self) -> str:
        return self.name

    def for_sizing(self) -> sizing.Style:
        keys = ("maker", "body_type", "trim", "flow_direction")
        description = {key: getattr(self, key) for key in keys if getattr(self, key)}
        return sizing.Style(
            self.fl, self.xt, self.fd, self.a_eta, self.strouhal, self.team_id is None, description
        )


class ValveQuerySet(models.QuerySet["Valve"]):
    def open_to(self, team_id: int) -> "ValveQuerySet":
        return self.filter(models.Q(team=None) | models.Q(team=team_id))

    def named(self, team_id: int, model: str) -> "Valve | None":
        return self.open_to(team_id).filter(model=model).select_related("type").first()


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
    # Raised at every change, which makes the results of the tags that use the valve stale.
    version = models.PositiveIntegerField(default=1)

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

    def for_sizing(self, points: list["CurvePoint"] | None = None) -> sizing.Valve:
        """`points` is the curve of a valve that is not stored."""
        style = self.type.for_sizing()
        characteristic = Characteristic(self.characteristic) if self.characteristic else None
        points = list(self.points.all()) if points is None else points
        curve: Curve | None = None
        if points:
            columns = ([getattr(p, key) for p in points] for key in CurvePoint.COLUMNS)
            curve = TableCurve.of(*(() if None in column else column for column in columns))
        elif characteristic and self.rangeability:
            curve = FormulaCurve(characteristic, self.rated_kv, self.rangeability)
        return sizing.Valve(
            style.fl,
            style.xt,
            style.fd or sizing.GLOBE_FD,
            ValveSize(self.size_mm / 1e3, self.dn, self.size_label),
            self.rated_kv,
            self.rangeability,
            characteristic,
            curve,
            self.model,
            style.typical,
            style.description,
            style.a_eta or sizing.PLAIN_A_ETA,
            style.strouhal or sizing.PLAIN_STROUHAL,
        )


class CurvePoint(models.Model):
    """A row of a valve's tabulated curve. A valve without rows follows its formula."""

    COLUMNS = ("travel", "kv", "fl", "xt", "fd")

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
