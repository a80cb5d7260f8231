"""An interviewer's pages, which show only the positions they are assigned to."""

from typing import NamedTuple

from django.contrib import messages
from django.db.models import Q
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _

from recruitment.common.signs import ABSENT, ABSTAINED, REFUSAL
from recruitment.common.web.access import SignedInRequest, for_roles
from recruitment.common.web.filters import FilterForm
from recruitment.common.web.pages import page_of, render_page
from recruitment.models import Position, Role, User
from recruitment.scoring.grids.interviews import InterviewGrid
from recruitment.scoring.grids.mark_columns import rank_columns
from recruitment.scoring.hand_ins import hand_in
from recruitment.scoring.views.grid_saving import save_grid

MOST_LISTED = 60  # marks on the page for handing in; of more, only the doubtful ones are listed


class Workload(NamedTuple):
    position: Position
    marked: int
    applied: int
    is_handed_in: bool


@for_roles(Role.INTERVIEWER)
def interview_list(request: SignedInRequest) -> HttpResponse:
    positions = request.user.positions.filter(round__signed_off=False).select_related("round")
    page = page_of(request, positions.order_by("-round_id", "pk"))
    return render_page(
        request,
        "scoring/interviews/list.html",
        _("My interviews"),
        page=page,
        workloads=[_workload(position, request.user) for position in page],
    )


def _workload(position: Position, interviewer: User) -> Workload:
    grid = InterviewGrid(position, interviewer)
    applicants = grid.applicants()
    marked = len(applicants) - len(grid.unmarked(applicants))
    return Workload(position, marked, len(applicants), grid.hand_in is not None)


@for_roles(Role.INTERVIEWER)
def interview_grid(request: SignedInRequest, key: int) -> HttpResponse:
    position = get_object_or_404(request.user.positions.select_related("round"), pk=key)
    grid = InterviewGrid(position, request.user)
    if request.method == "POST":
        return save_grid(request, position.round, grid, request.user)

    views = {"all": (_("Everybody"), Q()), "incomplete": (_("Not yet marked"), Q())}
    filters = FilterForm(request.GET, views)
    applicants = grid.applicants(filters.narrow(position.round.applicants.all()))
    if filters.view == "incomplete":
        applicants = grid.unmarked(applicants)
    page = page_of(request, applicants)
    return render_page(
        request,
        "scoring/interviews/grid.html",
        _("Interviews for %(name)s") % {"name": position},
        position=position,
        filters=filters,
        page=page,
        columns=grid.columns,
        ranks=rank_columns(grid.columns),
        rows=grid.rows(list(page)),
        editable=not position.round.signed_off,
        hand_in=grid.hand_in,
        has_colleagues=grid.has_colleagues,
        verdicts={REFUSAL: _("Reject"), ABSENT: _("Absent"), ABSTAINED: _("Abstain")},
    )


@for_roles(Role.INTERVIEWER)
def hand_in_page(request: SignedInRequest, key: int) -> HttpResponse:
    """Show the marks and who is still unmarked, and hand the position in on POST."""
    position = get_object_or_404(request.user.positions.select_related("round"), pk=key)
    grid = InterviewGrid(position, request.user)
    applicants = grid.applicants()
    if grid.hand_in or not applicants:
        return redirect("interview-grid", key)
    if request.method == "POST":
        hand_in(position, request.user)
        messages.success(request, _("Your marks are handed in."))
        return redirect("interview-grid", key)
    given = grid.given(applicants)
    return render_page(
        request,
        "scoring/interviews/hand_in.html",
        _("Hand in your marks?"),
        position=position,
        unmarked=grid.unmarked(applicants),
        given=given
        if len(given) <= MOST_LISTED
        else [each for each in given if each.is_unfinished or each.may_lack_a_digit],
        has_unfinished=any(each.is_unfinished for each in given),
        has_several_parts=len(grid.columns) > 1,
        has_colleagues=grid.has_colleagues,
    )
