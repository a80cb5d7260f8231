"""Open seats, positions that are not advertised, and what sets an applicant apart."""

import pytest
from django.urls import reverse

from matching_engine.precedence import lottery_ticket
from recruitment.models import Action, Round
from recruitment.rounds.entry_counts import count_entries
from recruitment.rounds.loading import load_round
from tests.support.rounds import applicant, position


class Pages:
    """Sends the forms as a browser does: every field as it was shown, but for the changes."""

    def __init__(self, client, round_):
        self.client, self.round = client, round_

    def url(self, name, member=None):
        return reverse(name, args=[self.round.pk, *([member.pk] if member else [])])

    def opened(self, url):
        form = self.client.get(url).context["form"]
        return {field.name: field.value() for field in form}

    def send(self, url, values):
        posted = {name: value for name, value in values.items() if value is not None}
        return self.client.post(url, posted, follow=True)

    def change(self, url, **changes):
        return self.send(url, self.opened(url) | changes)

    def add_applicant(self, identifier, **values):
        return self.change(self.url("add-applicant"), identifier=identifier, **values)

    def change_applicant(self, who, /, **changes):
        return self.change(self.url("edit-applicant", applicant(self.round, who)), **changes)

    def change_position(self, where, /, **changes):
        return self.change(self.url("edit-position", position(self.round, where)), **changes)


@pytest.fixture
def pages(hr, client_of, paper):
    return Pages(client_of(hr), paper)


def quotas(round_):
    return {each.id: each.quota for each in load_round(round_).positions}


def tickets(round_):
    data = load_round(round_)
    return {each.id: lottery_ticket(each, data.rules.lottery_seed) for each in data.applicants}


def trail(round_, action):
    entries = round_.audit_entries.filter(action=action)
    return set(entries.values_list("detail", "before", "after"))


def test_the_quota_follows_the_employees_and_the_open_seats_stay(paper, pages):
    pages.add_applicant("A22", current_position=position(paper, "P2").pk)
    assert quotas(paper) == {"P1": 2, "P2": 2, "P3": 2}
    pages.change_applicant("A22", current_position=position(paper, "P3").pk)
    assert quotas(paper) == {"P1": 2, "P2": 1, "P3": 3}
    pages.change_applicant("A22", must_move=True)
    pages.client.post(pages.url("delete-applicant", applicant(paper, "A11")))
    assert quotas(paper) == {"P1": 1, "P2": 1, "P3": 2}
    assert [each.open_seats for each in paper.positions.all()] == [0, 0, 2]


def test_open_seats_come_on_top_of_those_that_employees_hold(paper, pages):
    form = pages.client.get(pages.url("edit-position", position(paper, "P1")))
    assert "besides 2 held by employees who applied" in form.text
    pages.change_position("P1", open_seats=3)
    pages.change(pages.url("add-position"), identifier="P4", open_seats=1)
    assert quotas(paper) == {"P1": 5, "P2": 1, "P3": 2, "P4": 1}
    assert trail(paper, Action.POSITION_CHANGED) == {("open_seats", "0", "3")}
    assert trail(paper, Action.POSITION_ADDED) == {("open_seats", "", "1")}


def test_open_seats_that_are_not_advertised_get_a_warning_and_do_not_count(paper, pages):
    response = pages.change_position("P3", advertised=None)
    assert "It is not advertised, so its open seats stay empty." in response.text
    assert (count_entries(paper).positions, count_entries(paper).seats) == (2, 0)
    response = pages.change_position("P1", advertised=None)
    assert "stay empty" not in response.text
    assert [each.identifier for each in response.context["page"]] == ["P2", "P1", "P3"]


def test_a_description_keeps_its_lines_and_leaves_runs_up_to_date(paper, pages):
    pages.change_position("P3", description="Buys.\r\n\r\n<b>", location="Oslo", manager="Bo")
    assert load_round(paper).positions[2][5:] == ("Buys.\n\n<b>", "Oslo", "Bo")
    assert Round.objects.get().revision == 0


def test_a_stale_tab_undoes_neither_a_tick_nor_a_description(paper, pages):
    pages.change_position("P3", description="One\r\nTwo")
    edit = pages.url("edit-position", position(paper, "P3"))
    opened = pages.opened(edit)
    pages.change_position("P3", description="Three", advertised=None)
    pages.send(edit, opened | {"name": "Buyer"})
    saved = position(paper, "P3")
    assert (saved.name, saved.description, saved.advertised) == ("Buyer", "Three", False)


def test_a_current_position_that_is_not_advertised_is_added_once_by_name(paper, pages):
    pages.add_applicant("W1", current_position="other", other_position="Warehouse")
    pages.change_applicant("E1", current_position="other", other_position="ｗarehouse")
    [added] = paper.positions.filter(advertised=False)
    assert (str(added), added.open_seats) == ("Warehouse", 0)
    assert {each.identifier for each in added.employees.all()} == {"W1", "E1"}
    assert count_entries(paper).positions == 3


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"current_position": "other"}, "Say which position they hold."),
        ({"current_position": "other", "other_position": "p1"}, "P1 is advertised."),
        ({"current_position": "other", "other_position": "X", "identifier": "E1"}, "already used"),
        ({"must_move": True}, "Choose their current position."),
        ({"priority_class": 0}, "greater than or equal to 1"),
    ],
)
def test_a_refused_applicant_leaves_nothing_behind(paper, pages, values, words):
    before = load_round(paper)
    response = pages.change(pages.url("add-applicant"), **{"identifier": "N1"} | values)
    assert words in response.text
    assert load_round(paper) == before


def test_any_position_is_asked_only_with_ranked_choices(paper, pages):
    pages.change_applicant("A11", any_position=True)
    assert not applicant(paper, "A11").any_position
    Round.objects.update(ranked_choices=True)
    pages.change_applicant("A11", any_position=True, must_move=True, priority_class=1)
    assert trail(paper, Action.APPLICANT_CHANGED) == {
        ("any_position", "False", "True"),
        ("must_move", "False", "True"),
        ("priority_class", "", "1"),
    }
    pairs = applicant(paper, "A11").pairs
    assert set(pairs.values_list("position__identifier", flat=True)) == {"P2", "P3"}


def test_an_employee_who_said_nothing_is_not_listed_as_complete(paper, pages):
    response = pages.add_applicant("A22", current_position=position(paper, "P2").pk)
    assert response.text.count("No ratings yet") == 1


def test_a_draw_survives_corrected_identifiers_and_is_usual_again_with_the_first(paper, pages):
    drawn = tickets(paper)["E1"]
    for before, after in [("E1", "E7"), ("E7", "E8"), ("E8", "E1")]:
        pages.change_applicant(before, identifier=after)
        assert tickets(paper)[after] == drawn
    assert applicant(paper, "E1").lottery_ticket == ""


def test_those_who_take_over_an_identifier_draw_tickets_of_their_own(paper, pages):
    drawn = tickets(paper)["E1"]
    for corrected in ["E7", "E8"]:
        pages.change_applicant("E1", identifier=corrected)
        pages.add_applicant("E1")
    assert tickets(paper)["E7"] == drawn
    assert len(set(tickets(paper).values())) == 8
