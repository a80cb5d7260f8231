"""The preview shows how the files were understood, asks where in doubt, and remembers mappings."""

from decimal import Decimal

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from recruitment.models import Action, AuditEntry, Import, RememberedMapping
from recruitment.rounds.loading import load_round
from tests.importing.previewing import counts, preview, save
from tests.importing.procedure import procedure_tables
from tests.spreadsheets.containers import Hidden, as_xlsx
from tests.spreadsheets.files import paper_tables, typed_tables


def people(upload):
    return {each["who"]: " ".join(each["sentences"]) for each in upload.review["people"]}


def mapped(client, upload, **fields):
    """Post the mapping form for the first sheet. `c0` is its first column."""
    posted = {
        "sheet0-" + name.removeprefix("c").replace("_p", "-p"): value
        for name, value in fields.items()
    }
    url = reverse("import-mapping", args=[upload.pk])
    assert client.post(url, {"turn": upload.turn, **posted}).status_code == 302
    return Import.objects.get(pk=upload.pk)


def test_people_with_choices_are_shown_in_words(hr):
    assert people(preview(None, procedure_tables(), hr)) == {
        "Ann": "Employee in Planner. First choice: Chemist. For every position: Test 80 of 100, "
        "Service 4, counted as points. For Chemist: Talk 82 of 100 (Ida), Talk abstained (Jon).",
        "Cem": "External applicant. First choice: Chemist, then Planner. For every position: "
        "Test 90 of 100. For Chemist: Talk 75 of 100 (Ida). For Planner: Talk 88 of 100 (Ida).",
        "Dee": "External applicant. First choice: Chemist. For every position: not eligible (No "
        "licence).",
    }


def test_people_with_ratings_are_shown_in_words(hr):
    tables = typed_tables(
        positions="position,quota;A,1;B,1;C,1;D,1",
        applicants="applicant,name;7,Ilse",
        ratings="applicant,position,Pay;7,A,4;7,B,9;7,C,4;7,D,X",
        marks="applicant,position,written,interview;7,B,80%,absent",
    )
    assert people(preview(None, tables, hr)) == {
        "Ilse (7)": "External applicant. First choice: B, then A or C. Rates B: Pay 9 of 10. Would "
        "not accept D. For B: Written 8 of 10, Interview absent."
    }


def test_the_people_shown_are_those_whom_the_import_changes(hr, paper):
    upload = preview(paper, typed_tables(marks="applicant,position,written;E2,P3,1.5"), hr)
    ((who, words),) = people(upload).items()
    assert "E2" in who
    assert "Written 1.5 of 10" in words


def test_hidden_rows_are_asked_about(hr, client_of):
    tables = paper_tables()
    tables["applicants"].append(["E4", ""])
    upload = preview(None, [as_xlsx(tables, Hidden({"applicants": [7]}))], hr)
    assert counts(upload)["applicants"] == (6, 0)
    client = client_of(hr)
    (question,) = client.get(upload.get_absolute_url()).context["save_form"].questions
    assert "applicants row 8" in question.label
    client.post(reverse("save-import", args=[upload.pk]), {"turn": 0, question.name: "read"})
    assert counts(Import.objects.get())["applicants"] == (7, 0)


def test_columns_that_are_left_out_are_named(hr, client_of, paper):
    upload = preview(paper, typed_tables(applicants="applicant,Shoe size,Empty;E9,42,"), hr)
    assert "<td>Shoe size</td>" in client_of(hr).get(upload.get_absolute_url()).text


def test_a_column_is_given_to_a_position(hr, client_of, paper):
    upload = preview(paper, typed_tables(written="applicant,North,South;E2,1,2"), hr)
    upload = mapped(client_of(hr), upload, shape="marks_matrix", c1_position="P3", c2_position="P1")
    save(upload)
    written = {m.position: m.values[0] for m in load_round(paper).marks if m.applicant == "E2"}
    assert (written["P3"], written["P1"]) == (1, 2)


@pytest.fixture
def remembered(hr, client_of, paper):
    upload = preview(paper, typed_tables(Ada="Wer,Wo,Ada Lenz;E2,P3,1"), hr)
    roles = {"c0": "applicant", "c1": "position", "c2": "part:written"}
    assert save(mapped(client_of(hr), upload, shape="marks", **roles)).status == "saved"


def test_a_mapping_is_remembered_for_the_same_headers(remembered, hr, client_of, paper):
    upload = preview(paper, typed_tables(later="WER,Wo,Ada Lenz;E1,P3,2.5"), hr)
    assert "same headers: later.csv" in client_of(hr).get(upload.get_absolute_url()).text
    save(upload)
    written = {(m.applicant, m.position): m.values[0] for m in load_round(paper).marks}
    assert written["E1", "P3"] == Decimal("2.5")
    assert "ada" not in str(list(RememberedMapping.objects.values("mapping"))).lower()


@pytest.mark.parametrize(
    "texts",
    [
        {"later": "Wer,Wo,Lev;E1,P3,2"},
        {"interview": "Wer,Wo,Ada Lenz;E1,P3,2"},
        {"one": "Wer,Wo,Ada Lenz;E1,P3,2", "other": "Wer,Wo,Ada Lenz;E1,P3,3"},
    ],
    ids=["other headers", "named after another part", "two alike"],
)
def test_a_mapping_is_not_used_where_it_may_mislead(remembered, hr, paper, texts):
    upload = preview(paper, typed_tables(**texts), hr)
    assert (upload.review["remembered"], upload.mapping) == ([], {})


def test_a_mapping_is_remembered_from_its_preview_and_under_another_name(hr, client_of, paper):
    upload = preview(paper, typed_tables(written="Wer,Wo,Note;E2,P3,eins"), hr)
    roles = {"c0": "applicant", "c1": "position", "c2": "part:written"}
    upload = mapped(client_of(hr), upload, shape="marks", **roles)
    assert upload.review["problems"]
    assert mapped(client_of(hr), upload, shape="marks", **roles).review["remembered"] == []
    corrected = preview(paper, typed_tables(written_corrected="Wer,Wo,Note;E2,P3,1"), hr)
    assert corrected.review["remembered"] == ["written_corrected.csv"]
    assert counts(corrected) == {"marks": (0, 1)}


def test_a_trial_replaces_no_saved_mapping(remembered, hr, client_of, paper):
    tables = typed_tables(Ada="Wer,Wo,Ada Lenz;E1,P3,2")
    good = preview(paper, tables, hr).mapping
    roles = {"c0": "applicant", "c1": "position", "c2": "part:interview"}
    trial = mapped(client_of(hr), preview(paper, tables, hr), shape="marks", **roles)
    assert trial.mapping != good
    assert preview(paper, tables, hr).mapping == good


def test_a_trial_is_not_used_for_a_colleague(hr, admin, client_of, paper):
    tables = typed_tables(Ada="Wer,Wo,Ada Lenz;E1,P3,2")
    roles = {"c0": "applicant", "c1": "position", "c2": "part:written"}
    mapped(client_of(hr), preview(paper, tables, hr), shape="marks", **roles)
    assert preview(paper, tables, admin).mapping == {}


def test_headers_that_name_the_part_are_remembered_whatever_the_file_is_called(
    hr, client_of, paper
):
    upload = preview(paper, typed_tables(written="Wer,Wo,Written;E2,P3,1"), hr)
    mapped(client_of(hr), upload, shape="marks", c0="applicant", c1="position")
    again = preview(paper, typed_tables(results="Wer,Wo,Written;E2,P3,2"), hr)
    assert again.review["remembered"] == ["results.csv"]


def test_an_unknown_sheet_that_the_others_need_opens_the_mapping(hr, client_of):
    tables = typed_tables(Stellen="Was,Zahl;A,1", applicants="applicant,current position;7,A")
    response = client_of(hr).get(preview(None, tables, hr).get_absolute_url(), follow=True)
    assert response.request["PATH_INFO"].endswith("/mapping/")
    assert "cannot tell what these hold: Stellen.csv" in response.text


def test_routine_notes_are_kept_apart_from_the_warnings(hr, client_of, paper):
    upload = preview(
        paper, typed_tables(marks="Test;applicant,position,written,Hat;E2,P3,1,red"), hr
    )
    context = client_of(hr).get(upload.get_absolute_url()).context
    assert "marks: Columns not read: Hat." in context["warnings"]
    title_rows = "marks: The rows above the headers were not read: 1."
    assert title_rows in context["routine"]
    assert title_rows not in context["warnings"]


def test_a_remembered_mapping_can_be_dropped(remembered, hr, client_of, paper):
    upload = preview(paper, typed_tables(Ada="Wer,Wo,Ada Lenz;E1,P3,2"), hr)
    client, url = client_of(hr), reverse("forget-mapping", args=[upload.pk])
    client.post(url, {"turn": 5})  # from an old tab
    assert RememberedMapping.objects.exists()
    assert "same headers" not in client.post(url, {"turn": 0}, follow=True).text
    assert not RememberedMapping.objects.exists()
    assert AuditEntry.objects.filter(action=Action.MAPPING_FORGOTTEN).count() == 1


def test_the_mapping_form_of_many_wide_sheets_can_be_posted(hr, client_of):
    wide = [[f"h{k}" for k in range(70)], ["1"] * 70]
    upload = preview(None, {f"sheet {k}": wide for k in range(100)}, hr)
    client, url = client_of(hr), reverse("import-mapping", args=[upload.pk])
    fields = dict.fromkeys(client.get(url).context["form"].fields, "")
    assert client.post(url, fields | {"turn": 0}).status_code == 302


def test_too_many_files_or_too_long_a_paste_is_told_the_limit(hr, client_of):
    client, url = client_of(hr), reverse("import-round")
    files = [SimpleUploadedFile(f"{k}.csv", b"a") for k in range(101)]
    assert "More than 100 files" in client.post(url, {"uploads": files}).text
    assert "limit of 2.5 MB" in client.post(url, {"pasted": "1\t2\n" * 700_000}).text
