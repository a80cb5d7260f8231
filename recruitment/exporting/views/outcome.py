"""The signed-off outcome as it stands, for HR and recruiters to read."""

from django.http import HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext as _

from recruitment.common.web.access import SignedInRequest, for_roles, in_round
from recruitment.common.web.navigation import STAFF
from recruitment.common.web.pages import page_of, render_page
from recruitment.common.wording import label
from recruitment.deciding.sign_off_state import current_sign_off, load_state
from recruitment.exporting.cells import origin_text, outcome_text, result_text, status_text
from recruitment.exporting.export_data import Outcome
from recruitment.exporting.loading import load_outcome
from recruitment.exporting.person_reasons import ReasonFinder
from recruitment.exporting.position_lists import PositionList, position_lists
from recruitment.models import Round
from recruitment.results.forms import OutcomeSearchForm
from recruitment.results.people import by_person, person

_POSITIONS_ON_A_PAGE = 20


@for_roles(*STAFF)
@in_round("outcome")
def outcome_by_position(request: SignedInRequest, round_: Round) -> HttpResponse:
    if (data := _outcome(round_)) is None:
        return render_page(request, "exporting/outcome_base.html", _("Outcome"))
    filters = OutcomeSearchForm(request.GET, {})
    found = filters.search(position_lists(data.current), PositionList.subjects)
    page = page_of(request, found, _POSITIONS_ON_A_PAGE)
    return render_page(
        request,
        "exporting/outcome_positions.html",
        _("Outcome"),
        filters=filters,
        page=page,
        tab="positions",
        **_outcome_context(data),
    )


@for_roles(*STAFF)
@in_round("outcome")
def outcome_by_person(request: SignedInRequest, round_: Round) -> HttpResponse:
    if (data := _outcome(round_)) is None:
        return redirect("outcome", round_.pk)
    current, filters = data.current, OutcomeSearchForm(request.GET, {})
    people = filters.search(by_person(current.option), lambda each: [each.applicant, each.position])
    page = page_of(request, people)
    return render_page(
        request,
        "exporting/outcome_people.html",
        _("Outcome"),
        filters=filters,
        page=page,
        tab="people",
        rows=[(each, outcome_text(current, each), status_text(current, each)) for each in page],
        **_outcome_context(data),
    )


@for_roles(*STAFF)
@in_round("outcome")
def outcome_reasons(request: SignedInRequest, round_: Round) -> HttpResponse:
    """Show, position by position, why the applicant in the address has it or not."""
    data, identifier = _outcome(round_), request.GET.get("applicant", "")
    if data is None or identifier not in data.current.option.run.applicants:
        return redirect(reverse("outcome-people", args=[round_.pk], query={"q": identifier}))
    current = data.current
    subject = person(current.option, identifier)
    key = data.origin.snapshot.applicant_keys[identifier]
    is_shown = data.sign_off.published_at and round_.applicants.filter(pk=key).exists()
    return render_page(
        request,
        "exporting/outcome_reasons.html",
        label(subject.applicant),
        person=subject,
        applicant_key=key if is_shown else None,
        origin=origin_text(subject),
        result=result_text(subject),
        status=status_text(current, subject),
        outcome=outcome_text(current, subject),
        reasons=ReasonFinder(current, position_lists(current)).in_full(subject),
        **_outcome_context(data),
    )


def _outcome(round_: Round) -> Outcome | None:
    sign_off = current_sign_off(round_.pk)
    return load_outcome(load_state(sign_off)) if sign_off else None


def _outcome_context(data: Outcome) -> dict[str, object]:
    option = data.current.option
    return {"sign_off": data.sign_off, "figures": option.figures, "rules": option.run.rules}
