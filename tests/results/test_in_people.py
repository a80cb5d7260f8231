"""What the results say of ties, cards, close figures and swaps, on rounds of a few people."""

import random
import re
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from html import unescape

import pytest
from django.template import Context, Template
from django.urls import reverse

from matching_engine import Rules
from matching_engine.constraints import Constraints
from recruitment.common.wording import decimals_to_distinguish, score_text
from recruitment.deciding.run_notice import run_notice
from recruitment.models import Run
from recruitment.results.cards import cards
from recruitment.results.comparison import differences
from recruitment.results.loading import run_outcomes
from recruitment.results.sentences import sentence
from recruitment.results.stakes import Stakes
from recruitment.results.views.chart_data import chart_data
from recruitment.results.views.figure_rows import figure_rows
from recruitment.rounds.storing import create_round
from recruitment.solving.decoded_runs import snapshot_of
from tests.results.small_rounds import (
    LOT_BESIDE_A_CHOICE,
    MOVE_OR_HIRE,
    SWAP_BLOCKED,
    TWINS,
    small_round,
)
from tests.results.test_outcomes import one_seat, solved, why
from tests.results.test_pages import what_if
from tests.results.test_tie_causes import tied_round
from tests.support.rounds import finished_run

WANTS_IT_MORE = small_round({"P": 1}, [("Abel", "P", 8, 7), ("Zhang", "P", 9, 7)])


@pytest.fixture
def page_of(admin, client_of):
    def get(data, name, *args):
        round_ = create_round("Small", data, admin)
        finished_run(round_, admin)
        return client_of(admin).get(reverse(name, args=[round_.pk, 1, *args])).text

    return get


def test_a_tie_that_the_totals_decide_says_why_and_offers_no_equal_choice(page_of):
    assert why(solved(WANTS_IT_MORE), 1, "Abel", "P") == (
        "They tied at the cut-off of 7, and the rules leave them level. The totals come next: "
        "giving them the seat instead would mean a lower total for applicants. The person who got "
        "it wanted it more."
    )
    page = page_of(WANTS_IT_MORE, "results")
    assert "wanted it more" in page
    assert not re.search("just as good|by lot", page)
    assert "is just as good" in page_of(small_round({"P3": 1}, TWINS), "results")


def test_only_the_recruiter_reads_what_the_winner_thinks_of_their_position():
    applications = [("Abel", "P", 8, 7), ("Zhang", "P", 8, 7)]
    run = solved(small_round({"P": 1}, applications, [("Abel", "Q", 5), ("Zhang", "R", 2)]))
    explanation = run.option(1).explainer.explain("Abel", "P")
    assert "which they like less" in sentence(run, explanation, refill=False, candid=True)
    assert sentence(run, explanation, refill=False).endswith("has more to lose without it.")


def test_a_run_without_a_seed_claims_no_lot():
    run = solved(replace(small_round({"P3": 1}, TWINS), rules=Rules()))
    [loser] = [who for who, at in run.option(1).placement.items() if at is None]
    assert why(run, 1, loser, "P3").endswith("no lottery seed, so the order of the search decided.")


def test_those_whom_a_lot_parts_are_neither_placed_nor_unplaced_in_all():
    run = solved(LOT_BESIDE_A_CHOICE)
    stakes = Stakes(run, [1, 2])
    assert [each.id for each in stakes.by_lot] == ["Abel", "Zhang"]
    assert stakes.always_placed == stakes.never_placed == []
    for twin in stakes.by_lot:
        assert sorted(each.options for each in stakes.prospects(twin)) == [0, 2]
    decided = Stakes(solved(WANTS_IT_MORE), [1])
    assert (decided.by_lot, [each.id for each in decided.never_placed]) == ([], ["Abel"])


def test_a_pin_by_hand_stays_a_pin_in_a_refill():
    run = solved(one_seat(9, 6), Constraints({"E2": "P"}))
    explanation = run.option(1).explainer.explain("E1", "P")
    assert "a pinned person" in sentence(run, explanation, refill=True, pinned_by_hand={"E2"})


def test_a_card_says_who_is_not_placed_and_when_a_total_and_its_average_part():
    hires, moves = sorted(cards(solved(MOVE_OR_HIRE)), key=lambda card: card.figures.unplaced)
    assert hires.gains.lines[0] == (
        "Applicants 22.2% more satisfied in total, but not on average: 2 placed, against 1"
    )
    assert (hires.left_out_names, moves.left_out_names) == ([], ["Bo"])
    assert hires.figures.mean_score == moves.figures.mean_score == 8


def test_no_card_claims_more_satisfaction_unqualified_above_a_lower_average():
    qualified = 0
    for seed in range(40):
        run = solved(tied_round(random.Random(seed)))
        for card in cards(run):
            own = card.figures
            other = min(run.figures, key=lambda each: each.applicant_satisfaction)
            if card.gains.baseline == "against Balanced":
                other = cards(run)[0].figures
            for line in card.gains.lines:
                if line.startswith("Applicants"):
                    means = [each.applicant_satisfaction / each.placed for each in (own, other)]
                    assert ("not on average" in line) == (means[0] <= means[1])
                    qualified += "not on average" in line
    assert qualified


def test_unequal_figures_never_look_equal_at_any_number_of_places():
    dice = random.Random(0)
    for _ in range(2000):
        unit = 10 ** dice.randint(2, 5)
        values = {Fraction(dice.randint(-30, 30), 4 * unit) for _ in range(3)}
        places = decimals_to_distinguish(values, least=dice.randint(1, 4))
        assert len({score_text(value, places) for value in values}) == len(values)


def test_close_scores_are_told_apart_in_every_list(page_of):
    for name in ("option", "option-people"):
        page = page_of(one_seat("7.13", "7.125", quota=2), name, 1)
        assert ">7.13<" in page
        assert ">7.125<" in page


def test_close_totals_are_told_apart_in_the_chart_and_in_a_comparison():
    applications = [
        ("A", "P", "7.13", 7),
        ("A", "Q", "7.125", 8),
        ("B", "P", 5, 8),
        ("B", "Q", 5, 7),
    ]
    run = solved(small_round({"P": 1, "Q": 1}, applications))
    texts = [option["texts"]["applicants"] for option in chart_data(run)["options"]]
    cells = {row.title: row.cells for row in figure_rows(run.figures)}["Applicants’ satisfaction"]
    assert texts == [cell.text for cell in cells] == ["12.13", "12.125"]
    assert cells[1].step == "−0.005"


def test_a_failing_value_never_looks_like_its_pass_mark():
    context = Context({"value": Fraction("59.99996"), "pass_mark": Decimal(60)})
    assert Template("{{ value|score_against:pass_mark }}").render(context) == "59.99996"


def test_each_option_of_a_what_if_is_compared_with_its_parents_nearest(paper, recruiter):
    parent = finished_run(paper, recruiter)
    run = what_if(parent, recruiter, Constraints(ruled_out=frozenset({("A11", "P2")})))
    before, after = run_outcomes(parent), run_outcomes(run)
    for number in range(1, run.option_count + 1):
        theirs, own = run_notice(run, number).variant.options_to_compare
        moved = {
            f"1.{n}": len(differences([before.option(n), after.option(number)]))
            for n in range(1, parent.option_count + 1)
        }
        assert (own, moved[theirs]) == (f"2.{number}", 0)


def test_a_prevented_swap_names_the_claim_and_prepares_the_pins(admin, client_of):
    round_, client = create_round("Swap", SWAP_BLOCKED, admin), client_of(admin)
    finished_run(round_, admin)
    page = client.get(reverse("option", args=[round_.pk, 1, 1])).text
    assert "Ann would move from P1 to P2." in page
    assert "Cy wants P1 too, and scores 9.1 there, against 9 for Bo." in page
    url = unescape(re.search(r'href="([^"]+)">What if they swapped', page)[1])
    form = client.get(url).context["form"]
    assert not form.adds_seat
    client.post(url, form.initial)
    assert snapshot_of(Run.objects.get(number=2)).constraints.pins == {"Ann": "P2", "Bo": "P1"}


def test_a_long_ring_gets_a_row_for_each_pin(admin, client_of):
    people = {f"E{n}": (f"P{n}", f"P{(n + 1) % 8}") for n in range(8)}
    moves = [(who, wanted, 9, 7) for who, (_home, wanted) in people.items()]
    homes = [(who, home, 2) for who, (home, _wanted) in people.items()]
    round_ = create_round("Ring", small_round({}, [*moves, ("X", "P0", 5, 8)], homes), admin)
    finished_run(round_, admin)
    client = client_of(admin)
    [(_swap, url)] = client.get(reverse("results", args=[round_.pk, 1])).context["swaps"]
    client.post(url, client.get(url).context["form"].initial)
    assert len(snapshot_of(Run.objects.get(number=2)).constraints.pins) == 8
