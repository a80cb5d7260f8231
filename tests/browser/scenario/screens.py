"""Who sits at which screen. Labels are written in English, and looked up in the active language."""

import io

import openpyxl
from django.utils.translation import get_language, gettext
from playwright.sync_api import expect

from tests.support.browser import PHONE, check_page

LAPTOP = {"width": 1366, "height": 768}
ROUND = "Spring moves"


def say(text, **values):
    return gettext(text) % values if values else gettext(text)


class Screen:
    def __init__(self, page, at_each_stop):
        self._at_each_stop = at_each_stop
        self.page = page
        self.main = page.locator("main")

    def control(self, name, within=None):
        """Find a button or a link by a name that is not translated."""
        scope = within or self.main
        button, link = (scope.get_by_role(r, name=name, exact=True) for r in ("button", "link"))
        return button.or_(link).first

    def open(self, name, within=None):
        """Press something that loads a page, and wait for that page and its scripts."""
        with self.page.expect_navigation():
            self.control(str(name), within).click()

    def press(self, label, within=None):
        self.open(say(label), within)

    def section(self, label):
        self.press(label, self.page.locator(".round-nav"))

    def open_round(self):
        self.page.goto("/")
        self.open(ROUND)

    def field(self, label):
        return self.main.get_by_label(say(label))

    def row(self, heading):
        header = self.page.get_by_role("rowheader", name=str(heading))
        return self.main.get_by_role("row").filter(has=header)

    def reads(self, *texts):
        for text in texts:
            expect(self.main).to_contain_text(str(text))

    def expect_saved(self):
        status = self.page.locator("#grid-status [role=status]")
        expect(status).to_have_text(say("All changes saved."))

    def workbook(self, label):
        with self.page.expect_download() as started:
            self.control(say(label)).click()
        return openpyxl.load_workbook(io.BytesIO(started.value.path().read_bytes()))

    def stop(self, name):
        """Mark a page that is worth a look: the test checks it, and the manual may show it."""
        self._at_each_stop(self, name)


def check(screen, stop):
    """Check the page, and that a laptop shows its main button without scrolling."""
    main_buttons = screen.main.locator(".button.primary:visible")
    if screen.page.viewport_size == LAPTOP and main_buttons.count():
        screen.page.evaluate("scrollTo(0, 0)")
        expect(main_buttons.first, stop).to_be_in_viewport(ratio=1)
    check_page(screen.page, f"scenario-{get_language()}-{stop}")


class Office:
    """The staff at their laptops, the managers' phones, and a phone for the applicants."""

    def __init__(self, site, visit, locale, at_each_stop):
        self._visit = lambda *who, **options: Screen(
            visit(site, *who, locale=locale, **options), at_each_stop
        )
        self.hr = self._visit("hr", viewport=LAPTOP)
        self.recruiter = self._visit("recruiter", viewport=LAPTOP)
        self.admin = self._visit("admin", viewport=LAPTOP)
        self.managers = {}  # by name, once they have an account
        self.links = {}  # by identifier, once HR has handed them out
        self._applicants_phone = self.new_phone()

    def new_phone(self):
        return self._visit(viewport=PHONE, has_touch=True)

    def phone_of(self, person):
        self._applicants_phone.page.goto(self.links[person.identifier])
        return self._applicants_phone


def records(workbook, sheet, *headings):
    """List the cells under these headings, row by row."""
    header, *rows = workbook[say(sheet)].values
    columns = [header.index(say(heading)) for heading in headings]
    return [tuple(row[column] for column in columns) for row in rows]
