"""Changing something in a run's frozen round and running it again."""

from itertools import zip_longest

from django.http import HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext as _

from recruitment.common.web.access import SignedInRequest, for_roles, in_round
from recruitment.common.web.pages import post_data, render_page, submit
from recruitment.deciding.signable import obstacle
from recruitment.models import Role, Round
from recruitment.solving.decoded_runs import origin_of, snapshot_of
from recruitment.solving.forms.what_if import WhatIfForm
from recruitment.solving.lookups import get_run
from recruitment.solving.what_if import start_what_if


@for_roles(Role.RECRUITER)
@in_round("decide")
def what_if(request: SignedInRequest, round_: Round, number: int) -> HttpResponse:
    run = get_run(round_, number)
    if not run.is_frozen:
        return redirect(run)
    snapshot = snapshot_of(run)
    if run.is_refill and snapshot.refill is None:  # it cannot tell offers from a recruiter's pins
        origin = origin_of(run)
        return redirect(reverse("what-if", args=[round_.pk, origin.number], query=request.GET))
    applicants, positions = request.GET.getlist("applicant"), request.GET.getlist("position")
    asked = zip_longest(applicants, positions, fillvalue="")
    form = WhatIfForm(post_data(request), snapshot, dict(asked))
    if started := submit(form, lambda values: start_what_if(run, values["snapshot"], request.user)):
        return redirect(started)
    return render_page(
        request,
        "solving/what_if.html",
        _("What if…"),
        run=run,
        obstacle=obstacle(run) if run.is_refill else None,
        form=form,
        has_incumbents=any(each.home for each in snapshot.data.applicants),
        applicants=form.labels.applicants.values(),
        positions=[(form.labels.positions[at], seats) for at, seats in snapshot.open_seats.items()],
    )
