"""The workbook of everything held on one person."""

import io

from openpyxl import load_workbook

from recruitment.models import Action, AuditEntry, Link
from recruitment.rounds.samples import paper_round
from recruitment.rounds.storing import create_round
from tests.support.history import BYSTANDER, EARLIER, LATER


def export(client, round_, key):
    response = client.post(f"/rounds/{round_.pk}/personal-data/{key}/export/")
    return {
        sheet.title: list(sheet.values) for sheet in load_workbook(io.BytesIO(response.content))
    }


def test_the_export_holds_everything_on_one_person_and_nothing_on_others(history, admin, client_of):
    round_, key = history
    sheets = export(client_of(admin), round_, key)
    assert {*EARLIER.values(), *LATER.values()} <= {value for _label, value in sheets["Applicant"]}
    written = {row[0]: row[4] for row in sheets["Scores"] if row[1:3] == ("Written", "P2")}
    [original] = (m.values[0] for m in paper_round().marks if m[:2] == ("E1", "P2"))
    assert (written["Now"], written["Matching 1"], written["Matching 5"]) == (1.25, original, 1.25)
    assert {
        (1, "Signed off, since replaced", "P3", "1"),
        (1, "Found by the matching", "Not placed", "2"),
        (2, "Fixed before the matching", "P3", None),
        (3, "Left the round before the matching", None, None),
        (5, "Left the round", None, "1"),
    } <= set(sheets["Outcomes"])
    assert sheets["Mentions"][1][2] == "It suits ZELDA QUILLFEATHER and […]."
    assert ("No reply yet", "Declined") in [row[4:] for row in sheets["Audit trail"]]
    for secret in [*BYSTANDER.values(), Link.objects.get().token]:
        assert secret not in str(sheets)
    assert AuditEntry.objects.first().action == Action.PERSONAL_DATA_EXPORTED


def test_the_same_address_in_another_round_is_pointed_out(paper, admin, client_of):
    other = create_round("Autumn", paper_round(), admin)
    paper.applicants.filter(identifier="E1").update(email="zq@example.com")
    other.applicants.filter(identifier="E3").update(email="ZQ@example.com")
    key = paper.applicants.get(identifier="E1").pk
    page = client_of(admin).get(f"/rounds/{paper.pk}/personal-data/{key}/")
    assert list(page.context["other_rounds"]) == [other.applicants.get(identifier="E3")]
