"""What a link says of an offer before and after the reply, and of a seat that went past it."""

import pytest

from recruitment.deciding.sign_off_state import current_state
from recruitment.deciding.signing_off import sign_off_option
from recruitment.models import SignOff
from recruitment.rounds.storing import create_round
from tests.deciding.rounds import MOVING_UP, SEAT_OFFERED_ON
from tests.support.decisions import answer, refill, seats
from tests.support.published import AtLink, published

NOT_ASKED = "you had not asked to move up"


@pytest.fixture
def moving_up(admin):
    round_ = create_round("Spring", MOVING_UP, admin)
    published(round_, admin)
    return round_


@pytest.fixture
def offered_on(admin):
    round_ = create_round("Spring", SEAT_OFFERED_ON, admin)
    published(round_, admin)
    return round_


def test_accepting_leads_to_the_question_about_moving_up(moving_up):
    mia = AtLink(moving_up, "Mia")
    page = mia.reply("accepted", "Desk")
    assert page.index("one more question") < page.index("Move up if") < page.index("the offer of:")
    assert "You are reserve 1 for Lab. Unless you say yes, you keep this offer" in page
    page = mia.move_up("no")
    assert page.index("You have accepted the offer") < page.index("Move up if")
    assert "one more question" not in AtLink(moving_up, "Top").reply("accepted", "Lab")


def test_somebody_passed_in_a_refill_reads_that_they_had_not_asked(moving_up, admin, monkeypatch):
    answer(moving_up, "Top", "declined", admin)
    sign_off_option(refill(moving_up, admin), 1, "Refilled", admin)
    assert seats(moving_up)["Low"] == "Lab"
    mia = AtLink(moving_up, "Mia")
    assert NOT_ASKED in mia.read()
    mia.reply("declined", "Desk")
    sign_off_option(refill(moving_up, admin), 1, "Refilled again", admin)
    assert NOT_ASKED in mia.read()
    monkeypatch.delattr("recruitment.exporting.own_outcome.snapshot_of")  # nothing is decoded again
    assert NOT_ASKED in mia.read()


def test_somebody_who_had_a_better_offer_does_not(moving_up, admin):
    AtLink(moving_up, "Mia").move_up("yes")
    answer(moving_up, "Top", "declined", admin)
    sign_off_option(refill(moving_up, admin), 1, "Refilled", admin)
    assert "somebody else’s move" in AtLink(moving_up, "Nia").read()
    page = AtLink(moving_up, "Mia").reply("declined", "Lab")
    assert "A seat was offered while you were not in line" in page
    assert NOT_ASKED not in page


def test_an_offer_says_when_it_depends_on_a_transfer(offered_on):
    depends = {
        who: "somebody else’s move" in AtLink(offered_on, who).read() for who in ("Inc", "Ann")
    }
    assert depends == {"Inc": False, "Ann": True}
    before = AtLink(offered_on, "Ann").read()
    AtLink(offered_on, "Inc").reply("accepted", "P2")
    assert AtLink(offered_on, "Ann").read() == before


def test_an_employee_reads_whether_their_seat_is_taken_before_declining(offered_on, admin):
    employee = AtLink(offered_on, "Inc")
    page = employee.read("link-decline")
    assert "Your seat in P1 has been offered to somebody else." in page
    assert "cannot undo" not in page
    answer(offered_on, "Ann", "declined", admin)
    assert "you cannot undo this here. You stay in P1." in employee.read("link-decline")


def test_a_decline_promises_another_position_only_if_there_is_one(moving_up):
    top, mia = (AtLink(moving_up, who).read("link-decline") for who in ("Top", "Mia"))
    assert ("no position from this round" in top, "may still be offered" in top) == (True, False)
    assert ("no position from this round" in mia, "may still be offered" in mia) == (False, True)
    assert "I want no other position either" in mia


def test_a_decline_can_leave_the_round(moving_up):
    mia = AtLink(moving_up, "Mia")
    for _tap in range(2):
        page = mia.reply("declined", "Desk", leaves_round="on")
        assert "Your reply is saved." in page
        assert "You have left the round." in page
    assert current_state(moving_up).offers.withdrawn == {"Mia"}


def test_leaving_is_only_a_waiting_decline_if_the_own_seat_is_taken(offered_on):
    page = AtLink(offered_on, "Inc").reply("declined", "P2", leaves_round="on")
    assert "To leave the round, please tell HR." in page
    assert current_state(offered_on).offers.is_waiting("Inc")


def test_a_link_shows_only_the_outcome_until_the_admin_adds_the_rest(moving_up, admin, client_of):
    SignOff.objects.update(outcome_only=True)
    mia, low = AtLink(moving_up, "Mia"), AtLink(moving_up, "Low")
    assert "You are offered: Desk" in mia.read()
    pages = mia.read() + mia.read("link-decline") + low.read()
    more = ["Your score", "Cut-off", "Accept", "Decline", "Move up", "reserve"]
    assert [each for each in more if each in pages] == []

    client, url = client_of(admin), f"{moving_up.get_absolute_url()}export/publish/"
    assert "Show reasons and take replies" in client.get(url).text
    client.post(url, {"choice": SignOff.objects.get().pk, "confirmed": ""})
    assert [each for each in more if each in mia.read()] == more
