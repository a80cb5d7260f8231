"""The judge, and the baselines that need no library of the bench group, against enumeration."""

from itertools import product

import numpy as np
import pytest

from benchmarks.solver.baselines import cp_sat_sweep, paper_search, tie_breaks
from benchmarks.solver.log import Log
from benchmarks.solver.pairs import Pairs
from matching_engine import UNPLACED, Market
from matching_engine.generator import generate_round, generate_ruled_round, generate_tied_round
from tests.matching_engine.brute_force import BruteForce, as_placement

ROUNDS = {
    "company": generate_round(6, 3, seed=101),
    "tied": generate_tied_round(5, 3, seed=1),
    # Both the priority classes and the tie rules change which of its matchings are stable.
    "ruled": generate_ruled_round(6, 3, seed=0),
}


class CountedLog(Log):
    """Runs out after a number of looks at the clock, however slow the machine."""

    def __init__(self, looks):
        super().__init__(budget=0)
        self._looks = looks

    @property
    def remaining(self):
        self._looks -= 1
        return 600.0 if self._looks >= 0 else 0.0


def every_placement(data):
    choices = range(UNPLACED, len(data.positions))
    return (np.array(p, np.int32) for p in product(choices, repeat=len(data.applicants)))


def front(pairs, placements):
    points = {pairs.totals(placement) for placement in placements}
    return {
        p
        for p in points
        if not any(q != p and q[0] >= p[0] and q[1] >= p[1] and q[2] <= p[2] for q in points)
    }


@pytest.fixture(scope="module", params=ROUNDS)
def data(request):
    return ROUNDS[request.param]


@pytest.fixture(scope="module")
def stable(data):
    market = Market.from_round(data)
    placements = (as_placement(market, each) for each in BruteForce(data).stable_matchings())
    return np.array(sorted(placements), np.int32)


def test_the_judge_passes_exactly_the_stable_matchings(data, stable):
    pairs = Pairs(data)
    assert np.array_equal([p for p in every_placement(data) if not pairs.faults(p)], stable)


def test_the_sweep_finds_and_proves_the_whole_front(data, stable):
    pairs, log = Pairs(data), CountedLog(1000)
    cp_sat_sweep.search(pairs, log, seed=0)
    assert log.complete
    assert len(front(pairs, stable)) > 1
    assert front(pairs, (p for _, p in log.matchings)) == front(pairs, stable)


def test_a_sweep_cut_short_claims_no_proof(data):
    log = CountedLog(1)
    cp_sat_sweep.search(Pairs(data), log, seed=0)
    assert log.matchings
    assert not log.complete


def test_the_paper_s_search_reaches_stability_in_a_tiny_round(data, stable):
    log = CountedLog(2000)
    paper_search.search(Pairs(data), log, seed=0)
    assert log.matchings
    assert {tuple(p) for _, p in log.matchings} <= set(map(tuple, stable))


def test_tie_breaks_give_only_stable_matchings_and_reach_each_side_s_best(data, stable):
    pairs = Pairs(data)
    chosen = tie_breaks.decode(pairs, np.random.default_rng(0).random((300, len(pairs) + 1)))
    placements = [pairs.placement(row[row != tie_breaks.NO_PAIR]) for row in chosen]
    assert set(map(tuple, placements)) <= set(map(tuple, stable))
    found, best = (np.max([*map(pairs.totals, each)], axis=0) for each in (placements, stable))
    assert found[:2].tolist() == best[:2].tolist()
