"""What a round's scores come to for every pair, as arrays.

`Scores` works a pair out exactly, which is too slow for a question about the whole round. The
table records its answers as levels: whole numbers that are in the same order, and are equal just
where the exact values are. It applies no rule of its own.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, fields
from fractions import Fraction
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from matching_engine.exact import Ratios, sum_of_multiples
from matching_engine.packing import pack, unpack
from matching_engine.round_data import RoundData

NO_LEVEL = -1  # below every level
_VERSION = 1

Integers = NDArray[np.signedinteger]


@dataclass(frozen=True, eq=False)
class PairTable:
    """An entry for each of `Scores.wishes`, in the same order. Seats play no part in it."""

    applicants: Sequence[str]  # in the round's order
    positions: Sequence[str]  # likewise
    # Per pair.
    applicant: Integers  # an index in `applicants`
    position: Integers  # an index in `positions`
    alpha: Integers  # an index in `alphas`; NO_LEVEL if they would not accept it
    is_stated: Integers  # 1 if it is among `Scores.stated_wishes`
    score: Integers  # an index in `scores`; NO_LEVEL if anything but a low score bars the pair
    place: Integers  # the level of its Precedence; NO_LEVEL if the pair is not eligible
    # The distinct values, ascending.
    alphas: Ratios
    scores: Ratios  # on the round's own scale

    @cached_property
    def row_of(self) -> dict[str, int]:
        return {applicant: row for row, applicant in enumerate(self.applicants)}

    @cached_property
    def column_of(self) -> dict[str, int]:
        return {position: column for column, position in enumerate(self.positions)}

    @cached_property
    def is_eligible(self) -> NDArray[np.bool_]:
        return self.place > NO_LEVEL

    def pairs_of(self, applicant: str) -> slice:
        row = self.row_of[applicant]
        return slice(self._starts[row], self._starts[row + 1])

    def find(self, applicant: str, position: str | None) -> int | None:
        """Return the pair's index, or None if the applicant has said nothing of the position."""
        if position is None:
            return None
        pairs, column = self.pairs_of(applicant), self.column_of.get(position)
        columns = self.position[pairs].tolist()
        return pairs.start + columns.index(column) if column in columns else None

    def alpha_level(self, applicant: str, position: str | None) -> int:
        pair = self.find(applicant, position)
        return NO_LEVEL if pair is None else self.alpha.item(pair)

    def score_level(self, applicant: str, position: str) -> int:
        pair = self.find(applicant, position)
        return NO_LEVEL if pair is None else self.score.item(pair)

    def place_level(self, applicant: str, position: str) -> int:
        pair = self.find(applicant, position)
        return NO_LEVEL if pair is None else self.place.item(pair)

    def eligible_pairs(self, applicant: str) -> Iterator[tuple[str, int, int, int]]:
        """Yield each position that they are eligible for, with its `alpha`, `score` and `place`."""
        pairs = self.pairs_of(applicant)
        for column, alpha, score, place in zip(
            self.position[pairs].tolist(),
            self.alpha[pairs].tolist(),
            self.score[pairs].tolist(),
            self.place[pairs].tolist(),
            strict=True,
        ):
            if place != NO_LEVEL:
                yield self.positions[column], alpha, score, place

    def candidates(self, position: str) -> list[str]:
        """List everybody who has a pair with the position, eligible or not."""
        rows = self.applicant[self._pairs_at(position)]
        return [self.applicants[row] for row in rows.tolist()]

    def queue(self, position: str, pairs: NDArray[np.bool_]) -> list[tuple[str, int, int]]:
        """List a position's flagged pairs in its order, as applicant, `place` and `score`."""
        found = self._pairs_at(position)
        found = found[pairs[found]]
        found = found[(-self.place[found]).argsort(kind="stable")]
        people = map(self.applicants.__getitem__, self.applicant[found].tolist())
        return list(
            zip(people, self.place[found].tolist(), self.score[found].tolist(), strict=True)
        )

    def named(self, pairs: NDArray[np.bool_] | Integers) -> list[tuple[str, str]]:
        """List the (applicant, position) of the pairs that are flagged, or of those indices."""
        ends = zip(self.applicant[pairs].tolist(), self.position[pairs].tolist(), strict=True)
        return [(self.applicants[row], self.positions[column]) for row, column in ends]

    def held(self, seats: Mapping[str, str | None]) -> NDArray[np.bool_]:
        """Flag the pairs of these people with these positions."""
        column_of: dict[str | None, int] = dict([(None, -1), *self.column_of.items()])
        columns = map(column_of.__getitem__, map(seats.get, self.applicants))
        return np.asarray(np.fromiter(columns, np.intp)[self.applicant] == self.position)

    def better_than(self, held: NDArray[np.bool_]) -> NDArray[np.bool_]:
        """Flag the eligible pairs that their applicant would rather have than the one held."""
        return self.is_eligible & (self.alpha > self.best_alpha(held))

    def best_alpha(self, pairs: NDArray[np.bool_]) -> Integers:
        """Return, per pair, its applicant's highest `alpha` among the flagged pairs."""
        best = np.full(len(self.applicants), NO_LEVEL, self.alpha.dtype)
        np.maximum.at(best, self.applicant[pairs], self.alpha[pairs])
        return best[self.applicant]

    def scoring_between(self, low: Fraction, high: Fraction) -> NDArray[np.bool_]:
        """Flag the pairs whose score is at least `low` and at most `high`."""
        levels, value = range(len(self.scores)), self.scores.__getitem__
        first, end = bisect_left(levels, low, key=value), bisect_right(levels, high, key=value)
        return (first <= self.score) & (self.score < end)

    def totals(self, pairs: NDArray[np.bool_]) -> tuple[Fraction, Fraction]:
        """Return the sum of α and the sum of the scores over some eligible pairs."""
        return (
            sum_of_multiples(self.alphas, np.bincount(self.alpha[pairs])),
            sum_of_multiples(self.scores, np.bincount(self.score[pairs])),
        )

    def _pairs_at(self, position: str) -> NDArray[np.intp]:
        order, starts = self._by_position
        column = self.column_of[position]
        return order[starts[column] : starts[column + 1]]

    @cached_property
    def _starts(self) -> list[int]:
        rows = np.arange(len(self.applicants) + 1)
        return list(np.searchsorted(self.applicant, rows).tolist())

    @cached_property
    def _by_position(self) -> tuple[NDArray[np.intp], list[int]]:
        order = np.argsort(self.position, kind="stable")
        columns = np.arange(len(self.positions) + 1)
        return order, list(np.searchsorted(self.position[order], columns).tolist())


def dump_pair_table(table: PairTable) -> bytes:
    """Encode the table without any identifier, so that renaming somebody leaves it right."""
    document = {field.name: getattr(table, field.name) for field in fields(table)}
    del document["applicants"], document["positions"]
    document |= {name: vars(document[name]) for name in ("alphas", "scores")}
    return pack([_VERSION, document])


def load_pair_table(blob: bytes, data: RoundData) -> PairTable:
    """Decode the table of this round. Raise ValueError if it is stored in another version."""
    version, document = unpack(blob)
    if version != _VERSION:
        raise ValueError(f"The pair table is stored in version {version}, not {_VERSION}.")
    document |= {name: Ratios(**document[name]) for name in ("alphas", "scores")}
    return PairTable([a.id for a in data.applicants], [p.id for p in data.positions], **document)
