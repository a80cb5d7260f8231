"""Prove each objective's best value and then, if that was within reach, the whole front."""

import math
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor
from fractions import Fraction
from functools import partial
from typing import Any

import numpy as np
from ortools.sat.python import cp_model

from matching_engine.monitor import SolveMonitor
from matching_engine.objectives import ALPHA, BETA, OBJECTIVE_COUNT, OBJECTIVES, STAYERS
from matching_engine.proof.compact_model import CompactModel
from matching_engine.proof.cp_sat_runner import CpSatRunner, OutOfTimeError
from matching_engine.proof.hull_model import HullModel, hull_size
from matching_engine.proof.losses import Losses, Weighting
from matching_engine.proof.model import Point, StableModel
from matching_engine.proof.relaxation import relaxed_limit
from matching_engine.proof.slabs import Slab, open_corners, slabs_over
from matching_engine.result import Limits
from matching_engine.search.archive import Archive
from matching_engine.search.compiled import Indices
from matching_engine.search.dual import FIRST_WIDTH, descend, new_dual
from matching_engine.search.dual_slopes import step_effort
from matching_engine.search.reduction import Reduction

STEPS_FOR_A_LIMIT = 4000  # of the dual
STEPS_FOR_A_SLAB = 1500
STEPS_AT_ONCE = 20
MOST_STEP_EFFORT = 2_000_000  # a longer step would hold up a cancel, and take much memory
LAST_WIDTH = 0.002
DUAL_SHARE = 0.4  # of a task's time, at most
# CP-SAT achieves nothing in less time than this per variable, so the search keeps it.
SECONDS_PER_VARIABLE = 0.0003
MOST_VARIABLES = 300_000
MOST_HULL_PER_PAIR = 5  # variables; above it the compact model is quicker...
MOST_COMPACT_PAIRS = 3000  # ...unless it is too large to prove anything
# In standard deviations of the pairs' values. A smaller budget prunes better than linear programs.
LEAST_BUDGET_FOR_LP = 3

_WITHOUT_LP = {"linearization_level": 0}
# Solving the full linear relaxation first gives the tightest bound soonest.
_WITH_LP = {
    "linearization_level": 2,
    "add_lp_constraints_lazily": False,
    "root_lp_iterations": 100_000,
}


class Prover:
    """Proves limits and the front. A step that ran out of time keeps its gains, and may be rerun.

    It counts in the core's units, and in exact fractions of them where they are rounded.
    """

    def __init__(
        self, reduction: Reduction, pool: Executor, threads: int, monitor: SolveMonitor
    ) -> None:
        self._reduction = reduction
        self._core = reduction.core
        self._scales = {ALPHA: reduction.market.alpha, BETA: reduction.market.beta}
        self._threads = threads
        self._monitor = monitor
        self._runner = CpSatRunner(pool, monitor)
        self._points: dict[bytes, Point] = {}
        self._losses_alone: dict[int, Losses] = {}  # by the one objective that has weight
        self._proved_slabs: list[Slab] = []
        self._limits = []
        for objective in OBJECTIVES:
            self._limits.append(Fraction(relaxed_limit(reduction, objective)))
            monitor.run_callbacks()

    @property
    def harmonies(self) -> list[Indices]:
        """The stable matchings that the proofs found or rest on."""
        return [point.held for _, point in sorted(self._points.items())]

    @property
    def limits(self) -> Limits:
        """The limits proved so far, for the whole market and in its own scores."""
        settled = [self._reduction.settled]
        alpha, beta = (
            self._limits[objective] * scale.unit + scale.totals(settled)[0]
            for objective, scale in self._scales.items()
        )
        stayers = self._limits[STAYERS] + int(self._reduction.settled_gains[STAYERS])
        return Limits(alpha, beta, -int(stayers))

    def prove_bests(self, archive: Archive, until: float) -> bool:
        """Tighten the limits, by the dual and then by CP-SAT. True if matchings reach them all."""
        for row in archive.totals.argmax(axis=0):
            self._record(archive.harmonies[row])
        for step in (self._bound_by_dual, self._prove_best):
            unproved = [o for o in OBJECTIVES if self._best(o).totals[o] < self._limits[o]]
            # An objective that is out of reach must leave time for those that wait for its thread.
            turns = max(math.ceil(len(unproved) / self._threads), 1)
            seconds = max(until - self._monitor.elapsed, 0) / turns
            if not self._runner.run_tasks([partial(step, o, seconds) for o in unproved], until):
                return False
        return True

    def prove_front(self, archive: Archive, until: float) -> bool:
        """Look for the rest of the front. True if `harmonies` is proved to hold all of it."""
        if not len(self._core.applicant):
            return True
        for held in archive.harmonies:
            self._monitor.run_callbacks()
            if not self._monitor.remaining:
                return False
            self._record(held)
        totals = np.array([_floors(point) for point in self._points.values()], np.int64)
        corners = [
            corner
            for corner in open_corners(self._core, totals)
            if all(corner[o] < self._limits[o] + 1 for o in OBJECTIVES)
            and not any(slab.covers(corner) for slab in self._proved_slabs)
        ]
        seconds = until - self._monitor.elapsed
        slabs = slabs_over(self._core, corners, totals)
        tasks = [partial(self._prove_slab, slab, seconds) for slab in slabs]
        return self._runner.run_tasks(tasks, until)

    def _bound_by_dual(self, objective: int, seconds: float) -> None:
        weighting = Weighting.of(self._core, np.eye(OBJECTIVE_COUNT)[objective])
        losses = self._losses_alone[objective] = self._losses(weighting, STEPS_FOR_A_LIMIT, seconds)
        self._tighten(objective, weighting.most_total(objective, losses.bound))

    def _prove_best(self, objective: int, seconds: float) -> None:
        """Lower one objective's limit to its true best, or raise OutOfTimeError on the way."""
        deadline, best = time.monotonic() + seconds, self._best(objective)
        losses = self._losses_alone[objective]
        least_value = losses.weighting.least_value([total + 1 for total in _floors(best)])
        if stable := self._model(losses, least_value, deadline):
            stable.model.maximize(stable.totals[objective])
            tighten = partial(self._tighten, objective)
            for point in self._find_better(
                stable, [best], [objective], deadline, _WITH_LP, tighten
            ):
                if point.totals[objective] >= self._limits[objective]:
                    break
        self._limits[objective] = self._best(objective).totals[objective]

    def _tighten(self, objective: int, bound: float) -> None:
        """Take in a bound on the matchings that beat the best one known."""
        if math.isfinite(bound):
            limit = max(Fraction(round(bound)), self._best(objective).totals[objective])
            self._limits[objective] = min(self._limits[objective], limit)

    def _best(self, objective: int) -> Point:
        return max(self._known(), key=lambda point: point.totals[objective])

    def _known(self) -> list[Point]:
        return list(self._points.copy().values())  # other threads add to it

    def _prove_slab(self, slab: Slab, seconds: float) -> None:
        """Find what the known points leave undominated among the matchings of a slab."""
        deadline = time.monotonic() + seconds
        losses = self._losses(slab.weighting, STEPS_FOR_A_SLAB, seconds)
        if stable := self._model(losses, slab.least_value, deadline):
            stable.model.minimize(stable.loss)  # so that what is found is on the front
            values = slab.weighting.values
            inside = [each for each in self._known() if values[each.held].sum() >= slab.least_value]
            is_thin = losses.bound - slab.least_value < LEAST_BUDGET_FOR_LP * values.std()
            parameters = _WITHOUT_LP if is_thin and isinstance(stable, HullModel) else _WITH_LP
            list(self._find_better(stable, inside, OBJECTIVES, deadline, parameters))
        self._proved_slabs.append(slab)

    def _losses(self, weighting: Weighting, steps: int, seconds: float) -> Losses:
        """Descend the dual for so many steps, or more hastily if they would take too long."""
        dual, started = new_dual(self._core, weighting.values.astype(float)), time.monotonic()
        taken, progress = 0, 0.0
        is_affordable = step_effort(self._core) <= MOST_STEP_EFFORT
        while is_affordable and progress < 1:
            self._runner.raise_if_stopped()
            width = FIRST_WIDTH * (LAST_WIDTH / FIRST_WIDTH) ** progress
            descend(self._core, dual, STEPS_AT_ONCE, width, 1.0, 0.0, self._runner.stopping)
            taken += STEPS_AT_ONCE
            used = (time.monotonic() - started) / (DUAL_SHARE * seconds) if seconds > 0 else 1
            progress = max(taken / steps, used)
        return Losses(self._core, weighting, dual.multipliers, self._runner.raise_if_stopped)

    def _model(self, losses: Losses, least_value: int, deadline: float) -> StableModel | None:
        """Return the model of a slab, or None if the bound shows that the slab is empty."""
        budget = losses.bound - least_value
        if budget < 0:
            return None
        most = min((deadline - time.monotonic()) / SECONDS_PER_VARIABLE, MOST_VARIABLES)
        size, pairs = hull_size(losses, budget), len(self._core.applicant)
        is_compact = size > MOST_HULL_PER_PAIR * pairs and pairs <= MOST_COMPACT_PAIRS
        if (2 * pairs if is_compact else size) > most:
            raise OutOfTimeError
        model = CompactModel if is_compact else HullModel
        return model(self._reduction, losses, budget, self._runner.raise_if_stopped)

    def _find_better(
        self,
        stable: StableModel,
        points: Sequence[Point],
        objectives: Sequence[int],
        deadline: float,
        parameters: dict[str, Any],
        on_bound: Callable[[float], None] | None = None,
    ) -> Iterator[Point]:
        """Record and yield matchings that beat the points and each other on some objective."""
        for point in points:
            self._runner.raise_if_stopped()
            stable.require_better(point, objectives)
        while True:
            seconds = max(deadline - time.monotonic(), 0)
            status, solver = self._runner.solve(
                stable.model, on_bound, max_time_in_seconds=seconds, **parameters
            )
            if status == cp_model.INFEASIBLE:
                return
            if status == cp_model.UNKNOWN:
                raise OutOfTimeError
            found = self._record(stable.held(solver))
            if on_bound:
                on_bound(solver.best_objective_bound)
            yield found
            stable.require_better(found, objectives)

    def _record(self, held: Indices) -> Point:
        """Remember a stable matching, and return it with its exact totals."""
        key = held.tobytes()
        if key not in self._points:
            pairs = self._reduction.market_pair[held]
            used = [pairs[pairs >= 0]]
            alpha, beta = (scale.totals(used)[0] / scale.unit for scale in self._scales.values())
            stayers = Fraction(int(self._core.gains[held, STAYERS].sum()))
            self._points[key] = Point((alpha, beta, stayers), held)
        return self._points[key]


def _floors(point: Point) -> list[int]:
    """Return the totals rounded down. To beat the point, a total in whole units must be higher."""
    return [total // 1 for total in point.totals]
