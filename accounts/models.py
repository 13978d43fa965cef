"""Users, teams, memberships, invitations and API tokens."""

from typing import ClassVar

from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.db import models, transaction
from django.utils.translation import gettext_lazy as _


class UserManager(BaseUserManager["User"]):
    @transaction.atomic
    def create_user(
        self, email: str, password: str | None = None, name: str = "", *, own_team: bool = True
    ) -> "User":
        """Projects belong to teams, so someone who joins none gets one of their own."""
        user = self.model(email=email.strip().lower(), name=name, is_admin=not self.exists())
        user.set_password(password)
        user.save()
        if own_team:
            team = Team.objects.create(name=str(user)[:100])
            Membership.objects.create(team=team, user=user, role=Role.OWNER)
        return user


class User(AbstractBaseUser):
    email = models.EmailField(_("Email"), unique=True)
    name = models.CharField(_("Name"), max_length=100, blank=True)
    is_active = models.BooleanField(default=True)
    is_admin = models.BooleanField(default=False)  # of accounts; it gives no right to any project
    # The installation's first account. Unique, so that its link cannot be used twice in a race.
    is_first = models.BooleanField(default=False)

    objects: ClassVar[UserManager] = UserManager()

    USERNAME_FIELD = EMAIL_FIELD = "email"

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["is_first"], condition=models.Q(is_first=True), name="one_first_account"
            )
        ]

    def __str__(self) -> str:
        return self.name or self.email


class Team(models.Model):
    name = models.CharField(_("Team"), max_length=100)
    members: "models.ManyToManyField[User, Membership]" = models.ManyToManyField(
        User, through="Membership", related_name="teams"
    )

    class Meta:
        ordering = ["name", "pk"]

    def __str__(self) -> str:
        return self.name


class Role(models.TextChoices):
    ENGINEER = "engineer", _("Engineer")
    VIEWER = "viewer", _("Viewer")
    OWNER = "owner", _("Owner")


class Membership(models.Model):
    team = models.ForeignKey(Team, models.CASCADE, related_name="memberships")
    user = models.ForeignKey(User, models.CASCADE, related_name="memberships")
    role = models.CharField(max_length=10, choices=Role)
    is_chosen = models.BooleanField(default=False)  # the user works in this team

    class Meta:
        constraints = [models.UniqueConstraint(fields=["team", "user"], name="one_membership")]

    def __str__(self) -> str:
        return f"{self.user} in {self.team}"


class Invitation(models.Model):
    team = models.ForeignKey(Team, models.CASCADE, related_name="invitations")
    project_name = models.CharField(max_length=120, blank=True)  # if it is to one project alone
    email = models.EmailField()
    role = models.CharField(max_length=10, choices=Role)
    secret_hash = models.CharField(max_length=64, unique=True)
    invited_by = models.ForeignKey(User, models.CASCADE, related_name="+")
    expires = models.DateTimeField()

    def __str__(self) -> str:
        return self.email


class Token(models.Model):
    user = models.ForeignKey(User, models.CASCADE, related_name="tokens")
    label = models.CharField(max_length=100, blank=True)
    start = models.CharField(max_length=10)  # enough to recognise it by
    secret_hash = models.CharField(max_length=64, unique=True)
    used = models.DateTimeField(null=True)

    def __str__(self) -> str:
        return self.start
