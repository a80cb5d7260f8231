"""The ways out of an overfull position, and carrying replies over, without a database."""

from collections import Counter
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from recruitment.deciding.offers import (
    GivenUp,
    Offers,
    Overruled,
    PlaceInOrder,
    carry_over,
    ways_out,
)
from recruitment.models import OfferStatus

POSITIONS = ["P1", "P2", "P3", "P4"]
PLACE = st.sampled_from([*POSITIONS, None])
SAID = st.sampled_from(
    [OfferStatus.OPEN, OfferStatus.ACCEPTED, OfferStatus.DECLINED, OfferStatus.WITHDRAWN]
)


@st.composite
def tight_offers(draw):
    """Quotas only just cover the incumbents and the option, so that chains and cycles abound."""
    people = dict(enumerate(draw(st.lists(st.tuples(PLACE, PLACE), min_size=2, max_size=10))))
    homes = {f"A{n}": home for n, (home, _to) in people.items()}
    offered = {f"A{n}": to for n, (home, to) in people.items() if to and to != home}
    needed = Counter(homes.values()) | Counter((homes | offered).values())
    left = st.builds(GivenUp, st.sampled_from(POSITIONS), st.booleans())
    given_up = {}
    for who, to in offered.items():
        earlier = draw(st.lists(left, max_size=2, unique_by=lambda each: each.position))
        if kept := tuple(each for each in earlier if each.position not in (to, homes[who])):
            given_up[who] = kept
    return Offers(homes, {at: needed[at] for at in POSITIONS}, offered, given_up=given_up)


@settings(derandomize=True, max_examples=200, deadline=None)
@given(tight_offers(), st.lists(st.tuples(st.integers(0, 9), SAID, st.integers(0, 9)), min_size=8))
def test_every_way_out_fits_the_quotas_and_moves_only_the_people_it_names(offers, steps):
    for number, said, pick in steps:
        who = f"A{number}"
        if who not in offers.offered:
            continue
        before, offers = offers, offers.with_status(who, said)
        ways = ways_out(offers, who, lambda person, _at: PlaceInOrder(int(person[1:]) % 3, 0))
        assert bool(ways) == bool(offers.overfull())
        for way in ways:
            after = way.after
            filled = Counter(after.seats.values())
            assert all(filled[at] <= after.quota(at) for at in POSITIONS)
            assert all(after.seats[each] for each, home in offers.homes.items() if home)
            assert after.status(who) == said
            moved = {each for each in offers.homes if after.seats[each] != before.seats[each]}
            assert moved == {who, *(step.applicant for step in way.chain)}
            for step in way.chain:
                if step.returns_to:
                    assert after.active[step.applicant] == step.returns_to
                else:
                    assert step.forfeits == offers.accepted_earlier(step.applicant)
            added = sum(after.added_seats.values()) - sum(before.added_seats.values())
            assert added == (not way.chain)
        if ways:
            offers = ways[pick % len(ways)].after


def test_an_unanswered_offer_gives_way_before_an_accepted_one_then_the_lower_score():
    scores = {"weak but accepted": 1, "middling": 5, "strong": 9}
    offers = Offers(
        homes={"incumbent": "P1"} | dict.fromkeys(scores),
        quotas={"P1": 3, "P2": 1},
        offered={"incumbent": "P2"} | dict.fromkeys(scores, "P1"),
    )
    offers = offers.with_status("weak but accepted", OfferStatus.ACCEPTED)
    ways = ways_out(
        offers.with_status("incumbent", OfferStatus.DECLINED),
        "incumbent",
        lambda who, _at: PlaceInOrder(scores[who], 0),
    )
    chains = [[step.applicant for step in way.chain] for way in ways]
    assert chains == [[], ["middling"], ["strong"], ["weak but accepted"]]


@pytest.mark.parametrize("order", [list, reversed])
def test_with_equal_scores_an_external_applicant_gives_way_before_an_incumbent(order):
    scores = {"weak incumbent": 1, "external": 5, "incumbent": 5}
    homes = {"claimant": "P1", "weak incumbent": "P2", "external": None, "incumbent": "P2"}
    offered = {"claimant": "P2"} | dict.fromkeys(order(scores), "P1")
    offers = Offers(homes, {"P1": 3, "P2": 2}, offered)
    offers = offers.with_status("claimant", OfferStatus.DECLINED)
    lots = {"external": 2, "incumbent": 1, "weak incumbent": 3}
    _seat, *chains = ways_out(
        offers, "claimant", lambda who, _at: PlaceInOrder(scores[who], lots[who])
    )
    assert [way.chain[0].applicant for way in chains] == ["weak incumbent", "external", "incumbent"]


def after_moving_up(**more_offers):
    """Leo had accepted Desk, and moved up to the seat that Eva leaves."""
    return Offers(
        homes={"Eva": "Lab", "Leo": None} | dict.fromkeys(more_offers),
        quotas={"Lab": 1 + list(more_offers.values()).count("Lab"), "Desk": 1, "Top": 1},
        offered={"Eva": "Top", "Leo": "Lab", **more_offers},
        given_up={"Leo": (GivenUp("Desk", accepted=True),)},
    )


def chains_once_eva_declines(offers):
    declined = offers.with_status("Eva", OfferStatus.DECLINED)
    return ways_out(declined, "Eva", lambda who, _at: PlaceInOrder(who != "Leo", 0))[1:]


def test_an_offer_that_replaced_an_accepted_one_gives_way_after_an_unanswered_one():
    chains = chains_once_eva_declines(after_moving_up(Stronger="Lab"))
    assert [way.chain[0].applicant for way in chains] == ["Stronger", "Leo"]


def test_a_chain_names_the_accepted_offer_that_it_cannot_give_back():
    [way] = chains_once_eva_declines(after_moving_up().with_seats("Desk", -1))
    assert [(step.returns_to, step.forfeits) for step in way.chain] == [(None, "Desk")]


@pytest.mark.parametrize(
    ("leo_had_accepted", "mara_said", "chains"),
    [
        (False, OfferStatus.ACCEPTED, [["Leo"], ["Leo", "Mara"]]),
        (False, OfferStatus.OPEN, [["Leo", "Mara"], ["Leo"]]),
        (True, OfferStatus.ACCEPTED, [["Leo", "Mara"], ["Leo"]]),
    ],
)
def test_a_return_comes_first_unless_it_costs_more_acceptances(leo_had_accepted, mara_said, chains):
    offers = after_moving_up(Mara="Desk").with_status("Mara", mara_said)
    offers = replace(offers, given_up={"Leo": (GivenUp("Desk", leo_had_accepted),)})
    ways = chains_once_eva_declines(offers)
    assert [[step.applicant for step in way.chain] for way in ways] == chains


def test_a_return_to_a_free_seat_is_the_only_chain():
    [way] = chains_once_eva_declines(after_moving_up())
    assert way.after.seats["Leo"] == "Desk"


def test_a_sign_off_that_drops_the_better_offer_goes_against_the_one_accepted_before():
    earlier = after_moving_up()
    _offers, overruled = carry_over(earlier, Offers(earlier.homes, earlier.quotas, {"Eva": "Top"}))
    assert overruled == [Overruled("Leo", OfferStatus.ACCEPTED, "Desk")]


def test_a_new_sign_off_keeps_a_withdrawal_but_no_decline_of_what_is_now_home():
    quotas = {"P1": 3}
    homes = dict.fromkeys(["hired since", "declined", "withdrew"])
    earlier = Offers(homes, quotas, offered={"hired since": "P1", "declined": "P1"})
    for who in earlier.offered:
        earlier = earlier.with_status(who, OfferStatus.DECLINED)
    earlier = earlier.with_status("withdrew", OfferStatus.WITHDRAWN)
    offers, overruled = carry_over(earlier, Offers(homes | {"hired since": "P1"}, quotas, {}))
    assert offers.declined() == {("declined", "P1")}
    assert offers.withdrawn == {"withdrew"}
    assert overruled == []
