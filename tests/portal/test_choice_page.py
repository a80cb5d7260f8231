"""A link in a round with ranked choices, as a browser without scripts uses it."""

import pytest
from django.urls import reverse

from recruitment.models import Action, AuditEntry, Link, Position, Round
from recruitment.portal.emails import queue_emails
from recruitment.rounds.storing import create_round
from tests.support.choices import ranked_round, ranks_of
from tests.support.mail import send_due_emails
from tests.support.rounds import applicant, position


@pytest.fixture
def ranked(hr):
    return create_round("Autumn", ranked_round(), hr)


@pytest.fixture
def url(ranked):
    links = {
        each.identifier: Link.objects.create(applicant=each) for each in ranked.applicants.all()
    }
    return {who: link.get_absolute_url() for who, link in links.items()}


@pytest.fixture
def press(ranked, url, client):
    def press(who, button, where=None, **fields):
        fields.setdefault("seen", client.get(url[who]).context["seen"])
        fields[button] = position(ranked, where).pk if where else ""
        return client.post(url[who], fields, follow=True)

    return press


def words(response):
    return " ".join(response.text.split())


def test_each_button_saves_and_the_page_says_what_is_saved(ranked, press):
    press("A", "add", "P1")
    assert "Saved: 2 choices. You can add 1 more." in words(press("A", "add", "P2"))
    press("A", "add", "P3")
    press("A", "up", "P3")
    press("A", "down", "P1")
    assert ranks_of(ranked, "A") == {"P3": 1, "P1": 2, "P2": 3}
    press("A", "move", "P2", to=1)
    press("A", "remove", "P3")
    assert ranks_of(ranked, "A") == {"P2": 1, "P1": 2}
    assert {e.actor for e in AuditEntry.objects.filter(action=Action.CHOICES_CHANGED)} == {""}
    assert applicant(ranked, "A").link.answered_at


def test_any_position_is_explained_to_those_who_could_stay(ranked, press):
    assert "rather anywhere than stay" in words(press("A", "any", any_position="on"))
    assert applicant(ranked, "A").any_position
    assert "rather anywhere than stay" not in words(press("B", "any", any_position="on"))
    press("A", "any")
    assert not applicant(ranked, "A").any_position


def test_a_full_list_takes_no_more_and_keeps_its_ties(ranked, press):
    assert "Not saved. Only 3 positions" in words(press("C", "add", "P4"))
    assert applicant(ranked, "C").link.answered_at is None
    press("C", "remove", "P3")
    press("C", "add", "P4")
    assert ranks_of(ranked, "C") == {"P1": 1, "P2": 1, "P4": 3}


def test_a_stale_page_changes_nothing(ranked, press, client, url):
    seen = client.get(url["A"]).context["seen"]
    press("A", "add", "P1")
    assert "changed elsewhere" in press("A", "add", "P2", seen=seen).text
    assert ranks_of(ranked, "A") == {"P1": 1}


def test_the_page_has_the_rules_and_positions_but_no_marks_or_other_people(client, url):
    text = words(client.get(url["C"]))
    shown = ["up to 3 positions", "below 60", "You buy for", "Leeds", "Mo Li", "2 open seats"]
    assert [each for each in shown if each not in text] == []
    hidden = ["83.25", "41.75", "Below the pass mark", "Not yet marked", "Ann Ash", "Bo Birch"]
    assert [each for each in hidden if each in text] == []


@pytest.mark.parametrize("who", ["B", "C"])
def test_an_unadvertised_position_is_never_shown(ranked, client, url, press, who):
    old = position(ranked, "OLD")
    applicant(ranked, who).choices.create(position=old, rank=9)
    assert "Archivist" not in client.get(url[who]).text
    assert "Archivist" not in press(who, "add", "OLD").text
    assert client.get(f"{url[who]}positions/{old.pk}/").status_code == 404
    assert "Archivist" in client.get(url["A"]).text


def test_many_positions_can_be_searched_and_filtered(ranked, client, url):
    def found(**query):
        return [row.position.identifier for row in client.get(url["C"], query).context["page"]]

    assert 'role="search"' not in client.get(url["C"]).text
    Position.objects.bulk_create(
        Position(round=ranked, identifier=f"X{number}", open_seats=1) for number in range(7)
    )
    assert 'role="search"' in client.get(url["C"]).text
    assert found(q="PLANTS") == ["P1"]
    assert found(location="York") == ["P2", "P3"]
    assert found(location="York", department="Supply") == ["P3"]
    assert found(q="Archivist") == []


def test_closed_links_take_no_choices(ranked, client, url):
    seen = client.get(url["A"]).context["seen"]
    Round.objects.update(links_closed=True)
    response = client.post(url["A"], {"seen": seen, "add": position(ranked, "P1").pk})
    assert (response.status_code, ranks_of(ranked, "A")) == (410, {})


def test_the_pages_for_ratings_lead_to_the_choices(ranked, client, url):
    for page in ["weights/", f"positions/{position(ranked, 'P1').pk}/"]:
        assert client.post(url["A"] + page).url == url["A"]


def test_the_links_page_and_emails_speak_of_choices(ranked, hr, client_of, settings, mailoutbox):
    page = client_of(hr).get(reverse("links", args=[ranked.pk]))
    assert (page.context["counts"]["unanswered"], page.text.count("No choices yet")) == (2, 2)
    settings.SENDS_EMAIL = True
    ranked.applicants.filter(identifier="A").update(email="a@example.com")
    queue_emails(ranked, ranked.applicants.all(), "https://hr.test", hr, reminder=False)
    send_due_emails()
    assert mailoutbox[0].subject == "Choose the positions you want (Autumn)"
    assert "put them in order:\n\nhttps://hr.test/" in mailoutbox[0].body


def test_any_position_counts_as_an_answer_only_if_it_came_through_the_link(
    ranked, press, hr, client_of
):
    def unanswered():
        page = client_of(hr).get(reverse("links", args=[ranked.pk]), {"show": "incomplete"})
        return [each.identifier for each in page.context["page"]]

    ranked.applicants.filter(identifier="A").update(any_position=True)
    assert "A" in unanswered()
    press("A", "any", any_position="on")
    assert "A" not in unanswered()
