"""One placement laid over the pair table, for questions about everybody at once."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from matching_engine.pair_table import PairTable
from matching_engine.result import UNPLACED


@dataclass(frozen=True, eq=False)
class Seating:
    """Flags for the table's pairs, by how they stand in the placement. It knows no constraints."""

    table: PairTable
    placement: Mapping[str, str | None]

    @cached_property
    def held(self) -> NDArray[np.bool_]:
        return self.table.held(self.placement)

    @cached_property
    def wanted(self) -> NDArray[np.bool_]:
        """The eligible pairs that the applicant would rather have than their seat."""
        return self.table.better_than(self.held)

    @cached_property
    def filled(self) -> Counter[str | None]:
        """How many members each position has."""
        return Counter(self.placement.values())

    @cached_property
    def level_with_last(self) -> NDArray[np.bool_]:
        """The pairs that have the same place as the position's last member, theirs included."""
        table = self.table
        last = np.full(len(table.positions), np.iinfo(np.intp).max)
        np.minimum.at(last, table.position[self.held], table.place[self.held].astype(np.intp))
        return np.asarray(table.place == last[table.position])

    def ties_with_exchange(self) -> list[tuple[str, str]]:
        """List the wanted pairs where changing places with a last member might keep the totals.

        That member must be eligible for the applicant's seat or, if the applicant has none, like
        the position just as much. Whether the totals are then kept is still to be tried.
        """
        table, positions = self.table, len(self.table.positions)
        seat_of = np.full(len(table.applicants), UNPLACED)
        seat_of[table.applicant[self.held]] = table.position[self.held]
        is_last = np.zeros(len(table.applicants), bool)
        is_last[table.applicant[self.held & self.level_with_last]] = True

        def ends(pairs: NDArray[np.intp]) -> tuple[NDArray[np.intp], ...]:
            """Return their seats, their positions, and a number for having no seat at each α."""
            no_seat = positions + table.alpha[pairs].astype(np.intp)
            return seat_of[table.applicant[pairs]], table.position[pairs].astype(np.intp), no_seat

        # An exchange is one number, made of the position at stake and what its member gets instead.
        seat, position, no_seat = ends(np.flatnonzero(is_last[table.applicant] & table.is_eligible))
        on_offer = np.where(position == seat, no_seat, position) * positions + seat
        ties = np.flatnonzero(self.wanted & self.level_with_last)
        seat, position, no_seat = ends(ties)
        needed = np.where(seat == UNPLACED, no_seat, seat) * positions + position
        return table.named(ties[np.isin(needed, on_offer)])
