"""A stable matching with a few people moved: whether it is still stable, and how its totals change.

Only the people and positions that the moves touch are looked at, so a large round costs no more
than a small one. Pinned and withdrawn people keep their seats and have no claims, as in a solve.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from fractions import Fraction
from itertools import islice, takewhile
from math import inf
from operator import countOf
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from matching_engine.constraints import Constraints
from matching_engine.exact import Ratios
from matching_engine.pair_table import NO_LEVEL
from matching_engine.round_data import RoundData
from matching_engine.scores import Scores
from matching_engine.seating import Seating

Moves = Mapping[str, str | None]
"""The new position, or None, of each applicant who is moved."""


class TotalsChange(NamedTuple):
    """What some moves add to each of the three totals."""

    applicant_satisfaction: Fraction
    position_satisfaction: Fraction
    stayers: int

    @property
    def gains(self) -> tuple[Fraction, Fraction, Fraction]:
        """The same, with more being better in each."""
        return self.applicant_satisfaction, self.position_satisfaction, Fraction(-self.stayers)


class OpenPair(NamedTuple):
    """An eligible pair that is not ruled out, in the levels of the `PairTable`."""

    alpha: int
    score: int
    place: int


class Rearranger:
    """Tries moves on one matching, which must be stable apart from what its constraints fix."""

    def __init__(
        self, data: RoundData, scores: Scores, constraints: Constraints, seating: Seating
    ) -> None:
        self.placement, self.homes, self._seating = seating.placement, scores.homes, seating
        self._table, self._beta_per_point = scores.table, scores.beta_per_point
        self._ruled_out, self._holds = constraints.ruled_out, constraints.holds
        self._lift = int(self._table.place.max(initial=0)) + 1  # puts a place above all the table's
        self._fixed = constraints.pins.keys() | constraints.withdrawn  # who cannot be moved
        self._quotas = {position.id: position.quota for position in data.positions}
        self._fixed_seats = Counter(self.placement.get(applicant) for applicant in self._fixed)
        self._pairs: dict[str, dict[str, OpenPair]] = {}
        self._last_first: dict[str, list[str]] = {}
        self._waiting: dict[str, list[str]] = {}  # who would rather have a position than their seat
        self._places: dict[str, dict[str, int]] = defaultdict(dict)  # the table's, once looked up

    def pairs(self, applicant: str) -> dict[str, OpenPair]:
        """Return the positions that are open to the applicant, their favourite first."""
        if applicant not in self._pairs:
            found = {
                position: OpenPair(alpha, score, self._lifted(applicant, position, place))
                for position, alpha, score, place in self._table.eligible_pairs(applicant)
                if self._is_open(applicant, position)
            }
            if (held := self._holds.get(applicant)) is not None:
                least = found[held].alpha
                found = {at: pair for at, pair in found.items() if pair.alpha > least or at == held}
            self._pairs[applicant] = dict(sorted(found.items(), key=lambda item: -item[1].alpha))
        return self._pairs[applicant]

    def place(self, applicant: str, position: str) -> int:
        """Return their level in the order of a position that is open to them. Higher is earlier."""
        known = self._places[position]
        if applicant not in known:
            known[applicant] = self._table.place_level(applicant, position)
        return self._lifted(applicant, position, known[applicant])

    def alpha(self, applicant: str, seat: str | None) -> Fraction:
        """Return what the applicant adds to the applicants' satisfaction in an open seat."""
        return (
            Fraction(0) if seat is None else self._table.alphas[self.pairs(applicant)[seat].alpha]
        )

    def can_have(self, applicant: str, position: str | None) -> bool:
        """Tell whether the applicant may end there. Nobody with a home or a hold ends unplaced."""
        if position is None:
            return self.homes[applicant] is None and applicant not in self._holds
        return position in self.pairs(applicant)

    def preferred(self, applicant: str, seat: str | None) -> list[str]:
        """List the open positions that the applicant would rather have than this seat."""
        pairs = self.pairs(applicant)
        # Any position is better than none, even at α = 0.
        has = NO_LEVEL if seat is None else pairs[seat].alpha
        return list(takewhile(lambda position: pairs[position].alpha > has, pairs))

    def wishes_of_stayers(self) -> list[tuple[str, str]]:
        """List each (applicant, position) that is `preferred` by somebody who stays at home."""
        table, seating = self._table, self._seating
        stayers = table.applicant[seating.held & table.held(self.homes)]
        pairs = np.flatnonzero(seating.wanted & np.isin(table.applicant, stayers))
        in_order = pairs[np.lexsort((-table.alpha[pairs], table.applicant[pairs]))]
        return [
            (applicant, position)
            for applicant, position in table.named(in_order)
            if applicant not in self._fixed and self._is_open(applicant, position)
        ]

    def free_seats(self, position: str, moves: Moves) -> int:
        left = countOf(map(self.placement.__getitem__, moves), position)
        came = countOf(moves.values(), position)
        return self._quotas[position] - self._seating.filled[position] + left - came

    def unmoved_members(self, position: str, moves: Moves) -> Iterator[str]:
        """Yield the members who can be moved and have not been, the last in its order first."""
        if position not in self._last_first:
            members = self._queue(position, self._seating.held)
            self._last_first[position] = sorted(members, key=lambda who: self.place(who, position))
        return (member for member in self._last_first[position] if member not in moves)

    def would_take(self, position: str, applicant: str, moves: Moves) -> bool:
        """Tell whether the position has a free seat, or a member who is behind the applicant."""
        return self.place(applicant, position) > self._place_to_beat(position, moves)

    def claimants(self, position: str, moves: Moves) -> Iterator[str]:
        """Yield those not moved who block the position after the moves, in its order."""
        if position not in self._waiting:
            self._waiting[position] = self._queue(position, self._seating.wanted)
        to_beat = self._place_to_beat(position, moves)
        for applicant in self._waiting[position]:
            if applicant not in moves and self._is_open(applicant, position):
                if self.place(applicant, position) <= to_beat:
                    return
                yield applicant

    def blocking_pairs(self, moves: Moves) -> Iterator[tuple[str, str]]:
        """Yield each (applicant, position) that blocks after the moves, those not moved first."""
        touched = [at for who, seat in moves.items() for at in (self.placement[who], seat) if at]
        for position in dict.fromkeys(touched):
            yield from ((applicant, position) for applicant in self.claimants(position, moves))
        for applicant, seat in moves.items():
            for position in self.preferred(applicant, seat):
                if self.would_take(position, applicant, moves):
                    yield applicant, position

    def is_stable(self, moves: Moves) -> bool:
        return next(self.blocking_pairs(moves), None) is None

    def totals_change(self, moves: Moves) -> TotalsChange:
        alphas: Counter[int] = Counter()
        scores: Counter[int] = Counter()
        stayers = 0
        for applicant, after in moves.items():
            for seat, sign in ((after, 1), (self.placement[applicant], -1)):
                if seat is not None:
                    pair = self.pairs(applicant)[seat]
                    alphas[pair.alpha] += sign
                    scores[pair.score] += sign
                    stayers += sign * (seat == self.homes[applicant])
        beta = _total(self._table.scores, scores) * self._beta_per_point
        return TotalsChange(_total(self._table.alphas, alphas), beta, stayers)

    def _lifted(self, applicant: str, position: str, place: int) -> int:
        """Put those who hold a seat first there, though after its incumbents, as a solve does."""
        is_first = position in (self.homes[applicant], self._holds.get(applicant))
        return place + self._lift if is_first else place

    def _is_open(self, applicant: str, position: str) -> bool:
        has_seat = self._quotas[position] > self._fixed_seats.get(position, 0)
        return has_seat and (applicant, position) not in self._ruled_out

    def _place_to_beat(self, position: str, moves: Moves) -> float:
        """Return the last member's place after the moves, or NO_LEVEL if a seat is free."""
        if self.free_seats(position, moves) > 0:
            return NO_LEVEL
        members = [member for member, seat in moves.items() if seat == position]
        members += islice(self.unmoved_members(position, moves), 1)
        return min((self.place(member, position) for member in members), default=inf)

    def _queue(self, position: str, pairs: NDArray[np.bool_]) -> list[str]:
        """List those who can be moved and have a flagged pair with the position, in its order."""
        queue = self._table.queue(position, pairs)
        places = {who: place for who, place, _score in queue if who not in self._fixed}
        self._places[position] |= places
        return list(places)


def _total(values: Ratios, counts: Mapping[int, int]) -> Fraction:
    return sum((values[level] * count for level, count in counts.items() if count), Fraction(0))
