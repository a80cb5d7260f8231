"""Retakes the pictures in docs/images: `make screenshots`. It is not part of the test suite."""

from typing import NamedTuple

from playwright.sync_api import expect

from tests.browser.scenario.screens import Office
from tests.browser.scenario.whole_round import walk
from tests.support.site import ROOT

WINDOW = ".top-bar, main > *"
PAGE = "main > :not(.notice.success)"
MARGIN = 8

# The first table in docs/guide/importing.md.
PASTED_APPLICANTS = """\
Staff number\tName\tCurrent position\tFirst choice\tSecond choice
1041\tNora Quinn\tClerk\tDriver\tBuyer
1057\tPaul Adler\tBuyer\tClerk\t
X1\tUma Shah\t\tClerk\tDriver
"""


class Picture(NamedTuple):
    name: str
    shows: str = PAGE  # a selector: the picture is the box around all that it matches
    most_height: int = 768


# By the name of the stop at which each is taken.
PICTURES = {
    "1-new-round": Picture("new-round"),
    "1-rules": Picture("rules", ".rules-columns, main > .card", most_height=1400),
    "1-links": Picture("links", ".link-cards"),
    "2-choices": Picture("choices-phone", "#choices"),
    "3-overview": Picture("overview", WINDOW),
    "3-interview": Picture("interview-phone", WINDOW, most_height=620),
    "3-marks-of-a-position": Picture("marks", "table.grid"),
    "4-option": Picture("option", WINDOW, most_height=888),
    "4-offers": Picture("offers", "table.offers"),
    "5-offer": Picture("offer-phone", WINDOW),
    "5-not-placed": Picture("not-placed-phone", WINDOW),
    "5-reasons": Picture("reasons", "table.reasons"),
    "6-sign-off": Picture("refill"),
    "accounts": Picture("accounts"),
    "import": Picture("import-preview", most_height=718),
    "ratings": Picture("ratings-grid", "table.grid"),
    "shortlist": Picture("shortlist", ".shortlist"),
    "chart": Picture("chart", ".explorer"),
    "explanation": Picture("explanation", most_height=671),
}

_BOX_AROUND = """elements => {
    const boxes = elements.map(each => each.getBoundingClientRect()).filter(box => box.height);
    const edges = side => boxes.map(box => box[side]);
    return [
        Math.min(...edges("left")), Math.min(...edges("top")),
        Math.max(...edges("right")), Math.max(...edges("bottom")),
    ];
}"""


def test_take_screenshots(site, visit):
    missing = dict(PICTURES)

    def take_if_wanted(screen, stop):
        if picture := missing.pop(stop, None):
            _take(screen.page, picture)

    office = Office(site, visit, "en-GB", at_each_stop=take_if_wanted)
    walk(office)
    _list_the_accounts(office.admin)
    _paste_applicants(office.hr)
    _weigh_many_options(office.admin, site)
    assert not missing


def _list_the_accounts(admin):
    admin.page.goto("/accounts/")
    admin.stop("accounts")


def _paste_applicants(hr):
    """Import into next year's round, where the walk ended."""
    hr.section("Import files")
    hr.field("Or paste a table").fill(PASTED_APPLICANTS)
    hr.press("Preview the import")
    hr.reads("Does this read right?", "First choice: Driver, then Buyer.")
    hr.stop("import")


def _weigh_many_options(admin, site):
    """Use the company sample, since the firm has no ratings and only one option."""
    path = site.add_round("company_round()", "Company sample")
    admin.page.goto(f"{path}ratings/")
    with admin.page.expect_navigation():
        admin.main.locator("tbody th a").first.click()
    admin.page.goto(f"{admin.page.url}?show=rated")
    admin.stop("ratings")
    admin.section("Matching")
    admin.press("Start the matching")
    expect(admin.page.locator("#selected h3")).to_contain_text("Option")
    admin.stop("shortlist")
    admin.stop("chart")
    admin.press("See who goes where")
    admin.page.goto(f"{admin.page.url}explain/?applicant=A3")
    admin.stop("explanation")


def _take(page, picture):
    page.wait_for_load_state("networkidle")
    page.mouse.move(0, 0)
    page.evaluate("document.activeElement.blur(); scrollTo(0, 0)")
    left, top, right, bottom = page.locator(picture.shows).evaluate_all(_BOX_AROUND)
    x, y = max(left - MARGIN, 0), max(top - MARGIN, 0)
    height = min(bottom + MARGIN - y, picture.most_height)
    page.screenshot(
        path=ROOT / "docs/images" / f"{picture.name}.png",
        clip={"x": x, "y": y, "width": right + MARGIN - x, "height": height},
        full_page=True,
        caret="initial",
    )
