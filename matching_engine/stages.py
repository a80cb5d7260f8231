"""A solve from start to finish: reduce, search, prove, verify."""

from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from functools import cache, partial
from typing import TYPE_CHECKING

import numpy as np

from matching_engine import front
from matching_engine.market import Market
from matching_engine.parameters import Parameters
from matching_engine.result import Ending, Limits, Progress, Result
from matching_engine.round_data import Applicant, Mark, Position, Rating, RoundData
from matching_engine.search.harmony_search import BATCH, HarmonySearch
from matching_engine.search.pareto import well_spread
from matching_engine.search.reduction import Reduction, reduce_market
from matching_engine.watch import Watch

if TYPE_CHECKING:
    from matching_engine.proof.prover import Prover

PROOF_SHARE = 0.2  # of the time, kept for the proof if the search does not stall before
# CP-SAT achieves nothing in less time than this per pair of the core, so the search keeps it.
PROOF_SECONDS_PER_PAIR = 0.0005


def run(
    market: Market,
    watch: Watch,
    parameters: Parameters,
    *,
    seed: int,
    max_options: int,
    proof: bool,
    threads: int,
) -> Result:
    reduction = reduce_market(market)
    search = HarmonySearch(reduction.core, parameters, seed, max_options)
    glimpse = partial(_glimpse, reduction, search, watch, max_options)
    watch.attend(partial(glimpse, proving=False))
    prover = load_prover()(reduction) if proof else None

    least_for_proof = PROOF_SECONDS_PER_PAIR * len(reduction.core.applicant)
    until = watch.seconds
    if prover and parameters.iterations is None and PROOF_SHARE * until >= least_for_proof:
        until *= 1 - PROOF_SHARE
    proved = False
    pool = ThreadPoolExecutor(min(threads, BATCH), thread_name_prefix="solver")
    try:
        ending = search.run(pool, watch, partial(glimpse, proving=False), until)
        if prover and watch.remaining > 0:
            proving = partial(glimpse, proving=True)
            proved = prover.run(search.archive, pool, threads, watch, proving)
            if not watch.remaining:
                ending = Ending.CANCELLED if watch.cancelled else Ending.DEADLINE
    finally:
        pool.shutdown(cancel_futures=True)

    # Exact totals can be slow to add up, so a front that is not complete is thinned first.
    archive = search.archive
    harmonies = [archive.harmonies[row] for row in archive.spread(max_options)]
    if proved:
        harmonies = archive.harmonies
    found = harmonies + (prover.found if prover else [])
    whole = front.exact_front(front.scored(market, [reduction.placement(h) for h in found]))
    options = front.thinned(whole, max_options)
    front.verify(market, options)
    return Result(
        applicants=market.applicants,
        positions=market.positions,
        options=tuple(options),
        complete=proved and len(options) == len(whole),
        limits=front.best_values(whole) if proved else prover.limits if prover else Limits(),
        ending=Ending.PROVED if proved else ending,
        iterations=search.iterations,
        seconds=watch.elapsed,
    )


def _glimpse(
    reduction: Reduction, search: HarmonySearch, watch: Watch, most: int, *, proving: bool
) -> Progress:
    archive, market = search.archive, reduction.market
    totals = archive.totals[archive.spread(most)] + reduction.settled_gains
    alpha_unit, beta_unit = float(market.alpha.unit), float(market.beta.unit)
    rounded = tuple(
        (round(alpha * alpha_unit, 6), round(beta * beta_unit, 6), -stayers)
        for alpha, beta, stayers in totals.tolist()
    )
    return Progress(watch.elapsed, search.iterations, proving, rounded)


def load_prover() -> type["Prover"]:
    """OR-Tools takes a while to load, and a search without proof does not need it."""
    from matching_engine.proof.prover import Prover

    return Prover


@cache
def compile_kernels() -> None:
    """Call every kernel once, on two applicants who tie for one seat."""
    one = Decimal(1)
    tie = RoundData(
        criteria=("",),
        positions=(Position("P", 1),),
        applicants=(Applicant("A"), Applicant("B")),
        ratings=(Rating("A", "P", (one,)), Rating("B", "P", (one,))),
        marks=(Mark("A", "P", one, one), Mark("B", "P", one, one)),
    )
    run(
        Market.from_round(tie),
        Watch(np.inf, None, None),
        Parameters(iterations=BATCH),
        seed=0,
        max_options=1,
        proof=False,
        threads=1,
    )
    well_spread(np.eye(3), np.eye(3, dtype=np.int64), 1)
