"""The admin's page for the organisation, and its logo for everybody."""

import zoneinfo
from functools import cache
from typing import Any

from django import forms
from django.conf import settings
from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, pgettext_lazy

from recruitment.accounts.logo_files import MOST_KILOBYTES, Logo, read_logo
from recruitment.accounts.organisation import save_logo, save_organisation
from recruitment.common.text import NAME_LENGTH
from recruitment.common.web.access import SignedInRequest, for_roles
from recruitment.common.web.forms import EditForm, LineField, as_field_error
from recruitment.common.web.pages import post_data, render_page, submit
from recruitment.common.wording import deadline_text
from recruitment.models import Organisation, Role


class OrganisationForm(EditForm):
    name = LineField(
        label=pgettext_lazy("of a thing", "Name"), max_length=NAME_LENGTH, required=False
    )
    logo = forms.FileField(
        label=gettext_lazy("Logo"),
        required=False,
        widget=forms.FileInput({"accept": "image/png,image/jpeg"}),
    )
    remove_logo = forms.BooleanField(label=gettext_lazy("Remove the logo"), required=False)
    time_zone = forms.ChoiceField(label=gettext_lazy("Time zone"), required=False)

    def __init__(self, request: HttpRequest, organisation: Organisation) -> None:
        initial = {"name": organisation.name, "time_zone": organisation.time_zone}
        super().__init__(post_data(request), initial)
        self.files = request.FILES
        if not organisation.logo_type:
            del self.fields["remove_logo"]
        self.fields["logo"].help_text = _("PNG or JPEG, up to %(most)d KB.") % {
            "most": MOST_KILOBYTES
        }
        zone = self.fields["time_zone"]
        zone.widget.attrs["data-this-device"] = _("This device’s")
        default = _("The server’s (%(zone)s)") % {"zone": settings.TIME_ZONE}
        zone.choices = [("", default), *_zones_by_region().items()]  # type: ignore[attr-defined]
        zone.help_text = _(
            "All times are shown and typed in it. It is now %(now)s. Closing dates that are "
            "already set stay at the same moment, so check them after a change."
        ) % {"now": deadline_text(timezone.now())}

    def clean_logo(self) -> Logo | None:
        if (file := self.cleaned_data["logo"]) is None:
            return None
        with as_field_error():
            return read_logo(file.read(MOST_KILOBYTES * 1024 + 1))


@cache
def _zones_by_region() -> dict[str, list[tuple[str, str]]]:
    """List the zones of places, city first, so that typing in the list finds one."""
    regions: dict[str, list[tuple[str, str]]] = {"UTC": [("UTC", "UTC")]}
    for name in sorted(zoneinfo.available_timezones()):
        region, _slash, place = name.partition("/")
        if place and region != "Etc":  # whose signs are the reverse of what people expect
            regions.setdefault(region, []).append((name, f"{place.replace('_', ' ')} ({region})"))
    return regions


@for_roles(Role.ADMIN)
def organisation_page(request: SignedInRequest) -> HttpResponse:
    @transaction.atomic
    def save(values: dict[str, Any]) -> bool:
        save_organisation(values["name"], values["time_zone"], request.user)
        if values["logo"] or values.get("remove_logo"):
            save_logo(values["logo"], request.user)
        return True

    form = OrganisationForm(request, Organisation.current())
    if submit(form, save):
        messages.success(request, _("Saved."))
        return redirect("organisation")
    return render_page(request, "accounts/organisation.html", _("Organisation"), form=form)


@login_not_required
def logo(request: HttpRequest) -> HttpResponse:
    organisation = get_object_or_404(Organisation, logo__isnull=False)
    return HttpResponse(organisation.logo, organisation.logo_type)
