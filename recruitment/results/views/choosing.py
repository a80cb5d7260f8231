"""From all of a run's options to one: the cards, the chart and what is at stake."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from matching_engine import Ending
from recruitment.common.web.access import SignedInRequest, for_roles, in_round
from recruitment.common.web.pages import page_of, render_page
from recruitment.common.wording import paragraph
from recruitment.deciding.sign_off_state import current_sign_off
from recruitment.deciding.signable import run_to_decide
from recruitment.models import Role, Round, Run
from recruitment.results.cards import balanced_advantages, cards
from recruitment.results.changes import Changes, changes_in
from recruitment.results.forms import LimitsForm, OutcomeSearchForm
from recruitment.results.loading import run_outcomes
from recruitment.results.option_notice import option_notice
from recruitment.results.outcomes import RunOutcomes
from recruitment.results.proof_status import run_proof
from recruitment.results.stakes import Stakes
from recruitment.results.ties import outcomes_by_lot
from recruitment.results.views.chart_data import chart_data
from recruitment.results.views.context import run_context, swaps_with_links
from recruitment.solving.close_scores import close_scores_offer
from recruitment.solving.lookups import get_run

STAKES_PAGE_SIZE = 10
_CHANGES_ON_A_CARD = 3
_MOST_APPLICANTS_COMPARED = 2000  # for every card: each comparison reads all the options
_CHANGES_OF_A_SINGLE_OPTION = 6


@for_roles(Role.RECRUITER)
@in_round("decide")
def decide(request: SignedInRequest, round_: Round) -> HttpResponse:
    """Lead to the signed-off option, or else to the round's own latest finished run."""
    if sign_off := current_sign_off(round_.pk):
        return redirect("option", round_.pk, sign_off.run.number, sign_off.option_number)
    if run := run_to_decide(round_):
        return redirect("results", round_.pk, run.number)
    active = round_.runs.filter(status__in=Run.ACTIVE).first()
    return render_page(request, "results/nothing_yet.html", _("Decide"), active=active)


@for_roles(Role.RECRUITER)
@in_round("decide")
def results(request: SignedInRequest, round_: Round, number: int) -> HttpResponse:
    """Show a finished run's options and what is proved about them."""
    run = get_run(round_, number)
    if run.status != Run.Status.FINISHED:
        return redirect(run)
    outcomes = run_outcomes(run)
    result = outcomes.result
    title = _("Options of matching %(run)s") % {"run": run.number}
    context = run_context(run, outcomes) | {
        "result": result,
        "constrained": bool(outcomes.snapshot.constraints),
        "proof": run_proof(outcomes),
        "stopped_early": result.ending is Ending.CANCELLED,
        "out_of_time": result.ending is Ending.DEADLINE,
        "figures": outcomes.figures[0],
        "close_scores_offer": close_scores_offer(run),
    }
    if len(result.options) == 1:
        option = outcomes.option(1)
        return render_page(
            request,
            "results/single.html",
            title,
            option_number=1,
            changes=changes_in(run, option, _CHANGES_OF_A_SINGLE_OPTION),
            option_notice=option_notice(option),
            has_equal_choice=bool(outcomes_by_lot(option)),
            swaps=swaps_with_links(run, option),
            **context,
        )
    return render_page(
        request,
        "results/results.html",
        title,
        **_cards_context(run, outcomes),
        chart=chart_data(outcomes),
        **context,
        **_stakes_context(request, outcomes),
    )


@for_roles(Role.RECRUITER)
@in_round("decide")
def stakes(request: SignedInRequest, round_: Round, number: int) -> HttpResponse:
    """Render the part of the results page that is fetched again when its limits change."""
    run = get_run(round_, number)
    context = {"run": run} | _stakes_context(request, run_outcomes(run))
    return render(request, "results/stakes.html", context)


def _cards_context(run: Run, outcomes: RunOutcomes) -> dict[str, Any]:
    listed = cards(outcomes)
    at_stake = Stakes(outcomes, [each.number for each in outcomes.figures])
    advantages = balanced_advantages(listed)
    names_changes = len(outcomes.applicants) <= _MOST_APPLICANTS_COMPARED

    def changes(number: int) -> Changes | None:
        option = outcomes.option(number)
        return changes_in(run, option, _CHANGES_ON_A_CARD) if names_changes else None

    return {
        "cards": [(card, changes(card.figures.number)) for card in listed],
        "balanced_text": advantages
        and paragraph(_("The balanced option is a compromise."), *advantages),
        "changed_count": len(at_stake.undecided),
        "anybody_at_risk": bool(at_stake.at_risk),
    }


def _stakes_context(request: HttpRequest, outcomes: RunOutcomes) -> dict[str, Any]:
    limits = LimitsForm(request.GET, outcomes.figures)
    numbers = limits.option_numbers()
    if not numbers:
        return {"limits": limits}
    found = Stakes(outcomes, numbers)
    views = {
        "undecided": _("Depends on your choice"),
        "lot": _("Decided by lot") if outcomes.rules.lottery_seed else _("Decided by a tie"),
        "placed": _("Same position in all"),
        "unplaced": _("Not placed in any"),
        "all": _("Everybody"),
    }
    groups = {
        "undecided": found.undecided,
        "lot": found.by_lot,
        "placed": found.always_placed,
        "unplaced": found.never_placed,
        "all": list(outcomes.applicants.values()),
    }
    lot_title = views["lot"]
    if not found.by_lot:
        del views["lot"]
    filters = OutcomeSearchForm(request.GET, views)
    applicants = filters.search(groups[filters.view], lambda applicant: [applicant])
    page = page_of(request, applicants, size=STAKES_PAGE_SIZE)
    return {
        "limits": limits,
        "shown": len(numbers),
        "stakes": found,
        "people": len(outcomes.applicants),
        "settled": len(found.agreed),
        "lot_title": lot_title,
        "filters": filters,
        "page": page,
        "rows": [
            (applicant, outcomes.position(applicant.current_position), found.prospects(applicant))
            for applicant in page
        ],
    }
