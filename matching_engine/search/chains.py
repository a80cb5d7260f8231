"""Chain moves. Each starts and ends at a stable matching, and costs only its chain.

In a rejection chain positions only gain, and in a vacancy chain applicants only gain, so neither
creates a blocking pair behind it and both come to an end.
"""

from matching_engine.search.compiled import below, inner, kernel, uniform
from matching_engine.search.core import Core
from matching_engine.search.harmony import (
    NOBODY,
    Harmony,
    is_envied,
    is_held,
    keep,
    level_to_beat,
    move,
    weakest_member,
)


@kernel
def defer_acceptance(core: Core, harmony: Harmony) -> None:
    """Turn a harmony with everybody unplaced into a stable one."""
    for applicant in range(len(harmony.held)):
        _run_rejection_chain(core, harmony, applicant, 0)
    keep(harmony)


@inner
def reapply(core: Core, harmony: Harmony, applicant: int, ties: int) -> None:
    """The applicant leaves, their seat is filled, and they apply afresh."""
    position = core.position[harmony.held[applicant]]
    _unplace(core, harmony, applicant)
    _run_vacancy_chain(core, harmony, position, applicant)
    _run_rejection_chain(core, harmony, applicant, ties)


@inner
def close_and_reopen(core: Core, harmony: Harmony, position: int, ties: int) -> None:
    """A full position loses a seat, its weakest member applies elsewhere, and the seat reopens."""
    if harmony.free_seats[position] > 0:
        return
    applicant = _evict(core, harmony, position)
    harmony.free_seats[position] -= 1
    _run_rejection_chain(core, harmony, applicant, ties, position)
    harmony.free_seats[position] += 1
    _run_vacancy_chain(core, harmony, position, NOBODY)


@inner
def _run_rejection_chain(
    core: Core, harmony: Harmony, applicant: int, ties: int, shrunk: int = NOBODY
) -> None:
    """An unplaced applicant applies, then whomever they displace, and so on.

    Up to `ties` times an applicant may displace an equal. `shrunk` has had a seat closed.
    """
    while True:
        pair = _best_offer(core, harmony, applicant, ties > 0, shrunk)
        position = core.position[pair]
        if harmony.free_seats[position] > 0:
            move(core, harmony, pair)
            return
        if core.beta_level[pair] == level_to_beat(core, harmony, position):
            ties -= 1
        applicant = _evict(core, harmony, position)
        move(core, harmony, pair)


@inner
def _best_offer(core: Core, harmony: Harmony, applicant: int, may_tie: bool, shrunk: int) -> int:
    """One of the best pairs whose position would take the applicant, at random."""
    chosen, count = NOBODY, 0
    for pair in range(core.first_pair[applicant], core.first_pair[applicant + 1]):
        if count and core.alpha_level[pair] < core.alpha_level[chosen]:
            break
        position = core.position[pair]
        if position == shrunk and core.quota[position] == 1:
            continue
        margin = core.beta_level[pair] - level_to_beat(core, harmony, position)
        if margin > 0 or (margin == 0 and may_tie and uniform(harmony.random) < 0.5):
            count += 1
            if count == 1 or below(harmony.random, count) == 0:
                chosen = pair
    return chosen


@inner
def _run_vacancy_chain(core: Core, harmony: Harmony, position: int, absent: int) -> None:
    """A seat has come free: the best applicant who wants it moves up, and frees another."""
    while position != len(core.quota) - 1 and harmony.free_seats[position] == 1:
        chosen, count = NOBODY, 0
        for index in range(core.first_rival[position], core.first_rival[position + 1]):
            pair = core.rivals[index]
            if count and core.beta_level[pair] < core.beta_level[chosen]:
                break
            if is_envied(core, harmony.held, pair) and core.applicant[pair] != absent:
                count += 1
                if count == 1 or below(harmony.random, count) == 0:
                    chosen = pair
        if not count:
            return
        position = core.position[harmony.held[core.applicant[chosen]]]
        move(core, harmony, chosen)


@inner
def _evict(core: Core, harmony: Harmony, position: int) -> int:
    """Unplace one of the position's weakest members, at random, and return them."""
    chosen = weakest_member(core, harmony, position)
    count = 1
    for index in range(core.rival_index[chosen] - 1, core.first_rival[position] - 1, -1):
        pair = core.rivals[index]
        if core.beta_level[pair] > core.beta_level[chosen]:
            break
        if is_held(core, harmony, pair):
            count += 1
            if below(harmony.random, count) == 0:
                chosen = pair
    _unplace(core, harmony, core.applicant[chosen])
    return int(core.applicant[chosen])


@inner
def _unplace(core: Core, harmony: Harmony, applicant: int) -> None:
    move(core, harmony, core.first_pair[applicant + 1] - 1)
