"""Each position with the people who have its seats, and its reserves."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from matching_engine import Applicant, Position
from recruitment.common.wording import decimals_to_distinguish
from recruitment.exporting.current_placement import CurrentPlacement
from recruitment.exporting.reserves import Reserve, in_line, reserve_list
from recruitment.results.people import PersonOutcome
from recruitment.results.positions import Staffing, by_position


class Member(NamedTuple):
    person: PersonOutcome
    score: Fraction | None  # None for an employee who stays


@dataclass(frozen=True)
class PositionList:
    """One position as things stand. Its lists are worked out when asked for."""

    current: CurrentPlacement
    staffing: Staffing

    @property
    def position(self) -> Position:
        return self.staffing.position

    @cached_property
    def members(self) -> list[Member]:
        return [Member(each, each.score) for each in self.staffing.members]

    @property
    def newly_placed(self) -> list[Member]:
        return [each for each in self.members if each.score is not None]

    @property
    def stayers(self) -> list[Member]:
        return [each for each in self.members if each.score is None]

    @cached_property
    def reserves(self) -> list[Reserve]:
        return reserve_list(self.current, self.position)

    @cached_property
    def places(self) -> int:
        """The decimal places at which its people's scores do not look equal unless they are."""
        scores = [each.score for each in self.members] + [each.score for each in self.reserves]
        return decimals_to_distinguish(scores)

    @property
    def why_empty(self) -> list[str]:
        return self.current.why_empty(self.position.id) if self.staffing.free_seats else []

    def subjects(self) -> list[Applicant | Position]:
        """List the position and everybody on its lists, for a search."""
        option, position = self.current.option, self.position.id
        reserves = [applicant for applicant, *_levels in in_line(self.current, position)]
        people = [*option.explainer.members(position), *reserves]
        return [self.position, *(option.run.applicants[each] for each in people)]


def position_lists(current: CurrentPlacement) -> list[PositionList]:
    """List the positions, but not one that is unadvertised and that everybody has left."""
    return [
        PositionList(current, staffing)
        for staffing in by_position(current.option)
        if staffing.position.advertised or staffing.filled
    ]
