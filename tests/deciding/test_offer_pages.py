"""Recording replies and refilling through the offers page."""

import re

import pytest
from django.urls import reverse

from recruitment.common.refusal import Refusal
from recruitment.deciding.publishing import publish
from recruitment.deciding.replies import start_refill
from recruitment.deciding.sign_off_state import current_state
from recruitment.deciding.signing_off import sign_off_option
from recruitment.models import Action
from recruitment.personal_data.erasure import erase_applicant
from tests.support.decisions import FIRST_OPTION, answer, refill, seats, signed_off
from tests.support.rounds import applicant


@pytest.fixture
def post(paper, recruiter, client_of):
    """Press a button on the offers page of the paper's round, whose first option is signed off."""
    signed_off(paper, recruiter)
    client = client_of(recruiter)

    def press(route, who=None, **values):
        keys = [paper.pk, *([applicant(paper, who).pk] if who else [])]
        values = {"choice": current_state(paper).sign_off.pk, **values}
        return client.post(reverse(route, args=keys), values, follow=True)

    return press


def ways(response):
    return re.findall(r'name="way" value="(\w+)"', response.text)


DECLINE = {"answer": "declined", "seen": "open"}


def test_an_answer_is_audited_and_can_be_corrected(paper, post):
    post("answer-offer", "E1", **DECLINE)
    assert seats(paper)["E1"] is None
    entry = paper.audit_entries.get(action=Action.OFFER_CHANGED)
    assert (entry.applicant, entry.position, entry.before, entry.after) == (
        "E1",
        "P3",
        "open",
        "declined",
    )
    post("answer-offer", "E1", answer="accepted", seen="declined")
    assert seats(paper) == FIRST_OPTION


def test_a_stale_page_does_not_overwrite_a_colleagues_answer(paper, post, recruiter):
    answer(paper, "E1", "accepted", recruiter)
    assert "A colleague has just changed" in post("answer-offer", "E1", **DECLINE).text
    assert "sign-off has changed" in post("answer-offer", "E2", **DECLINE, choice=999).text
    assert "no offer to reply to" in post("answer-offer", "E3", answer="accepted").text
    assert post("answer-offer", "E2", answer="taken_back", seen="open").status_code == 400
    assert seats(paper) == FIRST_OPTION


def test_an_incumbents_decline_shows_the_chain_and_waits_for_a_decision(paper, post):
    page = post("answer-offer", "A12", **DECLINE)
    assert "P1 has no seat left for A12" in page.text
    assert re.findall(r"(\w+) loses the offer of (\w+)", page.text) == [
        *[("A21", "P1"), ("A11", "P2"), ("E2", "P1")],
        ("E2", "P1"),
    ]
    assert seats(paper) == FIRST_OPTION
    assert not paper.audit_entries.filter(action=Action.OFFER_CHANGED).exists()

    post("answer-offer", "A12", **DECLINE, way=ways(page)[1])
    assert seats(paper) == FIRST_OPTION | {"A11": "P1", "A12": "P1", "A21": "P2", "E2": None}
    assert paper.audit_entries.filter(after="taken_back").count() == 3


def test_a_way_out_is_void_once_somebody_in_it_has_accepted(paper, post, recruiter):
    chosen = ways(post("answer-offer", "A12", **DECLINE))[-1]
    answer(paper, "E2", "accepted", recruiter)
    page = post("answer-offer", "A12", **DECLINE, way=chosen).text
    assert "changed while you were deciding" in page
    assert "Already accepted" in page
    assert seats(paper) == FIRST_OPTION


def test_an_added_seat_can_be_removed_only_while_it_is_empty(paper, post, recruiter):
    post("answer-offer", "A12", **DECLINE, way=ways(post("answer-offer", "A12", **DECLINE))[0])
    assert seats(paper) == FIRST_OPTION | {"A12": "P1"}
    assert post("undo-offer-change", position="P1").status_code == 409
    answer(paper, "A12", "open", recruiter)
    post("undo-offer-change", position="P1")
    assert current_state(paper).offers.quota("P1") == 2


def test_accepting_a_page_leaves_other_answers_alone(paper, post, recruiter):
    answer(paper, "E1", "declined", recruiter)
    keys = [applicant(paper, who).pk for who in ("E1", "E2", "E3")]
    assert "1 offer is recorded" in post("accept-offers", applicant=[*keys, "x"]).text
    offers = current_state(paper).offers
    assert [offers.status(who) for who in ("A11", "E1", "E2")] == ["open", "declined", "accepted"]


def test_a_refill_survives_an_acceptance_but_not_a_decline(paper, post, recruiter):
    answer(paper, "E2", "declined", recruiter)
    key = current_state(paper).sign_off.pk
    assert start_refill(paper, key, recruiter) == start_refill(paper, key, recruiter)
    run = refill(paper, recruiter)
    answer(paper, "E1", "declined", recruiter)
    with pytest.raises(Refusal, match="offers have changed"):
        sign_off_option(run, 1, "Refilled", recruiter)

    answer(paper, "E1", "accepted", recruiter)
    sign_off_option(run, 1, "Refilled", recruiter)
    assert seats(paper) == FIRST_OPTION | {"E2": None, "E3": "P1"}
    assert current_state(paper).offers.status("E1") == "accepted"


def test_a_decline_from_before_a_refill_can_be_lifted(paper, post, recruiter):
    answer(paper, "E2", "declined", recruiter)
    sign_off_option(refill(paper, recruiter), 1, "Refilled", recruiter)
    answer(paper, "E3", "withdrawn", recruiter)
    assert current_state(paper).refillable_positions() == []
    page = post("undo-offer-change", applicant=applicant(paper, "E2").pk, position="P1")
    assert "1 position can be refilled" in page.text
    sign_off_option(refill(paper, recruiter), 1, "Refilled again", recruiter)
    assert seats(paper) == FIRST_OPTION


def test_erasing_people_moves_nobody_and_a_refill_offers_them_nothing(paper, post, admin):
    answer(paper, "E2", "declined", admin)
    stand_in = {who: f"anon-{applicant(paper, who).pk}" for who in ("E1", "E2", "E3")}
    for who in stand_in:
        erase_applicant(paper, applicant(paper, who).pk, admin)
    sign_off_option(refill(paper, admin), 1, "Refilled", admin)
    expected = FIRST_OPTION | {"E2": None}
    assert seats(paper) == {stand_in.get(who, who): at for who, at in expected.items()}


@pytest.mark.parametrize(
    ("query", "people"),
    [("", 5), ("?show=none", 1), ("?q=e3", 1), ("?show=accepted", 0), ("?show=x&q=%00&page=x", 5)],
)
def test_the_list_can_be_narrowed(paper, post, recruiter, client_of, query, people):
    page = client_of(recruiter).get(reverse("offers", args=[paper.pk]) + query).text
    assert page.count('id="person-') == people


def test_the_figures_and_new_offers_follow_a_refill(paper, post, recruiter, client_of):
    client = client_of(recruiter)

    def figures():
        page = client.get(reverse("offers", args=[paper.pk])).text
        counts = re.findall(r"<dt>(.*?)</dt><dd>(\d+)</dd>", page)
        return {name: int(count) for name, count in counts if count != "0"}

    answer(paper, "E2", "declined", recruiter)
    assert figures() == {"No reply yet": 4, "Declined": 1, "Free seats": 1}
    run = refill(paper, recruiter)
    page = client.get(reverse("sign-off", args=[paper.pk, run.number, 1])).text
    assert re.findall(r"<li>\s*<span>\s*(\w+)\s*</span>\s*<span>(\w+)</span>", page) == [
        ("E3", "P1")
    ]
    sign_off_option(run, 1, "Refilled", recruiter)
    assert figures() == {"No reply yet": 5, "Declined": 1}


def test_only_an_admin_is_led_to_publish_and_only_until_it_is(paper, admin, recruiter, client_of):
    def led(user):
        pages = (reverse(name, args=[paper.pk]) for name in ("offers", "outcome"))
        return ["Publish the outcome…" in client_of(user).get(each).text for each in pages]

    sign_off = signed_off(paper, admin)
    assert (led(admin), led(recruiter)) == ([True, True], [False, False])
    publish(paper, sign_off.pk, admin)
    assert led(admin) == [False, False]


def test_a_free_seat_that_nobody_can_take_is_explained(paper, admin, client_of):
    def says_so():
        page = client_of(admin).get(reverse("offers", args=[paper.pk]))
        return "No free seat can be refilled" in page.text

    signed_off(paper, admin)
    answer(paper, "E2", "withdrawn", admin)
    assert not says_so()
    answer(paper, "E3", "withdrawn", admin)
    assert says_so()
