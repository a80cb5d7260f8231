"""What is worked out from a run's options, without a database."""

from collections import Counter
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

import pytest

from matching_engine import Applicant, Mark, Position, Rating, RoundData, solve
from matching_engine.constraints import Constraints
from recruitment.results import transfer_flows
from recruitment.results.alternatives import nearest_option_placing
from recruitment.results.cards import cards, merit_titles
from recruitment.results.comparison import differences
from recruitment.results.outcomes import outcomes_of
from recruitment.results.people import by_person, transfers
from recruitment.results.positions import by_position
from recruitment.results.sentences import sentence
from recruitment.results.stakes import Stakes
from recruitment.results.vacancies import vacancy_sentences
from recruitment.rounds.samples import paper_round
from recruitment.rounds.snapshot import Snapshot


def solved(data, constraints=None, keys=None):
    snapshot = Snapshot(data, keys or {}, constraints or Constraints())
    return outcomes_of(snapshot, snapshot.whole_result(solve(snapshot.market(), threads=1)))


@pytest.fixture(scope="module")
def run():
    return solved(paper_round())


def why(run, number, applicant, position, refill=False):
    return sentence(run, run.option(number).explainer.explain(applicant, position), refill=refill)


def one_seat(*interviews, quota=1):
    people = [(f"E{n}", Decimal(mark)) for n, mark in enumerate(interviews, 1)]
    return RoundData(
        ("Pay",),
        (Position("P", quota),),
        tuple(Applicant(who) for who, _ in people),
        tuple(Rating(who, "P", (Decimal(5),)) for who, _ in people),
        tuple(Mark(who, "P", mark, mark) for who, mark in people),
    )


def test_figures_of_the_papers_options(run):
    assert [(f.first_choices, f.transfers, f.placed, f.unplaced) for f in run.figures] == [
        (2, 3, 5, 1),
        (1, 2, 5, 1),
        (1, 3, 5, 1),
        (1, 1, 5, 1),
    ]
    assert run.option(1).mean_rating == Fraction("25.3") / 5
    staying = run.option(2)
    moved = [each.rating for each in by_person(staying) if each.fate in ("transfers", "joins")]
    assert staying.mean_rating == sum(moved) / 4


def test_the_rule_takes_the_option_whose_card_says_best_for_applicants(run):
    first, second, *others = run.result.options
    level = replace(second, applicant_satisfaction=first.applicant_satisfaction)
    tied = replace(run, result=replace(run.result, options=(first, level, *others)))
    assert (run.best_for_applicants, tied.best_for_applicants) == (1, 2)
    assert "Best for applicants" in merit_titles(tied, 2)


def test_by_person_and_by_position(run):
    option = run.option(2)
    assert [(p.applicant.id, p.fate, p.choice) for p in by_person(option)] == [
        ("A11", "transfers", 2),
        ("A12", "transfers", 1),
        ("A21", "stays", 2),
        ("E1", "unplaced", None),
        ("E2", "joins", 2),
        ("E3", "joins", 3),
    ]
    assert [
        ([m.applicant.id for m in s.members], s.cut_off and s.cut_off.score)
        for s in by_position(option)
    ] == [
        (["E2", "E3"], 6),
        (["A21"], None),
        (["A12", "A11"], Fraction("8.4")),
    ]


def test_an_empty_seat_says_why_nobody_took_it():
    data = paper_round()
    roomy = replace(data, positions=(Position("P1", 6), *data.positions[1:]))
    staffing = by_position(solved(roomy).option(1))[0]
    assert (staffing.free_seats, staffing.cut_off) == (3, None)
    # Its two employees, who moved away, did not apply for it.
    assert vacancy_sentences(staffing.reasons(), refill=False) == ["1 person was rejected."]
    [alone] = by_position(solved(one_seat(7, quota=2)).option(1))
    assert vacancy_sentences(alone.reasons(), refill=False) == ["Nobody else applied."]


def test_cards_say_what_is_gained_and_given_up(run):
    balanced, applicants, positions = cards(run)
    assert balanced.gains.lines[0] == "Applicants 10.2% more satisfied"  # 21.7 over 19.7
    assert balanced.losses.lines[1:] == ["Positions 8.9% less satisfied", "1 fewer transfer"]
    assert (applicants.title, applicants.also) == ("Best for applicants", ["Most transfers"])
    assert applicants.gains.lines == [
        "Applicants 16.6% more satisfied",
        "1 more transfer",
        "1 more first choice",
    ]
    assert positions.losses.lines == ["Applicants 9.2% less satisfied", "1 fewer transfer"]


def test_sentences_carry_the_numbers_and_a_tie_leads_to_another_option(run):
    assert why(run, 2, "E1", "P2").startswith("No seat came free")
    assert (
        why(run, 1, "E3", "P2") == "It filled with people scoring at least 7.4, against their 6.6."
    )
    assert why(run, 2, "A12", "P2") == ("They got P3, which they rated higher: 6.7 against 4.4.")
    assert "tied at the cut-off of 8.4" in why(run, 2, "E1", "P3")
    other = nearest_option_placing(run.option(2), "E1", "P3")
    assert run.option(other).placement["E1"] == "P3"
    assert nearest_option_placing(run.option(2), "E3", "P2") is None


def test_scores_that_differ_never_look_equal():
    assert why(solved(one_seat("8.40001", "8.4")), 1, "E2", "P") == (
        "It filled with people scoring at least 8.40001, against their 8.4."
    )


def test_a_pin_is_named_as_the_cause_and_in_a_refill_is_an_offer():
    pinned = solved(one_seat(9, 6), Constraints({"E2": "P"}))
    assert "a pinned person scoring 6, below their 9" in why(pinned, 1, "E1", "P")
    assert "earlier offer" in why(pinned, 1, "E1", "P", refill=True)


def test_what_is_at_stake_depends_on_the_options_shown(run):
    def ids(applicants):
        return [applicant.id for applicant in applicants]

    everything = Stakes(run, [1, 2, 3, 4])
    assert ids(everything.undecided) == ["E1", "E3", "A11", "A21"]
    assert (ids(everything.at_risk), ids(everything.always_placed)) == (["E1", "E3"], ["A12", "E2"])
    prospects = everything.prospects(run.applicants["E1"])
    assert [(p.position and p.position.id, p.options, p.example) for p in prospects] == [
        ("P3", 2, 1),
        ("P2", 1, 3),
        (None, 1, 2),
    ]
    no_stayers = Stakes(run, [1, 3])
    assert (ids(no_stayers.undecided), ids(no_stayers.never_placed)) == (["A11", "E1"], ["E3"])


def changes(*options):
    return [
        ([person and person.applicant.id for person in row.people], *row.effects)
        for row in differences(options)
    ]


def test_a_comparison_has_only_those_who_differ_with_the_winners_first(run):
    assert changes(run.option(3), run.option(1)) == [(["A11"] * 2, "gains"), (["E1"] * 2, "gains")]
    assert [row[1:] for row in changes(run.option(1), run.option(2), run.option(3))] == [
        ("gains", "same"),
        ("loses", "loses"),
        ("loses", "loses"),
        ("equal", "same"),  # A21 rates P1 and P2 alike
    ]


def test_people_are_followed_across_runs_by_key_and_then_by_identifier():
    before = solved(one_seat(9, 6), keys={"E1": 1, "E2": 2}).option(1)
    swapped = solved(one_seat(6, 9), keys={"E1": 2, "E2": 1}).option(1)
    assert changes(before, swapped) == []
    entered_again = solved(one_seat(5, 6, 9), keys={"E1": 7, "E2": 8, "E3": 9}).option(1)
    assert changes(before, entered_again) == [(["E1", "E1"], "loses"), ([None, "E3"], "absent")]


def test_the_picture_has_a_line_for_each_route_and_untangles_them(run):
    routes = transfer_flows.routes_of(transfers(run.option(3)))
    assert [(t.position.id, t.leaving, t.arriving) for t in transfer_flows.traffic(routes)] == [
        ("P1", 2, 1),
        ("P3", 0, 2),
        ("P2", 1, 0),
    ]
    a, b, c, d = (Position(name, 1) for name in "abcd")
    picture = transfer_flows.picture(Counter({(a, c): 1, (b, d): 3, (b, c): 1, (d, c): 5}))
    rows = [[at for at, _ in column] for column in (picture.sources, picture.targets)]
    ends = sorted((rows[0].index(n.source), rows[1].index(n.target)) for n in picture.lines)
    assert len(ends) == 4
    assert [right for _, right in ends] == sorted(right for _, right in ends)
