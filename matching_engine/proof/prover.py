"""Prove each objective's best value and then, if that was within reach, the whole front."""

import math
from collections.abc import Sequence
from concurrent.futures import Executor
from fractions import Fraction
from functools import partial

from ortools.sat.python import cp_model

from matching_engine.proof.crew import Crew, OutOfTimeError
from matching_engine.proof.model import ALPHA, BETA, OBJECTIVES, STAYERS, Point, StableModel
from matching_engine.proof.relaxation import relaxed_limit
from matching_engine.result import Limits
from matching_engine.search.archive import Archive
from matching_engine.search.compiled import Indices
from matching_engine.search.reduction import Reduction
from matching_engine.watch import Watch

Layer = tuple[int, int]  # the least and the most of the third total, which is minus the stayers
# Solving the full linear relaxation first gives the tightest bound soonest.
_FOR_BOUNDS = {
    "linearization_level": 2,
    "add_lp_constraints_lazily": False,
    "root_lp_iterations": 100_000,
}


class Prover:
    """Keeps what it has proved, so a step that ran out of time may be called again.

    It counts in the core's units, and in exact fractions of them where they are rounded.
    """

    def __init__(self, reduction: Reduction, pool: Executor, threads: int, watch: Watch) -> None:
        self._reduction = reduction
        self._scales = reduction.market.alpha, reduction.market.beta
        self._threads = threads
        self._watch = watch
        self._crew = Crew(pool, watch)
        self._points: dict[bytes, Point] = {}
        self._open_layers: list[Layer] | None = None
        self._limits = []
        for objective in OBJECTIVES:
            self._limits.append(Fraction(relaxed_limit(reduction, objective)))
            watch.attend()

    @property
    def harmonies(self) -> list[Indices]:
        """The stable matchings that the proofs found or rest on."""
        return [point.held for _, point in sorted(self._points.items())]

    @property
    def limits(self) -> Limits:
        settled = [self._reduction.settled]
        alpha, beta = (
            limit * scale.unit + scale.totals(settled)[0]
            for limit, scale in zip(self._limits, self._scales, strict=False)
        )
        stayers = self._limits[STAYERS] + int(self._reduction.settled_gains[STAYERS])
        return Limits(alpha, beta, -int(stayers))

    def prove_bests(self, archive: Archive, until: float) -> bool:
        """Tighten the limits. True if a known matching reaches each of them."""
        for row in archive.totals.argmax(axis=0):
            self._record(archive.harmonies[row])
        bests = {
            objective: max(self._points.values(), key=lambda point: point.totals[objective])
            for objective in OBJECTIVES
        }
        unproved = [o for o, best in bests.items() if best.totals[o] < self._limits[o]]
        # An objective that is out of reach must leave time for those that wait for its thread.
        turns = max(math.ceil(len(unproved) / self._threads), 1)
        seconds = max(until - self._watch.elapsed, 0) / turns
        tasks = [partial(self._prove_best, o, bests[o], seconds) for o in unproved]
        return self._crew.carry_out(tasks, until)

    def prove_front(self, archive: Archive, until: float) -> bool:
        """True if `harmonies` is proved to hold a matching for every point of the front."""
        if not len(self._reduction.core.applicant):
            return True
        for held in archive.harmonies:
            self._watch.attend()
            if not self._watch.remaining:
                return False
            self._record(held)
        points = list(self._points.values())
        if self._open_layers is None:
            reached = (point.totals[STAYERS] for point in points)
            tops = sorted({int(total) for total in (*reached, self._limits[STAYERS])})
            bottoms = [-len(self._reduction.always_placed), *(top + 1 for top in tops[:-1])]
            self._open_layers = list(zip(bottoms, tops, strict=True))
        layers = self._open_layers
        return self._crew.carry_out(
            [partial(self._prove_layer, points, layer, layers) for layer in layers], until
        )

    def _prove_best(self, objective: int, best: Point, seconds: float) -> None:
        stable = StableModel(self._reduction, self._crew.check)
        stable.model.maximize(stable.totals[objective])
        stable.hint(best.held)

        def tighten(bound: float) -> None:
            self._limits[objective] = min(self._limits[objective], Fraction(round(bound)))

        status, solver = self._crew.solve(
            stable.model, tighten, max_time_in_seconds=seconds, **_FOR_BOUNDS
        )
        if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            best = self._record(stable.held(solver))
            tighten(solver.best_objective_bound)
        if status != cp_model.OPTIMAL:
            raise OutOfTimeError
        if best.totals[objective] < self._limits[objective]:  # the units are rounded up
            stable.model.clear_hints()
            better = self._exhaust(stable, [best], [objective])
            self._limits[objective] = max(point.totals[objective] for point in (best, *better))

    def _prove_layer(self, points: list[Point], layer: Layer, open_layers: list[Layer]) -> None:
        """Find what the points leave undominated among the matchings of one layer."""
        stable = StableModel(self._reduction, self._crew.check)
        stable.model.add_linear_constraint(stable.totals[STAYERS], *layer)
        # Any solution would do, but with an objective to bound, CP-SAT is several times faster.
        stable.model.maximize(stable.totals[BETA])
        above = [point for point in points if point.totals[STAYERS] >= layer[1]]
        self._exhaust(stable, _staircase(above), OBJECTIVES)
        open_layers.remove(layer)

    def _exhaust(
        self, stable: StableModel, points: Sequence[Point], objectives: Sequence[int]
    ) -> list[Point]:
        """Find matchings that beat each point on some objective, until there is none left."""
        for point in points:
            self._crew.check()
            stable.require_better(point, objectives)
        found: list[Point] = []
        while True:
            status, solver = self._crew.solve(stable.model)
            if status == cp_model.INFEASIBLE:
                return found
            if status == cp_model.UNKNOWN:
                raise OutOfTimeError
            found.append(self._record(stable.held(solver)))
            stable.require_better(found[-1], objectives)

    def _record(self, held: Indices) -> Point:
        key = held.tobytes()
        if key not in self._points:
            pairs = self._reduction.market_pair[held]
            used = [pairs[pairs >= 0]]
            alpha, beta = (scale.totals(used)[0] / scale.unit for scale in self._scales)
            stayers = Fraction(int(self._reduction.core.gains[held, STAYERS].sum()))
            self._points[key] = Point((alpha, beta, stayers), held)
        return self._points[key]


def _staircase(points: Sequence[Point]) -> list[Point]:
    """The points that no other beats on the two satisfactions."""
    steps: list[Point] = []
    for point in sorted(points, key=lambda point: point.totals[ALPHA:STAYERS], reverse=True):
        if not steps or point.totals[BETA] > steps[-1].totals[BETA]:
            steps.append(point)
    return steps
