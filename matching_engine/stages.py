"""A solve from start to finish: reduce, search, prove, verify."""

import math
from collections.abc import Callable
from concurrent.futures import Executor, ThreadPoolExecutor
from decimal import Decimal
from functools import cache
from typing import TYPE_CHECKING

from matching_engine import front
from matching_engine.market import Market
from matching_engine.parameters import Parameters
from matching_engine.result import Ending, Limits, Progress, Result
from matching_engine.round_data import Applicant, Mark, Position, Rating, RoundData
from matching_engine.search.harmony_search import BATCH, HarmonySearch
from matching_engine.search.reduction import reduce_market
from matching_engine.watch import Watch

if TYPE_CHECKING:
    from matching_engine.proof.prover import Prover

# Shares of the time allowed. The proof has a first try early, and the search gets what it leaves.
FIRST_SEARCH = 0.25
FIRST_BESTS = 0.15
FIRST_FRONT = 0.5
LONGEST_FIRST_SEARCH = 10  # seconds
FIRST_PATIENCE = 0.2  # the proof finds the last few points sooner than waiting for them does
# CP-SAT achieves nothing in less time than this per pair of the core, so the search keeps it.
PROOF_SECONDS_PER_PAIR = 0.0003


class Stages:
    def __init__(
        self,
        market: Market,
        parameters: Parameters,
        *,
        seconds: float,
        seed: int,
        max_options: int,
        cancelled: Callable[[], bool] | None,
        on_progress: Callable[[Progress], None] | None,
    ) -> None:
        self._watch = Watch(seconds, cancelled, self._report)
        self._market = market
        self._counted = parameters.iterations is not None
        self._max_options = max_options
        self._on_progress = on_progress
        self._proving = False
        self._reduction = reduce_market(market)
        self._search = HarmonySearch(self._reduction.core, parameters, seed, max_options)

    def run(self, *, proof: bool, threads: int) -> Result:
        watch = self._watch
        watch.attend()
        threads = min(threads, BATCH)
        with ThreadPoolExecutor(threads, thread_name_prefix="solver") as pool:
            if not proof:
                return self._result(self._search.run(pool, watch, watch.seconds), None)
            prover = load_prover()(self._reduction, pool, threads, watch)
            return self._result(self._search_and_prove(pool, prover), prover)

    def _search_and_prove(self, pool: Executor, prover: "Prover") -> Ending:
        watch, search = self._watch, self._search
        for_bests = FIRST_BESTS * watch.seconds
        is_worth_a_try = for_bests >= PROOF_SECONDS_PER_PAIR * len(self._reduction.core.applicant)
        if is_worth_a_try and not self._counted:
            until = min(FIRST_SEARCH * watch.seconds, LONGEST_FIRST_SEARCH)
            search.run(pool, watch, until, FIRST_PATIENCE)
            # A front that will be thinned cannot be called complete, so its proof can wait.
            fits = len(search.archive.totals) <= self._max_options
            if self._prove(prover, for_bests, FIRST_FRONT * watch.seconds if fits else 0):
                return Ending.PROVED
        ending = search.run(pool, watch, watch.seconds)
        if ending in (Ending.DEADLINE, Ending.CANCELLED):
            return ending
        if self._prove(prover, math.inf, math.inf):
            return Ending.PROVED
        return ending if watch.remaining else watch.interruption

    def _prove(self, prover: "Prover", for_bests: float, for_front: float) -> bool:
        """Spend at most so many seconds on each step. True if the whole front is proved."""
        watch, archive = self._watch, self._search.archive
        self._proving = True
        proved = (
            prover.prove_bests(archive, min(watch.elapsed + for_bests, watch.seconds))
            and for_front > 0
            and not archive.was_thinned
            and prover.prove_front(archive, min(watch.elapsed + for_front, watch.seconds))
        )
        self._proving = False
        return proved

    def _result(self, ending: Ending, prover: "Prover | None") -> Result:
        market, archive = self._market, self._search.archive
        proved = ending is Ending.PROVED
        harmonies = archive.spread(self._max_options)
        # What an unfinished proof finds depends on the clock, and a counted run must not.
        if prover and (proved or not self._counted):
            harmonies += prover.harmonies
        distinct = {held.tobytes(): held for held in harmonies}.values()
        placements = [self._reduction.placement(held) for held in distinct]
        whole = front.exact_front(front.scored(market, placements))
        options = front.thinned(whole, self._max_options)
        front.verify(market, options)
        return Result(
            applicants=market.applicants,
            positions=market.positions,
            options=tuple(options),
            complete=proved and len(options) == len(whole),
            limits=prover.limits if prover else Limits(),
            ending=ending,
            iterations=self._search.iterations,
            seconds=self._watch.elapsed,
        )

    def _report(self) -> None:
        if not self._on_progress:
            return
        totals = self._search.archive.sample(self._max_options) + self._reduction.settled_gains
        alpha_unit, beta_unit = float(self._market.alpha.unit), float(self._market.beta.unit)
        rounded = tuple(
            (round(alpha * alpha_unit, 6), round(beta * beta_unit, 6), -stayers)
            for alpha, beta, stayers in totals.tolist()
        )
        self._on_progress(
            Progress(self._watch.elapsed, self._search.iterations, self._proving, rounded)
        )


def load_prover() -> type["Prover"]:
    """OR-Tools takes a while to load, and a search without proof does not need it."""
    from matching_engine.proof.prover import Prover

    return Prover


@cache
def compile_kernels() -> None:
    """Call every kernel, on two applicants who each have what the other's position wants."""
    low, high = Decimal(1), Decimal(2)
    scores = {("A", "P"): (high, low), ("A", "Q"): (low, high)}
    scores |= {("B", "P"): (low, high), ("B", "Q"): (high, low)}
    crossed = RoundData(
        criteria=("",),
        positions=(Position("P", 1), Position("Q", 1)),
        applicants=(Applicant("A"), Applicant("B")),
        ratings=tuple(Rating(*pair, (rating,)) for pair, (rating, _) in scores.items()),
        marks=tuple(Mark(*pair, mark, mark) for pair, (_, mark) in scores.items()),
    )
    Stages(
        Market.from_round(crossed),
        Parameters(iterations=3 * BATCH),
        seconds=math.inf,
        seed=0,
        max_options=1,
        cancelled=None,
        on_progress=None,
    ).run(proof=False, threads=1)
