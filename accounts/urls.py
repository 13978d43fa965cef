"""The addresses under /accounts/."""

from allauth.account import views as allauth
from django.urls import include, path, re_path

from accounts.views import account, password, signup, teams

urlpatterns = [
    path("", account.account, name="account"),
    path("first/<str:token>/", signup.first_account, name="first_account"),
    path("invitation/<str:token>/", signup.invitation, name="invitation"),
    path("signup/", signup.signup, name="account_signup"),
    path("resume/", account.resume, name="resume"),
    path("tokens/", account.new_token, name="token_new"),
    path("tokens/<int:pk>/revoke/", account.revoke_token, name="token_revoke"),
    path("users/", account.users, name="users"),
    path("users/<int:pk>/", account.change_user, name="user_change"),
    path("teams/", teams.teams, name="teams"),
    path("teams/<int:pk>/", teams.team, name="team"),
    path("teams/<int:pk>/choose/", teams.choose, name="team_choose"),
    path("teams/<int:pk>/leave/", teams.leave, name="team_leave"),
    path("teams/<int:pk>/members/<int:member>/", teams.member, name="team_member"),
    path("teams/<int:pk>/invitations/<int:invitation>/", teams.withdraw, name="team_withdraw"),
    # Only the parts of allauth that the site offers, under the names that allauth looks for.
    path("login/", allauth.login, name="account_login"),
    path("logout/", allauth.logout, name="account_logout"),
    path("inactive/", allauth.account_inactive, name="account_inactive"),
    path("reauthenticate/", allauth.reauthenticate, name="account_reauthenticate"),
    path("password/change/", allauth.password_change, name="account_change_password"),
    path("password/set/", allauth.password_set, name="account_set_password"),
    path("password/reset/", password.reset, name="account_reset_password"),
    path("password/reset/done/", allauth.password_reset_done, name="account_reset_password_done"),
    re_path(
        r"^password/reset/key/(?P<uidb36>[0-9A-Za-z]+)-(?P<key>.+)/$",
        allauth.password_reset_from_key,
        name="account_reset_password_from_key",
    ),
    path(
        "password/reset/key/done/",
        allauth.password_reset_from_key_done,
        name="account_reset_password_from_key_done",
    ),
    path("2fa/", include("allauth.mfa.urls")),
]
