"""What is at stake among some options: whose outcome is settled, and whose depends on the pick."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import compress

import numpy as np
from numpy.typing import NDArray

from matching_engine import UNPLACED, Applicant, Position
from recruitment.results.outcomes import RunOutcomes
from recruitment.results.ties import outcomes_by_lot

# Looking for lots reads a whole option, so a larger round has it done for fewer: at least one.
_MOST_PLACEMENTS_READ = 1000


@dataclass(frozen=True)
class Prospect:
    """Something that a person gets in some of the options."""

    position: Position | None
    alpha: Fraction | None
    options: int  # how many give it; 0 if only another fall of the lot would
    example: int  # the number of one that does, shortlisted if possible


class Stakes:
    """The applicants, grouped by whether some options agree about them."""

    def __init__(self, run: RunOutcomes, numbers: Sequence[int]) -> None:
        """Look at the options with these numbers, of which there must be at least one."""
        self._run = run
        self._numbers = sorted(numbers, key=lambda number: number not in run.featured)
        self._indices = np.array(self._numbers) - 1
        placements = run.placements
        self._first = placements.of_option(self._indices[0])
        seats = placements.seats[self._indices]
        self._varies, self._misses_out = np.zeros((2, len(self._first)), bool)
        lowest = seats.min(axis=0)
        self._varies[placements.varying] = lowest != seats.max(axis=0)
        self._misses_out[placements.varying] = lowest == UNPLACED  # which is below every position

    @cached_property
    def at_risk(self) -> list[Applicant]:
        """Those whom some of the options place, and others do not."""
        return self._group(self._varies & self._misses_out)

    @cached_property
    def undecided(self) -> list[Applicant]:
        return self.at_risk + self._group(self._varies & ~self._misses_out)

    @cached_property
    def agreed(self) -> list[Applicant]:
        return self._group(~self._varies)

    @cached_property
    def by_lot(self) -> list[Applicant]:
        """Those about whom the options agree only because of the way that a tie fell."""
        return self._group(~self._varies & ~self._is_settled)

    @cached_property
    def always_placed(self) -> list[Applicant]:
        return self._group(self._is_settled & (self._first != UNPLACED))

    @cached_property
    def never_placed(self) -> list[Applicant]:
        return self._group(self._is_settled & (self._first == UNPLACED))

    def left_out_by(self, number: int) -> list[Applicant]:
        """List those `at_risk` whom the option with this number does not place."""
        return self._group(self._varies & (self._run.placements.of_option(number - 1) == UNPLACED))

    def prospects(self, applicant: Applicant) -> list[Prospect]:
        """List what the applicant gets in these options, their best outcome first."""
        run = self._run
        columns = run.placements.of_applicant(run.row_of[applicant.id])[self._indices]
        distinct, first_indices, counts = np.unique(columns, return_index=True, return_counts=True)
        prospects = []
        for column, first_index, count in zip(distinct, first_indices, counts, strict=True):
            position = None if column == UNPLACED else run.result.positions[column]
            alpha = None if position is None else run.wishes[applicant.id].get(position)
            example = self._numbers[first_index]
            prospects.append(Prospect(run.position(position), alpha, int(count), example))
        if len(prospects) == 1:
            for position, example in self._other_outcomes.get(applicant.id, {}).items():
                alpha = None if position is None else run.wishes[applicant.id].get(position)
                prospects.append(Prospect(run.position(position), alpha, 0, example))
        return sorted(prospects, key=lambda each: (each.position is None, -(each.alpha or 0)))

    @cached_property
    def _other_outcomes(self) -> dict[str, dict[str | None, int]]:
        """Per applicant: what a tie could as well have given them, and in which option."""
        found: dict[str, dict[str | None, int]] = {}
        for number in self._numbers[: max(1, _MOST_PLACEMENTS_READ // (len(self._first) or 1))]:
            for applicant, seats in outcomes_by_lot(self._run.option(number)).items():
                found[applicant] = dict.fromkeys(seats, number) | found.get(applicant, {})
        return found

    @cached_property
    def _is_settled(self) -> NDArray[np.bool_]:
        """Per applicant: whether neither the choice of an option nor a tie matters to them."""
        settled = ~self._varies
        settled[[self._run.row_of[applicant] for applicant in self._other_outcomes]] = False
        return settled

    def _group(self, members: NDArray[np.bool_]) -> list[Applicant]:
        return list(compress(self._run.applicants.values(), members.tolist()))
