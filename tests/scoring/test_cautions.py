"""What is said before a matching although no mark is missing."""

from dataclasses import replace
from decimal import Decimal

import pytest
from django.urls import reverse

from recruitment.models import Mark, Round
from recruitment.rounds.loading import load_round
from recruitment.rounds.storing import store_difference
from recruitment.scoring import stale_shortlist
from recruitment.scoring.cautions import mark_cautions, shortlist_caution, shortlist_warning
from recruitment.scoring.interview_shortlist import apply_shortlist, undo_shortlist
from recruitment.scoring.shortlist_plan import ShortlistRequest, plan_shortlist
from recruitment.scoring.unfinished_marks import unfinished_marks
from recruitment.spreadsheets.changes import RoundDifference
from tests.support.grids import marks_url, part_key, rows_of, save, type_marks
from tests.support.rounds import position


@pytest.fixture
def office(hr, client_of):
    return client_of(hr)


@pytest.fixture
def people(sheet):
    return reverse("person-marks", args=[sheet.pk])


def said(round_):
    return [(each.text, each.is_serious) for each in mark_cautions(round_)]


def shortlist(round_, hr, per_seat=2, **options):
    request = ShortlistRequest(per_seat, **options)
    apply_shortlist(round_, request, plan_shortlist(round_, request).fingerprint, hr)


def pause_at(client, url, key, typed, seen=""):
    headers = {"X-Being-Typed": key}
    return client.post(url, {key: [typed, seen]}, "application/json", headers=headers)


@pytest.mark.parametrize("last_word", ["7", "75", ""])
def test_a_half_typed_mark_is_kept_and_queried_until_it_is_finished(
    sheet, interviewer, client_of, office, last_word
):
    lab, client = position(sheet, "Lab"), client_of(interviewer)
    lab.interviewers.add(interviewer)
    url = reverse("interview-grid", args=[lab.pk])
    key = part_key(sheet, "Ann", "Talk", "interviewer")
    pause_at(client, url, key, "7")
    assert Mark.objects.get(interviewer="interviewer").value == 7
    assert "Not finished" in rows_of(client.get(url))["Ann"]
    assert "Not finished" in client.get(f"{url}hand-in/").text
    caution = mark_cautions(sheet)[0]
    assert caution.text.endswith("counts as it stands: 7 for Ann.")
    page = office.get(caution.url)
    assert (list(rows_of(page)), "7 is right" in page.text) == (["Ann"], True)

    save(client, url, {key: [last_word, "7"]})
    assert "being typed" not in str(said(sheet))
    assert ("Is a digit missing?" in client.get(f"{url}hand-in/").text) == (last_word == "7")


def test_being_unfinished_outlasts_a_renaming_but_not_the_mark(sheet, office):
    pause_at(office, marks_url(sheet, "Lab"), part_key(sheet, "Ann", "Talk"), "1")
    sheet.positions.filter(identifier="Lab").update(identifier="Laboratory")
    sheet.parts.filter(name="Talk").update(name="Interview")
    [(cell, text)] = unfinished_marks(sheet)
    assert (cell.position.identifier, cell.part.name, text) == ("Laboratory", "Interview", "1")
    Mark.objects.filter(**cell.lookup()).delete()
    assert unfinished_marks(sheet) == []


def test_a_mark_that_an_import_replaces_is_finished(sheet, office):
    pause_at(office, marks_url(sheet, "Lab"), part_key(sheet, "Ann", "Talk"), "1")
    before = load_round(sheet)
    marks = tuple(
        row._replace(values=tuple(Decimal(10) if value == 1 else value for value in row.values))
        if (row.applicant, row.position) == ("Ann", "Lab")
        else row
        for row in before.marks
    )
    [(cell, _text)] = unfinished_marks(sheet)
    store_difference(sheet, RoundDifference.between(before, replace(before, marks=marks)))
    assert (cell.stored(), unfinished_marks(sheet)) == ("10", [])


def test_a_verdict_is_never_half_typed(sheet, office):
    pause_at(office, marks_url(sheet, "Lab"), part_key(sheet, "Ann", "Talk"), "N")
    assert "being typed" not in str(said(sheet))


def test_points_that_nobody_has_are_serious_and_a_gap_is_only_noted(sheet, office, people):
    assert said(sheet) == [("Nobody has any Service yet, so it counts as 0 for everybody.", True)]
    type_marks(office, people, sheet, "Service", {"Ann": "0", "Bo": "2"})
    assert said(sheet) == [("4 people have no Service, which counts as 0.", False)]
    type_marks(office, people, sheet, "Service", dict.fromkeys(["Cy", "Di", "Ed"], "1"))
    assert "Flo" in said(sheet)[0][0]
    type_marks(office, people, sheet, "Service", {"Flo": "1"})
    assert said(sheet) == []


def test_a_signed_off_round_has_no_cautions(sheet):
    Round.objects.update(signed_off=True)
    assert said(Round.objects.get()) == []


@pytest.mark.parametrize(
    ("who", "typed", "seen", "named"),
    [("Di", "95", "60", "Di"), ("Ann", "10", "80", "Bo, Cy"), ("Di", "65", "60", None)],
)
def test_a_corrected_mark_names_who_would_be_on_the_shortlist(
    sheet, hr, office, people, who, typed, seen, named
):
    assert not shortlist_warning(sheet, ["Test"])
    shortlist(sheet, hr)
    assert (bool(shortlist_warning(sheet, ["Test"])), shortlist_warning(sheet, ["Talk"])) == (
        True,
        "",
    )
    save(office, people, {part_key(sheet, who, "Test"): [typed, seen]})
    caution = shortlist_caution(sheet)
    assert f"date: {named} would be on it" in caution.text if named else caution is None
    undo_shortlist(sheet, None, hr)
    shortlist(sheet, hr)
    assert shortlist_caution(sheet) is None


def test_the_interviews_do_not_put_the_shortlist_out_of_date(sheet, hr, office):
    shortlist(sheet, hr)
    marks = {"Flo": "N", "Ann": "20", "Bo": "99", "Cy": "99", "Di": "99"}
    type_marks(office, marks_url(sheet, "Lab"), sheet, "Talk", marks)
    assert shortlist_caution(sheet) is None


def test_a_shortlist_too_large_to_redo_is_doubted_once_its_marks_change(
    sheet, hr, office, people, monkeypatch
):
    monkeypatch.setattr(stale_shortlist, "MOST_REPLANNED", 1)
    shortlist(sheet, hr)
    type_marks(office, marks_url(sheet, "Lab"), sheet, "Talk", {"Ann": "70"})
    assert shortlist_caution(sheet) is None
    save(office, people, {part_key(sheet, "Di", "Test"): ["65", "60"]})
    assert "may be out of date" in shortlist_caution(sheet).text
