"""Compiled deferred acceptance, which turns any way of breaking ties into a stable matching."""

import numba
import numpy as np
from numpy.typing import NDArray

from benchmarks.solver.pairs import Pairs

Floats = NDArray[np.float64]
Indices = NDArray[np.int64]
NO_PAIR = -1


def strict_preferences(pairs: Pairs, keys: Floats) -> tuple[Floats, Floats]:
    """Both sides' liking of each pair, where the higher key, from 0 to 1, wins a tie.

    An incumbent wins every tie at their current position, or they could be left without one.
    """
    return pairs.alpha.rank + keys / 2, pairs.beta.rank + np.where(pairs.stays, 0.75, keys / 2)


def decode(pairs: Pairs, keys: Floats) -> Indices:
    """For each row of keys, each applicant's pair in a stable matching, or NO_PAIR."""
    alpha, beta = strict_preferences(pairs, keys)
    seats = np.concatenate(([0], np.cumsum(pairs.quota)))
    chosen = np.full((len(keys), len(pairs.home)), NO_PAIR)
    _compiled(pairs.first, pairs.applicant, pairs.position, seats, alpha, beta, chosen)
    return chosen


def _deferred_acceptance(
    first: Indices,
    applicant: Indices,
    position: Indices,
    seats: Indices,
    alpha: Floats,
    beta: Floats,
    chosen: Indices,
) -> None:
    """Applicants propose. Uses up `alpha`: a pair that has been tried drops below 0."""
    for row in numba.prange(len(chosen)):
        held = np.full(seats[-1], NO_PAIR)
        for newcomer in range(chosen.shape[1]):
            proposer = newcomer
            while first[proposer] < first[proposer + 1]:
                pair = first[proposer] + alpha[row, first[proposer] : first[proposer + 1]].argmax()
                if alpha[row, pair] < 0:
                    break
                alpha[row, pair] = -1
                weakest = seats[position[pair]]
                for seat in range(weakest, seats[position[pair] + 1]):
                    if held[seat] == NO_PAIR:
                        weakest = seat
                        break
                    if beta[row, held[seat]] < beta[row, held[weakest]]:
                        weakest = seat
                rival = held[weakest]
                if rival == NO_PAIR or beta[row, pair] > beta[row, rival]:
                    held[weakest] = chosen[row, proposer] = pair
                    if rival == NO_PAIR:
                        break
                    proposer = applicant[rival]
                    chosen[row, proposer] = NO_PAIR


_compiled = numba.njit(parallel=True, cache=True)(_deferred_acceptance)
