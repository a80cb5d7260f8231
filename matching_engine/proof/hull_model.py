"""The model whose linear relaxation describes each position exactly. Losses prune it well."""

from collections import defaultdict
from typing import Any

from ortools.sat.python import cp_model

from matching_engine.proof.losses import Cutoff, Losses
from matching_engine.proof.model import StableModel
from matching_engine.search.compiled import Indices
from matching_engine.search.core import NO_LEVEL


def hull_size(losses: Losses, budget: int) -> int:
    """Return about how many variables a `HullModel` would have at most."""
    cutoffs = (cutoff for position in losses.cutoffs for cutoff in position)
    return sum(cutoff.candidates for cutoff in cutoffs if cutoff.loss <= budget)


class HullModel(StableModel):
    """Adds a Boolean per cut-off and per pair under each cut-off, and charges each its loss."""

    def _add_positions(self) -> Any:
        self._charged: list[Any] = []
        self._charges: list[int] = []
        for pair, holds in self._holds.items():
            self._charge(holds, int(self._losses.of_pair[pair]))
        for position in range(len(self._core.quota) - 1):
            self._add_position(position)
        return cp_model.LinearExpr.weighted_sum(self._charged, self._charges)

    def _new_choice(self, loss: int) -> Any:
        return self._charge(self.model.new_bool_var(""), loss)

    def _charge(self, variable: Any, loss: int) -> Any:
        if loss > 0:
            self._charged.append(variable)
            self._charges.append(min(loss, self._budget + 1))
        return variable

    def _add_position(self, position: int) -> None:
        """Add a position's cut-offs with their members, and forbid every blocking pair with it."""
        core, model = self._core, self.model
        rivals = core.rivals[core.first_rival[position] : core.first_rival[position + 1]]
        chosen: dict[int, Any] = {}  # by the cut-off's level
        member: dict[int, dict[int, Any]] = defaultdict(dict)  # by pair, and then by that level
        for cutoff in self._losses.cutoffs[position]:
            if cutoff.loss <= self._budget:
                self._interrupt()
                chosen[cutoff.level] = model.new_bool_var("")
                members = self._add_members(position, rivals, cutoff, chosen[cutoff.level])
                for pair, is_member in members.items():
                    member[pair][cutoff.level] = is_member
        model.add_exactly_one(chosen.values())

        for pair in rivals.tolist():
            if pair in self._holds:
                model.add_exactly_one([~self._holds[pair], *member[pair].values()])
            # The applicant envies it, or the cut-off rules that out, or neither.
            precedence = int(core.precedence[pair])
            cases = self._holds_worse_than(pair)
            cases += [is_chosen for level, is_chosen in chosen.items() if level < precedence]
            if precedence in member[pair]:
                cases.append(member[pair][precedence])
            model.add_exactly_one([*cases, self._new_choice(int(self._losses.of_calm[pair]))])

    def _add_members(
        self, position: int, rivals: Indices, cutoff: Cutoff, is_chosen: Any
    ) -> dict[int, Any]:
        """Add who may be a member under a cut-off. Return each one's Boolean, by pair."""
        model, quota = self.model, int(self._core.quota[position])
        candidates, room = rivals[: cutoff.candidates], self._budget - cutoff.loss
        margins = self._losses.as_members(candidates, cutoff.level) - cutoff.seat_price
        members, loss = {}, cutoff.loss
        for pair, margin in zip(candidates.tolist(), margins.tolist(), strict=True):
            if pair not in self._holds or -margin > room:
                loss += max(margin, 0)
            elif margin > room:
                members[pair] = is_chosen
            else:
                members[pair] = self._new_choice(-margin)
                model.add_exactly_one([members[pair], self._new_choice(margin), ~is_chosen])
        self._charge(is_chosen, loss)
        seats = list(members.values())
        if cutoff.level == NO_LEVEL:
            seats.append(self._charge(model.new_int_var(0, quota, ""), cutoff.seat_price))
        model.add(cp_model.LinearExpr.sum(seats) == quota * is_chosen)
        return members
