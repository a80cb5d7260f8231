"""An interviewer on a phone."""

from uuid import uuid4

import pytest
from playwright.sync_api import expect

from tests.support.browser import PHONE, check_page
from tests.support.processes import wait_until
from tests.support.typing_in import cell, expect_saved, section, sign_in_again, type_cells

HIDE = "document.dispatchEvent(new Event('visibilitychange'))"


class Interviews:
    """A fresh round in which Kim has given Ann 66 at Lab, and a colleague is about to mark."""

    def __init__(self, site, visit):
        self.site, self.username = site, f"lee-{uuid4().hex[:4]}"
        self.path = site.python(f"""
            from recruitment.rounds.storing import create_round
            from tests.support.score_sheets import sheet_round
            hr = User.objects.get(username="hr")
            round_ = create_round("Sheet", sheet_round(), hr)
            lab = round_.positions.get(identifier="Lab")
            lab.interviewers.create(
                username={self.username!r}, name="Lee", password=hr.password, is_interviewer=True
            )
            ann, talk = round_.applicants.get(identifier="Ann"), round_.parts.get(name="Talk")
            lab.marks.create(applicant=ann, part=talk, interviewer="Kim", value=66)
            answer = round_.get_absolute_url()
        """)
        self.page = visit(site, self.username, viewport=PHONE, failing_requests=True)
        self.page.get_by_role("link", name="Lab").click()
        self.page.wait_for_url("**/interviews/*/")

    def audited(self):
        rows = self.site.sql(
            'SELECT "after" FROM recruitment_auditentry '
            f"WHERE actor = '{self.username}' AND action = 'mark_changed' ORDER BY id"
        )
        return [after for (after,) in rows]

    def stop_the_clock(self):
        """From here on no pause passes unless the test says so."""
        self.page.clock.install(time=0)
        self.page.clock.pause_at(3600)


@pytest.fixture
def interviews(site, visit):
    return Interviews(site, visit)


def test_a_mark_is_saved_after_a_pause_and_when_the_typist_is_interrupted(interviews):
    page, status = interviews.page, interviews.page.locator("#grid-status")
    interviews.stop_the_clock()
    ann = cell(page, "Ann, Talk")
    ann.press_sequentially("70.")
    page.clock.run_for(5000)
    expect(status).to_contain_text("Not saved yet.")
    ann.press_sequentially("0")
    page.clock.run_for(5000)
    expect_saved(page)
    ann.press_sequentially("5")  # goes on where it was: saving has not rewritten "70.0"
    expect(ann).to_have_value("70.05")
    expect(status).to_contain_text("Not saved yet.")
    page.evaluate(HIDE)
    expect_saved(page)
    assert interviews.audited() == ["70…", "70.05…"]

    cell(page, "Bo, Talk").press_sequentially("8")
    page.close()
    wait_until(lambda: interviews.audited()[-1] == "8…", "the mark from the closed page")


def test_a_mark_that_was_left_is_unfinished_until_it_is_confirmed(interviews):
    page = interviews.page
    row = page.locator("tr[data-row]", has_text="Ann")
    page.wait_for_load_state()
    cell(page, "Ann, Talk").press_sequentially("7")
    expect(row).to_contain_text("Not finished")
    page.reload()
    cell(page, "Ann, Talk").press("Enter")  # passing through confirms nothing
    cell(page, "Bo, Talk").press_sequentially("65")
    expect(page.locator("tr[data-row]", has_text="Bo")).to_contain_text("Not finished")
    cell(page, "Bo, Talk").press("Enter")
    expect(page.locator("tr[data-row]", has_text="Bo")).to_contain_text("Marked")
    expect(row).to_contain_text("Not finished")
    check_page(page, "interview-unfinished")
    page.get_by_role("button", name="7 is right").click()
    expect(row).to_contain_text("Marked")
    expect(page.get_by_role("button", name="7 is right")).to_have_count(0)


def test_typing_outlasts_a_lost_reply_a_reload_and_an_expired_session(interviews):
    page, status = interviews.page, interviews.page.locator("#grid-status")

    def lose_the_reply(route):
        if route.request.method != "POST":
            return route.continue_()
        if not interviews.audited():
            route.fetch()
        return route.abort()

    page.route(page.url, lose_the_reply)
    cell(page, "Ann, Talk").press_sequentially("8")
    expect(status).to_contain_text("the server did not answer")
    cell(page, "Ann, Talk").press_sequentially("5")
    page.reload()
    expect(cell(page, "Ann, Talk")).to_have_value("85")
    page.unroute(page.url)
    page.evaluate(HIDE)
    expect_saved(page)

    page.context.clear_cookies(name="sessionid")
    cell(page, "Bo, Remark").fill("Well prepared")
    cell(page, "Bo, Talk").press_sequentially("6")
    expect(status).to_contain_text("you are signed out")
    check_page(page, "interview-signed-out")
    cell(page, "Bo, Talk").press_sequentially("4")
    sign_in_again(page, interviews.username)
    expect_saved(page)
    page.reload()
    expect(cell(page, "Bo, Remark")).to_have_value("Well prepared")
    expect(cell(page, "Bo, Talk")).to_have_value("64")
    assert interviews.audited() == ["8…", "85…", "64"]


def test_marking_with_buttons_and_remarks_is_blind_until_handed_in(interviews, site, visit):
    page = interviews.page
    expect(cell(page, "Ann, Remark")).to_be_in_viewport(ratio=1)
    expect(cell(page, "Ann, Talk")).to_have_attribute("inputmode", "decimal")
    cell(page, "Ann, Remark").fill("Calm, and knows the lab.")
    type_cells(page, {"Ann, Talk": "70"})
    abstain = page.get_by_role("button", name="Abstain: Ann")
    abstain.click()
    expect(abstain).to_have_attribute("aria-pressed", "true")
    expect_saved(page)
    expect(page.locator("main")).not_to_contain_text("Kim")
    abstain.click()
    expect(cell(page, "Ann, Talk")).to_have_value("70")
    page.get_by_role("button", name="Absent: Bo").click()
    page.get_by_role("button", name="Reject: Cy").click()
    expect_saved(page)
    check_page(page, "interview-marking")

    cell(page, "Di, Talk").fill("61")
    page.get_by_role("link", name="Hand in").click()
    expect(page.get_by_text("You have not yet marked 1 applicant: Flo")).to_be_visible()
    check_page(page, "hand-in")
    page.get_by_role("button", name="Hand in anyway").click()
    expect(page.get_by_text("Kim: 66")).to_be_visible()
    type_cells(page, {"Ann, Talk": "67"})
    check_page(page, "interview-handed-in")

    office = visit(site, "hr")
    office.goto(interviews.path)
    section(office, "Marks")
    expect(office.get_by_text("Lee: handed in")).to_be_visible()
    check_page(office, "marks-handed-in")
    office.get_by_role("link", name="1 changed after handing in").click()
    expect(office.get_by_text("Talk was handed in as “70”.")).to_be_visible()
    expect(office.get_by_text("Calm, and knows the lab.")).to_be_visible()
    check_page(office, "marks-remarks")
