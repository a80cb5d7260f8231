"""The import pages: who may use them, and what they say."""

import re

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from matching_engine import RoundData
from recruitment.importing import mapping_form
from recruitment.importing.menus import RoleMenu
from recruitment.models import Import, Round, User
from recruitment.rounds.storing import create_round
from recruitment.spreadsheets import limits
from tests.spreadsheets.files import csv_files, paper_tables, xlsx_file

PASTED = "applicant\tposition\twritten\nA11\tP2\t6"


def upload(client, files=(), url="/rounds/import/", **fields):
    uploads = [SimpleUploadedFile(*file) for file in files]
    return client.post(url, {"uploads": uploads, **fields}, follow=True)


def paste(client, round_, text=PASTED):
    return upload(client, url=reverse("import", args=[round_.pk]), pasted=text)


def test_only_hr_imports_and_only_the_uploader_sees_an_import(client_of, hr, recruiter, paper):
    key = paste(client_of(hr), paper).context["upload"].pk
    colleague = client_of(User.objects.create(username="colleague", is_hr=True))
    for name in ["import", "round-template", "round-file"]:
        url = reverse(name, args=[paper.pk])
        assert colleague.get(url).status_code == 200
        assert client_of(recruiter).get(url).status_code == 403
    for name in ["review", "mapping", "changes"]:
        assert colleague.get(reverse(f"import-{name}", args=[key])).status_code == 404
    for name in ["save", "retry", "discard"]:
        assert colleague.post(reverse(f"{name}-import", args=[key]), {"turn": 0}).status_code == 404


def test_every_change_can_be_downloaded(client_of, hr, paper):
    client = client_of(hr)
    key = paste(client, paper).context["upload"].pk
    lines = client.get(reverse("import-changes", args=[key])).content.decode().splitlines()
    assert lines[1:] == ["marks,A11,P2,,written,8,6"]


def test_saving_twice_makes_one_round(client_of, hr):
    client = client_of(hr)
    key = upload(client, csv_files(paper_tables()), name="Autumn").context["upload"].pk
    for _click in range(2):
        response = client.post(reverse("save-import", args=[key]), {"turn": 0}, follow=True)
    assert response.context["round"] == Round.objects.get(name="Autumn")


def test_discarding_deletes_the_upload(client_of, hr, paper):
    client = client_of(hr)
    key = paste(client, paper).context["upload"].pk
    assert "Pasted text" in client.get(reverse("import", args=[paper.pk])).text
    client.post(reverse("discard-import", args=[key]))
    assert not Import.objects.exists()


def test_a_failed_import_can_be_tried_again(client_of, hr, paper):
    client = client_of(hr)
    pending = paste(client, paper).context["upload"]
    Import.objects.update(status=Import.Status.FAILED, notice="Out of memory.")
    assert "Out of memory." in client.get(pending.get_absolute_url()).text
    response = client.post(reverse("retry-import", args=[pending.pk]), {"turn": 0}, follow=True)
    assert "Save the import" in response.text


@pytest.mark.parametrize(
    ("files", "words"),
    [
        ([], "Choose a file, or paste a table."),
        ([("marks.csv", bytes(limits.MEGABYTE + 1))], "the limit is 1 MB"),
    ],
)
def test_a_refused_upload_keeps_nothing(client_of, hr, monkeypatch, files, words):
    monkeypatch.setattr(limits, "MAX_BYTES", limits.MEGABYTE)
    assert words in upload(client_of(hr), files).text
    assert not Import.objects.exists()


def test_text_from_files_stays_text(client_of, hr, paper):
    client = client_of(hr)
    response = paste(client, paper, "applicant\tposition\twritten\t<i>\n<b>\tP2\t6\t<u>")
    mapping = client.get(reverse("import-mapping", args=[response.context["upload"].pk]))
    assert "“&lt;b&gt;” is not in the applicants table" in response.text
    assert "&lt;u&gt;" in mapping.text
    assert not any(tag in response.text + mapping.text for tag in ("<b>", "<i>", "<u>"))


def test_a_file_that_does_not_decode_can_be_given_its_encoding(client_of, hr, paper):
    client = client_of(hr)
    files = csv_files({"applicants": [["applicant", "name"], ["E1", "Šťastný"]]}, "cp1250")
    response = upload(client, files, reverse("import", args=[paper.pk]))
    assert "This is not Windows-1252 text" in response.text
    url = reverse("import-mapping", args=[response.context["upload"].pk])
    assert "Šťastný" in client.post(url, {"turn": 0, "sheet0-encoding": "cp1250"}, follow=True).text


def test_a_bad_answer_stays_on_the_mapping_page(client_of, hr, paper):
    client = client_of(hr)
    url = reverse("import-mapping", args=[paste(client, paper).context["upload"].pk])
    response = client.post(url, {"turn": 0, "rating_maximum": "0", "sheet0-header_row": "1"})
    assert "A maximum must be above 0." in response.text
    assert Import.objects.get().mapping == {}


def test_an_import_refused_for_want_of_positions_is_checked_again_once_they_are_there(
    client_of, hr
):
    client, round_ = client_of(hr), create_round("Empty", RoundData(criteria=("Pay",)), hr)
    refused = paste(client, round_, "applicant\tcurrent position\nA1\tP1\nA2\tP2")
    assert refused.text.count("Import the positions first") == 1
    key = paste(client, round_, "position\tquota\nP1\t1\nP2\t1").context["upload"].pk
    client.post(reverse("save-import", args=[key]), {"turn": 0})
    assert "Save the import" in client.get(refused.context["upload"].get_absolute_url()).text


def test_faulty_files_that_were_just_read_are_shown_once_without_any_write(client_of, hr, paper):
    client = client_of(hr)
    url = paste(client, paper, PASTED + "5").context["upload"].get_absolute_url()
    Round.objects.update(revision=99)  # a colleague saves while the progress page is open
    with CaptureQueriesContext(connection) as queries:
        assert client.get(url, headers={"HX-Request": "true"})["HX-Refresh"] == "true"
        assert "cannot be imported yet" in client.get(url).text
    assert [each for each in queries if not each["sql"].startswith("SELECT")] == []
    client.get(url)
    assert Import.objects.get().review["revision"] == 99


def test_the_preview_of_a_workbook_names_its_criteria_and_no_encoding(client_of, hr):
    text = upload(client_of(hr), [xlsx_file(paper_tables())]).text
    assert f"Criteria read from the files: {', '.join(paper_tables()['weights'][0][1:])}." in text
    assert "Encoding" not in text


def test_a_bad_maximum_stays_on_the_preview(client_of, hr, paper):
    client = client_of(hr)
    url = paste(client, paper, PASTED + "5").context["upload"].get_absolute_url()
    assert "must be above 0" in client.post(url, {"turn": 0, "written_maximum": "0"}).text
    response = client.post(url, {"turn": 0, "written_maximum": "100"}, follow=True)
    assert "would change from 10 to 100" in response.text


def test_an_import_is_out_of_reach_once_its_round_is_closed_to_the_uploader(client_of, hr, paper):
    client = client_of(hr)
    key = paste(client, paper).context["upload"].pk
    Round.objects.update(is_limited=True)
    for name in ["import-review", "import-mapping", "import-changes"]:
        assert client.get(reverse(name, args=[key])).status_code == 404
    for name in ["save-import", "retry-import", "discard-import", "forget-mapping"]:
        assert client.post(reverse(name, args=[key]), {"turn": 0}).status_code == 404
    paper.staff.add(hr)
    assert client.get(reverse("import-review", args=[key])).status_code == 200


def test_a_menu_selects_what_was_chosen_and_keeps_text_as_text():
    menu = RoleMenu(choices=[("", "Automatic"), ('part:"><b>', "<b>"), ("name", "Name")])
    options = re.findall("<option.*?</option>", menu.render("column", 'part:"><b>'))
    assert options[0] == '<option value="">Automatic</option>'
    assert options[1] == (
        '<option value="part:&quot;&gt;&lt;b&gt;" '
        'data-shapes="applicants marks" selected>&lt;b&gt;</option>'
    )
    assert "selected" not in options[2]


def test_one_of_many_positions_is_typed_and_must_exist(client_of, hr, paper, monkeypatch):
    monkeypatch.setattr(mapping_form, "_MOST_POSITION_OPTIONS", 0)
    client = client_of(hr)
    url = reverse("import-mapping", args=[paste(client, paper).context["upload"].pk])
    assert "P9 is not one of" in client.post(url, {"turn": 0, "sheet0-2-position": "P9"}).text
    client.post(url, {"turn": 0, "sheet0-2-position": "P2"})
    (sheet,) = Import.objects.get().mapping["sheets"].values()
    assert sheet["positions"] == {"2": "P2"}
