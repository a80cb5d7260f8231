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
    def cut_off(self) -> CutOff | None:
        return self.option.explainer.cut_off(self.position.id)

    def reasons(self) -> dict[Reason, int]:
        """Count, by reason, the people who had a wish about the position and did not get it."""
        position, option = self.position.id, self.option
        return Counter(
            option.explainer.reason(applicant, position)
            for applicant in option.run.candidates[position]
            if option.placement[applicant] != position
        )


def by_position(option: OptionOutcome) -> list[Staffing]:
    return [Staffing(option, position) for position in option.run.positions.values()]
