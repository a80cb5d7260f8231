"""Changing something in a run's frozen round and running it again."""

from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from recruitment.forms.what_if import WhatIfForm
from recruitment.models import Role
from recruitment.services.decision import origin_of
from recruitment.services.runs import snapshot_of
from recruitment.services.what_if import start_what_if
from recruitment.views.access import SignedInRequest, for_roles
from recruitment.views.finding import get_run
from recruitment.views.pages import posted, submit


@for_roles(Role.RECRUITER)
def what_if(request: SignedInRequest, round_key: int, number: int) -> HttpResponse:
    run = get_run(round_key, number)
    origin = origin_of(run)
    if origin.pk != run.pk:  # a refill's pins are real offers, which only their answers change
        return redirect(reverse("what-if", args=[round_key, origin.number], query=request.GET))
    snapshot = snapshot_of(run)
    applicant, position = request.GET.get("applicant", ""), request.GET.get("position", "")
    form = WhatIfForm(posted(request), snapshot, applicant, position)
    if started := submit(form, lambda values: start_what_if(run, values["snapshot"], request.user)):
        return redirect(started)
    context = {
        "round": run.round,
        "section": "decide",
        "title": _("What if…"),
        "run": run,
        "form": form,
        "applicants": form.labels.applicants.values(),
        "positions": [(form.labels.positions[at], quota) for at, quota in snapshot.quotas.items()],
    }
    return render(request, "decisions/what_if.html", context)
