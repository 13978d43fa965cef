from collections.abc import Mapping

from django.db import models

from accounts.models import Team
from datasheets.exchange.tables.headings import Heading


class HeadingRule(models.Model):
    """How a team has told us to read a column of its lists."""

    team = models.ForeignKey(Team, models.CASCADE, related_name="+")
    text = models.CharField(max_length=400)  # the folded heading
    heading = models.JSONField()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["team", "text"], name="one_rule_per_heading")
        ]

    def __str__(self) -> str:
        return self.text

    @classmethod
    def of_team(cls, team_id: int) -> dict[str, Heading]:
        return {rule.text: Heading(**rule.heading) for rule in cls.objects.filter(team=team_id)}

    @classmethod
    def remember(cls, team_id: int, corrections: Mapping[str, Heading]) -> None:
        for text, heading in corrections.items():
            cls.objects.update_or_create(
                team_id=team_id, text=text[:400], defaults={"heading": heading._asdict()}
            )
