from django.db import models

from accounts.models import Team


class HeadingRule(models.Model):
    """How a team has told us to read a column of its lists."""

    team = models.ForeignKey(Team, models.CASCADE, related_name="+")
    text = models.CharField(max_length=400)  # the folded heading
    heading = models.JSONField()  # the fields of a `Heading`

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["team", "text"], name="one_rule_per_heading")
        ]

    def __str__(self) -> str:
        return self.text
