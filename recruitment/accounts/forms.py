"""The forms for signing in, accounts and passwords."""

from typing import Any

from django import forms
from django.conf import settings
from django.contrib.auth.forms import AuthenticationForm, UsernameField
from django.contrib.auth.password_validation import validate_password
from django.contrib.auth.validators import UnicodeUsernameValidator
from django.utils.html import format_html
from django.utils.translation import gettext, ngettext
from django.utils.translation import gettext_lazy as _

from recruitment.common.text import EMAIL_LENGTH, NAME_LENGTH
from recruitment.common.web.forms import LineField
from recruitment.models import Role, User
from recruitment.models.sign_ins import SignInMeans, SignInObstacle

ROLE_DUTIES = {
    Role.HR: _("Sets up rounds, enters and imports data, and sends applicants their links."),
    Role.RECRUITER: _(
        "Starts the matching, compares the options, signs one off and records offers."
    ),
    Role.INTERVIEWER: _("Marks the applicants of the positions they are given, and sees no more."),
    Role.ADMIN: _(
        "Does all that HR and recruiters do. Also exports the result, manages accounts, reads the "
        "audit trail and erases personal data."
    ),
}


def _password_field(label: Any, autocomplete: str, **options: Any) -> forms.CharField:
    widget = forms.PasswordInput({"autocomplete": autocomplete})
    return forms.CharField(label=label, strip=False, widget=widget, **options)


class SignInForm(AuthenticationForm):
    def refusal(self) -> tuple[User | None, SignInObstacle] | None:
        """Return whose password was refused and why, or None if a field was not filled in."""
        if not self.non_field_errors():
            return None
        account = User.objects.named(self.cleaned_data["username"])
        if account is None:
            return None, SignInObstacle.UNKNOWN_USERNAME
        if getattr(self.request, "axes_locked_out", False):
            return account, SignInObstacle.LOCKED_OUT
        if not account.is_active:
            return account, SignInObstacle.DEACTIVATED
        return account, SignInObstacle.WRONG_PASSWORD

    def get_invalid_login_error(self) -> forms.ValidationError:
        if not getattr(self.request, "axes_locked_out", False):
            return forms.ValidationError(gettext("That username and password do not match."))
        minutes = settings.AXES_COOLOFF_TIME.seconds // 60
        message = ngettext(
            "Too many wrong passwords for this username. Try again in %(count)d minute.",
            "Too many wrong passwords for this username. Try again in %(count)d minutes.",
            minutes,
        )
        return forms.ValidationError(message % {"count": minutes})


class ForgotPasswordForm(forms.Form):
    who = UsernameField(label=_("Username or email"), max_length=EMAIL_LENGTH)


class IdentityForm(forms.Form):
    username = UsernameField(
        label=_("Username"),
        max_length=150,
        validators=[UnicodeUsernameValidator()],
        help_text=_("Letters, digits and @ . + - _ only. It cannot be changed later."),
    )
    name = LineField(label=_("Name"), max_length=NAME_LENGTH, required=False)
    email = forms.EmailField(label=_("Email"), max_length=EMAIL_LENGTH, required=False)


class AccountForm(IdentityForm):
    roles = forms.MultipleChoiceField(
        label=_("Roles"),
        widget=forms.CheckboxSelectMultiple,
        choices=lambda: [
            (role.value, format_html("<span>{}<small>{}</small></span>", role.label, duties))
            for role, duties in ROLE_DUTIES.items()
        ],
        error_messages={"required": _("Choose at least one role.")},
    )
    means = forms.ChoiceField(
        label=_("How they sign in"),
        widget=forms.RadioSelect,
        choices=[(each.value, each.label) for each in (SignInMeans.PROVIDER, SignInMeans.PASSWORD)],
        initial=SignInMeans.PROVIDER,
        required=False,
    )

    field_order = ["username", "name", "email", "means", "roles"]

    def __init__(self, data: Any, account: User | None = None) -> None:
        super().__init__(data)
        if account or not (settings.SIGN_ON and settings.PASSWORDS_ON):
            del self.fields["means"]
        if account:
            del self.fields["username"]
            self.initial = {"name": account.name, "email": account.email, "roles": account.roles}
        else:  # it is somebody else's, so the browser should not offer the admin's own
            self.fields["username"].widget.attrs["autocomplete"] = "off"
        if account and account.has_provider_roles:
            del self.fields["roles"]
        elif settings.SIGN_ON and settings.SIGN_ON.role_groups:
            self.fields["roles"].help_text = _(
                "Once the account is tied to single sign-on, its groups there replace these roles."
            )


class _PasswordForm(forms.Form):
    def __init__(self, data: Any, account: User | None = None) -> None:
        super().__init__(data)
        self.account = account


class NewPasswordForm(_PasswordForm):
    password1 = _password_field(
        _("New password"),
        "new-password",
        help_text=_("At least 10 characters. A few unrelated words make a good one."),
    )
    password2 = _password_field(_("New password again"), "new-password")

    def clean_password1(self) -> str:
        password: str = self.cleaned_data["password1"]
        typed = {field: self.cleaned_data.get(field, "") for field in IdentityForm.base_fields}
        validate_password(password, self.account or User(**typed))
        return password

    def clean_password2(self) -> str:
        again: str = self.cleaned_data["password2"]
        if self.cleaned_data.get("password1", again) != again:
            raise forms.ValidationError(gettext("The two passwords differ."))
        return again


class OwnPasswordForm(_PasswordForm):
    old_password = _password_field(_("Current password"), "current-password")

    def clean_old_password(self) -> str:
        password: str = self.cleaned_data["old_password"]
        if not (self.account and self.account.check_password(password)):
            raise forms.ValidationError(gettext("That is not your current password."))
        return password


class ChangePasswordForm(NewPasswordForm, OwnPasswordForm):
    """The current password, and a new one."""


class FirstAdminForm(NewPasswordForm, IdentityForm):
    """The first admin's username, name, email and password."""
