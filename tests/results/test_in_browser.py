"""The results pages in a real browser."""

import re

import pytest
from playwright.sync_api import expect

from tests.support.browser import check_page

LAPTOP = {"width": 1366, "height": 650}  # what a browser leaves of 1366 × 768


def solved(site, data):
    """The path of a round with a finished run. It stops by iterations, so load changes nothing."""
    path = site.add_round(data)
    site.python(f"""
        from matching_engine import Parameters, solve
        from matching_engine.storage import dump_result
        from recruitment.rounds.loading import load_round
        from recruitment.rounds.snapshot import Snapshot
        from recruitment.rounds.snapshot_format import dump_snapshot
        round_ = Round.objects.get(pk={path.split("/")[-2]})
        keys = dict(round_.applicants.values_list("identifier", "pk"))
        snapshot, few = Snapshot(load_round(round_), keys), Parameters(iterations=200)
        result = solve(snapshot.market(), seconds=600, proof=False, parameters=few, threads=1)
        round_.runs.create(
            number=1, revision=round_.revision, snapshot=dump_snapshot(snapshot), seconds=600,
            seed=0, status="finished", result=dump_result(result), option_count=len(result.options),
        )
    """)
    return path


@pytest.fixture(scope="module")
def paper_path(site):
    return solved(site, "paper_round()")


def open_results(visit, site, path):
    page = visit(site, "recruiter")
    page.goto(f"{path}decide/")
    expect(page.locator("#selected h3")).to_contain_text("Option")
    return page


def expect_selected(page, number):
    for place in ("#selected h3", ".options .current th"):
        expect(page.locator(place)).to_have_text(re.compile(rf"Option {number}\b"))


def click_mark(page, number):
    page.locator("#chart").scroll_into_view_if_needed()
    box = page.locator(f"#chart [data-option='{number}']").bounding_box()
    page.mouse.click(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)


def test_shortlist_chart_sliders_and_limits(site, visit, paper_path):
    page = open_results(visit, site, paper_path)
    expect(page.locator(".pick h3")).to_have_text(
        ["Balanced", "Best for applicants", "Best for positions"]
    )
    expect(page.locator(".pick").nth(1)).to_contain_text("Most transfers")
    expect_selected(page, 2)

    click_mark(page, 3)
    expect_selected(page, 3)
    for key, number in [("ArrowLeft", 4), ("ArrowDown", 2), ("End", 1)]:
        page.keyboard.press(key)
        expect_selected(page, number)
    expect(page.locator("#announcement")).to_contain_text("Applicants: 25.3")

    page.get_by_role("button", name="Positions’ satisfaction").click()
    expect(page.locator(".options tbody button")).to_have_text([f"Option {n}" for n in "4231"])

    page.get_by_role("slider", name="Positions’ satisfaction").fill("100")
    expect_selected(page, 4)
    page.get_by_label("Staying, at most").fill("0")
    expect_selected(page, 3)
    expect(page.locator("#chart .mark.excluded")).to_have_count(2)
    expect(page.locator("#stakes")).to_contain_text("for 2 of 6 people")
    page.get_by_role("link", name="Not placed in any").click()
    expect(page.locator("#stakes tbody th")).to_have_text(["E3 External applicant"])

    page.get_by_role("button", name="Option 1", exact=True).click()
    expect(page).to_have_url(re.compile("option=1"))
    page.reload()
    expect_selected(page, 1)
    expect(page.locator(".options tbody button")).to_have_text(["Option 3", "Option 1"])
    expect(page.get_by_role("slider", name="Positions’ satisfaction")).to_have_value("100")
    expect(page.locator("#stakes tbody th")).to_have_text(["E3 External applicant"])

    page.get_by_label("First choices, at least").fill("3")
    expect(page.locator("#none-shown")).to_be_visible()
    expect(page.locator("#selected")).to_be_hidden()
    page.get_by_role("button", name="Reset").click()
    expect_selected(page, 2)
    choose = page.get_by_role("link", name="Choose this option")
    expect(choose).to_have_attribute("href", f"{paper_path}runs/1/options/2/sign-off/")
    page.locator("#chart").press("Enter")
    expect(page.get_by_role("heading", level=1)).to_have_text("Option 2 Balanced")


@pytest.mark.parametrize("data", ["company_round()", "ranked_round()"])
def test_the_cards_buttons_show_on_a_laptop(site, visit, data):
    page = open_results(visit, site, solved(site, data))
    page.set_viewport_size(LAPTOP)
    expect(page.locator(".lead b")).to_have_text(re.compile(r"outcome for \d+ of \d+ people"))
    buttons = page.locator(".pick .button").all()
    assert len(buttons) > 1
    for button in buttons:
        expect(button).to_be_in_viewport(ratio=1)
    expect(page.locator(".pick").first.get_by_text("Applicants’ satisfaction")).to_be_hidden()
    page.get_by_text("Totals and trade-offs").first.click()
    check_page(page, f"cards-{data.removesuffix('_round()')}")


def test_a_prevented_swap_becomes_a_what_if(site, visit):
    cases = "__import__('tests.results.small_rounds').results.small_rounds"
    page = visit(site, "recruiter")
    page.goto(f"{solved(site, f'{cases}.SWAP_BLOCKED')}decide/")
    page.get_by_text("a stronger claim prevents it").click()
    check_page(page, "swaps")
    page.get_by_role("link", name="What if they swapped…").click()
    expect(page.locator("[name=where_1]")).to_be_visible()
    page.goto(f"{solved(site, f'{cases}.LOT_BESIDE_A_CHOICE')}decide/")
    page.get_by_role("link", name="Decided by lot").click()
    expect(page.locator("#stakes tbody th")).to_contain_text(["Abel", "Zhang"])
    check_page(page, "by-lot")
    page.get_by_role("link", name="See who goes where").first.click()
    page.locator(".ties summary").click()
    check_page(page, "tie-notice")


def test_comparing_and_following_a_tie(site, visit, paper_path):
    page = open_results(visit, site, paper_path)
    page.locator(".pick").nth(1).get_by_label("Compare").check()
    page.get_by_label("Compare option 2").check()
    expect(page.get_by_label("Compare option 1")).to_be_checked()
    check_page(page, "results")
    page.locator("#tray").get_by_role("link", name="Compare").click()

    expect(page.get_by_role("heading", name="4 people differ")).to_be_visible()
    expect(page.get_by_role("row", name="E3")).to_contain_text("Better off")
    expect(page.get_by_role("row", name="E1")).to_contain_text("Worse off")
    page.get_by_text("Add a third option").click()
    page.get_by_label("Option number").fill("4")
    page.keyboard.press("Enter")
    expect(page.locator(".column-name")).to_have_text(["Option 1", "Option 2", "Option 4"])
    check_page(page, "compare")

    page.get_by_role("row", name="E1").get_by_role("link", name="Not placed").click()
    expect(page.get_by_role("heading", name="They are not placed")).to_be_visible()
    expect(page.locator(".reason p")).to_have_text(
        [
            "They were rejected for it in “Interview”.",
            re.compile("They tied at the cut-off of 8.4, .* The totals pull both ways"),
            "No seat came free: every seat is kept by an employee who stays.",
        ]
    )
    check_page(page, "explain")
    page.locator(".tied").get_by_role("link", name="places them there").click()
    expect(page.get_by_role("heading", name="They join P3")).to_be_visible()


def test_a_round_with_its_own_rules_is_explained_and_reported(site, visit):
    path = solved(site, "__import__('tests.results.firm').results.firm.firm_round()")
    page = visit(site, "admin")
    page.goto(f"{path}decide/")
    expect(page.get_by_text("71.6 of 4 newly placed")).to_be_visible()
    expect(page.get_by_text("What if close scores counted as equal?")).to_be_visible()
    check_page(page, "rules-single")
    page.get_by_role("link", name="See who goes where").click()
    expect(page.get_by_role("row", name="Store")).to_contain_text("Not advertised")
    check_page(page, "rules-positions")
    page.get_by_role("link", name="By person").click()
    expect(page.get_by_role("row", name="Oz")).to_contain_text("Must move from Store")
    check_page(page, "rules-people")
    page.get_by_role("link", name="Why? Ann").click()
    page.locator(".score-parts summary").first.click()
    expect(page.locator(".breakdown s")).to_have_text(["70", "99"])
    check_page(page, "rules-explain")

    page.goto(f"{path}runs/1/options/1/sign-off/")
    page.get_by_label("Reason for the decision").fill("The only one.")
    page.get_by_role("button", name="Sign off").click()
    page.goto(f"{path}export/report/")
    expect(page.get_by_text("How to check a draw")).to_be_visible()
    check_page(page, "rules-report")


def test_a_larger_round_is_paged_and_its_transfers_drawn_by_position(site, visit):
    path = solved(site, "generate_round(300, 50, incumbent_share=0.5)")
    page = open_results(visit, site, path)
    expect(page.locator("#selected h3")).to_contain_text("Balanced")
    page.get_by_label("Find option").fill("9")
    expect_selected(page, 9)
    page.locator("#options").get_by_role("button", name="Previous").click()
    expect(page.locator(".options tbody button").first).to_have_text("Option 1")
    page.locator("#stakes").get_by_role("link", name="Next").click()
    expect(page.locator("#stakes .paging")).to_contain_text("11–")

    page.locator("#selected").get_by_role("link", name="See who goes where").click()
    expect(page.locator(".paging")).to_contain_text("1–25 of 50")
    check_page(page, "option-positions")
    page.get_by_role("link", name="By person").click()
    page.get_by_label("Search").fill("A29")
    page.keyboard.press("Enter")
    expect(page.locator("tbody tr")).to_have_count(11)
    check_page(page, "option-people")

    page.get_by_role("link", name="Transfers").click()
    second = page.locator(".traffic a").nth(1)
    name = second.locator("> span").inner_text()
    second.click()
    expect(page.locator(".focus h2")).to_have_text(name)
    page.locator(".flow a").first.focus()
    expect(page.locator(".flow path.traced").first).to_be_attached()
    check_page(page, "option-transfers")
