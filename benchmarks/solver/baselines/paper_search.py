"""The harmony search of Yuan and Jiang, section 3.4, with the parameters of their example.

Where the text could never work or is silent, it is read in the search's favour:
docs/performance.md lists how.
"""

import numpy as np
from numpy.typing import NDArray

from benchmarks.solver.log import Log
from benchmarks.solver.pairs import Pairs, Point
from matching_engine import UNPLACED

MEMORY_SIZE = 60
HMCR = 0.85
PAR = 0.2
BANDWIDTH = 2


def search(pairs: Pairs, log: Log, seed: int) -> None:
    rng = np.random.default_rng(seed)
    # A component counts through an applicant's eligible pairs; one past them is "unplaced".
    listed = np.diff(pairs.first)
    choices = listed + (pairs.home == UNPLACED)
    everybody = np.arange(len(choices))
    seen: set[Point] = set()

    def assess(harmony: NDArray[np.int64]) -> tuple[int, NDArray[np.float64]]:
        placement = pairs.placement((pairs.first[:-1] + harmony)[harmony < listed])
        faults, point = pairs.faults(placement), pairs.totals(placement)
        if not faults and point not in seen:
            seen.add(point)
            log.record(placement)
        return faults, np.multiply(point, (1, 1, -1))

    memory = rng.integers(choices, size=(MEMORY_SIZE, len(choices)))
    faults, gains = map(np.array, zip(*map(assess, memory), strict=True))
    while log.remaining:
        recall, adjust, swing = rng.random((3, len(choices)))
        remembered = memory[rng.integers(MEMORY_SIZE, size=len(choices)), everybody]
        harmony = np.where(recall < HMCR, remembered, rng.integers(choices))
        step = np.rint((2 * swing - 1) * BANDWIDTH).astype(np.int64)
        harmony = np.clip(harmony + step * (adjust < PAR), 0, choices - 1)

        new_faults, new_gains = assess(harmony)
        beaten = faults > new_faults
        if not new_faults:
            beaten |= (new_gains >= gains).all(axis=1) & (new_gains > gains).any(axis=1)
        if beaten.any():
            worst = np.where(beaten, faults, -1).argmax()
            memory[worst], faults[worst], gains[worst] = harmony, new_faults, new_gains
