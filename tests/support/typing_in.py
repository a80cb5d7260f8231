"""Typing a round into the pages, as HR does."""

from playwright.sync_api import expect

from matching_engine import Verdict
from matching_engine.round_data import incumbent_counts
from recruitment.common.defaults import part_label
from recruitment.common.numbers import format_number
from recruitment.common.wording import plain_text
from tests.support.site import PASSWORD


def section(page, name):
    page.get_by_role("navigation", name="This round").get_by_role("link", name=name).first.click()


def cell(page, label):
    return page.get_by_label(label, exact=True)


def expect_saved(page):
    expect(page.locator("#grid-status [role=status]")).to_have_text("All changes saved.")


def sign_in_again(page, username):
    """Follow a grid's own link, once it has found that the session has ended."""
    page.get_by_role("link", name="Sign in").click()
    enter_password(page, username)


def enter_password(page, username):
    page.locator("[name=username]").fill(username)
    page.locator("[name=password]").fill(PASSWORD)
    page.keyboard.press("Enter")


def type_cells(page, values):
    for label, text in values.items():
        cell(page, label).fill(text)
        page.wait_for_load_state()  # until then, no script handles the keys or the status
    page.keyboard.press("Enter")
    expect_saved(page)


def type_round(page, name, data):
    page.get_by_role("link", name="New round").click()
    page.get_by_label("Name").fill(name)
    page.get_by_label("Weighted ratings").check()
    page.get_by_label("Criteria").fill("\n".join(data.criteria))
    page.get_by_role("button", name="Create the round").click()

    held = incumbent_counts(data)
    section(page, "Positions")
    page.get_by_role("link", name="Add a position").click()
    for position in data.positions:
        page.get_by_label("Identifier").fill(position.id)
        page.get_by_label("Open seats").fill(str(position.quota - held[position.id]))
        page.get_by_role("button", name="Save and add another").click()
        expect(page.get_by_text(f"{position.id} was saved.")).to_be_visible()

    section(page, "Applicants")
    page.get_by_role("link", name="Add an applicant").click()
    for applicant in data.applicants:
        page.get_by_label("Identifier").fill(applicant.id)
        if applicant.current_position:
            page.get_by_label("Current position").select_option(label=applicant.current_position)
        page.get_by_role("button", name="Save and add another").click()
        expect(page.get_by_text(f"{applicant.id} was saved.")).to_be_visible()

    for applicant in data.applicants:
        section(page, "Ratings")
        page.get_by_role("link", name=applicant.id, exact=True).click()
        rows = {r.position: r.values for r in data.ratings if r.applicant == applicant.id}
        type_cells(
            page,
            {
                f"{row}, {criterion}": format_number(value)
                for row, values in {"Weights": applicant.weights, **rows}.items()
                for criterion, value in zip(data.criteria, values, strict=True)
            },
        )

    for position in data.positions:
        section(page, "Marks")
        page.get_by_role("link", name=position.id, exact=True).click()
        values = {}
        at_home = {each.id for each in data.applicants if each.home == position.id}
        marks = (m for m in data.marks if m.position == position.id and m.applicant not in at_home)
        for mark in marks:
            for part, value in zip(data.rules.parts, mark.values, strict=True):
                text = "X" if value is Verdict.REJECTED else plain_text(value)
                values[f"{mark.applicant}, {part_label(part.name)}"] = text
        type_cells(page, values)
