"""One iteration of the search: a new harmony, annealed under one weighting of the objectives."""

import math
from typing import NamedTuple

from matching_engine.search.archive import Finds, new_finds, offer
from matching_engine.search.chains import close_and_reopen, reapply
from matching_engine.search.compiled import Floats, Indices, Integers, below, inner, kernel, uniform
from matching_engine.search.core import Core
from matching_engine.search.harmony import Harmony, keep, new_harmony, undo, worth
from matching_engine.search.recombination import Suspects, borrow, new_suspects

MOST_BORROWED = 64  # applicants in one step; a longer repair is seldom kept


class Plan(NamedTuple):
    """Everything that decides an improvisation's outcome, so any thread may carry it out."""

    start: Indices
    memory: Indices  # a harmony per row
    weights: Floats
    temperature: float
    steps: int
    hmcr: float
    par: float
    bandwidth: int
    seed: int


def improvise(core: Core, plan: Plan, known: Integers) -> Finds:
    harmony = new_harmony(core, plan.start, plan.seed)
    finds = new_finds(known, len(plan.start))
    _anneal(core, harmony, new_suspects(core), finds, plan)
    return finds


@kernel
def _anneal(core: Core, harmony: Harmony, suspects: Suspects, finds: Finds, plan: Plan) -> None:
    random, applicants = harmony.random, len(harmony.held)
    current = worth(harmony, plan.weights)
    # A last, cold pass over the applicants wins back what was better in the starting harmony.
    for step in range(plan.steps + applicants):
        is_last_pass = step >= plan.steps
        applicant = step - plan.steps if is_last_pass else below(random, applicants)
        temperature = plan.temperature * max(1 - step / plan.steps, 0)
        from_memory = is_last_pass or uniform(random) < plan.hmcr
        if from_memory:
            donor = plan.start if is_last_pass else plan.memory[below(random, len(plan.memory))]
            if donor[applicant] != harmony.held[applicant]:
                if borrow(core, harmony, suspects, donor, applicant, MOST_BORROWED):
                    current = _judge(core, harmony, finds, plan.weights, current, temperature)
                else:
                    undo(core, harmony)
        if not from_memory or (not is_last_pass and uniform(random) < plan.par):
            ties = below(random, plan.bandwidth + 1)
            if uniform(random) < 0.5:
                reapply(core, harmony, applicant, ties)
            else:
                close_and_reopen(core, harmony, core.position[harmony.held[applicant]], ties)
            current = _judge(core, harmony, finds, plan.weights, current, temperature)


@inner
def _judge(
    core: Core, harmony: Harmony, finds: Finds, weights: Floats, before: float, temperature: float
) -> float:
    """Keep or undo the move just made, by the Metropolis rule. Returns the harmony's worth."""
    after = worth(harmony, weights)
    if after != before:
        offer(finds, harmony)
    if after >= before or before - after < -temperature * math.log(1 - uniform(harmony.random)):
        keep(harmony)
        return after
    undo(core, harmony)
    return before
