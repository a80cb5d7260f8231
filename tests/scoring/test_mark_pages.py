from dataclasses import replace

import pytest
from django.urls import reverse

from recruitment.models import Action, AuditEntry, Mark
from recruitment.rounds.pairs import refresh_pairs
from recruitment.rounds.storing import create_round
from tests.support.grids import mark_key, marks_url, part_key, rows_of, save, states_at, type_marks
from tests.support.rounds import applicant
from tests.support.score_sheets import sheet_round


@pytest.fixture
def client(hr, client_of):
    return client_of(hr)


def headings(response):
    return [f"{c.part} {c.display_name}".strip() for c in response.context["grid"].columns]


def people_url(round_):
    return reverse("person-marks", args=[round_.pk])


def mark(client, round_, who, **typed):
    """Type each interviewer's mark for P3 into an empty cell."""
    cells = {mark_key(round_, who, f"i{name}"): [text, ""] for name, text in typed.items()}
    outcomes = save(client, marks_url(round_, "P3"), cells).json()["cells"]
    assert {outcome["status"] for outcome in outcomes.values()} == {"saved"}


def test_the_grid_shows_marks_and_the_score(paper, client):
    rows = rows_of(client.get(marks_url(paper, "P1")))
    assert rows["A21"] == ["8", "6", "6.8", "Eligible", ""]
    assert rows["E1"] == ["3", "X", "", "Rejected", ""]


@pytest.mark.parametrize(
    ("typed", "row"),
    [
        ("0", ["9", "0", "3.6", "Eligible", ""]),
        ("", ["9", "", "", "Missing: Interview", ""]),
        ("a", ["9", "A", "", "Missing: Interview", ""]),
        ("x", ["9", "X", "", "Rejected", ""]),
        ("n", ["9", "N", "", "Absent", ""]),
        ("No show", ["9", "N", "", "Absent", ""]),
        ("缺考", ["9", "N", "", "Absent", ""]),
        ("弃权", ["9", "A", "", "Missing: Interview", ""]),
    ],
)
def test_zero_unmarked_abstained_absent_and_rejected_all_differ(paper, client, typed, row):
    save(client, marks_url(paper, "P3"), {mark_key(paper, "E1", "i"): [typed, "8"]})
    assert rows_of(client.get(marks_url(paper, "P3")))["E1"] == row


def test_any_part_can_reject(paper, client):
    save(client, marks_url(paper, "P3"), {mark_key(paper, "E1", "w"): ["X", "9"]})
    assert states_at(paper, "P3")["E1"] == "rejected"


def test_a_panel_shows_each_mark_their_mean_and_wide_disagreement(paper, client):
    mark(client, paper, "E1", Ann="7", Bo="A")
    mark(client, paper, "E2", Ann="7.1", Bo="4.1")
    mark(client, paper, "A12", Ann="X")
    rows = rows_of(client.get(marks_url(paper, "P3")))
    assert rows["E1"] == ["9", "8", "7", "A", "7.5", "8.1", "Eligible", ""]
    assert rows["E2"] == ["7", "7", "7.1", "4.1", "6.07", "6.44", "Eligible", "Panel disagrees"]
    assert rows["A12"][-2:] == ["Rejected", "Panel disagrees"]

    disputed = client.get(marks_url(paper, "P3"), {"show": "disputed"})
    assert list(rows_of(disputed)) == ["A12", "E2"]
    positions = client.get(reverse("marks", args=[paper.pk]), {"show": "disputed"})
    assert [(str(row.position), row.disputes) for row in positions.context["rows"]] == [("P3", 2)]


def test_a_new_interviewer_gets_a_column(paper, client):
    response = client.get(marks_url(paper, "P3"), {"interviewer": " Li\0  Wei\u200b "})
    assert headings(response) == ["Written", "Interview", "Interview Li Wei"]


def test_a_position_shows_its_own_parts_and_those_per_person_read_only(sheet, client):
    lab, desk = (client.get(marks_url(sheet, where)) for where in ("Lab", "Desk"))
    assert headings(lab) == ["Talk", "Order"]
    assert [str(part) for part in lab.context["grid"].read_only] == ["Test", "Service"]
    assert [str(part) for part in desk.context["grid"].read_only] == ["Service"]
    key = part_key(sheet, "Ann", "Test")
    assert save(client, lab.request["PATH_INFO"], {key: ["1", "80"]}).json()["readouts"] == {}
    assert not Mark.objects.filter(value=1)


def test_a_part_that_does_not_count_is_left_out_unless_it_has_marks(hr, client):
    round_ = create_round("No ties", sheet_round(), hr)
    url = marks_url(round_, "Lab")
    assert headings(client.get(url)) == ["Talk"]
    type_marks(client, url, round_, "Order", {"Ann": "1"}, "Kim")
    assert headings(client.get(url)) == ["Talk", "Order Kim"]


def test_each_row_has_its_score_on_the_rounds_scale_and_the_cause_of_a_failure(sheet, client):
    url = marks_url(sheet, "Lab")
    type_marks(client, people_url(sheet), sheet, "Service", {"Ann": "4", "Bo": "-3"})
    type_marks(client, url, sheet, "Talk", {"Ann": "82", "Bo": "50", "Di": "59.995"})
    results = {who: row[-3:-1] for who, row in rows_of(client.get(url)).items()}
    assert results == {
        "Ann": ["83.2", "Passes"],
        "Bo": ["56.5", "Below the pass mark"],
        "Cy": ["", "Missing: Talk"],
        "Di": ["59.997", "Below the pass mark"],  # never 60, which passes
        "Ed": ["", "Below the pass mark in Test"],
        "Flo": ["", "Missing: Talk"],
    }


def test_a_save_returns_the_new_mean_and_score(sheet, client):
    url, key = marks_url(sheet, "Lab"), str(applicant(sheet, "Ann").pk)
    type_marks(client, url, sheet, "Talk", {"Ann": "70"}, "Kim")
    reply = save(client, url, {part_key(sheet, "Ann", "Talk", "Lee"): ["80", ""]}).json()
    assert reply["readouts"][key][:2] == [["77", ""], ["Passes", "good"]]
    assert reply["partValues"][key][str(sheet.parts.get(name="Talk").pk)] == "75"


def test_a_row_opens_into_its_parts_with_the_dropped_marks(sheet, client):
    url = marks_url(sheet, "Lab")
    for name, text in {"Kim": "11", "Lee": "82", "Max": "99"}.items():
        type_marks(client, url, sheet, "Talk", {"Ann": text}, name)
    parts = client.get(client.get(url).context["rows"][0].details_url).text
    assert "<s>11</s> <s>99</s>" in parts
    assert "81.2" in parts


def test_a_mark_per_person_counts_at_every_position_and_is_audited(sheet, client):
    save(client, people_url(sheet), {part_key(sheet, "Ann", "Test"): ["N", "80"]})
    assert [states_at(sheet, where)["Ann"] for where in ("Lab", "Desk")] == ["absent", "absent"]
    entry = AuditEntry.objects.get(action=Action.MARK_CHANGED)
    assert (entry.part, entry.position, entry.before, entry.after) == ("Test", "", "80", "N")
    rows = rows_of(client.get(people_url(sheet)))
    assert rows["Ann"] == ["N", "", "", "Absent", ""]
    assert rows_of(client.get(marks_url(sheet, "Lab")))["Ann"][2] == "Absent"
    assert rows["Bo"] == ["70", "", "28", "Eligible so far", ""]
    assert rows["Ed"] == ["40", "", "16", "Below the pass mark in Test", ""]


def test_a_mark_per_person_is_missing_only_if_an_application_needs_it(hr, client):
    data = sheet_round()
    choices = tuple(each for each in data.choices if each[:2] != ("Bo", "Lab"))
    round_ = create_round("Untested", replace(data, choices=choices, marks=()), hr)
    rows = rows_of(client.get(people_url(round_)))
    assert "Missing: Test" in rows["Ann"]
    assert "Not needed: Test" in rows["Bo"]


@pytest.mark.parametrize(
    ("part", "typed", "stored", "message"),
    [
        ("Talk", "80%", "80", ""),
        ("Talk", "101", "", "101 is not between 0 and 100."),
        ("Talk", "-1", "", "negative"),
        ("Order", "0", "", "0 is not between 1 and 4."),
        ("Order", "50%", "", "not a number"),
        ("Service", "−2,5", "-2.5", ""),
        ("Service", "-0", "0", ""),
        ("Service", "250", "250", ""),
        ("Service", "--2", "", "negative"),
        ("Service", "-", "", "not a number"),
    ],
)
def test_a_cell_takes_what_its_part_can_be_given(sheet, client, part, typed, stored, message):
    url = people_url(sheet) if part == "Service" else marks_url(sheet, "Lab")
    key = part_key(sheet, "Ann", part)
    outcome = save(client, url, {key: [typed, ""]}).json()["cells"][key]
    assert (outcome["status"], outcome["stored"]) == ("invalid" if message else "saved", stored)
    assert message in outcome["message"]


def test_points_are_given_once(sheet, client):
    type_marks(client, people_url(sheet), sheet, "Service", {"Ann": "4"})
    key = part_key(sheet, "Ann", "Service", "Kim")
    refused = save(client, people_url(sheet), {key: ["5", ""]}).json()["cells"][key]
    assert "Points are given once" in refused["message"]
    type_marks(client, people_url(sheet), sheet, "Service", {"Ann": "4"}, "Kim")


def test_a_conflict_names_who_changed_that_part(sheet, client, admin, client_of):
    url, key = people_url(sheet), part_key(sheet, "Ann", "Test")
    save(client_of(admin), url, {key: ["7", "80"]})
    type_marks(client, url, sheet, "Service", {"Ann": "7"})
    outcome = save(client, url, {key: ["9", "80"]}).json()["cells"][key]
    assert outcome["message"] == "admin has changed this to 7."


def test_the_list_says_which_part_is_missing_for_how_many(sheet, client):
    save(client, people_url(sheet), {part_key(sheet, "Bo", "Test"): ["", "70"]})
    type_marks(client, marks_url(sheet, "Lab"), sheet, "Talk", {"Ann": "70", "Cy": "A"})
    page = client.get(reverse("marks", args=[sheet.pk]))
    missing = {
        str(row.position): {m.label: m.people for m in row.missing} for row in page.context["rows"]
    }
    assert missing == {"Lab": {"Test": 1, "Talk": 4}, "Desk": {"Talk": 5}}
    assert page.context["people_unmarked"] == 1
    assert list(rows_of(client.get(people_url(sheet), {"show": "incomplete"}))) == ["Bo"]


def test_only_an_employee_who_can_stay_needs_no_marks_at_their_position(sheet, client):
    url = marks_url(sheet, "Desk")
    assert rows_of(client.get(url, {"show": "all"}))["Flo"][-2] == "Current position"
    sheet.applicants.filter(identifier="Flo").update(must_move=True)
    refresh_pairs(sheet)
    assert rows_of(client.get(url))["Flo"][-2] == "Missing: Talk"


def test_signs_are_put_into_words_and_dropped_marks_are_flagged(sheet, hr, client_of):
    panel = {"Ida": "70", "Jo": "70", "Kim": "80", "Lee": "A"}
    cells = {part_key(sheet, "Ann", "Talk", who): [text, ""] for who, text in panel.items()}
    [flags] = save(client_of(hr), marks_url(sheet, "Lab"), cells).json()["flags"].values()
    words = {key.rpartition(":")[2]: flag[1] for key, flag in flags.items()}
    assert words == {"Ida": "Dropped", "Kim": "Dropped", "Lee": "Abstained"}
