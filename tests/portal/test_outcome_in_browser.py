"""Publishing, and then accepting, declining and reading why on a phone."""

from playwright.sync_api import expect

from tests.support.browser import PHONE, check_page


def press(page, name):
    button, link = (page.get_by_role(role, name=name, exact=True) for role in ("button", "link"))
    button.or_(link).first.click()


def test_from_publishing_to_the_replies(site, visit):
    path = site.python("""
        from recruitment.rounds.storing import create_round
        from tests.support.traceable_round import traceable_round
        from tests.support.decisions import signed_off
        admin = User.objects.get(username="admin")
        round_ = create_round("Autumn", traceable_round(ranked=True), admin)
        Round.objects.filter(pk=round_.pk).update(contact="Dana, dana@example.com")
        signed_off(round_, admin)
        links = [Link.objects.create(applicant=each) for each in round_.applicants.all()]
        answer = {link.applicant.identifier: link.get_absolute_url() for link in links}
        answer["round"] = round_.get_absolute_url()
    """)
    admin = visit(site, "admin")
    admin.goto(path["round"] + "export/")
    press(admin, "Publish the outcome…")
    press(admin, "Preview what applicants see")
    admin.get_by_label("Applicant", exact=True).select_option(label="Xenia Roth (zq-104)")
    admin.get_by_label("With scores published").check()
    press(admin, "Preview")
    expect(admin.get_by_text("84.31")).to_be_visible()
    check_page(admin, "outcome-preview")
    press(admin, "Back")
    admin.get_by_label("Reply by").fill("2099-03-06")
    check_page(admin, "outcome-publish")
    press(admin, "Publish the outcome")
    expect(admin.get_by_role("button", name="Unpublish")).to_be_visible()

    phone = visit(site, viewport=PHONE)
    phone.goto(path["zq-104"])
    expect(phone.get_by_text("Reply by Friday 6 March 2099")).to_be_visible()
    expect(phone.get_by_role("button", name="Accept the offer")).to_be_in_viewport()
    check_page(phone, "outcome-offer")
    press(phone, "Accept the offer")
    expect(phone.get_by_text("You have accepted the offer of:")).to_be_visible()
    expect(phone.get_by_role("button", name="Yes, move me up")).to_be_in_viewport()
    check_page(phone, "outcome-move-up")
    press(phone, "Yes, move me up")
    expect(phone.get_by_role("button", pressed=True)).to_have_text("Yes, move me up")

    press(phone, "Decline…")
    expect(phone.get_by_label("I want no other position either")).not_to_be_checked()
    check_page(phone, "outcome-leave")

    phone.goto(path["zq-101"])
    press(phone, "Decline…")
    expect(phone.get_by_text("Your seat in Lab has been offered to somebody else.")).to_be_visible()
    check_page(phone, "outcome-decline")
    press(phone, "Decline the offer")
    expect(phone.get_by_text("Your reply is waiting for the recruiter.")).to_be_visible()

    chinese = visit(site, viewport=PHONE, locale="zh-CN")
    chinese.goto(path["zq-106"])
    chinese.locator("summary").first.click()
    expect(chinese.get_by_text("74.61").first).to_be_visible()
    expect(chinese.get_by_text("80 – 90")).to_be_visible()
    check_page(chinese, "outcome-why")

    admin.goto(path["round"] + "outcome/replies/")
    check_page(admin, "outcome-replies")
    admin.goto(path["round"] + "offers/")
    check_page(admin, "outcome-waiting")
    press(admin, "Settle…")
    press(admin, "Add a seat")
    expect(admin.get_by_text("Everybody else keeps their offer.").first).to_be_visible()
    expect(admin.get_by_text("Declines waiting for you")).to_have_count(0)
    phone.reload()
    expect(phone.get_by_text("You stay in your current position:")).to_be_visible()
