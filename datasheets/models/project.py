from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from accounts.models import Team, User
from datasheets.preferences import Preferences

LANGUAGES = [("en", "English"), ("it", "Italiano")]


class ProjectQuerySet(models.QuerySet["Project"]):
    def visible_to(self, user: User) -> "ProjectQuerySet":
        return self.filter(team__memberships__user=user)


class Project(models.Model):
    team = models.ForeignKey(Team, models.PROTECT, related_name="projects", verbose_name=_("Team"))
    name = models.CharField(_("Project name"), max_length=120)
    client = models.CharField(_("Client"), max_length=120, blank=True)
    plant = models.CharField(_("Plant"), max_length=120, blank=True)
    number = models.CharField(
        _("Project number"),
        max_length=120,
        blank=True,
        help_text=_("If empty, the sheet shows the project's name."),
    )
    document = models.CharField(_("Document no."), max_length=120, blank=True)
    logo = models.BinaryField(blank=True, default=b"")  # a PNG that we encoded
    units = models.CharField(
        _("Units"),
        max_length=6,
        default="metric",
        choices=[("metric", _("Metric")), ("us", _("US"))],
    )
    convert_units = models.BooleanField(
        _("Convert typed values to these units on the sheet"),
        default=False,
        help_text=_("Otherwise each value is printed in the unit that it was typed in."),
    )
    coefficient = models.CharField(
        _("Flow coefficient"), max_length=2, default="Kv", choices=[("Kv", "Kv"), ("Cv", "Cv")]
    )
    language = models.CharField(
        _("Language of the sheets"), max_length=2, default="en", choices=LANGUAGES
    )
    created = models.DateTimeField(auto_now_add=True)

    objects = ProjectQuerySet.as_manager()

    class Meta:
        ordering = ["name", "pk"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("project", args=[self.pk])

    @property
    def preferences(self) -> Preferences:
        return Preferences(self.units, self.coefficient, self.convert_units)

    @property
    def title_block(self) -> dict[str, str]:
        return {
            "client": self.client,
            "plant": self.plant,
            "project": self.number or self.name,
            "document": self.document,
        }
