"""The pages that list, edit and delete a round's positions."""

from typing import Any

from django.contrib import messages
from django.db.models import Q
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.translation import gettext as _

from recruitment.common.web.access import SignedInRequest, for_roles, in_round
from recruitment.common.web.filters import FilterForm
from recruitment.common.web.navigation import STAFF
from recruitment.common.web.pages import (
    announce_saved,
    confirm_deletion,
    page_of,
    post_data,
    render_page,
    submit,
)
from recruitment.models import Applicant, Role, Round
from recruitment.rounds import roster
from recruitment.rounds.entry_counts import count_of, with_pair_counts
from recruitment.rounds.forms.roster import PositionForm


@for_roles(*STAFF)
@in_round("positions")
def position_list(request: SignedInRequest, round_: Round) -> HttpResponse:
    views = {
        "all": (_("All positions"), Q()),
        "advertised": (_("Advertised"), Q(advertised=True)),
        "unadvertised": (_("Not advertised"), Q(advertised=False)),
        "incumbents": (_("Held by employees"), Q(incumbent_count__gt=0)),
    }
    filters = FilterForm(request.GET, views)
    rows = with_pair_counts(round_.positions.order_by("-advertised", "pk")).annotate(
        must_move_count=count_of(Applicant.objects.filter(must_move=True), "current_position")
    )
    details = ("interviewers", "exceptions__part")
    page = page_of(request, filters.narrow(rows).prefetch_related(*details))
    return render_page(
        request,
        "rounds/positions/list.html",
        _("Positions"),
        filters=filters,
        page=page,
        has_panels=any(position.interviewers.all() for position in page),
        has_several_parts=round_.parts.count() > 1,
        has_interviews=round_.parts.filter(by_panel=True).exists(),
    )


@for_roles(Role.HR)
@in_round("positions")
def edit_position(request: SignedInRequest, round_: Round, key: int = 0) -> HttpResponse:
    position = get_object_or_404(round_.positions, pk=key) if key else None
    form = PositionForm(post_data(request), position)

    def save(values: dict[str, Any]) -> HttpResponse:
        saved = roster.save_position(round_, position, values, request.user)
        if saved.open_seats and not saved.advertised:
            warning = _("%(name)s was saved. It is not advertised, so its open seats stay empty.")
            messages.warning(request, warning % {"name": saved})
        else:
            announce_saved(request, saved, round_.positions.all())
        return redirect("add-position" if "another" in request.POST else "positions", round_.pk)

    if response := submit(form, save):
        return response
    return render_page(
        request,
        "rounds/positions/form.html",
        str(position or _("Add a position")),
        form=form,
        offer_another=position is None,
        back=reverse("positions", args=[round_.pk]),
        delete_url=position and reverse("delete-position", args=[round_.pk, key]),
    )


@for_roles(Role.HR)
@in_round("positions")
def delete_position(request: SignedInRequest, round_: Round, key: int) -> HttpResponse:
    position = get_object_or_404(round_.positions, pk=key)
    return confirm_deletion(
        request,
        position,
        losses=[
            (_("Ratings"), position.ratings.values("applicant").distinct().count()),
            (_("Choices"), position.choices.count()),
            (_("Marks"), position.marks.count()),
            (_("Remarks"), position.remarks.count()),
            (_("Reasons for not being eligible"), position.exclusions.count()),
            (_("Exceptions to the rules"), position.exceptions.count()),
        ],
        obstacle=roster.obstacle_to_deleting(position),
        obstacle_url=f"{reverse('applicants', args=[round_.pk])}?show=incumbents&applied_to={key}",
        delete=lambda: roster.delete_position(round_, position, request.user),
        back=reverse("positions", args=[round_.pk]),
    )
