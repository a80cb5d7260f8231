from dataclasses import replace

import numpy as np
import pytest

from benchmarks.solver.fronts import Front
from benchmarks.solver.pairs import Pairs
from benchmarks.solver.rounds import folder_round, write_company_round
from matching_engine import Market, solve
from matching_engine.generator import generate_round
from tests.matching_engine.brute_force import BruteForce, as_placement
from tests.matching_engine.ruled_rounds import ruled_round


def test_a_generated_round_reads_back_from_its_folder_with_its_front(tmp_path):
    write_company_round(30, 5, 3, tmp_path)
    assert folder_round(tmp_path).data == generate_round(30, 5, 3)
    assert folder_round(tmp_path).front is None

    (tmp_path / "expected").mkdir()
    (tmp_path / "expected" / "front.csv").write_text("applicants,positions,stayers\n25.3,39,1\n")
    assert folder_round(tmp_path).front == Front([(25.3, 39.0, 1)], proved=False)


@pytest.mark.parametrize("seed", range(20))
def test_the_judge_follows_the_rules(seed):
    data = ruled_round(seed)
    pairs, truth, market = Pairs(data), BruteForce(data), Market.from_round(data)
    for matching in truth.matchings()[:50]:
        placement = np.array(as_placement(market, matching), np.int32)
        assert pairs.faults(placement) == len(truth.blocking_pairs(matching))


def test_the_judge_agrees_with_the_engine_whatever_the_order_of_the_rows():
    data = generate_round(30, 5)
    pairs = Pairs(
        replace(
            data,
            applicants=data.applicants[7:] + data.applicants[:7],
            positions=data.positions[2:] + data.positions[:2],
        )
    )
    result = solve(Market.from_round(data), seconds=0, proof=False)
    for option, placement in zip(result.options, pairs.placements_in(result), strict=True):
        assert not pairs.faults(placement)
        assert pairs.totals(placement) == (
            float(option.applicant_satisfaction),
            float(option.position_satisfaction),
            option.stayers,
        )
