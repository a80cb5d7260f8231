"""What a link shows once it takes no more answers."""

from http import HTTPStatus

from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext as _

from recruitment.common.web.pages import render_page
from recruitment.deciding.publishing import published_state
from recruitment.models import Link
from recruitment.portal.own_choices import chosen_positions
from recruitment.portal.own_ratings import rated_positions, weight_shares
from recruitment.portal.views.home import render_home
from recruitment.portal.views.outcome_context import outcome_context
from recruitment.scoring.choices import choices_of


def closed_home(request: HttpRequest, link: Link) -> HttpResponse:
    """Show the applicant's outcome once it is published, and until then their answers."""
    applicant, state = link.applicant, published_state(link.applicant.round_id)
    if state is None or applicant.pk not in state.applicant_by_key:
        return own_answers(request, link)
    context = outcome_context(state, applicant, publishes_scores=state.sign_off.publishes_scores)
    return render_page(
        request,
        "portal/applicant/outcome.html",
        _("Your outcome"),
        link=link,
        outcome_only=state.sign_off.outcome_only,
        **context,
    )


def own_answers(request: HttpRequest, link: Link, *, too_late: bool = False) -> HttpResponse:
    """Show the applicant's answers, to read only. `too_late`: they have just tried to save."""
    applicant = link.applicant
    ranked = applicant.round.ranked_choices
    response = render_home(
        request,
        link,
        "portal/applicant/closed.html",
        too_late=too_late,
        chosen=chosen_positions(applicant, choices_of(applicant)) if ranked else [],
        any_position=ranked and applicant.any_position,
        rated=[] if ranked else [row for row in rated_positions(applicant) if row.is_answered],
        shares=[] if ranked else weight_shares(applicant),
    )
    if too_late:
        response.status_code = HTTPStatus.GONE
    return response
