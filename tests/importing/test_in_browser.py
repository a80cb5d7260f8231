"""Importing from upload to save, in a real browser."""

import io
import re

import openpyxl
from playwright.sync_api import expect

from tests.importing.procedure import procedure_tables
from tests.spreadsheets.files import csv_files, matrix, paper_tables, with_cell
from tests.support.browser import check_page
from tests.support.typing_in import section


def upload(page, url, files):
    page.goto(url)
    page.get_by_label("Files", exact=True).set_input_files(
        [{"name": name, "mimeType": "text/plain", "buffer": content} for name, content in files]
    )
    click(page, "Preview the import")


def click(page, name):
    page.get_by_role("button", name=name).click()


def save(page):
    click(page, "Save the import")
    expect(page.get_by_text("The import is saved.")).to_be_visible()


def summary(page, table):
    return page.locator(f"[data-table={table}] summary")


def test_faulty_files_then_sound_ones_then_a_pasted_change(site, visit):
    page = visit(site, "hr")
    faulty = with_cell("marks", 3, "written", "85", with_cell("ratings", 6, "position", "P9"))
    upload(page, "/rounds/import/", csv_files(faulty))
    expect(page.locator(".import-problems strong")).to_have_text(
        ["ratings row 6, column position", "marks row 3, column written"]
    )
    check_page(page, "import-problems")
    click(page, "Upload other files")
    upload(page, page.url, csv_files(paper_tables(), "utf-16", delimiter=";"))
    expect(summary(page, "ratings")).to_contain_text("18 added")
    save(page)

    import_url = page.url + "import/"
    page.goto(import_url)
    check_page(page, "import-upload")
    table = "Applicant\tPosition\t笔试\t面试\nA11\tP2\t6,5\t\nE1\tP1\t3\t9\n"
    padding = (" " * 1000 + "\n") * 201  # so long a text is sent as a file
    page.get_by_label("Or paste a table").fill(table + padding)
    click(page, "Preview the import")
    expect(page.locator("[data-table=marks] tbody tr")).to_have_text(
        [re.compile(r"A11\s*P2\s*8 → 6.5"), re.compile(r"E1\s*P1\s*X → 9")]
    )
    check_page(page, "import-preview")
    save(page)

    page.goto(import_url)
    with page.expect_download() as downloading:
        page.get_by_role("link", name="Download this round").click()
    upload(page, import_url, [("round.xlsx", downloading.value.path().read_bytes())])
    expect(page.get_by_text("The round already holds everything")).to_be_visible()


def test_a_procedure_with_rules_from_the_upload_to_the_export(site, visit):
    tables = procedure_tables()
    tables["positions"][0][1] = "Vacancies"
    page = visit(site, "hr")
    upload(page, "/rounds/import/", csv_files(tables))
    expect(page.get_by_label("Open seats: those that are empty now")).to_be_checked()
    for table, added in {"parts": 4, "positions": 3, "choices": 4}.items():
        expect(summary(page, table)).to_contain_text(f"{added} added")
    expect(page.locator("[data-table=choices] tbody tr").nth(2)).to_contain_text("LAB, DESK")
    expect(page.locator("[data-table=marks]")).to_contain_text("No licence")
    check_page(page, "import-rules")

    planner = page.locator("[data-table=positions] tbody tr", has_text="Planner")
    for answer, open_seats in [("All seats, with those held", "0"), ("Open seats: those", "1")]:
        page.get_by_label(answer).check()
        click(page, "Update the preview")
        expect(planner.locator("td").first).to_have_text(open_seats)
    page.get_by_role("link", name="Change how they are read").click()
    check_page(page, "import-rules-mapping")
    click(page, "Preview the import")
    save(page)
    section(page, "Applicants")
    expect(page.locator("tbody tr", has_text="Bob")).to_contain_text("Must move")
    expect(page.locator("tbody tr", has_text="Dee")).to_contain_text("No eligible position")
    check_page(page, "applicants-with-choices")

    admin = visit(site, "admin")
    admin.goto(page.url)
    section(admin, "Matching")
    click(admin, "Start the matching")
    admin.get_by_role("link", name="Choose this option").click()
    admin.get_by_label("Reason for the decision").fill("It follows the rules.")
    click(admin, "Sign off")
    admin.wait_for_url("**/offers/")
    section(admin, "Export")
    with admin.expect_download() as downloading:
        admin.get_by_role("link", name="Download the workbook").click()
    workbook = openpyxl.load_workbook(io.BytesIO(downloading.value.path().read_bytes()))
    header, *rows = workbook["Placements"].values
    people = [dict(zip(header, row, strict=True)) for row in rows]
    # Bob has priority for the open seat. Ann beats Cem's 81 at LAB, and he takes her seat.
    assert {each["Applicant"]: (each["Position"], each["Their score"]) for each in people} == {
        "Ann": ("LAB", 83.2),
        "Bob": ("DESK", 76),
        "Cem": ("DESK", 88),
        "Dee": (None, None),
    }


def test_marks_out_of_100_take_one_click_and_the_round_is_named_in_the_preview(site, visit):
    tables = paper_tables()
    for row in tables["marks"][1:]:
        row[2] = str(float(row[2]) * 10)
    page = visit(site, "hr")
    upload(page, "/rounds/import/", csv_files(tables))
    expect(page.get_by_text("18 scores are above the “written maximum” of 10")).to_be_visible()
    expect(page.get_by_text("marks row 2, column written")).to_be_hidden()
    expect(page.get_by_label("Written maximum")).to_have_value("100")
    check_page(page, "import-scale")
    click(page, "Use this scale")
    expect(page.locator("[data-table=marks] tbody tr").first).to_be_visible()
    page.get_by_label("Name of the round").fill("Out of a hundred")
    save(page)
    expect(page).to_have_title(re.compile("Out of a hundred"))


def test_files_with_strange_names_import_through_the_mapping_page(site, visit):
    tables = paper_tables()
    files = csv_files(
        {
            "teams": [["Team", "Room", "Title"], ["P1", 2, "Склад"], ["P2", 1, ""], ["P3", 2, ""]],
            "wishes": matrix(tables["ratings"], "Pay", corner="Who"),
            "talks": matrix(tables["marks"], "interview", corner="Who"),
        },
        "cp1251",
    )
    page = visit(site, "hr")
    upload(page, "/rounds/import/", files)
    teams, wishes, talks = (page.get_by_role("region", name=file.name) for file in files)
    teams.get_by_label("What is it?").select_option("positions")
    teams.get_by_label("Encoding").select_option("cp1251")
    for letter, role in zip("ABC", ["position", "quota", "name"], strict=True):
        teams.get_by_label(f"Column {letter}").select_option(role)
    expect(teams.get_by_label("Column A").locator("option:enabled")).to_have_count(11)
    wishes.get_by_label("What is it?").select_option("ratings_matrix")
    wishes.get_by_label("Criterion rated").fill("Interest")
    talks.get_by_label("What is it?").select_option("marks_matrix")
    talks.get_by_label("Part marked").select_option(label="Interview")
    page.get_by_text("Scales and weights").click()
    page.get_by_label("Written weight").fill("0")
    click(page, "Apply and stay here")
    expect(teams).to_contain_text("Склад")
    check_page(page, "import-mapping")
    click(page, "Preview the import")
    expect(page.get_by_text("everybody counts as an external applicant")).to_be_visible()
    check_page(page, "import-new-round")
    save(page)
    stored = site.python(f"""
        from recruitment.rounds.loading import load_round
        data = load_round(Round.objects.get(pk={page.url.split("/")[-2]}))
        answer = [data.criteria, data.positions[0][:3], len(data.ratings), data.marks[1][:3]]
    """)
    assert stored == [["Interest"], ["P1", 2, "Склад"], 18, ["A11", "P2", [None, "7.000000"]]]


def test_a_large_import_shows_progress_while_the_worker_has_it(site, visit):
    files = csv_files(paper_tables())
    files[0] = files[0]._replace(content=files[0].content + (b" " * 1023 + b"\n") * 1024)
    page = visit(site, "hr")
    upload(page, "/rounds/import/", files)
    expect(summary(page, "marks")).to_contain_text("18 added")

    # The worker is too quick to watch, so put the import back in the hands of another.
    key = page.url.split("/")[-2]
    row = f"Import.objects.filter(pk={key}, large=True)"
    site.python(f"""
        from django.db import transaction
        with transaction.atomic():
            Job.objects.create(kind="import", key={key}, worker="another")
            {row}.update(status="reading", stage="checking")
    """)
    page.reload()
    expect(page.get_by_text("Step 2 of 3")).to_be_visible()
    check_page(page, "import-progress")
    site.python(f"{row}.update(status='review'); Job.objects.filter(worker='another').delete()")
    save(page)
