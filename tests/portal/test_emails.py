"""Which emails are queued, and which are stopped. tests/mail has how they are sent."""

from datetime import timedelta

import pytest
from django.urls import reverse
from django.utils import timezone

from recruitment.common.refusal import Refusal
from recruitment.deciding.outcome_emails import email_outcome
from recruitment.mail import queue as mail_queue
from recruitment.models import Link, PendingEmail, Rating, Round, SignOff
from recruitment.portal.emails import queue_emails
from recruitment.portal.links import renew_link, revoke_link, set_links_closed
from tests.support.decisions import signed_off
from tests.support.mail import send_due_emails
from tests.support.published import published
from tests.support.rounds import applicant

HOUR = timedelta(hours=1)


@pytest.fixture
def queue(paper, hr, settings):
    settings.SENDS_EMAIL = True
    paper.applicants.filter(identifier="E1").update(email="e1@example.com")
    return lambda reminder=False: queue_emails(
        paper, paper.applicants.all(), "https://hr.test", hr, reminder=reminder
    )


def test_asking_twice_sends_once(queue, mailoutbox):
    assert [queue(), queue()] == [1, 0]
    send_due_emails()
    send_due_emails()
    assert [message.to for message in mailoutbox] == [["e1@example.com"]]
    assert f"https://hr.test{Link.objects.get().get_absolute_url()}\n" in mailoutbox[0].body


def test_without_smtp_nothing_is_queued(queue, settings):
    settings.SENDS_EMAIL = False
    with pytest.raises(Refusal, match="not set up"):
        queue()


def test_nothing_is_queued_once_the_links_are_closed(queue):
    Round.objects.update(links_closed=True)
    with pytest.raises(Refusal, match="no longer takes answers"):
        queue()
    assert not PendingEmail.objects.exists()


ENDINGS = {
    "closing": lambda round_, admin: set_links_closed(round_, True, admin),
    "the date": lambda _round, _admin: Round.objects.update(closes_at=timezone.now()),
    "signing off": signed_off,
    "revoking": lambda round_, admin: revoke_link(applicant(round_, "E1"), admin),
    "no address": lambda round_, _admin: round_.applicants.update(email=""),
}


@pytest.mark.parametrize("ending", ENDINGS)
def test_an_invitation_that_no_longer_makes_sense_is_stopped(
    queue, paper, admin, mailoutbox, ending
):
    queue()
    ENDINGS[ending](paper, admin)
    send_due_emails()
    assert not mailoutbox
    mail_queue.drop_obsolete_emails()
    assert not PendingEmail.objects.exists()


def test_opening_the_links_again_brings_no_invitation_back(queue, paper, hr):
    queue()
    set_links_closed(paper, True, hr)
    set_links_closed(paper, False, hr)
    assert not PendingEmail.objects.exists()


def test_somebody_with_more_time_is_still_invited(queue, mailoutbox):
    queue()
    Round.objects.update(closes_at=timezone.now())
    Link.objects.update(closes_at=timezone.now() + HOUR)
    mail_queue.drop_obsolete_emails()
    send_due_emails()
    assert len(mailoutbox) == 1


def test_an_unsent_invitation_does_not_keep_the_outcome_back(queue, paper, admin, mailoutbox):
    queue()
    published(paper, admin)
    assert email_outcome(paper, "https://hr.test", admin, only_changed=False) == 1
    send_due_emails()
    assert [each.subject for each in mailoutbox] == ["Your outcome is ready to read (Spring)"]


@pytest.mark.parametrize("outcome_only", [False, True])
def test_reasons_and_replies_are_promised_only_where_links_have_them(
    queue, paper, admin, client_of, mailoutbox, outcome_only
):
    queue()
    published(paper, admin, reply_by=timezone.now() + HOUR)
    SignOff.objects.update(outcome_only=outcome_only)
    email_outcome(paper, "https://hr.test", admin, only_changed=False)
    send_due_emails()
    said = mailoutbox[0].body + client_of(admin).get(paper.get_absolute_url()).text
    promises = ["with its reasons", "asked to reply there", "Applicants reply on their links"]
    assert [each for each in promises if each in said] == ([] if outcome_only else promises)


def test_the_publish_page_says_which_emails_have_not_gone(queue, paper, admin, client_of):
    paper.applicants.filter(identifier="E2").update(email="Ann Lee <>")
    published(paper, admin)
    client = client_of(admin)
    page = client.post(reverse("email-outcome", args=[paper.pk]), follow=True).text
    assert "2 emails are waiting to be sent." in page
    assert "Last sent" not in page
    send_due_emails()
    page = client.get(reverse("publish", args=[paper.pk])).text
    assert "waiting to be sent" not in page
    assert "Last sent" in page
    assert "1 email could not be sent." in page


def test_reminders_skip_who_has_answered_and_start_with_who_waited_longest(
    queue, paper, mailoutbox
):
    for hours, who in enumerate(["E1", "E2", "E3"]):
        paper.applicants.filter(identifier=who).update(email=f"{who}@example.com")
        Link.objects.create(
            applicant=applicant(paper, who), emailed_at=timezone.now() - hours * HOUR
        )
    Rating.objects.exclude(applicant__identifier="E2").delete()
    queue(reminder=True)
    send_due_emails()
    assert [each.to[0][:2] for each in mailoutbox] == ["E3", "E1"]
    assert not PendingEmail.objects.exists()


def test_a_link_replaced_while_it_is_sent_goes_again(queue, paper, hr, mailoutbox, monkeypatch):
    def renew_and_note(pending, note_sent=mail_queue.note_sent):
        if len(mailoutbox) == 1:
            renew_link(applicant(paper, "E1"), hr)
        note_sent(pending)

    monkeypatch.setattr(mail_queue, "note_sent", renew_and_note)
    queue()
    send_due_emails()
    assert [Link.objects.get().token in each.body for each in mailoutbox] == [False, True]


def test_emailing_again_brings_a_retry_forward(queue, paper, hr, client_of, mailoutbox):
    queue()
    PendingEmail.objects.update(retry_at=timezone.now() + HOUR)
    url = reverse("link", args=[paper.pk, applicant(paper, "E1").pk])
    assert "waiting already" in client_of(hr).post(url, {"action": "email"}, follow=True).text
    send_due_emails()
    assert len(mailoutbox) == 1
