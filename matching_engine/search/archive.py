"""The Pareto archive, and the list of finds through which a kernel adds to it."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from matching_engine.search.compiled import Indices, Integers, inner
from matching_engine.search.harmony import Harmony
from matching_engine.search.pareto import non_dominated, well_spread

MOST_FINDS = 128  # of one improvisation


class Archive:
    """The harmonies that no other found so far dominates, best for applicants first."""

    def __init__(self, first: Harmony, capacity: int) -> None:
        self.totals: Integers = first.totals[np.newaxis].copy()
        self.harmonies: list[Indices] = [first.held]
        self.was_thinned = False
        self._capacity = capacity

    def add(self, totals: Sequence[Integers], harmonies: Sequence[Indices]) -> None:
        every_total = np.vstack((self.totals, *totals))
        every_harmony = [*self.harmonies, *harmonies]
        kept = non_dominated(every_total)
        if len(kept) > self._capacity:
            front = every_total[kept]
            kept = kept[well_spread(front.astype(np.float64), front, self._capacity // 2)]
            self.was_thinned = True
        # A copy lets go of the buffer in which a kernel left its finds.
        self.harmonies = [np.require(every_harmony[row], requirements="O") for row in kept.tolist()]
        self.totals = every_total[kept]

    def spread(self, most: int) -> list[int]:
        """The rows of at most `most` well-spread harmonies."""
        if len(self.totals) <= most:
            return list(range(len(self.totals)))
        return [int(row) for row in well_spread(self.totals.astype(np.float64), self.totals, most)]


class Finds(NamedTuple):
    """One improvisation's harmonies that the archive does not dominate."""

    known: Integers  # a private copy of the archive's totals, those that dominate often first
    totals: Integers
    harmonies: Indices
    count: Integers  # one element


def new_finds(known: Integers, applicants: int) -> Finds:
    return Finds(
        known=known.copy(),
        totals=np.empty((MOST_FINDS, 3), np.int64),
        harmonies=np.empty((MOST_FINDS, applicants), np.int32),
        count=np.zeros(1, np.int64),
    )


@inner
def offer(finds: Finds, harmony: Harmony) -> None:
    """Record a stable harmony, unless something at least as good is known."""
    alpha, beta, stayers = harmony.totals[0], harmony.totals[1], harmony.totals[2]
    known, found = finds.known, finds.totals
    for row in range(finds.count[0] - 1, -1, -1):
        if (found[row, 0] >= alpha) & (found[row, 1] >= beta) & (found[row, 2] >= stayers):
            return
    for row in range(len(known)):
        if (known[row, 0] >= alpha) & (known[row, 1] >= beta) & (known[row, 2] >= stayers):
            ahead = row // 8  # the next harmony will be much like this one
            for column in range(3):
                known[row, column], known[ahead, column] = known[ahead, column], known[row, column]
            return

    for row in range(finds.count[0] - 1, -1, -1):
        if (found[row, 0] <= alpha) & (found[row, 1] <= beta) & (found[row, 2] <= stayers):
            finds.count[0] -= 1
            last = finds.count[0]
            _store(finds, row, found[last], finds.harmonies[last])
    finds.count[0] = min(finds.count[0] + 1, MOST_FINDS)  # when full, the newest is overwritten
    _store(finds, finds.count[0] - 1, harmony.totals, harmony.held)


@inner
def _store(finds: Finds, row: int, totals: Integers, held: Indices) -> None:
    for column in range(3):
        finds.totals[row, column] = totals[column]
    target = finds.harmonies[row]
    for applicant in range(len(held)):
        target[applicant] = held[applicant]
