"""The audit trail's wording, search and paging, and that its entries cannot be changed."""

import re
from datetime import UTC, datetime

import pytest
from django.db import IntegrityError, transaction

from recruitment.audit.recording import record
from recruitment.models import Action, AuditEntry
from recruitment.rounds import roster
from recruitment.rounds.setup import delete_round, start_round
from recruitment.scoring.cells import MarkCell
from recruitment.scoring.saving import TypedCell, save_cells
from tests.support.rounds import applicant, position


@pytest.fixture
def read(admin, client_of):
    client = client_of(admin)
    return lambda path="/audit/", **query: client.get(path, query)


def lines(response):
    return [
        (line.actor, *line.subjects, line.before, line.after) for line in response.context["lines"]
    ]


def rename(paper, actor, old, **values):
    roster.save_applicant(
        paper, applicant(paper, old), {"identifier": old, "current_position": None} | values, actor
    )


def test_a_changed_score_says_who_from_what_to_what(paper, hr, read):
    rename(paper, hr, "E1", name="<b>Ada</b>")
    cell = MarkCell(
        applicant(paper, "E1"), position(paper, "P2"), paper.parts.get(name="interview")
    )
    before = cell.stored()
    save_cells(paper, [TypedCell(cell, "X", before)], hr)
    page = read(f"/rounds/{paper.pk}/audit/")
    assert lines(page)[:2] == [
        ("hr", "<b>Ada</b> (E1)", "P2", "Interview", before, "Rejected"),
        ("hr", "<b>Ada</b> (E1)", "Name", "", "<b>Ada</b>"),
    ]
    assert "<b>" not in page.text


def test_clearing_the_filters_clears_every_one(paper, read):
    page = read(what="sign-ins", since="2099-01-01", before="1")
    [url] = re.findall(r'href="([^"]*)">\s*Clear the search and filters', page.text)
    assert url == "/audit/"


def test_search_and_filters(paper, hr, recruiter, read):
    other = start_round("Autumn", ("Pay",), recruiter, None)
    rename(paper, hr, "E1", name="Ada Byron")
    record(Action.RATING_CHANGED, None, paper, applicant=applicant(paper, "E1"), after=7)
    AuditEntry.objects.create(action=Action.EXPORTED, at=datetime(2020, 5, 6, 23, 59, tzinfo=UTC))

    def actions(*path, **query):
        return [line.entry.action for line in read(*path, **query).context["lines"]]

    assert actions(q="byron ada") == [Action.RATING_CHANGED, Action.APPLICANT_CHANGED]
    assert actions(who="(link)") == actions(what="scores") == [Action.RATING_CHANGED]
    assert actions(who="recruiter") == actions(q="autumn") == [Action.ROUND_CREATED]
    assert actions(f"/rounds/{other.pk}/audit/") == [Action.ROUND_CREATED]
    assert actions(since="2020-05-06", until="2020-05-06") == [Action.EXPORTED]
    assert actions(what="exported", since="2020-05-07") == actions(q="%") == []
    nonsense = {"who": "?", "what": "?", "since": "0001-01-01", "until": "x", "before": "9" * 30}
    assert actions(**nonsense, q="\0") == actions()


def test_paging_visits_every_entry_once_in_both_directions(read):
    AuditEntry.objects.bulk_create(
        AuditEntry(action=Action.EXPORTED, after=str(number)) for number in range(120)
    )
    pages = [read()]
    while older := pages[-1].context["older"]:
        record(Action.EXPORTED, None, after="new")  # must not shift the pages
        pages.append(read(before=older))
    assert [line[-1] for page in pages for line in lines(page)] == [*map(str, range(119, -1, -1))]
    assert lines(read(after=pages[2].context["newer"])) == lines(pages[1])


def test_entries_cannot_be_changed_or_deleted(paper):
    entry = AuditEntry.objects.get()
    entry.actor = "somebody else"
    for change in [
        entry.save,
        entry.delete,
        paper.audit_entries.all().delete,
        lambda: AuditEntry.objects.update(after=""),
        lambda: AuditEntry.objects.bulk_update([entry], ["actor"]),
        lambda: AuditEntry.objects.all().scrub(actor=""),
        AuditEntry(pk=entry.pk, action=Action.EXPORTED).save,
    ]:
        with pytest.raises((TypeError, IntegrityError)), transaction.atomic():
            change()
    assert AuditEntry.objects.values_list("actor", "after").get() == ("hr", "Spring")


def test_a_deleted_rounds_entries_name_it_and_none_of_its_applicants(paper, hr, read):
    rename(paper, hr, "E1", identifier="ada-1815", name="Ada Byron", email="ada@example.com")
    record(Action.IMPORTED, hr, paper, detail="Ada Byron.xlsx")
    count = AuditEntry.objects.count()
    delete_round(paper, hr)
    assert AuditEntry.objects.count() == count + 1
    stored = str(list(AuditEntry.objects.values())).lower()
    assert "ada" not in stored
    assert "e1" not in stored
    assert read(q="spring").text.count("Spring (deleted)") == count
