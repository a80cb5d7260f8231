"""Both sides together: each pair's satisfactions, its eligibility and its place in the order."""

from fractions import Fraction
from functools import cached_property
from typing import cast

import numpy as np
from numpy.typing import NDArray

from matching_engine.eligibility import Ineligible
from matching_engine.exact import FULL_SATISFACTION, Ratios, fraction, levels_of
from matching_engine.lazy_mapping import LazyMapping
from matching_engine.pair_table import NO_LEVEL, PairTable
from matching_engine.precedence import LAST, Precedence, precedence_levels, precedence_of
from matching_engine.round_data import RoundData
from matching_engine.rules import Rules
from matching_engine.score_sheet import Assessment, ScoreSheet
from matching_engine.wishes import Wishes, wish_finder

_SCORED = (None, Ineligible.SCORE_FAILED)


class Scores:
    """A round's exact figures, pair by pair. An applicant's are worked out when asked for.

    Attributes:
        wishes: By applicant and then position, α or the reason that there is none. It has every
            position that they rated, listed or would take as "any position", and their home.
        homes: By applicant, `Applicant.home`.
        beta_per_point: What one point of the score comes to in β.
    """

    def __init__(self, data: RoundData, table: PairTable | None = None) -> None:
        """Score the round. Give its `table` if that is at hand, since it is slow to make."""
        self._data, self._table = data, table
        finder = self._finder = wish_finder(data)
        people = self._applicants = {applicant.id: applicant for applicant in data.applicants}
        self.wishes = LazyMapping(people, lambda applicant: finder.wishes(people[applicant]))
        self.homes = {applicant.id: applicant.home for applicant in data.applicants}
        self._unadvertised = {position.id for position in data.positions if not position.advertised}
        self._full_score = fraction(data.rules.score_maximum)
        self.beta_per_point = FULL_SATISFACTION / self._full_score
        self._at_home = Assessment(self._full_score, None, (None,) * len(data.rules.parts))

    @cached_property
    def sheet(self) -> ScoreSheet:
        """Return the marks' side. It is built on first use, since many callers need only α."""
        return ScoreSheet(self._data.rules, self._data.marks)

    @property
    def table(self) -> PairTable:
        """Return the figures of every pair, for questions about the whole round."""
        if self._table is None:
            self._table = self._tabulate()
        return self._table

    @property
    def applicants_read(self) -> int:
        """Return for how many applicants it holds figures by now, besides those in `table`."""
        sheet: ScoreSheet | None = vars(self).get("sheet")
        return max(len(self.wishes.known), sheet.applicants_read if sheet else 0)

    @property
    def rules(self) -> Rules:
        return self._data.rules

    def fits(self, data: RoundData) -> bool:
        """Tell whether `data` is a copy of the round that was scored, with only seats changed."""
        own = self._data
        return (
            data.applicants is own.applicants
            and (data.ratings is own.ratings and data.choices is own.choices)
            and (data.marks is own.marks and data.rules == own.rules)
            and [(each.id, each.advertised) for each in data.positions]
            == [(each.id, each.advertised) for each in own.positions]
        )

    def accepted_wishes(self, applicant: str) -> dict[str, Fraction]:
        """Return α for each position that the applicant would accept."""
        wishes = self.wishes[applicant].items()
        return {at: alpha for at, alpha in wishes if not isinstance(alpha, Ineligible)}

    def stated_wishes(self, applicant: str) -> dict[str, Fraction]:
        """Return the `accepted_wishes` that they rated or listed. Only these are their choices."""
        named = self._finder.named(self._applicants[applicant], self.wishes[applicant])
        return {at: alpha for at, alpha in self.accepted_wishes(applicant).items() if at in named}

    def alpha(self, applicant: str, position: str) -> Fraction | Ineligible:
        """Return the applicant's satisfaction with the position, out of 10."""
        return self.wishes[applicant].get(position, Ineligible.NOT_RATED)

    def prefers(self, applicant: str, position: str, other: str) -> bool:
        """Tell whether the applicant would accept both, and strictly prefers the first."""
        first, second = self.alpha(applicant, position), self.alpha(applicant, other)
        return isinstance(first, Fraction) and isinstance(second, Fraction) and first > second

    def assess(self, applicant: str, position: str) -> Assessment:
        """Score a pair. An incumbent has the full score at home, whatever was entered."""
        if self.homes[applicant] == position:
            return self._at_home
        return self.sheet.assess(applicant, position)

    def score(self, applicant: str, position: str) -> Fraction | Ineligible:
        """Return the pair's score on the round's own scale, if its marks make it eligible."""
        score, ineligible, _values = self.assess(applicant, position)
        if ineligible is not None:
            return ineligible
        assert score is not None, "a pair that lacks a weighted mark is not eligible"
        return score

    def beta(self, applicant: str, position: str) -> Fraction | Ineligible:
        """Return the position's satisfaction with the applicant: the score, out of 10."""
        score = self.score(applicant, position)
        if isinstance(score, Ineligible) or self.beta_per_point == 1:
            return score
        return score * self.beta_per_point

    def wanted(self, applicant: str, position: str) -> Fraction | Ineligible:
        """Return α if nothing but the marks could stand in the pair's way."""
        return self._wanted(self.wishes[applicant], self.homes[applicant], position)

    def _wanted(self, wishes: Wishes, home: str | None, position: str) -> Fraction | Ineligible:
        alpha = wishes.get(position, Ineligible.NOT_RATED)
        if isinstance(alpha, Ineligible) or position == home:
            return alpha
        if position in self._unadvertised:
            return Ineligible.NOT_ADVERTISED
        if home is not None and not isinstance(at_home := wishes[home], Ineligible):
            return Ineligible.BELOW_CURRENT if alpha < at_home else alpha
        return alpha

    def pair(self, applicant: str, position: str) -> tuple[Fraction, Fraction] | Ineligible:
        """Return (α, β) of an eligible pair. The applicant's reasons come before the position's."""
        alpha = self.wanted(applicant, position)
        if isinstance(alpha, Ineligible):
            return alpha
        beta = self.beta(applicant, position)
        return beta if isinstance(beta, Ineligible) else (alpha, beta)

    def is_eligible(self, applicant: str, position: str) -> bool:
        """Tell whether `pair` gives figures. It asks the `table` if that has been made."""
        if self._table is None:
            return not isinstance(self.pair(applicant, position), Ineligible)
        return self._table.place_level(applicant, position) != NO_LEVEL

    def precedence(self, applicant: str, position: str) -> Precedence:
        """Return the applicant's place in the position's order. The pair must have a score."""
        if self.homes[applicant] == position:
            return Precedence(True, LAST, self._full_score, ())
        score, _ineligible, values = self.sheet.assess(applicant, position)
        if score is None:
            raise ValueError(f"{applicant} has no score for {position}.")
        return precedence_of(self._data.rules, self._applicants[applicant], score, values)

    def _tabulate(self) -> PairTable:
        data = self._data
        column_of = {position.id: column for column, position in enumerate(data.positions)}
        counts: list[int] = []  # per applicant
        columns: list[int] = []  # per pair, like the next two
        is_named: list[bool] = []
        wishes: list[Fraction | Ineligible] = []
        assessed: dict[int, Assessment] = {}  # by pair, where nothing but a low score can bar it
        for applicant in data.applicants:
            id_, home = applicant.id, applicant.home
            own = self.wishes[id_]
            for pair, position in enumerate(own, len(wishes)):
                if not isinstance(self._wanted(own, home, position), Ineligible):
                    assessment = self.assess(id_, position)
                    if assessment.ineligible in _SCORED:
                        assessed[pair] = assessment
            counts.append(len(own))
            columns += map(column_of.__getitem__, own)
            is_named += map(self._finder.named(applicant, own).__contains__, own)
            wishes += own.values()

        def spread(levels: NDArray[np.integer], pairs: list[int]) -> NDArray[np.int32]:
            of_all = np.full(len(wishes), NO_LEVEL, np.int32)
            of_all[pairs] = levels
            return of_all

        accepted = [pair for pair, alpha in enumerate(wishes) if not isinstance(alpha, Ineligible)]
        alphas, levels = levels_of(cast(list[Fraction], [wishes[pair] for pair in accepted]))
        alpha = spread(levels, accepted)
        scores, levels = levels_of(cast(list[Fraction], [each.score for each in assessed.values()]))
        score = spread(levels, list(assessed))

        rows, positions = np.repeat(np.arange(len(counts)), counts), np.array(columns, np.int32)
        homes = np.array([column_of.get(each.home or "", -1) for each in data.applicants], np.intp)
        eligible = [pair for pair, each in assessed.items() if each.ineligible is None]
        pairs = np.array(eligible, np.intp)
        places = precedence_levels(
            data.rules,
            data.applicants,
            pair_applicant=rows[pairs],
            at_home=(homes[rows] == positions)[pairs],
            score_levels=score[pairs],
            values=[assessed[pair].values for pair in eligible],
        )
        return PairTable(
            applicants=[applicant.id for applicant in data.applicants],
            positions=list(column_of),
            applicant=rows,
            position=positions,
            alpha=alpha,
            is_stated=np.array(is_named, np.int8) * (alpha != NO_LEVEL),
            score=score,
            place=spread(places, eligible),
            alphas=Ratios.of(alphas),
            scores=Ratios.of(scores),
        )
