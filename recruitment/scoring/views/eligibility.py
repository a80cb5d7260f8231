"""One applicant's score opened into its parts, and the page that says they are not eligible."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from recruitment.common.numbers import parse_key
from recruitment.common.web.access import SignedInRequest, for_roles, in_round
from recruitment.common.web.navigation import STAFF
from recruitment.common.web.pages import post_data, render_page, submit
from recruitment.models import Position, Role, Round
from recruitment.results.breakdowns import labelled
from recruitment.scoring.exclusions import exclude, lift
from recruitment.scoring.forms import ExclusionForm
from recruitment.scoring.standing import MarkSheet


@for_roles(*STAFF)
@in_round("marks")
def score_parts(request: SignedInRequest, round_: Round, key: int) -> HttpResponse:
    """Return the fragment that a grid's row opens into."""
    applicant = get_object_or_404(round_.applicants, pk=key)
    position = _asked_position(request, round_)
    sheet = MarkSheet(round_, round_.applicants.filter(pk=key), position)
    context = {
        "round": round_,
        "applicant": applicant,
        "position": position,
        "at_home": position and position.pk == applicant.home_id,
        "breakdown": labelled(sheet.breakdown(applicant)),
        "rules": sheet.rules,
        "editable": round_.is_editable_by(request.user),
    }
    return render(request, "scoring/marks/score_parts.html", context)


@for_roles(Role.HR)
@in_round("marks")
def eligibility(request: SignedInRequest, round_: Round, key: int) -> HttpResponse:
    applicant = get_object_or_404(round_.applicants, pk=key)
    position = _asked_position(request, round_)
    back = (
        reverse("mark-grid", args=[round_.pk, position.pk])
        if position
        else reverse("person-marks", args=[round_.pk])
    )
    if "lift" in request.POST:
        lift(round_, applicant, parse_key(request.POST["lift"]), request.user)
        messages.success(
            request, _("That no longer counts against %(name)s.") % {"name": applicant}
        )
        return redirect(back)

    others = round_.positions.filter(advertised=True).exclude(pk=applicant.home_id or 0)
    form = ExclusionForm(post_data(request), others, position)
    if submit(form, lambda values: exclude(round_, applicant, actor=request.user, **values)):
        messages.success(request, _("%(name)s is marked not eligible.") % {"name": applicant})
        return redirect(back)
    return render_page(
        request,
        "scoring/marks/eligibility.html",
        _("Eligibility of %(name)s") % {"name": applicant},
        applicant=applicant,
        form=form,
        exclusions=list(applicant.exclusions.select_related("position").order_by("pk")),
        action=_("Mark as not eligible"),
        back=back,
    )


def _asked_position(request: SignedInRequest, round_: Round) -> Position | None:
    if "position" not in request.GET:
        return None
    return get_object_or_404(round_.positions, pk=parse_key(request.GET["position"]) or 0)
