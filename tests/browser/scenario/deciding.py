"""From the matching to the export: the decision, the replies and the refill."""

import re

from playwright.sync_api import expect

from tests.browser.scenario import firm
from tests.browser.scenario.applying import REMARK
from tests.browser.scenario.screens import records, say
from tests.browser.scenario.setting_up import CONTACT, NEXT_YEAR

DECISION = "It follows the rules, and the works council has seen it."


def match(office):
    recruiter = office.recruiter
    recruiter.open_round()
    recruiter.stop("4-overview")
    recruiter.section("Matching")
    recruiter.reads(firm.TOM)
    recruiter.stop("4-start")
    _search(recruiter, "Start the matching")
    recruiter.stop("4-result")
    recruiter.press("See who goes where")
    recruiter.stop("4-option")


def try_a_lower_pass_mark(office):
    recruiter = _open_the_option(office)
    recruiter.press("What if…")
    recruiter.stop("4-what-if")
    recruiter.main.get_by_text(say("Change weights, pass marks or rounding")).click()
    whole_score = recruiter.main.get_by_role("group", name=re.compile(f"^{say('The whole score')}"))
    whole_score.get_by_label(say("Pass mark")).fill("55")
    _search(recruiter, "Start the what-if")
    recruiter.stop("4-what-if-result")
    recruiter.open(say("Compare with matching %(number)s", number=1))
    expect(recruiter.row(firm.MAX)).to_contain_text(firm.DRIVER.name)
    for person in set(firm.PEOPLE) - {firm.MAX}:
        expect(recruiter.row(person)).to_have_count(0)
    recruiter.stop("4-compare")


def take_a_draft_to_the_works_council(office):
    recruiter = _open_the_option(office)
    recruiter.press("Draft report")
    recruiter.reads(
        say("This option is not signed off. The report shows what would follow if it were.")
    )
    for position, reserves in firm.FIRST_RESERVES.items():
        rows = recruiter.main.locator("tbody").filter(
            has=recruiter.page.locator(".group", has_text=str(position))
        )
        expect(rows.locator("tr.muted")).to_contain_text([person.name for person in reserves])
        expect(rows.locator("tr.muted")).to_have_count(len(reserves))
    for person, fact in {
        firm.JON: firm.NO_LICENCE,
        firm.RAJ: "86",
        firm.SARA: "57",
        firm.MAX: "55",
    }.items():
        expect(_in_report(recruiter, person)).to_contain_text(fact)
    clerks = recruiter.main.locator(".wish", has_text=str(firm.CLERK))
    expect(clerks.filter(has_text=say("Written test"))).to_have_count(0)  # it does not count there
    expect(recruiter.main).not_to_contain_text(REMARK)
    recruiter.stop("4-draft-report")
    recruiter.press("Without names")
    text = recruiter.main.inner_text()
    assert not [person.name for person in firm.PEOPLE if person.name in text]


def sign_off(office):
    recruiter = _open_the_option(office)
    recruiter.press("Choose this option")
    recruiter.field("Reason for the decision").fill(DECISION)
    recruiter.stop("4-sign-off")
    recruiter.press("Sign off")
    expect(recruiter.main.locator(".offers tbody tr")).to_have_count(len(firm.FIRST_OFFERS))
    for person, position in firm.FIRST_OFFERS.items():
        expect(recruiter.row(person).locator("td").first).to_contain_text(str(position))
    recruiter.stop("4-offers")


def publish(office):
    expect(office.phone_of(firm.OMAR).main).not_to_contain_text(say("You are offered:"))
    admin = office.admin
    admin.open_round()
    admin.stop("5-overview")
    admin.press("Publish the outcome…")
    admin.field("Reply by").fill(f"{NEXT_YEAR}-04-01")
    admin.stop("5-publish")
    admin.press("Publish the outcome")
    admin.stop("5-published")


def read_why_and_ask_hr(office):
    for person, reason in {
        firm.JON: say(
            "You were not eligible for this position: %(exclusion)s", exclusion=firm.NO_LICENCE
        ),
        firm.ZOE: say("You were recorded as absent from “%(parts)s”.", parts=say("Interview")),
        firm.MAX: say("Your score was below the pass mark of %(pass_mark)s.", pass_mark=60),
        firm.TOM: say("You stay in your current position:"),
    }.items():
        office.phone_of(person).reads(reason)

    phone = office.phone_of(firm.IDA)
    phone.reads(say("You have not been placed in this round."), CONTACT)
    expect(phone.main.locator("article.own-wish > p")).to_contain_text(
        [
            say(
                "You qualified, but the last seat went to somebody ahead of you: by a higher "
                "score, or by the rules for ties."
            ),
            say("You qualified, but priority comes before the score, and others had priority."),
        ]
    )
    expect(phone.main.locator(".stats > div:first-child dd")).to_contain_text(["70", "75"])
    for secret in (firm.WEI.name, firm.OMAR.name, REMARK, "81"):
        expect(phone.main).not_to_contain_text(secret)
    phone.stop("5-not-placed")

    hr = office.hr
    hr.open_round()
    hr.section("Outcome")
    hr.stop("5-outcome")
    hr.press("By person")
    hr.stop("5-outcome-by-person")
    hr.open(f"{say('Why?')} {firm.IDA}")
    for position, facts in {
        firm.ACCOUNTANT: ["81", "70", "28", "42"],
        firm.BUYER: ["75"],
    }.items():
        for fact in [*facts, say("Reserve %(place)d", place=1)]:
            expect(hr.row(position)).to_contain_text(fact)
    hr.stop("5-reasons")


def accept_and_decline(office):
    phone = office.phone_of(firm.WEI)
    phone.stop("5-offer")
    phone.press("Yes, move me up")
    for person, position in firm.FIRST_OFFERS.items():
        if person is not firm.OTHER_WEI:
            _accept(office, person, position)
    phone = office.phone_of(firm.OTHER_WEI)
    phone.press("Decline…")
    phone.stop("5-decline")
    phone.press("Decline the offer")
    phone.reads(say("You declined the offer of %(position)s.", position=firm.ANALYST.name))


def refill_after_a_withdrawal(office):
    recruiter = office.recruiter
    recruiter.open_round()
    recruiter.stop("6-overview")
    recruiter.press("Continue")
    recruiter.press("Left the round", recruiter.row(firm.JON))
    recruiter.stop("6-offers")
    _search(recruiter, "Refill the free seats")
    recruiter.stop("6-refill")
    recruiter.press("Choose this option")
    offers = recruiter.main.locator(".lines li")
    expect(offers).to_have_count(len(firm.NEW_OFFERS))
    for person, position in firm.NEW_OFFERS.items():
        expect(offers.filter(has_text=str(person)).locator("span").last).to_have_text(str(position))
    recruiter.reads(say("Moves up from %(position)s", position=firm.ACCOUNTANT))
    recruiter.field("Reason for the decision").fill("They are next in line.")
    recruiter.stop("6-sign-off")
    recruiter.press("Sign off")
    recruiter.stop("6-offers-refilled")

    phone = office.phone_of(firm.WEI)
    replaced = "You asked to move up, so this replaces your offer of %(position)s."
    phone.reads(say(replaced, position=firm.ACCOUNTANT.name))
    phone.stop("6-moved-up")
    for person, position in firm.NEW_OFFERS.items():
        _accept(office, person, position)
    office.phone_of(firm.MAX).reads(say("You have not been placed in this round."))


def export(office):
    admin = office.admin
    admin.open_round()
    admin.section("Export")
    admin.stop("7-export")
    workbook = admin.workbook("Download the workbook")
    assert dict(records(workbook, "Placements", "Applicant", "Position")) == {
        person.identifier: position and position.identifier
        for person, position in firm.FINAL_POSITIONS.items()
    }
    replies = dict(records(workbook, "Placements", "Applicant", "Offer"))
    assert replies[firm.OTHER_WEI.identifier] == say(
        "Declined: %(position)s", position=firm.ANALYST
    )
    assert replies[firm.JON.identifier] == say("Left the round")
    assert list(replies.values()).count(say("Accepted")) == 7
    assert records(workbook, "Reserves", "Position", "Applicant", "Their score") == [
        (position.identifier, person.identifier, score)
        for position, person, score in firm.FINAL_RESERVES
    ]
    assert dict(records(workbook, "Vacancies", "Position", "Still free")) == {
        position.identifier: seats for position, seats in firm.FINAL_FREE_SEATS.items()
    }

    admin.press("Pick the columns…")
    admin.stop("7-list-form")
    admin.press("Open the list to print")
    admin.stop("7-list")
    admin.open_round()
    admin.section("Export")
    admin.press("Open the report")
    admin.reads(DECISION)
    tie = say("The last seat went to somebody with the same score, %(score)s.", score=84)
    expect(_in_report(admin, firm.RAJ)).to_contain_text(tie)
    admin.stop("7-report")


def _search(recruiter, label):
    recruiter.press(label)
    recruiter.page.wait_for_url("**/options/**")
    recruiter.reads(say("See who goes where"))


def _open_the_option(office):
    recruiter = office.recruiter
    recruiter.open_round()
    recruiter.section("Decide")
    recruiter.press("See who goes where")
    return recruiter


def _in_report(screen, person):
    heading = screen.page.get_by_role("heading", name=str(person))
    return screen.main.locator("section.person").filter(has=heading)


def _accept(office, person, position):
    phone = office.phone_of(person)
    expect(phone.main.locator("h2.outcome")).to_have_text(position.name)
    phone.press("Accept the offer")
    phone.reads(say("You have accepted the offer of:"))
