"""The list of rounds, and a round's overview."""

from django.contrib import messages
from django.db.models import Exists, OuterRef
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from recruitment.forms.rounds import NewRoundForm
from recruitment.models import Applicant, Mark, Pair, Position, Role, Round, Run
from recruitment.samples import company_round, paper_round
from recruitment.services import rounds
from recruitment.services.progress import count_of
from recruitment.services.round_store import create_round
from recruitment.views.access import SignedInRequest, for_roles
from recruitment.views.navigation import STAFF
from recruitment.views.pages import confirm_deletion, page_of, posted, submit
from recruitment.views.steps import round_steps


def round_list(request: SignedInRequest) -> HttpResponse:
    if not request.user.sees_rounds:
        return redirect("interviews")
    finished = Run.objects.filter(
        round=OuterRef("pk"), status=Run.Status.FINISHED, revision=OuterRef("revision")
    )
    rows = Round.objects.annotate(
        applicant_count=count_of(Applicant.objects.all(), "round"),
        position_count=count_of(Position.objects.all(), "round"),
        has_options=Exists(finished),
    )
    context = {"title": _("Rounds"), "page": page_of(request, rows)}
    return render(request, "rounds/list.html", context)


@for_roles(Role.HR)
def new_round(request: SignedInRequest) -> HttpResponse:
    form = NewRoundForm(posted(request), initial=request.GET.dict())
    if round_ := submit(form, lambda values: rounds.start_round(**values, actor=request.user)):
        return redirect(round_)
    context = {
        "title": _("New round"),
        "form": form,
        "action": _("Create the round"),
        "back": reverse("rounds"),
    }
    return render(request, "form_page.html", context)


@require_POST
@for_roles(Role.HR)
def add_sample(request: SignedInRequest) -> HttpResponse:
    match request.POST.get("sample"):
        case "paper":
            name, data = _("Sample: the paper’s example"), paper_round()
        case "company":
            name, data = _("Sample: a company of 200 applicants"), company_round()
        case _:
            raise Http404
    round_ = create_round(name, data, request.user)
    messages.success(request, _("The sample is filled in and ready to run."))
    return redirect(round_)


@for_roles(*STAFF)
def overview(request: SignedInRequest, round_key: int) -> HttpResponse:
    round_ = get_object_or_404(Round, pk=round_key)
    steps = round_steps(round_, request.user)
    context = {
        "round": round_,
        "section": "round",
        "title": round_.name,
        "steps": steps,
        "next_step": None if round_.locked else next((s for s in steps if not s.done), None),
    }
    return render(request, "rounds/overview.html", context)


@for_roles(Role.HR)
def delete_round(request: SignedInRequest, round_key: int) -> HttpResponse:
    round_ = get_object_or_404(Round, pk=round_key)
    return confirm_deletion(
        request,
        round_,
        losses=[
            (_("Positions"), round_.positions.count()),
            (_("Applicants"), round_.applicants.count()),
            (_("Ratings"), Pair.objects.filter(position__round=round_).count()),
            (_("Marks"), Mark.objects.filter(position__round=round_).count()),
            (_("Runs and their options"), round_.runs.count()),
            (_("Earlier sign-offs"), round_.choices.count()),
        ],
        delete=lambda: rounds.delete_round(round_, request.user),
        back=reverse("settings", args=[round_key]),
        onward=reverse("rounds"),
        weighty=True,
        round=round_,
        section="settings",
    )
