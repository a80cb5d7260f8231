"""The model for long, much-tied lists, on which the hull would have too many variables."""

from itertools import groupby
from typing import Any

from ortools.sat.python import cp_model

from matching_engine.proof.model import StableModel


class CompactModel(StableModel):
    """Adds a Boolean per position and precedence for "full, and of nobody weaker than this"."""

    def _add_positions(self) -> Any:
        for position in range(len(self._core.quota) - 1):
            self._interrupt()
            self._add_position(position)
        return self._losses.bound - self._sum_held(self._losses.weighting.values)

    def _add_position(self, position: int) -> None:
        core, model, quota = self._core, self.model, int(self._core.quota[position])
        rivals = core.rivals[core.first_rival[position] : core.first_rival[position + 1]].tolist()
        closed, above = model.new_constant(0), 0
        for _, group in groupby(rivals, key=core.precedence.__getitem__):
            tied = list(group)
            for pair in tied:
                if pair in self._holds:
                    model.add_implication(closed, ~self._holds[pair])
            above += len(tied)
            if above > quota:  # else too few could fill it without the envious one
                closed_higher, closed = closed, model.new_bool_var("")
                model.add_implication(closed_higher, closed)
            for pair in tied:
                model.add_at_most_one([~closed, *self._holds_worse_than(pair)])
        members = cp_model.LinearExpr.sum([self._holds[p] for p in rivals if p in self._holds])
        model.add(members <= quota)
        model.add(members >= quota * closed)
