"""Recording the replies to offers, and refilling the seats that they free."""

from dataclasses import replace
from typing import NamedTuple

from django.utils.translation import gettext as _

from recruitment.audit.recording import record
from recruitment.common.fingerprints import fingerprint
from recruitment.common.refusal import Refusal
from recruitment.common.wording import label
from recruitment.deciding.offer_locks import changing_offers
from recruitment.deciding.offers import ACTIVE_STATUSES, WAITING, Offers, WayOut, ways_out
from recruitment.deciding.sign_off_state import SignOffState, store_offers
from recruitment.deciding.signable import refill_fits
from recruitment.models import Action, Applicant, OfferStatus, Position, Round, Run, User
from recruitment.solving.decoded_runs import snapshot_of
from recruitment.solving.runs import queue_run
from recruitment.solving.what_if import request_like

# An offer is taken back only along a chain, and lapses only at a sign-off.
RECORDABLE_STATUSES = [
    status for status in OfferStatus if status not in (OfferStatus.TAKEN_BACK, OfferStatus.LAPSED)
]


class Reply(NamedTuple):
    """A reply to record, with what the recruiter's page showed at the time."""

    sign_off_key: int
    applicant_key: int
    status: OfferStatus
    seen: str  # the status that the page showed; empty for none


class SeatTaken(Refusal):
    """Nothing was recorded: the reply needs a seat that somebody else has."""

    def __init__(self) -> None:
        super().__init__(_("The seat is taken. Choose a way out."))


def way_key(way: WayOut) -> str:
    """Return a key that changes with the people in a way out, and with who has accepted."""
    return fingerprint(way.chain)


def offers_with_reply(state: SignOffState, reply: Reply) -> Offers:
    """Return the offers with the reply applied, which may leave a position one seat short.

    Refuse a reply from a page that showed another status, unless the reply changes nothing.
    """
    offers, applicant = state.offers, state.applicant_by_key.get(reply.applicant_key)
    if applicant is None:
        raise Refusal(_("This person is not in the signed-off matching."))
    before = offers.status(applicant)
    saw_it_waiting = reply.seen == WAITING and offers.is_waiting(applicant)
    page_is_stale = (before or "") != reply.seen and not saw_it_waiting
    changes_status = (before or OfferStatus.OPEN) != reply.status
    if page_is_stale and changes_status:
        raise Refusal(_("A colleague has just changed this reply. Look at it again."))
    needs_offer = reply.status not in (OfferStatus.OPEN, OfferStatus.WITHDRAWN)
    if needs_offer and applicant not in offers.offered:
        raise Refusal(_("This person has no offer to reply to."))
    if offers.is_waiting(applicant) and reply.status in ACTIVE_STATUSES:
        raise Refusal(_("They have declined on their link. See “Declines waiting for you”."))
    return offers.with_status(applicant, reply.status)


def record_reply(round_: Round, reply: Reply, actor: User | None, way: str = "") -> list[str]:
    """Record a reply, and return the labels of the people whose offers were taken back for it.

    Raise SeatTaken if it overfills a position and `way` is not the key of a way out. An `actor` of
    None is the applicant's own link.
    """
    with changing_offers(round_, reply.sign_off_key) as state:
        after = offers_with_reply(state, reply)
        applicant = state.applicant_by_key[reply.applicant_key]
        taken_back = []
        if ways := {
            way_key(each): each for each in ways_out(after, applicant, state.place_in_order)
        }:
            if way not in ways:
                raise SeatTaken
            after = ways[way].after
            taken_back = [step.applicant for step in ways[way].chain]
        _store_and_audit(round_, state, after, actor)
    return [label(state.applicants[each]) for each in taken_back]


def accept_all(round_: Round, sign_off_key: int, applicant_keys: list[int], actor: User) -> int:
    """Record these people's open offers as accepted, and return how many there were."""
    with changing_offers(round_, sign_off_key) as state:
        offers = state.offers
        applicants = {state.applicant_by_key.get(key) for key in applicant_keys}
        without_reply = [
            each
            for each in applicants
            if each and offers.status(each) == OfferStatus.OPEN and not offers.is_waiting(each)
        ]
        accepted = {(each, offers.offered[each]): OfferStatus.ACCEPTED for each in without_reply}
        after = replace(offers, statuses={**offers.statuses, **accepted})
        _store_and_audit(round_, state, after, actor)
    return len(without_reply)


def forget_decline(
    round_: Round, sign_off_key: int, applicant_key: int, position: str, actor: User
) -> None:
    """Let the next refill consider again an offer that was declined before the last one."""
    with changing_offers(round_, sign_off_key) as state:
        pair = state.applicant_by_key.get(applicant_key, ""), position
        if pair in state.offers.earlier_declines():
            _store_and_audit(round_, state, state.offers.without_status(pair), actor)


def remove_added_seat(round_: Round, sign_off_key: int, position: str, actor: User) -> None:
    """Remove one seat that was added after the sign-off. Refuse unless it is free."""
    with changing_offers(round_, sign_off_key) as state:
        if state.offers.added_seats.get(position, 0) < 1 or not state.offers.free_seats(position):
            raise Refusal(_("Only an added seat that is free can be removed."))
        _store_and_audit(round_, state, state.offers.with_seats(position, -1), actor)


def start_refill(round_: Round, sign_off_key: int, actor: User) -> Run:
    """Queue a run that fills the free seats, or return the same one if it is under way."""
    with changing_offers(round_, sign_off_key) as state:
        if state.offers.waiting:
            raise Refusal(_("Settle the declines that are waiting first: they change the seats."))
        under_way = round_.runs.filter(status__in=Run.ACTIVE, purpose=Run.Purpose.REFILL).first()
        if (
            under_way
            and not snapshot_of(under_way).is_altered_refill
            and refill_fits(under_way, state)
        ):
            return under_way
        snapshot, request = state.refill_snapshot(), request_like(state.origin)
        return queue_run(round_, snapshot, request, actor, Run.Purpose.REFILL, state.sign_off.run)


def pending_refill(state: SignOffState) -> Run | None:
    """Return the latest refill that is under way or finished, if it still fits the offers."""
    refills = Run.objects.filter(
        parent=state.sign_off.run_id,
        purpose=Run.Purpose.REFILL,
        status__in=[*Run.ACTIVE, Run.Status.FINISHED],
    )
    latest = next((run for run in refills if not snapshot_of(run).is_altered_refill), None)
    return latest if latest and refill_fits(latest, state) else None


def _store_and_audit(round_: Round, state: SignOffState, after: Offers, actor: User | None) -> None:
    """Store the offers, with an audit entry for each change. Call with the round locked."""
    before, keys = state.offers, state.snapshot.applicant_keys
    store_offers(state.sign_off, after, keys)

    def audit_status(
        applicant: str, position: str | None, old: OfferStatus | None, new: OfferStatus | None
    ) -> None:
        record(
            Action.OFFER_CHANGED,
            actor,
            round_,
            # From the snapshot, which still knows somebody who has been erased.
            applicant=Applicant(pk=keys[applicant], identifier=applicant),
            position=Position(identifier=position) if position else None,
            before=old,
            after=new,
        )

    changed = {who for (who, _at), _status in before.statuses.items() ^ after.statuses.items()}
    changed |= before.withdrawn ^ after.withdrawn
    for applicant in filter(changed.__contains__, before.homes):
        old, new = before.status(applicant), after.status(applicant)
        had, has = before.offered.get(applicant), after.offered.get(applicant)
        if had != has:  # put back in the offer that they had moved up from
            audit_status(applicant, had, old, OfferStatus.TAKEN_BACK)
            audit_status(applicant, has, None, new)
        elif old != new:
            audit_status(applicant, had, old, new)
    for applicant, position in before.earlier_declines() - after.earlier_declines():
        audit_status(applicant, position, OfferStatus.DECLINED, None)
    for position in before.quotas:
        if before.quota(position) != after.quota(position):
            record(
                Action.SEATS_CHANGED,
                actor,
                round_,
                position=Position(identifier=position),
                detail="open_seats",
                before=before.open_seats(position),
                after=after.open_seats(position),
            )
