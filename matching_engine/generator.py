"""Made-up rounds of any size, for demonstrations, tests and benchmarks."""

import math
import random
from bisect import bisect
from collections import Counter
from collections.abc import Iterable
from decimal import Decimal
from itertools import accumulate
from statistics import NormalDist

from matching_engine.round_data import Applicant, Mark, Position, Rating, RoundData, Settings

_CRITERIA = ("Promotion", "Environment", "Pay")
_REJECTED_SHARE = 0.08
_DISCONTENT = 2  # incumbents apply because they like their current position less
_SCALE = tuple(map(Decimal, range(11)))  # shared, so that a large round holds eleven Decimals
_TENTHS = tuple(score / 10 for score in _SCALE)
_STANDARD_NORMAL = NormalDist()


def generate_round(
    applicants: int,
    positions: int,
    seed: int = 0,
    *,
    incumbent_share: float = 0.35,
    vacancy_share: float = 0.35,
) -> RoundData:
    """A company's round: whole scores from 1 to 10, and 4 to 8 applications a person.

    Both shares are of the number of applicants. Large and well-rated positions draw more
    applications. A position that would have no seat gets one.
    """
    _check_size(applicants, positions)
    if not (0 <= incumbent_share <= 1 and 0 <= vacancy_share <= 1):
        raise ValueError("The shares of incumbents and vacancies must be between 0 and 1.")
    dice = _Dice(seed)
    ids = [f"P{number}" for number in range(1, positions + 1)]
    sizes = [math.exp(dice.normal(0, 0.55)) for _ in ids]
    appeal = [[dice.normal(0, 1) for _ in _CRITERIA] for _ in ids]
    by_size = _Urn(dice, sizes)
    by_popularity = _Urn(
        dice, (size * math.exp(0.15 * math.fsum(a)) for size, a in zip(sizes, appeal, strict=True))
    )
    homes = [by_size.draw() for _ in range(round(applicants * incumbent_share))]
    seats = Counter(homes + [by_size.draw() for _ in range(round(applicants * vacancy_share))])

    people, ratings, marks = [], [], []
    for index in range(applicants):
        who = f"A{index + 1}"
        home = homes[index] if index < len(homes) else None
        people.append(Applicant(who, None if home is None else ids[home], weights=_weights(dice)))
        ability = dice.normal(6.5, 1)
        for place in by_popularity.draw_distinct(4 + dice.below(5), besides=home):
            usual = 6 - _DISCONTENT if place == home else 6
            values = tuple(_whole_score(dice.normal(usual + a, 1.55)) for a in appeal[place])
            ratings.append(Rating(who, ids[place], values))
            if place != home:
                marks.append(_company_mark(dice, who, ids[place], ability))
    return RoundData(
        _CRITERIA,
        tuple(Position(id_, max(1, seats[place])) for place, id_ in enumerate(ids)),
        tuple(people),
        tuple(ratings),
        tuple(marks),
    )


def generate_tied_round(applicants: int, positions: int, seed: int = 0) -> RoundData:
    """A round like students choosing projects, where ties leave very many stable matchings.

    Ratings are 5 or 10, interview marks have two decimals, nobody is an incumbent, and there
    are about as many seats as applicants.
    """
    _check_size(applicants, positions)
    dice = _Dice(seed)
    ids = [f"P{number}" for number in range(1, positions + 1)]
    by_popularity = _Urn(dice, (math.exp(dice.normal(0, 0.8)) for _ in ids))
    generosity = [dice.normal(0, 1.2) for _ in ids]
    by_lot = _Urn(dice, (1 for _ in ids))
    seats = Counter(by_lot.draw() for _ in range(round(applicants * 1.04)))

    people = tuple(Applicant(f"A{number}") for number in range(1, applicants + 1))
    ratings, marks = [], []
    for person in people:
        ability = dice.normal(6.8, 1.1)
        for place in by_popularity.draw_distinct(5 + round(math.exp(dice.normal(1.4, 0.95)))):
            interest = _SCALE[10 if dice.chance(0.42) else 5]
            ratings.append(Rating(person.id, ids[place], (interest,)))
            # Steps of 0.02 make marks tie now and then too.
            steps = min(500, max(0, round(50 * dice.normal(ability + generosity[place], 1))))
            marks.append(Mark(person.id, ids[place], interview=Decimal(2 * steps).scaleb(-2)))
    return RoundData(
        ("Interest",),
        tuple(Position(id_, max(1, seats[place])) for place, id_ in enumerate(ids)),
        people,
        tuple(ratings),
        tuple(marks),
        Settings(written_weight=Decimal(0), interview_weight=Decimal(1)),
    )


class _Dice:
    """Draws built on `random()` alone, the one sequence Python keeps the same in every version."""

    def __init__(self, seed: int) -> None:
        self.uniform = random.Random(seed).random

    def chance(self, probability: float) -> bool:
        return self.uniform() < probability

    def below(self, limit: int) -> int:
        return int(self.uniform() * limit)

    def normal(self, mean: float, deviation: float) -> float:
        return mean + deviation * _STANDARD_NORMAL.inv_cdf(self.uniform() or 0.5)


class _Urn:
    """Draws indices in proportion to their weights."""

    def __init__(self, dice: _Dice, weights: Iterable[float]) -> None:
        self._dice = dice
        self._bounds = list(accumulate(weights))

    def draw(self) -> int:
        return bisect(self._bounds, self._dice.uniform() * self._bounds[-1])

    def draw_distinct(self, count: int, besides: int | None = None) -> list[int]:
        """`besides` and `count` others, or as many as there are, in order."""
        drawn = set() if besides is None else {besides}
        wanted = min(len(drawn) + count, len(self._bounds))
        while len(drawn) < wanted:
            drawn.add(self.draw())
        return sorted(drawn)


def _check_size(applicants: int, positions: int) -> None:
    if applicants < 1 or positions < 1:
        raise ValueError("A round needs at least one applicant and one position.")


def _whole_score(value: float) -> Decimal:
    return _SCALE[min(10, max(1, round(value)))]


def _weights(dice: _Dice) -> tuple[Decimal, ...]:
    """Tenths that add up to 1, at least one for each criterion."""
    extra = Counter(dice.below(len(_CRITERIA)) for _ in range(10 - len(_CRITERIA)))
    return tuple(_TENTHS[1 + extra[criterion]] for criterion in range(len(_CRITERIA)))


def _company_mark(dice: _Dice, applicant: str, position: str, ability: float) -> Mark:
    written = _whole_score(dice.normal(ability, 1.2))
    if dice.chance(_REJECTED_SHARE):
        return Mark(applicant, position, written, rejected=True)
    return Mark(applicant, position, written, _whole_score(dice.normal(ability, 1.2)))
