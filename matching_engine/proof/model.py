"""The stable matchings whose losses stay within a budget, as a CP-SAT model."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from ortools.sat.python import cp_model

from matching_engine.objectives import ALPHA, BETA, OBJECTIVES
from matching_engine.proof.losses import Losses
from matching_engine.search.compiled import Indices, Integers
from matching_engine.search.reduction import Reduction


class Point(NamedTuple):
    """A stable matching of the core with its exact totals, in units; more is always better."""

    totals: tuple[Fraction, ...]
    held: Indices


class StableModel(ABC):
    """One Boolean per pair that does not lose more than the budget by itself, and the totals.

    A subclass adds the positions' quotas and stability, and says what a matching loses.
    """

    def __init__(
        self, reduction: Reduction, losses: Losses, budget: int, interrupt: Callable[[], None]
    ) -> None:
        """Build the model. `interrupt` is called often, and may raise to abandon the building."""
        self._reduction, self._losses, self._budget = reduction, losses, budget
        self._interrupt = interrupt
        self._core = core = reduction.core
        self.model = model = cp_model.CpModel()
        self._pairs = np.flatnonzero(losses.of_pair <= budget)
        self._holds = {pair: model.new_bool_var("") for pair in self._pairs.tolist()}
        for first, end in pairwise(core.first_pair.tolist()):
            model.add_exactly_one(self._holds_among(first, end))
        self.loss = self._add_positions()
        model.add_linear_constraint(self.loss, 0, budget)
        self.totals = [self._new_total(objective) for objective in OBJECTIVES]

    @abstractmethod
    def _add_positions(self) -> Any:
        """Keep every quota, and forbid every blocking pair. Return the matching's loss."""

    def _sum_held(self, amounts: Integers) -> Any:
        """Return the sum, over the pairs that are held, of an amount per pair."""
        holds = list(self._holds.values())
        return cp_model.LinearExpr.weighted_sum(holds, amounts[self._pairs].tolist())

    def _holds_among(self, first: int, end: int) -> list[Any]:
        return [self._holds[pair] for pair in range(first, end) if pair in self._holds]

    def _holds_worse_than(self, pair: int) -> list[Any]:
        core, first = self._core, pair + 1
        while core.alpha_level[first] == core.alpha_level[pair]:
            first += 1
        return self._holds_among(first, core.first_pair[core.applicant[pair] + 1])

    def _new_total(self, objective: int) -> Any:
        """Add a variable that equals the matching's total on one objective."""
        gains = self._core.gains[:, objective]
        starts = self._core.first_pair[:-1]
        least = int(np.minimum.reduceat(gains, starts).sum())
        most = int(np.maximum.reduceat(gains, starts).sum())
        total = self.model.new_int_var(least, most, "")
        self.model.add(total == self._sum_held(gains))
        return total

    def require_better(self, point: Point, objectives: Sequence[int]) -> None:
        """Exclude the point, and only matchings that truly beat it on none of the objectives."""
        model, market = self.model, self._reduction.market
        scales = {ALPHA: market.alpha, BETA: market.beta}
        beats = [model.new_bool_var("") for _ in objectives]
        model.add_bool_or(beats)
        for objective, better in zip(objectives, beats, strict=True):
            model.add(self.totals[objective] > point.totals[objective] // 1).only_enforce_if(better)
            scale = scales.get(objective)
            if scale and not scale.exact:
                # Rounding up lets the point's equals through. To be better, somebody's score must
                # at least differ from what it is at the point.
                pairs = self._reduction.market_pair
                levels = np.where(pairs >= 0, scale.levels[pairs], -1)
                differs = levels != levels[point.held][self._core.applicant]
                others = self._pairs[differs[self._pairs]].tolist()
                model.add_bool_or([~better, *(self._holds[pair] for pair in others)])

    def held(self, solver: Any) -> Indices:
        """Return each applicant's pair in the solver's solution."""
        values = np.array(list(solver.response_proto.solution)[: len(self._holds)])
        return self._pairs[np.flatnonzero(values)].astype(np.int32)
