"""Dominance and thinning on rows of three totals, where more is better in every column."""

import numpy as np
from numpy.typing import NDArray

from matching_engine.search.compiled import Flags, Floats, Integers, inner, kernel

_GRID_CELLS = 1 << 15
_MOST_LAYERS = 64
_MARGIN = 0.1  # the volume's far corner lies this share of the front's extent beyond it


def non_dominated(totals: Integers) -> NDArray[np.intp]:
    """The first row of each point that no other dominates, in descending order of totals."""
    order = np.lexsort(-totals.T[::-1])
    layer = totals[order, 2].max() - totals[order, 2]
    kept = np.zeros(len(order), np.bool_)
    best = np.full(layer.max() + 1, np.iinfo(np.int64).min)
    _sweep(totals[order, 1], layer, best, kept)
    return order[kept]


@kernel
def _sweep(second: Integers, layer: Integers, best: Integers, kept: Flags) -> None:
    """best[k] is the highest second total so far in layer k or a better one."""
    for row in range(len(second)):
        for worse in range(layer[row], len(best)):
            if best[worse] >= second[row]:
                break
            best[worse] = second[row]
            kept[row] = True


def well_spread(totals: Floats, ranks: Integers, most: int) -> NDArray[np.intp]:
    """`most` rows of a front: each column's best, then greedily whichever adds most hypervolume.

    `ranks` orders the rows exactly, where `totals` may be rounded. The volume is measured on a
    grid over the first and third columns, which holds the height reached in the second.
    """
    extent = np.ptp(totals, axis=0)
    scaled = (totals - totals.min(axis=0)) / np.where(extent > 0, extent, 1) + _MARGIN
    layer, depths = _cells(scaled[:, 2], _MOST_LAYERS)
    column, widths = _cells(scaled[:, 0], _GRID_CELLS // len(depths))
    promise = scaled.prod(axis=1)
    bests = [np.lexsort(np.roll(ranks, -first, axis=1).T[::-1])[-1] for first in range(3)]
    chosen = np.zeros(len(totals), np.bool_)
    chosen[list(dict.fromkeys(bests))[:most]] = True
    heights = np.zeros((len(depths), len(widths)))
    _choose(layer, column, scaled[:, 1].copy(), depths, widths, heights, promise, chosen, most)
    return np.flatnonzero(chosen)


def _cells(values: Floats, most: int) -> tuple[Integers, Floats]:
    """Each value's cell along one axis, and the cells' sizes."""
    edges = np.unique(values)
    if len(edges) > most:
        edges = edges[np.linspace(0, len(edges) - 1, most).astype(np.intp)]
    cells = np.searchsorted(edges, values, side="right") - 1
    return cells.astype(np.int64), np.diff(edges, prepend=0)


@kernel
def _choose(
    layer: Integers,
    column: Integers,
    height: Floats,
    depths: Floats,
    widths: Floats,
    heights: Floats,
    promise: Floats,
    chosen: Flags,
    most: int,
) -> None:
    """Lazy greedy choice: what a row adds only shrinks, so `promise` is always an upper bound."""
    count = 0
    for row in range(len(chosen)):
        if chosen[row]:
            count += 1
            _added_volume(layer[row], column[row], height[row], depths, widths, heights, True)
    favourite = 0
    while count < most:
        best, most_added = -1, -1.0
        for step in range(len(chosen)):
            row = (favourite + step) % len(chosen)
            if not chosen[row] and promise[row] > most_added:
                promise[row] = _added_volume(
                    layer[row], column[row], height[row], depths, widths, heights, False
                )
                if promise[row] > most_added:
                    best, most_added = row, promise[row]
        _added_volume(layer[best], column[best], height[best], depths, widths, heights, True)
        chosen[best] = True
        count += 1
        for row in range(len(chosen)):  # starting from the most promising spares re-measuring
            if not chosen[row] and (chosen[favourite] or promise[row] > promise[favourite]):
                favourite = row


@inner
def _added_volume(
    layer: int,
    column: int,
    height: float,
    depths: Floats,
    widths: Floats,
    heights: Floats,
    add: bool,
) -> float:
    volume = 0.0
    for k in range(layer, -1, -1):
        if heights[k, column] >= height:
            break
        for i in range(column, -1, -1):
            if heights[k, i] >= height:
                break
            volume += (height - heights[k, i]) * depths[k] * widths[i]
            if add:
                heights[k, i] = height
    return volume
