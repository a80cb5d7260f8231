"""Prove each objective's best value and then, if that was within reach, the whole front."""

import math
import threading
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import Executor, Future, wait
from contextlib import suppress
from fractions import Fraction
from functools import partial
from typing import Any

from ortools.sat.python import cp_model

from matching_engine.proof.model import ALPHA, BETA, OBJECTIVES, STAYERS, Point, StableModel
from matching_engine.proof.relaxation import relaxed_limit
from matching_engine.result import Limits, Progress
from matching_engine.search.archive import Archive
from matching_engine.search.compiled import Indices
from matching_engine.search.reduction import Reduction
from matching_engine.watch import Watch


class _OutOfTimeError(Exception):
    pass


class Prover:
    """Works in the core's units throughout, with exact fractions of them where they are rounded."""

    def __init__(self, reduction: Reduction) -> None:
        self._reduction = reduction
        self._limits = [Fraction(relaxed_limit(reduction, objective)) for objective in OBJECTIVES]
        market = reduction.market
        self._scales = market.alpha, market.beta
        self._stopping = threading.Event()
        self._solvers: set[Any] = set()
        self.found: list[Indices] = []  # stable matchings that the archive may lack

    @property
    def limits(self) -> Limits:
        settled = [self._reduction.settled]
        alpha, beta = (
            limit * scale.unit + scale.totals(settled)[0]
            for limit, scale in zip(self._limits, self._scales, strict=False)
        )
        stayers = self._limits[STAYERS] + int(self._reduction.settled_gains[STAYERS])
        return Limits(alpha, beta, -int(stayers))

    def run(
        self,
        archive: Archive,
        pool: Executor,
        threads: int,
        watch: Watch,
        glimpse: Callable[[], Progress],
    ) -> bool:
        """True if the archive and `found` are proved to hold the whole front between them."""
        if not len(self._reduction.always_placed):
            return True

        def carry_out(tasks: Iterable[Callable[[], list[Point]]]) -> list[Point] | None:
            futures = [pool.submit(task) for task in tasks]
            try:
                watch.wait(futures, glimpse, watch.seconds)
            finally:
                self._stop(futures)
            with suppress(_OutOfTimeError):
                return [point for future in futures for point in future.result()]
            return None

        # With fewer threads than objectives, one that is out of reach must not block the others.
        share = watch.remaining * min(threads / 3, 1)
        bests = [self._point(archive.harmonies[row]) for row in archive.totals.argmax(axis=0)]
        better = carry_out(
            partial(self._prove_best, objective, bests[objective], share)
            for objective in (STAYERS, ALPHA, BETA)
        )
        if better is None or archive.was_thinned:
            return False
        points = [*map(self._point, archive.harmonies), *better]
        stayers = sorted({int(point.totals[STAYERS]) for point in points})
        layers = zip([None, *(each + 1 for each in stayers)], [*stayers, None], strict=True)
        return carry_out(partial(self._prove_layer, points, *layer) for layer in layers) is not None

    def _prove_best(self, objective: int, best: Point, seconds: float) -> list[Point]:
        if best.totals[objective] == self._limits[objective]:
            return []
        stable = StableModel(self._reduction, self._interrupt)
        stable.model.minimize(-stable.totals[objective])
        stable.hint(best.held)
        status, solver = self._solve(stable, seconds)
        points = [best]
        if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            points.append(self._record(stable.held(solver)))
            bound = Fraction(-solver.response_proto.inner_objective_lower_bound)
            self._limits[objective] = min(self._limits[objective], bound)
        if status != cp_model.OPTIMAL:
            raise _OutOfTimeError
        if points[-1].totals[objective] < self._limits[objective]:  # the units are rounded
            stable.model.clear_hints()
            points += self._exhaust(stable, points, [objective])
            self._limits[objective] = max(point.totals[objective] for point in points)
        return points

    def _prove_layer(self, points: list[Point], least: int | None, most: int | None) -> list[Point]:
        """Find what the points leave undominated, among matchings in one range of stayers."""
        if least is not None and least > self._limits[STAYERS]:
            return []
        stable = StableModel(self._reduction, self._interrupt)
        if least is not None:
            stable.model.add(stable.totals[STAYERS] >= least)
        if most is not None:
            stable.model.add(stable.totals[STAYERS] <= most)
        for objective in (ALPHA, BETA):
            if self._scales[objective].exact:
                stable.model.add(stable.totals[objective] <= int(self._limits[objective]))
        rivals = [p for p in points if least is None or p.totals[STAYERS] >= least]
        return self._exhaust(stable, rivals, OBJECTIVES)

    def _exhaust(
        self, stable: StableModel, points: Sequence[Point], objectives: Sequence[int]
    ) -> list[Point]:
        """Find matchings that beat each point on some objective, until there is none left."""
        for point in points:
            stable.require_better(point, objectives)
        found: list[Point] = []
        while True:
            status, solver = self._solve(stable, math.inf)
            if status == cp_model.INFEASIBLE:
                return found
            if status == cp_model.UNKNOWN:
                raise _OutOfTimeError
            found.append(self._record(stable.held(solver)))
            stable.require_better(found[-1], objectives)

    def _solve(self, stable: StableModel, seconds: float) -> tuple[Any, Any]:
        self._interrupt()
        solver = cp_model.CpSolver()
        solver.parameters.num_workers = 1
        solver.parameters.catch_sigint_signal = False
        solver.parameters.max_time_in_seconds = seconds
        solver.parameters.linearization_level = 2
        self._solvers.add(solver)
        try:
            status = solver.solve(stable.model)
        finally:
            self._solvers.discard(solver)
        if status == cp_model.MODEL_INVALID:
            raise RuntimeError(f"The proof's model is invalid: {stable.model.validate()}")
        return status, solver

    def _record(self, held: Indices) -> Point:
        self.found.append(held)
        return self._point(held)

    def _point(self, held: Indices) -> Point:
        pairs = self._reduction.market_pair[held]
        alpha, beta = (scale.totals([pairs[pairs >= 0]])[0] / scale.unit for scale in self._scales)
        stayers = Fraction(int(self._reduction.core.gains[held, STAYERS].sum()))
        return Point((alpha, beta, stayers), held)

    def _interrupt(self) -> None:
        if self._stopping.is_set():
            raise _OutOfTimeError

    def _stop(self, futures: Sequence[Future[Any]]) -> None:
        """Asks again and again, because a solver that has not quite started does not hear."""
        self._stopping.set()
        while not all(future.done() for future in futures):
            for solver in self._solvers.copy():
                solver.stop_search()
            wait(futures, 0.02)
        self._stopping.clear()
