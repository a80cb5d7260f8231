"""The pages for signing in, creating the first admin and choosing a password."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.conf import settings
from django.contrib import messages
from django.contrib.auth import update_session_auth_hash
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.views import LoginView
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.crypto import constant_time_compare
from django.utils.translation import gettext as _

from recruitment.accounts import changes, password_links
from recruitment.accounts.first_admin import create_first_admin, first_admin_token
from recruitment.accounts.forms import (
    ChangePasswordForm,
    FirstAdminForm,
    ForgotPasswordForm,
    IdentityForm,
    NewPasswordForm,
    SignInForm,
)
from recruitment.accounts.one_time_links import PASSWORD_LINK, SIGN_IN_LINK
from recruitment.accounts.signing_in import begin_session, record_refusal
from recruitment.accounts.views.refusals import dead_link, no_passwords_page
from recruitment.common.web.access import SignedInRequest
from recruitment.common.web.pages import post_data, render_page, site_url, submit
from recruitment.models import User
from recruitment.models.sign_ins import SignInMeans


class _SignInView(LoginView):
    template_name = "accounts/sign_in.html"
    form_class = SignInForm

    def form_valid(self, form: Any) -> HttpResponse:
        begin_session(self.request, form.get_user(), SignInMeans.PASSWORD)
        return HttpResponseRedirect(self.get_success_url())

    def form_invalid(self, form: Any) -> HttpResponse:
        if refusal := form.refusal():
            record_refusal(self.request, *refusal)
        return super().form_invalid(form)


def needs_passwords(view: Callable[..., HttpResponse]) -> Callable[..., HttpResponse]:
    """Answer with a page that says so, while passwords are switched off."""

    @wraps(view)
    def guarded(request: HttpRequest, **route: Any) -> HttpResponse:
        return view(request, **route) if settings.PASSWORDS_ON else no_passwords_page(request)

    return guarded


@login_not_required
def sign_in(request: HttpRequest) -> Any:
    context = {"title": _("Sign in"), "is_new": not User.objects.exists()}
    if not settings.PASSWORDS_ON:
        if request.method == "POST":
            return no_passwords_page(request)
        context["form"] = None
    elif request.method == "POST":
        request.session.clear_expired()
    return _SignInView.as_view(extra_context=context)(request)


@login_not_required
def sign_in_by_link(request: HttpRequest, token: str) -> HttpResponse:
    """Sign in on POST only, since chat programs open a link to show a preview of it."""
    if request.method == "POST":
        with changes.locking_accounts():
            if account := SIGN_IN_LINK.account_of(token):
                return _sign_in_as(request, account, SignInMeans.SERVER_LINK)
    elif account := SIGN_IN_LINK.account_of(token):
        return render_page(request, "accounts/sign_in_link.html", _("Sign in"), account=account)
    return dead_link(request)


@login_not_required
def first_admin(request: HttpRequest, token: str) -> HttpResponse:
    expected = first_admin_token()
    if expected is None or not constant_time_compare(token, expected):
        return dead_link(request)
    if settings.PASSWORDS_ON:
        form: IdentityForm = FirstAdminForm(post_data(request))
    else:
        form = IdentityForm(post_data(request))
    if admin := submit(form, lambda values: create_first_admin(values, values.get("password1"))):
        means = SignInMeans.PASSWORD_LINK if admin.has_password else SignInMeans.SERVER_LINK
        return _sign_in_as(request, admin, means)
    return render_page(
        request,
        "accounts/first_admin.html",
        _("Welcome to Rightseat"),
        lead=_("Create the admin’s account. You can add colleagues afterwards."),
        form=form,
        action=_("Create the admin"),
    )


@login_not_required
@needs_passwords
def set_password(request: HttpRequest, token: str) -> HttpResponse:
    account = PASSWORD_LINK.account_of(token)
    if account is None:
        return dead_link(request)
    form = NewPasswordForm(post_data(request), account)
    if saved := submit(form, lambda values: password_links.use_link(token, values["password1"])):
        messages.success(request, _("Your password is set, and you are signed in."))
        return _sign_in_as(request, saved, SignInMeans.PASSWORD_LINK)
    return render_page(
        request,
        "accounts/set_password.html",
        _("Choose your password"),
        form=form,
        account=account,
        action=_("Set the password"),
    )


@login_not_required
@needs_passwords
def forgot_password(request: HttpRequest) -> HttpResponse:
    form = ForgotPasswordForm(post_data(request))
    if settings.SENDS_EMAIL and form.is_valid():
        password_links.request_link(form.cleaned_data["who"], site_url(request))
        messages.success(
            request, _("If that account has an email address, a link is on its way to it.")
        )
        return redirect("sign-in")
    return render_page(
        request,
        "accounts/forgot_password.html",
        _("Forgot your password?"),
        form=form if settings.SENDS_EMAIL else None,
        action=_("Email me a link"),
    )


@needs_passwords
def change_password(request: SignedInRequest) -> HttpResponse:
    form = ChangePasswordForm(post_data(request), request.user)
    if form.is_valid():
        changes.set_password(request.user, form.cleaned_data["password1"], request.user)
        update_session_auth_hash(request, request.user)
        messages.success(request, _("Your password was changed."))
        return redirect("rounds")
    return render_page(
        request,
        "common/form_page.html",
        _("Change password"),
        lead=_("You stay signed in here, and are signed out everywhere else."),
        form=form,
        action=_("Change the password"),
        back=reverse("rounds"),
    )


def _sign_in_as(request: HttpRequest, account: User, means: SignInMeans) -> HttpResponse:
    begin_session(request, account, means)
    has_no_way_in = settings.SIGN_ON and not (account.has_password or account.is_tied)
    return redirect("tie-own-account" if has_no_way_in else "rounds")
