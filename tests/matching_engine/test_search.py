"""The search's parts, each held against brute force or against the stability check."""

from itertools import pairwise, product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from matching_engine import Market, blocking_pairs
from matching_engine.generator import generate_round, generate_tied_round
from matching_engine.search import improvisation
from matching_engine.search.archive import Archive, new_finds
from matching_engine.search.chains import defer_acceptance
from matching_engine.search.core import NO_LEVEL, weighted
from matching_engine.search.cutoffs import anneal_cutoffs
from matching_engine.search.exchange import new_exchange_walk
from matching_engine.search.flow import new_flow
from matching_engine.search.harmony import new_harmony
from matching_engine.search.pareto import non_dominated, volume_gain, well_spread
from matching_engine.search.pending_positions import new_pending_positions
from matching_engine.search.reduction import reduce_market
from matching_engine.search.rounding import harmony_from_dual
from matching_engine.search.schedule import LEAST_SHARE, Kind, Schedule
from matching_engine.search.targets import Targets
from tests.matching_engine.brute_force import BruteForce, as_matching, examples, small_rounds
from tests.matching_engine.ruled_rounds import ruled_rounds

WEIGHTS = np.array([1.0, 0.7, 0.2])
# (hmcr, par): which kinds of move an improvisation makes
MOVES = {"memory": (1.0, 0.0), "exchange": (0.0, 0.0), "chains": (1.0, 1.0), "all": (0.5, 0.5)}


def first_harmony(core, seed):
    harmony = new_harmony(core, core.first_pair[1:] - 1, seed, np.zeros(1, np.bool_))
    defer_acceptance(core, harmony)
    return harmony


def no_finds(core):
    return new_finds(np.zeros((0, 3), np.int64), len(core.first_pair) - 1)


def core_matchings(core):
    for held in product(*(range(*ends) for ends in pairwise(core.first_pair))):
        if (np.bincount(core.position[list(held)], minlength=len(core.quota)) <= core.quota).all():
            yield np.array(held, np.int32)


def is_stable_in_core(core, held):
    free = np.bincount(core.position[held], minlength=len(core.quota)) < core.quota
    weakest = np.where(free, NO_LEVEL, 1000)
    np.minimum.at(weakest, core.position[held], core.precedence[held])
    envied = core.alpha_level > core.alpha_level[held][core.applicant]
    return not (envied & (core.precedence > weakest[core.position])).any()


@examples(300)
@given(small_rounds() | ruled_rounds())
def test_reduction_keeps_exactly_the_stable_matchings(data):
    market = Market.from_round(data)
    reduction = reduce_market(market)
    kept = [
        as_matching(market, reduction.placement(held))
        for held in core_matchings(reduction.core)
        if is_stable_in_core(reduction.core, held)
    ]
    expected = BruteForce(data).stable_matchings()
    assert sorted(sorted(m.items()) for m in kept) == sorted(sorted(m.items()) for m in expected)


def test_reduction_settles_most_of_a_company():
    market = Market.from_round(generate_round(500, 50))
    assert (reduce_market(market).market_pair >= 0).sum() < len(market.pair_applicant) / 2


def walk(market, kind, steps):
    """Yield the placement after each step of a walk so hot that every move is kept."""
    reduction = reduce_market(market)
    core = reduction.core
    harmony = first_harmony(core, 0)
    yield reduction.placement(harmony.held)
    if not len(harmony.held):
        return
    memory = np.array([first_harmony(core, seed).held for seed in range(1, 6)])
    hmcr, par = MOVES.get(kind, (0.0, 0.0))
    plan = improvisation.Plan(
        start=memory[0],
        memory=memory,
        weights=WEIGHTS,
        drift=np.zeros(3),
        aim=np.full(3, -np.inf),
        temperature=1e18,
        effort=1,
        hmcr=hmcr,
        par=par,
        bandwidth=3,
        seed=0,
    )
    for step in range(steps):
        harmony.effort[0] = 0
        if kind == "flow":
            flow = new_flow(core, weighted(core.gains, np.roll(WEIGHTS, step) / 100))
            anneal_cutoffs(core, harmony, flow, no_finds(core), 1e18, 40 * step)
        elif kind == "dual":  # so few steps that the shares are far from any matching
            value = weighted(core.gains, np.roll(WEIGHTS, step))
            harmony = harmony_from_dual(core, value, 2 + step % 40, step, harmony.halted)
        else:
            improvisation._anneal_places(
                core,
                harmony,
                new_pending_positions(core),
                new_exchange_walk(core),
                no_finds(core),
                plan,
                harmony.totals.copy(),
            )
        assert (harmony.totals == core.gains[harmony.held].sum(axis=0)).all()
        yield reduction.placement(harmony.held)


@pytest.mark.parametrize("kind", [*MOVES, "flow", "dual"])
@examples(100)
@given(data=small_rounds() | ruled_rounds())
def test_every_move_ends_stable(kind, data):
    market, stable = Market.from_round(data), BruteForce(data).stable_matchings()
    for placement in walk(market, kind, 30):
        assert as_matching(market, placement) in stable


@pytest.mark.parametrize("kind", [*MOVES, "flow", "dual"])
@pytest.mark.parametrize("generate", [generate_round, generate_tied_round])
def test_long_moves_end_stable_and_get_somewhere(kind, generate):
    market = Market.from_round(generate(300, 30, 1))
    visited = {tuple(placement.tolist()) for placement in walk(market, kind, 300)}
    assert len(visited) > 3
    assert not any(blocking_pairs(market, placement) for placement in visited)


@examples(100)
@given(small_rounds() | ruled_rounds(), st.integers(0, 500))
def test_the_flow_is_the_best_matching_under_its_cutoffs(data, effort):
    core = reduce_market(Market.from_round(data)).core
    if not len(core.applicant):
        return
    harmony, value = first_harmony(core, effort), weighted(core.gains, WEIGHTS)
    flow = new_flow(core, value)
    anneal_cutoffs(core, harmony, flow, no_finds(core), 5.0, effort)

    cutoff = flow.nodes.cutoff[: len(core.quota)]
    above = core.precedence > cutoff[core.position]

    def keeps_cutoffs(held):
        full = np.bincount(core.position[held], minlength=len(core.quota)) == core.quota
        envied = core.alpha_level > core.alpha_level[held][core.applicant]
        admitted = core.precedence[held] >= cutoff[core.position[held]]
        return admitted.all() and full[cutoff != NO_LEVEL].all() and not (envied & above).any()

    assert keeps_cutoffs(harmony.held)
    best = max(value[held].sum() for held in core_matchings(core) if keeps_cutoffs(held))
    assert value[harmony.held].sum() == pytest.approx(best)


@examples(100)
@given(st.lists(st.tuples(*[st.integers(-3, 3)] * 3), min_size=1))
def test_non_dominated_keeps_the_first_row_of_each_unbeaten_point(points):
    unbeaten = {
        p for p in points if not any(q != p and min(np.subtract(q, p)) >= 0 for q in points)
    }
    expected = [points.index(point) for point in sorted(unbeaten, reverse=True)]
    assert non_dominated(np.array(points, np.int64)).tolist() == expected


def plane_front(side):
    return np.array([(a, b, side - a - b) for a in range(side + 1) for b in range(side + 1 - a)])


def test_thinning_keeps_each_best_and_leaves_no_wide_gap():
    front = plane_front(60)
    kept = front[well_spread(front.astype(float), front, 100)]
    assert len(np.unique(kept, axis=0)) == 100
    assert kept.max(axis=0).tolist() == [60, 60, 60]
    assert max(np.abs(kept - point).max(axis=1).min() for point in front) <= 10


def test_thinning_keeps_one_of_two_close_points_that_stand_alone():
    crowd = [(alpha, 100_000 - alpha, 0) for alpha in range(0, 10_000, 100)]
    twins = [(60_000, 60_001, 0), (60_001, 60_000, 0)]
    front = np.array([*crowd, *twins, (100_000, 0, 0)])
    kept = front[well_spread(front.astype(float), front, 4)].tolist()
    assert sum(list(twin) in kept for twin in twins) == 1


def test_thinning_counts_every_number_of_stayers():
    # Few stayers cost much only below 10, so most of the 300 points add next to nothing.
    front = np.array([(min(s, 10) * 10**6 + s, 0, -s) for s in range(300)])
    kept = front[well_spread(front.astype(float), front, 12)]
    assert (-kept[:, 2]).tolist() == [*range(11), 299]


def test_a_full_archive_is_thinned_and_keeps_harmonies_with_their_totals():
    core = reduce_market(Market.from_round(generate_round(100, 10))).core
    first = first_harmony(core, 0)
    archive, finds = Archive(first, capacity=40), no_finds(core)
    front = plane_front(12) + first.totals + 1
    finds.size[0] = len(front)
    finds.totals[: len(front)] = finds.harmonies[: len(front), :3] = front
    archive.add([finds])
    assert archive.was_thinned
    assert len(archive.totals) == 20
    assert [held[:3].tolist() for held in archive.harmonies] == archive.totals.tolist()
    assert (archive.sample(5).max(axis=0) == front.max(axis=0)).all()


def test_the_volume_gained_is_that_of_the_new_boxes():
    # Scaled to the unit cube with a margin of 0.1, the three corners cover 3 × 0.011 − 2 × 0.001.
    corners = np.array([(10, 0, 0), (0, 10, 0), (0, 0, 10)])
    after = np.vstack((corners, (4, 4, 4)))
    gain = volume_gain(corners, after[non_dominated(after)])
    added = 0.5**3 - (3 * 0.5 * 0.1**2 - 2 * 0.1**3)
    assert gain == pytest.approx(added / (0.031 + added))


def test_effort_follows_the_gains_and_every_kind_keeps_a_share():
    costs = dict.fromkeys(Kind, 1) | {Kind.CUTOFFS: 5}
    schedule, spent = Schedule(costs), dict.fromkeys(Kind, 0)
    for _ in range(2000):
        kind = schedule.next_kind()
        schedule.spend(kind, 1)
        schedule.record(kind, 1, 0.01 * (kind is Kind.SWEEP))
        spent[kind] += costs[kind]
    shares = {kind: effort / sum(spent.values()) for kind, effort in spent.items()}
    assert shares.pop(Kind.SWEEP) > 0.7
    assert list(shares.values()) == pytest.approx([LEAST_SHARE] * 3, abs=0.01)


def test_targets_on_a_flat_front_are_spread_over_it_with_the_weights_that_it_faces():
    front = np.array([(alpha, 300 - 3 * alpha, 0) for alpha in range(100, -1, -1)])
    targets = Targets(front, np.array([1.0, 1.0, 0.0]), np.random.default_rng(0))
    inner = [each for each in (targets.draw() for _ in range(200)) if 0 < each.row < 100]
    assert len({each.row // 10 for each in inner}) == 10
    assert np.abs(np.array([each.shares for each in inner]) - (0.5, 0.5, 0)).max() < 0.05
