"""Reasons, figures and pages of rounds with the employer's own rules."""

import hashlib
import itertools
import random
from collections import Counter, defaultdict
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from django.urls import reverse

from matching_engine import UNPLACED, Ending, Limits, Option, Result
from matching_engine.constraints import Constraints
from matching_engine.explanation import Reason
from matching_engine.marks import MarkRow
from matching_engine.pinning import totals
from matching_engine.rules import CountsAs, Part, Per
from recruitment.results.cards import cards
from recruitment.results.claims import claim_sentence, claims_against
from recruitment.results.outcomes import RunOutcomes
from recruitment.results.people import by_person
from recruitment.results.positions import by_position
from recruitment.results.sentences import sentence
from recruitment.results.ties import lost_ties
from recruitment.results.vacancies import vacancy_sentences
from recruitment.rounds.samples import paper_round
from recruitment.rounds.snapshot import Snapshot
from recruitment.rounds.storing import create_round
from tests.matching_engine.explained_rounds import Raw, random_constraints, random_round
from tests.results.firm import RULES, firm_round
from tests.results.test_outcomes import one_seat, solved, why
from tests.support.rounds import finished_run

LUCKY, UNLUCKY = sorted(
    ["Gus", "Ida"], key=lambda who: hashlib.sha256(f"spring:{who}".encode()).hexdigest()
)


@pytest.fixture(scope="module")
def firm():
    return solved(firm_round())


@pytest.mark.parametrize(
    ("who", "at", "words"),
    [
        ("Ann", "Desk", "They got Lab, which they put ahead of it."),
        ("Bo", "Desk", "It is not among their choices."),
        (
            "Bo",
            "Lab",
            "The last seat went to somebody scoring 83.4, against their 80. Anybody placed with "
            "less has a higher priority class or stays in their position.",
        ),
        ("Cy", "Lab", "Their 45 in “Test” is below its pass mark of 50."),
        ("Di", "Lab", "Their score of 55 is below the pass mark of 60."),
        ("Ed", "Lab", "They were not considered for it: No licence"),
        ("Flo", "Lab", "They were absent from “Panel”."),
        (
            "Hal",
            "Desk",
            "The last seat went to somebody with the same score, 76. Equal scores go by “Panel”: "
            "they have 70, against 80 at the cut-off.",
        ),
        (UNLUCKY, "Desk", "The last seat went by lot to somebody with the same score, 76."),
        (
            "Jo",
            "Shop",
            "It filled with people who have priority over them. Priority comes before the score: "
            "they have no priority, against priority class 1 at the cut-off.",
        ),
        ("Jo", "Store", "It is not advertised, so nobody can be appointed to it."),
    ],
)
def test_a_reason_names_the_rule_and_its_figures(firm, who, at, words):
    assert why(firm, 1, who, at) == words


def test_employees_who_must_move_are_employees_and_never_stay(firm):
    option = firm.option(1)
    fates = {p.applicant.id: (p.fate, p.choice) for p in by_person(option) if p.current_position}
    assert fates == {
        "Ann": ("transfers", 1),
        "Max": ("transfers", 1),
        "Ned": ("reappointed", 1),
        "Oz": ("unplaced", None),
        "Pat": ("stays", None),
    }
    figures = option.figures
    assert (figures.employees, figures.transfers, figures.stayers) == (5, 2, 1)
    assert (figures.first_choices, figures.newly_placed, figures.stayers_who_asked) == (4, 4, 0)
    assert (figures.open_seats, figures.seats_left_by_transfers, figures.free_seats) == (4, 0, 0)
    assert figures.mean_score == (Fraction("83.4") + 62 + 76 + 65) / 4
    assert option.mean_rating is None


def test_a_claim_by_priority_does_not_say_that_the_lower_score_is_higher():
    option = solved(firm_round(), Constraints({"Jo": "Shop"})).option(1)
    assert [claim_sentence(option, claim) for claim in claims_against(option)] == [
        "Ned is passed over for Shop: a seat goes to somebody behind them. Priority comes before "
        "the score: they have priority class 1, against no priority at the cut-off."
    ]


def test_a_tie_that_the_rules_leave_and_the_totals_too_falls_by_lot():
    run = solved(replace(firm_round(), rules=replace(RULES, ties=("Panel",))))
    [tie] = lost_ties(run.option(1))
    assert why(run, 1, tie.applicant.id, "Desk") == (
        "They tied at the cut-off of 76, and the rules leave them level. They lost by lot: giving "
        "them the seat instead would be just as good."
    )


def test_ratings_are_on_the_rounds_scale():
    data = paper_round()
    run = solved(replace(data, rules=replace(data.rules, rating_maximum=Decimal(20))))
    assert why(run, 2, "A12", "P2") == "They got P3, which they rated higher: 6.7 against 4.4."
    assert run.option(1).mean_rating == Fraction("25.3") / 5


def test_scores_on_either_side_of_a_half_never_look_equal():
    assert why(solved(one_seat("7.13", "7.125")), 1, "E2", "P").endswith(
        "at least 7.13, against their 7.125."
    )


def test_totals_below_zero_are_compared_without_percentages():
    data = paper_round()
    parts = (*data.rules.parts, Part("fine", Decimal(1), CountsAs.POINTS, per=Per.PERSON))
    marks = [row._replace(values=(*row.values, None)) for row in data.marks]
    marks += [MarkRow(each.id, None, (None, None, Decimal(-50))) for each in data.applicants]
    run = solved(replace(data, marks=tuple(marks), rules=replace(data.rules, parts=parts)))
    lines = [line for card in cards(run) for line in card.gains.lines + card.losses.lines]
    about_positions = [line for line in lines if line.startswith("Positions")]
    assert about_positions
    assert all(line.endswith((" higher", " lower")) and "-" not in line for line in about_positions)


def option_with(data, fixed, seats):
    snapshot, positions = Snapshot(data, {}, fixed), [position.id for position in data.positions]
    columns = [positions.index(at) if at else UNPLACED for at in seats.values()]
    option = Option(*totals(data, snapshot.scores, seats), np.array(columns, np.int32))
    result = Result(
        tuple(seats), tuple(positions), (option,), True, Limits(), Ending.DEADLINE, 1, 1
    )
    return RunOutcomes(snapshot, result).option(1)


def assert_figures_and_lists_are_true(option, data, raw, fixed, seats):
    filled = Counter(seats.values())
    free = {at: 0 if at in raw.hidden else quota - filled[at] for at, quota in raw.quota.items()}
    assert {each.position.id: each.free_seats for each in by_position(option)} == free
    assert option.figures.free_seats == sum(free.values())
    staying = {who for who, home in raw.home.items() if home and seats[who] == home}
    for each in by_position(option):
        at = each.position.id
        own = set() if at in raw.hidden else {who for who in seats if raw.home[who] == at}
        assert each.open_seats == (0 if at in raw.hidden else raw.quota[at] - len(own))
        assert each.seats_left_by_transfers == len(own - staying)
        assert each.newly_placed == sum(seats[who] == at for who in seats.keys() - staying)
        assert all((m.score is None) == (m.applicant.id in staying) for m in each.members)
    for name in ("open_seats", "seats_left_by_transfers", "newly_placed"):
        assert getattr(option.figures, name) == sum(getattr(s, name) for s in by_position(option))
    wishes = option.run.wishes
    assert option.figures.stayers_who_asked == sum(
        max(wishes[who].values()) > wishes[who][seats[who]]
        for who in staying - option.run.snapshot.constraints.withdrawn
    )
    moves = [
        a.current_position and seats[a.id] not in (None, a.current_position)
        for a in data.applicants
    ]
    assert option.figures.transfers == sum(map(bool, moves))
    claims, ties = set(), set()
    for who, at in set(raw.order) - fixed.ruled_out:
        if raw.wants(seats, who, at) and raw.quota[at] and who not in fixed.withdrawn:
            last = max((raw.order[each, at] for each in seats if seats[each] == at), default=None)
            if free[at] or raw.order[who, at] < last:
                claims.add((who, at))
            elif raw.order[who, at] == last and who not in fixed.pins:
                ties.add((who, at))
    assert {(claim.applicant, claim.position) for claim in claims_against(option)} == claims
    assert {(tie.applicant.id, tie.position.id) for tie in lost_ties(option)} == ties
    for claim in claims_against(option):
        words = claim_sentence(option, claim)
        assert ("free seat" in words) == bool(free[claim.position])
        if "scoring" in words or "beats" in words:
            assert claim.score > claim.cut_off


def test_under_random_rules_figures_are_true_and_every_reason_has_words_of_its_own():
    reasons_by_words = defaultdict(set)
    for seed in range(300):
        dice = random.Random(seed)
        data = random_round(dice)
        raw = Raw(data)
        fixed = random_constraints(raw, dice) if seed % 2 else Constraints()
        for seats in raw.stable_matchings(fixed):
            option = option_with(data, fixed, seats)
            assert_figures_and_lists_are_true(option, data, raw, fixed, seats)
            for who, at, refill in itertools.product(raw.home, raw.quota, (False, True)):
                explanation = option.explainer.explain(who, at)
                words = sentence(option.run, explanation, refill=refill)
                reasons_by_words[words].add(explanation.reason)
                assert not (data.rules.ranked_choices and " rate" in words)
            for staffing in by_position(option):
                if staffing.free_seats:
                    reasons = staffing.reasons()
                    assert len(set(vacancy_sentences(reasons, refill=False))) == (len(reasons) or 1)
    assert {len(reasons) for reasons in reasons_by_words.values()} == {1}
    assert set().union(*reasons_by_words.values()) == set(Reason)


def test_the_explanation_page_opens_a_score_and_shows_no_rating(admin, client_of):
    round_ = create_round("Firm", firm_round(), admin)
    finished_run(round_, admin)
    page = client_of(admin).get(reverse("explain", args=[round_.pk, 1, 1]), {"applicant": "Ann"})
    for words in ("1st choice", "82.33 out of 100", "<s>70</s> <s>99</s>", "49.398", "83.4"):
        assert words in page.text
    assert "rating" not in page.text.split("<main")[1]
