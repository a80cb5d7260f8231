"""Covers whatever the known points leave undominated with thin slabs.

A slab is all the matchings of at least some value under one weighting. Just behind the front lie
few matchings, so a slab that reaches no deeper than it must is quick to search through.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from matching_engine.objectives import ALPHA, BETA, OBJECTIVES, STAYERS
from matching_engine.proof.losses import Weighting
from matching_engine.search.compiled import Floats, Integers
from matching_engine.search.core import Core

# In standard deviations of the pairs' values. Thinner slabs are no quicker, and more are needed.
LEAST_DEPTH = 0.25
DUAL_GAP = 0.03  # in the same unit: about how far the dual's bound lies beyond the front
_STEPS = 48  # along each side of the triangle of weightings that are tried

Corner = tuple[int, int, int]


class Slab(NamedTuple):
    weighting: Weighting
    least_value: int

    def covers(self, totals: Sequence[int]) -> bool:
        """Tell whether every matching with these totals or better ones is in the slab."""
        return self.weighting.least_value(totals) >= self.least_value


def open_corners(core: Core, totals: Integers) -> list[Corner]:
    """List corners such that any totals that no row equals or beats are at least one of them."""
    least = np.minimum.reduceat(core.gains, core.first_pair[:-1]).sum(axis=0).tolist()
    for objective in (ALPHA, BETA):
        least[objective] -= len(core.first_pair)  # each gain may have been rounded up
    corners: list[Corner] = []
    staircase = {(least[ALPHA], least[BETA])}
    for layer in sorted(set(totals[:, STAYERS].tolist()), reverse=True):
        lower = set(_staircase(totals[totals[:, STAYERS] >= layer], least))
        corners += [(alpha, beta, layer + 1) for alpha, beta in sorted(staircase - lower)]
        staircase = lower
    return corners + [(alpha, beta, least[STAYERS]) for alpha, beta in sorted(staircase)]


def _staircase(totals: Integers, least: Sequence[int]) -> Iterator[tuple[int, int]]:
    """Yield the open corners of the rows in the plane of the two satisfactions."""
    beta_to_beat = least[BETA] - 1
    for alpha, beta in sorted(totals[:, [ALPHA, BETA]].tolist(), reverse=True):
        if beta > beta_to_beat:
            yield alpha + 1, beta_to_beat + 1
            beta_to_beat = beta
    yield least[ALPHA], beta_to_beat + 1


def slabs_over(core: Core, corners: Sequence[Corner], totals: Integers) -> list[Slab]:
    """Return slabs that cover the corners between them, the thinnest first.

    The deepest corner that is left gets the weighting that covers most others along with it.
    Floats only choose the slabs; each one's least value is exact.
    """
    if not corners:
        return []
    weights = _weightings(np.maximum(np.ptp(totals, axis=0), 1))
    # Very many matchings share a number of stayers, so only the satisfactions can thin a slab.
    thinning = _deviations(core, weights * (np.array(OBJECTIVES) != STAYERS))
    if thinning.any():
        weights, thinning = weights[thinning > 0], thinning[thinning > 0]
    else:
        thinning += 1
    front = np.einsum("pi,wi->pw", totals.astype(float), weights).max(axis=0)
    bounds = front + DUAL_GAP * _deviations(core, weights)
    depths = (bounds - np.einsum("ci,wi->cw", np.array(corners, float), weights)) / thinning
    shallowest = depths.min(axis=1)

    slabs, is_left = [], np.ones(len(corners), np.bool_)
    for deepest in np.argsort(-shallowest):
        if is_left[deepest]:
            depth = max(shallowest[deepest], LEAST_DEPTH)
            usable = np.flatnonzero(depths[deepest] <= depth)
            covered = (depths[:, usable] <= depth) & is_left[:, np.newaxis]
            best = covered.sum(axis=0).argmax()
            weighting, rows = (
                Weighting.of(core, weights[usable[best]]),
                np.flatnonzero(covered[:, best]),
            )
            slabs.append(
                Slab(weighting, min(weighting.least_value(corners[int(row)]) for row in rows))
            )
            is_left[rows] = False
    return slabs[::-1]


def _deviations(core: Core, weights: Floats) -> Floats:
    """Return the standard deviation of the pairs' values under each weighting."""
    spread = np.cov(core.gains, rowvar=False, bias=True)
    deviations: Floats = np.sqrt(np.einsum("wi,ij,wj->w", weights, spread, weights).clip(min=0))
    return deviations


def _weightings(extent: Integers) -> Floats:
    """Return weights all over the triangle, closer together near its sides and also on them."""
    steps = [(a, b, _STEPS - a - b) for a in range(_STEPS + 1) for b in range(_STEPS + 1 - a)]
    weights: Floats = np.array(steps, float) ** 2 / extent
    return weights
