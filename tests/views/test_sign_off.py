import pytest
from django.urls import reverse

from recruitment.models import Action, User
from recruitment.offers import WayOut
from recruitment.refusal import Refusal
from recruitment.services.decision import standing_decision
from recruitment.services.editing import editing
from recruitment.services.offers import way_key
from recruitment.services.publishing import publish, published_outcome
from recruitment.services.sign_off import propose, reopen, sign_off
from tests.support.decisions import FIRST_OPTION, answer, refill, seats, signed_off
from tests.support.rounds import applicant, finished_run


def url(run, option=1):
    return reverse("sign-off", args=[run.round_id, run.number, option])


def test_signing_off_needs_a_reason_records_it_and_locks_the_round(paper, recruiter, client_of):
    run, client = finished_run(paper, recruiter), client_of(recruiter)
    assert "Give a reason" in client.post(url(run), {"reason": "  "}).text
    assert not paper.choices.exists()
    for _double_click in range(2):
        assert client.post(url(run), {"reason": "<b>Fair</b>"}).status_code == 302

    choice = paper.choices.get()
    assert (choice.chosen_by, choice.option_number) == ("recruiter", 1)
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
    assert "recruiter has already signed off option 1 of run 1" in page
    assert "My own view" in page
    assert paper.choices.count() == 1


def test_an_out_of_date_run_or_a_missing_option_cannot_be_chosen(paper, recruiter, client_of):
    run, client = finished_run(paper, recruiter), client_of(recruiter)
    assert [client.get(url(run, n)).status_code for n in (0, 4, 5)] == [404, 200, 404]
    with editing(paper) as edit:
        edit.changed_input()
    assert "out of date" in client.post(url(run), {"reason": "Late"}).text
    assert "out of date" in client.get(reverse("results", args=[paper.pk, run.number])).text
    assert not paper.choices.exists()


def test_reopening_needs_a_reason_unpublishes_and_keeps_the_history(paper, admin, client_of):
    choice, client = signed_off(paper, admin), client_of(admin)
    publish(paper, choice.pk, admin)
    reopening = reverse("reopen", args=[paper.pk])
    assert "Give a reason" in client.post(reopening, {"choice": choice.pk}).text
    assert "has changed" in client.post(reopening, {"choice": choice.pk + 1, "reason": "Old"}).text
    client.post(reopening, {"choice": choice.pk, "reason": "A mark was wrong"})

    paper.refresh_from_db()
    assert not paper.locked
    assert not paper.takes_answers
    assert published_outcome(applicant(paper, "E1")) is None
    latest = [entry.action for entry in paper.audit_entries.all()[:2]]
    assert latest == [Action.REOPENED, Action.UNPUBLISHED]
    assert sign_off(choice.run, 2, "Second thoughts", admin).published_at is None
    history = client.get(reverse("sign-off-history", args=[paper.pk])).text
    reasons = ["Second thoughts", "A mark was wrong", "Best for the applicants"]
    assert sorted(reasons, key=history.index) == reasons


def test_a_new_sign_off_asks_before_it_goes_against_an_answer(paper, recruiter, client_of):
    choice, client = signed_off(paper, recruiter), client_of(recruiter)
    for who in ("A11", "A12"):
        answer(paper, who, "accepted", recruiter)
    answer(paper, "E3", "withdrawn", recruiter)
    reopen(paper, choice.pk, "Second thoughts", recruiter)
    paper.applicants.filter(identifier="A11").update(identifier="Renamed")
    run = finished_run(paper, recruiter)

    page = client.post(url(run, 2), {"reason": "Better"}).text
    assert "Renamed accepted P2, and does not get it" in page
    assert "E3 withdrew, and would be offered P1" in page
    with pytest.raises(Refusal, match="goes against"):
        sign_off(run, 2, "Better", recruiter)
    client.post(url(run, 2), {"reason": "Better", "consent": propose(run, 2).fingerprint})
    offers = standing_decision(paper).offers
    assert [offers.answer(who) for who in ("Renamed", "A12", "E3")] == ["open", "accepted", "open"]


def test_answers_follow_positions_whose_identifiers_change(paper, recruiter, client_of):
    choice = signed_off(paper, recruiter)
    answer(paper, "E1", "accepted", recruiter)
    answer(paper, "E2", "declined", recruiter)
    reopen(paper, choice.pk, "New codes", recruiter)
    for before, after in [("P1", "Q1"), ("P3", "P1")]:
        paper.positions.filter(identifier=before).update(identifier=after)
    run = finished_run(paper, recruiter)
    assert propose(run, 1).overruled == [("E2", "declined", "Q1")]
    assert propose(run, 1).offers.answer("E1") == "accepted"
    url = reverse("compare", args=[paper.pk], query={"option": ["1.1", "2.1"]})
    assert "Everybody gets the same" in client_of(recruiter).get(url).text


def test_an_added_seat_is_audited_as_such_and_named_before_reopening(paper, recruiter, client_of):
    choice = signed_off(paper, recruiter)
    one_more = way_key(WayOut((), standing_decision(paper).offers))
    answer(paper, "A21", "declined", recruiter, one_more)
    entry = paper.audit_entries.get(action=Action.SEATS_CHANGED)
    assert (entry.position, entry.before, entry.after) == ("P2", "1", "2")
    page = client_of(recruiter).get(reverse("reopen", args=[choice.round_id])).text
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
    sign_off(run, 1, "Next in line", recruiter)
    assert not any(words in page(2) for words in (*pending, overtaken))
    assert overtaken in page(1)
