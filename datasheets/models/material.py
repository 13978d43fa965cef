from functools import lru_cache

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from accounts.models import Team
from sizing.mechanical.materials import Material
from sizing.mechanical.reading.rating_table import read_rating_table

MAX_TABLE = 5000  # letters
_TEMPERATURES = [MinValueValidator(-273), MaxValueValidator(1200)]
_table_of = lru_cache(maxsize=256)(read_rating_table)


def names_in(text: str) -> tuple[str, ...]:
    """Those that semicolons separate."""
    return tuple(name.strip() for name in text.split(";") if name.strip())


class SavedMaterial(models.Model):
    """A team's own body material. Tags name it on their line, and it wins over our tables."""

    team = models.ForeignKey(Team, models.CASCADE, related_name="materials")
    name = models.CharField(_("Name"), max_length=80)
    other_names = models.CharField(
        _("Other names"), max_length=300, blank=True, help_text=_("Separated by semicolons.")
    )
    least_temperature = models.FloatField(_("Lowest temperature, °C"), validators=_TEMPERATURES)
    most_temperature = models.FloatField(_("Highest temperature, °C"), validators=_TEMPERATURES)
    is_grey_iron = models.BooleanField(_("It is a grey iron"), default=False)
    ratings = models.TextField(_("Ratings, in bar"), max_length=MAX_TABLE, blank=True)  # as typed
    source = models.CharField(_("Source of these figures"), max_length=200, blank=True)

    class Meta:
        ordering = ["name", "pk"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("material", args=[self.pk])

    def rating_names(self) -> list[str]:
        return [str(each.rating) for each in _table_of(self.ratings)]

    def for_checks(self) -> Material:
        return Material(
            name=self.name,
            least_temperature=self.least_temperature,
            most_temperature=self.most_temperature,
            family="grey iron" if self.is_grey_iron else "",
            other_names=names_in(self.other_names),
            own_ratings=_table_of(self.ratings),
            source=self.source,
            is_teams=True,
        )
