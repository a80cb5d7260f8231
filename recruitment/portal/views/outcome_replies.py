"""Replying to an offer on a link, and asking to move up."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _

from recruitment.common.refusal import Refusal
from recruitment.common.web.pages import render_page
from recruitment.deciding.link_replies import move_up_through_link, reply_through_link
from recruitment.deciding.publishing import published_state
from recruitment.models import Applicant, Link, OfferStatus, WaitingReply
from recruitment.portal.views.guard import through_link
from recruitment.portal.views.outcome_context import asks_to_move_up, outcome_context
from recruitment.portal.views.outcome_forms import LinkReplyForm, wants_to_move_up


@through_link
def reply(request: HttpRequest, link: Link) -> HttpResponse:
    """Record an acceptance or a confirmed decline. The outcome page then says how it stands."""
    if request.method == "POST":
        said = LinkReplyForm(request.POST).link_reply()
        try:
            reply_through_link(link.applicant, said)
        except Refusal as refusal:
            messages.error(request, str(refusal))
        else:
            _acknowledge(request, link.applicant, said.status)
    return redirect(link)


def _acknowledge(request: HttpRequest, applicant: Applicant, status: OfferStatus) -> None:
    state = published_state(applicant.round_id)
    if status == OfferStatus.WITHDRAWN and WaitingReply.objects.filter(applicant=applicant):
        messages.warning(request, _("Your decline is saved. To leave the round, please tell HR."))
    elif state and asks_to_move_up(state, applicant):
        messages.success(request, _("You have accepted. There is one more question."))
    else:
        messages.success(request, _("Thank you. Your reply is saved."))


@through_link
def confirm_decline(request: HttpRequest, link: Link) -> HttpResponse:
    """Say what follows from declining, and ask whether they mean it."""
    applicant, state = link.applicant, published_state(link.applicant.round_id)
    if state is None or state.sign_off.outcome_only or state.sign_off.is_past_reply_date:
        return redirect(link)
    identifier = state.applicant_by_key.get(applicant.pk, "")
    if identifier not in state.offers.active or state.offers.is_waiting(identifier):
        return redirect(link)
    return render_page(
        request,
        "portal/applicant/outcome_decline.html",
        _("Decline the offer?"),
        link=link,
        **outcome_context(state, applicant, publishes_scores=False),
    )


@through_link
def move_up(request: HttpRequest, link: Link) -> HttpResponse:
    if request.method == "POST":
        try:
            move_up_through_link(link.applicant, wants_to_move_up(request.POST))
        except Refusal as refusal:
            messages.error(request, str(refusal))
        else:
            messages.success(request, _("Saved."))
    return redirect(link)
