from io import BytesIO

import pytest
from django.urls import reverse
from openpyxl import load_workbook

from recruitment.audit.wording import describe
from recruitment.models import Action, AuditEntry, Exclusion, Round
from recruitment.scoring.exclusions import exclude
from recruitment.scoring.shortlist_plan import Obstacle, ShortlistRequest, plan_shortlist
from tests.support.grids import marks_url, part_key, rows_of, save, states_at, type_marks
from tests.support.rounds import applicant, position


@pytest.fixture
def client(hr, client_of):
    return client_of(hr)


@pytest.fixture
def people(sheet):
    return reverse("person-marks", args=[sheet.pk])


def at(round_, where, per_seat, **options):
    request = ShortlistRequest(per_seat, position(round_, where), **options)
    return plan_shortlist(round_, request).positions[0]


def names(candidates):
    return [candidate.applicant.identifier for candidate in candidates]


def page_url(round_, per_seat):
    return reverse("interview-shortlist", args=[round_.pk]) + f"?per_seat={per_seat}"


def apply(client, round_, per_seat):
    url = page_url(round_, per_seat)
    return client.post(url, {"previewed": client.get(url).context["plan"].fingerprint})


def test_ties_at_the_cut_are_kept_whatever_the_lot_says(sheet):
    Round.objects.update(ties_by_lottery=True)
    lab = at(Round.objects.get(), "Lab", 3)
    assert (names(lab.kept), names(lab.left_out)) == (["Flo", "Ann", "Bo", "Cy"], ["Di"])
    assert lab.beyond_places == 1


def test_a_priority_class_comes_before_the_score(sheet):
    sheet.applicants.filter(identifier="Di").update(priority_class=2)
    sheet.applicants.filter(identifier="Cy").update(priority_class=1)
    assert names(at(sheet, "Lab", 3).kept) == ["Cy", "Di", "Flo"]


def test_points_weigh_against_a_mark_as_they_will_in_the_whole_score(sheet, client, people):
    type_marks(client, people, sheet, "Service", {"Ann": "9"})  # 4.5, against Flo's lead of 4
    lab = at(sheet, "Lab", 1)
    assert (names(lab.kept), lab.kept[0].score) == (["Ann"], 36.5)


def test_interviews_that_have_begun_give_nobody_a_lead(sheet, client):
    type_marks(client, marks_url(sheet, "Lab"), sheet, "Talk", {"Di": "100"})
    lab = at(sheet, "Lab", 2)
    assert names(lab.kept) == ["Flo", "Ann"]
    assert [(each.label, each.people) for each in lab.missing] == [("Talk", 4)]


def test_nobody_is_left_out_while_a_mark_is_owed_or_nothing_is_marked(sheet, client, people):
    assert at(sheet, "Desk", 1).obstacle is Obstacle.NOTHING_MARKED
    type_marks(client, people, sheet, "Service", {"Ann": "1"})
    save(client, people, {part_key(sheet, "Di", "Test"): ["", "60"]})
    lab = at(sheet, "Lab", 1)
    assert (lab.obstacle, lab.left_out) == (Obstacle.MARKS_MISSING, [])


def test_with_no_open_seat_the_employees_who_may_leave_count(sheet, client, people, hr):
    type_marks(client, people, sheet, "Service", {"Di": "2", "Ed": "1"})
    assert names(at(sheet, "Desk", 2).kept) == ["Di", "Ed"]
    exclude(sheet, applicant(sheet, "Flo"), None, "Late", hr)
    desk = at(sheet, "Desk", 2)
    assert (desk.obstacle, desk.left_out) == (Obstacle.NO_SEAT, [])


def test_beside_open_seats_they_count_only_if_asked_for(sheet):
    sheet.positions.update(open_seats=1)
    assert [at(sheet, "Desk", 2, with_leavers=asked).places for asked in (False, True)] == [2, 4]


def test_applying_excludes_the_rest_with_a_reason_and_audits_each(sheet, client):
    apply(client, sheet, 2)
    out = {who for who, state in states_at(sheet, "Lab").items() if state == "excluded"}
    assert out == {"Bo", "Cy", "Di"}
    reason = "Not shortlisted for interview: not among the top 2 by Test."
    assert set(Exclusion.objects.values_list("reason", "by_shortlist")) == {(reason, True)}
    entries = AuditEntry.objects.filter(action=Action.EXCLUSION_CHANGED, actor="hr", round=sheet)
    assert set(entries.values_list("applicant", "position", "after")) == {
        (who, "Lab", reason) for who in out
    }
    summary = AuditEntry.objects.get(action=Action.SHORTLISTED)
    assert (summary.applicant, summary.detail, summary.after) == ("", "2", "3")
    [line] = describe([summary])
    assert (line.subjects[-1], line.after) == ("2 per seat", "3 left out")
    assert Round.objects.get().revision == sheet.revision + 1


def test_only_what_was_previewed_is_applied(sheet, client, people):
    url = page_url(sheet, 2)
    previewed = {"previewed": client.get(url).context["plan"].fingerprint}
    save(client, people, {part_key(sheet, "Di", "Test"): ["99", "60"]})
    assert "changed since that preview" in client.post(url, previewed).text
    assert not Exclusion.objects.exists()
    save(client, people, {part_key(sheet, "Di", "Test"): ["61", "99"]})
    client.post(url, previewed)
    assert Exclusion.objects.count() == 3


def test_undo_lifts_only_the_shortlists_own_exclusions(sheet, client, hr):
    lab, before = position(sheet, "Lab"), states_at(sheet, "Lab")
    exclude(sheet, applicant(sheet, "Bo"), lab, "Late", hr)
    apply(client, sheet, 2)
    exclude(sheet, applicant(sheet, "Cy"), lab, "No licence", hr)
    undo = reverse("undo-interview-shortlist", args=[sheet.pk])
    client.post(undo, {"position": position(sheet, "Desk").pk})
    assert Exclusion.objects.count() == 3
    client.post(undo)
    assert states_at(sheet, "Lab") == before | {"Bo": "excluded", "Cy": "excluded"}
    assert (
        describe([AuditEntry.objects.get(action=Action.SHORTLIST_UNDONE)])[0].after
        == "1 brought back"
    )
    lifted = AuditEntry.objects.get(action=Action.EXCLUSION_CHANGED, after="")
    assert (lifted.applicant, lifted.before[:15]) == ("Di", "Not shortlisted")


@pytest.mark.parametrize("per_seat", ["0", "x", "1.5", ""])
def test_a_senseless_number_gets_an_error_and_no_preview(sheet, client, per_seat):
    page = client.post(page_url(sheet, per_seat))
    assert (list(page.context["form"].errors), page.context["plan"]) == (["per_seat"], None)


def test_people_are_counted_once_however_many_positions_keep_them(sheet):
    plan = plan_shortlist(sheet, ShortlistRequest(2))
    assert (sum(len(each.kept) for each in plan.positions), plan.kept) == (7, 6)


def test_any_position_is_kept_on_merit_but_uses_up_no_place(sheet):
    sheet.applicants.filter(identifier__in=["Flo", "Di"]).update(any_position=True)
    position(sheet, "Lab").choices.filter(applicant__any_position=True).delete()
    lab = at(sheet, "Lab", 1)
    assert (names(lab.kept), names(lab.left_out)) == (["Flo", "Ann"], ["Bo", "Cy", "Di"])


def test_counting_first_choices_gives_them_the_places_and_says_so(sheet, client):
    position(sheet, "Lab").choices.exclude(applicant__identifier="Di").update(rank=3)
    assert names(at(sheet, "Lab", 1).kept) == ["Flo"]
    apply(client, sheet, "1&first_choices=on")
    reasons = dict(Exclusion.objects.values_list("applicant__identifier", "reason"))
    assert set(reasons) == {"Ann", "Bo", "Cy"}
    assert reasons["Ann"].endswith("those whose first choice it is came first.")
    summary = AuditEntry.objects.get(action=Action.SHORTLISTED)
    assert ShortlistRequest.from_text(summary.detail) == ShortlistRequest(1, first_choices=True)
    assert describe([summary])[0].subjects[-1] == "1 per seat"


def test_the_interview_list_has_a_row_for_each_person(sheet, client):
    apply(client, sheet, 2)
    content = client.post(reverse("interview-list", args=[sheet.pk])).getvalue()
    rows = {row[0]: row[3:5] for row in load_workbook(BytesIO(content)).active.values}
    assert (rows["Ann"], rows["Di"], rows["Flo"]) == (("Lab; Desk", 80), ("Desk", 60), ("Lab", 90))
    assert "Not shortlisted" in rows_of(client.get(marks_url(sheet, "Lab")))["Di"]
