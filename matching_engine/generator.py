"""Made-up rounds of any size, for demonstrations, tests and benchmarks."""

import math
import random
from bisect import bisect
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from itertools import accumulate, groupby
from operator import attrgetter
from statistics import NormalDist

from matching_engine.marks import MarkRow, Verdict
from matching_engine.round_data import Applicant, Choice, Position, Rating, RoundData
from matching_engine.rules import DEFAULT_PARTS, LOTTERY, CountsAs, Part, Rules

_CRITERIA = ("Promotion", "Environment", "Pay")
_REJECTED_SHARE = 0.08
_CURRENT_POSITION_PENALTY = 2  # incumbents apply because they like their position less
_SCALE = tuple(map(Decimal, range(11)))  # shared, so that a large round holds eleven Decimals
_TENTHS = tuple(score / 10 for score in _SCALE)
_STANDARD_NORMAL = NormalDist()
_BANDS = 5  # into which a position sorts its applicants where a lottery does the rest
_PRIORITY_CLASSES = (1, 2, 2, *[None] * 17)  # each as likely as the next


def generate_round(
    applicants: int,
    positions: int,
    seed: int = 0,
    *,
    incumbent_share: float = 0.35,
    vacancy_share: float = 0.35,
) -> RoundData:
    """Make up a company's round: whole scores from 1 to 10, and 4 to 8 applications a person.

    Both shares are of the number of applicants. Large and well-rated positions draw more
    applications. A position that would have no seat gets one.
    """
    _check_size(applicants, positions)
    if not (0 <= incumbent_share <= 1 and 0 <= vacancy_share <= 1):
        raise ValueError("The shares of incumbents and vacancies must be between 0 and 1.")
    draws = _RandomDraws(seed)
    ids = [f"P{number}" for number in range(1, positions + 1)]
    sizes = [math.exp(draws.normal(0, 0.55)) for _ in ids]
    appeal = [[draws.normal(0, 1) for _ in _CRITERIA] for _ in ids]
    by_size = _WeightedSampler(draws, sizes)
    by_popularity = _WeightedSampler(
        draws, (size * math.exp(0.15 * math.fsum(a)) for size, a in zip(sizes, appeal, strict=True))
    )
    homes = [by_size.draw() for _ in range(round(applicants * incumbent_share))]
    seats = Counter(homes + [by_size.draw() for _ in range(round(applicants * vacancy_share))])

    people, ratings, marks = [], [], []
    for index in range(applicants):
        applicant = f"A{index + 1}"
        home = homes[index] if index < len(homes) else None
        people.append(
            Applicant(
                applicant, None if home is None else ids[home], weights=_random_weights(draws)
            )
        )
        ability = draws.normal(6.5, 1)
        for position in by_popularity.draw_distinct(4 + draws.random_int(5), besides=home):
            usual = 6 - _CURRENT_POSITION_PENALTY if position == home else 6
            values = tuple(_whole_score(draws.normal(usual + a, 1.55)) for a in appeal[position])
            ratings.append(Rating(applicant, ids[position], values))
            if position != home:
                marks.append(_company_mark(draws, applicant, ids[position], ability))
    return RoundData(
        _CRITERIA,
        tuple(Position(id_, max(1, seats[position])) for position, id_ in enumerate(ids)),
        tuple(people),
        tuple(ratings),
        tuple(marks),
    )


def generate_ruled_round(applicants: int, positions: int, seed: int = 0) -> RoundData:
    """Make up a company's round with ranked choices, whose precedence does not follow the score.

    The people, seats and marks are those of `generate_round`. About 15% of the people have one of
    two priority classes. Scores are rounded to halves, and equal ones go by the interview and then
    by the written test. Some choices share a rank.
    """
    company = generate_round(applicants, positions, seed)
    draws = _RandomDraws(seed + 1)  # the same seed would repeat the company's draws
    people = {
        person.id: person._replace(
            weights=None, priority_class=_PRIORITY_CLASSES[draws.random_int(len(_PRIORITY_CLASSES))]
        )
        for person in company.applicants
    }
    choices = tuple(
        choice
        for applicant, ratings in groupby(company.ratings, attrgetter("applicant"))
        for choice in _choices_from(list(ratings), people[applicant].home)
    )
    listed = {(choice.applicant, choice.position) for choice in choices}
    written, interview = DEFAULT_PARTS
    return RoundData(
        positions=company.positions,
        applicants=tuple(people.values()),
        marks=tuple(mark for mark in company.marks if (mark.applicant, mark.position) in listed),
        choices=choices,
        rules=Rules(
            score_step=Decimal("0.5"), ties=(interview.name, written.name), ranked_choices=True
        ),
    )


def generate_tied_round(applicants: int, positions: int, seed: int = 0) -> RoundData:
    """Make up a round like students choosing projects, whose ties leave many stable matchings.

    Ratings are 5 or 10, interview marks have two decimals, nobody is an incumbent, and there
    are about as many seats as applicants.
    """
    _check_size(applicants, positions)
    draws = _RandomDraws(seed)
    ids = [f"P{number}" for number in range(1, positions + 1)]
    by_popularity = _WeightedSampler(draws, (math.exp(draws.normal(0, 0.8)) for _ in ids))
    generosity = [draws.normal(0, 1.2) for _ in ids]
    evenly = _WeightedSampler(draws, (1 for _ in ids))
    seats = Counter(evenly.draw() for _ in range(round(applicants * 1.04)))

    people = tuple(Applicant(f"A{number}") for number in range(1, applicants + 1))
    ratings, marks = [], []
    for person in people:
        ability = draws.normal(6.8, 1.1)
        for position in by_popularity.draw_distinct(5 + round(math.exp(draws.normal(1.4, 0.95)))):
            interest = _SCALE[10 if draws.chance(0.42) else 5]
            ratings.append(Rating(person.id, ids[position], (interest,)))
            # Steps of 0.02 make marks tie now and then too.
            steps = min(500, max(0, round(50 * draws.normal(ability + generosity[position], 1))))
            marks.append(MarkRow(person.id, ids[position], (None, Decimal(2 * steps).scaleb(-2))))
    return RoundData(
        ("Interest",),
        tuple(Position(id_, max(1, seats[position])) for position, id_ in enumerate(ids)),
        people,
        tuple(ratings),
        tuple(marks),
        rules=Rules(tuple(part._replace(weight=Decimal(part.by_panel)) for part in DEFAULT_PARTS)),
    )


def generate_ranked_round(
    applicants: int, positions: int, seed: int = 0, *, lottery: bool = False
) -> RoundData:
    """Make up a round in which both sides rank, like a residency match. Nobody is tied.

    Everybody lists 10 to 20 positions, and there are about as many seats as applicants. With
    `lottery`, a position only sorts its applicants into five bands, and a lottery does the rest.
    """
    _check_size(applicants, positions)
    draws = _RandomDraws(seed)
    ids = [f"P{number}" for number in range(1, positions + 1)]
    appeal = [draws.normal(0, 0.6) for _ in ids]
    by_appeal = _WeightedSampler(draws, map(math.exp, appeal))
    evenly = _WeightedSampler(draws, (1 for _ in ids))
    seats = Counter(evenly.draw() for _ in range(round(applicants * 0.97)))

    people = tuple(Applicant(f"A{number}") for number in range(1, applicants + 1))
    choices = []
    impressions: dict[str, dict[str, float]] = {position: {} for position in ids}
    for person in people:
        ability = draws.normal(0, 1)
        listed = by_appeal.draw_distinct(10 + draws.random_int(11))
        liking = {ids[position]: draws.normal(appeal[position], 1) for position in listed}
        for rank, position in enumerate(_best_first(liking), 1):
            choices.append(Choice(person.id, position, rank))
            impressions[position][person.id] = draws.normal(ability, 1)

    last_rank = _BANDS if lottery else max(map(len, impressions.values()))
    values = [(Decimal(rank),) for rank in range(1, last_rank + 1)]
    marks = tuple(
        MarkRow(applicant, position, values[place * _BANDS // len(seen) if lottery else place])
        for position, seen in impressions.items()
        for place, applicant in enumerate(_best_first(seen))
    )
    return RoundData(
        positions=tuple(Position(id_, max(1, seats[position])) for position, id_ in enumerate(ids)),
        applicants=people,
        marks=marks,
        choices=tuple(choices),
        rules=Rules(
            (Part("Rank", Decimal(1), CountsAs.RANK, Decimal(last_rank)),),
            ties=(LOTTERY,) if lottery else (),
            lottery_seed=str(seed) if lottery else "",
            ranked_choices=True,
        ),
    )


class _RandomDraws:
    """Random draws built on `random()` alone, the one sequence that every Python version keeps."""

    def __init__(self, seed: int) -> None:
        self.uniform = random.Random(seed).random

    def chance(self, probability: float) -> bool:
        return self.uniform() < probability

    def random_int(self, limit: int) -> int:
        return int(self.uniform() * limit)

    def normal(self, mean: float, deviation: float) -> float:
        return mean + deviation * _STANDARD_NORMAL.inv_cdf(self.uniform() or 0.5)


class _WeightedSampler:
    """Draws indices in proportion to their weights."""

    def __init__(self, draws: _RandomDraws, weights: Iterable[float]) -> None:
        self._draws = draws
        self._bounds = list(accumulate(weights))

    def draw(self) -> int:
        return bisect(self._bounds, self._draws.uniform() * self._bounds[-1])

    def draw_distinct(self, count: int, besides: int | None = None) -> list[int]:
        """Return `besides` and `count` other indices, or as many as there are, in order."""
        drawn = set() if besides is None else {besides}
        wanted = min(len(drawn) + count, len(self._bounds))
        while len(drawn) < wanted:
            drawn.add(self.draw())
        return sorted(drawn)


def _check_size(applicants: int, positions: int) -> None:
    if applicants < 1 or positions < 1:
        raise ValueError("A round needs at least one applicant and one position.")


def _best_first(worth: dict[str, float]) -> list[str]:
    return sorted(worth, key=worth.__getitem__, reverse=True)


def _choices_from(ratings: Sequence[Rating], home: str | None) -> Iterator[Choice]:
    """Rank by their ratings the positions that somebody likes better than their home."""
    liking = {rating.position: sum(filter(None, rating.values)) for rating in ratings}
    for rating in ratings:
        own = liking[rating.position]
        if home is None or own > liking[home]:
            better = sum(other > own for other in liking.values())
            yield Choice(rating.applicant, rating.position, better + 1)


def _whole_score(value: float) -> Decimal:
    return _SCALE[min(10, max(1, round(value)))]


def _random_weights(draws: _RandomDraws) -> tuple[Decimal, ...]:
    """Draw criterion weights: tenths that add up to 1, at least one for each criterion."""
    extra = Counter(draws.random_int(len(_CRITERIA)) for _ in range(10 - len(_CRITERIA)))
    return tuple(_TENTHS[1 + extra[criterion]] for criterion in range(len(_CRITERIA)))


def _company_mark(draws: _RandomDraws, applicant: str, position: str, ability: float) -> MarkRow:
    written = _whole_score(draws.normal(ability, 1.2))
    if draws.chance(_REJECTED_SHARE):
        return MarkRow(applicant, position, (written, Verdict.REJECTED))
    return MarkRow(applicant, position, (written, _whole_score(draws.normal(ability, 1.2))))
