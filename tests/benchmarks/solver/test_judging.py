import numpy as np
import pytest

from benchmarks.solver.judging import WrongAnswerError, check_complete, checked_totals
from benchmarks.solver.pairs import Pairs
from matching_engine.generator import generate_round

FRONT = [(10.0, 5.0, 1), (8.0, 7.0, 2)]


def test_an_unstable_matching_is_a_wrong_answer():
    pairs = Pairs(generate_round(30, 5))
    with pytest.raises(WrongAnswerError, match="A method gave an unstable matching"):
        checked_totals(pairs, pairs.home.astype(np.int32), "A method")


@pytest.mark.parametrize("missing", [(10.1, 0.0, 9), (9.0, 6.0, 2), (0.0, 0.0, 0)])
def test_a_complete_front_equals_or_beats_every_known_point(missing):
    known = [*FRONT, (10.000001, 5.0, 1), (8.0, 7.0, 3)]
    check_complete(FRONT, known, "A method")
    with pytest.raises(WrongAnswerError, match="lacks a known point"):
        check_complete(FRONT, [*known, missing], "A method")
