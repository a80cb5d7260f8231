"""One option: by position, by person, and its transfers."""

from collections import Counter
from collections.abc import Iterable
from typing import Any

from django.http import HttpResponse
from django.utils.translation import gettext as _

from matching_engine import Applicant, Position
from matching_engine.constraints import Constraints
from matching_engine.explanation import Reason
from matching_engine.market import natural_key
from recruitment.common.web.access import SignedInRequest, for_roles, in_round
from recruitment.common.web.pages import page_of, render_page
from recruitment.common.wording import decimals_to_distinguish, paragraph
from recruitment.models import Role, Round, Run
from recruitment.results import transfer_flows
from recruitment.results.forms import OutcomeSearchForm
from recruitment.results.loading import get_option
from recruitment.results.option_notice import option_notice
from recruitment.results.outcomes import OptionOutcome
from recruitment.results.people import Fate, PersonOutcome, by_person
from recruitment.results.people import transfers as transfers_of
from recruitment.results.positions import Staffing, by_position
from recruitment.results.vacancies import vacancy_sentences
from recruitment.results.views.context import option_context, swaps_with_links
from recruitment.solving.decoded_runs import decided_by_hand
from recruitment.solving.lookups import get_run

POSITIONS_PAGE_SIZE = 25


@for_roles(Role.RECRUITER)
@in_round("decide")
def positions(
    request: SignedInRequest, round_: Round, number: int, option_number: int
) -> HttpResponse:
    run = get_run(round_, number)
    option = get_option(run, option_number)
    filters = OutcomeSearchForm(
        request.GET, {"all": _("All positions"), "empty": _("With free seats")}
    )
    rows = [row for row in by_position(option) if row.position.advertised or row.filled]
    if filters.view == "empty":
        rows = [row for row in rows if row.free_seats]
    found = filters.search(rows, lambda row: [row.position, *(m.applicant for m in row.members)])
    page = page_of(request, found, size=POSITIONS_PAGE_SIZE)
    decided = decided_by_hand(run)
    return _render_tab(
        request,
        "results/by_position.html",
        run,
        option,
        tab="positions",
        filters=filters,
        page=page,
        rows=[_position_row(row, run, decided) for row in page],
    )


def _position_row(staffing: Staffing, run: Run, decided: Constraints) -> dict[str, Any]:
    members = staffing.members
    return {
        "staffing": staffing,
        "members": members,
        "places": decimals_to_distinguish(member.score for member in members),
        "why": paragraph(*_why_empty(staffing, run, decided)) if staffing.free_seats else "",
    }


def _why_empty(staffing: Staffing, run: Run, decided: Constraints) -> list[str]:
    """Say why nobody took the position's free seats. `decided` is what was decided by hand."""
    position, reason = staffing.position.id, staffing.option.explainer.reason
    by_hand: Counter[Reason] = Counter()
    for applicant in staffing.option.run.candidates[position]:
        why = reason(applicant, position)
        is_ruled_out = why is Reason.RULED_OUT and (applicant, position) in decided.ruled_out
        if is_ruled_out or (why is Reason.PINNED_ELSEWHERE and applicant in decided.pins):
            by_hand[why] += 1
    others = Counter(staffing.reasons()) - by_hand
    sentences = vacancy_sentences(others, refill=run.is_refill) if others or not by_hand else []
    return sentences + (vacancy_sentences(by_hand, refill=False) if by_hand else [])


@for_roles(Role.RECRUITER)
@in_round("decide")
def people(
    request: SignedInRequest, round_: Round, number: int, option_number: int
) -> HttpResponse:
    run = get_run(round_, number)
    option = get_option(run, option_number)
    views = {
        "all": _("Everybody"),
        Fate.TRANSFERS: _("Employees who move"),
        Fate.STAYS: _("Employees who stay"),
        Fate.REAPPOINTED: _("Employees who are reappointed"),
        Fate.JOINS: _("External applicants who join"),
        Fate.UNPLACED: _("Not placed"),
    }
    everybody = by_person(option)
    if not option.figures.employees:
        del views[Fate.TRANSFERS]
    if not option.figures.incumbents:
        del views[Fate.STAYS]
    if not any(row.fate is Fate.REAPPOINTED for row in everybody):
        del views[Fate.REAPPOINTED]
    filters = OutcomeSearchForm(request.GET, views)
    rows = [row for row in everybody if filters.view in ("all", row.fate)]
    page = page_of(request, filters.search(rows, _subjects))
    return _render_tab(
        request,
        "results/by_person.html",
        run,
        option,
        tab="people",
        filters=filters,
        **_people_context(page),
    )


@for_roles(Role.RECRUITER)
@in_round("decide")
def transfers(
    request: SignedInRequest, round_: Round, number: int, option_number: int
) -> HttpResponse:
    run = get_run(round_, number)
    option = get_option(run, option_number)
    movers = transfers_of(option)
    routes = transfer_flows.routes_of(movers)
    traffic = transfer_flows.traffic(routes)
    fits = len(traffic) <= transfer_flows.MOST_POSITIONS_AT_ONCE
    asked = (each for each in traffic if each.position.id == request.GET.get("position"))
    focus = next(asked, None if fits else traffic[0])
    filters = OutcomeSearchForm(request.GET, {})
    if focus and not filters.words:
        movers = [each for each in movers if focus.position in _subjects(each)]
    return _render_tab(
        request,
        "results/transfers.html",
        run,
        option,
        tab="transfers",
        traffic=traffic,
        most=max((max(each.leaving, each.arriving) for each in traffic), default=0),
        positions=sorted((each.position for each in traffic), key=lambda p: natural_key(p.id)),
        fits=fits,
        focus=focus,
        filters=filters,
        **_people_context(page_of(request, filters.search(movers, _subjects))),
        **_pictures(routes, focus.position if focus else None),
    )


def _people_context(page: Iterable[PersonOutcome]) -> dict[str, Any]:
    """Return a page of people, with decimals that tell their unequal figures apart."""
    return {
        "page": page,
        "rating_places": decimals_to_distinguish(person.rating for person in page),
        "score_places": decimals_to_distinguish(person.score for person in page),
    }


def _pictures(
    routes: transfer_flows.Routes, focus: Position | None
) -> dict[str, transfer_flows.Picture]:
    """Draw all the routes, or else those into and those out of the position in focus."""
    if focus is None:
        return {"picture": transfer_flows.picture(routes)}
    arrivals = {(source, target): n for (source, target), n in routes.items() if target == focus}
    departures = {(source, target): n for (source, target), n in routes.items() if source == focus}
    return {
        "arrivals": transfer_flows.picture(arrivals),
        "departures": transfer_flows.picture(departures),
    }


def _subjects(person: PersonOutcome) -> list[Applicant | Position | None]:
    """List what a search looks at in this person's row."""
    return [person.applicant, person.current_position, person.position]


def _render_tab(
    request: SignedInRequest, template: str, run: Run, option: OptionOutcome, **context: Any
) -> HttpResponse:
    """Render one of the pages that extend `results/option_base.html`."""
    title = _("Option %(number)s of matching %(run)s") % {
        "number": option.number,
        "run": run.number,
    }
    context |= option_context(run, option) | {"swaps": swaps_with_links(run, option)}
    return render_page(request, template, title, option_notice=option_notice(option), **context)
