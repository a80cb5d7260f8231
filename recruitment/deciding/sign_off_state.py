"""A signed-off option as it is now, read from the database and written back."""

from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from django.db.models import QuerySet
from django.utils.translation import gettext as _

import matching_engine as engine
from matching_engine import UNPLACED
from matching_engine.constraints import Constraints
from matching_engine.precedence import lottery_ticket
from recruitment.common.bulk_rows import fetch_rows
from recruitment.common.refusal import Refusal
from recruitment.deciding.offers import GivenUp, Offers, Pair, PlaceInOrder
from recruitment.models import Applicant, OfferReply, OfferStatus, Round, Run, SignOff, WaitingReply
from recruitment.rounds.snapshot import RefillStart, Snapshot
from recruitment.solving.decoded_runs import decided_by_hand, origin_of, result_of, snapshot_of


@dataclass(frozen=True)
class SignOffState:
    """A sign-off with its offers and the replies recorded so far."""

    sign_off: SignOff
    origin: Run  # the run that was signed off before any refill
    snapshot: Snapshot  # the origin's
    offers: Offers

    @cached_property
    def applicant_by_key(self) -> dict[int, str]:
        return {key: applicant for applicant, key in self.snapshot.applicant_keys.items()}

    @cached_property
    def applicants(self) -> dict[str, engine.Applicant]:
        return {applicant.id: applicant for applicant in self.snapshot.data.applicants}

    def score(self, applicant: str, position: str) -> Fraction:
        """Return the score behind an offer, on the round's own scale."""
        score = self.snapshot.scores.score(applicant, position)
        assert isinstance(score, Fraction), "offers are made to eligible pairs only"
        return score

    def place_in_order(self, applicant: str, position: str) -> PlaceInOrder:
        ticket = lottery_ticket(self.applicants[applicant], self.snapshot.data.rules.lottery_seed)
        return PlaceInOrder(self.snapshot.scores.precedence(applicant, position), -int(ticket, 16))

    def free_seats(self) -> dict[str, int]:
        """Count each advertised position's free seats. A seat anywhere else is never refilled."""
        advertised = (each.id for each in self.snapshot.data.positions if each.advertised)
        return {position: self.offers.free_seats(position) for position in advertised}

    @cached_property
    def by_hand(self) -> Constraints:
        """What the signed-off what-ifs pinned and ruled out."""
        return decided_by_hand(self.sign_off.run)

    @cached_property
    def can_move_up(self) -> dict[str, str]:
        """The standing offers that no recruiter's pin fixes, of people with a better choice."""
        return {who: at for who, at in self.offers.active.items() if self.has_way_up(who)}

    def has_way_up(self, applicant: str) -> bool:
        """Say whether one person is in `can_move_up`, without working it out for everybody."""
        held = self.offers.active.get(applicant)
        return (
            held is not None
            and self.by_hand.pins.get(applicant) != held
            and bool(self.could_take(applicant))
        )

    @cached_property
    def constraints(self) -> Constraints:
        """What a refill must keep: every active offer, and what signed-off what-ifs decided.

        The offer of somebody who wants to move up is a hold, and any other is a pin. Somebody who
        has been erased keeps their seat, but gets no new offer.
        """
        offers, keys = self.offers, self.snapshot.applicant_keys
        withdrawn = offers.withdrawn | (self._erased - offers.active.keys())
        pinned_at_home = {
            applicant: position
            for applicant, position in self.by_hand.pins.items()
            if position == offers.homes[applicant] and applicant not in withdrawn
        }
        asking = Applicant.objects.filter(round=self.sign_off.round_id, wants_to_move_up=True)
        asking_keys = set(asking.values_list("pk", flat=True))
        holds = {
            who: at
            for who, at in offers.active.items()
            if keys[who] in asking_keys and self.has_way_up(who)
        }
        return Constraints(
            pins=pinned_at_home
            | {who: at for who, at in offers.active.items() if who not in holds},
            ruled_out=self._ruled_out,
            withdrawn=withdrawn,
            holds=holds,
        )

    @cached_property
    def _ruled_out(self) -> frozenset[Pair]:
        return self.by_hand.ruled_out | self.offers.declined()

    @cached_property
    def _erased(self) -> set[str]:
        return erased_from(self.snapshot, self.sign_off.round_id)

    def departs_from(self, signed: Snapshot) -> bool:
        """Say whether the replies have changed anything in the run that was signed off."""
        offers = self.offers
        return (
            offers.active != offers.offered
            or bool(offers.put_back)
            or not offers.withdrawn <= signed.constraints.withdrawn
            or any(offers.quota(position) != quota for position, quota in signed.quotas.items())
        )

    def refill_snapshot(self) -> Snapshot:
        """Return the origin's snapshot with the added seats and a refill's constraints."""
        quotas = {position: self.offers.quota(position) for position in self.offers.added_seats}
        snapshot = self.snapshot.with_quotas(quotas)
        start = RefillStart(self.constraints, snapshot.quotas, self.by_hand)
        return replace(snapshot, constraints=self.constraints, refill=start)

    def refillable_positions(self) -> list[str]:
        """List the positions with a free seat that a refill could offer to somebody."""
        claims = self._claims_on_free_seats
        wanted = {at for who in claims if who not in self.constraints.pins for at in claims[who]}
        return [position for position in self.offers.quotas if position in wanted]

    def silent_claimants(self) -> dict[str, list[str]]:
        """Return those who have not asked to move up, with the free seats that they prefer."""
        claims, holds = self._claims_on_free_seats, self.constraints.holds
        silent = (who for who in self.offers.active if who in claims and who not in holds)
        return {who: claims[who] for who in silent if self.has_way_up(who)}

    @cached_property
    def _claims_on_free_seats(self) -> dict[str, list[str]]:
        """Per applicant, the positions with a free seat that they could take, if there are any."""
        free = {position for position, seats in self.free_seats().items() if seats > 0}
        table = self.snapshot.scores.table
        people = {applicant for position in free for applicant in table.candidates(position)}
        claims = {who: [at for at in self.could_take(who) if at in free] for who in people}
        return {applicant: positions for applicant, positions in claims.items() if positions}

    def could_take(self, applicant: str) -> list[str]:
        """List the positions that are open to them, and better than any offer that they hold."""
        offers, table = self.offers, self.snapshot.scores.table
        if applicant in offers.withdrawn or applicant in self._erased:
            return []
        has, home = (
            table.alpha_level(applicant, offers.active.get(applicant)),
            offers.homes[applicant],
        )
        return [
            position
            for position, alpha, _score, _place in table.eligible_pairs(applicant)
            if alpha > has and position != home and (applicant, position) not in self._ruled_out
        ]


def erased_from(snapshot: Snapshot, round_key: int) -> set[str]:
    """Return the snapshot's people who are no longer in the round."""
    remaining = set(Applicant.objects.filter(round=round_key).values_list("pk", flat=True))
    return {applicant for applicant, key in snapshot.applicant_keys.items() if key not in remaining}


def sign_off_history(round_key: int) -> QuerySet[SignOff]:
    """List the sign-offs, the latest first, each with its run but not the run's large columns."""
    sign_offs = SignOff.objects.filter(round=round_key).select_related("run")
    return sign_offs.defer("run__snapshot", "run__result")


def current_sign_off(round_key: int) -> SignOff | None:
    return sign_off_history(round_key).filter(reopened_at=None).first()


def seen_sign_off(round_: Round, sign_off_key: int) -> SignOff:
    """Return the current sign-off. Refuse unless it is the one that the user's page showed."""
    sign_off = current_sign_off(round_.pk)
    if sign_off is None or sign_off.pk != sign_off_key:
        raise Refusal(_("The sign-off has changed since you opened the page. Look at it again."))
    return sign_off


def current_state(round_: Round) -> SignOffState:
    """Load the current sign-off's state, or refuse without one."""
    sign_off = current_sign_off(round_.pk)
    if sign_off is None:
        raise Refusal(_("No option of this round is signed off."))
    return load_state(sign_off)


def fresh_offers(run: Run, option_number: int, origin: Snapshot) -> Offers:
    """Return an option's offers before anybody has replied."""
    result = result_of(run)
    homes = {applicant.id: applicant.home for applicant in origin.data.applicants}
    placement = result.options[option_number - 1].placement.tolist()
    return Offers(
        homes={applicant: homes[applicant] for applicant in result.applicants},
        quotas=origin.quotas,
        offered={
            applicant: result.positions[index]
            for applicant, index in zip(result.applicants, placement, strict=True)
            if index != UNPLACED and result.positions[index] != homes[applicant]
        },
    )


class _StoredReply(NamedTuple):
    applicant_key: int
    position: str  # empty for a withdrawal
    status: str


def load_state(sign_off: SignOff) -> SignOffState:
    origin = origin_of(sign_off.run)
    snapshot = snapshot_of(origin)
    applicant_by_key = {key: applicant for applicant, key in snapshot.applicant_keys.items()}
    statuses, withdrawn = {}, set()
    for reply in _stored_replies(sign_off):
        applicant = applicant_by_key.get(reply.applicant_key)
        if applicant is None:
            continue
        if reply.position:
            statuses[applicant, reply.position] = OfferStatus(reply.status)
        else:
            withdrawn.add(applicant)
    fresh = fresh_offers(sign_off.run, sign_off.option_number, snapshot)
    put_back = {applicant_by_key[int(key)]: at for key, at in sign_off.put_back.items()}
    offers = replace(
        fresh,
        offered={**fresh.offered, **put_back},
        statuses=statuses,
        withdrawn=frozenset(withdrawn),
        added_seats=sign_off.added_seats,
        given_up={
            applicant_by_key[int(key)]: tuple(GivenUp(*each) for each in earlier)
            for key, earlier in sign_off.given_up.items()
        },
        put_back=frozenset(put_back),
    )
    if sign_off.reopened_at is None:
        offers = offers.with_waiting(waiting_declines(sign_off.round_id, snapshot))
    return SignOffState(sign_off, origin, snapshot, offers)


def waiting_declines(round_key: int, snapshot: Snapshot) -> frozenset[Pair]:
    """Return the offers whose decline waits for the recruiter, under the snapshot's identifiers."""
    replies = WaitingReply.objects.filter(applicant__round=round_key)
    declined = dict(replies.values_list("applicant", "position__identifier"))
    keys = snapshot.applicant_keys
    return frozenset((who, declined[key]) for who, key in keys.items() if key in declined)


def store_offers(sign_off: SignOff, offers: Offers, keys: dict[str, int]) -> None:
    """Make the stored replies, seats and moves match the offers. Call with the round locked."""
    if overfull := offers.overfull():
        raise RuntimeError(f"The offers would exceed the quota of {overfull}.")
    wanted = {
        _StoredReply(keys[applicant], position, status.value)
        for (applicant, position), status in offers.statuses.items()
    }
    for applicant in offers.withdrawn:
        wanted.add(_StoredReply(keys[applicant], "", OfferStatus.WITHDRAWN.value))
    stored = set(_stored_replies(sign_off))
    for reply in stored - wanted:
        sign_off.replies.filter(applicant_key=reply.applicant_key, position=reply.position).delete()
    OfferReply.objects.bulk_create(
        OfferReply(sign_off=sign_off, **reply._asdict()) for reply in sorted(wanted - stored)
    )
    still_waiting = [keys[applicant] for applicant, _position in offers.waiting]
    waiting = WaitingReply.objects.filter(applicant__round=sign_off.round_id)
    waiting.exclude(applicant__in=still_waiting).delete()
    sign_off.added_seats = dict(offers.added_seats)
    sign_off.given_up = {str(keys[who]): earlier for who, earlier in offers.given_up.items()}
    sign_off.put_back = {str(keys[who]): offers.offered[who] for who in offers.put_back}
    sign_off.save(update_fields=["added_seats", "given_up", "put_back"])


def _stored_replies(sign_off: SignOff) -> list[_StoredReply]:
    rows = sign_off.replies.order_by("pk").values_list("applicant_key", "position", "status")
    return [_StoredReply(*row) for row in fetch_rows(rows)]
