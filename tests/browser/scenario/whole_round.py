"""The firm's round from start to end, which the test checks and the tutorial's pictures show."""

from tests.browser.scenario import applying, deciding, setting_up


def walk(office):
    setting_up.give_the_managers_accounts(office)
    setting_up.start_the_round(office)
    setting_up.enter_the_people(office)
    setting_up.hand_out_the_links(office)

    applying.choose_positions(office)
    applying.change_ones_mind(office)
    applying.close_the_links(office)

    applying.enter_tests_service_and_the_missing_licence(office)
    applying.be_interrupted_in_a_mark(office)
    applying.mark_the_interviews(office)

    deciding.match(office)
    deciding.try_a_lower_pass_mark(office)
    deciding.take_a_draft_to_the_works_council(office)
    deciding.sign_off(office)

    deciding.publish(office)
    deciding.read_why_and_ask_hr(office)
    deciding.accept_and_decline(office)

    deciding.refill_after_a_withdrawal(office)

    deciding.export(office)

    setting_up.start_next_years_round(office)
