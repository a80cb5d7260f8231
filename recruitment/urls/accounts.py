from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.views import LoginView, LogoutView
from django.urls import path
from django.utils.translation import gettext_lazy as _
from django.views.i18n import set_language

from recruitment.views import accounts

sign_in = LoginView.as_view(
    template_name="form_page.html", extra_context={"title": _("Sign in"), "action": _("Sign in")}
)

urlpatterns = [
    path("sign-in/", sign_in, name="sign-in"),
    path("sign-out/", LogoutView.as_view(), name="sign-out"),
    path("welcome/<str:token>/", accounts.first_admin, name="first-admin"),
    path("language/", login_not_required(set_language), name="language"),
]
