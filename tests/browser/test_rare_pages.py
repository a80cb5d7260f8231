"""Pages and states that the walks through the main job do not meet."""

import re

from playwright.sync_api import expect

from tests.support.browser import PHONE, check_page
from tests.support.typing_in import section, type_cells


def heading(page, name):
    expect(page.get_by_role("heading", name=name)).to_be_visible()


def test_readiness_a_single_option_a_locked_form_and_a_published_outcome(site, visit):
    page = visit(site, "admin")
    path = site.add_round()
    page.goto(f"{path}criteria/new/")
    check_page(page, "criterion-form")
    section(page, "Decide")
    check_page(page, "nothing-to-decide")
    section(page, "Applicants’ links")
    page.get_by_role("link", name="A11", exact=True).click()
    page.get_by_role("button", name="Make a new link").click()
    link = page.get_by_label("Link", exact=True).input_value()

    for where, unmarked in {"P2": ["A12", "E1", "E3"], "P3": ["A11", "A21", "E1", "E2"]}.items():
        section(page, "Marks")
        page.get_by_role("link", name=where, exact=True).click()
        type_cells(page, {f"{who}, Written": "" for who in unmarked})
    section(page, "Marks")
    page.get_by_role("link", name="P1", exact=True).click()
    type_cells(page, {"A21, Written": ""})
    section(page, "Matching")
    heading(page, "Missing marks")
    check_page(page, "readiness")
    page.get_by_label("Start anyway").check()
    page.get_by_role("button", name="Start the matching").click()
    expect(page.get_by_text(re.compile("found one option"))).to_be_visible()
    check_page(page, "single-option")

    page.get_by_role("link", name="Choose this option").click()
    page.get_by_label("Reason for the decision").fill("The only one.")
    page.get_by_role("button", name="Sign off").click()
    heading(page, "Offers")
    section(page, "Rules")
    expect(page.get_by_text("signed off and locked")).to_be_visible()
    expect(page.get_by_role("button", name="Save")).to_have_count(0)
    check_page(page, "locked-form")
    section(page, "Export")
    page.get_by_text("Publish the outcome…").click()
    page.get_by_role("button", name="Publish the outcome", exact=True).click()
    expect(page.get_by_role("button", name="Unpublish")).to_be_visible()

    phone = visit(site, viewport=PHONE, failing_requests=True)
    phone.goto(link)
    heading(phone, "Your outcome")
    expect(phone.get_by_text("You stay in your current position")).to_be_visible()
    heading(phone, "P1")
    check_page(phone, "outcome")
    assert phone.goto("/answer/mistyped/").status == 404
    check_page(phone, "unknown-link")


def test_the_pages_for_things_gone_wrong(site, visit):
    path = site.add_round()
    site.python(f"""
        runs = Round.objects.get(pk={path.split("/")[-2]}).runs
        damaged = dict(revision=0, snapshot=b"damaged", seconds=1, seed=0)
        runs.create(number=1, status="failed", failure=Run.Failure.MEMORY, **damaged)
        runs.create(number=2, status="finished", result=b"damaged", option_count=1, **damaged)
    """)
    page = visit(site, "admin", failing_requests=True)
    page.goto(f"{path}runs/1/")
    heading(page, "The matching failed")
    check_page(page, "failed-run")
    assert page.goto(f"{path}runs/2/options/").status == 500
    heading(page, "Something went wrong")
    check_page(page, "500")

    page.goto(f"{path}settings/")
    page.context.clear_cookies(name="csrftoken")
    page.get_by_role("button", name="Save").click()
    heading(page, "The page had expired")
    check_page(page, "expired")
