"""The proof on its own: it starts from one stable matching, and must find the rest itself."""

import math
from concurrent.futures import ThreadPoolExecutor
from dataclasses import astuple, replace
from decimal import Decimal
from itertools import product

import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from ortools.sat.python import cp_model

from matching_engine import (
    Applicant,
    CountsAs,
    Market,
    MarkRow,
    Parameters,
    Part,
    Position,
    Rating,
    RoundData,
    Rules,
    solve,
)
from matching_engine.generator import generate_round, generate_tied_round
from matching_engine.monitor import SolveMonitor
from matching_engine.objectives import ALPHA, BETA, OBJECTIVES
from matching_engine.proof.compact_model import CompactModel
from matching_engine.proof.cp_sat_runner import CpSatRunner
from matching_engine.proof.hull_model import HullModel
from matching_engine.proof.losses import Losses, Weighting
from matching_engine.proof.model import Point
from matching_engine.proof.prover import Prover
from matching_engine.proof.slabs import open_corners, slabs_over
from matching_engine.search.dual import descend, new_dual
from matching_engine.search.harmony_search import HarmonySearch
from matching_engine.search.reduction import reduce_market
from matching_engine.search.rounding import harmony_from_dual
from tests.matching_engine.brute_force import (
    BruteForce,
    as_matching,
    examples,
    small_rounds,
    totals_of,
)
from tests.matching_engine.cases import round_of
from tests.matching_engine.ruled_rounds import ruled_rounds
from tests.matching_engine.test_search import core_matchings, is_stable_in_core

NOT_HALTED = np.zeros(1, np.bool_)


def losses_of(core, weights, multipliers):
    return Losses(core, Weighting.of(core, np.array(weights, float)), multipliers, lambda: None)


def solutions_of(stable):
    found = set()

    class Collector(cp_model.CpSolverSolutionCallback):
        def on_solution_callback(self):
            found.add(tuple(stable.held(self).tolist()))

    solver = cp_model.CpSolver()
    solver.parameters.enumerate_all_solutions, solver.parameters.num_workers = True, 1
    solver.solve(stable.model, Collector())
    return found


@examples(150)
@given(small_rounds() | ruled_rounds() | small_rounds(fine=True), st.integers(0, 10**6))
def test_any_multipliers_give_a_bound_and_a_model_of_just_the_matchings_within_budget(data, seed):
    reduction, random = reduce_market(Market.from_round(data)), np.random.default_rng(seed)
    core = reduction.core
    if not len(core.applicant):
        return
    multipliers = random.normal(0, 10 ** random.uniform(4, 8), (2, len(core.applicant)))
    losses = losses_of(core, random.dirichlet([1, 1, 1]), multipliers)
    values = {
        tuple(held.tolist()): int(losses.weighting.values[held].sum())
        for held in core_matchings(core)
        if is_stable_in_core(core, held)
    }
    assert max(values.values()) <= losses.bound
    least = int(random.choice(list(values.values()))) + int(random.integers(2))
    for model in (HullModel, CompactModel) if least <= losses.bound else ():
        stable = model(reduction, losses, losses.bound - least, lambda: None)
        assert solutions_of(stable) == {held for held, value in values.items() if value >= least}


def test_the_duals_bound_and_its_harmony_are_close_together():
    """The gap is in standard deviations of one pair's value, on sums of hundreds of them."""
    core = reduce_market(Market.from_round(generate_round(300, 30, 1))).core
    values = Weighting.of(core, np.ones(3)).values
    dual = new_dual(core, values.astype(float))
    descend(core, dual, 1500, 0.3, 0.997, 0.0, NOT_HALTED)
    held = harmony_from_dual(core, values.astype(float), 600, 0, NOT_HALTED).held
    gap = losses_of(core, [1, 1, 1], dual.multipliers).bound - values[held].sum()
    assert 0 <= gap / values.std() < 2


@examples(100)
@given(st.lists(st.tuples(*[st.integers(0, 4)] * 3), min_size=1, max_size=12))
def test_the_corners_and_their_slabs_cover_exactly_what_no_point_equals_or_beats(points):
    core = reduce_market(Market.from_round(generate_round(30, 5))).core
    least = np.minimum.reduceat(core.gains, core.first_pair[:-1]).sum(axis=0)
    totals = np.array(points) + least
    corners = open_corners(core, totals)
    for place in np.array(list(product(range(6), repeat=3))) + least:
        is_open = not (totals >= place).all(axis=1).any()
        assert (np.array(corners) <= place).all(axis=1).any() == is_open
    slabs = slabs_over(core, corners, totals)
    assert all(any(slab.covers(corner) for slab in slabs) for corner in corners)


@examples(300)
@given(small_rounds() | ruled_rounds() | small_rounds(fine=True))
def test_the_proof_alone_finds_the_front_and_its_limits_always_hold(data):
    market, truth = Market.from_round(data), BruteForce(data)
    front = truth.front()
    alphas, betas, stayers = zip(*front, strict=True)
    reduction = reduce_market(market)
    archive = HarmonySearch(reduction.core, Parameters(), 0, 10).archive
    with ThreadPoolExecutor(2) as pool:
        prover = Prover(reduction, pool, 2, SolveMonitor(math.inf, None, lambda: None))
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
        round_of({"P": 1}, {f"{applicant} P": (1, 5) for applicant in names}),
        criteria=("x", "y"),
        applicants=tuple(
            Applicant(applicant, weights=(Decimal(10**12 + step), Decimal(1)))
            for applicant, step in zip(names, (1, 0, 2), strict=True)
        ),
        ratings=tuple(Rating(applicant, "P", (Decimal(5), Decimal(6))) for applicant in names),
    )
    market = Market.from_round(data)
    assert len(set(market.alpha.units.tolist())) == 1
    for seed in range(4):
        result = solve(market, seed=seed, seconds=600)
        assert result.complete
        assert totals_of(result) == BruteForce(data).front()
        assert as_matching(result, result.options[0].placement) == {"B": "P"}


def test_no_matching_is_lost_where_sums_of_units_pass_32_bits():
    # Four couples, each of whom may swap seats. Left to its defaults, CP-SAT misses the best.
    kept = [(1, 10), (1, 9), (2, 10), (2, 8), (2, 9), (2, 8), (1, 8), (3, 9)]
    swapped = [(8, 3), (9, 3), (8, 3), (9, 2), (8, 2), (10, 3), (8, 1), (9, 3)]
    scores = {f"A{i} P{i}": kept[i] for i in range(8)}
    scores |= {f"A{i} P{i ^ 1}": swapped[i] for i in range(8)}
    data = round_of({f"P{i}": 1 for i in range(8)}, scores)
    data = replace(
        data,
        criteria=("x", "y"),
        applicants=tuple(
            Applicant(f"A{i}", weights=(Decimal(999_983 + i), Decimal(1))) for i in range(8)
        ),
        ratings=tuple(r._replace(values=(*r.values, Decimal(5))) for r in data.ratings),
    )
    market = Market.from_round(data)
    reduction = reduce_market(market)
    points = []
    for couples in product((0, 1), repeat=4):
        held = reduction.core.first_pair[:-1] + np.repeat(couples, 2)
        used = [reduction.market_pair[held]]
        totals = (scale.totals(used)[0] / scale.unit for scale in (market.alpha, market.beta))
        points.append(Point((*totals, 0), held))
    known = [points[5], points[12]]
    undominated = [
        point
        for point in points
        if all(np.greater(point.totals, other.totals).any() for other in known)
    ]

    losses = losses_of(reduction.core, [1, 1, 1], np.zeros((2, len(reduction.core.applicant))))
    stable = HullModel(reduction, losses, 2**40, lambda: None)
    stable.model.maximize(stable.totals[BETA])
    for point in known:
        stable.require_better(point, OBJECTIVES)
    _, solver = CpSatRunner(pool=None, monitor=None).solve(stable.model)
    assert solver.value(stable.totals[BETA]) == max(point.totals[BETA] for point in undominated)


def test_a_front_is_whole_where_rounding_lifts_every_total_above_its_limit():
    # Three couples may each swap seats. Points this large make the unit coarser than the marks.
    ratings, marks = [], []
    for person in range(6):
        gain = 2 ** (person // 2)
        for seat, rating, mark in ((person, 1 + gain, 1), (person ^ 1, 1, 1 + gain * (person < 4))):
            ratings.append(Rating(f"A{person}", f"P{seat}", (Decimal(rating),)))
            marks.append(MarkRow(f"A{person}", f"P{seat}", (Decimal(mark), Decimal("-2E+9"))))
    data = RoundData(
        ("Interest",),
        tuple(Position(f"P{seat}", 1) for seat in range(6)),
        tuple(Applicant(f"A{person}") for person in range(6)),
        tuple(ratings),
        tuple(marks),
        rules=Rules((Part("Test", Decimal(1)), Part("Points", Decimal(1), CountsAs.POINTS))),
    )
    result = solve(Market.from_round(data), seconds=100, parameters=Parameters(iterations=1))
    assert result.complete
    assert totals_of(result) == BruteForce(data).front()


def test_a_round_too_large_for_the_dual_is_proved_without_it(monkeypatch):
    market = Market.from_round(generate_round(40, 6))
    with_dual = solve(market, seconds=100)
    monkeypatch.setattr("matching_engine.proof.prover.MOST_STEP_EFFORT", 0)
    monkeypatch.setattr("matching_engine.proof.prover.descend", None)
    result = solve(market, seconds=100, parameters=Parameters(iterations=1))
    assert result.complete
    assert totals_of(result) == totals_of(with_dual)


def test_no_slab_weighs_the_stayers_alone():
    """It would hold every matching with that many stayers: without incumbents, all there are."""
    for data in (generate_round(60, 8), generate_tied_round(40, 5, 1)):
        core = reduce_market(Market.from_round(data)).core
        totals = HarmonySearch(core, Parameters(), 0, 1).archive.totals
        slabs = slabs_over(core, open_corners(core, totals), totals)
        assert slabs
        assert all(slab.weighting.weights[ALPHA] or slab.weighting.weights[BETA] for slab in slabs)


def test_both_models_prove_the_same_front_of_a_tied_round(monkeypatch):
    market, fronts = Market.from_round(generate_tied_round(30, 5, 2)), []
    for most in (0, math.inf):
        monkeypatch.setattr("matching_engine.proof.prover.MOST_HULL_PER_PAIR", most)
        result = solve(market, seconds=100, parameters=Parameters(iterations=1))
        assert result.complete
        fronts.append(totals_of(result))
    assert fronts[0] == fronts[1]
