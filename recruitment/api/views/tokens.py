"""The page on which staff make and revoke API tokens."""

from django.contrib import messages
from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _

from recruitment.api.forms import TokenForm
from recruitment.api.tokens import create_token, revoke_token
from recruitment.common.web.access import SignedInRequest, for_roles
from recruitment.common.web.navigation import STAFF
from recruitment.common.web.pages import page_of, post_data, render_page, submit
from recruitment.models import ApiToken, User


@for_roles(*STAFF)
def token_list(request: SignedInRequest) -> HttpResponse:
    """List the tokens. A new one is shown in the answer to its POST, so no session stores it."""
    user = request.user
    form = TokenForm(post_data(request), user)
    secret = submit(
        form, lambda values: create_token(values.get("account") or user, values["name"], user)
    )
    return render_page(
        request,
        "api/tokens.html",
        _("API tokens"),
        form=form,
        secret=secret,
        page=page_of(request, _tokens_shown_to(user)),
    )


@for_roles(*STAFF)
def revoke(request: SignedInRequest, key: int) -> HttpResponse:
    """Ask before revoking the token, and revoke it on POST."""
    token = get_object_or_404(_tokens_shown_to(request.user), pk=key)
    if request.method != "POST":
        title = _("Revoke the token “%(name)s”?") % {"name": token.name}
        return render_page(request, "api/revoke.html", title, token=token)
    revoke_token(token, request.user)
    messages.success(request, _("The token “%(name)s” no longer works.") % {"name": token.name})
    return redirect("api-tokens")


def _tokens_shown_to(user: User) -> QuerySet[ApiToken]:
    tokens = ApiToken.objects.select_related("user")
    return tokens if user.is_admin else tokens.filter(user=user)
