from allauth.account import views as allauth
from django.contrib.auth.decorators import login_not_required
from django.urls import path
from django.views.i18n import set_language

from timetabling.accounts.setup import is_set_up
from timetabling.accounts.views import account, entry, join, members

sign_in = allauth.LoginView.as_view(extra_context={"is_set_up": is_set_up})

urlpatterns = [
    path("setup/<str:token>/", entry.set_up, name="setup"),
    path("sign-in/", sign_in, name="account_login"),
    path("sign-out/", allauth.logout, name="account_logout"),
    path("language/", login_not_required(set_language), name="set_language"),
    path("account/", account.own_account, name="own_account"),
    path("password/", entry.forgotten_password, name="account_reset_password"),
    path(
        "password/<int:user_id>/<int:issuer_id>/<str:token>/",
        entry.new_password,
        name="new_password",
    ),
    path("schools/<int:school_id>/members/", members.school_members, name="school_members"),
    path("networks/<int:network_id>/members/", members.network_members, name="network_members"),
    path("members/<int:membership_id>/", members.member, name="member"),
    path("members/<int:membership_id>/remove/", members.remove_member, name="remove_member"),
    path("members/<int:membership_id>/password/", members.password_link, name="password_link"),
    path(
        "invitations/<int:invitation_id>/renew/", members.renew_invitation, name="renew_invitation"
    ),
    path(
        "invitations/<int:invitation_id>/revoke/",
        members.revoke_invitation,
        name="revoke_invitation",
    ),
    path("join/<str:token>/", join.join, name="join"),
]
