"""An applicant's pages. They show the applicant's own answers, and never a mark or a rival."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.translation import gettext as _

from recruitment.common.numbers import parse_key
from recruitment.common.web.pages import page_of, post_data, render_page, submit
from recruitment.models import Link
from recruitment.portal.answers import save_answers
from recruitment.portal.forms import CellsForm, RatingForm, WeightsForm
from recruitment.portal.own_ratings import rated_positions, unrated_home, weight_shares
from recruitment.portal.views.choice_page import choice_page
from recruitment.portal.views.closed_pages import own_answers
from recruitment.portal.views.guard import through_link, through_open_link
from recruitment.portal.views.home import render_home
from recruitment.portal.views.position_search import PositionSearchForm, offered_positions
from recruitment.scoring.choices import positions_open_to
from recruitment.scoring.rating_cells import no_room_for


@through_open_link
def answer(request: HttpRequest, link: Link) -> HttpResponse:
    applicant = link.applicant
    if applicant.round.ranked_choices:
        return choice_page(request, link)
    rated = rated_positions(applicant)
    rated_keys = {row.position.pk for row in rated}
    others = [each for each in offered_positions(applicant) if each.pk not in rated_keys]
    search = PositionSearchForm(request.GET, others)
    return render_home(
        request,
        link,
        "portal/applicant/ratings.html",
        shares=weight_shares(applicant),
        rated=rated,
        unrated_home=unrated_home(rated),
        unfinished=any(row.unfinished for row in rated),
        search=search,
        page=page_of(request, search.found()),
    )


@through_link
def read_answers(request: HttpRequest, link: Link) -> HttpResponse:
    """Show a closed link's answers, also once its first page shows the outcome."""
    return redirect(link) if link.takes_answers else own_answers(request, link)


@through_open_link
def answer_weights(request: HttpRequest, link: Link) -> HttpResponse:
    if link.applicant.round.ranked_choices:
        return redirect(link)
    form = WeightsForm(post_data(request), link.applicant)
    if response := _save(request, link, form):
        return response
    title = _("What matters to you")
    return render_page(request, "portal/applicant/weights.html", title, link=link, form=form)


@through_open_link
def answer_position(request: HttpRequest, link: Link, key: int) -> HttpResponse:
    applicant = link.applicant
    position = get_object_or_404(positions_open_to(applicant), pk=key)
    if applicant.round.ranked_choices:
        return redirect(link)
    is_home = key == applicant.home_id
    # What is posted is saved all the same, and `_save` then leads to their own position.
    may_wait = request.method != "POST" and not is_home
    if may_wait and (home := unrated_home(rated_positions(applicant))):
        return redirect(f"{_position_url(link, home.pk)}?then={key}")
    form = RatingForm(post_data(request), applicant, position)
    if response := _save(request, link, form):
        return response
    return render_page(
        request,
        "portal/applicant/position.html",
        str(position),
        link=link,
        applicant=applicant,
        form=form,
        position=position,
        is_home=is_home,
        comes_first=is_home and "then" in request.GET,
        is_rated=any(form.stored.values()),
        no_room=no_room_for(applicant, position),
    )


def _save(request: HttpRequest, link: Link, form: CellsForm) -> HttpResponse | None:
    """Save a posted form and return the redirect, or None if the form is to be shown."""
    if results := submit(form, lambda _values: save_answers(link, form.entries())):
        form.show_problems(results)
    if not form.is_valid():
        return None
    if home := unrated_home(rated_positions(link.applicant)):
        messages.warning(request, _("Saved, but not finished: rate your current position too."))
        return redirect(_position_url(link, home.pk))
    # The position that they had opened when they were led to their own.
    if wanted := parse_key(request.GET.get("then", "")):
        messages.success(request, _("Saved. Now rate the position that you opened."))
        return redirect(_position_url(link, wanted))
    messages.success(request, _("Saved."))
    return redirect(link)


def _position_url(link: Link, key: int) -> str:
    return reverse("answer-position", args=[link.token, key])
