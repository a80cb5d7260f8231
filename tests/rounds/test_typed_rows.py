"""Typing positions and applicants as rows, and assigning many panels at once."""

import pytest
from django.urls import reverse

from recruitment.models import Action, AuditEntry, Round, User
from recruitment.rounds import roster
from recruitment.rounds.forms.roster_rows import ApplicantRowForm, PositionRowForm
from tests.support.rounds import applicant, position


@pytest.fixture
def client(hr, client_of):
    return client_of(hr)


def post_rows(client, round_, route, rows, **more):
    form = PositionRowForm if route == "position-rows" else ApplicantRowForm
    data = {name: [row.get(name, "") for row in rows] for name in form.base_fields}
    return client.post(reverse(route, args=[round_.pk]), data | more)


def errors_of(response):
    return [sorted(row.errors) for row in response.context["grid"].filled]


def test_positions_are_numbered_around_the_identifiers_in_use(paper, client):
    rows = [
        {"name": "Lab", "open_seats": "2", "description": "Days.\r\nNights.", "manager": "Kim"},
        {},
        {"identifier": "p4", "open_seats": "0"},
    ]
    assert post_rows(client, paper, "position-rows", rows).status_code == 302
    lab = paper.positions.get(name="Lab")
    assert (lab.identifier, lab.open_seats, lab.description) == ("P5", 2, "Days.\nNights.")
    assert AuditEntry.objects.filter(action=Action.POSITION_ADDED).count() == 2
    assert Round.objects.get().revision > paper.revision


@pytest.mark.parametrize(
    ("route", "bad", "field"),
    [
        ("position-rows", {"name": "Desk", "open_seats": "two"}, "open_seats"),
        ("position-rows", {"name": "Desk"}, "open_seats"),
        ("position-rows", {"open_seats": "1"}, "name"),
        ("position-rows", {"identifier": "P1", "open_seats": "1"}, "identifier"),
        ("position-rows", {"identifier": "N1", "open_seats": "1"}, "identifier"),
        ("applicant-rows", {"name": "Bo", "email": "bo@"}, "email"),
        ("applicant-rows", {"name": "Bo", "must_move": "yes"}, "must_move"),
        ("applicant-rows", {"name": "Bo", "must_move": "perhaps"}, "must_move"),
        ("applicant-rows", {"name": "Bo", "priority_class": "0"}, "priority_class"),
    ],
)
def test_one_bad_row_saves_nothing_and_keeps_what_was_typed(paper, client, route, bad, field):
    good = {"name": "<Good>", "identifier": "N1", "open_seats": "1"}
    entries = AuditEntry.objects.count()
    response = post_rows(client, paper, route, [good, bad])
    assert errors_of(response) == [[], [field]]
    assert all(f'value="{text}"' in response.text for text in ["&lt;Good&gt;", *bad.values()])
    assert not paper.positions.filter(identifier="N1")
    assert not paper.applicants.filter(name="<Good>")
    assert (AuditEntry.objects.count(), Round.objects.get().revision) == (entries, paper.revision)


def test_namesakes_are_two_people_but_saving_twice_adds_nobody(paper, client):
    rows = [{"name": "Li Wei"}, {"name": "Li Wei"}]
    post_rows(client, paper, "applicant-rows", rows)
    assert errors_of(post_rows(client, paper, "applicant-rows", rows)) == [["name"], ["name"]]
    assert [each.identifier for each in paper.applicants.filter(name="Li Wei")] == ["A1", "A2"]


def test_a_deleted_applicants_number_is_not_given_again(paper, client, hr):
    post_rows(client, paper, "applicant-rows", [{"name": "Ann"}])
    roster.delete_applicant(paper, applicant(paper, "A1"), hr)
    post_rows(client, paper, "applicant-rows", [{"name": "Bo"}])
    assert paper.applicants.get(name="Bo").identifier == "A2"


def test_an_unknown_position_is_added_only_once_it_is_confirmed(paper, client):
    paper.positions.filter(identifier="P1").update(name="Front desk")
    rows = [
        {"name": "Ann", "current_position": "front  DESK"},
        {"name": "Bo", "current_position": "Post room", "must_move": "是", "priority_class": "1"},
        {"name": "Cy", "current_position": "post  room"},
    ]
    for confirmed in ([], ["Another"]):
        response = post_rows(client, paper, "applicant-rows", rows, unadvertised=confirmed)
        assert response.context["unknown"] == ["Post room"]
        assert paper.positions.count() == 3
    post_rows(client, paper, "applicant-rows", rows, unadvertised=["Post room"])
    assert not position(paper, "Post room").advertised
    added = paper.applicants.exclude(name="")
    assert [(a.current_position.identifier, a.must_move, a.priority_class) for a in added] == [
        ("P1", False, None),
        ("Post room", True, 1),
        ("Post room", False, None),
    ]


def test_a_name_that_two_positions_share_is_not_guessed(paper, client):
    paper.positions.update(name="Clerk")
    rows = [{"name": "Ann", "current_position": text} for text in ("Clerk", "Clerk (P2)")]
    assert errors_of(post_rows(client, paper, "applicant-rows", rows)) == [["current_position"], []]


def test_a_signed_off_round_refuses_rows_and_keeps_them_on_the_page(paper, client):
    Round.objects.update(signed_off=True)
    response = post_rows(client, paper, "applicant-rows", [{"name": "Ann"}])
    assert "signed off and locked" in response.text
    assert 'value="Ann"' in response.text
    assert not paper.applicants.filter(name="Ann")


def test_panels_are_saved_together_and_keep_a_colleagues_change(paper, client, interviewer, hr):
    kim = User.objects.create(username="kim", is_interviewer=True)
    p1, p2, p3 = paper.positions.all()
    p1.interviewers.add(kim)  # by a colleague, after the page was opened
    p2.interviewers.add(kim)
    data = {
        "row": [p1.pk, p2.pk, p3.pk, "x"],
        f"panel-{p1.pk}": [interviewer.pk],
        f"panel-{p2.pk}": [interviewer.pk],
        f"seen-{p2.pk}": str(kim.pk),
        f"panel-{p3.pk}": [hr.pk],  # who is no interviewer
    }
    response = client.post(reverse("panels", args=[paper.pk]), data, follow=True)
    assert "The panels of 2 positions were saved." in response.text
    assert [set(p.interviewers.all()) for p in (p1, p2, p3)] == [
        {kim, interviewer},
        {interviewer},
        set(),
    ]
    assert AuditEntry.objects.filter(detail="interviewers").count() == 2
    assert Round.objects.get().revision == paper.revision


def test_rows_say_who_takes_any_position_in_a_round_with_choices(paper, client):
    Round.objects.update(ranked_choices=True)
    rows = [{"identifier": "N1", "any_position": "Yes"}, {"identifier": "N2"}]
    assert post_rows(client, paper, "applicant-rows", rows).status_code == 302
    assert [applicant(paper, who).any_position for who in ("N1", "N2")] == [True, False]
