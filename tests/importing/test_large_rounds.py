"""What is done otherwise in a large round: reading part of it, writing it hidden, and downloads."""

import time
from dataclasses import replace
from types import SimpleNamespace

import pytest
from django.urls import reverse

from matching_engine import MarkRow
from matching_engine.generator import generate_round
from recruitment.importing import saving, uploads
from recruitment.importing.previewing import build_preview
from recruitment.importing.views import downloads
from recruitment.models import Action, Import, Pair, Rating, Round, User
from recruitment.prepared_files import kinds
from recruitment.rounds import batches
from recruitment.rounds.loading import load_round
from recruitment.rounds.pairs import refresh_pairs
from recruitment.rounds.samples import paper_round
from recruitment.rounds.storing import create_round
from recruitment.spreadsheets.files.sheet import SourceFile
from tests.importing.previewing import counts, preview, save
from tests.spreadsheets.files import paper_tables
from tests.support.jobs import do_waiting_jobs
from tests.support.ruled_round import random_round


def rated_round():
    data = paper_round()
    added = [
        MarkRow("E3", "P1", (None, 4), "Ann Lee"),
        MarkRow("E2", None, (None, None), not_eligible="No licence"),
    ]
    applicants = [each._replace(name=f"Name {each.id}") for each in data.applicants]
    return replace(data, applicants=tuple(applicants), marks=(*data.marks, *added))


def pasted(**tables):
    return [SourceFile(f"{name}.csv", text.encode()) for name, text in tables.items()]


OVER_RATINGS = [
    pasted(marks="applicant,position,written\nE1,P2,1"),
    pasted(marks="applicant,position,written\nName E1,P2,1\nE3,P3,0.5"),
    pasted(marks="applicant,position,interviewer,interview\nE1,P1,Ann Lee,1\nE1,P2,Ann Lee,2"),
    pasted(marks="applicant,position,Essay\nE1,P2,1"),
    pasted(marks="applicant,position,written\nE1,P2,11\nE9,P2,1"),
    pasted(marks="applicant,position,not eligible\nE2,,no"),
    pasted(ratings="applicant,position,Pay\nE1,P2,1\nE1,P1,2\nE1,P3,3"),
    pasted(ratings="applicant,position,Commute\nE1,P2,1"),
    pasted(ratings="applicant,position,Pay\nA11,P1,X"),
    pasted(weights="applicant,Pay\nE3,0"),
    pasted(choices="applicant,position,rank\nE1,P2,1"),
    pasted(applicants="applicant,current position\nE3,P2\nE4,P1"),
    pasted(positions="position,open seats\nP4,1"),
    pasted(positions="position,advertised\nP2,no"),
    pasted(positions="position,quota\nP1,0"),
    pasted(settings="setting,value\nwritten maximum,8"),
    pasted(settings="setting,value\nrating maximum,20"),
    pasted(parts="part,weight\nwritten,1"),
]
OVER_CHOICES = [
    pasted(choices="applicant,position,rank\nA9,Lab,1"),
    pasted(ratings="applicant,position,Pay\nA9,Lab,7"),
    pasted(marks="applicant,Test,Service\nA9,10,2"),
    pasted(marks="applicant,position,Talk\nA9,Lab,5"),
    pasted(applicants="applicant,any position\nA9,yes\nA10,no"),
    pasted(positions="position,open seats\nMill,1"),
    pasted(settings="setting,value\nlottery seed,autumn"),
]


@pytest.mark.parametrize(
    ("data", "all_files"), [(rated_round(), OVER_RATINGS), (random_round(1), OVER_CHOICES)]
)
def test_reading_part_of_a_round_comes_to_the_same_as_reading_all(hr, monkeypatch, data, all_files):
    User.objects.create(username="ann", name="Ann Lee", is_interviewer=True)
    for files in all_files:
        round_ = create_round("Large", data, hr)
        with monkeypatch.context() as patch:
            upload = preview(round_, files, hr)
            whole = build_preview(upload)
            patch.setattr(batches, "MOST_PAIRS_AT_ONCE", 0)
            part = build_preview(upload)
            assert part.changes == whole.changes, files
            unwarned = {"warnings": [], "routine": []}
            assert part.shown | unwarned == whole.shown | unwarned, files
            assert "no score is above" not in str(part.shown["warnings"])
            if whole.difference:
                assert save(upload).status == Import.Status.SAVED
                round_.refresh_from_db()
                assert not whole.difference.between(
                    load_round(round_), whole.difference.after
                ).changes()
                pairs = Pair.objects.filter(position__round=round_)
                states = set(pairs.values_list("applicant", "position", "state"))
                pairs.delete()
                refresh_pairs(round_)
                assert set(pairs.values_list("applicant", "position", "state")) == states, files


def test_one_row_loads_the_scores_of_few_and_warns_only_of_its_own_applicant(hr, monkeypatch):
    monkeypatch.setattr(batches, "MOST_PAIRS_AT_ONCE", 0)
    data = generate_round(100, 10, seed=1)
    round_ = create_round("Large", replace(data, marks=()), hr)
    person = [each.id for each in data.applicants if not each.home][-1]
    row = f"applicant,position,written\n{person},P1,5"
    built = build_preview(preview(round_, pasted(marks=row), hr))
    assert len({each.applicant for each in built.stored.data.ratings}) <= 3
    *found, last = built.shown["warnings"]
    assert found
    assert all(person in warning for warning in found)
    assert last == "Only the applicants in these files were checked for what is missing."


@pytest.fixture
def large_upload(hr, monkeypatch):
    monkeypatch.setattr(uploads, "MOST_BYTES_AT_ONCE", 0)
    monkeypatch.setattr(batches, "FIRST_SIZE", 5)
    monkeypatch.setattr(batches, "PAUSE_SECONDS", 0)
    return preview(None, paper_tables(), hr)


def test_a_large_new_round_is_hidden_until_it_is_whole(large_upload, monkeypatch):
    seen = []

    def look(_seconds):
        saving.delete_abandoned_drafts()
        seen.append((Round.objects.count(), Rating.objects.count()))

    monkeypatch.setattr(batches, "time", replace_sleep(look))
    round_ = save(large_upload).round
    assert {rounds for rounds, _ratings in seen} == {0}
    assert any(0 < ratings < 54 for _rounds, ratings in seen)
    assert load_round(Round.objects.get()).ratings == paper_round().ratings
    assert round_.audit_entries.filter(action=Action.ROUND_CREATED).count() == 1


def replace_sleep(sleep):
    return SimpleNamespace(sleep=sleep, monotonic=time.monotonic)


@pytest.mark.parametrize("mishap", [lambda: 1 / 0, lambda: Import.objects.all().delete()])
def test_a_round_left_half_written_is_never_seen_and_is_deleted(large_upload, monkeypatch, mishap):
    with monkeypatch.context() as patch:
        patch.setattr(batches, "time", replace_sleep(lambda _seconds: mishap()))
        uploads.save_import(large_upload, large_upload.turn)
        do_waiting_jobs()
    assert (Round.objects.count(), Round.with_hidden.count()) == (0, 1)
    saving.delete_abandoned_drafts()
    do_waiting_jobs()
    assert not Round.with_hidden.exists()


def test_small_files_that_make_many_pairs_are_left_to_a_worker(hr):
    files = pasted(
        positions="position,open seats\n" + "".join(f"P{n},1\n" for n in range(200)),
        applicants="applicant,name\n" + "".join(f"A{n},Name {n}\n" for n in range(300)),
    )
    uploads.start_import(None, "Wide", files, hr)
    assert Import.objects.values_list("status", "large").get() == (Import.Status.READING, True)
    do_waiting_jobs()
    assert counts(Import.objects.get())["applicants"] == (300, 0)


def fetch_prepared(client, url):
    waiting = client.get(url)
    assert waiting.status_code == 302
    do_waiting_jobs()
    return client.get(waiting.url, follow=True)


def test_a_worker_makes_a_large_rounds_workbook(client_of, hr, paper, monkeypatch):
    monkeypatch.setattr(kinds, "MOST_APPLICANTS_AT_ONCE", 0)
    response = fetch_prepared(client_of(hr), reverse("round-file", args=[paper.pk]))
    assert counts(preview(paper, [SourceFile("round.xlsx", response.getvalue())], hr)) == {}
    assert paper.audit_entries.filter(action=Action.ROUND_DOWNLOADED).count() == 1


def test_a_worker_makes_a_long_list_of_changes(client_of, hr, paper, monkeypatch):
    monkeypatch.setattr(downloads, "MOST_CHANGED_ROWS_AT_ONCE", 0)
    upload = preview(paper, pasted(marks="applicant,position,written\nA11,P2,6"), hr)
    response = fetch_prepared(client_of(hr), reverse("import-changes", args=[upload.pk]))
    assert response.getvalue().decode().splitlines()[1:] == ["marks,A11,P2,,written,8,6"]
