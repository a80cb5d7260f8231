"""Who sits where after the answers to a signed-off option's offers.

A person's seat is their offer while it stands, and otherwise their current position, if any. So an
incumbent always has exactly one seat, and only a quota can go wrong: `overfull` finds that, and
`ways_out` mends it.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from django.db.models import TextChoices
from django.utils.translation import gettext_lazy as _

Pair = tuple[str, str]  # applicant, position
Score = Callable[[str, str], Fraction]  # a position's satisfaction with an applicant


class Answer(TextChoices):
    OPEN = "open", _("No answer yet")
    ACCEPTED = "accepted", _("Accepted")
    DECLINED = "declined", _("Declined")
    WITHDRAWN = "withdrawn", _("Withdrawn")  # out of the round, with or without an offer
    TAKEN_BACK = "taken_back", _("Taken back")  # because somebody else needed the seat


STANDING = (Answer.OPEN, Answer.ACCEPTED)


@dataclass(frozen=True)
class Offers:
    homes: Mapping[str, str | None]  # everybody, with their current position
    quotas: Mapping[str, int]  # before any seat was added
    offered: Mapping[str, str]  # those whom the option places somewhere new
    answers: Mapping[Pair, Answer] = field(default_factory=dict)  # also to offers before a refill
    withdrawn: frozenset[str] = frozenset()
    added_seats: Mapping[str, int] = field(default_factory=dict)

    def answer(self, who: str) -> Answer | None:
        """None for somebody who is in the round without an offer."""
        if who in self.withdrawn:
            return Answer.WITHDRAWN
        if who not in self.offered:
            return None
        return self.answers.get((who, self.offered[who]), Answer.OPEN)

    @cached_property
    def standing(self) -> dict[str, str]:
        """The offers that hold a seat."""
        return {who: at for who, at in self.offered.items() if self.answer(who) in STANDING}

    @cached_property
    def seats(self) -> dict[str, str | None]:
        return {**self.homes, **self.standing}

    @cached_property
    def _filled(self) -> Counter[str | None]:
        return Counter(self.seats.values())

    def quota(self, position: str) -> int:
        return self.quotas[position] + self.added_seats.get(position, 0)

    def free_seats(self, position: str) -> int:
        return self.quota(position) - self._filled[position]

    def overfull(self) -> str | None:
        return next((at for at in self.quotas if self.free_seats(at) < 0), None)

    def declined(self) -> frozenset[Pair]:
        return frozenset(pair for pair, said in self.answers.items() if said == Answer.DECLINED)

    def earlier_declines(self) -> frozenset[Pair]:
        """Of offers that an earlier sign-off made."""
        return self.declined() - set(self.offered.items())

    def tally(self) -> Counter[Answer]:
        """Counting the offers that fell through before a refill too."""
        counts = Counter(filter(None, map(self.answer, self.homes)))
        counts.update(
            said for (who, at), said in self.answers.items() if self.offered.get(who) != at
        )
        return counts

    @cached_property
    def fallen_through(self) -> dict[str, list[tuple[str, Answer]]]:
        """Per person: the offers that were declined or taken back."""
        fallen: dict[str, list[tuple[str, Answer]]] = defaultdict(list)
        for (who, at), said in self.answers.items():
            if said != Answer.ACCEPTED:
                fallen[who].append((at, said))
        return dict(fallen)

    def with_answer(self, who: str, answer: Answer) -> "Offers":
        """The result may be overfull. OPEN also brings somebody back who had withdrawn."""
        answers, withdrawn = dict(self.answers), self.withdrawn - {who}
        if answer == Answer.WITHDRAWN:
            withdrawn |= {who}
        if who in self.offered:
            answers.pop((who, self.offered[who]), None)
            if answer not in (Answer.OPEN, Answer.WITHDRAWN):
                answers[who, self.offered[who]] = answer
        return replace(self, answers=answers, withdrawn=withdrawn)

    def without_answer(self, pair: Pair) -> "Offers":
        return replace(self, answers={p: said for p, said in self.answers.items() if p != pair})

    def with_seats(self, position: str, more: int) -> "Offers":
        added = Counter(self.added_seats)
        added[position] += more
        return replace(self, added_seats=dict(+added))


class Link(NamedTuple):
    """One offer taken back."""

    applicant: str
    position: str
    accepted: bool


class WayOut(NamedTuple):
    chain: tuple[Link, ...]  # empty: one more seat instead
    after: Offers


def ways_out(offers: Offers, claimant: str, score: Score) -> list[WayOut]:
    """Where the claimant's answer leaves a position one seat short, the ways to make room.

    The first is one more seat. The others are chains, one from each newcomer there.
    """
    position = offers.overfull()
    if position is None:
        return []

    def weakest_first(state: Offers, at: str) -> list[str]:
        """Unanswered before accepted, then by score, then outsiders before incumbents."""
        return sorted(
            (who for who, offer in state.standing.items() if offer == at and who != claimant),
            key=lambda who: (
                state.answer(who) == Answer.ACCEPTED,
                score(who, at),
                state.homes[who] is not None,
            ),
        )

    def chain(first: str) -> WayOut | None:
        """An incumbent who loses an offer goes home, which may in turn be full.

        A quota covers its incumbents, so an overfull home has a newcomer. The chain fails only
        where that is the claimant, whose offer is being restored.
        """
        state, links, next_up = offers, [], [first]
        while next_up:
            who = next_up[0]
            links.append(Link(who, state.offered[who], state.answer(who) == Answer.ACCEPTED))
            state = state.with_answer(who, Answer.TAKEN_BACK)
            home = state.homes[who]
            if home is None or state.free_seats(home) >= 0:
                return WayOut(tuple(links), state)
            next_up = weakest_first(state, home)
        return None

    chains = filter(None, map(chain, weakest_first(offers, position)))
    return [WayOut((), offers.with_seats(position, 1)), *chains]


class Overruled(NamedTuple):
    """An answer that a new sign-off goes against."""

    applicant: str
    answer: Answer
    position: str  # the one accepted, or the one now offered


def carry_over(earlier: Offers, fresh: Offers) -> tuple[Offers, list[Overruled]]:
    """A new option's offers with the earlier answers that still fit, and those that do not."""
    overruled = list(_overruled(earlier, fresh))
    answers = {
        (who, at): answer
        for (who, at), answer in earlier.answers.items()
        if who in fresh.homes
        and at in fresh.quotas
        and at != fresh.homes[who]
        and (fresh.offered.get(who) == at) == (answer == Answer.ACCEPTED)
    }
    withdrawn = (who for who in earlier.withdrawn if who in fresh.homes)
    kept = frozenset(who for who in withdrawn if who not in fresh.offered)
    return replace(fresh, answers=answers, withdrawn=kept), overruled


def _overruled(earlier: Offers, fresh: Offers) -> Iterator[Overruled]:
    declined = earlier.declined()
    for who in earlier.homes:
        offer = fresh.offered.get(who)
        if earlier.answer(who) == Answer.ACCEPTED and offer != earlier.offered[who]:
            yield Overruled(who, Answer.ACCEPTED, earlier.offered[who])
        elif offer is not None and who in earlier.withdrawn:
            yield Overruled(who, Answer.WITHDRAWN, offer)
        elif offer is not None and (who, offer) in declined:
            yield Overruled(who, Answer.DECLINED, offer)
