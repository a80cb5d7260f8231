"""Dominance and thinning on rows of totals, with a column per objective where more is better."""

import math

import numpy as np
from numpy.typing import NDArray

from matching_engine.objectives import ALPHA, BETA, OBJECTIVES, STAYERS
from matching_engine.search.compiled import Flags, Floats, Integers, kernel

DROPPED_AT_ONCE = 0.2  # of the rows at most, before what the others add is measured again
MARGIN = 0.1  # the volume's far corner lies this share of the front's extent beyond it


def non_dominated(totals: Integers) -> NDArray[np.intp]:
    """List the first row of each point that no other dominates, in descending order of totals."""
    order = np.lexsort(-totals.T[::-1])
    layer = totals[order, STAYERS].max() - totals[order, STAYERS]
    kept = np.zeros(len(order), np.bool_)
    best = np.full(layer.max() + 1, np.iinfo(np.int64).min)
    _sweep(totals[order, BETA], layer, best, kept)
    return order[kept]


@kernel
def _sweep(beta: Integers, layer: Integers, best: Integers, kept: Flags) -> None:
    """Set `kept` for each row that no earlier row dominates. Rows come in descending order.

    Layer 0 has the fewest stayers. best[k] is the highest β so far in layer k or a better one.
    """
    for row in range(len(beta)):
        for worse in range(layer[row], len(best)):
            if best[worse] >= beta[row]:
                break
            best[worse] = beta[row]
            kept[row] = True


def volume_gain(before: Integers, after: Integers) -> float:
    """Return the share of a front's hypervolume that an earlier front lacks.

    Both are in the order of `non_dominated`.
    """
    least = np.minimum(before.min(axis=0), after.min(axis=0))
    extent = np.maximum(after.max(axis=0) - least, 1)
    old, new = ((front - least) / extent + MARGIN for front in (before, after))
    layers = np.union1d(old[:, STAYERS], new[:, STAYERS])
    return max(1 - _volume(old, layers) / _volume(new, layers), 0.0)


@kernel
def _volume(points: Floats, layers: Floats) -> float:
    """Add up the area that the points cover in each layer of STAYERS, times the layer's depth."""
    volume, below = 0.0, 0.0
    for layer in layers:
        area, height = 0.0, 0.0
        for row in range(len(points)):
            if points[row, STAYERS] >= layer and points[row, BETA] > height:
                area += points[row, ALPHA] * (points[row, BETA] - height)
                height = points[row, BETA]
        volume += area * (layer - below)
        below = layer
    return volume


def well_spread(totals: Floats, ranks: Integers, most: int) -> NDArray[np.intp]:
    """Pick `most` rows of a front, by dropping again and again those that add least hypervolume.

    Each objective's best is kept. `ranks` orders the rows exactly, where `totals` may be rounded.
    """
    bests = list(dict.fromkeys(_best_row(ranks, objective) for objective in OBJECTIVES))
    if most <= len(bests):
        return np.sort(bests[:most])
    extent = np.ptp(totals, axis=0)
    scaled = (totals - totals.min(axis=0)) / np.where(extent > 0, extent, 1) + MARGIN
    is_best = np.isin(np.arange(len(totals)), bests)
    rows, turns = np.lexsort(-ranks.T[::-1]), np.arange(len(totals))
    while len(rows) > most:
        added, spared = np.where(is_best[rows], np.inf, 0.0), np.zeros(len(rows), np.bool_)
        _measure_points(scaled[rows], np.unique(scaled[rows, STAYERS]), turns[rows], added, spared)
        order = np.argsort(added, kind="stable")
        turns[rows[order]] = np.arange(len(rows))
        least = order[: min(math.ceil(DROPPED_AT_ONCE * len(rows)), len(rows) - most)]
        rows = np.delete(rows, least[~spared[least]])
    return np.sort(rows)


def _best_row(ranks: Integers, objective: int) -> int:
    """Return the row that is best on an objective. The following columns, in turn, break ties."""
    return int(np.lexsort(np.roll(ranks, -objective, axis=1).T[::-1])[-1])


@kernel
def _measure_points(
    points: Floats, layers: Floats, turns: Integers, added: Floats, spared: Flags
) -> None:
    """Add to `added` the volume that each point alone covers, and spare one of any two neighbours.

    Going down ALPHA in a layer of STAYERS, the highest point so far owns what is above the second.
    Two close points each add little, yet may leave a hole if both go, so the later turn is spared.
    """
    below = 0.0
    for layer in layers:
        owner, height, second, edge = 0, 0.0, 0.0, 0.0
        for row in range(len(points)):
            if points[row, BETA] > second and points[row, STAYERS] >= layer:
                added[owner] += (edge - points[row, ALPHA]) * (height - second) * (layer - below)
                if height:
                    spared[row if turns[row] > turns[owner] else owner] = True
                edge, second = points[row, ALPHA], min(points[row, BETA], height)
                if points[row, BETA] > height:
                    owner, height = row, points[row, BETA]
        added[owner] += edge * (height - second) * (layer - below)
        below = layer
