"""One iteration of the search: a new harmony, annealed under one weighting of the objectives."""

from typing import NamedTuple

from matching_engine.objectives import OBJECTIVE_COUNT
from matching_engine.search.archive import Finds, new_finds, record_find
from matching_engine.search.chains import dismiss, vacate
from matching_engine.search.compiled import (
    Flags,
    Floats,
    Indices,
    Integers,
    inlined,
    kernel,
    random_exponential,
    random_float,
    random_int,
)
from matching_engine.search.core import Core, weighted
from matching_engine.search.cutoffs import anneal_cutoffs
from matching_engine.search.exchange import ExchangeWalk, exchange, new_exchange_walk
from matching_engine.search.flow import new_flow
from matching_engine.search.harmony import Harmony, keep, new_harmony, undo
from matching_engine.search.pending_positions import PendingPositions, new_pending_positions
from matching_engine.search.recombination import borrow
from matching_engine.search.rounding import harmony_from_dual
from matching_engine.search.schedule import Kind

DUAL_STEPS = 600  # for a fresh harmony
SHORTFALL_PENALTY = 3.0  # what falling short of the aim costs, on top of the weights


class Plan(NamedTuple):
    """With its kind, all that decides an improvisation's outcome. Any thread may carry it out."""

    start: Indices
    memory: Indices  # a harmony per row
    weights: Floats
    drift: Floats  # what is added to the weights, bit by bit, while places are annealed
    aim: Floats  # totals to stay near, or -inf; weights alone never reach a hollow of the front
    temperature: float  # at the start; it falls to 0
    effort: int
    hmcr: float
    par: float
    bandwidth: int
    seed: int


def improvise(core: Core, kind: Kind, plan: Plan, known: Integers, halted: Flags) -> Finds:
    """Carry out a plan, and return the stable harmonies met that no row of `known` dominates."""
    value = weighted(core.gains, plan.weights)
    if kind is Kind.FRESH:
        harmony = harmony_from_dual(core, value, DUAL_STEPS, plan.seed, halted)
    else:
        harmony = new_harmony(core, plan.start, plan.seed, halted)
    finds = new_finds(known, len(plan.start))
    if kind in (Kind.CUTOFFS, Kind.FRESH):
        anneal_cutoffs(core, harmony, new_flow(core, value), finds, plan.temperature, plan.effort)
    else:
        _anneal_places(
            core,
            harmony,
            new_pending_positions(core),
            new_exchange_walk(core),
            finds,
            plan,
            harmony.totals.copy(),
        )
    return finds


@kernel
def _anneal_places(
    core: Core,
    harmony: Harmony,
    pending: PendingPositions,
    walk: ExchangeWalk,
    finds: Finds,
    plan: Plan,
    kept: Integers,
) -> None:
    """Apply the paper's three rules to random applicants until the plan's effort is spent."""
    random = harmony.random
    for objective in range(OBJECTIVE_COUNT):
        kept[objective] = harmony.totals[objective]
    while harmony.effort[0] < plan.effort and not harmony.halted[0]:
        progress = harmony.effort[0] / plan.effort
        harmony.effort[0] += 4
        applicant = random_int(random, len(harmony.held))

        if random_float(random) < plan.hmcr:
            borrow(
                core, harmony, pending, plan.memory[random_int(random, len(plan.memory))], applicant
            )
        else:
            exchange(core, harmony, walk, core.position[harmony.held[applicant]])
        _keep_or_undo(core, harmony, finds, plan, kept, progress)

        if random_float(random) < plan.par:
            ties = random_int(random, plan.bandwidth + 1)
            position = core.position[harmony.held[applicant]]
            if harmony.free_seats[position] == 0 and random_float(random) < 0.5:
                dismiss(core, harmony, position, ties)
            else:
                vacate(core, harmony, applicant, ties)
            _keep_or_undo(core, harmony, finds, plan, kept, progress)


@inlined
def _keep_or_undo(
    core: Core, harmony: Harmony, finds: Finds, plan: Plan, kept: Integers, progress: float
) -> None:
    """Keep or undo the move just made, by the Metropolis rule. `kept` has the totals before it."""
    if not harmony.moved[0]:
        return
    loss = _worth(kept, plan, progress) - _worth(harmony.totals, plan, progress)
    if loss:
        record_find(finds, harmony)
    if loss <= 0 or loss < plan.temperature * (1 - progress) * random_exponential(harmony.random):
        keep(harmony)
        for objective in range(OBJECTIVE_COUNT):
            kept[objective] = harmony.totals[objective]
    else:
        undo(core, harmony)


@inlined
def _worth(totals: Integers, plan: Plan, progress: float) -> float:
    """Return the weighted totals, less a penalty for falling short of the plan's aim."""
    worth = 0.0
    for objective in range(OBJECTIVE_COUNT):
        weight = plan.weights[objective] + progress * plan.drift[objective]
        shortfall = max(plan.aim[objective] - totals[objective], 0.0)
        worth += weight * (totals[objective] - SHORTFALL_PENALTY * shortfall)
    return worth
