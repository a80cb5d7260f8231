"""`solve` and `merge`, through the engine's public interface."""

import random
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from dataclasses import astuple, replace
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given

from matching_engine import (
    UNPLACED,
    Applicant,
    Ending,
    Limits,
    Market,
    Option,
    Parameters,
    Rating,
    RoundData,
    blocking_pairs,
    merge,
    solve,
)
from matching_engine.generator import generate_round, generate_tied_round
from matching_engine.search.reduction import Reduction
from recruitment.rounds.samples import paper_round
from tests.matching_engine.brute_force import (
    BruteForce,
    as_matching,
    examples,
    small_rounds,
    totals_of,
)
from tests.matching_engine.cases import round_of
from tests.matching_engine.ruled_rounds import ruled_rounds

AMPLE = 600  # seconds; never reached


@pytest.fixture(scope="module")
def paper():
    return Market.from_round(paper_round())


@pytest.fixture(scope="module")
def company():
    return Market.from_round(generate_round(300, 30, 1))


def counted(market, iterations=20, **options):
    parameters = Parameters(iterations=iterations)
    return solve(market, seconds=AMPLE, proof=False, parameters=parameters, **options)


def placements(result):
    return [option.placement.tolist() for option in result.options]


def matchings(data):
    result = solve(Market.from_round(data), seconds=AMPLE)
    assert result.complete
    return [as_matching(result, option.placement) for option in result.options]


def test_the_papers_example(paper):
    result = solve(paper, seconds=AMPLE)
    table = [("25.3", "39.2", 0), ("21.7", "41", 1), ("21.5", "40.4", 0), ("19.7", "45", 2)]
    assert totals_of(result) == [(Fraction(a), Fraction(b), stayers) for a, b, stayers in table]
    assert placements(result) == [
        [1, 2, 0, 2, 0, -1],
        [2, 2, 1, -1, 0, 0],
        [2, 2, 0, 1, 0, -1],
        [0, 2, 1, 2, 0, -1],
    ]
    assert (result.complete, result.ending) == (True, Ending.PROVED)
    assert result.limits == Limits(Fraction("25.3"), Fraction(45), 0)


@examples(200)
@given(small_rounds() | ruled_rounds() | small_rounds(fine=True))
def test_complete_equals_brute_force(data):
    result, truth = solve(Market.from_round(data), seconds=AMPLE), BruteForce(data)
    assert result.complete
    assert totals_of(result) == truth.front()
    for option, totals in zip(result.options, totals_of(result), strict=True):
        matching = as_matching(result, option.placement)
        assert not truth.blocking_pairs(matching)
        assert truth.totals(matching) == totals


@examples(100)
@given(small_rounds() | ruled_rounds())
def test_the_search_alone_finds_a_small_front_then_stops_and_claims_nothing(data):
    result = solve(Market.from_round(data), seconds=AMPLE, proof=False)
    assert totals_of(result) == BruteForce(data).front()
    assert (result.complete, result.limits, result.ending) == (False, Limits(), Ending.STALLED)


def test_an_outsider_with_full_marks_does_not_unseat_an_incumbent():
    data = round_of({"P": 1}, {"A P": (2, 0), "E P": (9, 10)}, {"A": "P"})
    assert matchings(data) == [{"A": "P"}]


def test_incumbents_swap_without_a_vacancy():
    scores = {"A P": (2, 0), "A Q": (9, 5), "B Q": (2, 0), "B P": (9, 5)}
    data = round_of({"P": 1, "Q": 1}, scores, {"A": "P", "B": "Q"})
    assert matchings(data) == [{"A": "Q", "B": "P"}, {"A": "P", "B": "Q"}]


def test_an_incumbent_may_move_to_an_equal_position_but_not_to_a_worse_one():
    scores = {"A P": (5, 0), "A Q": (5, 5), "A R": (4, 9)}
    data = round_of({"P": 1, "Q": 1, "R": 1}, scores, {"A": "P"})
    assert matchings(data) == [{"A": "P"}, {"A": "Q"}]


def test_a_tie_that_floats_would_break():
    # As floats, 0.1 * 1 + 0.2 * 4 and 0.1 * 7 + 0.2 * 1 differ, so one option would be unstable.
    data = replace(
        round_of({"P": 1, "Q": 1}, {"A P": (1, 0), "A Q": (1, 5)}),
        criteria=("x", "y"),
        applicants=(Applicant("A", "P", weights=(Decimal("0.1"), Decimal("0.2"))),),
        ratings=(
            Rating("A", "P", (Decimal(1), Decimal(4))),
            Rating("A", "Q", (Decimal(7), Decimal(1))),
        ),
    )
    assert matchings(data) == [{"A": "P"}, {"A": "Q"}]


def test_a_mark_of_zero_is_eligible_and_a_closed_position_takes_nobody():
    assert matchings(round_of({"P": 0, "Q": 1}, {"A P": (9, 9), "A Q": (1, 0)})) == [{"A": "Q"}]


@pytest.mark.parametrize(
    "data",
    [
        RoundData(),
        round_of({"P": 3}, {}),
        RoundData(applicants=(Applicant("A"),)),
        replace(round_of({"P": 1}, {"A P": (5, 5)}), marks=()),
    ],
)
def test_a_round_without_pairs_has_one_empty_option(data):
    assert matchings(data) == [{}]


@pytest.mark.parametrize("proof", [False, True])
def test_an_unstable_option_from_a_faulty_search_is_never_returned(monkeypatch, proof):
    market = Market.from_round(round_of({"P": 1}, {"A P": (5, 9), "B P": (5, 4)}))
    # The real search is never wrong, so a fault is put in: the weaker applicant gets the seat.
    monkeypatch.setattr(Reduction, "placement", lambda *_: np.array([UNPLACED, 0], np.int32))
    with pytest.raises(RuntimeError, match="not stable: A and P block it"):
        solve(market, seconds=AMPLE, proof=proof)


def test_a_chain_as_long_as_the_round():
    size = 3000
    scores = {f"A{i} P{i}": (1, 9) for i in range(size)}
    scores |= {f"A{i} P{(i + 1) % size}": (9, 1) for i in range(size)}
    result = counted(Market.from_round(round_of({f"P{i}": 1 for i in range(size)}, scores)), 8)
    assert totals_of(result) == [(9 * size, size, 0), (size, 9 * size, 0)]


def test_a_seed_and_a_count_decide_the_result_not_row_order_or_threads(company):
    data, rng = generate_round(300, 30, 1), random.Random(0)
    tables = ("positions", "applicants", "ratings", "marks")
    shuffled = {name: tuple(rng.sample(rows := getattr(data, name), len(rows))) for name in tables}
    result = counted(company, seed=5, threads=1)
    again = counted(Market.from_round(replace(data, **shuffled)), seed=5, threads=3)
    assert (result.iterations, result.ending) == (20, Ending.ITERATIONS)
    assert placements(result) == placements(again)
    assert placements(result) != placements(counted(company, seed=-5))


def test_solves_in_threads_do_not_disturb_each_other(company):
    with ThreadPoolExecutor(3) as pool:
        together = list(pool.map(lambda seed: placements(counted(company, seed=seed)), range(3)))
    assert together == [placements(counted(company, seed=seed)) for seed in range(3)]


@pytest.mark.parametrize("most", [1, 2, 3])
def test_a_thinned_front_keeps_the_bests_and_is_not_complete(paper, most):
    result = solve(paper, seconds=AMPLE, max_options=most)
    assert len(result.options) == most
    assert (result.complete, result.ending) == (False, Ending.PROVED)
    assert result.options[0].applicant_satisfaction == result.limits.applicant_satisfaction
    assert most == 1 or result.options[-1].position_satisfaction == 45


def test_no_time_at_all_still_gives_a_stable_option_and_limits(company):
    result = solve(company, seconds=0)
    (option,) = result.options
    assert not blocking_pairs(company, option.placement)
    assert (result.complete, result.ending) == (False, Ending.DEADLINE)
    assert result.limits.position_satisfaction > option.position_satisfaction


@pytest.mark.parametrize("in_proof", [False, True])
def test_cancel_keeps_what_was_found_and_callbacks_stay_on_the_callers_thread(in_proof):
    market = Market.from_round(generate_tied_round(800, 40))  # far too hard to prove
    reports, threads = [], set()

    def on_progress(progress):
        threads.add(threading.current_thread())
        reports.append(progress)

    def cancelled():
        threads.add(threading.current_thread())
        return reports[-1].iterations > 0 and reports[-1].proving == in_proof

    parameters = Parameters(iterations=8 if in_proof else 10**9)
    result = solve(
        market, seconds=AMPLE, parameters=parameters, cancelled=cancelled, on_progress=on_progress
    )
    assert (result.complete, result.ending) == (False, Ending.CANCELLED)
    assert threads == {threading.current_thread()}
    assert (reports[0].iterations, len(reports[0].totals)) == (0, 1)
    assert result.options[0].applicant_satisfaction >= reports[-1].totals[0][0]
    assert None not in astuple(result.limits)


def test_a_cancelled_large_round_keeps_fewer_options_and_each_best(company, monkeypatch):
    monkeypatch.setattr(
        "matching_engine.stages.MOST_WORK_AFTER_CANCEL", 5 * len(company.alpha.units)
    )
    reports = []
    result = solve(
        company,
        seconds=AMPLE,
        proof=False,
        parameters=Parameters(iterations=10**9),
        cancelled=lambda: len(reports[-1].totals) > 5,
        on_progress=reports.append,
    )
    assert len(result.options) == 5
    assert min(each.stayers for each in result.options) <= min(s for *_, s in reports[-1].totals)


def test_a_failing_callback_ends_the_solve_and_its_threads(company):
    def on_progress(progress):
        if progress.iterations:
            raise OSError("database is gone")

    with pytest.raises(OSError, match="database is gone"):
        solve(company, parameters=Parameters(iterations=10**9), on_progress=on_progress)
    assert not [thread for thread in threading.enumerate() if thread.name.startswith("solver")]


@pytest.mark.parametrize(
    "bad",
    [{"memory_size": 0}, {"hmcr": 1.5}, {"par": float("nan")}, {"bandwidth": 0}, {"iterations": 0}],
)
def test_parameters_check_themselves(bad):
    with pytest.raises(ValueError, match=next(iter(bad))):
        Parameters(**bad)


@pytest.mark.parametrize(
    "bad", [{"seconds": -1}, {"max_options": 0}, {"threads": 0}, {"seed": 1.5}, {"seed": None}]
)
def test_solve_checks_its_arguments(paper, bad):
    with pytest.raises(ValueError, match=next(iter(bad))):
        solve(paper, **bad)


def test_importing_the_package_loads_no_heavy_library():
    code = "import sys, matching_engine.storage; print({'numba', 'ortools'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


def test_merging_joins_fronts_and_takes_the_tightest_limits(paper):
    whole = solve(paper, seconds=AMPLE)
    part = replace(whole, complete=False, ending=Ending.STALLED, iterations=5)
    left = replace(part, options=whole.options[:2], limits=Limits(Fraction(30), None, 0))
    right = replace(part, options=whole.options[1:], limits=Limits(Fraction(26), Fraction(50)))
    merged = merge(paper, [right, replace(left, ending=Ending.DEADLINE)])
    assert placements(merged) == placements(whole)
    assert merged.limits == Limits(Fraction(26), Fraction(50), 0)
    assert (merged.complete, merged.ending, merged.iterations) == (False, Ending.DEADLINE, 10)
    assert merge(paper, [left, whole]).complete
    assert not merge(paper, [left, whole], max_options=3).complete


def test_merging_refuses_nothing_another_round_and_an_unstable_option(paper, company):
    result = solve(paper, seconds=AMPLE)
    with pytest.raises(ValueError, match="no results"):
        merge(paper, [])
    with pytest.raises(ValueError, match="another round"):
        merge(company, [result])
    unstable = Option(Fraction(99), Fraction(99), 0, np.array([0, 0, 1, -1, -1, -1], np.int32))
    with pytest.raises(RuntimeError, match="not stable"):
        merge(paper, [replace(result, options=(*result.options, unstable))])


def test_merging_refuses_a_result_of_the_same_people_under_other_scores():
    before, after = (Market.from_round(round_of({"P": 1}, {"A P": (5, beta)})) for beta in (9, 4))
    with pytest.raises(ValueError, match="another round"):
        merge(after, [solve(before, seconds=AMPLE), solve(after, seconds=AMPLE)])
