"""Why one person got what they got."""

from typing import Any

from django.http import HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext as _

from matching_engine import Position
from matching_engine.explanation import LOST_AT_CUT_OFF, Reason
from matching_engine.score_sheet import Breakdown
from recruitment.common.web.access import SignedInRequest, for_roles, in_round
from recruitment.common.web.pages import page_of, render_page
from recruitment.common.wording import label
from recruitment.models import Role, Round, Run
from recruitment.results.alternatives import nearest_option_placing
from recruitment.results.breakdowns import labelled
from recruitment.results.forms import OutcomeSearchForm
from recruitment.results.loading import get_option
from recruitment.results.people import PersonOutcome, person
from recruitment.results.sentences import score_places
from recruitment.results.views.context import option_context
from recruitment.results.wish_reasons import answered_positions, rating_places, reason_for
from recruitment.solving.lookups import get_run

_LOST_TO_OTHERS = LOST_AT_CUT_OFF | {Reason.INCUMBENTS_STAY}


@for_roles(Role.RECRUITER)
@in_round("decide")
def explain(
    request: SignedInRequest, round_: Round, number: int, option_number: int
) -> HttpResponse:
    """Show, position by position, why the applicant in the address did or did not get it."""
    run = get_run(round_, number)
    option = get_option(run, option_number)
    identifier = request.GET.get("applicant", "")
    if identifier not in option.run.applicants:
        query = {"q": identifier} if identifier else None
        return redirect(
            reverse("option-people", args=[round_.pk, number, option_number], query=query)
        )
    subject = person(option, identifier)
    ranked = option.run.rules.ranked_choices
    filters = OutcomeSearchForm(
        request.GET,
        {
            "rated": _("Their choices") if ranked else _("Positions they rated"),
            "all": _("All positions"),
        },
    )
    positions = answered_positions(subject)
    # Somebody who searches for a position wants its answer, rated or not.
    if filters.view == "all" or filters.words:
        wishes = option.run.wishes[identifier]
        others = [each for each in option.run.positions.values() if each.id not in wishes]
        positions = subject.wished_positions() + others
    page = page_of(request, filters.search(positions, lambda position: [position]))
    return render_page(
        request,
        "results/explain.html",
        label(subject.applicant),
        person=subject,
        rating_places=rating_places(subject),
        filters=filters,
        page=page,
        rows=[_row_context(subject, position, run) for position in page],
        **option_context(run, option),
    )


def _row_context(subject: PersonOutcome, position: Position, run: Run) -> dict[str, Any]:
    option, applicant = subject.option, subject.applicant.id
    explanation, sentence = reason_for(subject, position, run)
    lost = explanation.reason in _LOST_TO_OTHERS
    at_cut_off = explanation.cut_off.members if explanation.cut_off else ()
    return {
        "position": position,
        "choice": subject.choice_text_of(position.id),
        "rating": option.run.rating(explanation.alpha) if subject.choice_of(position.id) else None,
        "score": None if position.id == subject.applicant.home else explanation.score,
        "breakdown": _breakdown(subject, position),
        "explanation": explanation,
        "reason": explanation.reason.value,
        "sentence": sentence,
        "score_places": score_places(option.run.rules, explanation),
        "lost": lost,
        "at_cut_off": [label(option.run.applicants[member]) for member in at_cut_off],
        "elsewhere": nearest_option_placing(option, applicant, position.id) if lost else None,
    }


def _breakdown(subject: PersonOutcome, position: Position) -> Breakdown | None:
    """Open their score for the position, unless no marks count there or none were given."""
    applicant, scores = subject.applicant, subject.option.run.snapshot.scores
    if position.id == applicant.home or position.id not in scores.wishes[applicant.id]:
        return None
    breakdown = scores.sheet.breakdown(applicant.id, position.id)
    is_marked = any(part.counted or part.verdict for part in breakdown.parts)
    return labelled(breakdown) if is_marked else None
