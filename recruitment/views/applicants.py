from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from recruitment.forms.filters import ApplicantFilterForm
from recruitment.forms.roster import ApplicantForm
from recruitment.models import OfferAnswer, Role, Round
from recruitment.offers import Answer
from recruitment.services import roster
from recruitment.services.editing import lock_notice
from recruitment.services.progress import marks_incomplete, ratings_incomplete, with_rating_counts
from recruitment.views.access import SignedInRequest, for_roles
from recruitment.views.navigation import STAFF
from recruitment.views.pages import announce_saved, confirm_deletion, page_of, posted, submit


@for_roles(*STAFF)
def applicant_list(request: SignedInRequest, round_key: int) -> HttpResponse:
    round_ = get_object_or_404(Round, pk=round_key)
    incomplete = ratings_incomplete() | marks_incomplete("applicant")
    filters = ApplicantFilterForm(request.GET, round_, incomplete)
    context = {
        "round": round_,
        "section": "applicants",
        "title": _("Applicants"),
        "filters": filters,
        "page": page_of(request, with_rating_counts(filters.applicants())),
    }
    return render(request, "applicants/list.html", context)


@for_roles(Role.HR)
def edit_applicant(request: SignedInRequest, round_key: int, key: int = 0) -> HttpResponse:
    round_ = get_object_or_404(Round, pk=round_key)
    applicant = get_object_or_404(round_.applicants, pk=key) if key else None
    form = ApplicantForm(posted(request), round_, applicant)

    def save(values: dict[str, Any]) -> HttpResponse:
        saved = roster.save_applicant(round_, applicant, values, request.user)
        announce_saved(request, saved, round_.applicants.all())
        home = saved.current_position
        if home and home.incumbents.count() > home.quota:
            warning = _("%(position)s now has more incumbents than its quota. Raise the quota.")
            messages.warning(request, warning % {"position": home})
        return redirect("add-applicant" if "another" in request.POST else "applicants", round_key)

    context = {
        "round": round_,
        "section": "applicants",
        "title": str(applicant or _("Add an applicant")),
        "form": form,
        "locked": lock_notice(round_),
        "applicant": applicant,
        "offer_another": applicant is None,
        "back": reverse("applicants", args=[round_key]),
        "delete_url": applicant and reverse("delete-applicant", args=[round_key, key]),
    }
    return submit(form, save) or render(request, "applicants/form.html", context)


@for_roles(Role.HR)
def delete_applicant(request: SignedInRequest, round_key: int, key: int) -> HttpResponse:
    round_ = get_object_or_404(Round, pk=round_key)
    applicant = get_object_or_404(round_.applicants, pk=key)
    accepted = OfferAnswer.objects.filter(applicant_key=key, answer=Answer.ACCEPTED)
    return confirm_deletion(
        request,
        applicant,
        losses=[
            (_("Weights"), applicant.weights.count()),
            (_("Ratings"), applicant.ratings.values("position").distinct().count()),
            (_("Marks"), applicant.marks.count()),
        ],
        warning=accepted.exists() and _("They accepted an offer under an earlier sign-off."),
        delete=lambda: roster.delete_applicant(round_, applicant, request.user),
        back=reverse("applicants", args=[round_key]),
        round=round_,
        section="applicants",
    )
