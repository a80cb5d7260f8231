"""HR's pages for ratings: the list of applicants, and one applicant's grid.

In a round with ranked choices, both addresses show choices instead.
"""

from django.db.models import Q
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _

from recruitment.common.refusal import Refusal
from recruitment.common.web.access import SignedInRequest, for_roles, in_round
from recruitment.common.web.filters import FilterForm
from recruitment.common.web.navigation import STAFF
from recruitment.common.web.pages import PAGE_SIZE, neighbours, page_of, render_page
from recruitment.models import Pair, Role, Round
from recruitment.rounds.entry_counts import wishes_incomplete, with_rating_counts
from recruitment.rounds.forms.applicant_filter import ApplicantFilterForm
from recruitment.scoring.grids.ratings import RatingsGrid
from recruitment.scoring.views.choices import choices_page
from recruitment.scoring.views.grid_saving import save_grid


@for_roles(*STAFF, to_change=Role.HR)
@in_round("ratings")
def rating_list(request: SignedInRequest, round_: Round) -> HttpResponse:
    if round_.ranked_choices:
        return choices_page(request, round_)
    if request.method == "POST":
        raise Refusal(_("This round now takes ratings, not ranked choices. Reload the page."))
    filters = ApplicantFilterForm(request.GET, round_, wishes_incomplete(round_))
    return render_page(
        request,
        "scoring/ratings/list.html",
        _("Ratings"),
        filters=filters,
        page=page_of(request, with_rating_counts(filters.applicants())),
    )


@for_roles(*STAFF, to_change=Role.HR)
@in_round("ratings")
def rating_grid(request: SignedInRequest, round_: Round, key: int) -> HttpResponse:
    applicant = get_object_or_404(round_.applicants, pk=key)
    if round_.ranked_choices:
        return choices_page(request, round_, applicant)
    grid = RatingsGrid(round_, applicant)
    if request.method == "POST":
        return save_grid(request, round_, grid, request.user)

    unfinished = applicant.pairs.filter(state=Pair.State.NOT_RATED)
    views = {
        "all": (_("All positions"), Q()),
        "rated": (_("Rated positions"), Q(pk__in=applicant.pairs.values("position"))),
        "incomplete": (_("Incomplete"), Q(pk__in=unfinished.values("position"))),
    }
    rated_are_hard_to_find = round_.positions.count() > PAGE_SIZE and applicant.ratings.exists()
    default = "rated" if rated_are_hard_to_find and "q" not in request.GET else "all"
    filters = FilterForm(request.GET, views, default)
    page = page_of(request, filters.narrow(round_.positions.all()))
    return render_page(
        request,
        "scoring/ratings/grid.html",
        _("Ratings of %(name)s") % {"name": applicant},
        applicant=applicant,
        filters=filters,
        page=page,
        criteria=grid.criteria,
        rows=grid.rows(page),
        editable=round_.is_editable_by(request.user),
        **neighbours(round_.applicants.all(), key),
    )
