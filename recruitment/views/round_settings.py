"""A round's name, weights, scales and criteria."""

from dataclasses import asdict
from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from recruitment.forms.rounds import CriterionForm, SettingsForm
from recruitment.models import Role, Round
from recruitment.services import rounds
from recruitment.services.editing import lock_notice
from recruitment.views.access import SignedInRequest, for_roles
from recruitment.views.pages import confirm_deletion, posted, submit


@for_roles(Role.HR)
def settings(request: SignedInRequest, round_key: int) -> HttpResponse:
    round_ = get_object_or_404(Round, pk=round_key)
    form = SettingsForm(posted(request), initial={"name": round_.name, **asdict(round_.settings)})

    def save(values: dict[str, Any]) -> HttpResponse:
        rescale = values.pop("rescale")
        rounds.change_settings(round_, values, request.user, rescale=rescale)
        messages.success(request, _("The settings were saved."))
        return redirect("settings", round_key)

    context = {
        "round": round_,
        "section": "settings",
        "title": _("Settings"),
        "form": form,
        "locked": lock_notice(round_),
    }
    return submit(form, save) or render(request, "rounds/settings.html", context)


@for_roles(Role.HR)
def edit_criterion(request: SignedInRequest, round_key: int, key: int = 0) -> HttpResponse:
    round_ = get_object_or_404(Round, pk=round_key)
    criterion = get_object_or_404(round_.criteria, pk=key) if key else None
    form = CriterionForm(posted(request), initial={"name": criterion.name} if criterion else {})

    def save(values: dict[str, Any]) -> HttpResponse:
        rounds.save_criterion(round_, criterion, values["name"], request.user)
        messages.success(request, _("%(name)s was saved.") % values)
        return redirect("settings", round_key)

    context = {
        "round": round_,
        "section": "settings",
        "title": _("Rename the criterion") if criterion else _("Add a criterion"),
        "lead": ""
        if criterion
        else _("Ratings already entered will need this criterion too, unless its weight is 0."),
        "form": form,
        "locked": lock_notice(round_),
        "back": reverse("settings", args=[round_key]),
    }
    return submit(form, save) or render(request, "form_page.html", context)


@for_roles(Role.HR)
def delete_criterion(request: SignedInRequest, round_key: int, key: int) -> HttpResponse:
    round_ = get_object_or_404(Round, pk=round_key)
    criterion = get_object_or_404(round_.criteria, pk=key)
    return confirm_deletion(
        request,
        criterion,
        losses=[
            (_("Ratings"), criterion.ratings.filter(refused=False).count()),
            (_("Weights"), criterion.weights.count()),
        ],
        delete=lambda: rounds.delete_criterion(round_, criterion, request.user),
        back=reverse("settings", args=[round_key]),
        round=round_,
        section="settings",
    )
