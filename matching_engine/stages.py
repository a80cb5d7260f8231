"""A solve from start to finish: reduce, search, prove, verify."""

import math
from collections.abc import Callable
from concurrent.futures import Executor, ThreadPoolExecutor
from decimal import Decimal
from functools import cache
from typing import TYPE_CHECKING

import numpy as np

from matching_engine import front
from matching_engine.interchangeable import Interchangeable
from matching_engine.market import Market
from matching_engine.marks import MarkRow
from matching_engine.monitor import SolveMonitor
from matching_engine.objectives import ALPHA, BETA, OBJECTIVE_COUNT, STAYERS
from matching_engine.parameters import Parameters
from matching_engine.result import Ending, Limits, Progress, Result
from matching_engine.round_data import Applicant, Position, Rating, RoundData
from matching_engine.search.harmony_search import BATCH, HarmonySearch
from matching_engine.search.pareto import well_spread
from matching_engine.search.reduction import reduce_market

if TYPE_CHECKING:
    from matching_engine.proof.prover import Prover

# Shares of the time allowed. The proof has a first try early, and the search gets what it leaves.
FIRST_SEARCH = 0.25
FIRST_BESTS = 0.25
FIRST_FRONT = 0.5
LONGEST_FIRST_SEARCH = 10  # seconds
FIRST_PATIENCE = 0.05  # the proof finds the last few points sooner than waiting for them does
# Options times pairs: what can be verified and stored in a fraction of a second, after a cancel.
MOST_WORK_AFTER_CANCEL = 20_000_000


class Stages:
    """One solve, which shares its time between the search and the proof.

    `solve` describes the arguments. The clock starts, and the market is reduced, on construction.
    """

    def __init__(
        self,
        market: Market,
        parameters: Parameters,
        *,
        seconds: float,
        seed: int,
        lot_seed: int,
        max_options: int,
        cancelled: Callable[[], bool] | None,
        on_progress: Callable[[Progress], None] | None,
    ) -> None:
        self._monitor = SolveMonitor(seconds, cancelled, self._report_progress)
        self._market = market
        self._has_iteration_count = parameters.iterations is not None
        self._max_options = max_options
        self._on_progress = on_progress
        self._proving = False
        self._reduction = reduce_market(market, lot_seed)
        self._search = HarmonySearch(self._reduction.core, parameters, seed, max_options, lot_seed)

    def run(self, *, proof: bool, threads: int) -> Result:
        """Search, prove if asked to, and return the verified result."""
        monitor = self._monitor
        monitor.run_callbacks()
        threads = min(threads, BATCH)
        with ThreadPoolExecutor(threads, thread_name_prefix="solver") as pool:
            if not proof:
                return self._verified_result(self._search.run(pool, monitor, monitor.seconds), None)
            prover = load_prover()(self._reduction, pool, threads, monitor)
            return self._verified_result(self._search_and_prove(pool, prover), prover)

    def _search_and_prove(self, pool: Executor, prover: "Prover") -> Ending:
        """Search briefly, try the proof, search on, and give the proof any time that is left."""
        monitor, search = self._monitor, self._search
        bests_seconds = FIRST_BESTS * monitor.seconds
        if not self._has_iteration_count:
            until = min(FIRST_SEARCH * monitor.seconds, LONGEST_FIRST_SEARCH)
            search.run(pool, monitor, until, FIRST_PATIENCE)
            # A front that will be thinned cannot be called complete, so its proof can wait.
            fits = len(search.archive.totals) <= self._max_options
            if self._prove(prover, bests_seconds, FIRST_FRONT * monitor.seconds if fits else 0):
                return Ending.PROVED
        ending = search.run(pool, monitor, monitor.seconds)
        if ending in (Ending.DEADLINE, Ending.CANCELLED):
            return ending
        if self._prove(prover, math.inf, math.inf):
            return Ending.PROVED
        return ending if monitor.remaining else monitor.interruption

    def _prove(self, prover: "Prover", bests_seconds: float, front_seconds: float) -> bool:
        """Try to prove the bests and then the front, each in its time. True if both succeed."""
        monitor, archive = self._monitor, self._search.archive
        self._proving = True
        proved = (
            prover.prove_bests(archive, min(monitor.elapsed + bests_seconds, monitor.seconds))
            and front_seconds > 0
            and not archive.was_thinned
            and prover.prove_front(archive, min(monitor.elapsed + front_seconds, monitor.seconds))
        )
        self._proving = False
        return proved

    def _verified_result(self, ending: Ending, prover: "Prover | None") -> Result:
        """Build the result from the matchings found, and check that every option is stable."""
        market, archive = self._market, self._search.archive
        proved = ending is Ending.PROVED
        most = self._max_options
        if ending is Ending.CANCELLED:
            affordable = MOST_WORK_AFTER_CANCEL // max(len(market.pair_applicant), 1)
            most = min(most, max(affordable, OBJECTIVE_COUNT))
        harmonies = archive.spread(most)
        # An unfinished proof's finds depend on the clock; a run with an iteration count must not.
        if prover and (proved or not self._has_iteration_count):
            harmonies += prover.harmonies
        distinct = {held.tobytes(): held for held in harmonies}.values()
        placements = [self._reduction.placement(held) for held in distinct]
        whole = front.exact_front(front.to_options(market, placements))
        by_lot = Interchangeable(self._reduction).by_lot
        options = [by_lot(option) for option in front.thin(whole, most)]
        front.verify(market, options)
        return Result(
            applicants=market.applicants,
            positions=market.positions,
            options=tuple(options),
            complete=proved and len(options) == len(whole),
            limits=prover.limits if prover else Limits(),
            ending=ending,
            iterations=self._search.iterations,
            seconds=self._monitor.elapsed,
        )

    def _report_progress(self) -> None:
        if not self._on_progress:
            return
        totals = self._search.archive.sample(self._max_options) + self._reduction.settled_gains
        alpha_unit, beta_unit = float(self._market.alpha.unit), float(self._market.beta.unit)
        rounded = tuple(
            (round(row[ALPHA] * alpha_unit, 6), round(row[BETA] * beta_unit, 6), -row[STAYERS])
            for row in totals.tolist()
        )
        self._on_progress(
            Progress(self._monitor.elapsed, self._search.iterations, self._proving, rounded)
        )


def load_prover() -> type["Prover"]:
    """Import the prover. OR-Tools is slow to load, and a search without proof does not need it."""
    from matching_engine.proof.prover import Prover

    return Prover


@cache
def compile_kernels() -> None:
    """Compile or load every kernel, by solving a tiny round with two stable matchings."""
    low, high = Decimal(1), Decimal(2)
    scores = {("A", "P"): (high, low), ("A", "Q"): (low, high)}
    scores |= {("B", "P"): (low, high), ("B", "Q"): (high, low)}
    crossed = RoundData(
        criteria=("",),
        positions=(Position("P", 1), Position("Q", 1)),
        applicants=(Applicant("A"), Applicant("B")),
        ratings=tuple(Rating(*pair, (rating,)) for pair, (rating, _) in scores.items()),
        marks=tuple(MarkRow(*pair, (mark, mark)) for pair, (_, mark) in scores.items()),
    )
    Stages(
        Market.from_round(crossed),
        Parameters(iterations=20 * BATCH),  # enough for every kind to have a turn
        seconds=math.inf,
        seed=0,
        lot_seed=0,
        max_options=1,
        cancelled=None,
        on_progress=None,
    ).run(proof=False, threads=1)
    line = np.array(
        [(step, -step, 0) for step in range(4)]
    )  # the round's front is too small to thin
    well_spread(line.astype(float), line, 3)
