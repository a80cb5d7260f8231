"""Recording the answers to offers, and refilling the seats that they free."""

from typing import NamedTuple

from django.utils.translation import gettext as _

from recruitment.models import Action, Applicant, Position, Round, Run, User
from recruitment.offers import Answer, Offers, WayOut, ways_out
from recruitment.refusal import Refusal
from recruitment.services.audit import record
from recruitment.services.decision import (
    Decision,
    fingerprint,
    load_decision,
    seen_choice,
    store_offers,
)
from recruitment.services.editing import holding
from recruitment.services.runs import queue_run
from recruitment.services.sign_off import refill_fits
from recruitment.services.what_if import request_like
from recruitment.wording import Labels


class Reply(NamedTuple):
    """An answer to record, with what the recruiter's page showed at the time."""

    choice_key: int
    applicant_key: int
    answer: Answer
    seen: str  # the answer before; empty for none


class SeatTaken(Refusal):
    """Nothing was recorded: the answer needs a seat that somebody else has."""

    def __init__(self) -> None:
        super().__init__(_("The seat is taken. Choose a way out."))


def way_key(way: WayOut) -> str:
    """Ties a recruiter's decision to exactly the people, and the answers, that were shown."""
    return fingerprint(way.chain)


def answered(decision: Decision, reply: Reply) -> Offers:
    """The offers with this answer in them, which may leave a position one seat short."""
    offers, who = decision.offers, decision.applicant_by_key.get(reply.applicant_key)
    if who is None:
        raise Refusal(_("This person is not in the signed-off run."))
    before = offers.answer(who)
    if (before or "") != reply.seen and (before or Answer.OPEN) != reply.answer:
        raise Refusal(_("A colleague has just changed this answer. Look at it again."))
    if who not in offers.offered and reply.answer not in (Answer.OPEN, Answer.WITHDRAWN):
        raise Refusal(_("This person has no offer to answer."))
    return offers.with_answer(who, reply.answer)


def record_answer(round_: Round, reply: Reply, actor: User, way: str = "") -> list[str]:
    """Returns the people whose offers were taken back, as they are shown.

    Raises SeatTaken unless the answer fits, or `way` is the key of a way out.
    """
    with holding(round_):
        decision = load_decision(seen_choice(round_, reply.choice_key))
        taken = WayOut((), answered(decision, reply))
        who = decision.applicant_by_key[reply.applicant_key]
        if ways := {way_key(each): each for each in ways_out(taken.after, who, decision.score)}:
            if way not in ways:
                raise SeatTaken
            taken = ways[way]
        _save(round_, decision, taken.after, actor)
    labels = Labels(decision.snapshot.data)
    return [labels.applicants[link.applicant] for link in taken.chain]


def accept_all(round_: Round, choice_key: int, applicant_keys: list[int], actor: User) -> int:
    """Of these people, those whose offer has no answer yet; returns how many."""
    with holding(round_):
        decision = load_decision(seen_choice(round_, choice_key))
        offers = decision.offers
        people = {decision.applicant_by_key.get(key) for key in applicant_keys}
        waiting = [who for who in people if who and offers.answer(who) == Answer.OPEN]
        for who in waiting:
            offers = offers.with_answer(who, Answer.ACCEPTED)
        _save(round_, decision, offers, actor)
    return len(waiting)


def forget_decline(
    round_: Round, choice_key: int, applicant_key: int, position: str, actor: User
) -> None:
    """Let the next refill consider again an offer that was declined before the last one."""
    with holding(round_):
        decision = load_decision(seen_choice(round_, choice_key))
        pair = decision.applicant_by_key.get(applicant_key, ""), position
        if pair in decision.offers.earlier_declines():
            _save(round_, decision, decision.offers.without_answer(pair), actor)


def remove_added_seat(round_: Round, choice_key: int, position: str, actor: User) -> None:
    with holding(round_):
        decision = load_decision(seen_choice(round_, choice_key))
        if position not in decision.offers.added_seats or not decision.offers.free_seats(position):
            raise Refusal(_("Only an added seat that is free can be removed."))
        _save(round_, decision, decision.offers.with_seats(position, -1), actor)


def start_refill(round_: Round, choice_key: int, actor: User) -> Run:
    """A double click gets the refill that is already under way."""
    with holding(round_):
        decision = load_decision(seen_choice(round_, choice_key))
        active = round_.runs.filter(status__in=Run.ACTIVE, purpose=Run.Purpose.REFILL).first()
        if active and refill_fits(active, decision):
            return active
        snapshot, request = decision.refill_snapshot(), request_like(decision.origin)
        return queue_run(round_, snapshot, request, actor, Run.Purpose.REFILL, decision.choice.run)


def _save(round_: Round, decision: Decision, after: Offers, actor: User) -> None:
    before, keys = decision.offers, decision.snapshot.applicant_keys
    store_offers(decision.choice, after, keys)

    def note(action: Action, who: str | None, at: str | None, was: object, now: object) -> None:
        record(
            action,
            actor,
            round_,
            # From the snapshot, which still knows somebody who has been erased.
            applicant=Applicant(pk=keys[who], identifier=who) if who else None,
            position=Position(identifier=at) if at else None,
            detail="quota" if action == Action.SEATS_CHANGED else "",
            before=was,
            after=now,
        )

    for who in before.homes:
        if (was := before.answer(who)) != (now := after.answer(who)):
            note(Action.OFFER_CHANGED, who, before.offered.get(who), was, now)
    for who, at in before.earlier_declines() - after.earlier_declines():
        note(Action.OFFER_CHANGED, who, at, Answer.DECLINED, None)
    for at in before.quotas:
        if before.quota(at) != after.quota(at):
            note(Action.SEATS_CHANGED, None, at, before.quota(at), after.quota(at))
