"""An option in the figures that people understand."""

from dataclasses import dataclass
from fractions import Fraction

from matching_engine import Rules
from matching_engine.exact import FULL_SATISFACTION, fraction


@dataclass(frozen=True)
class Figures:
    """The totals and head counts of one option."""

    number: int  # of the option, from 1
    applicant_satisfaction: Fraction
    position_satisfaction: Fraction
    stayers: int
    transfers: int  # employees placed in another position, those who must move included
    first_choices: int  # people placed in a position that they rated or ranked highest
    placed: int  # those who stay included
    applicants: int
    incumbents: int  # the employees who can stay
    employees: int
    stayers_who_asked: int  # would have taken a position that they like more than their own
    # Seats count at advertised positions alone, since no other seat is filled.
    open_seats: int
    seats_left_by_transfers: int
    rules: Rules

    @property
    def unplaced(self) -> int:
        return self.applicants - self.placed

    @property
    def newly_placed(self) -> int:
        return self.placed - self.stayers

    @property
    def free_seats(self) -> int:
        return self.open_seats + self.seats_left_by_transfers - self.newly_placed

    @property
    def mean_score(self) -> Fraction | None:
        """The mean score of the people who are newly placed, on the round's scale."""
        if not self.newly_placed:
            return None
        shares = self.position_satisfaction / FULL_SATISFACTION - self.stayers
        return shares / self.newly_placed * fraction(self.rules.score_maximum)


def rating_of(alpha: Fraction | None, rules: Rules) -> Fraction | None:
    """Put α on the round's rating scale. Ranked choices have no rating to show."""
    if alpha is None or rules.ranked_choices:
        return None
    return alpha / FULL_SATISFACTION * fraction(rules.rating_maximum)
