"""Memory consideration: take one applicant's place from another stable matching, the donor.

Whatever that upsets is repaired by taking more places from the same donor. The donor is stable, so
every excess or blocking pair involves somebody who is not yet where the donor has them. Each repair
thus brings the harmony closer to the donor, and it becomes stable at the latest on reaching it.
"""

from matching_engine.search.compiled import Indices, inner
from matching_engine.search.core import Core
from matching_engine.search.harmony import (
    NOBODY,
    Harmony,
    is_envied,
    is_held,
    level_to_beat,
    move,
    undo,
    weakest_member,
)
from matching_engine.search.suspects import Suspects, next_suspect, suspect

MOST_BORROWED = 64  # places in one move; a longer repair is seldom kept


@inner
def borrow(
    core: Core, harmony: Harmony, suspects: Suspects, donor: Indices, applicant: int
) -> None:
    """Give the applicant their place in the donor, unless too many others would have to follow."""
    if donor[applicant] == harmony.held[applicant]:
        return
    _adopt(core, harmony, suspects, donor[applicant])
    while suspects.stack[0]:
        position = next_suspect(suspects)
        if harmony.moved[0] <= MOST_BORROWED:
            culprit = _culprit(core, harmony, donor, position)
            if culprit != NOBODY:
                suspect(suspects, position)
                _adopt(core, harmony, suspects, donor[culprit])
    if harmony.moved[0] > MOST_BORROWED:
        undo(core, harmony)


@inner
def _adopt(core: Core, harmony: Harmony, suspects: Suspects, pair: int) -> None:
    old = harmony.held[core.applicant[pair]]
    move(core, harmony, pair)
    for other in range(core.first_pair[core.applicant[pair]], pair):
        if core.alpha_level[pair] < core.alpha_level[other] <= core.alpha_level[old]:
            suspect(suspects, core.position[other])  # newly envied
    suspect(suspects, core.position[old])
    suspect(suspects, core.position[pair])


@inner
def _culprit(core: Core, harmony: Harmony, donor: Indices, position: int) -> int:
    """Who must follow the donor next to mend this position; NOBODY if it is sound."""
    first, end = core.first_rival[position], core.first_rival[position + 1]
    harmony.effort[0] += end - first
    if harmony.free_seats[position] < 0:
        for index in range(harmony.last_member[position], first - 1, -1):
            pair = core.rivals[index]
            if is_held(core, harmony, pair) and donor[core.applicant[pair]] != pair:
                return int(core.applicant[pair])

    level = level_to_beat(core, harmony, position)
    for index in range(first, end):
        pair = core.rivals[index]
        if core.beta_level[pair] <= level:
            break
        if not is_envied(core, harmony.held, pair):
            continue
        if not is_envied(core, donor, pair):
            return int(core.applicant[pair])
        # The donor leaves this applicant envious too, so it fills the position with no one weaker.
        if harmony.free_seats[position] == 0:
            return int(core.applicant[weakest_member(core, harmony, position)])
        for other in range(first, end):
            wanted = core.rivals[other]
            if donor[core.applicant[wanted]] == wanted and not is_held(core, harmony, wanted):
                return int(core.applicant[wanted])
    return NOBODY
