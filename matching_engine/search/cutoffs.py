"""Annealing over cut-offs, with the flow finding the best matching for each choice of them.

Where ties are many, an improvement often needs a dozen applicants to move at once. No chain move
finds that, and one shortest path does.
"""

from matching_engine.search.archive import Finds, record_find
from matching_engine.search.compiled import (
    inlined,
    kernel,
    random_exponential,
    random_float,
    random_int,
)
from matching_engine.search.core import NO_LEVEL, Core, first_at_most
from matching_engine.search.flow import (
    ROUNDING,
    Flow,
    balance,
    keep_flow,
    set_cutoff,
    start_flow,
    surplus,
    undo_flow,
)
from matching_engine.search.harmony import Harmony, is_envied, level_to_beat

ADMISSION_SHARE = 0.3  # of the moves; the others shift one cut-off at random
STRIDE = 0.06  # a shift passes this share of a position's applicants, on average
LEAP, LEAP_SHARE = 0.3, 0.3  # the same for a leap, and the share of the shifts that are leaps
DRAWS = 300  # pairs looked at in search of one worth admitting


@kernel
def anneal_cutoffs(
    core: Core,
    harmony: Harmony,
    flow: Flow,
    finds: Finds,
    temperature: float,
    effort: int,
) -> None:
    """Change cut-offs at random until `effort` is spent, recording each kept matching."""
    _choose_cutoffs(core, harmony, flow)
    start_flow(core, harmony, flow)
    if not balance(core, harmony, flow, 1e300):
        return  # halted; the starting harmony shows that a balance exists
    keep_flow(harmony, flow)
    record_find(finds, harmony)

    harmony.effort[0] = 0
    while harmony.effort[0] < effort and not harmony.halted[0]:
        harmony.effort[0] += len(core.quota)
        # The Metropolis rule, drawn in advance so that the flow can give up on a move early.
        left = 1 - harmony.effort[0] / effort
        tolerance = temperature * left * left * random_exponential(harmony.random)
        if random_float(harmony.random) < ADMISSION_SHARE:
            _admit_a_pair(core, harmony, flow)
        else:
            _shift_a_cutoff(core, harmony, flow)
        if balance(core, harmony, flow, max(tolerance, ROUNDING)):
            if harmony.moved[0]:
                record_find(finds, harmony)
            keep_flow(harmony, flow)
        else:
            undo_flow(core, harmony, flow)


@inlined
def _choose_cutoffs(core: Core, harmony: Harmony, flow: Flow) -> None:
    """Set starting cut-offs that the harmony keeps.

    Any level from a position's best envious outsider to its weakest member would do. Each
    position gets one of those two ends, at random.
    """
    share_high = random_float(harmony.random)
    for position in range(len(core.quota) - 1):
        level = level_to_beat(core, harmony, position)
        if random_float(harmony.random) > share_high:
            level = NO_LEVEL
            for index in range(core.first_rival[position], core.first_rival[position + 1]):
                if is_envied(core, harmony.held, core.rivals[index]):
                    level = core.precedence[core.rivals[index]]
                    break
        flow.nodes.cutoff[position] = level


@inlined
def _shift_a_cutoff(core: Core, harmony: Harmony, flow: Flow) -> None:
    """Raise or lower a random position's cut-off, past a random number of its applicants."""
    position = random_int(harmony.random, len(core.quota) - 1)
    first, end = core.first_rival[position], core.first_rival[position + 1]
    share = LEAP if random_float(harmony.random) < LEAP_SHARE else STRIDE
    stride = int(share * (end - first) * random_exponential(harmony.random))
    cutoff = flow.nodes.cutoff[position]
    if random_float(harmony.random) < 0.5:
        index = max(first_at_most(core, position, cutoff) - 1 - stride, first)
    else:
        index = first_at_most(core, position, cutoff - 1) + stride
    level = core.precedence[core.rivals[index]] if index < end else NO_LEVEL
    set_cutoff(core, harmony, flow, position, level)


@inlined
def _admit_a_pair(core: Core, harmony: Harmony, flow: Flow) -> None:
    """Find a pair that the prices favour and the cut-offs forbid, and move them just enough."""
    cutoff = flow.nodes.cutoff
    for _ in range(DRAWS):
        harmony.effort[0] += 3
        pair = random_int(harmony.random, len(core.applicant))
        applicant = core.applicant[pair]
        if surplus(core, flow, pair) <= surplus(core, flow, harmony.held[applicant]) + ROUNDING:
            continue
        if _cutoff_distance(core, flow, pair) > 2 * STRIDE * random_exponential(harmony.random):
            continue
        for other in range(core.first_pair[applicant], pair):
            if _would_block(core, flow, other, pair):
                set_cutoff(core, harmony, flow, core.position[other], core.precedence[other])
        if core.precedence[pair] < cutoff[core.position[pair]]:
            set_cutoff(core, harmony, flow, core.position[pair], core.precedence[pair])
        return


@inlined
def _cutoff_distance(core: Core, flow: Flow, pair: int) -> float:
    """Measure how far cut-offs must move to allow a pair, in shares of their applicants."""
    total = 0.0
    for other in range(core.first_pair[core.applicant[pair]], pair + 1):
        position = core.position[other]
        cutoff = flow.nodes.cutoff[position]
        if _would_block(core, flow, other, pair) or (
            other == pair and core.precedence[pair] < cutoff
        ):
            passed = abs(core.rival_index[other] - first_at_most(core, position, cutoff))
            total += passed / (core.first_rival[position + 1] - core.first_rival[position])
    return total


@inlined
def _would_block(core: Core, flow: Flow, other: int, pair: int) -> bool:
    """Tell whether an applicant prefers `other` to `pair`, and is above the cut-off there."""
    return bool(
        core.alpha_level[other] > core.alpha_level[pair]
        and core.precedence[other] > flow.nodes.cutoff[core.position[other]]
    )
