"""Reserve lists, the list to publish, and the outcome that HR reads."""

import io
from dataclasses import replace

import openpyxl
import pytest
from django.urls import reverse

from recruitment.deciding.sign_off_state import current_state
from recruitment.deciding.signing_off import sign_off_option
from recruitment.exporting.loading import load_export_data
from recruitment.exporting.position_lists import position_lists
from recruitment.models import Action, PartException
from recruitment.rounds.storing import create_round
from tests.deciding.rounds import MOVING_UP
from tests.results.firm import firm_round
from tests.results.small_rounds import small_round
from tests.support.decisions import answer, refill, signed_off
from tests.support.page_text import text_of
from tests.support.rounds import finished_run
from tests.support.ruled_round import random_round


def lists_of(round_):
    current = load_export_data(round_, current_state(round_)).current
    return {each.position.id: each for each in position_lists(current)}


def in_line(round_, position):
    reserves = lists_of(round_)[position].reserves
    return [(each.person.applicant.id, each.place_text) for each in reserves]


def test_nobody_is_a_reserve_who_failed_declined_or_withdrew(firm, admin):
    signed_off(firm, admin)
    assert in_line(firm, "Lab") == [("Bo", "Reserve 1")]
    assert in_line(firm, "Desk")[1] == ("Hal", "Reserve 2")  # the same score, but a worse Panel
    assert in_line(firm, "Store") == []
    answer(firm, "Max", "declined", admin)
    answer(firm, "Bo", "withdrawn", admin)
    assert in_line(firm, "Lab") == []


def test_people_whom_the_rules_leave_level_share_a_place(admin):
    data = firm_round()
    round_ = create_round("No tie rules", replace(data, rules=replace(data.rules, ties=())), admin)
    signed_off(round_, admin)
    assert [text for _who, text in in_line(round_, "Desk")] == ["Reserve 1 (shared)"] * 2


@pytest.mark.parametrize("seed", range(3))
def test_the_reserves_are_those_who_lost_to_others_in_the_order_of_the_rules(admin, seed):
    data = random_round(seed)
    round_ = create_round("Random", data, admin)
    sign_off_option(finished_run(round_, admin, leave_out_incomplete=True), 1, "Fair", admin)
    lost = {"lower_priority", "outscored", "lost_tie_rule", "lost_lottery", "incumbents_stay"}
    for position, listing in lists_of(round_).items():
        if listing.position.quota:
            reason = listing.current.option.explainer.reason
            losers = {
                each.id for each in data.applicants if reason(each.id, position).value in lost
            }
            assert {each.person.applicant.id for each in listing.reserves} == losers
        order = [
            (each.person.applicant.priority_class or 9, -each.score) for each in listing.reserves
        ]
        assert order == sorted(order)


def test_the_list_to_publish_has_just_the_columns_picked(firm, admin, client_of):
    def fetch(kind, *columns, reserves=""):
        query = {"as": kind, "columns": columns, "reserves": reserves}
        return client_of(admin).get(reverse("list-to-publish", args=[firm.pk]), query)

    assert fetch("page", "name").status_code == 302
    signed_off(firm, admin)
    content = fetch("workbook", "identifier", "parts", "score", reserves=1).content
    header, *rows = openpyxl.load_workbook(io.BytesIO(content)).active.values
    assert header[2:] == (
        "Outcome",
        "Identifier",
        "Test",
        "Panel",
        "Service (0.5 points for each)",
        "Score",
    )
    assert [row[2:] for row in rows if row[0] == "Lab"] == [
        ("Placed", "Max", 62, 62, 0, 62),
        ("Placed", "Ann", 80, 82.33, 4, 83.4),
        ("Reserve 1", "Bo", 80, 80, 0, 80),
    ]
    assert "Hal" not in [row[3] for row in rows]
    text = text_of(fetch("page", "name").text)
    assert "Lab Placed Maxra McMax Placed Annra McAnn Reserve 1 Bora McBo" in text
    assert not any(each in text for each in ("83.4", "McCy", "McEd", "McPat", "Store"))
    assert "Show the identifier, the name or both." in fetch("page", "score").text
    firm.applicants.filter(identifier="Bo").update(name="")
    assert "Some people have no name." in fetch("page", "name").text
    exported = firm.audit_entries.filter(action=Action.EXPORTED)
    assert [entry.detail for entry in exported] == ["list-page", "list-workbook"]


def printed_list(round_, client):
    query = {"as": "page", "columns": ["identifier", "parts", "score"]}
    return text_of(client.get(reverse("list-to-publish", args=[round_.pk]), query).text)


def test_the_list_says_why_a_reserve_is_ahead_and_which_seats_are_free(admin, client_of):
    round_, client = create_round("Spring", MOVING_UP, admin), client_of(admin)
    signed_off(round_, admin)
    answer(round_, "Top", "declined", admin)
    text = printed_list(round_, client)
    assert "Reserve 2 Low 5.5 5.5 5.5 1 seat is not filled." in text
    assert "Placed Mia 8.0 8.0 8.0" in text
    assert "is ahead" not in text
    sign_off_option(refill(round_, admin), 1, "Next", admin)
    assert "Mia 7.4 7.4 7.4 A reserve is ahead of somebody placed." in printed_list(round_, client)


def test_the_list_has_no_mark_of_a_part_that_does_not_count_at_the_position(admin, client_of):
    round_ = create_round("Spring", MOVING_UP, admin)
    written, desk = round_.parts.first(), round_.positions.get(identifier="Desk")
    PartException.objects.create(part=written, position=desk, weight=0)
    signed_off(round_, admin)
    text = printed_list(round_, client_of(admin))
    assert "Placed Top 9.0 9.0 9.0" in text
    assert "Placed Mia 8.0 8.0 Reserve" in text


def test_a_reserve_behind_an_equal_score_is_told_apart_by_the_rule(admin):
    data = small_round({"P": 1}, [("Top", "P", 9, 9), ("Ann", "P", 9, 7), ("Bo", "P", 9, 7)])
    data = replace(data, rules=replace(data.rules, ties=("lottery",), lottery_seed="spring"))
    round_ = create_round("Spring", data, admin)
    signed_off(round_, admin)
    [listing] = position_lists(load_export_data(round_, current_state(round_)).current)
    assert [each.tie_text for each in listing.reserves] == ["", "Same score, behind by lot"]


def test_hr_reads_the_outcome_as_it_stands_and_each_persons_reasons(firm, hr, admin, client_of):
    def read(name, **query):
        return text_of(client_of(hr).get(reverse(name, args=[firm.pk]), query, follow=True).text)

    assert "Nothing is signed off" in read("outcome-reasons", applicant="Bo")
    signed_off(firm, admin)
    assert "Annra McAnn (Ann) 83.4 Reserves 1 Bora McBo (Bo) 80" in read("outcome")
    assert "McBo" not in read("outcome", q="McHal")
    assert "McHal" in read("outcome", q="McHal")
    assert "McHal" not in read("outcome-people", q="McBo")
    assert "Nothing matches" in read("outcome-reasons", applicant="Zed")
    ann = read("outcome-reasons", applicant="Ann")
    assert "Lowest and highest dropped: 70 99" in ann
    assert "They got Lab, which they put ahead of it." in ann
    assert "They were not considered for it: No licence" in read("outcome-reasons", applicant="Ed")
    answer(firm, "Max", "declined", admin)
    assert "A seat has come free" in read("outcome-reasons", applicant="Bo")
    assert "Declined: Lab" in read("outcome-people", q="Max")
