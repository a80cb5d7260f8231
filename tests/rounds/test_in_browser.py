from playwright.sync_api import expect

from tests.support.browser import check_page
from tests.support.typing_in import section


def test_an_empty_round_says_how_to_fill_each_list(site, visit):
    page = visit(site, "hr")
    page.get_by_role("link", name="New round").click()
    check_page(page, "new-round")
    page.get_by_label("Weighted ratings").check()
    page.get_by_label("Name").fill("Empty")
    page.keyboard.press("Enter")
    expect(page.locator(".steps .next")).to_contain_text("HR adds the positions")
    check_page(page, "overview-empty")
    for name, advice in [
        ("Positions", "No positions yet"),
        ("Applicants", "No applicants yet"),
        ("Ratings", "No applicants yet"),
        ("Marks", "No positions yet"),
        ("Matching", "No positions yet"),
    ]:
        section(page, name)
        expect(page.get_by_role("heading", name=advice)).to_be_visible()
    check_page(page, "empty-list")


def test_the_company_sample_and_its_pages(site, visit):
    page = visit(site, "admin")
    check_page(page, "rounds")
    page.get_by_role("button", name="Add the company sample").click()
    expect(page.locator(".steps .next h2")).to_have_text("Matching")
    check_page(page, "overview")
    for name in ["Settings", "Matching", "Applicants", "Ratings", "Marks", "Positions"]:
        section(page, name)
        check_page(page, name.lower())

    page.get_by_role("link", name="Assembly technician").click()
    expect(page.get_by_text("held by employees who applied")).to_be_visible()
    check_page(page, "position-form")
    page.get_by_role("link", name="Delete…").click()
    check_page(page, "confirm-deletion")

    for name, first_row in [
        ("Ratings", "Amara Okafor (A1)"),
        ("Marks", "Assembly technician (P1)"),
    ]:
        section(page, name)
        page.get_by_role("link", name=first_row, exact=True).click()
        check_page(page, f"{name.lower()}-grid")


def test_an_employee_whose_position_is_abolished_is_entered_on_one_form(site, visit):
    page = visit(site, "hr", viewport={"width": 1366, "height": 768})
    page.get_by_role("button", name="Add the company sample").click()
    section(page, "Applicants")
    page.get_by_role("link", name="Add an applicant").click()
    expect(page.get_by_label("Name of that position")).to_be_hidden()
    check_page(page, "applicant-form")
    page.get_by_label("Identifier").fill("A0")
    page.get_by_label("Current position").select_option(label="Another position…")
    page.get_by_label("Name of that position").fill("Print room")
    page.get_by_text("Special cases").click()
    page.get_by_label("Must move").check()
    page.get_by_label("Priority class").fill("1")
    page.evaluate("scrollTo(0, 0)")
    expect(page.get_by_role("button", name="Save", exact=True)).to_be_in_viewport(ratio=1)
    check_page(page, "applicant-form-unfolded")
    page.get_by_role("button", name="Save", exact=True).click()
    page.get_by_label("Show").select_option(label="Must move")
    page.get_by_role("button", name="Apply").click()
    expect(page.locator("tbody tr")).to_contain_text(["Priority class 1"])
    check_page(page, "applicants-who-must-move")

    section(page, "Positions")
    expect(page.locator("tr.group-head + tr")).to_contain_text("Print room")
    check_page(page, "positions-not-advertised")
    page.get_by_role("link", name="Print room").click()
    expect(page.get_by_label("Advertised")).to_be_visible()
    expect(page.get_by_label("Advertised")).not_to_be_checked()
    check_page(page, "position-form-unfolded")
