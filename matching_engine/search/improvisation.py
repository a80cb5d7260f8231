"""One iteration of the search: a new harmony, annealed under one weighting of the objectives."""

from typing import NamedTuple

from matching_engine.search.archive import Finds, new_finds, offer
from matching_engine.search.chains import dismiss, vacate
from matching_engine.search.compiled import (
    Flags,
    Floats,
    Indices,
    Integers,
    below,
    exponential,
    inner,
    kernel,
    uniform,
)
from matching_engine.search.core import Core, weighted
from matching_engine.search.cutoffs import anneal_cutoffs
from matching_engine.search.exchange import Trail, exchange, new_trail
from matching_engine.search.flow import new_flow
from matching_engine.search.harmony import Harmony, keep, new_harmony, undo
from matching_engine.search.recombination import borrow
from matching_engine.search.suspects import Suspects, new_suspects

SHORTFALL_PENALTY = 3.0  # what falling short of the aim costs, on top of the weights


class Plan(NamedTuple):
    """Everything that decides an improvisation's outcome, so any thread may carry it out."""

    start: Indices
    memory: Indices  # a harmony per row
    weights: Floats
    aim: Floats  # totals to stay near, or -inf; weights alone never reach a hollow of the front
    temperature: float  # at the start; it falls steadily to 0
    effort: int
    by_flow: bool  # anneal the cut-offs instead of the applicants' places
    hmcr: float
    par: float
    bandwidth: int
    seed: int


def improvise(core: Core, plan: Plan, known: Integers, halted: Flags) -> Finds:
    """The stable harmonies met on the way that no row of totals in `known` dominates."""
    harmony = new_harmony(core, plan.start, plan.seed, halted)
    finds = new_finds(known, len(plan.start))
    if plan.by_flow:
        flow = new_flow(core, weighted(core.gains, plan.weights))
        anneal_cutoffs(core, harmony, flow, finds, plan.temperature, plan.effort)
    else:
        _anneal_places(core, harmony, new_suspects(core), new_trail(core), finds, plan)
    return finds


@kernel
def _anneal_places(
    core: Core, harmony: Harmony, suspects: Suspects, trail: Trail, finds: Finds, plan: Plan
) -> None:
    """The paper's three rules, applied to one applicant after another."""
    random, merit = harmony.random, _merit(harmony, plan)
    while harmony.effort[0] < plan.effort and not harmony.halted[0]:
        temperature = plan.temperature * (1 - harmony.effort[0] / plan.effort)
        harmony.effort[0] += 4
        applicant = below(random, len(harmony.held))

        if uniform(random) < plan.hmcr:
            borrow(core, harmony, suspects, plan.memory[below(random, len(plan.memory))], applicant)
        else:
            exchange(core, harmony, trail, core.position[harmony.held[applicant]])
        merit = _judge(core, harmony, finds, plan, merit, temperature)

        if uniform(random) < plan.par:
            ties = below(random, plan.bandwidth + 1)
            position = core.position[harmony.held[applicant]]
            if harmony.free_seats[position] == 0 and uniform(random) < 0.5:
                dismiss(core, harmony, position, ties)
            else:
                vacate(core, harmony, applicant, ties)
            merit = _judge(core, harmony, finds, plan, merit, temperature)


@inner
def _judge(
    core: Core, harmony: Harmony, finds: Finds, plan: Plan, before: float, temperature: float
) -> float:
    """Keep or undo the move just made, by the Metropolis rule. Returns the harmony's merit."""
    if not harmony.moved[0]:
        return before
    after = _merit(harmony, plan)
    if after != before:
        offer(finds, harmony)
    if after >= before or before - after < temperature * exponential(harmony.random):
        keep(harmony)
        return after
    undo(core, harmony)
    return before


@inner
def _merit(harmony: Harmony, plan: Plan) -> float:
    merit = 0.0
    for objective in range(3):
        total = harmony.totals[objective]
        shortfall = max(plan.aim[objective] - total, 0.0)
        merit += plan.weights[objective] * (total - SHORTFALL_PENALTY * shortfall)
    return merit
