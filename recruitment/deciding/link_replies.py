"""What applicants say on their links once the outcome is published.

A reply follows the same rules as one that the recruiter records. Where those would ask for a way
out, it is kept as a `WaitingReply`, and the offer stands until the recruiter settles it.
"""

from typing import NamedTuple

from django.utils.translation import gettext as _

from recruitment.audit.recording import record
from recruitment.common.refusal import Refusal
from recruitment.common.wording import deadline_text
from recruitment.deciding.moving_up import set_moving_up
from recruitment.deciding.offer_locks import locking_offers
from recruitment.deciding.offers import WAITING, Offers
from recruitment.deciding.publishing import published_state
from recruitment.deciding.replies import Reply, SeatTaken, record_reply
from recruitment.deciding.sign_off_state import SignOffState
from recruitment.models import Action, Applicant, OfferStatus, Round, User, WaitingReply
from recruitment.rounds.editing import locking


class LinkReply(NamedTuple):
    """An acceptance or a decline, with what the applicant's page showed at the time."""

    position: str
    status: OfferStatus
    seen: str  # as `shown_status` gave it


def shown_status(offers: Offers, applicant: str) -> str:
    """Return the status of somebody's offer, or WAITING. It is empty without an offer."""
    return WAITING if offers.is_waiting(applicant) else str(offers.status(applicant) or "")


def check_reply(state: SignOffState, applicant: str, reply: LinkReply) -> bool:
    """Refuse a reply that cannot be taken. Return False if it has been given already."""
    offers = state.offers
    now = shown_status(offers, applicant)
    said = OfferStatus.DECLINED if now == WAITING else now
    if offers.offered.get(applicant) == reply.position and said == reply.status:
        return False
    if offers.active.get(applicant) != reply.position or now != reply.seen:
        raise Refusal(_("Not saved: this offer has changed since you opened the page."))
    if state.sign_off.reply_by and state.sign_off.is_past_reply_date:
        message = _("Not saved: the time to reply ended on %(when)s. Please tell HR your reply.")
        raise Refusal(message % {"when": deadline_text(state.sign_off.reply_by)})
    return True


def reply_through_link(applicant: Applicant, reply: LinkReply) -> None:
    """Record the applicant's own reply. Accepting takes back a decline that is still waiting."""
    round_ = applicant.round
    with locking_offers(round_):
        state = _published_to(applicant)
        identifier = state.applicant_by_key[applicant.pk]
        if not check_reply(state, identifier, reply):
            return
        drop_waiting_reply(round_, applicant.pk, None)
        seen = state.offers.status(identifier) or ""
        try:
            record_reply(round_, Reply(state.sign_off.pk, applicant.pk, reply.status, seen), None)
        except SeatTaken:
            position = round_.positions.get(identifier=reply.position)
            WaitingReply.objects.create(applicant=applicant, position=position)
            record(Action.DECLINE_WAITS, None, round_, applicant=applicant, position=position)


def drop_waiting_reply(round_: Round, applicant_key: int, actor: User | None) -> None:
    """Forget somebody's waiting decline, if there is one, so that they keep their offer."""
    with locking(round_):
        for each in WaitingReply.objects.filter(applicant=applicant_key, applicant__round=round_):
            action = Action.DECLINE_DROPPED
            record(action, actor, round_, applicant=each.applicant, position=each.position)
            each.delete()


def move_up_matters(state: SignOffState, applicant: str) -> bool:
    """Say whether a refill could give them a better choice than the offer that they hold."""
    return state.has_way_up(applicant) and not state.offers.is_waiting(applicant)


def move_up_through_link(applicant: Applicant, wanted: bool) -> None:
    """Record the applicant's own wish to move up. The date for replies does not limit it."""
    round_ = applicant.round
    with locking_offers(round_):
        state = _published_to(applicant)
        if not move_up_matters(state, state.applicant_by_key[applicant.pk]):
            raise Refusal(_("Not saved: there is no better choice to move up to."))
        set_moving_up(round_, state.sign_off.pk, [applicant.pk], wanted, None)


def _published_to(applicant: Applicant) -> SignOffState:
    state = published_state(applicant.round_id)
    if state is None or applicant.pk not in state.applicant_by_key:
        raise Refusal(_("Not saved: the outcome is not published."))
    if state.sign_off.outcome_only:
        raise Refusal(_("Not saved: this link takes no replies. Please tell HR your reply."))
    return state
