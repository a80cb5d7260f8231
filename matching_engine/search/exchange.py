"""An exchange: a ring of applicants each take the next one's seat, within the present cut-offs.

With each position's weakest member as its cut-off (see flow.py), any such ring is stable. The flow
finds the rings that are best under some weights. Drawing them at random finds the others, which
fill the hollows of the front.
"""

from typing import NamedTuple

import numpy as np

from matching_engine.search.compiled import Indices, below, inner, new_stack, pop, push
from matching_engine.search.core import Core, first_at_most
from matching_engine.search.harmony import NOBODY, Harmony, is_held, level_to_beat, move

MOST_EXAMINED = 32  # of one position's applicants


class Trail(NamedTuple):
    positions: Indices  # stack, in the order visited
    entrant: Indices  # per position on the trail: the pair that would come in; else NOBODY


def new_trail(core: Core) -> Trail:
    return Trail(new_stack(len(core.quota)), np.full(len(core.quota), NOBODY, np.int32))


@inner
def exchange(core: Core, harmony: Harmony, trail: Trail, position: int) -> None:
    """Walk from each position to where one who could enter it sits, until the walk meets itself."""
    in_ring = True
    while in_ring and trail.entrant[position] == NOBODY:
        pair = _entrant(core, harmony, position)
        in_ring = pair != NOBODY
        if in_ring:
            trail.entrant[position] = pair
            push(trail.positions, position)
            position = core.position[harmony.held[core.applicant[pair]]]
    while trail.positions[0]:
        visited = pop(trail.positions)
        if in_ring:
            move(core, harmony, trail.entrant[visited])
            in_ring = visited != position
        trail.entrant[visited] = NOBODY


@inner
def _entrant(core: Core, harmony: Harmony, position: int) -> int:
    """A random pair of the position that is not held and that the cut-offs allow, or NOBODY."""
    first, cutoff = core.first_rival[position], level_to_beat(core, harmony, position)
    count = first_at_most(core, position, cutoff - 1) - first
    offset = below(harmony.random, count)
    for step in range(min(count, MOST_EXAMINED)):
        harmony.effort[0] += 4
        pair = core.rivals[first + (offset + step) % count]
        if not is_held(core, harmony, pair) and _could_settle_for(core, harmony, pair):
            return int(pair)
    return NOBODY


@inner
def _could_settle_for(core: Core, harmony: Harmony, pair: int) -> bool:
    """Whether the applicant is above the cut-off nowhere that they prefer to the pair."""
    better = core.first_pair[core.applicant[pair]]
    while core.alpha_level[better] > core.alpha_level[pair]:
        if core.beta_level[better] > level_to_beat(core, harmony, core.position[better]):
            return False
        better += 1
    return True
