"""The pages that list, create and delete rounds, and a round's overview."""

from typing import Any

from django.contrib import messages
from django.db.models import Exists, OuterRef
from django.http import Http404, HttpResponse, JsonResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from recruitment.common.numbers import parse_key
from recruitment.common.web.access import SignedInRequest, for_roles, in_round
from recruitment.common.web.navigation import STAFF
from recruitment.common.web.pages import confirm_deletion, page_of, post_data, render_page, submit
from recruitment.jobs.live_workers import live_workers
from recruitment.models import Applicant, Choice, Mark, Position, Rating, Role, Round, Run
from recruitment.personal_data.retention import warned_of
from recruitment.rounds import setup
from recruitment.rounds.entry_counts import count_of
from recruitment.rounds.forms.setup import EARLIER, NewRoundForm, OpenSeatsForm
from recruitment.rounds.presets import PAPER, presets
from recruitment.rounds.samples import company_round, paper_sample, ranked_round
from recruitment.rounds.stale_pairs import percent_fresh
from recruitment.rounds.storing import create_round
from recruitment.rounds.views.steps import next_step, organisation_url, round_steps

_SEATS_PER_PAGE = 500  # Django refuses a form with more than 1,000 fields


def round_list(request: SignedInRequest) -> HttpResponse:
    if not request.user.sees_rounds:
        return redirect("interviews")
    finished = Run.objects.filter(
        round=OuterRef("pk"), status=Run.Status.FINISHED, revision=OuterRef("revision")
    )
    rounds = Round.objects.open_to(request.user)
    rows = rounds.annotate(
        applicant_count=count_of(Applicant.objects.all(), "round"),
        position_count=count_of(Position.objects.filter(advertised=True), "round"),
        has_options=Exists(finished),
    )
    return render_page(
        request,
        "rounds/list.html",
        _("Rounds"),
        page=page_of(request, rows),
        retention=warned_of(rounds),
    )


@for_roles(Role.HR)
def new_round(request: SignedInRequest) -> HttpResponse:
    preset = EARLIER if request.GET.get("like") else ""
    form = NewRoundForm(post_data(request), request.user, {"preset": preset, **request.GET.dict()})

    def create(values: dict[str, Any]) -> HttpResponse:
        if earlier := values["like"]:
            round_ = setup.copy_round(values["name"], earlier, request.user)
            return redirect(reverse("open-seats", args=[round_.pk], query={"like": earlier.pk}))
        rules = presets()[values["preset"]].rules
        round_ = setup.start_round(values["name"], values["criteria"], request.user, rules)
        # The paper's rules need nothing but the criteria, which this page has asked for.
        return redirect("round" if values["preset"] == PAPER else "rules", round_.pk)

    return submit(form, create) or render_page(
        request,
        "rounds/new.html",
        _("New round"),
        form=form,
        presets=presets(),
        has_earlier=Round.objects.open_to(request.user).exists(),
        action=_("Create the round"),
        back=reverse("rounds"),
    )


@for_roles(Role.HR)
@in_round("positions")
def open_seats(request: SignedInRequest, round_: Round) -> HttpResponse:
    """Ask for every position's open seats, beside those of the round that `like` names."""
    page = page_of(request, round_.positions.filter(advertised=True), _SEATS_PER_PAGE)
    form = OpenSeatsForm(post_data(request), list(page))
    like = parse_key(request.GET.get("like", "")) or 0
    earlier = Round.objects.open_to(request.user).filter(pk=like).first()

    def save(_values: dict[str, Any]) -> HttpResponse:
        setup.set_open_seats(round_, form.open_seats(), request.user)
        messages.success(request, _("The open seats were saved."))
        if page.has_next():
            query = request.GET.dict() | {"page": page.next_page_number()}
            return redirect(reverse("open-seats", args=[round_.pk], query=query))
        return redirect(round_)

    if response := submit(form, save):
        return response
    before = dict(earlier.positions.values_list("identifier", "open_seats")) if earlier else {}
    return render_page(
        request,
        "rounds/open_seats.html",
        _("How many seats are open now?"),
        form=form,
        page=page,
        earlier=earlier,
        rows=[(form[str(each.pk)], before.get(each.identifier)) for each in page],
    )


@require_POST
@for_roles(Role.HR)
def add_sample(request: SignedInRequest) -> HttpResponse:
    match request.POST.get("sample"):
        case "paper":
            name, data = _("Sample: a small example"), paper_sample()
        case "company":
            name, data = _("Sample: a company of 200 applicants"), company_round()
        case "ranked":
            name, data = _("Sample: ranked choices and a score sheet"), ranked_round()
        case _:
            raise Http404
    round_ = create_round(name, data, request.user)
    messages.success(request, _("The sample is filled in and ready for a matching."))
    return redirect(round_)


@for_roles(*STAFF)
@in_round("round")
def overview(request: SignedInRequest, round_: Round) -> HttpResponse:
    steps = round_steps(round_, request.user)
    return render_page(
        request,
        "rounds/overview.html",
        round_.name,
        steps=steps,
        next_step=next_step(round_, steps),
        organisation_url=organisation_url(round_, request.user),
        retention=warned_of(Round.objects.filter(pk=round_.pk)),
    )


@for_roles(*STAFF)
@require_safe
@in_round("round")
def catching_up(request: SignedInRequest, round_: Round) -> JsonResponse:
    """Tell static/js/catching-up.js how far the refresh of the round's pairs is."""
    return JsonResponse({"percent": percent_fresh(round_), "hasWorker": live_workers().exists()})


@for_roles(Role.HR)
@in_round("settings")
def delete_round(request: SignedInRequest, round_: Round) -> HttpResponse:
    rated = Rating.objects.filter(position__round=round_)
    return confirm_deletion(
        request,
        round_,
        losses=[
            (_("Positions"), round_.positions.count()),
            (_("Applicants"), round_.applicants.count()),
            (_("Ratings"), rated.values("applicant", "position").distinct().count()),
            (_("Choices"), Choice.objects.filter(position__round=round_).count()),
            (_("Marks"), Mark.objects.filter(part__round=round_).count()),
            (_("Matchings and their options"), round_.runs.count()),
            (_("Earlier sign-offs"), round_.sign_offs.count()),
        ],
        delete=lambda: setup.delete_round(round_, request.user),
        back=reverse("settings", args=[round_.pk]),
        onward=reverse("rounds"),
        weighty=True,
    )
