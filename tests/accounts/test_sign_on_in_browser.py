"""Single sign-on in a browser, against a real provider process, on a site without passwords."""

import re

from playwright.sync_api import expect

from tests.support.browser import DESKTOP, PATIENCE_MS, check_page
from tests.support.providers import CLIENT_SECRET, GROUPS, RealProvider, variables
from tests.support.site import Site


def test_from_an_empty_site_to_a_provider_that_is_down(tmp_path, chromium):
    codes, blocked = [], []

    def browser():
        context = chromium.new_context(base_url=site.url, viewport=DESKTOP)
        context.set_default_timeout(PATIENCE_MS)
        context.route("https://**", lambda route: route.abort())  # the provider's stylesheet
        context.on("request", lambda sent: codes.extend(re.findall(r"[?&]code=(\w+)", sent.url)))
        context.on("console", lambda line: "Security Policy" in line.text and blocked.append(line))
        return context.new_page()

    def sign_on(page, subject, button="Sign in with single sign-on"):
        page.get_by_role("button", name=button).click()
        page.locator("input[name=sub]").fill(subject)
        page.keyboard.press("Enter")
        page.wait_for_url(lambda url: url.startswith(site.url))

    with RealProvider() as provider:
        provider.set_person("ada", email="ada@example.com", groups=["it"])
        provider.set_person("mei", email="mei.lin@example.com", name="Mei Lin", groups=["people"])
        provider.set_person("lee", email="lee@example.com", groups=["sales"])
        chosen = {"RIGHTSEAT_OIDC_ROLES": GROUPS, "RIGHTSEAT_PASSWORDS": "off"}
        with Site(tmp_path, **variables(provider.url), **chosen) as site:
            admin, colleague = browser(), browser()
            admin.goto(re.search(r"/welcome/\w+/", site.log()).group())
            admin.get_by_label("Username").fill("ada")
            admin.get_by_label("Name", exact=True).fill("Ada Okafor")
            admin.get_by_label("Email").fill("ada@example.com")
            admin.get_by_role("button", name="Create the admin").click()
            expect(admin.get_by_text("do this before you sign out")).to_be_visible()
            check_page(admin, "tie-own")
            sign_on(admin, "ada", "Tie my account")
            expect(admin.get_by_text("single sign-on, as ada@example.com")).to_be_visible()

            colleague.goto("/")
            check_page(colleague, "sign-on")
            colleague.get_by_role("button", name="Sign in with single sign-on").click()
            colleague.get_by_role("button", name="Deny").click()
            expect(colleague.get_by_text("The sign-in was cancelled")).to_be_visible()
            colleague.get_by_role("link", name="Back to signing in").click()
            sign_on(colleague, "lee")
            expect(colleague.get_by_role("link", name="ada@example.com")).to_be_visible()
            check_page(colleague, "no-role")

            colleague.goto("/rounds/new/")
            sign_on(colleague, "mei")
            expect(colleague.get_by_role("heading", name="New round")).to_be_visible()
            colleague.get_by_label("Name", exact=True).fill("Closing Leeds")
            colleague.get_by_label("Weighted ratings").check()
            colleague.get_by_role("button", name="Create the round").click()
            colleague.get_by_role("link", name="Settings").click()
            colleague.get_by_role("link", name="Who may open this round").click()
            expect(colleague.get_by_label("Mei Lin")).to_be_hidden()
            colleague.get_by_label("Only the people I choose").check()
            expect(colleague.get_by_label("Mei Lin")).to_be_checked()
            colleague.get_by_role("button", name="Save").click()
            expect(colleague.get_by_text("Saved.")).to_be_visible()
            check_page(colleague, "round-access")

            admin.goto("/accounts/")
            admin.get_by_role("link", name="Mei Lin").click()
            check_page(admin, "tied-account")

            provider.stop()
            rescuer = browser()
            rescuer.goto("/")
            rescuer.get_by_role("button", name="Sign in with single sign-on").click()
            expect(rescuer.get_by_text("cannot be reached")).to_be_visible()
            printed = site.manage("signinlink", "ada").stdout
            rescuer.goto(re.search(r"/sign-in-link/\S+", printed).group())
            rescuer.get_by_role("button", name="Sign in").click()
            rescuer.get_by_role("link", name="Audit trail").click()
            expect(rescuer.get_by_text("With a link from the server")).to_have_count(2)
            check_page(rescuer, "sign-ins")

    assert len(codes) >= 3
    assert not [secret for secret in [CLIENT_SECRET, *codes] if secret in site.log()]
    assert not blocked
