"""The whole path, against `serve` and its real worker."""

import csv

import openpyxl
from playwright.sync_api import expect

from recruitment.rounds.samples import paper_round
from tests.support.browser import sign_in
from tests.support.rounds import PAPER_FRONT
from tests.support.site import Site
from tests.support.typing_in import cell, expect_saved, section, type_round

HEADER = (
    *("Applicant", "Name", "Email", "Outcome", "Position", "Position name", "Department"),
    *("Previous position", "Previous position name", "Offer"),
    *("Choice rank", "Their rating", "Their score"),
)


def placement(who, outcome, position=None, previous=None, rank=None, alpha=None, beta=None):
    offer = position and "No reply yet"
    return (
        who,
        None,
        None,
        outcome,
        position,
        position,
        None,
        previous,
        previous,
        offer,
        rank,
        alpha,
        beta,
    )


def download(page, name, folder):
    with page.expect_download() as started:
        page.get_by_role("link", name=name).click()
    path = folder / started.value.suggested_filename
    started.value.save_as(path)
    return path


def in_plain_csv(row):
    """The plain CSV leaves a nameless position's name empty, and has its own word for no reply."""
    cells = dict(zip(HEADER, row, strict=True))
    cells |= {"Position name": None, "Previous position name": None}
    cells["Offer"] = cells["Offer"] and "No answer yet"
    return [str(value or "") for value in cells.values()]


def test_the_papers_example_from_the_forms_to_the_download(site, visit, tmp_path):
    hr = visit(site, "hr")
    type_round(hr, "Typed by hand", paper_round())

    recruiter = visit(site, "recruiter")
    recruiter.get_by_role("link", name="Typed by hand").click()
    recruiter.get_by_role("link", name="Continue").click()
    recruiter.get_by_role("button", name="Start the matching").click()
    rows = recruiter.locator("table.options tbody tr")
    expect(rows).to_have_count(4)
    totals = [tuple(map(float, row.locator("td").all_inner_texts()[:3])) for row in rows.all()]
    assert set(totals) == PAPER_FRONT
    rows.nth(totals.index((25.3, 39.2, 0))).get_by_role("button").click()
    recruiter.get_by_role("link", name="Choose this option").click()
    recruiter.get_by_label("Reason for the decision").fill("Every incumbent moves.")
    recruiter.get_by_role("button", name="Sign off").click()
    expect(recruiter.get_by_role("heading", name="Offers", exact=True)).to_be_visible()

    admin = visit(site, "admin")
    admin.get_by_role("link", name="Typed by hand").click()
    section(admin, "Export")
    expected = [
        HEADER,
        placement("A11", "Offered a transfer", "P2", "P1", 1, 6.9, 7.4),
        placement("A12", "Offered a transfer", "P3", "P1", 1, 6.7, 9),
        placement("A21", "Offered a transfer", "P1", "P2", 2, 1.3, 6.8),
        placement("E1", "Offered a position", "P3", None, 2, 5, 8.4),
        placement("E2", "Offered a position", "P1", None, 2, 5.4, 7.6),
        placement("E3", "Unplaced"),
    ]
    workbook = openpyxl.load_workbook(download(admin, "Download the workbook", tmp_path))
    *placed, _unplaced = expected
    assert list(workbook["Placements"].values) == [*placed, placement("E3", "Not placed")]
    with download(admin, "Plain CSV", tmp_path).open(encoding="utf-8-sig", newline="") as file:
        assert list(csv.reader(file)) == [list(HEADER), *map(in_plain_csv, expected[1:])]


def tab_to(page, target):
    expect(target).to_be_visible()
    for _ in range(80):
        if target.evaluate("element => element === document.activeElement"):
            return
        page.keyboard.press("Tab")
    raise AssertionError(f"Tab never reaches {target}")


def follow(page, role, name):
    tab_to(page, page.get_by_role(role, name=name, exact=True).first)
    with page.expect_navigation():
        page.keyboard.press("Enter")


def enter(page, field, first, *others):
    tab_to(page, field)
    page.keyboard.type(first)
    for text in others:
        page.keyboard.press("Tab")
        page.keyboard.type(text)


def test_a_round_by_keyboard_alone_on_postgresql_and_redis(postgres, redis, visit, tmp_path):
    with Site(tmp_path, DATABASE_URL=postgres.new_database(), REDIS_URL=redis.url) as site:
        site.add_accounts()
        page = visit(site)
        sign_in(page, "admin")
        follow(page, "link", "New round")
        enter(page, page.get_by_label("Name"), "Keys")
        page.get_by_label("Weighted ratings").press("Space")
        follow(page, "button", "Create the round")
        follow(page, "link", "Positions")
        follow(page, "link", "Add a position")
        enter(page, page.get_by_label("Identifier"), "P1")
        enter(page, page.get_by_label("Open seats"), "1")
        follow(page, "button", "Save")
        follow(page, "link", "Applicants")
        follow(page, "link", "Add an applicant")
        enter(page, page.get_by_label("Identifier"), "007")
        follow(page, "button", "Save")
        for step, row, first_cell, typed in [
            ("Ratings", "007", "P1, Promotion", ["6", "7", "8\n"]),
            ("Marks", "P1", "007, Written", ["5", "10\n"]),
        ]:
            follow(page, "link", step)
            follow(page, "link", row)
            enter(page, cell(page, first_cell), *typed)
            expect_saved(page)
        follow(page, "link", "Matching")
        follow(page, "button", "Start the matching")
        page.wait_for_url("**/runs/1/options/**")
        follow(page, "link", "Choose this option")
        enter(page, page.get_by_label("Reason for the decision"), "The only one.")
        follow(page, "button", "Sign off")
        follow(page, "link", "Export")
        tab_to(page, page.get_by_role("link", name="Download the workbook"))
        with page.expect_download() as started:
            page.keyboard.press("Enter")
        started.value.save_as(tmp_path / "outcome.xlsx")

    rows = list(openpyxl.load_workbook(tmp_path / "outcome.xlsx")["Placements"].values)
    whole = HEADER, placement("007", "Offered a position", "P1", None, 1, 7, 8)
    assert rows == [row[:7] + row[9:] for row in whole]  # nobody has a previous position
