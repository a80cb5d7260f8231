from playwright.sync_api import expect

from tests.support.browser import PHONE, check_page


def test_a_chinese_browser_from_the_sample_to_the_report(site, visit):
    page = visit(site, "admin", locale="zh-CN")
    page.get_by_role("button", name="添加小型示例").click()
    expect(page.get_by_text("示例数据已填好")).to_be_visible()
    round_url = page.url
    page.goto(round_url + "runs/")
    page.get_by_role("button", name="开始匹配").click()
    expect(page.get_by_role("heading", name="选择方案")).to_be_visible()
    expect(page.get_by_text("显示 4 个方案，共 4 个")).to_be_visible()  # written by a script
    check_page(page, "chinese-results")
    page.goto(round_url + "runs/1/options/1/sign-off/")
    page.get_by_label("决定理由").fill("申请者最满意")
    page.get_by_role("button", name="签批", exact=True).click()
    expect(page.get_by_text("已签批，轮次已锁定")).to_be_visible()
    page.goto(round_url + "export/report/")
    expect(page.get_by_text("已列出全部最优方案：已证明")).to_be_visible()
    check_page(page, "chinese-report")


def test_an_applicant_switches_after_a_refused_form_and_it_is_remembered(site, visit):
    site.add_round(name="Switching")
    link = site.python("""
        from recruitment.models import Link
        applicant = Applicant.objects.get(round__name="Switching", identifier="E1")
        answer = Link.objects.create(applicant=applicant).get_absolute_url()
    """)
    page = visit(site, locale="en-GB", viewport=PHONE, failing_requests=True)
    page.goto(link)
    page.get_by_role("link", name="Change what matters").click()
    page.get_by_label("Pay").fill("")
    page.get_by_role("button", name="Save").click()
    expect(page.get_by_text("Give this one a weight too")).to_be_visible()
    page.get_by_role("button", name="简体中文").click()
    expect(page.get_by_role("heading", name="您看重什么")).to_be_visible()

    lasting = [cookie for cookie in page.context.cookies() if cookie["expires"] > 0]
    next_day = visit(site, locale="en-GB", storage_state={"cookies": lasting})
    next_day.goto(link)
    expect(next_day.get_by_role("heading", name="您的意向评分")).to_be_visible()
