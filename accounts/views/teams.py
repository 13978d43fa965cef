"""The pages of a user's teams, and of one team's members and invitations."""

from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from accounts.access import asker, choose_team, current_team, team_for
from accounts.forms import InvitationForm, TeamForm
from accounts.membership import invitations
from accounts.membership.teams import set_role
from accounts.models import Membership, Role, Team
from accounts.once import once
from accounts.permissions import Right, by_method, rights_in_team


@once
def teams(request: HttpRequest) -> HttpResponse:
    form = TeamForm(request.POST or None)
    if form.is_valid():
        with transaction.atomic():
            made = form.save()
            Membership.objects.create(team=made, user=asker(request), role=Role.OWNER)
        return redirect("team", made.pk)
    memberships = asker(request).memberships.select_related("team").order_by("team__name")
    context = {"form": form, "memberships": memberships, "current": current_team(request)}
    return render(request, "accounts/teams.html", context)


@once
def team(request: HttpRequest, pk: int) -> HttpResponse:
    shown = team_for(request, pk, by_method(request, Right.SEE_TEAM, Right.ADMIT))
    # The form has its own copy of the team, so that a refused name does not head the page.
    renaming = TeamForm(
        request.POST if "name" in request.POST else None, instance=Team.objects.get(pk=pk)
    )
    inviting = InvitationForm(request.POST if "email" in request.POST else None, roles=list(Role))
    if renaming.is_valid():
        renaming.save()
        return redirect("team", pk)
    if inviting.is_valid():
        invitations.invite(
            request, inviting.cleaned_data["email"], inviting.cleaned_data["role"], shown
        )
        return redirect("team", pk)
    context = {
        "team": shown,
        "may": rights_in_team(asker(request), pk),
        "memberships": shown.memberships.select_related("user").order_by("user__email"),
        "invitations": shown.invitations.filter(project_name="", expires__gt=timezone.now()),
        "roles": Role.choices,
        "renaming": renaming,
        "inviting": inviting,
    }
    return render(request, "accounts/team.html", context)


@require_POST
def choose(request: HttpRequest, pk: int) -> HttpResponse:
    """Makes it the team that new things go to."""
    choose_team(request, team_for(request, pk, Right.MANAGE))
    return redirect("teams")


def _change_role(request: HttpRequest, membership: Membership, role: str | None) -> HttpResponse:
    """None removes the member."""
    if not set_role(membership, role):
        messages.error(request, _("A team must keep an owner. Make someone else an owner first."))
    elif role is None and membership.user == request.user:
        return redirect("teams")
    return redirect("team", membership.team_id)


@require_POST
@once
def member(request: HttpRequest, pk: int, member: int) -> HttpResponse:
    """Changes a member's role, or removes them."""
    membership = get_object_or_404(team_for(request, pk, Right.ADMIT).memberships, pk=member)
    if "remove" in request.POST:
        return _change_role(request, membership, None)
    role = request.POST.get("role", "")
    if role not in Role.values:
        role = membership.role
    return _change_role(request, membership, role)


@require_POST
@once
def leave(request: HttpRequest, pk: int) -> HttpResponse:
    membership = team_for(request, pk, Right.SEE_TEAM).memberships.get(user=asker(request))
    return _change_role(request, membership, None)


@require_POST
@once
def withdraw(request: HttpRequest, pk: int, invitation: int) -> HttpResponse:
    get_object_or_404(team_for(request, pk, Right.ADMIT).invitations, pk=invitation).delete()
    return redirect("team", pk)
