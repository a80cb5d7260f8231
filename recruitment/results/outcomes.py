"""A run's snapshot and result, with what is worked out from them once."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from matching_engine import UNPLACED, Applicant, Market, Position, Result, Rules
from matching_engine.explanation import Explainer
from matching_engine.lazy_mapping import LazyMapping
from matching_engine.market import build_market
from matching_engine.placements import Placements, placements_of
from matching_engine.shortlist import Merit, shortlist
from recruitment.common.memo import Memo
from recruitment.results.figures import Figures, rating_of
from recruitment.rounds.snapshot import Snapshot

Derived = TypeVar("Derived")

# What is derived from single options is kept for those viewed last: fewer in a larger round.
_DERIVED_PLACEMENTS = 20_000
_FEWEST_DERIVED = 16


@dataclass(frozen=True, eq=False)
class RunOutcomes:
    """All the options of a run. It is shared between requests, so it holds no translated text."""

    snapshot: Snapshot
    result: Result
    # The solver checked every option: stable for all but the pinned and the withdrawn.
    verified: bool = False

    @cached_property
    def _memo(self) -> Memo:
        return Memo(most=max(_FEWEST_DERIVED, _DERIVED_PLACEMENTS // (len(self.applicants) or 1)))

    @cached_property
    def placements(self) -> Placements:
        """Every option's seats, for questions about many options at once."""
        return placements_of(self.result.options)

    @cached_property
    def applicants(self) -> dict[str, Applicant]:
        """The applicants by identifier, in the result's order."""
        known = {applicant.id: applicant for applicant in self.snapshot.data.applicants}
        return {identifier: known[identifier] for identifier in self.result.applicants}

    @cached_property
    def positions(self) -> dict[str, Position]:
        known = {position.id: position for position in self.snapshot.data.positions}
        return {identifier: known[identifier] for identifier in self.result.positions}

    @cached_property
    def whole_market(self) -> Market:
        """The market of the whole round, whatever the constraints fix."""
        return build_market(self.snapshot.data, self.snapshot.scores)

    @property
    def rules(self) -> Rules:
        return self.snapshot.data.rules

    @cached_property
    def has_priority_classes(self) -> bool:
        return any(each.priority_class is not None for each in self.applicants.values())

    @cached_property
    def candidates(self) -> Mapping[str, list[str]]:
        """Per position: those from elsewhere who rated it, refused it or would take it."""
        table, homes = self.snapshot.scores.table, self.snapshot.scores.homes

        def from_elsewhere(position: str) -> list[str]:
            people = (each for each in table.candidates(position) if homes[each] != position)
            return sorted(people, key=self.row_of.__getitem__)

        return LazyMapping(self.positions, from_elsewhere)

    @cached_property
    def open_seats(self) -> dict[str, int]:
        """Per position: the seats that no employee holds, or 0 if it is not advertised."""
        seats = self.snapshot.open_seats
        return {at: seats[at] if each.advertised else 0 for at, each in self.positions.items()}

    @cached_property
    def row_of(self) -> dict[str, int]:
        """Each applicant's index in a placement."""
        return {applicant: row for row, applicant in enumerate(self.result.applicants)}

    @cached_property
    def column_of(self) -> dict[str | None, int]:
        """What stands for each position in a placement, and for none."""
        return {None: UNPLACED} | {at: column for column, at in enumerate(self.result.positions)}

    @cached_property
    def wishes(self) -> Mapping[str, dict[str, Fraction]]:
        """Per applicant: their satisfaction with each position that they would accept."""
        return LazyMapping(self.applicants, self.snapshot.scores.accepted_wishes)

    @cached_property
    def stated_wishes(self) -> Mapping[str, dict[str, Fraction]]:
        """Per applicant: the `wishes` that they rated or listed. Only these are their choices."""
        return LazyMapping(self.applicants, self.snapshot.scores.stated_wishes)

    @cached_property
    def figures(self) -> tuple[Figures, ...]:
        """The figures of every option, in order."""
        people, count = self.applicants.values(), self.placements.count
        current = np.array([self.column_of[each.current_position] for each in people], int)
        employees = np.flatnonzero(current != UNPLACED)
        current = current[employees]
        homes = self.snapshot.scores.homes
        home = np.array([self.column_of[homes[each]] for each in self.applicants], int)
        incumbents = np.flatnonzero(home != UNPLACED)
        advertised = np.array([each.advertised for each in self.positions.values()], bool)
        refillable = incumbents[advertised[home[incumbents]]]
        left = [
            self.row_of[each] for each in self.snapshot.constraints.withdrawn & self.row_of.keys()
        ]
        asking = np.setdiff1d(np.intersect1d(incumbents, self._rows_wanting_a_move()), left)
        open_seats = sum(self.open_seats.values())

        placed = len(people) - count(np.arange(len(people)), UNPLACED)
        transfers = len(employees) - count(employees, UNPLACED) - count(employees, current)
        first_choices = count(*self._favourites())
        seats_left = len(refillable) - count(refillable, home[refillable])
        stayers_who_asked = count(asking, home[asking])
        return tuple(
            Figures(
                index + 1,
                option.applicant_satisfaction,
                option.position_satisfaction,
                option.stayers,
                transfers=int(transfers[index]),
                first_choices=int(first_choices[index]),
                placed=int(placed[index]),
                applicants=len(people),
                incumbents=len(incumbents),
                employees=len(employees),
                stayers_who_asked=int(stayers_who_asked[index]),
                open_seats=open_seats,
                seats_left_by_transfers=int(seats_left[index]),
                rules=self.rules,
            )
            for index, option in enumerate(self.result.options)
        )

    def _favourites(self) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
        """Return the rows and the columns of the positions that people rated or ranked highest."""
        table = self.snapshot.scores.table
        is_stated = table.is_stated.astype(bool)
        pairs = is_stated & (table.alpha == table.best_alpha(is_stated))
        columns = np.array([self.column_of[each] for each in table.positions], np.intp)
        return self._table_rows[table.applicant[pairs]], columns[table.position[pairs]]

    def _rows_wanting_a_move(self) -> NDArray[np.intp]:
        """Return the row of each wish that ranks above staying, whether it is eligible or not."""
        scores = self.snapshot.scores
        table = scores.table
        pairs = table.alpha > table.best_alpha(table.held(scores.homes))
        return self._table_rows[table.applicant[pairs]]

    @cached_property
    def _table_rows(self) -> NDArray[np.intp]:
        """The row of each of the pair table's applicants."""
        people = self.snapshot.scores.table.applicants
        return np.array([self.row_of[each] for each in people], np.intp)

    @cached_property
    def featured(self) -> dict[int, list[Merit]]:
        """What each option with a card is best at, by option number."""
        return {index + 1: merits for index, merits in shortlist(self.result.options).items()}

    @property
    def best_for_applicants(self) -> int:
        """The number of the option whose card says so: several may have the highest total."""
        return next((n for n, merits in self.featured.items() if Merit.APPLICANTS in merits), 1)

    def position(self, identifier: str | None) -> Position | None:
        return None if identifier is None else self.positions[identifier]

    def rating(self, alpha: Fraction | None) -> Fraction | None:
        """Put α on the round's rating scale. None with ranked choices."""
        return rating_of(alpha, self.rules)

    def option(self, number: int) -> "OptionOutcome":
        """Return the option with this number, counted from 1. Raise IndexError if there is none."""
        if not 1 <= number <= len(self.result.options):
            raise IndexError(f"There is no option {number}.")
        return OptionOutcome(self, number)


@dataclass(frozen=True)
class OptionOutcome:
    """One option of a run."""

    run: RunOutcomes
    number: int

    @property
    def figures(self) -> Figures:
        return self.run.figures[self.number - 1]

    @property
    def mean_rating(self) -> Fraction | None:
        """The mean rating of the people who are newly placed. None with ranked choices."""
        if not (people := self.figures.newly_placed):
            return None
        scores = self.run.snapshot.scores
        table = scores.table
        total, _scores = table.totals(table.held(self.placement) & ~table.held(scores.homes))
        return self.run.rating(total / people)

    @cached_property
    def placement(self) -> dict[str, str | None]:
        """Each applicant's position, by identifier."""
        run = self.run
        position_at = {column: position for position, column in run.column_of.items()}
        columns = run.result.options[self.number - 1].placement.tolist()
        return dict(zip(run.result.applicants, map(position_at.__getitem__, columns), strict=True))

    @cached_property
    def explainer(self) -> Explainer:
        snapshot = self.run.snapshot
        return Explainer(snapshot.data, snapshot.scores, snapshot.constraints, self.placement)

    @property
    def wanted_pairs(self) -> NDArray[np.bool_]:
        """Flags for the table's eligible pairs that the applicant likes more than their seat."""
        return self.explainer.seating.wanted

    def derived(self, work_out: Callable[["OptionOutcome"], Derived]) -> Derived:
        """Return `work_out(self)`, which is kept for the options that were viewed last."""
        return self.run._memo.get((work_out, self.number), lambda: work_out(self))


def outcomes_of(snapshot: Snapshot, result: Result) -> RunOutcomes:
    """Return the outcomes of a result that the solver found, and verified, for this snapshot."""
    return RunOutcomes(snapshot, result, verified=True)
