"""Applicants choose, and the managers and HR mark them."""

from playwright.sync_api import expect

from tests.browser.scenario import firm
from tests.browser.scenario.screens import say
from tests.browser.scenario.setting_up import CONTACT, NEXT_YEAR, SERVICE

REMARK = "Asked good questions about our suppliers."


def choose_positions(office):
    phone = office.phone_of(firm.IDA)
    phone.reads(CONTACT, NEXT_YEAR)
    offered = phone.main.locator(".offered > li")
    expect(offered.locator("h3")).to_have_text([str(each) for each in firm.POSITIONS])
    for item, position in zip(offered.all(), firm.POSITIONS, strict=True):
        for fact in (position.description, position.location, position.manager):
            expect(item).to_contain_text(fact)
    phone.stop("2-positions")

    for person in firm.PEOPLE:
        if person is not firm.TOM:
            at_first = (firm.DRIVER, firm.BUYER) if person is firm.MIA else person.choices
            phone = office.phone_of(person)
            for position in at_first:
                _add(phone, position)
            _expect_choices(phone, at_first)

    phone = office.phone_of(firm.OMAR)
    phone.field("I would take any position").tap()
    phone.reads(say("Then any position."))
    phone.stop("2-any-position")


def change_ones_mind(office):
    phone = office.phone_of(firm.MIA)
    phone.control(say("Remove %(position)s", position=firm.DRIVER)).tap()
    _add(phone, firm.ACCOUNTANT)
    _expect_choices(phone, [firm.BUYER, firm.ACCOUNTANT])
    phone.control(say("Move %(label)s up", label=firm.ACCOUNTANT)).tap()
    _expect_choices(phone, firm.MIA.choices)
    phone.main.get_by_text(say("How this round is decided")).tap()
    phone.stop("2-choices")


def close_the_links(office):
    hr = office.hr
    hr.open_round()
    hr.section("Applicants’ links")
    hr.press("Close the links")  # a test cannot wait for the closing date
    phone = office.phone_of(firm.MIA)
    expect(phone.main.locator(".own-answers li")).to_contain_text(_names(firm.MIA.choices))
    expect(phone.main.get_by_role("button")).to_have_count(0)
    phone.stop("2-closed")


def enter_tests_service_and_the_missing_licence(office):
    hr = office.hr
    hr.open_round()
    hr.stop("3-overview")
    hr.section("Marks")
    hr.stop("3-marks")
    hr.press("Marks per person")
    for person in firm.PEOPLE:
        for part, value in {"Written test": person.test, SERVICE: person.service}.items():
            if value is not None:
                _box(hr, person, part).fill(str(value))
    hr.expect_saved()
    hr.stop("3-marks-per-person")

    hr.section("Marks")
    hr.open(firm.DRIVER)
    hr.control(str(firm.JON)).click()
    hr.press("Not eligible…")
    hr.field("Reason").fill(firm.NO_LICENCE)
    hr.stop("3-not-eligible")
    hr.press("Mark as not eligible")
    expect(hr.row(firm.JON)).to_contain_text(firm.NO_LICENCE)


def be_interrupted_in_a_mark(office):
    """Kim types the 7 of Ida's 74, and a call takes the page away."""
    phone = _open_interviews(office, firm.KIM, firm.BUYER)
    _box(phone, firm.IDA, "Remark").fill(REMARK)
    _box(phone, firm.IDA, "Interview").press_sequentially("7")
    phone.page.goto("about:blank")

    phone = _open_interviews(office, firm.KIM, firm.BUYER)
    expect(_box(phone, firm.IDA, "Remark")).to_have_value(REMARK)
    expect(_box(phone, firm.IDA, "Interview")).to_have_value("7")
    expect(_box(phone, firm.IDA, "Interview")).to_have_attribute("data-flag", "unfinished")
    phone.expect_saved()
    phone.stop("3-interview")


def mark_the_interviews(office):
    for manager, positions in firm.INTERVIEWS.items():
        for position, marks in positions.items():
            phone = _open_interviews(office, manager, position)
            expect(phone.main.locator("tr[data-row]")).to_have_count(len(marks))
            for person, mark in marks.items():
                if mark == firm.ABSENT:
                    phone.row(person).get_by_role("button", name=say("Absent")).tap()
                else:
                    _box(phone, person, "Interview").fill(str(mark))
            phone.expect_saved()
            phone.press("Hand in…")
            phone.reads(say("You have marked everybody."))
            phone.press("Hand in")
    phone.page.goto("/")
    phone.stop("3-my-interviews")

    hr = office.hr
    hr.open_round()
    hr.section("Marks")
    expect(hr.main.locator(".badge.warn")).to_have_count(0)
    hr.open(firm.BUYER)
    hr.reads(REMARK)
    for person, score in {firm.OMAR: 69, firm.MIA: 72, firm.ANA: 68.5, firm.IDA: 75}.items():
        assert float(hr.row(person).locator(".readout").first.inner_text()) == score
    hr.stop("3-marks-of-a-position")


def _names(positions):
    return [position.name for position in positions]


def _add(phone, position):
    phone.control(f"{say('Add')} {position}").tap()


def _expect_choices(phone, positions):
    expect(phone.main.locator("#choices li")).to_contain_text(_names(positions))
    expect(phone.main.locator("#choices li")).to_have_count(len(positions))
    expect(phone.main.locator("#choices-status")).to_have_attribute("data-state", "saved")


def _box(screen, person, column):
    return screen.row(person).get_by_role("textbox", name=say(column))


def _open_interviews(office, manager, position):
    phone = office.managers[manager]
    phone.page.goto("/")
    phone.open(position)
    return phone
