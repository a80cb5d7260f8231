"""Every sentence about a tie, and every blocked swap, held against all the stable matchings."""

import itertools
import random
from collections import Counter
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

from matching_engine import (
    UNPLACED,
    Applicant,
    InvalidRound,
    MarkRow,
    Position,
    Rating,
    RoundData,
    Rules,
    blocking_pairs,
)
from matching_engine.constraints import Constraints
from matching_engine.explanation import Reason
from matching_engine.rules import Part
from matching_engine.swaps import blocked_swaps
from matching_engine.tie_causes import Edge, TieCause, equal_ways
from recruitment.results.sentences import sentence
from recruitment.results.ties import lost_ties
from tests.matching_engine.explained_rounds import Raw, random_constraints, random_round
from tests.results.test_outcomes import solved
from tests.results.test_under_rules import option_with


def tied_round(dice, homes=(None, None, None, "P1", "P2", "P3"), marks=(4, 4, 4, 5)):
    """Five people with few distinct ratings and marks, so that nearly every seat is tied for."""
    people = [Applicant(who, dice.choice(homes)) for who in "ABCDE"]
    held = Counter(each.home for each in people)
    positions = [Position(at, held[at] + dice.choice([0, 1, 1])) for at in ("P1", "P2", "P3")]
    pairs = [(a, p.id) for a in people for p in positions if a.home == p.id or dice.random() < 0.7]
    return RoundData(
        ("Pay", "Team"),
        tuple(positions),
        tuple(people),
        tuple(
            Rating(
                a.id, at, (Decimal(dice.choice([1, 2, 4] if a.home == at else [3, 4, 4, 5])),) * 2
            )
            for a, at in pairs
        ),
        tuple(MarkRow(a.id, at, (Decimal(dice.choice(marks)),)) for a, at in pairs),
        rules=Rules(
            (Part("talk", Decimal(1), maximum=Decimal(5)),),
            lottery_seed=dice.choice(["", "spring"]),
            rating_maximum=Decimal(5),
        ),
    )


def raw_totals(raw, seats):
    """The three totals, with more being better."""
    placed = [pair for pair in seats.items() if pair[1]]
    return (
        sum(raw.alpha[pair] for pair in placed),
        sum(Fraction(raw.score[pair]) for pair in placed),
        -sum(raw.home[who] == at for who, at in placed),
    )


def is_dominated(totals, every):
    return any(each != totals and all(map(lambda a, b: a >= b, each, totals)) for each in every)


def assert_edge_is_true(words, raw, seats, other, who, at):
    def alpha(person, placement):
        return raw.alpha.get((person, placement[person]), 0)

    winners = [each for each in seats if seats[each] == at != other[each]]
    winners = [each for each in winners if raw.order[each, at] == raw.order[who, at]]
    facts = {
        "wanted it more": lambda winner: raw.alpha[winner, at] > raw.alpha[who, at],
        "would have none": lambda winner: other[winner] is None and seats[who],
        "would stay in their present": lambda winner: (
            other[winner] == raw.home[winner] and alpha(winner, other) < alpha(who, seats)
        ),
        "more to lose": lambda winner: (
            alpha(winner, seats) - alpha(winner, other) > alpha(who, other) - alpha(who, seats)
        ),
        "Other people would lose": lambda winner: any(
            alpha(each, other) < alpha(each, seats) for each in seats if each != winner
        ),
    }
    for phrase, holds in facts.items():
        assert phrase not in words or any(map(holds, winners)), words


def assert_tie_is_true(option, raw, stable, who, at):
    seats, explanation = option.placement, option.explainer.explain(who, at)
    verdict, own = explanation.tie, raw_totals(raw, seats)
    words = sentence(option.run, explanation, refill=False, candid=True)
    assert "present position" not in sentence(option.run, explanation, refill=False)
    equal = [each for each in stable if each[who] == at and raw_totals(raw, each) == own]
    for moves in equal_ways(option.explainer.rearranger, who, at, follow_up=True):
        assert seats | moves in equal
    assert "just as good" not in words or equal
    assert ("by lot" in words) == ("just as good" in words and bool(raw.rules.lottery_seed))
    exchanges = [seats | {who: at, each: seats[who]} for each in seats if seats[each] == at]
    if any(each in equal for each in exchanges):
        assert "just as good" in words
    if "cannot simply change places" in words:
        assert not any(each in stable for each in exchanges)
        return verdict, equal
    other = seats | verdict.moves
    assert other in stable
    assert other[who] == at
    phrases = [
        ("higher total for applicants", "lower total for applicants"),
        ("higher total for positions", "lower total for positions"),
        ("fewer employees staying", "more employees staying"),
    ]
    for (better, worse), now, then in zip(phrases, own, raw_totals(raw, other), strict=True):
        assert (better in words, worse in words) == (then > now, then < now)
    assert_edge_is_true(words, raw, seats, other, who, at)
    return verdict, equal


def test_every_sentence_about_a_tie_is_true():
    seen, lots, unnoticed = Counter(), 0, 0
    for seed in range(700):
        dice = random.Random(seed)
        data = tied_round(dice) if seed % 4 else random_round(dice)
        raw = Raw(data)
        fixed = Constraints() if seed % 3 else random_constraints(raw, dice)
        stable = list(raw.stable_matchings(fixed))
        every = {raw_totals(raw, seats) for seats in stable}
        for seats in stable:
            option = option_with(data, fixed, seats)
            is_on_front = not is_dominated(raw_totals(raw, seats), every)
            for tie in lost_ties(option):
                who, at = tie.applicant.id, tie.position.id
                if option.explainer.explain(who, at).tie:
                    verdict, equal = assert_tie_is_true(option, raw, stable, who, at)
                    seen.update([verdict.cause, verdict.edge])
                    assert not (is_on_front and verdict.cause is TieCause.MISSED)
                    lots += is_on_front and bool(equal)
                    unnoticed += is_on_front and bool(equal) and verdict.cause is not TieCause.LOT
    assert set(seen) >= {*TieCause, *Edge}
    # The search is local, so it may miss an equal matching that is far from the option.
    assert unnoticed <= lots / 50


def test_in_a_refill_the_matching_behind_a_verdict_keeps_the_held_seats():
    checked = 0
    for seed in range(150):
        dice = random.Random(seed)
        data = tied_round(dice)
        offered = dice.choice(list(Raw(data).stable_matchings(Constraints())))
        externals = [each.id for each in data.applicants if not each.home and offered[each.id]]
        holds = {who: offered[who] for who in externals[:1]}
        roomy = tuple(
            each._replace(quota=each.quota + dice.randint(0, 1)) for each in data.positions
        )
        try:
            option = solved(replace(data, positions=roomy), Constraints(holds=holds)).option(1)
        except InvalidRound:  # the offer was of a seat that an employee may need again
            continue
        market = option.run.snapshot.market()
        for tie in lost_ties(option):
            if verdict := option.explainer.explain(tie.applicant.id, tie.position.id).tie:
                seats = [(option.placement | verdict.moves)[who] for who in market.applicants]
                columns = [market.positions.index(at) if at else UNPLACED for at in seats]
                assert not blocking_pairs(market, columns)
                checked += bool(holds and verdict.moves)
    assert checked >= 20


def rings_of(raw, seats, stayers):
    for size in range(2, len(stayers) + 1):
        for ring in itertools.permutations(stayers, size):
            moves = {who: seats[ring[n - 1]] for n, who in enumerate(ring)}
            if all(raw.wants(seats, who, at) for who, at in moves.items()):
                yield moves


def test_a_blocked_swap_gains_for_all_in_it_and_names_every_claim_against_it():
    sizes = Counter()
    for seed in range(400):
        data = tied_round(random.Random(seed), (None, "P1", "P2", "P3"), marks=range(1, 6))
        raw = Raw(data)
        stable = list(raw.stable_matchings(Constraints()))
        for seats in stable:
            stayers = [who for who, at in seats.items() if at and at == raw.home[who]]
            rings = list(rings_of(raw, seats, stayers))
            swaps = list(
                blocked_swaps(option_with(data, Constraints(), seats).explainer.rearranger)
            )
            if rings and not any(seats | moves in stable for moves in rings):
                assert swaps
            for moves, claims in swaps:
                after = seats | moves
                assert moves in rings
                assert set(claims) == {
                    (who, at)
                    for (who, at), place in raw.order.items()
                    if raw.wants(after, who, at)
                    and any(after[each] == at and raw.order[each, at] > place for each in after)
                }
                sizes[len(moves)] += 1
    assert sizes[2] >= 10, sizes


def test_a_ring_of_four_is_found_where_no_two_could_swap():
    ring = {"A": ("P1", "P2"), "B": ("P2", "P3"), "C": ("P3", "P4"), "D": ("P4", "P1")}
    wanted = {who: at for who, (_home, at) in ring.items()}
    data = RoundData(
        ("Pay",),
        tuple(Position(at, 1) for at in wanted.values()),
        (*(Applicant(who, home) for who, (home, _at) in ring.items()), Applicant("X")),
        (
            *(Rating(who, home, (Decimal(2),)) for who, (home, _at) in ring.items()),
            *(Rating(who, at, (Decimal(9),)) for who, at in [*wanted.items(), ("X", "P3")]),
        ),
        (
            *(MarkRow(who, at, (Decimal(7),) * 2) for who, at in wanted.items()),
            MarkRow("X", "P3", (Decimal(8),) * 2),
        ),
    )
    option = solved(data).option(1)
    assert list(blocked_swaps(option.explainer.rearranger)) == [(wanted, [("X", "P3")])]


def test_the_quick_ways_to_find_ties_miss_none():
    exchanges = 0
    for seed in range(120):
        dice = random.Random(seed)
        data = tied_round(dice)
        raw = Raw(data)
        fixed = Constraints() if seed % 3 else random_constraints(raw, dice)
        for seats in raw.stable_matchings(fixed):
            explainer = option_with(data, fixed, seats).explainer
            pairs = [(who, position.id) for who in seats for position in data.positions]
            tied = [pair for pair in pairs if explainer.reason(*pair) is Reason.TIED]
            with_pin = [pair for pair in pairs if explainer.reason(*pair) is Reason.TIED_WITH_PIN]
            assert set(explainer.lost_ties()) == {*tied, *with_pin}
            for pair in tied:
                if equal_ways(explainer.rearranger, *pair, follow_up=False):
                    assert pair in explainer.seating.ties_with_exchange()
                    exchanges += seats[pair[0]] is not None
    assert exchanges >= 10
