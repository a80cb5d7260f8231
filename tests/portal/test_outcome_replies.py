"""Accepting, declining and asking to move up on a link, and what the staff then see."""

import io
from datetime import timedelta

import openpyxl
import pytest
from django.urls import reverse
from django.utils import timezone

from recruitment.common.refusal import Refusal
from recruitment.deciding.moving_up import set_moving_up
from recruitment.deciding.outcome_emails import email_outcome
from recruitment.deciding.publishing import publish, unpublish
from recruitment.deciding.replies import accept_all, start_refill
from recruitment.deciding.sign_off_state import current_sign_off, current_state
from recruitment.deciding.signing_off import preview_sign_off, reopen, sign_off_option
from recruitment.models import Action, Organisation, SignOff, WaitingReply
from recruitment.personal_data.erasure import erase_applicant
from recruitment.personal_data.export import person_workbook
from recruitment.personal_data.people import people_of
from recruitment.rounds.storing import create_round
from tests.deciding.rounds import MOVING_UP
from tests.support.decisions import FIRST_OPTION, answer, answer_by_way_out, refill, seats
from tests.support.mail import send_due_emails
from tests.support.page_text import text_of
from tests.support.published import AtLink, published
from tests.support.rounds import applicant

DAY = timedelta(days=1)


@pytest.fixture
def sign_off(paper, admin):
    return published(paper, admin, reply_by=timezone.now() + DAY, publishes_scores=True)


@pytest.fixture
def waiting(paper, sign_off):
    """A21 declines P1, while their seat in P2 is offered to A11."""
    person = AtLink(paper, "A21")
    assert "waiting for the recruiter" in person.reply("declined", "P1")
    return person


def status(round_, who):
    return current_state(round_).offers.status(who)


def sign(run, option_number, actor):
    consent = preview_sign_off(run, option_number).fingerprint
    return sign_off_option(run, option_number, "Again", actor, consent)


def test_a_double_tap_accepts_once_as_the_applicant(paper, sign_off):
    person = AtLink(paper, "E1")
    assert "Reply by" in person.read()
    for _tap in range(2):
        assert "You have accepted the offer of: P3" in person.reply("accepted", "P3")
    entry = paper.audit_entries.get(action=Action.OFFER_CHANGED)
    assert (entry.actor, entry.applicant, entry.after) == ("", "E1", "accepted")


def test_a_decline_is_confirmed_first_and_an_old_page_cannot_undo_it(paper, sign_off):
    person = AtLink(paper, "E1")
    assert "you cannot undo this here" in person.read("link-decline")
    assert status(paper, "E1") == "open"
    assert "You declined the offer of P3." in person.reply("declined", "P3")
    assert "Not saved" in person.reply("accepted", "P3")
    assert "Not saved" in person.reply("accepted", "P3", seen="declined")
    assert seats(paper) == FIRST_OPTION | {"E1": None}


def test_only_the_offer_that_was_shown_can_be_answered(paper, sign_off, admin):
    assert "Not saved" in AtLink(paper, "E1").reply("accepted", "P1")
    assert "Not saved" in AtLink(paper, "E3").reply("accepted", "P1")
    answer(paper, "E2", "accepted", admin)
    assert "Not saved" in AtLink(paper, "E2").reply("declined", "P1")
    unpublish(paper, admin)
    assert "not published" in AtLink(paper, "E1").reply("accepted", "P3")
    assert [status(paper, who) for who in ("E1", "E2", "E3")] == ["open", "accepted", None]


def test_replies_end_at_the_date_until_the_admin_extends_it(paper, sign_off, admin, client_of):
    Organisation.objects.create(time_zone="Asia/Shanghai")
    SignOff.objects.update(reply_by=timezone.now() - DAY)
    person, client = AtLink(paper, "E1"), client_of(admin)
    assert "Accept the offer" not in person.read()
    assert "the time to reply ended" in person.reply("accepted", "P3")
    assert "until an admin extends it" in client.get(reverse("offers", args=[paper.pk])).text
    url, form = reverse("publish", args=[paper.pk]), {"choice": sign_off.pk, "save": ""}
    assert "has passed" in client.post(url, form | {"day": "2020-03-06"}).text
    client.post(url, form | {"day": "2099-03-06", "clock": "17:00"})
    assert current_sign_off(paper.pk).reply_by.isoformat() == "2099-03-06T09:00:00+00:00"
    assert "You have accepted" in person.reply("accepted", "P3")


def test_a_decline_that_needs_a_seat_waits_where_everybody_sees_it(
    paper, waiting, admin, hr, client_of
):
    waiting.reply("declined", "P1")
    assert (WaitingReply.objects.count(), seats(paper)) == (1, FIRST_OPTION)
    for user, route, words in [
        (admin, "offers", "A21 declined P1"),
        (admin, "export", "4 offers have no reply yet"),
        (admin, "export", "1 employee has declined"),
        (admin, "report", "1 employee has declined"),
        (hr, "replies", "Declined, waiting for the recruiter"),
        (hr, "replies", "4 offers have no reply yet"),
        (hr, "outcome-people", "Declined, waiting for the recruiter"),
    ]:
        assert words in text_of(client_of(user).get(reverse(route, args=[paper.pk])).text), route
    answer_by_way_out(paper, "A21", "declined", admin, 0)
    assert not WaitingReply.objects.exists()
    assert "You stay in your current position: P2" in waiting.read()


def test_a_waiting_decline_is_not_overwritten_in_passing(paper, sign_off, waiting, admin):
    assert accept_all(paper, sign_off.pk, [applicant(paper, "A21").pk], admin) == 0
    with pytest.raises(Refusal, match="declined on their link"):
        answer(paper, "A21", "accepted", admin)
    with pytest.raises(Refusal, match="Settle"):
        start_refill(paper, sign_off.pk, admin)
    answer(paper, "E1", "accepted", admin)
    assert "Not saved" in waiting.reply("accepted", "P1")
    assert WaitingReply.objects.exists()


def test_the_applicant_or_the_recruiter_can_drop_a_waiting_decline(
    paper, waiting, recruiter, client_of
):
    assert "You have accepted" in waiting.reply("accepted", "P1", seen="waiting")
    assert "waiting for the recruiter" in waiting.reply("declined", "P1", seen="accepted")
    client_of(recruiter).post(reverse("drop-decline", args=[paper.pk, waiting.link.applicant_id]))
    assert "You have accepted" in waiting.read()


def test_a_refill_keeps_the_terms_and_a_decline_that_came_meanwhile(paper, sign_off, admin):
    answer(paper, "E2", "declined", admin)
    run, person = refill(paper, admin), AtLink(paper, "A21")
    person.reply("declined", "P1")
    earlier = current_sign_off(paper.pk)
    later = sign(run, 1, admin)
    assert (later.reply_by, later.publishes_scores) == (earlier.reply_by, True)
    assert "waiting for the recruiter" in person.read()


@pytest.mark.parametrize("is_offered_again", [True, False])
def test_a_waiting_decline_outlasts_a_reopening(paper, sign_off, waiting, admin, is_offered_again):
    reopen(paper, sign_off.pk, "A second look", admin)
    run = paper.runs.get()
    number = next(
        number
        for number in range(1, run.option_count + 1)
        if (preview_sign_off(run, number).offers.offered.get("A21") == "P1") == is_offered_again
    )
    publish(paper, sign(run, number, admin).pk, admin)
    assert WaitingReply.objects.exists() == is_offered_again
    words = "waiting for the recruiter" if is_offered_again else "You declined the offer of P1."
    assert words in waiting.read()


def test_a_waiting_decline_is_exported_and_erased_with_the_person(paper, waiting, admin):
    key = waiting.link.applicant_id
    book = openpyxl.load_workbook(io.BytesIO(person_workbook(paper, people_of(paper), key)))
    assert dict(book["Applicant"].values)["Declined, waiting for the recruiter"].startswith("P1")
    erase_applicant(paper, key, admin)
    assert not WaitingReply.objects.exists()
    assert seats(paper)[f"anon-{key}"] == "P1"
    assert paper.audit_entries.get(action=Action.DECLINE_DROPPED).applicant == f"anon-{key}"


def test_erasing_warns_of_a_waiting_decline(paper, waiting, admin, client_of):
    for who in ("A21", "E1"):
        url = reverse("erase-person", args=[paper.pk, applicant(paper, who).pk])
        warns = "They declined P1 on their link" in text_of(client_of(admin).get(url).text)
        assert warns == (who == "A21")


def test_the_wish_to_move_up_is_taken_only_where_it_matters(paper, sign_off):
    people = {who: AtLink(paper, who) for who in FIRST_OPTION}
    asked = [who for who, person in people.items() if "Yes, move me up" in person.read()]
    assert asked
    for who, person in people.items():
        assert ("Not saved" in person.move_up("yes")) == (who not in asked)
    wanting = paper.applicants.filter(wants_to_move_up=True)
    assert [each.identifier for each in wanting] == asked
    SignOff.objects.update(reply_by=timezone.now() - DAY)
    people[asked[0]].move_up("no")
    assert not applicant(paper, asked[0]).wants_to_move_up
    assert paper.audit_entries.get(action=Action.MOVE_UP_DROPPED).actor == ""


def test_a_wish_for_everybody_leaves_out_somebody_who_said_no(paper, sign_off, admin):
    [who] = (who for who in FIRST_OPTION if "Yes, move me up" in AtLink(paper, who).read())

    def wish_after(wanted_for_everybody):
        set_moving_up(paper, SignOff.objects.get().pk, None, wanted_for_everybody, admin)
        return applicant(paper, who).wants_to_move_up

    assert [wish_after(True), wish_after(False)] == [True, None]
    AtLink(paper, who).move_up("no")
    assert [wish_after(True), wish_after(False)] == [False, False]


def test_a_link_says_which_offer_a_better_one_replaces(admin):
    round_ = create_round("Spring", MOVING_UP, admin)
    published(round_, admin)
    mia, nia = AtLink(round_, "Mia"), AtLink(round_, "Nia")
    mia.move_up("yes")
    answer(round_, "Top", "declined", admin)
    assert "this replaces" not in mia.read()
    sign(refill(round_, admin), 1, admin)
    assert "this replaces your offer of Desk." in mia.read()
    assert "this replaces" not in nia.read()


def test_the_recruiters_old_page_cannot_settle_a_decline_that_was_taken_back(
    paper, sign_off, waiting, recruiter, client_of
):
    url = reverse("answer-offer", args=[paper.pk, waiting.link.applicant_id])
    client, settle = (
        client_of(recruiter),
        {"choice": sign_off.pk, "answer": "declined", "seen": "waiting"},
    )
    assert "has no seat left" in client.post(url, settle).text
    waiting.reply("accepted", "P1", seen="waiting")
    assert "has just changed" in client.post(url, settle, follow=True).text
    assert status(paper, "A21") == "accepted"


def test_emails_give_no_outcome_and_can_go_to_those_a_refill_changed(
    paper, sign_off, admin, settings, mailoutbox
):
    settings.SENDS_EMAIL = True
    for who in FIRST_OPTION:
        paper.applicants.filter(identifier=who).update(email=f"{who}@example.com")

    def send(only_changed):
        mailoutbox.clear()
        email_outcome(paper, "https://hr.test", admin, only_changed=only_changed)
        send_due_emails()
        return {message.to[0].split("@")[0]: message.body for message in mailoutbox}

    bodies = send(only_changed=False)
    assert bodies.keys() == FIRST_OPTION.keys()
    tokens = {who: AtLink(paper, who).link.token for who in bodies}
    assert (
        len({body.replace(tokens[who], "").replace(who, "") for who, body in bodies.items()}) == 1
    )
    answer(paper, "E2", "declined", admin)
    assert not send(only_changed=True)
    sign(refill(paper, admin), 1, admin)
    assert send(only_changed=True).keys() == {"E3"}
    assert not send(only_changed=True)

    email_outcome(paper, "https://hr.test", admin, only_changed=False)
    unpublish(paper, admin)
    send_due_emails()
    assert not mailoutbox
