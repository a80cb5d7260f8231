from dataclasses import replace
from decimal import Decimal

import pytest

from benchmarks.solver import fronts
from benchmarks.solver.fronts import Front, NoFrontError, load_front, store_front
from benchmarks.solver.pairs import Pairs
from benchmarks.solver.rounds import rounds_with_stored_fronts
from matching_engine.generator import generate_ruled_round

ROUND = generate_ruled_round(30, 5)
FRONT = Front([(25.3, 39.0, 1), (20.125, 41.5, 0)], proved=False, runs=3, seconds=540)
CHANGES = {
    "a quota": {"positions": (ROUND.positions[0]._replace(quota=30), *ROUND.positions[1:])},
    "the wishes": {"rules": replace(ROUND.rules, most_choices=20)},
    "the scores": {"rules": replace(ROUND.rules, score_step=Decimal(1))},
    "the precedence": {"rules": replace(ROUND.rules, ties=())},
}


@pytest.fixture
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.setattr(fronts, "FOLDER", tmp_path)


def test_every_generated_round_has_its_stored_front():
    assert all(round_.front.points for round_ in rounds_with_stored_fronts())


@pytest.mark.parametrize("proved", [False, True])
def test_a_front_reads_back(empty_folder, proved):
    with pytest.raises(NoFrontError):
        load_front("a round", Pairs(ROUND))
    store_front("a round", Pairs(ROUND), FRONT._replace(proved=proved))
    assert load_front("a round", Pairs(ROUND)) == FRONT._replace(proved=proved)


@pytest.mark.parametrize("change", CHANGES)
def test_a_changed_round_has_no_front(empty_folder, change):
    store_front("a round", Pairs(ROUND), FRONT)
    with pytest.raises(NoFrontError, match="has changed"):
        load_front("a round", Pairs(replace(ROUND, **CHANGES[change])))
