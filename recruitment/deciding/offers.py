"""Who sits where after the replies to a signed-off option's offers.

A person's seat is their offer while it is active, and otherwise their home, which an external
applicant and an employee who must move do not have. So an incumbent always has exactly one seat,
and only a quota can go wrong: `overfull` finds that, and `ways_out` mends it.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Container, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

from matching_engine.precedence import Precedence
from recruitment.models import OfferStatus

Pair = tuple[str, str]  # applicant, position

ACTIVE_STATUSES = (OfferStatus.OPEN, OfferStatus.ACCEPTED)
WAITING = "waiting"  # what a page shows instead of the status, while a decline waits


class PlaceInOrder(NamedTuple):
    """Where somebody stands at a position. In both fields the greater comes first."""

    precedence: Precedence
    lot: int  # settles what nothing else does


class GivenUp(NamedTuple):
    """An offer that somebody left in order to move up."""

    position: str
    accepted: bool


PlaceFinder = Callable[[str, str], PlaceInOrder]  # takes an applicant and a position


@dataclass(frozen=True)
class Offers:
    """An option's offers and what became of each. The `with_…` methods return altered copies."""

    homes: Mapping[str, str | None]  # everybody, with the position that they fall back on
    quotas: Mapping[str, int]  # before any seat was added
    offered: Mapping[str, str]  # those whom the option places somewhere new
    # Without open offers and withdrawals, but with what fell through under earlier sign-offs.
    statuses: Mapping[Pair, OfferStatus] = field(default_factory=dict)
    withdrawn: frozenset[str] = frozenset()
    # Below 0 where a what-if on a refill took open seats away.
    added_seats: Mapping[str, int] = field(default_factory=dict)
    # Active offers that were declined on a link, and stand until the recruiter settles that.
    waiting: frozenset[Pair] = frozenset()
    # What people left on the way to the offer that they have, the earliest first.
    given_up: Mapping[str, tuple[GivenUp, ...]] = field(default_factory=dict)
    # Those whose entry in `offered` is an offer that they returned to, and not the option's.
    put_back: frozenset[str] = frozenset()

    def status(self, applicant: str) -> OfferStatus | None:
        """Return the status of their offer, or None if they are in the round without one."""
        if applicant in self.withdrawn:
            return OfferStatus.WITHDRAWN
        if applicant not in self.offered:
            return None
        return self.statuses.get((applicant, self.offered[applicant]), OfferStatus.OPEN)

    def is_waiting(self, applicant: str) -> bool:
        """Say whether they have declined their offer, and that waits for the recruiter."""
        return (applicant, self.offered.get(applicant)) in self.waiting

    def accepted_earlier(self, applicant: str) -> str | None:
        """Return the last offer that they had accepted and then left in order to move up."""
        earlier = reversed(self.given_up.get(applicant, ()))
        return next((each.position for each in earlier if each.accepted), None)

    @cached_property
    def active(self) -> dict[str, str]:
        """The offers that are open or accepted, and so take up a seat."""
        return {
            applicant: position
            for applicant, position in self.offered.items()
            if self.status(applicant) in ACTIVE_STATUSES
        }

    @cached_property
    def seats(self) -> dict[str, str | None]:
        """Everybody's position now, or None for the unplaced."""
        return {**self.homes, **self.active}

    @cached_property
    def _filled(self) -> Counter[str | None]:
        return Counter(self.seats.values())

    def quota(self, position: str) -> int:
        """Return the quota with any added seats."""
        return self.quotas[position] + self.added_seats.get(position, 0)

    def open_seats(self, position: str) -> int:
        """Count the seats that are not held for the position's incumbents, with any added ones."""
        return self.quota(position) - sum(home == position for home in self.homes.values())

    def free_seats(self, position: str) -> int:
        """Count the free seats, which is negative for an overfull position."""
        return self.quota(position) - self._filled[position]

    def overfull(self) -> str | None:
        """Return a position with more people than seats, if there is one."""
        return next((position for position in self.quotas if self.free_seats(position) < 0), None)

    def declined(self) -> frozenset[Pair]:
        return frozenset(
            pair for pair, status in self.statuses.items() if status == OfferStatus.DECLINED
        )

    def earlier_declines(self) -> frozenset[Pair]:
        """Return the declined offers that an earlier sign-off made."""
        return self.declined() - set(self.offered.items())

    def tally(self) -> Counter[OfferStatus]:
        """Count the offers by status, with those that fell through under earlier sign-offs."""
        settled = (each for each in self.homes if not self.is_waiting(each))
        counts = Counter(filter(None, map(self.status, settled)))
        for (applicant, position), status in self.statuses.items():
            if self.offered.get(applicant) != position:
                counts[status] += 1
        return counts

    @property
    def open_count(self) -> int:
        """How many offers are waiting for a reply."""
        return self.tally()[OfferStatus.OPEN]

    @cached_property
    def fallen_through(self) -> dict[str, list[tuple[str, OfferStatus]]]:
        """For each person, the positions whose offer was declined, taken back or lapsed."""
        fallen: dict[str, list[tuple[str, OfferStatus]]] = defaultdict(list)
        for (applicant, position), status in self.statuses.items():
            if status != OfferStatus.ACCEPTED:
                fallen[applicant].append((position, status))
        return dict(fallen)

    def with_status(self, applicant: str, status: OfferStatus) -> "Offers":
        """Set a person's status, which also undoes a withdrawal. The result may be overfull."""
        statuses, withdrawn = dict(self.statuses), self.withdrawn - {applicant}
        if status == OfferStatus.TAKEN_BACK and self.is_waiting(applicant):
            status = OfferStatus.DECLINED  # which is what they asked for
        waiting = frozenset(pair for pair in self.waiting if pair[0] != applicant)
        if status == OfferStatus.WITHDRAWN:
            withdrawn |= {applicant}
        if applicant in self.offered:
            pair = applicant, self.offered[applicant]
            statuses.pop(pair, None)
            if status not in (OfferStatus.OPEN, OfferStatus.WITHDRAWN):
                statuses[pair] = status
        return replace(self, statuses=statuses, withdrawn=withdrawn, waiting=waiting)

    def with_return(self, applicant: str) -> "Offers":
        """Take back somebody's offer, and restore the one that they moved up from as it was."""
        *before, last = self.given_up[applicant]
        given_up = {**self.given_up, applicant: tuple(before)}
        returned = replace(
            self.with_status(applicant, OfferStatus.TAKEN_BACK),
            offered={**self.offered, applicant: last.position},
            given_up={who: earlier for who, earlier in given_up.items() if earlier},
            put_back=self.put_back | {applicant},
        )
        status = OfferStatus.ACCEPTED if last.accepted else OfferStatus.OPEN
        return returned.with_status(applicant, status)

    def with_waiting(self, declines: frozenset[Pair]) -> "Offers":
        """Add declines that were waiting. Where the offer is not made again, they take effect."""
        waiting = declines & set(self.active.items())
        ended = {
            pair: OfferStatus.DECLINED
            for pair in sorted(declines - waiting)
            if _fits(pair, OfferStatus.DECLINED, self)
        }
        return replace(self, statuses={**self.statuses, **ended}, waiting=waiting)

    def without_status(self, pair: Pair) -> "Offers":
        kept = {other: status for other, status in self.statuses.items() if other != pair}
        return replace(self, statuses=kept)

    def with_seats(self, position: str, more: int) -> "Offers":
        """Add seats to a position or, with a negative number, remove added ones."""
        added = {**self.added_seats, position: self.added_seats.get(position, 0) + more}
        return replace(self, added_seats={at: seats for at, seats in added.items() if seats})


class ChainStep(NamedTuple):
    """One offer taken back."""

    applicant: str
    position: str
    accepted: bool
    returns_to: str | None = None  # the offer that they had moved up from
    forfeits: str | None = None  # an accepted offer that they had moved up from, and lose too


class WayOut(NamedTuple):
    """One way to mend an overfull position, with the offers as it would leave them."""

    chain: tuple[ChainStep, ...]  # empty: one more seat instead
    after: Offers

    @property
    def losers(self) -> set[str]:
        return {step.applicant for step in self.chain}

    @property
    def acceptances_lost(self) -> int:
        return sum(step.accepted or step.forfeits is not None for step in self.chain)


def ways_out(offers: Offers, claimant: str, place_of: PlaceFinder) -> list[WayOut]:
    """List the ways to make room where the claimant's reply leaves a position one seat short.

    The first is one more seat. The others are the chains from each newcomer there, starting with
    the weakest claim. The list is empty if no position is overfull.
    """
    overfull = offers.overfull()
    if overfull is None:
        return []
    chains = (
        way
        for first in _weakest_first(offers, overfull, {claimant}, place_of)
        for way in _chains_from(offers, first, claimant, place_of)
    )
    return [WayOut((), offers.with_seats(overfull, 1)), *chains]


def _chains_from(offers: Offers, first: str, claimant: str, place_of: PlaceFinder) -> list[WayOut]:
    """List the chains from one person: with returns to the offers given up, and without.

    The second is left out where it spares nobody, and comes first where it costs fewer acceptances.
    """
    returning = _take_back_chain(offers, first, claimant, place_of, with_returns=True)
    if returning and not any(step.returns_to for step in returning.chain):
        return [returning]
    plain = _take_back_chain(offers, first, claimant, place_of, with_returns=False)
    if returning and plain and returning.losers <= plain.losers:
        return [returning]
    return sorted(filter(None, [returning, plain]), key=lambda way: way.acceptances_lost)


def _weakest_first(
    offers: Offers, position: str, spared: Container[str], place_of: PlaceFinder
) -> list[str]:
    """List the people with an active offer of the position, in the order in which they lose it.

    Open offers come before accepted ones, then the last in the position's order, then people with
    no home before incumbents, and then the lot decides. An offer that replaced an accepted one
    counts as accepted. The `spared` are left out.
    """

    def strength(applicant: str) -> tuple[bool, Precedence, bool, int]:
        accepted = offers.status(applicant) == OfferStatus.ACCEPTED
        accepted = accepted or offers.accepted_earlier(applicant) is not None
        is_incumbent = offers.homes[applicant] is not None
        precedence, lot = place_of(applicant, position)
        return accepted, precedence, is_incumbent, lot

    newcomers = [applicant for applicant, offer in offers.active.items() if offer == position]
    return sorted((each for each in newcomers if each not in spared), key=strength)


def _take_back_chain(
    offers: Offers, first: str, claimant: str, place_of: PlaceFinder, *, with_returns: bool
) -> WayOut | None:
    """Take back one offer, and then the weakest at each position that this overfills in turn.

    A quota covers its incumbents, so an overfull position has a newcomer. The chain fails, giving
    None, only where that is the claimant, or somebody whom the chain has returned there.
    """
    steps, spared = [], {claimant}
    loser: str | None = first
    while loser is not None:
        accepted = offers.status(loser) == OfferStatus.ACCEPTED
        step = ChainStep(loser, offers.offered[loser], accepted)
        if with_returns and loser in offers.given_up and not offers.is_waiting(loser):
            offers = offers.with_return(loser)
            steps.append(step._replace(returns_to=offers.offered[loser]))
            spared.add(loser)
        else:
            steps.append(step._replace(forfeits=offers.accepted_earlier(loser)))
            offers = offers.with_status(loser, OfferStatus.TAKEN_BACK)
        seat = offers.seats[loser]
        if seat is None or offers.free_seats(seat) >= 0:
            return WayOut(tuple(steps), offers)
        loser = next(iter(_weakest_first(offers, seat, spared, place_of)), None)
    return None


class Overruled(NamedTuple):
    """A reply that a new sign-off goes against or, with status OPEN, an offer that lapses."""

    applicant: str
    status: OfferStatus
    position: str  # the one accepted or left open, or else the one now offered


def carry_over(
    earlier: Offers, fresh: Offers, published: Container[Pair] = (), moved_up: Container[str] = ()
) -> tuple[Offers, list[Overruled]]:
    """Return a new option's offers with the earlier replies that fit, and those that do not.

    An open offer that is not made again lapses if it is one of the `published`. The earlier offers
    of those who `moved_up` end at their own wish, so they overrule nothing.
    """
    overruled = [
        each for each in _overruled(earlier, fresh, published) if each.applicant not in moved_up
    ]
    lapsed = {
        (each.applicant, each.position): OfferStatus.LAPSED
        for each in overruled
        if each.status == OfferStatus.OPEN
    }
    statuses = {
        pair: status
        for pair, status in {**earlier.statuses, **lapsed}.items()
        if _fits(pair, status, fresh)
    }
    withdrawn = frozenset(
        applicant
        for applicant in earlier.withdrawn
        if applicant in fresh.homes and applicant not in fresh.offered
    )
    given_up = _given_up(earlier, fresh, moved_up)
    return replace(fresh, statuses=statuses, withdrawn=withdrawn, given_up=given_up), overruled


def _given_up(
    earlier: Offers, fresh: Offers, moved_up: Container[str]
) -> dict[str, tuple[GivenUp, ...]]:
    """Keep what people gave up for an offer that stands, and add what they give up by moving up."""
    given_up = {}
    for who, held in earlier.active.items():
        before = earlier.given_up.get(who, ())
        if fresh.offered.get(who) == held and before:
            given_up[who] = before
        elif fresh.offered.get(who) != held and who in moved_up:
            given_up[who] = (*before, GivenUp(held, earlier.status(who) == OfferStatus.ACCEPTED))
    return given_up


def _fits(pair: Pair, status: OfferStatus, fresh: Offers) -> bool:
    """Say whether a status is kept: an acceptance if the offer is made again, others if not."""
    applicant, position = pair
    if applicant not in fresh.homes or position not in fresh.quotas:
        return False
    if position == fresh.homes[applicant]:
        return False
    offered_again = fresh.offered.get(applicant) == position
    return offered_again if status == OfferStatus.ACCEPTED else not offered_again


def _overruled(earlier: Offers, fresh: Offers, published: Container[Pair]) -> Iterator[Overruled]:
    declined = earlier.declined()
    for applicant in earlier.homes:
        held, offer = earlier.active.get(applicant), fresh.offered.get(applicant)
        if held is not None and offer != held:
            if earlier.status(applicant) == OfferStatus.ACCEPTED:
                yield Overruled(applicant, OfferStatus.ACCEPTED, held)
            elif (applicant, held) in published:
                yield Overruled(applicant, OfferStatus.OPEN, held)
            if (accepted := earlier.accepted_earlier(applicant)) and accepted != offer:
                yield Overruled(applicant, OfferStatus.ACCEPTED, accepted)
        if offer is not None and applicant in earlier.withdrawn:
            yield Overruled(applicant, OfferStatus.WITHDRAWN, offer)
        elif offer is not None and (applicant, offer) in declined:
            yield Overruled(applicant, OfferStatus.DECLINED, offer)
