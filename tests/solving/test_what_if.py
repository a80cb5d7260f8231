from decimal import Decimal

import pytest
from django.urls import reverse

from recruitment.deciding.sign_off_state import current_state
from recruitment.deciding.signing_off import sign_off_option
from recruitment.rounds.loading import load_round
from recruitment.solving.decoded_runs import snapshot_of
from tests.support.decisions import answer, refill, seats, solved
from tests.support.rounds import finished_run


@pytest.fixture
def ask(paper, recruiter, client_of):
    paper.applicants.filter(identifier__in=["E1", "E2"]).update(name="Li Wei")
    paper.applicants.filter(identifier="E3").update(name="Ada")
    finished_run(paper, recruiter)
    client = client_of(recruiter)

    def post(number=1, **values):
        return client.post(reverse("what-if", args=[paper.pk, number]), values)

    return post


def pair(row, who, where, rule="pin"):
    return {f"who_{row}": who, f"where_{row}": where, f"rule_{row}": rule}


@pytest.mark.parametrize(
    ("values", "reason"),
    [
        ({}, "Nothing is changed"),
        (pair(0, "E1", "P1"), "they were rejected for it"),
        (pair(0, "ada", "P2"), "must keep a seat for A21"),
        (pair(0, "E1", "P3") | pair(1, "E2", "P3") | pair(2, "A11", "P3"), "too few seats"),
        (pair(0, "A11", "P1", "rule_out"), "an employee can always keep"),
        (pair(0, "E1", "P3") | pair(1, "E1", "P3", "rule_out"), "both pinned"),
        (pair(0, "A11", "P3") | pair(1, "A11", "P1"), "another position above"),
        (pair(0, "Li Wei", "P3"), "Several have this name"),
        (pair(0, "E9", "P3"), "Choose one from the list"),
        ({"of_0": "P1", "seats_0": "-1"}, "greater than or equal to 0"),
        ({"of_0": "P1"}, "Give the number of open seats"),
        ({"weight_0": "0", "weight_1": "0"}, "cannot all be 0"),
        ({"weight_0": ""}, "This field is required"),
        ({"score_step": "0"}, "Score step: use a number above 0"),
    ],
)
def test_a_change_that_cannot_work_is_refused_with_the_reason(paper, ask, values, reason):
    assert reason in ask(**values).text
    assert paper.runs.count() == 1


def test_what_ifs_build_on_each_other_and_leave_the_round_alone(paper, ask, recruiter, client_of):
    before = load_round(paper)
    for _double_click in range(2):
        assert ask(of_0="P2", seats_0="1", weight_0="0.5").status_code == 302
    solved(paper.runs.get(number=2))
    ask(2, **pair(0, "Ada (E3)", "P2"), weight_0="0.5", undo=[1])
    third = solved(paper.runs.get(number=3))

    snapshot = snapshot_of(third)
    assert snapshot.constraints.pins == {"E3": "P2"}
    assert (snapshot.quotas["P2"], snapshot.data.rules.parts[0].weight) == (2, Decimal("0.4"))
    assert load_round(paper) == before
    assert not third.is_out_of_date
    page = client_of(recruiter).get(reverse("results", args=[paper.pk, 3])).text
    assert "Ada (E3) is pinned to P2." in page
    assert "P2 has 1 open seat instead of 0." in page
    assert "The weight of" not in page
    assert "Compare with matching 2" in page


def test_two_incumbents_can_be_pinned_to_each_others_seats(paper, ask):
    assert ask(**pair(0, "A11", "P2"), **pair(1, "A21", "P1")).status_code == 302


def test_a_pin_that_passes_somebody_over_is_said_to_the_end(paper, ask, admin, client_of):
    ask(**pair(0, "E2", "P3"), **pair(1, "E3", "P2", "rule_out"))
    run, client = solved(paper.runs.get(number=2)), client_of(admin)
    pages = [client.get(reverse(name, args=[paper.pk, 2, 1])) for name in ("option", "sign-off")]
    sign_off_option(run, 1, "Promised", admin)
    report = client.get(reverse("report", args=[paper.pk]))
    assert all("This option passes somebody over." in page.text for page in pages)
    assert "A pin passes over somebody’s claim." in report.text
    for page in [*pages, report]:
        assert "Li Wei (E2) is pinned to P3." in page.text
        assert "is passed over for P3" in page.text

    answer(paper, "E2", "declined", admin)
    refilled = refill(paper, admin)
    assert snapshot_of(refilled).constraints.ruled_out == {("E2", "P3"), ("E3", "P2")}
    sign_off_option(refilled, 1, "Refilled", admin)
    assert seats(paper)["E2"] != "P3"
    assert current_state(paper).origin == run
    # What was signed off is no change to undo in a what-if on the refill.
    assert client.get(reverse("what-if", args=[paper.pk, 3])).context["form"].changes == []


def test_a_pin_to_guaranteed_seats_comes_with_one_more(paper, recruiter, client_of):
    finished_run(paper, recruiter)
    for position, open_seats in [("P2", 1), ("P3", None)]:
        query = {"applicant": "E3", "position": position}
        page = client_of(recruiter).get(reverse("what-if", args=[paper.pk, 1], query=query))
        assert page.context["form"].initial.get("seats_0") == open_seats


def test_a_position_is_found_whatever_the_width_of_its_brackets(paper, recruiter, client_of):
    paper.positions.filter(identifier="P3").update(name="采购（北京）")
    finished_run(paper, recruiter)
    values = {"of_0": "采购(北京)", "seats_0": 3}
    client_of(recruiter).post(reverse("what-if", args=[paper.pk, 1]), values)
    assert snapshot_of(paper.runs.first()).quotas["P3"] == 3


def test_an_unstable_option_is_flagged_before_it_is_opened(paper, ask, recruiter, client_of):
    ask(**pair(0, "E3", "P2"), **pair(1, "A21", "P3"))
    solved(paper.runs.first())
    client = client_of(recruiter)
    results = client.get(reverse("results", args=[paper.pk, 2])).text
    assert "passes somebody over" in results.lower()
    assert "No better fair outcome exists" not in results
    compared = client.get(reverse("compare", args=[paper.pk], query={"option": ["1.1", "2.1"]}))
    assert compared.text.count("Passes somebody over") == 1
