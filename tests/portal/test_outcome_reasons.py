"""What an applicant reads of the reasons, and how much of a cut-off."""

from dataclasses import replace

import pytest
from django.urls import reverse

from matching_engine import Applicant, Position, RoundData
from matching_engine.generator import generate_round
from recruitment.deciding.publishing import publish
from recruitment.deciding.sign_off_state import current_state
from recruitment.deciding.signing_off import preview_sign_off, reopen, sign_off_option
from recruitment.exporting.own_outcome import shared_placement
from recruitment.exporting.own_reserves import reserve_places
from recruitment.exporting.reserves import reserve_list
from recruitment.models import Exclusion
from recruitment.rounds.storing import create_round
from recruitment.scoring.exclusions import exclude
from tests.support.decisions import answer, signed_off
from tests.support.page_text import text_of
from tests.support.published import AtLink, published
from tests.support.rounds import applicant, finished_run, position
from tests.support.ruled_round import RULES, choices, marks


def contest(admin, seats, *scores, rules=RULES):
    """People N0, N1 and so on want Lab, and have these scores."""
    people = [f"N{number}" for number in range(len(scores))]
    data = RoundData(
        positions=(Position("Lab", seats), Position("Shop", 0)),
        applicants=tuple(map(Applicant, people)),
        choices=tuple(each for who in people for each in choices(who, "Lab")),
        marks=tuple(
            row
            for who, score in zip(people, scores, strict=True)
            for row in marks(who, score, Lab=score)
        ),
        rules=rules,
    )
    return create_round("Autumn", data, admin)


@pytest.mark.parametrize(
    ("seats", "cut_off"), [(1, "Kept private"), (2, "Kept private"), (3, "80 – 90")]
)
def test_a_cut_off_is_a_range_and_only_from_three_seats(admin, seats, cut_off):
    round_ = contest(admin, seats, "93.1", "87.2", "83.3", "71.4", "55")
    published(round_, admin)
    page = AtLink(round_, "N3").read()
    assert f"for ties. Reserve {4 - seats} Your score 71.4 / 100 Cut-off {cut_off}" in page
    assert "Talk Counts 60% 71.4 out of 100 42.84" in page
    assert "Your score was below the pass mark of 60." in AtLink(round_, "N4").read()


def test_coarse_scores_get_no_range(admin):
    round_ = contest(admin, 3, 90, 90, 80, 70)
    published(round_, admin)
    assert "Cut-off Kept private" in AtLink(round_, "N3").read()


@pytest.mark.parametrize("ties", [("Talk", "lottery"), ()])
@pytest.mark.parametrize("publishes_scores", [False, True])
def test_a_tie_reads_like_a_near_miss_unless_scores_are_published(admin, publishes_scores, ties):
    round_ = contest(admin, 1, "83.3", "83.3", "82.1", rules=replace(RULES, ties=ties))
    published(round_, admin, publishes_scores=publishes_scores)
    loser = next(who for who in ("N0", "N1") if not current_state(round_).offers.seats[who])
    tied, behind = (AtLink(round_, who).read() for who in (loser, "N2"))
    if publishes_scores:
        assert "same score as the last person placed. The seat was decided by lot." in tied
        assert "higher score. Reserve 2 Your score 82.1 / 100 Cut-off 83.3" in behind
    else:
        reasons = {page[page.index("Why,") : page.index("Reserve ")] for page in (tied, behind)}
        assert len(reasons) == 1
        assert "by a higher score, or by the rules for ties" in tied


def test_the_preview_needs_no_publication_and_publishes_nothing(admin, client_of):
    round_ = contest(admin, 1, "93.1", "71.4")
    signed_off(round_, admin)
    client, url = client_of(admin), reverse("preview-outcome", args=[round_.pk])
    asked = {"applicant": applicant(round_, "N1").pk}
    assert "Cut-off Kept private" in text_of(client.get(url, asked).text)
    assert "Cut-off 93.1" in text_of(client.get(url, asked | {"scores": "on", "picked": ""}).text)
    assert "71.4" not in AtLink(round_, "N1").read()


def test_staff_read_what_a_link_shows_on_the_published_terms(admin, hr, client_of):
    round_ = contest(admin, 1, "93.1", "71.4")
    published(round_, admin, publishes_scores=True)
    asked = {"applicant": applicant(round_, "N1").pk}
    preview = text_of(client_of(hr).get(reverse("preview-outcome", args=[round_.pk]), asked).text)
    at_link = AtLink(round_, "N1").read()
    assert at_link[at_link.index("You have not") : at_link.index("HR can answer")] in preview


def test_only_a_reserve_is_told_that_a_seat_may_come(admin):
    rules = replace(RULES, ties=())
    round_ = contest(admin, 1, "93.1", "71.4", "71.4", "65", "55", rules=rules)
    published(round_, admin)
    for who, place in {"N1": 1, "N2": 1, "N3": 3}.items():
        page = AtLink(round_, who).read()
        assert f"You are reserve {place} for Lab. If a seat comes free" in page
        assert "shared" not in page
    assert "comes free" not in AtLink(round_, "N4").read()
    answer(round_, "N1", "withdrawn", admin)
    assert "reserve" not in AtLink(round_, "N1").read().lower()
    assert "You are reserve 2 for Lab." in AtLink(round_, "N3").read()


def test_a_link_has_the_places_of_the_reserve_lists(admin):
    round_ = create_round("Many", generate_round(40, 5), admin)
    sign_off_option(finished_run(round_, admin, seconds=1), 1, "The first", admin)
    offers = current_state(round_).offers
    first, second, *_rest = (who for who in offers.active if offers.homes[who] is None)
    answer(round_, first, "declined", admin)
    answer(round_, second, "withdrawn", admin)
    current = shared_placement(current_state(round_))
    listed = {
        (each.person.applicant.id, position.id): each.place
        for position in current.option.run.positions.values()
        for each in reserve_list(current, position)
    }
    assert len(set(listed.values())) > 2
    assert listed == {
        (who, position): place
        for who in offers.homes
        for position, place in reserve_places(current, who).items()
    }


def test_not_shortlisted_is_not_called_not_eligible(admin):
    round_ = contest(admin, 1, "93.1", "71.4", "70")
    lab = position(round_, "Lab")
    for who in ("N1", "N2"):
        exclude(round_, applicant(round_, who), lab, "Left out", admin)
    Exclusion.objects.filter(applicant__identifier="N1").update(by_shortlist=True)
    published(round_, admin)
    assert "You were not shortlisted" in AtLink(round_, "N1").read()
    assert "You were not eligible for this position: Left out" in AtLink(round_, "N2").read()


def test_reasons_are_worked_out_again_only_when_a_seat_changes(admin):
    round_ = contest(admin, 1, "93.1", "71.4")
    published(round_, admin)
    first = shared_placement(current_state(round_))
    answer(round_, "N0", "accepted", admin)
    assert shared_placement(current_state(round_)) is first
    answer(round_, "N0", "declined", admin)
    assert "It has a free seat" in AtLink(round_, "N1").read()


def test_a_lapsed_offer_leaves_a_trace(paper, admin):
    sign_off = published(paper, admin)
    before = current_state(paper).offers.offered
    reopen(paper, sign_off.pk, "A second look", admin)
    run = paper.runs.get()
    preview = preview_sign_off(run, 2)
    publish(paper, sign_off_option(run, 2, "Better", admin, preview.fingerprint).pk, admin)
    who = next(who for who in before if preview.offers.offered.get(who) != before[who])
    assert f"An earlier offer of {before[who]} no longer stands." in AtLink(paper, who).read()
