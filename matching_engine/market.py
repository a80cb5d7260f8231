"""A round boiled down to what matching needs: quotas, incumbents and the eligible pairs."""

import re
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from numpy.typing import ArrayLike, NDArray

from matching_engine.result import UNPLACED
from matching_engine.round_data import RoundData
from matching_engine.scale import Scale
from matching_engine.scores import Ineligible, Scores
from matching_engine.validation import InvalidRound, check_round


@dataclass(frozen=True, eq=False)
class Market:
    """Immutable, and the same whatever the order of the round's rows.

    Pairs are sorted by applicant, then position. A position with quota 0 has none.
    """

    applicants: tuple[str, ...]
    positions: tuple[str, ...]
    quota: NDArray[np.intp]  # per position; capped at the number of applicants
    current_position: NDArray[np.intp]  # per applicant; UNPLACED for an external applicant
    pair_applicant: NDArray[np.intp]
    pair_position: NDArray[np.intp]
    alpha: Scale
    beta: Scale

    @classmethod
    def from_round(cls, data: RoundData) -> "Market":
        """Raises InvalidRound, naming the cause, for a round that cannot be solved."""
        check_round(data)
        scores = Scores(data)
        _check_incumbents(data, scores)
        applicants = sorted(data.applicants, key=lambda applicant: natural_key(applicant.id))
        positions = sorted(data.positions, key=lambda position: natural_key(position.id))
        row = {applicant.id: index for index, applicant in enumerate(applicants)}
        column = {position.id: index for index, position in enumerate(positions)}

        pairs: list[tuple[int, int, Fraction, Fraction]] = []
        for rating in data.ratings:
            both = scores.pair(rating.applicant, rating.position)
            if not isinstance(both, Ineligible) and positions[column[rating.position]].quota:
                pairs.append((row[rating.applicant], column[rating.position], *both))
        pairs.sort()

        homes = (applicant.current_position for applicant in applicants)
        return cls(
            applicants=tuple(row),
            positions=tuple(column),
            quota=_frozen([min(position.quota, len(applicants)) for position in positions]),
            current_position=_frozen([UNPLACED if at is None else column[at] for at in homes]),
            pair_applicant=_frozen([pair[0] for pair in pairs]),
            pair_position=_frozen([pair[1] for pair in pairs]),
            alpha=Scale.of([pair[2] for pair in pairs]),
            beta=Scale.of([pair[3] for pair in pairs]),
        )

    def pairs_of(self, placement: NDArray[np.int32]) -> NDArray[np.intp]:
        """The indices of the eligible pairs that a placement uses."""
        return np.flatnonzero(placement.take(self.pair_applicant) == self.pair_position)


def natural_key(text: str) -> tuple[list[tuple[int, str]], str]:
    """Sorts A2 before A10. The text itself settles 7 against 007, so the order is total."""
    parts = re.split(r"0*([0-9]+)", text)
    return [(len(part) if index % 2 else 0, part) for index, part in enumerate(parts)], text


def _check_incumbents(data: RoundData, scores: Scores) -> None:
    for applicant in data.applicants:
        current = applicant.current_position
        if current is None:
            continue
        alpha = scores.alpha(applicant.id, current)
        if isinstance(alpha, Ineligible):
            fault = "refuses" if alpha is Ineligible.REFUSED else "has not rated"
            raise InvalidRound(
                f"The incumbent {applicant.id} {fault} their current position, {current}."
            )


def _frozen(values: ArrayLike) -> NDArray[np.intp]:
    array = np.array(values, np.intp)
    array.flags.writeable = False
    return array
