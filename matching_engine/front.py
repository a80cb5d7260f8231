"""From placements to the options that are reported: verified, exactly totalled and filtered."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from matching_engine.market import Market
from matching_engine.result import UNPLACED, Option
from matching_engine.search.pareto import non_dominated, well_spread
from matching_engine.stability import blocking_pairs


def scored(market: Market, placements: Sequence[NDArray[np.int32]]) -> list[Option]:
    matchings = [market.pairs_of(placement) for placement in placements]
    incumbent = market.current_position != UNPLACED
    options = []
    for placement, alpha, beta in zip(
        placements, market.alpha.totals(matchings), market.beta.totals(matchings), strict=True
    ):
        placement.flags.writeable = False
        stayers = int(np.count_nonzero(incumbent & (placement == market.current_position)))
        options.append(Option(alpha, beta, stayers, placement))
    return options


def exact_front(options: Sequence[Option]) -> list[Option]:
    """One option per point that no other dominates, best for applicants first."""
    return [options[index] for index in non_dominated(_ranks(options))]


def thinned(front: Sequence[Option], most: int) -> list[Option]:
    """At most `most` options of an exact front, well spread, with each objective's best."""
    if len(front) <= most:
        return list(front)
    totals = np.array(
        [
            (float(o.applicant_satisfaction), float(o.position_satisfaction), -o.stayers)
            for o in front
        ]
    )
    return [front[index] for index in well_spread(totals, _ranks(front), most)]


def verify(market: Market, options: Sequence[Option]) -> None:
    """An unstable option would be a defect in the solver, and must never reach a recruiter."""
    for option in options:
        for applicant, position in blocking_pairs(market, option.placement):
            raise RuntimeError(f"An option is not stable: {applicant} and {position} block it.")


def _ranks(options: Sequence[Option]) -> NDArray[np.int64]:
    """Small integers in the same order as the exact totals; more is better in every column."""
    columns = (
        _rank([option.applicant_satisfaction for option in options]),
        _rank([option.position_satisfaction for option in options]),
        [-option.stayers for option in options],
    )
    return np.column_stack(columns).astype(np.int64)


def _rank(values: list[Fraction]) -> list[int]:
    keys = [(float(value), value) for value in values]  # the float spares long multiplications
    order = sorted(range(len(keys)), key=keys.__getitem__)
    ranks = [0] * len(keys)
    for before, index in pairwise(order):
        ranks[index] = ranks[before] + (keys[index] != keys[before])
    return ranks
