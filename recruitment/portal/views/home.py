"""What the first page of a link has in every round."""

from typing import Any

from django.http import HttpRequest, HttpResponse

from recruitment.common.web.pages import render_page
from recruitment.models import Link
from recruitment.rounds.loading import load_round
from recruitment.rounds.rule_sentences import rule_sentences, worked_score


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
        sentences=rule_sentences(data, by_rule=applicant.round.decides_by_rule),
        worked=worked_score(data.rules),
        **context,
    )
