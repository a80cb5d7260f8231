"""Downloading and publishing the outcome."""

import csv
import io
from dataclasses import replace
from decimal import Decimal

import openpyxl
import pytest
from django.urls import reverse

from matching_engine import Applicant, Rating
from recruitment.deciding.publishing import publish
from recruitment.deciding.signing_off import sign_off_option
from recruitment.models import Action, Link
from recruitment.rounds.samples import paper_round
from recruitment.rounds.storing import create_round
from tests.support.decisions import FIRST_OPTION, answer, published_outcome, refill, signed_off
from tests.support.rounds import applicant, finished_run


@pytest.fixture
def fetch(admin, client_of):
    client = client_of(admin)
    return lambda round_, kind: client.get(reverse("export-file", args=[round_.pk, kind]))


def sheets(response):
    book = openpyxl.load_workbook(io.BytesIO(response.content))
    assert not any(cell.data_type == "f" for sheet in book for row in sheet for cell in row)
    return {sheet.title: list(sheet.values)[1:] for sheet in book}


def test_the_workbook_tells_the_whole_decision(paper, admin, fetch):
    signed_off(paper, admin)
    book = sheets(fetch(paper, "workbook"))
    assert list(book) == [
        "Summary",
        "Placements",
        "Transfers",
        "By position",
        "Reserves",
        "Scores",
        "Not placed",
        "Asked and stay",
        "Vacancies",
        "Rules and matching",
    ]
    summary, run = dict(book["Summary"]), dict(book["Rules and matching"])
    assert (summary["By"], summary["Why"]) == ("admin", "Best for the applicants")
    assert run["Applicants’ satisfaction, total"] == 25.3
    assert summary["Anybody passed over?"].startswith("Nobody is passed over")
    assert {row[0]: row[4] for row in book["Placements"]} == FIRST_OPTION
    assert [row[0] for row in book["Transfers"]] == ["A11", "A12", "A21"]
    assert book["Not placed"][0][4:6] == (
        "P2",
        "It filled with people scoring at least 7.4, against their 6.6.",
    )
    assert (run["Number that starts the search"], run["Lottery seed"]) == (0, paper.lottery_seed)
    assert (None, "The score is out of 10: Written 40%, Interview 60%.") in book[
        "Rules and matching"
    ]
    assert run["Proof status"].startswith("Complete")
    assert paper.audit_entries.get(action=Action.EXPORTED).detail == "workbook"


def test_after_a_decline_the_figures_and_reasons_are_those_of_today(paper, admin, fetch):
    signed_off(paper, admin)
    answer(paper, "E2", "declined", admin)
    book = sheets(fetch(paper, "workbook"))
    summary = dict(book["Summary"])
    assert (summary["Newly placed"], summary["Still free"]) == (4, 1)
    assert dict(book["Rules and matching"])["Applicants’ satisfaction, total"] == 19.9
    assert summary["Anybody passed over?"].startswith("As the offers now stand")
    [(position, *_figures, why)] = book["Vacancies"]
    assert position == "P1"
    assert why.startswith("1 person could take it in a refill.")
    assert "1 person declined it." in why
    reasons = {row[0]: " ".join(row[5:]) for row in book["Not placed"]}
    assert "P1: They declined an offer of it." in reasons["E2"]
    assert "P1: A seat has come free" in reasons["E3"]


def test_an_outcome_with_every_offer_declined_is_not_called_stable(paper, admin, fetch):
    signed_off(paper, admin)
    for who in ("E1", "E2", "A11", "A21", "A12"):
        answer(paper, who, "declined", admin)
    summary = dict(sheets(fetch(paper, "workbook"))["Summary"])
    assert summary["Anybody passed over?"].endswith("claim is passed over.")


def test_after_a_refill_the_export_keeps_the_decision_and_its_run(paper, admin, fetch):
    signed_off(paper, admin)
    answer(paper, "E2", "declined", admin)
    sign_off_option(refill(paper, admin), 1, "Next in line", admin)
    book = sheets(fetch(paper, "workbook"))
    summary = dict(book["Summary"])
    assert summary["Why"] == "Best for the applicants"
    refills = [value for name, value in book["Summary"] if name and name.startswith("Refill")]
    assert refills == ["Option 1 of matching 2, signed off by admin: Next in line"]
    assert [value for name, value in book["Rules and matching"] if name == "Options found"] == [
        4,
        1,
    ]
    assert [row[9] for row in book["Placements"][-2:]] == ["Declined: P1", "No reply yet"]


def test_text_stays_text_in_every_file(admin, fetch):
    data = paper_round()
    names = {"A11": "=1+1", "A21": "<r>x</r>", "A12": '王芳;\t"Wang"'}

    def renamed(rows, field):
        return tuple(row._replace(**{field: "007"}) if row[0] == "A11" else row for row in rows)

    people = [a._replace(name=names.get(a.id, "")) for a in data.applicants]
    data = replace(
        data,
        applicants=renamed(people, "id"),
        ratings=renamed(data.ratings, "applicant"),
        marks=renamed(data.marks, "applicant"),
    )
    round_ = create_round('春季/"1"', data, admin)
    signed_off(round_, admin)

    written = [row[:2] for row in sheets(fetch(round_, "workbook"))["Placements"][:3]]
    assert written == [("007", "=1+1"), ("A12", names["A12"]), ("A21", names["A21"])]
    plain, excel = fetch(round_, "csv"), fetch(round_, "excel-csv")
    assert plain["Content-Disposition"].startswith("attachment; filename*=utf-8''%E6%98%A5")
    assert plain.content.startswith(b"\xef\xbb\xbf")
    assert excel.content.startswith(b"\xff\xfe")
    for text, dialect, identifier in [
        (plain.content.decode("utf-8-sig"), "excel", "007"),
        (excel.content.decode("utf-16"), "excel-tab", '="007"'),
    ]:
        rows = [row[:2] for row in csv.reader(io.StringIO(text), dialect)]
        assert rows[1:3] == [[identifier, "'=1+1"], ["A12", names["A12"]]]


def test_the_export_page_leads_to_every_file(paper, admin, client_of):
    signed_off(paper, admin)
    page = client_of(admin).get(reverse("export", args=[paper.pk])).text
    urls = [reverse("export-file", args=[paper.pk, k]) for k in ("workbook", "csv", "excel-csv")]
    urls += [reverse(name, args=[paper.pk]) for name in ("report", "list-to-publish")]
    assert [url for url in urls if f'href="{url}"' not in page] == []


def test_only_an_admin_exports_and_only_what_is_signed_off(paper, recruiter, client_of, fetch):
    assert fetch(paper, "workbook").status_code == 409
    signed_off(paper, recruiter)
    assert fetch(paper, "pdf").status_code == 404
    theirs = client_of(recruiter).get(reverse("export-file", args=[paper.pk, "csv"]))
    assert theirs.status_code == 403
    assert not paper.audit_entries.filter(action=Action.EXPORTED).exists()


def test_the_outcome_shows_only_while_it_is_published(paper, admin, client_of):
    paper.positions.filter(identifier="P3").update(name="Buyer")
    sign_off, person = signed_off(paper, admin), applicant(paper, "E1")
    client, url = client_of(admin), reverse("publish", args=[paper.pk])
    assert client.post(url, {"choice": sign_off.pk + 1}).status_code == 409
    assert published_outcome(person) is None
    assert "5 offers have no reply yet" in client.post(url, {"choice": sign_off.pk}).text
    assert published_outcome(person) is None
    client.post(url, {"choice": sign_off.pk, "confirmed": ""})
    assert published_outcome(person) == ("Buyer", False, "open", [])
    client.post(url, {"unpublish": ""})
    assert published_outcome(person) is None
    actions = [entry.action for entry in paper.audit_entries.all()[:2]]
    assert actions == [Action.UNPUBLISHED, Action.PUBLISHED]


@pytest.mark.parametrize(
    ("said", "words"),
    [
        ("open", "You are offered:"),
        ("accepted", "You have accepted the offer of:"),
        ("declined", "You declined the offer of P3."),
        ("withdrawn", "You have left the round."),
    ],
)
def test_a_published_outcome_says_what_became_of_the_offer(paper, admin, client, said, words):
    publish(paper, signed_off(paper, admin).pk, admin)
    answer(paper, "E1", said, admin)
    page = client.get(Link.objects.create(applicant=applicant(paper, "E1")).get_absolute_url()).text
    assert words in page
    assert "been placed" not in page


def test_nobody_joins_before_accepting_and_names_and_times_are_whole(paper, admin, fetch, settings):
    settings.TIME_ZONE = "Asia/Shanghai"
    admin.name = "Ada"
    admin.save()
    paper.positions.filter(identifier="P1").update(name="Buyer")
    signed_off(paper, admin)
    answer(paper, "A11", "accepted", admin)
    answer(paper, "E2", "declined", admin)
    book = sheets(fetch(paper, "workbook"))
    rows, summary = {row[0]: row for row in book["Placements"]}, dict(book["Summary"])
    outcomes = [rows[who][3] for who in ("A11", "A12", "E1")]
    assert outcomes == ["Moves", "Offered a transfer", "Offered a position"]
    assert rows["E2"][9] == "Declined: Buyer (P1)"
    assert summary["By"] == "Ada (admin)"
    assert summary["When"].endswith("(UTC+8)")


def test_people_without_a_choice_are_told_apart(admin, fetch):
    data = paper_round()
    empty = (None,) * len(data.criteria)
    ratings = (Rating("X1", "P1", (Decimal(5), *empty[1:])), Rating("X2", "P1", empty, True))
    people = tuple(Applicant(who, None) for who in ("X1", "X2", "X3"))
    data = replace(data, applicants=data.applicants + people, ratings=data.ratings + ratings)
    round_ = create_round("Late", data, admin)
    sign_off_option(finished_run(round_, admin, leave_out_incomplete=True), 1, "Time is up", admin)
    assert [row[5] for row in sheets(fetch(round_, "workbook"))["Not placed"][-3:]] == [
        "They did not finish rating any position that they might accept.",
        "They would not accept any of the positions that they rated.",
        "They did not rate any position.",
    ]
