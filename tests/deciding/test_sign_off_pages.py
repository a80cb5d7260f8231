"""Signing off and reopening through their pages."""

import pytest
from django.urls import reverse

from recruitment.common.refusal import Refusal
from recruitment.deciding.publishing import publish
from recruitment.deciding.sign_off_state import current_state
from recruitment.deciding.signing_off import preview_sign_off, reopen, sign_off_option
from recruitment.models import Action, User
from recruitment.rounds.editing import editing
from tests.support.decisions import (
    FIRST_OPTION,
    answer,
    answer_by_way_out,
    published_outcome,
    refill,
    seats,
    signed_off,
)
from tests.support.rounds import applicant, finished_run


def url(run, option=1):
    return reverse("sign-off", args=[run.round_id, run.number, option])


def test_signing_off_needs_a_reason_records_it_and_locks_the_round(paper, recruiter, client_of):
    run, client = finished_run(paper, recruiter), client_of(recruiter)
    assert "Give a reason" in client.post(url(run), {"reason": "  "}).text
    assert not paper.sign_offs.exists()
    for _double_click in range(2):
        assert client.post(url(run), {"reason": "<b>Fair</b>"}).status_code == 302

    sign_off = paper.sign_offs.get()
    assert (sign_off.chosen_by, sign_off.option_number) == ("recruiter", 1)
    assert paper.audit_entries.filter(action=Action.CHOSE).count() == 1
    assert seats(paper) == FIRST_OPTION
    with pytest.raises(Refusal, match="locked"), editing(paper):
        pass
    page = client.get(reverse("results", args=[paper.pk, run.number])).text
    assert "signed off by recruiter" in page
    assert "&lt;b&gt;Fair" in page


def test_the_second_recruiter_is_told_who_chose_and_keeps_their_words(paper, recruiter, client_of):
    run = signed_off(paper, recruiter).run
    colleague = client_of(User.objects.create(username="colleague", is_recruiter=True))
    page = colleague.post(url(run, 2), {"reason": "My own view"}).text
    assert "recruiter has already signed off option 1 of matching 1" in page
    assert "My own view" in page
    assert paper.sign_offs.count() == 1


def test_an_out_of_date_run_or_a_missing_option_cannot_be_chosen(paper, recruiter, client_of):
    run, client = finished_run(paper, recruiter), client_of(recruiter)
    assert [client.get(url(run, n)).status_code for n in (0, 4, 5)] == [404, 200, 404]
    with editing(paper) as edit:
        edit.changed_input()
    assert "out of date" in client.post(url(run), {"reason": "Late"}).text
    assert "out of date" in client.get(reverse("results", args=[paper.pk, run.number])).text
    assert not paper.sign_offs.exists()


def test_reopening_needs_a_reason_unpublishes_and_keeps_the_history(paper, admin, client_of):
    sign_off, client = signed_off(paper, admin), client_of(admin)
    publish(paper, sign_off.pk, admin)
    reopening = reverse("reopen", args=[paper.pk])
    assert "Give a reason" in client.post(reopening, {"choice": sign_off.pk}).text
    assert (
        "has changed" in client.post(reopening, {"choice": sign_off.pk + 1, "reason": "Old"}).text
    )
    client.post(reopening, {"choice": sign_off.pk, "reason": "A mark was wrong"})

    paper.refresh_from_db()
    assert not paper.signed_off
    assert not paper.takes_answers
    assert published_outcome(applicant(paper, "E1")) is None
    latest = [entry.action for entry in paper.audit_entries.all()[:2]]
    assert latest == [Action.REOPENED, Action.UNPUBLISHED]
    consent = preview_sign_off(sign_off.run, 2).fingerprint  # published offers would lapse
    assert sign_off_option(sign_off.run, 2, "Second thoughts", admin, consent).published_at is None
    history = client.get(reverse("sign-off-history", args=[paper.pk])).text
    reasons = ["Second thoughts", "A mark was wrong", "Best for the applicants"]
    assert sorted(reasons, key=history.index) == reasons


def test_the_page_warns_of_points_that_nobody_has(paper, admin, client_of):
    def warns():
        address = reverse("sign-off", args=[paper.pk, finished_run(paper, admin).number, 1])
        return "Check the marks before you sign off" in client_of(admin).get(address).text

    assert not warns()
    paper.parts.create(name="Service", weight=1, counts_as="points", per="person")
    assert warns()


def test_a_new_sign_off_asks_before_it_goes_against_an_answer(paper, recruiter, client_of):
    sign_off, client = signed_off(paper, recruiter), client_of(recruiter)
    for who in ("A11", "A12"):
        answer(paper, who, "accepted", recruiter)
    answer(paper, "E3", "withdrawn", recruiter)
    reopen(paper, sign_off.pk, "Second thoughts", recruiter)
    paper.applicants.filter(identifier="A11").update(identifier="Renamed")
    run = finished_run(paper, recruiter)

    page = client.post(url(run, 2), {"reason": "Better"}).text
    assert "Renamed accepted P2, and does not get it" in page
    assert "E3 left the round, and would be offered P1" in page
    with pytest.raises(Refusal, match="goes against"):
        sign_off_option(run, 2, "Better", recruiter)
    client.post(url(run, 2), {"reason": "Better", "consent": preview_sign_off(run, 2).fingerprint})
    offers = current_state(paper).offers
    assert [offers.status(who) for who in ("Renamed", "A12", "E3")] == ["open", "accepted", "open"]


def test_answers_follow_positions_whose_identifiers_change(paper, recruiter, client_of):
    sign_off = signed_off(paper, recruiter)
    answer(paper, "E1", "accepted", recruiter)
    answer(paper, "E2", "declined", recruiter)
    reopen(paper, sign_off.pk, "New codes", recruiter)
    for before, after in [("P1", "Q1"), ("P3", "P1")]:
        paper.positions.filter(identifier=before).update(identifier=after)
    run = finished_run(paper, recruiter)
    assert preview_sign_off(run, 1).overruled == [("E2", "declined", "Q1")]
    assert preview_sign_off(run, 1).offers.status("E1") == "accepted"
    url = reverse("compare", args=[paper.pk], query={"option": ["1.1", "2.1"]})
    assert "Everybody gets the same" in client_of(recruiter).get(url).text


def test_an_added_seat_is_audited_as_such_and_named_before_reopening(paper, recruiter, client_of):
    sign_off = signed_off(paper, recruiter)
    answer_by_way_out(paper, "A21", "declined", recruiter, number=0)
    entry = paper.audit_entries.get(action=Action.SEATS_CHANGED)
    assert (entry.position, entry.before, entry.after) == ("P2", "0", "1")
    page = client_of(recruiter).get(reverse("reopen", args=[sign_off.round_id])).text
    assert "are dropped: P2." in page


def test_the_notices_follow_answers_and_a_refill(paper, recruiter, client_of):
    signed_off(paper, recruiter)
    client, overtaken = client_of(recruiter), "as it was signed off"

    def page(run, option=1):
        return client.get(reverse("option", args=[paper.pk, run, option])).text

    answer(paper, "E1", "accepted", recruiter)
    assert overtaken not in page(1)
    answer(paper, "E2", "declined", recruiter)
    assert overtaken in page(1)
    assert overtaken not in page(1, option=2)
    run, pending = refill(paper, recruiter), ("Nothing changes until", "Choose this option")
    assert all(words in page(2) for words in pending)
    sign_off_option(run, 1, "Next in line", recruiter)
    assert not any(words in page(2) for words in (*pending, overtaken))
    assert overtaken in page(1)
