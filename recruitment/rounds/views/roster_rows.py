"""The pages on which HR types or pastes many positions or applicants as rows."""

from functools import partial

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from recruitment.common.web.access import SignedInRequest, for_roles, in_round
from recruitment.common.web.pages import post_data, render_page
from recruitment.models import Role, Round
from recruitment.rounds.forms.roster_rows import (
    MOST_ROWS,
    ApplicantRowForm,
    PositionRowForm,
    RowGrid,
)
from recruitment.rounds.position_finder import PositionFinder
from recruitment.rounds.roster_rows import add_applicants, add_positions


@for_roles(Role.HR)
@in_round("positions")
def position_rows(request: SignedInRequest, round_: Round) -> HttpResponse:
    grid = RowGrid(PositionRowForm, post_data(request))
    if grid.is_valid() and grid.save(lambda rows: add_positions(round_, rows, request.user)):
        count = len(grid.filled)
        added = ngettext("%(count)d position was added.", "%(count)d positions were added.", count)
        messages.success(request, added % {"count": count})
        return redirect("positions", round_.pk)
    return render_page(
        request,
        "rounds/positions/rows.html",
        _("Type or paste positions"),
        grid=grid,
        most_rows=MOST_ROWS,
        back=reverse("positions", args=[round_.pk]),
    )


@for_roles(Role.HR)
@in_round("applicants")
def applicant_rows(request: SignedInRequest, round_: Round) -> HttpResponse:
    positions = list(round_.positions.all())
    make_row = partial(
        ApplicantRowForm, positions=PositionFinder(positions), ranked_choices=round_.ranked_choices
    )
    grid = RowGrid(make_row, post_data(request))
    unknown = grid.unknown_positions() if grid.is_valid() else []
    is_ready = grid.is_valid() and set(unknown) <= set(request.POST.getlist("unadvertised"))
    if is_ready and grid.save(lambda rows: add_applicants(round_, rows, request.user)):
        count = len(grid.filled)
        added = ngettext(
            "%(count)d applicant was added.", "%(count)d applicants were added.", count
        )
        messages.success(request, added % {"count": count})
        return redirect("applicants", round_.pk)
    return render_page(
        request,
        "rounds/applicants/rows.html",
        _("Type or paste applicants"),
        grid=grid,
        most_rows=MOST_ROWS,
        unknown=unknown,
        positions=positions,
        back=reverse("applicants", args=[round_.pk]),
    )
