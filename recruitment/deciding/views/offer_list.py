"""The replies to a signed-off option's offers, the way out of a taken seat, and the refill."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_POST

from recruitment.common.numbers import parse_key
from recruitment.common.refusal import Refusal
from recruitment.common.web.access import SignedInRequest, for_roles, in_round
from recruitment.common.web.pages import page_of, render_page
from recruitment.common.wording import Labels, listed
from recruitment.deciding import offer_rows, replies
from recruitment.deciding.forms.replies import MoveUpForm, OfferSearchForm, ReplyForm, UndoForm
from recruitment.deciding.forms.sign_off import SeenSignOffForm
from recruitment.deciding.moving_up import set_moving_up
from recruitment.deciding.offers import ways_out
from recruitment.deciding.reply_rows import waiting_rows
from recruitment.deciding.sign_off_state import load_state, seen_sign_off, sign_off_history
from recruitment.models import OfferStatus, Role, Round


@for_roles(Role.RECRUITER)
@in_round("offers")
def offer_list(request: SignedInRequest, round_: Round) -> HttpResponse:
    sign_off = sign_off_history(round_.pk).first()
    if sign_off is None or sign_off.reopened_at:
        return render_page(request, "deciding/no_offers.html", _("Offers"), reopened=sign_off)

    state, filters = load_state(sign_off), OfferSearchForm(request.GET)
    offers, labels = state.offers, Labels(state.snapshot.data)
    rows = offer_rows.offer_rows(state, labels)
    page = page_of(request, [row for row in rows if filters.admits(row)])
    counts, free = offers.tally(), state.free_seats()
    return render_page(
        request,
        "deciding/offers.html",
        _("Offers"),
        sign_off=sign_off,
        filters=filters,
        page=page,
        unanswered=[
            row.key for row in page if row.status == OfferStatus.OPEN and not row.is_waiting
        ],
        waiting=waiting_rows(state),
        counts=[
            (status.label, counts[status])
            for status in OfferStatus
            if counts[status] or status in replies.RECORDABLE_STATUSES
        ],
        free_seats=sum(free.values()),
        with_free_seats=[labels.positions[position] for position in free if free[position] > 0],
        refillable=[labels.positions[position] for position in state.refillable_positions()],
        moving_up=offer_rows.moving_up(state, labels, rows),
        refill=replies.pending_refill(state),
        added_seats=offer_rows.added_seats(state, labels),
        earlier_declines=offer_rows.earlier_declines(state, labels),
    )


def _list_url(request: SignedInRequest, round_key: int, anchor: str = "") -> str:
    """Return the list's address, with the search and page that the request came from."""
    query = {name: request.GET[name] for name in ("q", "show", "page") if name in request.GET}
    return reverse("offers", args=[round_key], query=query, fragment=anchor or None)


@require_POST
@for_roles(Role.RECRUITER)
@in_round("offers")
def record_reply(request: SignedInRequest, round_: Round, key: int) -> HttpResponse:
    """Record one person's reply or, if it overfills a position, show the ways out."""
    form = ReplyForm(request.POST)
    reply, way = form.reply(key), form.cleaned_data["way"]
    try:
        try:
            taken_back = replies.record_reply(round_, reply, request.user, way)
        except replies.SeatTaken:
            return _ways_out_page(request, round_, reply, changed=bool(way))
    except Refusal as refusal:
        messages.error(request, str(refusal))
        return redirect(_list_url(request, round_.pk))
    if taken_back:
        text = _("Recorded. Tell the people whose offers are taken back: %(people)s.")
        messages.success(request, text % {"people": listed(taken_back)})
    elif way:
        messages.success(request, _("Recorded. Everybody else keeps their offer."))
    return redirect(_list_url(request, round_.pk, "" if way else f"person-{key}"))


def _ways_out_page(
    request: SignedInRequest, round_: Round, reply: replies.Reply, changed: bool
) -> HttpResponse:
    state = load_state(seen_sign_off(round_, reply.sign_off_key))
    offers, labels = replies.offers_with_reply(state, reply), Labels(state.snapshot.data)
    applicant, position = state.applicant_by_key[reply.applicant_key], offers.overfull()
    if position is None:
        raise Refusal(_("A colleague has just changed the offers. Record the reply again."))
    one_more, *chains = ways_out(offers, applicant, state.place_in_order)
    names = labels.pair(applicant, position)
    return render_page(
        request,
        "deciding/ways_out.html",
        _("%(position)s has no seat left for %(who)s") % names,
        **names,
        going_home=position == offers.homes[applicant],
        open_seats=offers.open_seats(position),
        reply=reply,
        changed=changed,
        one_more=replies.way_key(one_more),
        chains=[offer_rows.chain(state, labels, way) for way in chains],
        back=_list_url(request, round_.pk),
    )


@require_POST
@for_roles(Role.RECRUITER)
@in_round("offers")
def accept_all(request: SignedInRequest, round_: Round) -> HttpResponse:
    sign_off_key = SeenSignOffForm(request.POST).values()["sign_off"]
    keys = [key for key in map(parse_key, request.POST.getlist("applicant")) if key]
    count = replies.accept_all(round_, sign_off_key, keys, request.user)
    text = ngettext(
        "%(count)d offer is recorded as accepted.",
        "%(count)d offers are recorded as accepted.",
        count,
    )
    messages.success(request, text % {"count": count})
    return redirect(_list_url(request, round_.pk))


@require_POST
@for_roles(Role.RECRUITER)
@in_round("offers")
def undo(request: SignedInRequest, round_: Round) -> HttpResponse:
    """Forget an earlier decline or, if no applicant is posted, remove an added seat."""
    values = UndoForm(request.POST).values()
    sign_off_key, position = values["sign_off"], values["position"]
    if values["applicant"] is None:
        replies.remove_added_seat(round_, sign_off_key, position, request.user)
        messages.success(request, _("The added seat is removed."))
    else:
        replies.forget_decline(round_, sign_off_key, values["applicant"], position, request.user)
        messages.success(request, _("The next refill may offer them that position again."))
    return redirect("offers", round_.pk)


@require_POST
@for_roles(Role.RECRUITER)
@in_round("offers")
def move_up(request: SignedInRequest, round_: Round) -> HttpResponse:
    """Record whether one person or, if no applicant is posted, everybody wants to move up."""
    values = MoveUpForm(request.POST).values()
    key = values["applicant"]
    keys = None if key is None else [key]
    set_moving_up(round_, values["sign_off"], keys, values["wanted"], request.user)
    return redirect(_list_url(request, round_.pk, "" if key is None else f"person-{key}"))


@require_POST
@for_roles(Role.RECRUITER)
@in_round("offers")
def refill(request: SignedInRequest, round_: Round) -> HttpResponse:
    sign_off_key = SeenSignOffForm(request.POST).values()["sign_off"]
    return redirect(replies.start_refill(round_, sign_off_key, request.user))
