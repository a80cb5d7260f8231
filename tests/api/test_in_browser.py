"""The page of API tokens, in a browser."""

import requests
from playwright.sync_api import expect

from tests.support.browser import check_page


def test_a_token_is_made_used_and_revoked(site, visit):
    def status_with(secret):
        headers = {"Authorization": f"Bearer {secret}"}
        return requests.get(f"{site.url}/api/v1/rounds", headers=headers, timeout=60).status_code

    page = visit(site, "admin")
    page.goto("/api-tokens/")
    page.get_by_label("Name").fill("Nightly upload from the applicant tracking system in Leeds")
    page.get_by_label("Acts as").select_option(label="hr")
    page.get_by_role("button", name="Make a token").click()
    secret = page.get_by_label("Copy the new token now").input_value()
    check_page(page, "new-token")
    assert status_with(secret) == 200

    page.get_by_role("link", name="I have copied it").click()
    expect(page.get_by_role("listitem").filter(has_text="Leeds")).to_contain_text("Last used")
    assert secret not in page.content()
    check_page(page, "tokens")
    page.get_by_role("link", name="Revoke Nightly upload").click()
    check_page(page, "revoke-token")
    page.get_by_role("button", name="Revoke").click()
    expect(page.get_by_text("no longer works")).to_be_visible()
    assert status_with(secret) == 401
