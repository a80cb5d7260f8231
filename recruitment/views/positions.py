from typing import Any

from django.db.models import F, Q
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from recruitment.forms.filters import FilterForm
from recruitment.forms.roster import PositionForm
from recruitment.models import Role, Round
from recruitment.services import roster
from recruitment.services.editing import lock_notice
from recruitment.services.progress import with_pair_counts
from recruitment.views.access import SignedInRequest, for_roles
from recruitment.views.navigation import STAFF
from recruitment.views.pages import announce_saved, confirm_deletion, page_of, posted, submit


@for_roles(*STAFF)
def position_list(request: SignedInRequest, round_key: int) -> HttpResponse:
    round_ = get_object_or_404(Round, pk=round_key)
    views = {
        "all": (_("All positions"), Q()),
        "incumbents": (_("With incumbents"), Q(incumbent_count__gt=0)),
        "short": (_("Quota below incumbents"), Q(incumbent_count__gt=F("quota"))),
    }
    filters = FilterForm(request.GET, views)
    rows = with_pair_counts(round_.positions.all()).annotate(open=F("quota") - F("incumbent_count"))
    context = {
        "round": round_,
        "section": "positions",
        "title": _("Positions"),
        "filters": filters,
        "page": page_of(request, filters.narrow(rows)),
    }
    return render(request, "positions/list.html", context)


@for_roles(Role.HR)
def edit_position(request: SignedInRequest, round_key: int, key: int = 0) -> HttpResponse:
    round_ = get_object_or_404(Round, pk=round_key)
    position = get_object_or_404(round_.positions, pk=key) if key else None
    form = PositionForm(posted(request), position)

    def save(values: dict[str, Any]) -> HttpResponse:
        saved = roster.save_position(round_, position, values, request.user)
        announce_saved(request, saved, round_.positions.all())
        return redirect("add-position" if "another" in request.POST else "positions", round_key)

    context = {
        "round": round_,
        "section": "positions",
        "title": str(position or _("Add a position")),
        "form": form,
        "locked": lock_notice(round_),
        "incumbents": position.incumbents.count() if position else 0,
        "offer_another": position is None,
        "back": reverse("positions", args=[round_key]),
        "delete_url": position and reverse("delete-position", args=[round_key, key]),
    }
    return submit(form, save) or render(request, "positions/form.html", context)


@for_roles(Role.HR)
def delete_position(request: SignedInRequest, round_key: int, key: int) -> HttpResponse:
    round_ = get_object_or_404(Round, pk=round_key)
    position = get_object_or_404(round_.positions, pk=key)
    return confirm_deletion(
        request,
        position,
        losses=[
            (_("Ratings"), position.ratings.values("applicant").distinct().count()),
            (_("Marks"), position.marks.count()),
        ],
        obstacle=roster.why_position_stays(position),
        obstacle_url=f"{reverse('applicants', args=[round_key])}?show=incumbents&applied_to={key}",
        delete=lambda: roster.delete_position(round_, position, request.user),
        back=reverse("positions", args=[round_key]),
        round=round_,
        section="positions",
    )
