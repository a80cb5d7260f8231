"""Which kind of improvisation comes next. Effort goes to the kinds that have lately gained most."""

import math
from collections.abc import Mapping
from enum import Enum

LEAST_SHARE = 0.05  # of the effort, so that a kind whose gains are rare and large still gets turns
MEMORY = 0.95  # how much of a kind's record is left after each of its improvisations


class Kind(Enum):
    """The kinds of improvisation. docs/method.md describes them."""

    AIMED = "aimed"
    SWEEP = "sweep"
    CUTOFFS = "cutoffs"
    FRESH = "fresh"


class Schedule:
    """Shares effort among the kinds. It counts no seconds, so a seed repeats its choices."""

    def __init__(self, costs: Mapping[Kind, float]) -> None:
        self._costs = costs  # the effort of one improvisation
        self._gains = dict.fromkeys(costs, 0.0)
        self._credit = dict.fromkeys(costs, 0.0)

    def next_kind(self) -> Kind:
        """Return the kind that is owed most effort."""
        return max(self._credit, key=self._credit.__getitem__)

    def spend(self, kind: Kind, count: int) -> None:
        """Charge a kind for some improvisations, and credit their effort to all kinds by share."""
        effort = count * self._costs[kind]
        # Square roots, since the early gains are thousands of times the later ones. Cost counts in
        # a kind's favour: what the costly kinds find, the cheap ones spread and get credit for.
        merits = {each: math.sqrt(self._gains[each] * cost) for each, cost in self._costs.items()}
        total, free = sum(merits.values()), 1 - LEAST_SHARE * len(merits)
        self._credit[kind] -= effort
        for each, merit in merits.items():
            share = merit / total if total else 1 / len(merits)
            self._credit[each] += effort * (LEAST_SHARE + free * share)

    def record(self, kind: Kind, count: int, gain: float) -> None:
        """Note the volume that some improvisations added between them."""
        kept = MEMORY**count
        self._gains[kind] = kept * self._gains[kind] + (1 - kept) * gain / count
