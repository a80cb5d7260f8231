import pytest
from playwright.sync_api import expect

from tests.support.browser import check_page
from tests.support.typing_in import section

LAPTOP = {"width": 1366, "height": 768}


def press(page, name):
    """Press a button, which must show without scrolling."""
    button = page.get_by_role("button", name=name, exact=True)
    page.evaluate("scrollTo(0, 0)")
    expect(button).to_be_in_viewport(ratio=1)
    button.click()


def start(page, name, preset):
    page.goto("/rounds/new/")
    page.get_by_label("Name").fill(name)
    page.get_by_label(preset).check()
    press(page, "Create the round")


def expect_rules(page, *sentences):
    for sentence in sentences:
        expect(page.locator(".rule-sentences")).to_contain_text(sentence)


@pytest.fixture
def page(site, visit):
    return visit(site, "hr", viewport=LAPTOP)


def test_each_preset_is_set_up_through_the_pages(page):
    for preset, wishes, score, sentence in [
        ("Ranked choices and an interview", "Choices", "80", "out of 100: Interview 100%."),
        ("Written test and interview", "Choices", "83", "Written test 40%, Interview 60%."),
        ("Transfer by points", "Choices", "8", "The score is the sum of the points."),
        ("Both sides rank", "Choices", "99", "is a rank from 1, the best, to 100."),
        ("Weighted ratings", "Ratings", "8.3", "out of 10: Written 40%, Interview 60%."),
    ]:
        start(page, preset, preset)
        section(page, "Rules")
        expect_rules(page, sentence)
        expect(page.locator(".worked-score tfoot .number")).to_have_text(score)
        expect(page.locator(".round-nav").get_by_role("link", name=wishes)).to_be_visible()
    check_page(page, "rules-paper")

    page.get_by_role("link", name="Use another preset…").click()
    page.get_by_label("Both sides rank").check()
    check_page(page, "rules-preset")
    press(page, "Replace the rules")
    expect_rules(page, "Applicants name up to 5 positions")

    page.get_by_text("Scale, rounding and the lottery seed").click()
    expect(page.get_by_label("Rating maximum")).to_be_hidden()
    check_page(page, "rules-unfolded")
    page.get_by_role("link", name="Change the seed…").click()
    page.get_by_label("Lottery seed").fill("Notary 17")
    page.get_by_label("I understand").check()
    press(page, "Change the seed")
    page.get_by_label("Settle every remaining tie by lottery").check()
    press(page, "Save")
    expect_rules(page, "Equal scores fall by lot.", "“Notary 17:”")


def test_a_small_firms_rules_and_its_round_a_year_later(page):
    titles = ["Analyst", "Accountant", "Buyer", "Clerk", "Driver"]
    sentences = [
        "Applicants name up to 4 positions",
        "The score is out of 100: Written test 40%, Interview 60%.",
        "Nobody with a score below 60 is taken.",
        "“Years of service” is multiplied by 0.5 and added to the score.",
        "Other rules hold for Buyer, Clerk, Driver. “Written test” does not count there.",
        "the better result in “Interview” decides. A tie that remains falls by lot.",
    ]
    start(page, "The firm", "Written test and interview")
    page.get_by_role("link", name="Add a part").click()
    page.get_by_label("Name").fill("Years of service")
    page.get_by_label("Added points").check()
    page.get_by_label("Once for the person").check()
    page.get_by_label("Points for each").fill("0.5")
    expect(page.get_by_label("Maximum")).to_be_hidden()
    check_page(page, "rules-part")
    press(page, "Save")

    page.wait_for_load_state()
    page.get_by_label("Most choices").fill("4")
    page.once("dialog", lambda dialog: dialog.dismiss())
    with page.expect_event("dialog"):
        page.get_by_role("link", name="Add a part").click(no_wait_after=True)
    press(page, "Save and continue")
    page.get_by_role("link", name="Add a position").click()
    for number, title in enumerate(titles, 1):
        page.get_by_label("Identifier").fill(f"P{number}")
        page.get_by_label("Name", exact=True).fill(title)
        page.get_by_label("Open seats").fill("2" if title == "Clerk" else "1")
        page.get_by_role("button", name="Save and add another").click()
        expect(page.get_by_text(f"(P{number}) was saved.")).to_be_visible()

    section(page, "Rules")
    page.get_by_role("link", name="Add an exception").click()
    for label in ["Written test", *titles[2:]]:
        page.get_by_label(label).check()
    check_page(page, "rules-exception")
    press(page, "Save")
    expect_rules(page, *sentences)
    check_page(page, "rules-firm")

    section(page, "Settings")
    page.get_by_role("link", name="Start a new round from this one").click()
    page.get_by_label("Name").fill("The firm, a year on")
    check_page(page, "new-round-from-earlier")
    press(page, "Create the round")
    expect(page.get_by_role("row", name="Clerk").locator(".number")).to_have_text("2")
    page.get_by_label("Clerk").fill("3")
    page.get_by_label("Buyer").fill("1")
    check_page(page, "open-seats")
    press(page, "Save")
    expect(page.locator(".steps")).to_contain_text("Positions: 5. Open seats: 4.")
    check_page(page, "overview-copied")
    section(page, "Rules")
    expect_rules(page, *sentences)
