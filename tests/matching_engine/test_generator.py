"""Generated rounds: repeatable, valid at any size, and of the stated proportions."""

import hashlib
from collections import Counter
from itertools import pairwise
from statistics import mean, median

import pytest

from matching_engine import Market, Verdict
from matching_engine.eligibility import Ineligible
from matching_engine.generator import (
    generate_ranked_round,
    generate_round,
    generate_ruled_round,
    generate_tied_round,
)
from matching_engine.precedence import Difference, Ground, first_difference
from matching_engine.scores import Scores

GENERATORS = [generate_round, generate_tied_round]


@pytest.mark.parametrize(
    ("generate", "digest"),
    [
        (generate_round, "0fe93717c8eee2b7"),
        (generate_tied_round, "545a5d8d6587231c"),
        (generate_ranked_round, "9404d689759611e5"),
        (generate_ruled_round, "7093c9b3ff36eafa"),
    ],
)
def test_a_seed_gives_the_same_round_everywhere(generate, digest):
    """Published figures name only a seed, so a change here makes them unrepeatable."""
    data = generate(40, 8, seed=7)
    text = repr(
        [
            [(p.id, p.quota) for p in data.positions],
            [(a.id, a.current_position, a.weights) for a in data.applicants],
            [(r.applicant, r.position, r.values) for r in data.ratings],
            [(m.applicant, m.position, [*map(str, m.values)]) for m in data.marks],
            [(c.applicant, c.position, c.rank) for c in data.choices],
        ]
    )
    assert hashlib.sha256(text.encode()).hexdigest().startswith(digest)
    assert generate(40, 8, seed=8) != data


@pytest.mark.parametrize("generate", GENERATORS)
@pytest.mark.parametrize(("applicants", "positions"), [(1, 1), (30, 1), (2, 40), (9, 3), (200, 25)])
def test_rounds_of_any_shape_are_valid_and_fully_scored(generate, applicants, positions):
    data = generate(applicants, positions)
    assert [a.id for a in data.applicants] == [f"A{n + 1}" for n in range(applicants)]
    assert [p.id for p in data.positions] == [f"P{n + 1}" for n in range(positions)]
    incumbents = Counter(a.current_position for a in data.applicants)
    assert all(p.quota >= max(1, incumbents[p.id]) for p in data.positions)

    rated = {(r.applicant, r.position) for r in data.ratings}
    assert len(rated) == len(data.ratings)
    assert all((a.id, a.current_position) in rated for a in data.applicants if a.current_position)
    scores = Scores(data)
    for pair in rated:
        assert 1 <= scores.alpha(*pair) <= 10
        assert scores.beta(*pair) is Ineligible.REJECTED or 0 <= scores.beta(*pair) <= 10


def test_a_company_round_has_a_company_s_proportions():
    data = generate_round(1000, 100)
    home = {a.id: a.current_position for a in data.applicants}
    assert sum(map(bool, home.values())) == 350
    assert 700 <= sum(p.quota for p in data.positions) <= 720
    assert set(Counter(m.applicant for m in data.marks).values()) == {4, 5, 6, 7, 8}
    assert 0.06 < mean(Verdict.REJECTED in m.values for m in data.marks) < 0.10
    assert all(sum(a.weights) == 1 for a in data.applicants)

    applications = Counter(m.position for m in data.marks).values()
    assert max(applications) > 2 * median(applications)
    at_home = mean(r.values[0] for r in data.ratings if r.position == home[r.applicant])
    assert at_home + 1 < mean(r.values[0] for r in data.ratings)


def test_the_shares_set_incumbents_and_vacancies():
    data = generate_round(100, 2, incumbent_share=1, vacancy_share=0)
    assert Counter(a.current_position for a in data.applicants) == {
        p.id: p.quota for p in data.positions
    }


def test_a_tied_round_has_two_ratings_no_incumbents_and_a_seat_for_everybody():
    data = generate_tied_round(500, 25)
    assert {r.values for r in data.ratings} == {(5,), (10,)}
    assert not any(a.current_position for a in data.applicants)
    assert 500 <= sum(p.quota for p in data.positions) <= 530
    assert {
        interview.as_tuple().exponent for _written, interview in (m.values for m in data.marks)
    } == {-2}


@pytest.mark.parametrize("lottery", [False, True])
@pytest.mark.parametrize(("applicants", "positions"), [(1, 1), (30, 1), (2, 40), (200, 25)])
def test_a_ranked_round_has_every_choice_marked_and_no_tie(applicants, positions, lottery):
    data = generate_ranked_round(applicants, positions, lottery=lottery)
    lengths = Counter(choice.applicant for choice in data.choices)
    assert len(lengths) == applicants
    assert all(min(10, positions) <= length <= 20 for length in lengths.values())
    market = Market.from_round(data)
    places = set(zip(market.pair_position, market.precedence, strict=True))
    wishes = set(zip(market.pair_applicant, market.alpha.levels, strict=True))
    assert len(places) == len(wishes) == len(data.choices)
    assert not lottery or len(market.beta.values) <= 5


@pytest.mark.parametrize(("applicants", "positions"), [(1, 1), (30, 1), (2, 40), (200, 25)])
def test_a_ruled_round_has_a_mark_for_every_choice(applicants, positions):
    data = generate_ruled_round(applicants, positions)
    assert {c[:2] for c in data.choices} == {(m.applicant, m.position) for m in data.marks}
    assert len(Market.from_round(data).applicants) == applicants


def test_in_a_ruled_round_every_ground_of_precedence_decides_somewhere():
    data = generate_ruled_round(200, 25)
    scores = Scores(data)
    places = sorted(
        scores.precedence(applicant, position)
        for applicant, wishes in scores.wishes.items()
        for position in wishes
        if not isinstance(scores.pair(applicant, position), Ineligible)
    )
    assert {first_difference(data.rules, *neighbours) for neighbours in pairwise(places)} == {
        None,
        Difference(Ground.INCUMBENT),
        Difference(Ground.PRIORITY_CLASS),
        Difference(Ground.SCORE),
        Difference(Ground.TIE_RULE, "interview"),
        Difference(Ground.TIE_RULE, "written"),
    }


@pytest.mark.parametrize("generate", [*GENERATORS, generate_ranked_round, generate_ruled_round])
@pytest.mark.parametrize(("applicants", "positions"), [(0, 3), (3, 0), (-1, 3)])
def test_an_empty_round_is_refused(generate, applicants, positions):
    with pytest.raises(ValueError, match="at least one applicant and one position"):
        generate(applicants, positions)


@pytest.mark.parametrize("share", [{"incumbent_share": 35}, {"vacancy_share": -0.1}])
def test_an_impossible_share_is_refused(share):
    with pytest.raises(ValueError, match="between 0 and 1"):
        generate_round(10, 2, **share)
