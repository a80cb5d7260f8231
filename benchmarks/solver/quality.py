"""How good a set of points is beside a reference front."""

from collections.abc import Sequence

import moocore
import numpy as np

from benchmarks.solver.judging import costs_of
from benchmarks.solver.pairs import Point
from matching_engine.objectives import OBJECTIVE_COUNT

FAR_CORNER = 1.1
DROPPED_AT_ONCE = 20


def front_of(points: Sequence[Point]) -> list[Point]:
    """List the points that no other dominates, each once."""
    if not points:
        return []
    kept = moocore.is_nondominated(costs_of(points))
    return [point for point, keep in zip(points, kept, strict=True) if keep]


def volume_share(points: Sequence[Point], reference: Sequence[Point]) -> float:
    """Return the hypervolume as a share of the reference's, which is scaled to the unit cube."""
    if not points:
        return 0.0
    goals = costs_of(reference)
    best, span = goals.min(axis=0), np.ptp(goals, axis=0)
    span[span == 0] = 1
    found, whole = (
        moocore.hypervolume((costs - best) / span, ref=[FAR_CORNER] * OBJECTIVE_COUNT)
        for costs in (costs_of(points), goals)
    )
    return float(found / whole)


def thinned(front: Sequence[Point], most: int) -> list[Point]:
    """Drop the points that add least volume until `most` are left. Each objective's best stays."""
    costs, kept = costs_of(front), np.arange(len(front))
    far_corner = costs.min(axis=0) + FAR_CORNER * np.maximum(np.ptp(costs, axis=0), 1)
    while len(kept) > most:
        adds = moocore.hv_contributions(costs[kept], ref=far_corner)
        adds[costs[kept].argmin(axis=0)] = np.inf
        kept = np.delete(kept, adds.argsort()[: min(DROPPED_AT_ONCE, len(kept) - most)])
    return [front[int(index)] for index in kept]
