"""HR sets the round up, and the next one a year later."""

from datetime import UTC, datetime

from django.utils.translation import pgettext
from playwright.sync_api import expect

from tests.browser.scenario import firm
from tests.browser.scenario.screens import ROUND, records, say
from tests.support.site import PASSWORD

CONTACT = "Dana Weiss, dana@example.com"
SERVICE = "Years of service"
NEXT_YEAR = datetime.now(UTC).year + 1


def give_the_managers_accounts(office):
    admin = office.admin
    for name in firm.INTERVIEWS:
        admin.page.goto("/")
        admin.press("Accounts", admin.page.locator(".top-bar"))
        admin.press("Add an account")
        admin.field("Username").fill(name.split()[0].lower())
        admin.main.get_by_label(say("Name"), exact=True).fill(name)
        admin.main.locator("[type=checkbox][value=interviewer]").check()
        admin.page.locator("form.account .primary").click()
        phone = office.managers[name] = office.new_phone()
        phone.page.goto(admin.page.locator("#link-to-copy").input_value())
        for box in phone.page.locator("[type=password]").all():
            box.fill(PASSWORD)
        with phone.page.expect_navigation():
            phone.page.keyboard.press("Enter")
        phone.reads(say("Nothing to mark"))


def start_the_round(office):
    hr = office.hr
    hr.page.goto("/")
    hr.press("New round")
    hr.main.get_by_label(pgettext("of a thing", "Name"), exact=True).fill(ROUND)
    hr.field("Written test and interview").check()
    hr.stop("1-new-round")
    hr.press("Create the round")
    hr.press("Add a part")
    hr.main.get_by_label(pgettext("of a thing", "Name"), exact=True).fill(say(SERVICE))
    hr.field("Added points").check()
    hr.field("Once for the person").check()
    hr.field("Points for each").fill("0.5")
    hr.stop("1-part")
    hr.press("Save")

    hr.press("Save and continue")
    hr.press("Type or paste positions")
    columns = ["name", "open_seats", "description", "location", "manager"]
    _type_rows(hr, [{each: getattr(row, each) for each in columns} for row in firm.POSITIONS])
    hr.stop("1-position-rows")
    hr.press("Save")
    hr.stop("1-positions")

    hr.press("Interview panels")
    for manager, positions in firm.INTERVIEWS.items():
        for position in positions:
            _seat_on_panel(hr, manager, position).check()
    hr.stop("1-panels")
    hr.press("Save")

    hr.section("Positions")
    hr.press("Add an exception")
    for label in [say("Written test"), *(each.name for each in firm.WITHOUT_A_TEST)]:
        hr.main.get_by_label(label).check()
    hr.stop("1-exception")
    hr.press("Save")
    hr.stop("1-rules")
    for fact in ["40%", "60%", "0.5", say(SERVICE), *(each.name for each in firm.WITHOUT_A_TEST)]:
        expect(hr.main.locator(".rule-sentences")).to_contain_text(fact)


def enter_the_people(office):
    hr = office.hr
    hr.open_round()
    hr.stop("1-overview")
    hr.press("Continue")
    hr.press("Type or paste applicants")
    abolished = {"must_move": say("Yes"), "priority_class": 1}
    rows = [
        {"name": person.name, "current_position": person.works_in}
        | (abolished if person is firm.OMAR else {})
        for person in firm.PEOPLE
    ]
    _type_rows(hr, rows)
    hr.press("Save")
    for name in (firm.OMAR.works_in, firm.EVA.works_in):
        expect(hr.main.get_by_role("alert")).to_contain_text(name)
    hr.stop("1-applicant-rows")
    hr.press("Add as not advertised, and save")
    expect(hr.main.locator("tbody th a")).to_have_text([str(each) for each in firm.PEOPLE])
    hr.stop("1-applicants")


def hand_out_the_links(office):
    hr = office.hr
    hr.open_round()
    hr.press("Send the links…")
    hr.main.get_by_label(say("Closing date"), exact=True).fill(f"{NEXT_YEAR}-03-06")
    hr.field("Whom to ask").fill(CONTACT)
    hr.press("Save")
    hr.stop("1-links")
    office.links = dict(records(hr.workbook("Download the links"), "Links", "Applicant", "Link"))
    assert list(office.links) == [person.identifier for person in firm.PEOPLE]


def start_next_years_round(office):
    hr = office.hr
    hr.open_round()
    hr.section("Rules")
    last_years_rules = _rule_sentences(hr)
    hr.page.goto("/")
    hr.press("New round")
    hr.main.get_by_label(pgettext("of a thing", "Name"), exact=True).fill("A year on")
    hr.field("As in an earlier round").check()
    hr.main.locator("[name=like]").select_option(label=ROUND)
    hr.stop("8-new-round")
    hr.press("Create the round")

    open_before = [str(position.open_seats) for position in firm.POSITIONS]
    expect(hr.main.locator("tbody .number")).to_have_text(open_before)
    for position, seats in firm.FINAL_FREE_SEATS.items():
        hr.main.get_by_label(position.name).fill(str(seats))
    hr.stop("8-open-seats")
    hr.press("Save")
    hr.stop("8-overview")

    hr.section("Rules")
    assert _rule_sentences(hr) == last_years_rules
    hr.section("Positions")
    for position in firm.POSITIONS:
        seats = hr.row(position).locator(".number").first
        expect(seats).to_have_text(str(firm.FINAL_FREE_SEATS.get(position, 0)))
    hr.press("Interview panels")
    for manager, positions in firm.INTERVIEWS.items():
        for position in firm.POSITIONS:
            seat = _seat_on_panel(hr, manager, position)
            expect(seat).to_be_checked(checked=position in positions)
    hr.section("Applicants")
    hr.reads(say("No applicants yet"))


def _type_rows(hr, rows):
    for number, row in enumerate(rows):
        for column, value in row.items():
            hr.main.locator(f"[name={column}]").nth(number).fill(str(value))


def _seat_on_panel(hr, manager, position):
    return hr.main.get_by_role("group", name=position.name).get_by_label(manager)


def _rule_sentences(hr):
    return hr.main.locator(".rule-sentences li").all_inner_texts()
