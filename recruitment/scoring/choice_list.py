"""An applicant's ranked choices as one value, and the changes that can be made to it."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Self

from recruitment.common.fingerprints import fingerprint

EQUAL = "="  # written between choices of equal rank


@dataclass(frozen=True)
class ChoiceList:
    """Position keys in groups of equal rank, the best group first. Make one with `of`."""

    groups: tuple[tuple[int, ...], ...] = ()
    any_position: bool = False

    @classmethod
    def of(cls, groups: Iterable[Collection[int]], any_position: bool = False) -> Self:
        """Make a list in its one normal form, so that lists which mean the same are equal."""
        return cls(tuple(tuple(sorted(group)) for group in groups if group), any_position)

    @classmethod
    def from_ranks(cls, ranks: Mapping[int, int], any_position: bool = False) -> Self:
        groups: dict[int, list[int]] = defaultdict(list)
        for position, rank in ranks.items():
            groups[rank].append(position)
        return cls.of((groups[rank] for rank in sorted(groups)), any_position)

    @property
    def positions(self) -> list[int]:
        return [position for group in self.groups for position in group]

    @property
    def ranks(self) -> dict[int, int]:
        """Return the ranks by position, in order. After two equal firsts comes a third."""
        ranks: dict[int, int] = {}
        for group in self.groups:
            ranks |= dict.fromkeys(group, len(ranks) + 1)
        return ranks

    @property
    def version(self) -> str:
        """Return a text that a page sends back to say which list it showed."""
        return fingerprint((self.groups, self.any_position))

    def written(self, names: Mapping[int, str]) -> str:
        """Write the positions in order, as in "P3, P1 = P2"."""
        return ", ".join(f" {EQUAL} ".join(names[key] for key in group) for group in self.groups)

    def only(self, positions: Collection[int]) -> Self:
        groups = ([key for key in group if key in positions] for group in self.groups)
        return self.of(groups, self.any_position)

    def without(self, position: int) -> Self:
        return self.only({*self.positions} - {position})

    def with_last(self, position: int) -> Self:
        """Add a position at the end, unless it is on the list."""
        if position in self.positions:
            return self
        return replace(self, groups=(*self.groups, (position,)))

    def with_moved(self, position: int, place: int) -> Self:
        """Move a listed position to a place, counted from 1, where it is equal to no other."""
        if position not in self.positions:
            return self
        others = self.without(position)
        above = {*others.positions[: max(place - 1, 0)]}
        better, worse = others.only(above), others.only({*others.positions} - above)
        return replace(self, groups=(*better.groups, (position,), *worse.groups))
