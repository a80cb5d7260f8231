"""From all of a run's options to one: the shortlist, the chart and what is at stake."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from matching_engine import Ending
from recruitment.forms.results import LimitsForm, OutcomeSearchForm
from recruitment.models import Role, Round, Run
from recruitment.outcomes.cards import cards
from recruitment.outcomes.proof_status import run_proof
from recruitment.outcomes.run import RunOutcomes
from recruitment.outcomes.stakes import Stakes
from recruitment.services.decision import standing_choice
from recruitment.services.runs import run_outcomes
from recruitment.views.access import SignedInRequest, for_roles
from recruitment.views.finding import get_run
from recruitment.views.pages import page_of
from recruitment.views.results.chart_data import chart_data
from recruitment.views.results.context import run_context

STAKES_PAGE_SIZE = 10


@for_roles(Role.RECRUITER)
def decide(request: SignedInRequest, round_key: int) -> HttpResponse:
    round_ = get_object_or_404(Round, pk=round_key)
    if choice := standing_choice(round_key):
        return redirect("option", round_key, choice.run.number, choice.option_number)
    if run := round_.runs.filter(status=Run.Status.FINISHED).first():
        return redirect("results", round_key, run.number)
    context = {
        "round": round_,
        "section": "decide",
        "title": _("Decide"),
        "active": round_.runs.filter(status__in=Run.ACTIVE).first(),
    }
    return render(request, "results/nothing_yet.html", context)


@for_roles(Role.RECRUITER)
def results(request: SignedInRequest, round_key: int, number: int) -> HttpResponse:
    run = get_run(round_key, number)
    if run.status != Run.Status.FINISHED:
        return redirect(run)
    outcomes = run_outcomes(run)
    result = outcomes.result
    context = run_context(run, outcomes) | {
        "title": _("Options of run %(run)s") % {"run": run.number},
        "result": result,
        "constrained": bool(outcomes.snapshot.constraints),
        "proof": run_proof(outcomes),
        "stopped_early": result.ending is Ending.CANCELLED,
        "out_of_time": result.ending is Ending.DEADLINE,
        "figures": outcomes.figures[0],
    }
    if len(result.options) == 1:
        return render(request, "results/single.html", context | {"option_number": 1})
    context |= {"cards": cards(outcomes), "chart": chart_data(outcomes)}
    return render(request, "results/results.html", context | _stakes_context(request, outcomes))


@for_roles(Role.RECRUITER)
def stakes(request: SignedInRequest, round_key: int, number: int) -> HttpResponse:
    """The part of the results page that is fetched again when its limits change."""
    run = get_run(round_key, number)
    context = {"run": run} | _stakes_context(request, run_outcomes(run))
    return render(request, "results/stakes.html", context)


def _stakes_context(request: HttpRequest, outcomes: RunOutcomes) -> dict[str, Any]:
    limits = LimitsForm(request.GET, outcomes.figures)
    numbers = limits.numbers()
    if not numbers:
        return {"limits": limits}
    found = Stakes(outcomes, numbers)
    groups = {
        "undecided": (_("Depends on your choice"), found.undecided),
        "placed": (_("Same position in all"), found.always_placed),
        "unplaced": (_("Unplaced in all"), found.never_placed),
        "all": (_("Everybody"), list(outcomes.applicants.values())),
    }
    filters = OutcomeSearchForm(request.GET, {key: name for key, (name, _rows) in groups.items()})
    applicants = filters.search(groups[filters.view][1], lambda applicant: [applicant])
    page = page_of(request, applicants, size=STAKES_PAGE_SIZE)
    return {
        "limits": limits,
        "shown": len(numbers),
        "stakes": found,
        "people": len(outcomes.applicants),
        "settled": len(found.always_placed) + len(found.never_placed),
        "filters": filters,
        "page": page,
        "rows": [(a, outcomes.position(a.current_position), found.prospects(a)) for a in page],
    }
