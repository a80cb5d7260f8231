"""Why an applicant did not get a position in one option: the reason and its exact numbers."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from enum import Enum
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from matching_engine.constraints import Constraints
from matching_engine.eligibility import Ineligible
from matching_engine.pair_table import NO_LEVEL
from matching_engine.precedence import Ground, Precedence, first_difference
from matching_engine.rearranging import Rearranger
from matching_engine.round_data import Applicant, RoundData
from matching_engine.rules import LOTTERY
from matching_engine.score_sheet import PartResult
from matching_engine.scores import Scores
from matching_engine.seating import Seating
from matching_engine.tie_causes import TieVerdict, tie_verdict


class BlockingPair(ValueError):
    """The applicant has a claim on the position, so no reason for refusing them would be true."""


class Reason(Enum):
    """Why an applicant did not get a position. When several hold, the first one here is given."""

    PLACED = "placed"  # they did get it
    WITHDREW = "withdrew"
    # The pair is not eligible. These are the members of `Ineligible`.
    NOT_RATED = "not_rated"
    REFUSED = "refused"
    NOT_ADVERTISED = "not_advertised"
    BELOW_CURRENT = "below_current"
    EXCLUDED = "excluded"
    REJECTED = "rejected"
    ABSENT = "absent"
    PART_FAILED = "part_failed"
    NOT_MARKED = "not_marked"
    SCORE_FAILED = "score_failed"
    # It is eligible, but they did not compete for a seat.
    RULED_OUT = "ruled_out"
    PINNED_ELSEWHERE = "pinned_elsewhere"
    NO_SEATS = "no_seats"
    LIKES_OWN_MORE = "likes_own_more"
    LIKES_OWN_EQUALLY = "likes_own_equally"
    # It is full. The reason is how they compare with the last member in its order.
    INCUMBENTS_STAY = "incumbents_stay"  # stayers keep every seat
    LOWER_PRIORITY = "lower_priority"
    OUTSCORED = "outscored"
    LOST_TIE_RULE = "lost_tie_rule"  # the same score, and a worse value in a part
    LOST_LOTTERY = "lost_lottery"
    PASSED_OVER = "passed_over"  # a pin or a hold keeps a seat for somebody after them
    TIED_WITH_PIN = "tied_with_pin"  # everybody at the cut-off is pinned or holds the seat
    TIED = "tied"  # the rules leave them level


LOST_AT_CUT_OFF = frozenset(
    {
        Reason.LOWER_PRIORITY,
        Reason.OUTSCORED,
        Reason.LOST_TIE_RULE,
        Reason.LOST_LOTTERY,
        Reason.PASSED_OVER,
        Reason.TIED_WITH_PIN,
        Reason.TIED,
    }
)


class CutOff(NamedTuple):
    """The last place in a full position's order that still has a seat.

    Members ahead of it may score less: its own incumbents, and those of a higher priority class.
    """

    members: tuple[str, ...]  # several, if the rules leave them level
    precedence: Precedence
    priority_class: int | None
    is_lowest_score: bool

    @property
    def score(self) -> Fraction:
        return self.precedence.score


class Contrast(NamedTuple):
    """The first thing on which an applicant and a position's cut-off differ, with both values.

    The values are priority classes, scores or a part's values. None stands for having no class or
    no mark. The lottery has no values.
    """

    ground: Ground
    tie_rule: str  # for Ground.TIE_RULE: a part's name, or LOTTERY
    own: Fraction | int | None
    at_cut_off: Fraction | int | None


@dataclass(frozen=True)
class Explanation:
    """A reason with its numbers. Scores are on the round's own scale."""

    applicant: str
    position: str
    reason: Reason
    alpha: Fraction | None = None
    score: Fraction | None = None  # also where it fails
    # What the reason weighs the position against: their home, or the one they got.
    other_position: str | None = None
    other_alpha: Fraction | None = None
    # The rest is given only where the reason rests on it.
    parts: tuple[PartResult, ...] = ()
    exclusion: str = ""
    cut_off: CutOff | None = None
    contrast: Contrast | None = None
    tie: TieVerdict | None = None


class Explainer:
    """Explains one option, which must be stable apart from what its constraints fix."""

    def __init__(
        self,
        data: RoundData,
        scores: Scores,
        constraints: Constraints,
        placement: Mapping[str, str | None],
    ) -> None:
        self._scores, self._constraints, self._placement = scores, constraints, placement
        self._data, self._rules = data, data.rules
        self._positions = {position.id: position for position in data.positions}
        self._table = scores.table
        self.seating = Seating(scores.table, placement)
        self._orders: dict[str, dict[str, int]] = {}
        self._cut_offs: dict[str, CutOff | None] = {}

    @cached_property
    def rearranger(self) -> Rearranger:
        """The option, ready for moves to be tried on it."""
        return Rearranger(self._data, self._scores, self._constraints, self.seating)

    def members(self, position: str) -> list[str]:
        """List the applicants who are placed in the position."""
        return self._members.get(position, [])

    def members_in_order(self, position: str) -> list[str]:
        """List the position's members in the order in which it takes people."""
        return list(self._order(position))

    def alpha(self, applicant: str, position: str | None) -> Fraction | None:
        """Return the applicant's satisfaction with the position, or None if there is none."""
        level = self._table.alpha_level(applicant, position)
        return None if level == NO_LEVEL else self._table.alphas[level]

    def score(self, applicant: str, position: str | None) -> Fraction | None:
        """Return the pair's score, passing or not. None if there is none, or it does not count."""
        if position is None:
            return None
        if (level := self._table.score_level(applicant, position)) != NO_LEVEL:
            return self._table.scores[level]
        score = self._scores.score(applicant, position)
        if score in (Ineligible.PART_FAILED, Ineligible.SCORE_FAILED):
            return self._scores.sheet.assess(applicant, position).score
        return None if isinstance(score, Ineligible) else score

    def cut_off(self, position: str) -> CutOff | None:
        """Return a position's cut-off. None if it has a free seat, no seats or no advertisement."""
        if position not in self._cut_offs:
            self._cut_offs[position] = self._find_cut_off(position)
        return self._cut_offs[position]

    def contrast(self, applicant: str, position: str) -> Contrast | None:
        """Compare an eligible applicant with the cut-off. None if there is none, or they tie."""
        if (cut_off := self.cut_off(position)) is None:
            return None
        own = self._scores.precedence(applicant, position)
        if (difference := first_difference(self._rules, own, cut_off.precedence)) is None:
            return None
        ground, rule = difference

        def value(person: str) -> Fraction | int | None:
            if ground is Ground.PRIORITY_CLASS:
                return self._applicant(person).priority_class
            if ground is Ground.SCORE:
                return self.score(person, position)
            parts = self._scores.sheet.breakdown(person, position).parts
            return next((each.value for each in parts if each.part.name == rule), None)

        return Contrast(ground, rule, value(applicant), value(cut_off.members[0]))

    def reason(self, applicant: str, position: str) -> Reason:
        """Say why the applicant did not get the position. Raise BlockingPair if they should."""
        own = self._placement[applicant]
        if own == position:
            return Reason.PLACED
        if applicant in self._constraints.withdrawn:
            return Reason.WITHDREW
        table = self._table
        pair = table.find(applicant, position)
        if pair is None or not table.is_eligible[pair]:
            why = self._scores.pair(applicant, position)
            assert isinstance(why, Ineligible), "the table has every eligible pair"
            return Reason(why.value)
        if (applicant, position) in self._constraints.ruled_out:
            return Reason.RULED_OUT
        if applicant in self._constraints.pins:
            return Reason.PINNED_ELSEWHERE
        if not self._positions[position].quota:
            return Reason.NO_SEATS
        alpha, own_alpha = table.alpha.item(pair), table.alpha_level(applicant, own)
        if own_alpha >= alpha:
            return Reason.LIKES_OWN_MORE if own_alpha > alpha else Reason.LIKES_OWN_EQUALLY
        return self._why_others_have_the_seats(applicant, position, table.place.item(pair))

    def lost_ties(self) -> list[tuple[str, str]]:
        """List each (applicant, position) whose `reason` is a tie."""
        seating, fixed = self.seating, self._constraints
        return [
            (applicant, position)
            for applicant, position in self._table.named(seating.wanted & seating.level_with_last)
            if self._is_full(position)
            and not (applicant in fixed.withdrawn or applicant in fixed.pins)
            and (applicant, position) not in fixed.ruled_out
        ]

    def explain(self, applicant: str, position: str) -> Explanation:
        """Return the `reason` with the numbers behind it."""
        reason = self.reason(applicant, position)
        other = None
        if reason is Reason.BELOW_CURRENT:
            other = self._applicant(applicant).home
        elif reason in (Reason.PINNED_ELSEWHERE, Reason.LIKES_OWN_MORE, Reason.LIKES_OWN_EQUALLY):
            other = self._placement[applicant]
        at_cut_off = reason in LOST_AT_CUT_OFF
        breakdown = self._scores.sheet.breakdown
        return Explanation(
            applicant,
            position,
            reason,
            alpha=self.alpha(applicant, position),
            score=self.score(applicant, position),
            other_position=other,
            other_alpha=self.alpha(applicant, other),
            parts=self._parts_at_fault(applicant, position, reason),
            exclusion=breakdown(applicant, position).reason if reason is Reason.EXCLUDED else "",
            cut_off=self.cut_off(position) if at_cut_off else None,
            contrast=self.contrast(applicant, position) if at_cut_off else None,
            tie=tie_verdict(self.rearranger, applicant, position)
            if reason is Reason.TIED
            else None,
        )

    def _parts_at_fault(
        self, applicant: str, position: str, reason: Reason
    ) -> tuple[PartResult, ...]:
        if reason not in (Reason.REJECTED, Reason.ABSENT, Reason.PART_FAILED, Reason.NOT_MARKED):
            return ()
        parts = self._scores.sheet.breakdown(applicant, position).parts
        if reason is Reason.PART_FAILED:
            return tuple(each for each in parts if each.has_failed)
        if reason is Reason.NOT_MARKED:
            return tuple(each for each in parts if each.is_missing)
        return tuple(each for each in parts if each.verdict == reason.value)

    def _applicant(self, identifier: str) -> Applicant:
        return self._data.applicants[self._table.row_of[identifier]]

    @cached_property
    def _members(self) -> dict[str | None, list[str]]:
        members = defaultdict(list)
        for applicant, position in self._placement.items():
            members[position].append(applicant)
        return members

    def _is_full(self, position: str) -> bool:
        """Tell whether the position is advertised, has seats, and has given them all."""
        details = self._positions[position]
        return details.advertised and 0 < details.quota <= self.seating.filled[position]

    def _order(self, position: str) -> dict[str, int]:
        """Return each member's level in the position's order, the first first."""
        if position not in self._orders:
            places = {who: self._table.place_level(who, position) for who in self.members(position)}
            in_order = sorted(places, key=places.__getitem__, reverse=True)
            self._orders[position] = {member: places[member] for member in in_order}
        return self._orders[position]

    def _last_place(self, position: str) -> int | None:
        """Return the level of the position's cut-off, if it has one."""
        return next(reversed(self._order(position).values())) if self._is_full(position) else None

    def _find_cut_off(self, position: str) -> CutOff | None:
        if (last_place := self._last_place(position)) is None:
            return None
        order = self._order(position)
        members = tuple(member for member, place in order.items() if place == last_place)
        last = self._scores.precedence(members[0], position)
        scores = [self._table.score_level(member, position) for member in order]
        return CutOff(
            members,
            last,
            priority_class=None if last.at_home else self._applicant(members[0]).priority_class,
            is_lowest_score=scores[-1] == min(scores),
        )

    def _why_others_have_the_seats(self, applicant: str, position: str, own: int) -> Reason:
        """Say why the position did not take somebody who would rather have it, at level `own`."""
        last = self._last_place(position)
        if last is not None and own < last:
            cut_off = self.cut_off(position)
            assert cut_off is not None, "the position has a last place"
            return self._why_behind(
                self._scores.precedence(applicant, position), cut_off.precedence
            )
        kept_seat, order = self._constraints.kept_seat, self._order(position)
        unpinned = [place for member, place in order.items() if kept_seat(member) != position]
        if last is None or (unpinned and unpinned[-1] < own):
            raise BlockingPair(f"The option is not stable: {applicant} and {position} block it.")
        if last < own:
            return Reason.PASSED_OVER
        return Reason.TIED if own in unpinned[-1:] else Reason.TIED_WITH_PIN

    def _why_behind(self, own: Precedence, ahead: Precedence) -> Reason:
        difference = first_difference(self._rules, own, ahead)
        assert difference is not None, "one of the two comes first"
        if difference.tie_rule == LOTTERY:
            return Reason.LOST_LOTTERY
        return {
            Ground.INCUMBENT: Reason.INCUMBENTS_STAY,
            Ground.PRIORITY_CLASS: Reason.LOWER_PRIORITY,
            Ground.SCORE: Reason.OUTSCORED,
            Ground.TIE_RULE: Reason.LOST_TIE_RULE,
        }[difference.ground]
