from playwright.sync_api import expect

from tests.support.browser import check_page
from tests.support.typing_in import cell, enter_password, section

POSITIONS = """Name\tOpen seats\tDescription\tLocation\tManager
Analyst\t2\t"Builds the ""big"" reports.\nSome travel."\tLeeds\tKim Rao
Buyer\t1\tBuys parts.\tYork\tKim Rao
Clerk\t1\tKeeps the books.\tLeeds\tLee Park
Driver\t1\tNeeds a licence.\tHull\tLee Park
"""
EMPLOYEES = [
    "Li Wei\tli@example.com\tClerk",
    "Omar Aziz\tomar@example.com\tPost room\tyes\t1",
    "Eva Novak\teva@example.com\tReception",
    *(f"Employee {n}\te{n}@example.com\tbuyer" for n in range(6)),
]
OUTSIDERS = ["Li Wei\twei@example", *(f"Outsider {n}\to{n}@example.com" for n in range(4))]


def paste(page, label, text):
    page.evaluate("text => navigator.clipboard.writeText(text)", text)
    cell(page, label).focus()
    page.keyboard.press("Control+V")


def test_a_small_firm_enters_its_positions_people_and_panels(site, visit):
    path = site.python("""
        User.objects.get_or_create(username="pat", name="Pat Lam", is_interviewer=True)
        from recruitment.rounds.setup import start_round
        answer = start_round("Typed", ("Pay",), User.objects.get(username="hr")).get_absolute_url()
    """)
    page = visit(site, "hr", permissions=["clipboard-write"])
    page.goto(f"{path}positions/")
    page.get_by_role("link", name="Type or paste positions").click()
    page.wait_for_url("**/rows/")
    paste(page, "Name, 1", POSITIONS)
    expect(cell(page, "Description, 1")).to_have_value('Builds the "big" reports.\nSome travel.')
    cell(page, "Name, 4").press("Enter")
    page.keyboard.type("Engineer")
    page.keyboard.press("Tab")
    page.keyboard.type("1")
    check_page(page, "position-rows")
    page.context.clear_cookies(name="sessionid")
    page.get_by_role("button", name="Save").last.click()
    enter_password(page, "hr")
    expect(cell(page, "Name, 5")).to_have_value("Engineer")
    page.get_by_role("button", name="Save").last.click()
    expect(page.get_by_text("5 positions were added.")).to_be_visible()
    check_page(page, "positions-added")

    page.get_by_role("link", name="Interview panels").click()
    page.wait_for_url("**/panels/")
    page.get_by_role("group", name="Every position below").get_by_label("Pat Lam").check()
    page.get_by_role("group", name="Driver").get_by_label("Pat Lam").uncheck()
    check_page(page, "panels")
    page.get_by_role("button", name="Save").last.click()
    expect(page.get_by_text("The panels of 4 positions were saved.")).to_be_visible()

    section(page, "Applicants")
    page.get_by_role("link", name="Type or paste applicants").click()
    page.wait_for_url("**/rows/")
    paste(page, "Name, 1", "\n".join([*EMPLOYEES, *OUTSIDERS]))
    page.get_by_role("button", name="Save").last.click()
    expect(cell(page, "Email, 10")).to_be_focused()
    check_page(page, "applicant-rows-error")
    cell(page, "Email, 10").fill("wei@example.com")
    page.get_by_role("button", name="Save").last.click()
    expect(page.get_by_role("alert")).to_contain_text("Post room, Reception")
    check_page(page, "applicant-rows-question")
    page.get_by_role("button", name="Add as not advertised, and save").first.click()
    expect(page.get_by_text("14 applicants were added.")).to_be_visible()
    expect(page.get_by_role("link", name="Li Wei")).to_have_text(["Li Wei (A1)", "Li Wei (A10)"])
    page.get_by_role("link", name="Add several").click()
    page.wait_for_url("**/rows/")
    expect(cell(page, "Name, 1")).to_have_value("")
