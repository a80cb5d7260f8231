import pytest
from django.urls import reverse

from recruitment.models import Mark, Round
from recruitment.scoring.exclusions import exclude
from tests.support.grids import mark_key, marks_url, part_key, rows_of, save, type_marks
from tests.support.rounds import applicant, position


@pytest.fixture
def url(paper, interviewer):
    position(paper, "P2").interviewers.add(interviewer)
    return reverse("interview-grid", args=[position(paper, "P2").pk])


@pytest.fixture
def client(interviewer, client_of):
    return client_of(interviewer)


def test_only_assigned_positions_of_open_rounds_are_listed(paper, url, client):
    save(client, url, {mark_key(paper, "E1", "iinterviewer"): ["5", ""]})
    page = client.get("/", follow=True).context["workloads"]
    assert [(str(p), marked, applied) for p, marked, applied, _handed_in in page] == [
        ("P2", 1, 4)
    ]  # HR has rejected a fifth
    Round.objects.update(signed_off=True)
    assert not client.get(reverse("interviews")).context["page"]


@pytest.mark.parametrize(("typed", "status"), [("0", "Marked"), ("A", "Abstained")])
def test_colleagues_marks_stay_hidden_until_the_hand_in(paper, url, client, typed, status):
    assert rows_of(client.get(url))["E1"] == ["", "Not yet marked", ""]
    reply = save(client, url, {mark_key(paper, "E1", "iinterviewer"): [typed, ""]}).json()
    assert [[text for text, _tone in row] for row in reply["readouts"].values()] == [[status, ""]]
    assert list(reply["partValues"].values()) == [{}]
    assert rows_of(client.get(url))["E1"] == [typed, status, ""]
    client.post(f"{url}hand-in/")
    assert rows_of(client.get(url))["E1"] == [typed, status, "HR: 9"]


@pytest.mark.parametrize(("who", "column"), [("E1", "i"), ("E1", "w"), ("A21", "iinterviewer")])
def test_no_other_cell_can_be_changed_or_read(paper, url, client, who, column):
    before = list(Mark.objects.values())
    key = mark_key(paper, who, column)
    answer = save(client, url, {key: ["1", "?"]}).json()
    assert (answer["cells"][key]["status"], answer["cells"][key]["stored"]) == ("invalid", "")
    assert answer["readouts"] == {}
    assert list(Mark.objects.values()) == before


def test_another_position_is_not_found(paper, url, client):
    other = reverse("interview-grid", args=[position(paper, "P1").pk])
    assert client.get(other).status_code == 404


def assign(round_, where, interviewer):
    position(round_, where).interviewers.add(interviewer)
    return reverse("interview-grid", args=[position(round_, where).pk])


def test_every_part_of_the_panel_is_asked_for_unless_the_person_is_absent(
    sheet, interviewer, client
):
    url = assign(sheet, "Lab", interviewer)
    type_marks(client, url, sheet, "Talk", {"Ann": "70", "Bo": "70", "Cy": "N"}, "interviewer")
    type_marks(client, url, sheet, "Order", {"Ann": "1"}, "interviewer")
    rows = rows_of(client.get(url))
    assert [rows[who][2] for who in ("Ann", "Bo", "Cy")] == ["Marked", "Not yet marked", "Absent"]
    assert list(rows_of(client.get(url, {"show": "incomplete"}))) == ["Bo", "Di", "Flo"]


def test_colleagues_marks_show_part_by_part(sheet, interviewer, client, hr, client_of):
    url = assign(sheet, "Lab", interviewer)
    for part, text in {"Talk": "66", "Order": "2"}.items():
        type_marks(client_of(hr), marks_url(sheet, "Lab"), sheet, part, {"Ann": text}, "Kim")
    client.post(f"{url}hand-in/")
    assert rows_of(client.get(url))["Ann"][-1] == "Talk – Kim: 66\nOrder – Kim: 2"


def test_those_who_are_out_are_not_asked_for_but_a_colleague_takes_nobody_off(
    sheet, interviewer, client, hr, client_of
):
    url, office = assign(sheet, "Lab", interviewer), client_of(hr)
    exclude(sheet, applicant(sheet, "Ann"), None, "No licence", hr)
    type_marks(office, marks_url(sheet, "Lab"), sheet, "Talk", {"Bo": "N"})
    colleagues = {"Cy": "X", "Di": "1", "Ed": "X"}  # Ed has failed the test as well
    type_marks(office, marks_url(sheet, "Lab"), sheet, "Talk", colleagues, "Kim")
    assert list(rows_of(client.get(url))) == ["Cy", "Di", "Flo"]
    key = part_key(sheet, "Ed", "Talk", "interviewer")
    assert save(client, url, {key: ["9", ""]}).json()["cells"][key]["status"] == "invalid"


def test_a_part_per_person_is_marked_once_for_all_of_the_interviewers_positions(
    sheet, interviewer, client
):
    sheet.parts.filter(name="Talk").update(per="person")
    lab, desk = (assign(sheet, where, interviewer) for where in ("Lab", "Desk"))
    type_marks(client, lab, sheet, "Talk", {"Ann": "70"}, "interviewer")
    assert Mark.objects.get(interviewer="interviewer").position is None
    assert rows_of(client.get(desk))["Ann"][0] == "70"


def test_namesakes_are_told_apart_by_where_they_work(sheet, interviewer, client):
    sheet.applicants.filter(identifier__in=["Ann", "Flo"]).update(name="Anna Weber")
    notes = [row.note for row in client.get(assign(sheet, "Lab", interviewer)).context["rows"]]
    assert notes == ["External applicant", "", "", "", "Works as Desk"]


def test_an_interviewer_sees_no_namesakes_email_address(sheet, interviewer, client):
    namesakes = sheet.applicants.filter(identifier__in=["Ann", "Bo"])
    namesakes.update(name="Anna Weber", email="anna@example.org", current_position=None)
    url = assign(sheet, "Lab", interviewer)
    type_marks(client, url, sheet, "Talk", {"Ann": "70"}, "interviewer")
    for page in (client.get(url).text, client.get(f"{url}hand-in/").text):
        assert "Anna Weber" in page
        assert "anna@example.org" not in page
