import pytest
from playwright.sync_api import expect

from tests.support.browser import PHONE, check_page
from tests.support.typing_in import cell, enter_password, expect_saved, section, type_cells


@pytest.fixture
def page(site, visit):
    """HR on the Marks page of a fresh round with a score sheet."""
    path = site.python("""
        from recruitment.rounds.storing import create_round
        from tests.support.score_sheets import sheet_round
        hr = User.objects.get(username="hr")
        round_ = create_round("Sheet", sheet_round(ties=("Order",)), hr)
        # Not the site's own interviewer, whose positions other tests list.
        account = {"password": hr.password, "is_interviewer": True}
        interviewer, _created = User.objects.get_or_create(username="kim", defaults=account)
        interviewer.positions.set(round_.positions.filter(identifier="Lab"))
        answer = round_.get_absolute_url()
    """)
    page = visit(site, "hr")
    page.goto(path)
    section(page, "Marks")
    return page


def row(page, heading):
    return page.get_by_role("row").filter(has=page.get_by_role("rowheader", name=heading))


def follow(page, name):
    page.get_by_role("link", name=name).first.click()
    page.wait_for_load_state()


def ranks(page):
    return page.locator(".rank").evaluate_all(
        "boxes => boxes.map(box => `${box.closest('li').dataset.label} ${box.value}`)"
    )


def test_hr_marks_people_and_a_position_and_says_who_is_not_eligible(page):
    expect(row(page, "Lab")).to_contain_text("Talk missing for 5")
    check_page(page, "marks-list")
    follow(page, "Marks per person")
    type_cells(page, {"Ann, Service": "4", "Bo, Service": "-3", "Di, Test": "absent"})
    expect(cell(page, "Di, Test")).to_have_value("N")
    expect(row(page, "Ann")).to_contain_text("34")
    check_page(page, "marks-per-person")

    section(page, "Marks")
    follow(page, "Lab")
    page.get_by_role("button", name="Ann").click()
    expect(page.locator(".breakdown")).to_contain_text("Not marked")
    type_cells(page, {"Ann, Talk, kim": "82", "Bo, Talk, kim": "50"})
    expect(page.locator(".breakdown tfoot")).to_contain_text("83.2")
    expect(row(page, "Bo")).to_contain_text("Below the pass mark")
    check_page(page, "marks-opened")

    follow(page, "Not eligible…")
    page.get_by_label("Reason").fill("No driving licence")
    page.get_by_role("button", name="Mark as not eligible").click()
    expect(row(page, "Ann")).to_contain_text("Not eligible: No driving licence")
    page.get_by_role("button", name="Ann").click()
    follow(page, "Change eligibility…")
    check_page(page, "eligibility")
    page.get_by_role("button", name="Lift").click()
    expect(row(page, "Ann")).to_contain_text("Passes")


def test_an_interviewer_orders_candidates_by_dragging_keys_and_typing(page, site, visit):
    phone = visit(site, "kim", viewport=PHONE)
    follow(phone, "Lab")
    type_cells(phone, {"Ann, Talk": "70"})
    check_page(phone, "interview-parts")
    follow(phone, "Put in order: Order")
    assert ranks(phone) == ["Ann 1", "Bo 2", "Cy 3", "Di 4", "Flo 4"]

    handles = phone.locator(".reorder-handle")
    handles.nth(2).drag_to(handles.first, target_position={"x": 10, "y": 2})
    assert ranks(phone) == ["Cy 1", "Ann 2", "Bo 3", "Di 4", "Flo 4"]
    phone.get_by_label("Rank of Ann").fill("1")
    phone.get_by_label("Rank of Di").fill("N")
    phone.get_by_role("button", name="Move Flo up").press("ArrowUp")
    phone.keyboard.press("ArrowUp")
    assert ranks(phone) == ["Cy 1", "Ann 1", "Flo 3", "Bo 4", "Di N"]
    expect_saved(phone)
    phone.reload()
    assert ranks(phone) == ["Ann 1", "Cy 1", "Flo 3", "Bo 4", "Di N"]
    check_page(phone, "order")
    phone.get_by_role("button", name="Save this order").click()
    expect(cell(phone, "Flo, Order")).to_have_value("3")

    follow(page, "Lab")
    expect(row(page, "Di")).to_contain_text("Absent")
    follow(page, "Put in order")
    assert ranks(page) == ["Ann 1", "Cy 1", "Flo 3", "Bo 4", "Di N"]


def test_a_shortlist_is_previewed_applied_and_undone(page):
    follow(page, "Shortlist for interview")
    expect(page.get_by_text("1 more who tie")).to_be_visible()
    page.get_by_label("People per open seat").fill("2")
    page.get_by_role("button", name="Update the preview").click()
    expect(page.get_by_role("heading", name="Preview: 6 people to interview")).to_be_visible()
    page.locator("summary", has_text="Lab").click()
    expect(row(page, "Cy")).to_contain_text("Not shortlisted")
    check_page(page, "shortlist")
    page.get_by_role("button", name="Apply this shortlist").click()
    expect(row(page, "Lab")).to_contain_text("Talk missing for 2")

    follow(page, "Change or undo the shortlist")
    check_page(page, "shortlist-applied")
    page.get_by_role("button", name="Undo the shortlist").click()
    expect(row(page, "Lab")).to_contain_text("Talk missing for 5")


def test_typed_choices_outlast_an_expired_session(page):
    section(page, "Choices")
    page.wait_for_url("**/ratings/")
    second = page.locator(".choice-row", has_text="Ann").locator("[list]").nth(1)
    second.fill("")
    page.context.clear_cookies(name="sessionid")
    page.get_by_role("button", name="Save").click()
    enter_password(page, "hr")
    expect(page.get_by_text("Not saved yet.")).to_be_visible()
    page.get_by_role("button", name="Save").click()
    expect(page.get_by_text("The choices of 1 person were saved.")).to_be_visible()
    expect(second).to_have_value("")
    expect(page.get_by_text("Not saved yet.")).to_be_hidden()
