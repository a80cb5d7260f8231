"""Refills that move people up, what-ifs on them, and which refills can be signed off."""

from dataclasses import replace
from datetime import timedelta
from io import BytesIO

import pytest
from django.urls import reverse
from django.utils import timezone
from openpyxl import load_workbook

from matching_engine.constraints import Constraints
from recruitment.common.refusal import Refusal
from recruitment.deciding.publishing import publish
from recruitment.deciding.replies import pending_refill
from recruitment.deciding.sign_off_state import current_sign_off, current_state
from recruitment.deciding.signable import obstacle
from recruitment.deciding.signing_off import preview_sign_off, reopen, sign_off_option
from recruitment.exporting import caveats
from recruitment.exporting.files import plain_csv
from recruitment.exporting.loading import signed_off_data
from recruitment.models import Action
from recruitment.personal_data.export import person_workbook
from recruitment.personal_data.people import people_of
from recruitment.personal_data.without_names import without_names
from recruitment.results.claims import claims_against
from recruitment.results.loading import get_option
from recruitment.rounds.snapshot_format import dump_snapshot
from recruitment.rounds.storing import create_round
from recruitment.solving.decoded_runs import snapshot_of
from recruitment.solving.what_if import start_what_if
from tests.deciding.rounds import MOVING_UP, MOVING_UP_BEHIND_AN_EMPLOYEE, ONE_SEAT, SEAT_OFFERED_ON
from tests.support.decisions import (
    answer,
    answer_by_way_out,
    published_outcome,
    refill,
    seats,
    signed_off,
    solved,
)
from tests.support.published import AtLink
from tests.support.rounds import applicant, finished_run


@pytest.fixture
def client(client_of, admin):
    return client_of(admin)


@pytest.fixture
def round_(admin):
    """Mia has accepted her second choice, and then a seat of her first comes free."""
    round_ = create_round("Spring", MOVING_UP, admin)
    publish(round_, signed_off(round_, admin).pk, admin)
    answer(round_, "Mia", "accepted", admin)
    answer(round_, "Top", "declined", admin)
    return round_


def text(client, name, *arguments, query=None):
    return " ".join(client.get(reverse(name, args=arguments, query=query)).text.split())


def move_up(client, round_, who=None, wanted="true"):
    data = {"choice": current_sign_off(round_.pk).pk, "wanted": wanted}
    data |= {"applicant": applicant(round_, who).pk} if who else {}
    assert client.post(reverse("move-up", args=[round_.pk]), data).status_code == 302


def what_if(client, run, **fields):
    response = client.post(reverse("what-if", args=[run.round_id, run.number]), fields)
    return solved(run.round.runs.first()) if response.status_code == 302 else response.text


def reopened(round_, admin):
    reopen(round_, current_sign_off(round_.pk).pk, "Again", admin)


def placed(round_):
    return {who: at for who, at in seats(round_).items() if at}


def own_outcome_rows(round_, who):
    book = person_workbook(round_, people_of(round_), applicant(round_, who).pk)
    return [row[1:3] for row in load_workbook(BytesIO(book))["Outcomes"].values]


def nameless_offers(round_):
    return without_names(signed_off_data(round_), round_).current.offers


def stand_in_at(round_, position):
    [who] = (who for who, at in nameless_offers(round_).active.items() if at == position)
    return who


def test_an_acceptance_given_up_counts_through_refills_and_a_reopening(round_, client, admin):
    move_up(client, round_, "Mia")
    sign_off_option(refill(round_, admin), 1, "Refilled", admin)
    answer(round_, "Nia", "declined", admin)
    sign_off = sign_off_option(refill(round_, admin), 1, "Once more", admin)
    answer(round_, "Mia", "withdrawn", admin)
    answer(round_, "Mia", "open", admin)
    assert current_state(round_).offers.accepted_earlier("Mia") == "Desk"
    reopen(round_, sign_off.pk, "Again", admin)
    round_.applicants.get(identifier="Mia").ratings.all().delete()
    run = finished_run(round_, admin, leave_out_incomplete=True)
    assert ("Mia", "accepted", "Desk") in preview_sign_off(run, 1).overruled


def test_a_chain_returns_somebody_to_the_offer_that_they_moved_up_from(client, admin):
    round_ = create_round("Chain", MOVING_UP_BEHIND_AN_EMPLOYEE, admin)
    publish(round_, signed_off(round_, admin).pk, admin)
    answer(round_, "Leo", "accepted", admin)
    answer(round_, "Top", "declined", admin)
    move_up(client, round_, "Leo")
    sign_off = sign_off_option(refill(round_, admin), 1, "Refilled", admin)
    assert placed(round_) == {"Eva": "Lab", "Leo": "Books", "Mara": "Desk"}

    address = reverse("answer-offer", args=[round_.pk, applicant(round_, "Eva").pk])
    page = client.post(address, {"choice": sign_off.pk, "answer": "declined", "seen": "open"})
    assert "get back the offer that they moved up from: Desk" in page.text
    assert page.text.count("Correcting a reply does not undo this return.") == 1
    assert ("Accepted, then moved up", "Desk") in own_outcome_rows(round_, "Leo")
    assert list(nameless_offers(round_).given_up) == [stand_in_at(round_, "Books")]
    assert answer_by_way_out(round_, "Eva", "declined", admin, number=1) == ["Leo", "Mara"]
    assert placed(round_) == {"Eva": "Books", "Leo": "Desk"}
    assert own_outcome_rows(round_, "Leo")[-1] == ("Returned to the earlier offer", "Desk")
    assert nameless_offers(round_).put_back == {stand_in_at(round_, "Desk")}
    shown = published_outcome(applicant(round_, "Leo"))
    assert (shown.status, shown.fallen_through) == ("accepted", [("Books", "taken_back")])
    entries = round_.audit_entries.filter(action=Action.OFFER_CHANGED, applicant="Leo")
    assert list(entries.order_by("pk").values_list("position", "after"))[-2:] == [
        ("Books", "taken_back"),
        ("Desk", "accepted"),
    ]
    assert "Taken back: Books" in text(client, "offers", round_.pk, query={"show": "taken_back"})
    assert "Taken back: Books" in text(client, "report", round_.pk)

    sign_off_option(refill(round_, admin), 1, "Nobody new", admin)
    assert current_state(round_).offers.status("Leo") == "accepted"
    assert placed(round_) == {"Eva": "Books", "Leo": "Desk"}


def test_signing_off_a_published_refill_says_whom_to_tell(round_, client, admin):
    address = reverse("sign-off", args=[round_.pk, refill(round_, admin).number, 1])
    assert "Tell Low to look there." in client.post(address, {"reason": "Next"}, follow=True).text


def test_somebody_who_has_not_asked_stays_put_and_their_claim_is_shown(round_, client, admin):
    page = text(client, "offers", round_.pk)
    assert "0 people want to move up" in page
    assert "<li>Mia for Lab</li>" in page
    option = get_option(refill(round_, admin), 1)
    assert (option.placement["Mia"], option.placement["Low"]) == ("Desk", "Lab")
    assert [claim[:2] for claim in claims_against(option)] == [("Mia", "Lab")]


@pytest.mark.parametrize("who", ["Mia", None])
def test_the_best_claim_moves_up_and_her_seat_is_offered_on(round_, client, admin, who):
    move_up(client, round_, who)
    assert "1 person wants to move up" in text(client, "offers", round_.pk)
    assert round_.audit_entries.get(action=Action.MOVE_UP_ASKED).applicant == "Mia"
    run = refill(round_, admin)
    option = get_option(run, 1)
    assert claims_against(option) == ()
    assert (float(option.figures.position_satisfaction), option.figures.stayers) == (13.4, 0)
    assert "Moves up from Desk" in text(client, "option-people", round_.pk, run.number, 1)
    assert text(client, "option", round_.pk, run.number, 1).count("New offer") == 2
    page = text(client, "sign-off", round_.pk, run.number, 1)
    assert "Moves up from Desk" in page
    assert "does not bring the earlier one back" in page

    sign_off_option(run, 1, "Refilled", admin)  # with no consent
    offers = current_state(round_).offers
    assert (offers.active, offers.status("Mia")) == ({"Mia": "Lab", "Nia": "Desk"}, "open")
    page = text(client, "offers", round_.pk, query={"show": "new"})
    assert (page.count("New offer"), "Moved up from Desk" in page) == (2, True)
    data = signed_off_data(round_)
    assert caveats.set_aside(data) == caveats.claims(data.current) == []
    assert "7.4" in data.current.why_not("Low", "Lab")
    assert b"Mia" not in plain_csv(without_names(data, round_))

    answer(round_, "Mia", "declined", admin)
    assert placed(round_) == {"Nia": "Desk"}


@pytest.mark.parametrize(
    ("days_left", "has_taker", "is_lifted"),
    [(-1, True, True), (1, True, False), (-1, False, False)],
)
def test_a_refill_lifts_a_reply_date_that_its_new_offers_come_after(
    round_, client, admin, days_left, has_taker, is_lifted
):
    date = timezone.now() + timedelta(days=days_left)
    round_.sign_offs.update(reply_by=date, publishes_scores=True)
    if not has_taker:
        answer(round_, "Low", "withdrawn", admin)
    run = refill(round_, admin)
    assert ("removes it" in text(client, "sign-off", round_.pk, run.number, 1)) == is_lifted
    sign_off_option(run, 1, "Refilled", admin)
    sign_off = current_sign_off(round_.pk)
    assert (sign_off.reply_by, sign_off.publishes_scores) == (None if is_lifted else date, True)
    assert round_.audit_entries.filter(action=Action.REPLY_DATE_CHANGED).exists() == is_lifted
    if has_taker:
        assert "You have accepted" in AtLink(round_, "Low").reply("accepted", "Lab")


def test_a_change_of_mind_about_moving_up_puts_a_refill_out_of_date(round_, client, admin):
    move_up(client, round_, "Mia")
    run = refill(round_, admin)
    move_up(client, round_, "Mia", "false")
    assert "out of date" in obstacle(run)


def test_a_what_if_on_a_refill_is_signed_off_as_that_refill(round_, client, admin):
    move_up(client, round_)
    run = refill(round_, admin)
    assert "What if…" in text(client, "results", round_.pk, run.number)
    changed = what_if(client, run, who_0="Low", where_0="Lab")
    assert "Low is pinned to Lab." in text(client, "results", round_.pk, changed.number)
    assert pending_refill(current_state(round_)) == run
    undone = what_if(client, changed, undo=0)
    assert snapshot_of(undone) == snapshot_of(run)

    sign_off_option(changed, 1, "Low is needed", admin)
    assert placed(round_) == {"Low": "Lab", "Mia": "Desk"}
    assert current_state(round_).offers.status("Mia") == "accepted"
    data = signed_off_data(round_)
    assert caveats.changes(data) == ["Low is pinned to Lab."]
    assert "a pinned person" in data.current.why_not("Mia", "Lab")


def test_a_recruiters_pin_stays_a_pin_in_later_refills(round_, client, admin):
    run = refill(round_, admin)
    changed = what_if(client, run, who_0="Nia", where_0="Desk", who_1="Mia", where_1="Lab")
    consent = preview_sign_off(changed, 1)
    assert [each[:2] for each in consent.overruled] == [("Mia", "accepted")]  # she had not asked
    reopened(round_, admin)
    origin = round_.runs.get(number=1)
    pinned = what_if(client, origin, who_0="Mia", where_0="Desk")
    sign_off_option(pinned, 1, "Needed there", admin, preview_sign_off(pinned, 1).fingerprint)
    answer(round_, "Top", "declined", admin)
    round_.applicants.update(wants_to_move_up=True)
    assert get_option(refill(round_, admin), 1).placement["Mia"] == "Desk"


@pytest.mark.parametrize(("open_seats", "now"), [(0, {}), (2, {"Mia": "Lab", "Low": "Lab"})])
def test_a_what_if_on_a_refill_changes_the_open_seats(round_, client, admin, open_seats, now):
    move_up(client, round_)
    changed = what_if(client, refill(round_, admin), of_0="Lab", seats_0=open_seats)
    sign_off_option(changed, 1, "The budget changed", admin)
    assert {who: at for who, at in placed(round_).items() if at == "Lab"} == now
    assert caveats.changes(signed_off_data(round_)) == [
        f"The open seats of Lab went from 1 to {open_seats} after the offers."
    ]


@pytest.mark.parametrize(
    ("fields", "refusal"),
    [
        ({"who_0": "Top", "where_0": "Lab"}, "Top declined Lab."),
        ({"who_0": "Nia", "where_0": "Desk"}, "too few seats for everybody who holds an offer"),
        ({"who_0": "Mia", "where_0": "Desk", "rule_0": "rule_out"}, "Mia holds an offer of Desk"),
        ({"of_0": "Desk", "seats_0": 0}, "too few seats for everybody who holds an offer"),
    ],
)
def test_a_what_if_on_a_refill_respects_the_replies(round_, client, admin, fields, refusal):
    move_up(client, round_)
    assert refusal in what_if(client, refill(round_, admin), **fields)


def test_a_refill_that_records_no_start_can_still_be_signed_off(round_, client, admin):
    run = refill(round_, admin)
    run.snapshot = dump_snapshot(replace(snapshot_of(run), refill=None))
    run.save()
    assert "Pinned" not in text(client, "option-people", round_.pk, run.number, 1)
    sign_off_option(run, 1, "Refilled", admin)
    assert current_state(round_).by_hand == Constraints()


def test_an_old_refill_cannot_be_signed_off_after_a_reopening(client, admin):
    round_ = create_round("Spring", SEAT_OFFERED_ON, admin)
    signed_off(round_, admin)
    answer_by_way_out(round_, "Inc", "declined", admin, 0)
    assert caveats.changes(signed_off_data(round_)) == [
        "The open seats of P1 went from 0 to 1 after the offers."
    ]
    answer(round_, "Bo", "withdrawn", admin)
    run = refill(round_, admin)
    answer(round_, "Bo", "open", admin)
    reopened(round_, admin)

    with pytest.raises(Refusal, match="refill is out of date"):
        sign_off_option(run, 1, "Refilled", admin, preview_sign_off(run, 1).fingerprint)
    assert "refill is out of date" in text(client, "results", round_.pk, run.number)
    what_if(client, round_.runs.get(number=1), who_0="Cy", where_0="P2", of_0="P2", seats_0=2)
    decide = client.get(reverse("decide", args=[round_.pk]))
    assert decide.url == reverse("results", args=[round_.pk, 1])


def test_the_refill_in_force_can_be_restored_until_a_reply_changes_it(round_, admin):
    run = refill(round_, admin)
    sign_off_option(run, 1, "Refilled", admin)
    reopened(round_, admin)
    sign_off_option(run, 1, "Reopened by mistake", admin)
    assert placed(round_) == {"Low": "Lab", "Mia": "Desk"}
    answer(round_, "Low", "declined", admin)
    reopened(round_, admin)
    assert "refill is out of date" in obstacle(run)


class TestLapsing:
    @pytest.fixture
    def other_run(self, admin):
        """A what-if that takes Bo, while Ann has the offer."""
        run = signed_off(create_round("Spring", ONE_SEAT, admin), admin).run
        changed = replace(snapshot_of(run), constraints=Constraints({"Bo": "P1"}))
        return solved(start_what_if(run, changed, admin))

    def test_an_offer_that_was_never_published_needs_no_consent(self, other_run, admin):
        reopened(other_run.round, admin)
        sign_off_option(other_run, 1, "Bo", admin)
        assert current_state(other_run.round).offers.statuses == {}

    @pytest.mark.parametrize("repeated_unpublished", [False, True])
    def test_a_published_offer_lapses_only_with_consent_and_leaves_a_trace(
        self, other_run, admin, client, repeated_unpublished
    ):
        round_ = other_run.round
        publish(round_, current_sign_off(round_.pk).pk, admin)
        reopened(round_, admin)
        if repeated_unpublished:
            sign_off_option(other_run.parent, 1, "The same", admin)
            reopened(round_, admin)
        page = text(client, "sign-off", round_.pk, other_run.number, 1)
        assert "Ann has a published offer of P1 and has not replied." in page
        with pytest.raises(Refusal, match="goes against"):
            sign_off_option(other_run, 1, "Bo", admin)

        consent = preview_sign_off(other_run, 1).fingerprint
        publish(round_, sign_off_option(other_run, 1, "Bo", admin, consent).pk, admin)
        ann = applicant(round_, "Ann")
        assert published_outcome(ann).fallen_through == [("P1", "lapsed")]
        assert b"Lapsed: P1" in plain_csv(signed_off_data(round_))
        assert "Lapsed: P1" in text(client, "offers", round_.pk)

        answer(round_, "Bo", "declined", admin)
        sign_off_option(refill(round_, admin), 1, "Ann after all", admin)
        assert published_outcome(ann).fallen_through == []
