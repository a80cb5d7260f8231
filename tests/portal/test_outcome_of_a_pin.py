"""What somebody whom the recruiter pinned reads on their link."""

from dataclasses import replace

from matching_engine.constraints import Constraints
from recruitment.deciding.publishing import publish
from recruitment.deciding.signing_off import sign_off_option
from recruitment.models import Run
from recruitment.rounds.storing import create_round
from recruitment.solving.decoded_runs import snapshot_of
from recruitment.solving.runs import queue_run
from recruitment.solving.what_if import request_like
from tests.deciding.rounds import MOVING_UP
from tests.support.decisions import answer, refill, seats, solved
from tests.support.published import AtLink
from tests.support.rounds import finished_run


def with_mia_pinned(position, admin):
    round_ = create_round("Autumn", MOVING_UP, admin)
    run = finished_run(round_, admin)
    pinned = replace(snapshot_of(run), constraints=Constraints(pins={"Mia": position}))
    what_if = solved(queue_run(round_, pinned, request_like(run), admin, Run.Purpose.WHAT_IF, run))
    publish(round_, sign_off_option(what_if, 1, "Promised", admin).pk, admin)
    return round_


def test_somebody_pinned_to_a_lower_choice_is_not_called_a_reserve(admin):
    page = AtLink(with_mia_pinned("Desk", admin), "Mia").read()
    assert "You are offered: Desk" in page
    assert "reserve" not in page.lower()


def test_a_seat_won_after_declining_a_pin_is_not_put_down_to_the_recruiter(admin):
    round_ = with_mia_pinned("Lab", admin)
    assert "The recruiter decided on your position" in AtLink(round_, "Mia").read()

    answer(round_, "Mia", "declined", admin)
    answer(round_, "Nia", "declined", admin)
    sign_off_option(refill(round_, admin), 1, "Refilled", admin)

    assert seats(round_)["Mia"] == "Desk"
    page = AtLink(round_, "Mia").read()
    assert "The recruiter decided on your position" not in page
    assert "You qualified, and there was a seat for you." in page
