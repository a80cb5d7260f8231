"""An option position by position: members, cut-off, and free seats with their reasons."""

from collections import Counter
from dataclasses import dataclass

from matching_engine import Position
from matching_engine.explanation import CutOff, Reason
from recruitment.results.outcomes import OptionOutcome
from recruitment.results.people import PersonOutcome, person


@dataclass(frozen=True)
class Staffing:
    """One position in one option. Its details are worked out when asked for."""

    option: OptionOutcome
    position: Position

    @property
    def members(self) -> list[PersonOutcome]:
        """The people placed here, in the order in which the position takes people."""
        members = self.option.explainer.members_in_order(self.position.id)
        return [person(self.option, member) for member in members]

    @property
    def filled(self) -> int:
        return self.option.explainer.seating.filled[self.position.id]

    @property
    def seats(self) -> int:
        """Its seats. One that is left at a position that is not advertised is gone."""
        return self.position.quota if self.position.advertised else self.filled

    @property
    def free_seats(self) -> int:
        return self.seats - self.filled

    @property
    def stayers(self) -> int:
        position, homes = self.position.id, self.option.run.snapshot.scores.homes
        return sum(homes[each] == position for each in self.option.explainer.members(position))

    @property
    def newly_placed(self) -> int:
        return self.filled - self.stayers

    @property
    def open_seats(self) -> int:
        return self.option.run.open_seats[self.position.id]

    @property
    def seats_left_by_transfers(self) -> int:
        return self.seats - self.open_seats - self.stayers

    @property
    def cut_off(self) -> CutOff | None:
        """The last place that has a seat. None if one is free, or if nobody is newly placed."""
        cut_off = self.option.explainer.cut_off(self.position.id)
        return None if cut_off is None or cut_off.precedence.at_home else cut_off

    def reasons(self) -> dict[Reason, int]:
        """Count, by reason, the position's candidates who did not get it."""
        position, option = self.position.id, self.option
        return Counter(
            option.explainer.reason(applicant, position)
            for applicant in option.run.candidates[position]
            if option.placement[applicant] != position
        )


def by_position(option: OptionOutcome) -> list[Staffing]:
    return [Staffing(option, position) for position in option.run.positions.values()]
