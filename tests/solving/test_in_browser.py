"""Getting a round ready, and trying other rules on it, in a real browser."""

from playwright.sync_api import expect

from tests.support.browser import check_page

LAPTOP = {"width": 1366, "height": 768}


def button(page, name):
    return page.get_by_role("button", name=name)


def add_round(site, changes):
    return site.python(f"""
        from dataclasses import replace
        from matching_engine import *
        from recruitment.rounds.samples import paper_round
        from recruitment.rounds.storing import create_round
        from tests.support.ruled_round import close_round
        paper, close, hr = paper_round(), close_round(), User.objects.get(username="hr")
        answer = create_round("Spring", replace({changes}), hr).get_absolute_url()
    """)


def test_both_ways_out_of_a_skipped_own_rating(site, visit):
    round_url = add_round(
        site,
        "paper, marks=tuple(m for m in paper.marks if m[:2] != ('E1', 'P3')), "
        "ratings=tuple(r for r in paper.ratings if r[:2] not in [('A21', 'P2'), ('A11', 'P1')])",
    )
    page = visit(site, "admin", viewport=LAPTOP)
    page.goto(f"{round_url}runs/")
    check_page(page, "readiness-blocked")
    button(page, "Set their ratings aside").first.click()
    expect(page.get_by_text("A11 has not answered, and stays in P1.")).to_be_visible()
    button(page, "Treat it as their last resort").click()
    expect(page.get_by_text("is now their last resort, rated 1.")).to_be_visible()
    expect(button(page, "Start the matching")).to_be_in_viewport(ratio=1)
    check_page(page, "readiness")


def test_close_scores_are_treated_as_equal_and_a_pass_mark_is_tried(site, visit):
    round_url = add_round(
        site,
        "close, positions=(Position('Lab', 2), *close.positions[1:]), choices=close.choices[1:]",
    )
    page = visit(site, "admin", viewport=LAPTOP)
    page.goto(f"{round_url}runs/")
    button(page, "Start the matching").click()
    page.get_by_text("What if close scores counted as equal?").click()
    check_page(page, "close-scores-offer")
    button(page, "Treat close scores as equal").click()
    expect(page.locator(".losses li")).to_contain_text(["Cem Kaya"])
    check_page(page, "close-scores")
    page.get_by_label("Round scores to steps of").select_option("5")
    button(page, "Try this step").click()
    expect(page.get_by_text("Scores are rounded to steps of 5 instead of 0.01.")).to_be_visible()

    page.goto(f"{round_url}runs/1/what-if/")
    expect(button(page, "Start the what-if")).to_be_in_viewport(ratio=1)
    check_page(page, "what-if-folded")
    page.get_by_text("Change weights, pass marks or rounding").click()
    whole_score = page.get_by_role("group", name="The whole score")
    whole_score.get_by_label("Score step").fill("0")
    whole_score.get_by_label("Pass mark").fill("55")
    button(page, "Start the what-if").click()
    expect(whole_score).to_contain_text("use a number above 0")
    check_page(page, "what-if-rules")
    whole_score.get_by_label("Score step").fill("0.01")
    button(page, "Start the what-if").click()
    expect(page.get_by_text("The pass mark of the score is 55 instead of 60.")).to_be_visible()
