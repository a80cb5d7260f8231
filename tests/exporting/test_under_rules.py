"""The exports of rounds with the employer's own rules."""

import csv
import io
from dataclasses import replace
from decimal import Decimal

import openpyxl
from django.urls import reverse

from recruitment.audit.recording import record
from recruitment.exporting import files
from recruitment.exporting.loading import signed_off_data
from recruitment.models import Action
from recruitment.rounds.samples import paper_round
from recruitment.rounds.storing import create_round
from tests.deciding.rounds import MOVING_UP_BEHIND_AN_EMPLOYEE
from tests.results.firm import firm_round
from tests.support.decisions import signed_off


def exported(round_, admin):
    """Sign the round off, and return its workbook's rows by sheet and its plain CSV's rows."""
    signed_off(round_, admin)
    data = signed_off_data(round_)
    book = openpyxl.load_workbook(io.BytesIO(files.workbook(data)))
    plain = csv.DictReader(io.StringIO(files.plain_csv(data).decode("utf-8-sig")))
    return {sheet.title: list(sheet.values) for sheet in book}, list(plain)


def test_the_workbook_has_the_rounds_own_scores_order_and_employees(admin):
    book, plain = exported(create_round("Firm", firm_round(), admin), admin)
    lab = [(row[6], row[7], *row[-2:]) for row in book["By position"] if row[0] == "Lab"]
    assert lab == [(83.4, "Max", 62, 1), (83.4, "Ann", 83.4, None)]
    assert [(row[0], row[2], row[5]) for row in book["Transfers"][1:]] == [
        ("Ann", "Store", "Lab"),
        ("Max", "Store", "Lab"),
    ]
    assert [row[0] for row in book["Not placed"] if "Store" in row] == ["Oz"]
    assert book["Vacancies"][1:] == []  # Ann's seat in Store is not advertised
    scores = [row[-1] for row in book["Placements"][1:] if row[-1]]
    mean = dict(book["Summary"])["Mean score of the newly placed"]
    assert mean == round(sum(scores) / len(scores), 2) == 71.6
    stayers = [row for row in book["Placements"] if row[3] == "Stays"]
    assert {row[-1] for row in stayers} == {None}
    assert all(row[5] == row[4] for row in stayers)  # a position without a name
    assert book["Asked and stay"][1:] == []  # Pat stays, but named no position
    assert book["Placements"][0][-2:] == ("Choice rank", "Their score")
    assert list(plain[0].items())[-3:] == [
        ("Choice rank", "1"),
        ("Their rating", ""),
        ("Their score", "83.4"),
    ]


def test_an_employee_who_does_not_get_their_move_has_a_reason(admin):
    book, _plain = exported(create_round("Spring", MOVING_UP_BEHIND_AN_EMPLOYEE, admin), admin)
    [(who, *_rest, position, why)] = [row[:6] for row in book["Asked and stay"][1:]]
    assert (who, position) == ("Eva", "Lab")
    assert "against their 8" in why


def test_only_the_plain_csv_keeps_ratings_out_of_ten(admin):
    data = paper_round()
    data = replace(data, rules=replace(data.rules, rating_maximum=Decimal(20)))
    book, plain = exported(create_round("Twenty", data, admin), admin)
    assert (book["Placements"][1][-2], plain[0]["Their rating"]) == (6.9, "3.45")


def test_the_seed_its_changes_and_the_rules_are_in_the_workbook_and_the_report(admin, client_of):
    round_ = create_round("Firm", firm_round(), admin)
    for before, after in (("winter", "thaw"), ("thaw", "spring")):
        change = {"detail": "lottery_seed", "before": before, "after": after}
        record(Action.ROUND_CHANGED, admin, round_, **change)
    record(Action.ROUND_CHANGED, admin, round_, detail="name", before="Old", after="Firm")
    book, _plain = exported(round_, admin)
    report = client_of(admin).get(reverse("report", args=[round_.pk])).text
    for text in (report, " ".join(str(value) for _item, value in book["Rules and matching"])):
        assert text.index("from “winter” to “thaw”") < text.index("from “thaw” to “spring”")
        assert text.count("admin changed the seed") == 2
        assert "SHA-256 of the UTF-8 text “spring:”" in text
        assert "The score is out of 100: Test 40%, Panel 60%." in text
