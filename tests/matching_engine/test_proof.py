"""The proof on its own: it starts from one stable matching, and must find the rest itself."""

import math
from concurrent.futures import ThreadPoolExecutor
from dataclasses import astuple, replace
from decimal import Decimal

from hypothesis import given

from matching_engine import Applicant, Market, Parameters, Rating, solve
from matching_engine.proof.prover import Prover
from matching_engine.search.harmony_search import HarmonySearch
from matching_engine.search.reduction import reduce_market
from matching_engine.watch import Watch
from tests.matching_engine.brute_force import (
    BruteForce,
    as_matching,
    examples,
    small_rounds,
    totals_of,
)
from tests.matching_engine.cases import round_of


@examples(200)
@given(small_rounds() | small_rounds(fine=True))
def test_the_proof_alone_finds_the_front_and_its_limits_always_hold(data):
    market, truth = Market.from_round(data), BruteForce(data)
    front = truth.front()
    alphas, betas, stayers = zip(*front, strict=True)
    reduction = reduce_market(market)
    archive = HarmonySearch(reduction.core, Parameters(), 0, 10).archive
    with ThreadPoolExecutor(2) as pool:
        prover = Prover(reduction, pool, 2, Watch(math.inf, None, lambda: None))
        assert prover.limits.applicant_satisfaction >= max(alphas)
        assert prover.limits.position_satisfaction >= max(betas)
        assert prover.limits.stayers <= min(stayers)
        assert prover.prove_bests(archive, math.inf)
        assert astuple(prover.limits) == (max(alphas), max(betas), min(stayers))
        assert prover.prove_front(archive, math.inf)

    found = [as_matching(market, reduction.placement(held)) for held in prover.harmonies]
    assert not any(truth.blocking_pairs(matching) for matching in found)
    assert set(front) <= {truth.totals(matching) for matching in found}


def test_options_closer_than_the_searchs_rounding_are_told_apart():
    # Everybody's α rounds to the same integer, so the search sees a single option.
    names = ["A", "B", "C"]
    data = replace(
        round_of({"P": 1}, {f"{who} P": (1, 5) for who in names}),
        criteria=("x", "y"),
        applicants=tuple(
            Applicant(who, weights=(Decimal(10**12 + step), Decimal(1)))
            for who, step in zip(names, (1, 0, 2), strict=True)
        ),
        ratings=tuple(Rating(who, "P", (Decimal(5), Decimal(6))) for who in names),
    )
    market = Market.from_round(data)
    assert len(set(market.alpha.units.tolist())) == 1
    for seed in range(4):
        result = solve(market, seed=seed, seconds=600)
        assert result.complete
        assert totals_of(result) == BruteForce(data).front()
        assert as_matching(result, result.options[0].placement) == {"B": "P"}
