from django.contrib.auth import login
from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.crypto import constant_time_compare
from django.utils.translation import gettext as _

from recruitment.forms.accounts import FirstAdminForm
from recruitment.services.first_admin import first_admin_token
from recruitment.views.pages import posted


@login_not_required
def first_admin(request: HttpRequest, token: str) -> HttpResponse:
    expected = first_admin_token()
    if expected is None or not constant_time_compare(token, expected):
        raise Http404
    form = FirstAdminForm(posted(request))
    if form.is_valid():
        form.instance.is_admin = True
        login(request, form.save())
        return redirect("rounds")
    context = {"title": _("Create the admin"), "form": form, "action": _("Create the admin")}
    return render(request, "form_page.html", context)
