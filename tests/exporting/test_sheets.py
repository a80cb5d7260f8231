"""Every cell of the workbook, against values worked out from the paper's tables.

A rating is the person's three ratings times their weights, and a score is 0.4 × the written mark
plus 0.6 × the interview mark. Each pair is written rating / score; - is a rejection.

         P1         P2         P3
    A11  1.3 / 10   6.9 / 7.4  5.5 / 8.4
    A12  1.8 / 10   4.4 / 7.6  6.7 / 9
    A21  1.3 / 6.8  1.3 / 10   7.1 / 7.6
    E1   6.8 / -    2.6 / 8.6  5 / 8.4
    E2   5.4 / 7.6  7.3 / -    4 / 7
    E3   2.8 / 6    7.2 / 6.6  5 / -
"""

import csv
import io
from dataclasses import replace
from datetime import UTC, datetime

import openpyxl
import pytest
from django.urls import reverse

from matching_engine import Position
from matching_engine.explanation import Explainer
from recruitment.deciding.signing_off import reopen, sign_off_option
from recruitment.exporting import files
from recruitment.exporting.loading import signed_off_data
from recruitment.rounds.loading import load_round
from recruitment.rounds.rule_sentences import rule_sentences
from recruitment.rounds.rules_in_use import in_use_now
from recruitment.rounds.samples import paper_round
from recruitment.rounds.storing import create_round
from recruitment.solving.decoded_runs import result_of
from tests.support.decisions import answer, answer_by_way_out, refill, signed_off
from tests.support.rounds import finished_run

P1, P2, P3 = ("P1", "Buyer", "Supply"), ("P2", "Clerk", "Office"), ("P3", "Driver", "Fleet")
NAMES = {"A11": "Ann", "A12": "Bo", "A21": "Cy", "E1": "Di", "E2": "Ed", "E3": "Flo"}
A11, A12, A21, E1, E2, E3 = NAMES.items()
OPEN, TO_MOVE, TO_JOIN = "No reply yet", "Offered a transfer", "Offered a position"
SEATS = ("Open seats", "Left by transfers", "Newly placed")
REJECTED = "They were rejected for it in “Interview”."


@pytest.fixture
def round_(paper, admin, recruiter):
    """The paper's round with names, its first option signed off, and one offer accepted."""
    for identifier, name, department in (P1, P2, P3):
        paper.positions.filter(identifier=identifier).update(name=name, department=department)
    for identifier, name in NAMES.items():
        paper.applicants.filter(identifier=identifier).update(name=name, email=f"{name}@x.test")
    sign_off_option(finished_run(paper, recruiter, seed=7), 1, "Fairest", admin)
    answer(paper, "A11", "accepted", admin)
    return paper


@pytest.fixture
def book(round_, admin):
    """Download the workbook as it is at that moment."""

    def load(of=round_):
        data = replace(signed_off_data(of), made_at=at(hour=12))
        return openpyxl.load_workbook(io.BytesIO(files.workbook(data)))

    return load


def at(hour):
    return datetime(2026, 3, 1, hour, tzinfo=UTC)


def section(sheet, title):
    """The rows under one heading of a sheet of facts."""
    rows = list(sheet.values)
    rest = rows[rows.index((title, None)) + 1 :]
    return rest[: next((n for n, (_name, value) in enumerate(rest) if value is None), None)]


def test_summary(round_, book):
    round_.sign_offs.update(chosen_at=at(hour=10))
    assert list(book()["Summary"].values) == [
        ("Item", "Value"),
        ("The decision", None),
        ("Round", "Spring"),
        ("Signed off", "Option 1 of matching 1"),
        ("By", "admin"),
        ("When", "1 March 2026, 10:00 (UTC)"),
        ("Why", "Fairest"),
        ("State as of", "1 March 2026, 12:00 (UTC)"),
        (
            "Anybody passed over?",
            "Nobody is passed over for somebody with a weaker claim, leaving aside declined "
            "offers, applications that were ruled out, and people who left the round.",
        ),
        ("The outcome in figures", None),
        ("Applicants", 6),
        ("Newly placed", 5),
        ("First choices", 2),
        ("Not placed", 1),
        ("Transfers", 3),
        ("Employees who stay", 0),
        ("Open seats", 2),
        ("Left by transfers", 3),
        ("Still free", 0),
        ("Mean rating of the newly placed", 5.06),
        ("Mean score of the newly placed", 7.84),
        ("Offers without a reply", 4),
        ("Offers accepted", 1),
    ]


def test_placements(book):
    header, *rows = book()["Placements"].values
    assert header == (
        *("Applicant", "Name", "Email", "Outcome", "Position", "Position name", "Department"),
        *("Previous position", "Previous position name", "Offer"),
        *("Choice rank", "Their rating", "Their score"),
    )
    assert rows == [
        (*A11, "Ann@x.test", "Moves", *P2, "P1", "Buyer", "Accepted", 1, 6.9, 7.4),
        (*A12, "Bo@x.test", TO_MOVE, *P3, "P1", "Buyer", OPEN, 1, 6.7, 9),
        (*A21, "Cy@x.test", TO_MOVE, *P1, "P2", "Clerk", OPEN, 2, 1.3, 6.8),
        (*E1, "Di@x.test", TO_JOIN, *P3, None, None, OPEN, 2, 5, 8.4),
        (*E2, "Ed@x.test", TO_JOIN, *P1, None, None, OPEN, 2, 5.4, 7.6),
        (*E3, "Flo@x.test", "Not placed", *[None] * 9),
    ]


def test_transfers(book):
    header, *rows = book()["Transfers"].values
    assert header == (
        *("Applicant", "Name", "Previous position", "Previous position name"),
        *("Previous department", "Position", "Position name", "Department", "Offer"),
        *("Their rating before", "Their rating now"),
    )
    assert rows == [
        (*A11, *P1, *P2, "Accepted", 1.3, 6.9),
        (*A12, *P1, *P3, OPEN, 1.8, 6.7),
        (*A21, *P2, *P1, OPEN, 1.3, 1.3),
    ]


def test_by_position(round_, admin, book):
    header, *rows = book()["By position"].values
    assert header == (
        *("Position", "Position name", "Department", *SEATS, "Cut-off"),
        *("Applicant", "Name", "Outcome", "Offer", "Their score"),
    )
    assert rows == [
        (*P1, 0, 2, 2, 6.8, *E2, TO_JOIN, OPEN, 7.6),
        (*P1, 0, 2, 2, 6.8, *A21, TO_MOVE, OPEN, 6.8),
        (*P2, 0, 1, 1, 7.4, *A11, "Moves", "Accepted", 7.4),
        (*P3, 2, 0, 2, 8.4, *A12, TO_MOVE, OPEN, 9),
        (*P3, 2, 0, 2, 8.4, *E1, TO_JOIN, OPEN, 8.4),
    ]
    answer(round_, "E2", "declined", admin)
    assert list(book()["By position"].values)[1] == (*P1, 0, 2, 1, None, *A21, TO_MOVE, OPEN, 6.8)


def test_scores(book):
    header, *rows = book()["Scores"].values
    assert header == (
        *("Position", "Position name", "Rank", "Applicant", "Name"),
        *("Written", "Interview", "Their score", "Outcome"),
    )
    assert [(*row[2:4], *row[7:]) for row in rows if row[0] == "P2"] == [
        (1, "E1", 8.6, "Placed elsewhere"),
        (2, "A12", 7.6, "Placed elsewhere"),
        (3, "A11", 7.4, "Moves"),
        (4, "E3", 6.6, None),
        (None, "E2", None, "Rejected"),
    ]
    assert all(0.4 * row[5] + 0.6 * row[6] == pytest.approx(row[7]) for row in rows if row[2])


def test_a_second_offer_has_its_own_cell_but_not_in_the_plain_csv(round_, admin, book):
    answer(round_, "E1", "declined", admin)
    answer(round_, "E2", "declined", admin)
    sign_off_option(refill(round_, admin), 1, "Next", admin)
    answer(round_, "E3", "withdrawn", admin)
    header, *rows = book()["Placements"].values
    assert (header[-1], rows[4][9], rows[4][-1]) == ("Earlier offers", OPEN, "Declined: Buyer (P1)")
    plain = csv.DictReader(io.StringIO(files.plain_csv(signed_off_data(round_)).decode()))
    offers = [row["Offer"] for row in plain]
    assert offers[4:] == ["No answer yet; Declined: Buyer (P1)", "Withdrawn"]


def test_unplaced(round_, admin, book):
    answer(round_, "E2", "declined", admin)
    assert list(book()["Not placed"].values) == [
        ("Applicant", "Name", "Email", "Offer", "First choice", "Why not", "Their other choices"),
        (
            *(*E2, "Ed@x.test", "Declined: Buyer (P1)", "Clerk (P2)", REJECTED),
            "Buyer (P1): They declined an offer of it.\n"
            "Driver (P3): It filled with people scoring at least 8.4, against their 7.",
        ),
        (
            *(*E3, "Flo@x.test", None, "Clerk (P2)"),
            "It filled with people scoring at least 7.4, against their 6.6.",
            f"Driver (P3): {REJECTED}\n"
            "Buyer (P1): A seat has come free since the sign-off, and has not been offered again.",
        ),
    ]


def test_vacancies(round_, admin, book):
    header = ("Position", "Position name", "Department", *SEATS, "Still free", "Why")
    assert list(book()["Vacancies"].values) == [header]
    answer(round_, "E2", "declined", admin)
    why = "1 person could take it in a refill. 1 person declined it. 1 person was rejected."
    assert list(book()["Vacancies"].values) == [header, (*P1, 0, 2, 1, 1, why)]
    assert section(book()["Summary"], "Claims passed over") == [
        (None, "Flo (E3) would rather have Buyer (P1), which has a free seat.")
    ]


def test_run(round_, book):
    round_.runs.update(created_at=at(hour=9))
    assert list(book()["Rules and matching"].values) == [
        ("Item", "Value"),
        ("Rules", None),
        *((None, sentence) for sentence in rule_sentences(load_round(round_), in_use_now(round_))),
        ("The lot", None),
        ("Lottery seed", round_.lottery_seed),
        ("The totals", None),
        ("Applicants’ satisfaction, total", 25.3),
        ("Positions’ satisfaction, total", 39.2),
        (
            None,
            "Each person with a position adds to both, on a scale of 10. Somebody who stays adds "
            "10 for the positions, whatever their marks.",
        ),
        ("Technical details of matching 1: The round as entered", None),
        ("Started by", "recruiter, 1 March 2026, 09:00 (UTC)"),
        ("Time limit in seconds", 20),
        ("Number that starts the search", 7),
        ("Search parameters", "Memory size 60, HMCR 0.85, PAR 0.2, BW 4"),
        ("Iterations", result_of(round_.runs.get()).iterations),
        ("Options found", 4),
        (
            "Proof status",
            "Complete: it is proved that no better fair outcome exists. Fair means that nobody is "
            "passed over for somebody with a weaker claim. Outcomes with the same totals count as "
            "one option.",
        ),
    ]


def test_the_identifier_columns_and_no_others_are_formatted_as_text(round_, admin, book):
    answer(round_, "E2", "declined", admin)
    assert {
        sheet.title: [cells[0].value for cells in sheet.columns if cells[1].number_format == "@"]
        for sheet in book()
        if sheet.max_row > 1
    } == {
        "Summary": [],
        "Placements": ["Applicant", "Position", "Previous position"],
        "Transfers": ["Applicant", "Previous position", "Position"],
        "By position": ["Position", "Applicant"],
        "Reserves": ["Position", "Applicant", "Position held"],
        "Scores": ["Position", "Applicant"],
        "Not placed": ["Applicant"],
        "Vacancies": ["Position"],
        "Rules and matching": [],
    }


def test_a_position_without_members_is_listed(admin, book):
    data = paper_round()
    data = replace(data, positions=(*data.positions, Position("P4", 3)))
    other = create_round("Wider", data, admin)
    sign_off_option(finished_run(other, admin, leave_out_incomplete=True), 1, "Fine", admin)
    sheets = book(other)
    assert list(sheets["By position"].values)[-1] == ("P4", "P4", None, 3, 0, 0, *[None] * 6)
    assert list(sheets["Vacancies"].values)[-1] == (
        "P4",
        "P4",
        None,
        3,
        0,
        0,
        3,
        "Nobody else applied.",
    )


def test_an_added_seat_is_listed_as_a_change(round_, admin, book):
    answer_by_way_out(round_, "A21", "declined", admin, number=0)
    assert section(book()["Summary"], "Changes to the round as entered") == [
        (None, "The open seats of Clerk (P2) went from 0 to 1 after the offers.")
    ]


def test_an_offer_taken_back_is_given_as_the_reason(round_, admin, book):
    assert answer_by_way_out(round_, "A12", "declined", admin, number=2) == ["Ed (E2)"]
    _header, (applicant, _name, _email, offer, *_first, others), _e3 = book()["Not placed"].values
    assert (applicant, offer) == ("E2", "Taken back: Buyer (P1)")
    assert others.startswith("Buyer (P1): Their offer of it was taken back")


def test_earlier_sign_offs_are_listed_oldest_first(paper, admin, recruiter, client_of):
    first = signed_off(paper, recruiter)
    reopen(paper, first.pk, "Too hasty", admin)
    second = sign_off_option(first.run, 2, "Second try", admin)
    reopen(paper, second.pk, "No better", recruiter)
    sign_off_option(first.run, 1, "Back to the first", admin)
    answer(paper, "E2", "declined", admin)
    sign_off_option(refill(paper, admin), 1, "Next in line", admin)
    content = client_of(admin).get(reverse("export-file", args=[paper.pk, "workbook"])).content
    summary = openpyxl.load_workbook(io.BytesIO(content))["Summary"]
    assert [text for _time, text in section(summary, "Earlier sign-offs")] == [
        "Option 1 of matching 1, signed off by recruiter: Best for the applicants",
        "Reopened by admin: Too hasty",
        "Option 2 of matching 1, signed off by admin: Second try",
        "Reopened by recruiter: No better",
    ]


def test_only_the_plain_csv_has_scores(round_, admin):
    data = signed_off_data(round_)
    plain = list(csv.reader(io.StringIO(files.plain_csv(data).decode("utf-8-sig"))))
    excel = list(csv.reader(io.StringIO(files.excel_csv(data).decode("utf-16")), "excel-tab"))
    assert excel[1] == [*A11, "Ann@x.test", "Moves", *P2, "P1", "Buyer", "Accepted"]
    assert plain[1] == [*excel[1], "1", "6.9", "7.4"]
    assert (excel[-1][3], plain[-1][3]) == ("Not placed", "Unplaced")


def test_reserves(round_, admin, book):
    header, *rows = book()["Reserves"].values
    assert header == (
        *("Position", "Position name", "Place on the list", "Shared place"),
        *("Applicant", "Name", "Their score", "Position held"),
    )
    assert rows == [
        ("P1", "Buyer", 1, None, *E3, 6, None),
        ("P2", "Clerk", 1, None, *E3, 6.6, None),
        ("P3", "Driver", 1, None, *A21, 7.6, "P1"),
    ]
    answer(round_, "E2", "declined", admin)
    answer(round_, "E3", "withdrawn", admin)
    assert list(book()["Reserves"].values)[1:] == [
        ("P3", "Driver", 1, None, *A21, 7.6, "P1"),
        ("P3", "Driver", 2, None, *E2, 7, None),
    ]


def test_a_fault_in_an_explanation_is_not_reported_as_a_free_seat(book, monkeypatch):
    def faulty(*_arguments):
        raise ValueError("a fault")

    monkeypatch.setattr(Explainer, "explain", faulty)
    with pytest.raises(ValueError, match="a fault"):
        book()
