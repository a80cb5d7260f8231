"""What the first page of a link has in every round."""

from typing import Any

from django.http import HttpRequest, HttpResponse

from recruitment.common.web.pages import render_page
from recruitment.models import Link
from recruitment.rounds.loading import load_round
from recruitment.rounds.rule_sentences import summary_context


def render_home(request: HttpRequest, link: Link, template: str, **context: Any) -> HttpResponse:
    """Render a template that extends portal/applicant/home.html, with the round's rules."""
    applicant = link.applicant
    data = load_round(applicant.round, applicant.round.applicants.none())
    return render_page(
        request,
        template,
        applicant.round.name,
        link=link,
        applicant=applicant,
        **summary_context(applicant.round, data),
        **context,
    )
