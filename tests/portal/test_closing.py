"""Closing dates: for everybody, for one person, and in the organisation's zone."""

from datetime import UTC, datetime, timedelta

import pytest
from django.urls import reverse
from django.utils import timezone

from recruitment.common.refusal import Refusal
from recruitment.deciding.publishing import publish
from recruitment.deciding.signing_off import reopen, sign_off_option
from recruitment.models import Link, Organisation, Round
from recruitment.personal_data.erasure import erase_applicant
from recruitment.portal.answers import answering
from recruitment.portal.closing import extend_link, set_closing_date
from recruitment.portal.emails import queue_emails
from recruitment.portal.links import set_contact, set_links_closed
from recruitment.rounds.storing import create_round
from tests.support.choices import ranked_round
from tests.support.history import columns_holding
from tests.support.mail import send_due_emails
from tests.support.rounds import applicant, finished_run

DAY = timedelta(days=1)


@pytest.fixture
def links(paper):
    Organisation.objects.create(name="Acme & Co", time_zone="Europe/Berlin")
    return [Link.objects.create(applicant=applicant(paper, who)) for who in ("E1", "E2")]


@pytest.fixture
def type_closing(paper, links, hr, client_of):
    def post(day, clock="", **more):
        data = {"action": "save", "day": day, "clock": clock, **more}
        return client_of(hr).post(reverse("links", args=[paper.pk]), data)

    return post


def open_ones():
    return [link.applicant.identifier for link in Link.objects.order_by("pk") if link.takes_answers]


def let_the_date_pass():
    Round.objects.update(closes_at=timezone.now() - timedelta(seconds=1))


@pytest.mark.parametrize(
    ("day", "clock", "in_utc", "shown"),
    [
        ("2099-01-15", "", "2099-01-15 22:59", "Thursday 15 January 2099, 23:59 (UTC+1)"),
        ("2099-07-15", "00:00", "2099-07-14 22:00", "Wednesday 15 July 2099, 00:00 (UTC+2)"),
        # The clocks go back, and of the two times the later counts.
        ("2099-10-25", "02:30", "2099-10-25 01:30", "Sunday 25 October 2099, 02:30 (UTC+1)"),
    ],
)
def test_a_date_is_typed_and_shown_in_the_organisations_zone(
    type_closing, links, client, day, clock, in_utc, shown
):
    assert type_closing(day, clock).status_code == 302
    assert Round.objects.get().closes_at == datetime.fromisoformat(in_utc).replace(tzinfo=UTC)
    assert f"Answer by {shown}" in client.get(links[0].get_absolute_url()).text
    assert Round.objects.get().revision == 0


@pytest.mark.parametrize(
    ("day", "clock", "error"),
    [
        ("2099-03-29", "02:30", "clocks go forward"),
        ("2001-01-01", "", "That time has passed"),
        ("9999-12-31", "", "less than or equal"),
        ("soon", "", "valid date"),
    ],
)
def test_a_time_that_cannot_be_meant_is_refused(type_closing, day, clock, error):
    text = type_closing(day, clock, contact="Dana").text
    assert error in text
    assert 'value="Dana"' in text
    assert Round.objects.values_list("closes_at", "contact").get() == (None, "")


def test_links_close_with_no_job_and_a_later_date_opens_them(type_closing, links, client):
    let_the_date_pass()
    assert open_ones() == []
    assert "Closed on" in client.get(links[0].get_absolute_url()).text
    with pytest.raises(Refusal, match="no longer takes answers"), answering(links[0]):
        pass
    type_closing("2099-01-15")
    assert open_ones() == ["E1", "E2"]


def test_the_contact_is_text_and_can_change_after_the_date(type_closing, links, client):
    Round.objects.update(closes_at=datetime(2020, 1, 1, 11, tzinfo=UTC))
    assert type_closing("2020-01-01", "12:00", contact="<b>Dana</b> d@a.com").status_code == 302
    text = client.get(links[0].get_absolute_url()).text
    assert '&lt;b&gt;Dana&lt;/b&gt; <a href="mailto:d@a.com">' in text


def test_one_person_gets_more_time_and_it_is_audited(paper, links, admin, client_of, client):
    let_the_date_pass()
    page, staff = reverse("link", args=[paper.pk, links[0].applicant_id]), client_of(admin)
    staff.post(page, {"action": "extend", "day": "2099-01-15", "clock": "12:00"})
    assert open_ones() == ["E1"]
    assert (
        "Answer by Thursday 15 January 2099, 12:00" in client.get(links[0].get_absolute_url()).text
    )
    assert "1 person has more time" in staff.get(reverse("links", args=[paper.pk])).text
    assert (
        "15 January 2099, 12:00 (UTC+1)" in staff.get(reverse("round-audit", args=[paper.pk])).text
    )
    seen_open = Link.objects.get(pk=links[0].pk)
    staff.post(page, {"action": "end-extension"})
    with pytest.raises(Refusal, match="no longer takes answers"), answering(seen_open):
        pass


def test_an_extension_never_shortens(paper, links, hr):
    now = timezone.now()
    set_closing_date(paper, now + 2 * DAY, hr)
    with pytest.raises(Refusal, match="after everybody’s"):
        extend_link(links[0].applicant, now + DAY, hr)
    extend_link(links[0].applicant, now + 3 * DAY, hr)
    set_closing_date(paper, now + 4 * DAY, hr)
    assert Link.objects.get(pk=links[0].pk).closing_date == now + 4 * DAY


def test_closing_by_hand_ends_extensions_but_a_new_one_counts(paper, links, hr):
    let_the_date_pass()
    extend_link(links[0].applicant, timezone.now() + DAY, hr)
    set_links_closed(paper, True, hr)
    assert open_ones() == []
    extend_link(links[1].applicant, timezone.now() + DAY, hr)
    assert open_ones() == ["E2"]


def test_no_extension_outlives_a_sign_off_and_answers_stay_readable(paper, links, admin, client):
    set_links_closed(paper, True, admin)
    extend_link(links[0].applicant, timezone.now() + DAY, admin)
    sign_off = sign_off_option(finished_run(paper, admin), 1, "Best", admin)
    assert open_ones() == []
    publish(paper, sign_off.pk, admin)
    assert "6.8 / 10" in client.get(reverse("read-answers", args=[links[0].token])).text
    reopen(paper, sign_off.pk, "A mistake", admin)
    assert open_ones() == []


def test_closed_choices_are_readable_without_an_unadvertised_position(hr, client):
    round_ = create_round("Spring", ranked_round(), hr)
    link = Link.objects.create(applicant=applicant(round_, "C"))
    round_.positions.filter(identifier="P2").update(advertised=False)
    let_the_date_pass()
    response = client.get(link.get_absolute_url())
    assert [(row.position.name, row.rank) for row in response.context["chosen"]] == [
        ("Buyer", 1),
        ("Planner", 2),
    ]
    assert [word for word in ["Accountant", "83.25", "choices-form"] if word in response.text] == []


def test_an_email_names_the_persons_own_date_and_skips_closed_links(
    paper, links, hr, settings, mailoutbox
):
    settings.SENDS_EMAIL = True
    paper.applicants.update(email="somebody@example.com")
    set_contact(paper, "Dana O'Neil", hr)
    let_the_date_pass()
    extend_link(links[0].applicant, datetime(2099, 7, 15, 10, tzinfo=UTC), hr)
    assert queue_emails(paper, paper.applicants.all(), "https://hr.test", hr, reminder=False) == 1
    send_due_emails()
    assert "until Wednesday 15 July 2099, 12:00 (UTC+2)." in mailoutbox[0].body
    assert mailoutbox[0].body.endswith("\n\nQuestions? Ask Dana O'Neil\n\nAcme & Co\n")


def test_starting_a_run_warns_only_while_links_are_out_and_open(paper, recruiter, client_of):
    def page():
        return client_of(recruiter).get(reverse("runs", args=[paper.pk])).text

    assert "can still answer" not in page()
    for who in ("E1", "E2"):
        Link.objects.create(applicant=applicant(paper, who))
    applicant(paper, "E1").ratings.all().delete()
    assert "can still answer" in page()
    assert "1 person has not answered yet." in page()
    let_the_date_pass()
    assert "can still answer" not in page()


def test_erasure_reaches_a_contact_who_applied(paper, admin):
    paper.applicants.filter(identifier="E1").update(name="Zelda Quillfeather", email="z@q.example")
    set_contact(paper, "Zelda Quillfeather, z@q.example", admin)
    erase_applicant(paper, applicant(paper, "E1").pk, admin)
    assert columns_holding(["Quillfeather", "z@q.example"]) == set()
