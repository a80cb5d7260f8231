"""From a run to its sign-off, offers and export, in a real browser."""

import re

import openpyxl
from playwright.sync_api import expect

from tests.support.browser import check_page
from tests.support.typing_in import section


def press(page, name):
    page.get_by_role("button", name=name).or_(page.get_by_role("link", name=name)).first.click()


def record(page, who, status):
    page.get_by_role("group", name=who, exact=True).get_by_role("button", name=status).click()


def recorded(page, who):
    return page.get_by_role("group", name=who, exact=True).get_by_role("button", pressed=True)


def sign_off_option(page, reason):
    page.get_by_label("Reason for the decision").fill(reason)
    page.get_by_role("button", name="Sign off").click()
    expect(page.get_by_role("heading", name="Offers", exact=True)).to_be_visible()


def run_paper_round(site, page):
    round_url = site.add_round()
    page.goto(round_url)
    for name in ("Offers", "Export"):
        section(page, name)
        expect(page.get_by_role("heading", name="Nothing is signed off")).to_be_visible()
    section(page, "Matching")
    press(page, "Start the matching")
    page.wait_for_url("**/runs/1/options/**")
    return round_url


def test_a_pin_is_refused_mended_compared_and_signed_off(site, visit):
    page = visit(site, "admin")
    round_url = run_paper_round(site, page)
    page.goto(f"{round_url}runs/1/what-if/?applicant=E3&position=P2")
    expect(page.locator("[name=seats_0]")).to_have_value("1")
    check_page(page, "what-if-with-a-seat")
    for name in ("of_0", "seats_0"):
        page.locator(f"[name={name}]").clear()
    press(page, "Start the what-if")
    expect(page.get_by_role("alert")).to_contain_text("guaranteed seat")
    press(page, "Add another person")
    expect(page.locator("[name=who_1]")).to_be_focused()
    page.locator("[name=who_1]").fill("A21")
    page.locator("[name=where_1]").fill("P3")
    check_page(page, "what-if")
    press(page, "Start the what-if")

    expect(page.get_by_text("E3 is pinned to P2.")).to_be_visible()
    check_page(page, "what-if-results")
    press(page, "Compare with matching 1")
    expect(page.get_by_role("heading", name="Compare options")).to_be_visible()
    page.goto(f"{round_url}runs/2/options/1/")
    expect(page.get_by_text("This option passes somebody over.")).to_be_visible()
    check_page(page, "pinned-option")
    press(page, "Choose this option")
    expect(page.get_by_text("Signing this option off adopts these changes")).to_be_visible()
    check_page(page, "sign-off")
    sign_off_option(page, "E3 holds the licence that P2 needs.")

    press(page, "Reopen…")
    page.get_by_label("Why reopen it?").fill("The licence has lapsed.")
    check_page(page, "reopen")
    press(page, "Reopen the round")
    section(page, "Offers")
    check_page(page, "no-offers")
    press(page, "History")
    expect(page.locator(".timeline li")).to_have_text([re.compile("lapsed"), re.compile("holds")])
    check_page(page, "sign-off-history")


def test_from_sign_off_through_declines_and_a_refill_to_the_export(site, visit, tmp_path):
    page = visit(site, "admin")
    round_url = run_paper_round(site, page)
    page.goto(f"{round_url}runs/1/options/1/sign-off/")
    sign_off_option(page, "Every incumbent moves.")
    for who, status in [("E1", "Accepted"), ("E2", "Declined")]:
        record(page, who, status)
        expect(recorded(page, who)).to_have_text(status)

    record(page, "A21", "Declined")
    expect(page.get_by_text("A11 loses the offer of P2")).to_be_visible()
    check_page(page, "ways-out")
    press(page, "Add a seat")
    expect(recorded(page, "A21")).to_have_text("Declined")
    check_page(page, "offers")

    press(page, "Refill the free seats")
    expect(page.get_by_text("A refill.")).to_be_visible()
    press(page, "Choose this option")
    expect(page.locator(".lines li")).to_have_text(["E3 P1"])
    check_page(page, "refill-sign-off")
    sign_off_option(page, "E3 is next in line.")
    expect(recorded(page, "E1")).to_have_text("Accepted")

    section(page, "Export")
    press(page, "Publish the outcome…")
    expect(page.get_by_text("3 offers have no reply yet")).to_be_visible()
    check_page(page, "publish")
    press(page, "Publish the outcome")
    expect(page.get_by_role("button", name="Unpublish")).to_be_visible()
    section(page, "Export")
    check_page(page, "export")
    with page.expect_download() as download:
        press(page, "Download the workbook")
    download.value.save_as(tmp_path / "outcome.xlsx")
    _header, *rows = openpyxl.load_workbook(tmp_path / "outcome.xlsx")["Placements"].values
    placed = {row[0]: row[4] for row in rows}
    assert placed == {"A11": "P2", "A12": "P3", "A21": "P2", "E1": "P3", "E2": None, "E3": "P1"}

    press(page, "Open the report")
    expect(page.get_by_text("The open seats of P2 went from 0 to 1")).to_be_visible()
    check_page(page, "report")
    page.emulate_media(media="print")
    expect(page.locator(".top-bar")).to_be_hidden()
    expect(page.locator("[data-print]")).to_be_hidden()


def test_a_round_decides_by_rule_and_a_refill_moves_somebody_up(site, visit):
    page = visit(site, "admin")
    round_url = site.python("""
        from recruitment.rounds.storing import create_round
        from tests.deciding.rounds import MOVING_UP
        hr = User.objects.get(username="hr")
        answer = create_round("Spring", MOVING_UP, hr).get_absolute_url()
    """)
    page.goto(f"{round_url}rules/")
    page.get_by_label("Commit now to the outcome that applicants like best").check()
    press(page, "Save")
    expect(page.get_by_text("the one that is best for applicants is taken")).to_be_visible()
    check_page(page, "rules-by-rule")
    section(page, "Matching")
    press(page, "Start the matching")
    page.wait_for_url("**/runs/1/options/**")
    expect(page.get_by_text("best for applicants: option 1.")).to_be_visible()
    check_page(page, "results-by-rule")
    press(page, "Choose this option")
    expect(page.get_by_text("Honest ranking is safe")).to_be_visible()
    check_page(page, "sign-off-by-rule")
    sign_off_option(page, "By rule")

    record(page, "Top", "Declined")
    expect(page.get_by_text("Mia for Lab")).to_be_visible()
    check_page(page, "offers-with-a-claim")
    press(page, "Wants to move up Mia")
    expect(page.get_by_text("1 person wants to move up")).to_be_visible()
    press(page, "Refill the free seats")
    page.wait_for_url("**/runs/2/options/**")
    press(page, "See who goes where")
    expect(page.get_by_text("New offer")).to_have_count(2)
    check_page(page, "refill-moving-up")
    press(page, "Choose this option")
    expect(page.get_by_text("Moves up from Desk")).to_be_visible()
    check_page(page, "sign-off-moving-up")
    sign_off_option(page, "The best claim")
    expect(recorded(page, "Mia")).to_have_text("No reply yet")
    check_page(page, "offers-moved-up")
