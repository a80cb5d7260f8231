"""The answers to a signed-off option's offers, the way out of a taken seat, and the refill."""

from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_POST

from recruitment.forms.offers import RECORDABLE, AdjustmentForm, OfferSearchForm, ReplyForm
from recruitment.forms.sign_off import SeenChoiceForm
from recruitment.models import Role, Round, Run
from recruitment.numbers import key_in
from recruitment.offers import Answer, Offers, WayOut, ways_out
from recruitment.refusal import Refusal
from recruitment.services import offers as service
from recruitment.services.decision import Decision, choice_history, load_decision, seen_choice
from recruitment.services.sign_off import refill_fits
from recruitment.views.access import SignedInRequest, for_roles
from recruitment.views.pages import page_of
from recruitment.wording import Labels, listed


@for_roles(Role.RECRUITER)
def offer_list(request: SignedInRequest, round_key: int) -> HttpResponse:
    round_ = get_object_or_404(Round, pk=round_key)
    context: dict[str, Any] = {"round": round_, "section": "offers", "title": _("Offers")}
    choice = choice_history(round_key).first()
    if choice is None or choice.reopened_at:
        return render(request, "decisions/no_offers.html", context | {"reopened": choice})

    decision, filters = load_decision(choice), OfferSearchForm(request.GET)
    offers, labels = decision.offers, Labels(decision.snapshot.data)
    keys = decision.snapshot.applicant_keys
    rows = [row for row in _rows(decision, labels) if filters.admits(row["answer"], row["text"])]
    page = page_of(request, rows)
    counts = offers.tally()
    context |= {
        "choice": choice,
        "filters": filters,
        "page": page,
        "unanswered": [row["key"] for row in page if row["answer"] == Answer.OPEN],
        "counts": [(a.label, counts[a]) for a in Answer if counts[a] or a != Answer.TAKEN_BACK],
        "free_seats": sum(map(offers.free_seats, offers.quotas)),
        "freed": [labels.positions[at] for at in decision.refillable_positions()],
        "refill": _pending_refill(decision),
        "added_seats": [
            {"id": at, "label": labels.positions[at], "count": count, "free": offers.free_seats(at)}
            for at, count in offers.added_seats.items()
        ],
        "earlier_declines": [
            {**labels.pair(who, at), "key": keys[who], "id": at}
            for who, at in sorted(offers.earlier_declines())
        ],
    }
    return render(request, "decisions/offers.html", context)


def _rows(decision: Decision, labels: Labels) -> list[dict[str, Any]]:
    offers, rows = decision.offers, []
    without_offer = [
        (Answer.OPEN.value, _("In the round")),
        (Answer.WITHDRAWN.value, Answer.WITHDRAWN.label),
    ]
    for who, home in offers.homes.items():
        names = {
            "who": labels.applicants[who],
            "offer": labels.positions.get(offers.offered.get(who, ""), ""),
            "home": labels.positions.get(home or "", ""),
        }
        rows.append(
            {
                **names,
                "text": " ".join(names.values()),
                "key": decision.snapshot.applicant_keys[who],
                "answer": offers.answer(who),
                "choices": RECORDABLE if who in offers.offered else without_offer,
                "stands": who in offers.standing,
            }
        )
    return rows


def _pending_refill(decision: Decision) -> Run | None:
    """One that has been started, still fits the offers, and is not signed off yet."""
    latest = Run.objects.filter(
        parent=decision.choice.run_id,
        purpose=Run.Purpose.REFILL,
        status__in=[*Run.ACTIVE, Run.Status.FINISHED],
    ).first()
    return latest if latest and refill_fits(latest, decision) else None


def _back(request: SignedInRequest, round_key: int, anchor: str = "") -> str:
    """The list, with the search and page that the request came from."""
    query = {name: request.GET[name] for name in ("q", "show", "page") if name in request.GET}
    return reverse("offers", args=[round_key], query=query, fragment=anchor or None)


@require_POST
@for_roles(Role.RECRUITER)
def answer(request: SignedInRequest, round_key: int, key: int) -> HttpResponse:
    round_ = get_object_or_404(Round, pk=round_key)
    form = ReplyForm(request.POST)
    reply, way = form.reply(key), form.cleaned_data["way"]
    try:
        try:
            taken_back = service.record_answer(round_, reply, request.user, way)
        except service.SeatTaken:
            return _ways_out_page(request, round_, reply, changed=bool(way))
    except Refusal as refusal:
        messages.error(request, str(refusal))
        return redirect(_back(request, round_key))
    if taken_back:
        text = _("Recorded. Tell the people whose offers are taken back: %(people)s.")
        messages.success(request, text % {"people": listed(taken_back)})
    elif way:
        messages.success(request, _("Recorded. Everybody else keeps their offer."))
    return redirect(_back(request, round_key, "" if way else f"person-{key}"))


def _ways_out_page(
    request: SignedInRequest, round_: Round, reply: service.Reply, changed: bool
) -> HttpResponse:
    decision = load_decision(seen_choice(round_, reply.choice_key))
    offers, labels = service.answered(decision, reply), Labels(decision.snapshot.data)
    who, position = decision.applicant_by_key[reply.applicant_key], offers.overfull()
    if position is None:
        raise Refusal(_("A colleague has just changed the offers. Record the answer again."))
    one_more, *chains = ways_out(offers, who, decision.score)
    context = {
        "round": round_,
        "section": "offers",
        "title": _("%(position)s has no seat left for %(who)s") % labels.pair(who, position),
        **labels.pair(who, position),
        "going_home": position == offers.homes[who],
        "quota": offers.quota(position),
        "reply": reply,
        "changed": changed,
        "one_more": service.way_key(one_more),
        "chains": [_chain(decision, offers, labels, way) for way in chains],
        "back": _back(request, round_.pk),
    }
    return render(request, "decisions/ways_out.html", context)


def _chain(decision: Decision, offers: Offers, labels: Labels, way: WayOut) -> dict[str, Any]:
    links = [
        {
            **labels.pair(link.applicant, link.position),
            "accepted": link.accepted,
            "home": labels.positions.get(offers.homes[link.applicant] or ""),
            "score": decision.score(link.applicant, link.position),
        }
        for link in way.chain
    ]
    return {"key": service.way_key(way), "links": links}


@require_POST
@for_roles(Role.RECRUITER)
def accept_all(request: SignedInRequest, round_key: int) -> HttpResponse:
    round_ = get_object_or_404(Round, pk=round_key)
    choice_key = SeenChoiceForm(request.POST).values()["choice"]
    keys = [key for key in map(key_in, request.POST.getlist("applicant")) if key]
    count = service.accept_all(round_, choice_key, keys, request.user)
    text = ngettext(
        "%(count)d offer is recorded as accepted.",
        "%(count)d offers are recorded as accepted.",
        count,
    )
    messages.success(request, text % {"count": count})
    return redirect(_back(request, round_key))


@require_POST
@for_roles(Role.RECRUITER)
def undo(request: SignedInRequest, round_key: int) -> HttpResponse:
    """An earlier decline or, without an applicant, an added seat."""
    round_ = get_object_or_404(Round, pk=round_key)
    values = AdjustmentForm(request.POST).values()
    choice_key, who, position = values["choice"], values["applicant"], values["position"]
    if who is None:
        service.remove_added_seat(round_, choice_key, position, request.user)
        messages.success(request, _("The added seat is removed."))
    else:
        service.forget_decline(round_, choice_key, who, position, request.user)
        messages.success(request, _("The next refill may offer them that position again."))
    return redirect("offers", round_key)


@require_POST
@for_roles(Role.RECRUITER)
def refill(request: SignedInRequest, round_key: int) -> HttpResponse:
    round_ = get_object_or_404(Round, pk=round_key)
    choice_key = SeenChoiceForm(request.POST).values()["choice"]
    return redirect(service.start_refill(round_, choice_key, request.user))
