"""Exchanges of seats that incumbents who stay would all gain by, but that are not stable."""

from collections import defaultdict, deque
from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from typing import NamedTuple

from matching_engine.rearranging import Rearranger

# From a position, to each that one of its stayers would rather have, with those stayers.
_Wishes = dict[str, dict[str, list[str]]]


class BlockedSwap(NamedTuple):
    """A ring of stayers, each taking the next one's seat, and the claims that it passes over."""

    moves: dict[str, str]
    claims: list[tuple[str, str]]  # (applicant, position)


def blocked_swaps(matching: Rearranger) -> Iterator[BlockedSwap]:
    """Yield exchanges that have nobody in common, those of two people first."""
    wishes = _wishes_of_stayers(matching)
    while ring := _pair(wishes) or _longer_ring(wishes):
        steps = list(zip(ring, [*ring[1:], ring[0]], strict=True))
        # Whoever comes first in the new position's order passes over the fewest.
        moves = {
            max(wishes[home][wanted], key=lambda who: matching.place(who, wanted)): wanted
            for home, wanted in steps
        }
        if claims := list(matching.blocking_pairs(moves)):
            yield BlockedSwap(moves, claims)
        for home in ring:
            left = {
                at: [x for x in people if x not in moves] for at, people in wishes[home].items()
            }
            wishes[home] = {at: people for at, people in left.items() if people}


def _wishes_of_stayers(matching: Rearranger) -> _Wishes:
    wishes: _Wishes = defaultdict(dict)
    for applicant, position in matching.wishes_of_stayers():
        home = matching.homes[applicant]
        assert home is not None, "somebody who stays has a home"
        wishes[home].setdefault(position, []).append(applicant)
    return dict(wishes)


def _pair(wishes: _Wishes) -> list[str]:
    pairs = ([home, at] for home in wishes for at in wishes[home] if home in wishes.get(at, ()))
    return next(pairs, [])


def _longer_ring(wishes: _Wishes) -> list[str]:
    """Return the shortest ring through some position that is on one, or nothing."""
    try:
        TopologicalSorter(wishes).prepare()
    except CycleError as error:
        _message, (start, *_rest) = error.args
    else:
        return []
    paths, seen = deque([[start]]), {start}
    while True:
        path = paths.popleft()
        for position in wishes.get(path[-1], ()):
            if position == start:
                return path
            if position not in seen:
                seen.add(position)
                paths.append([*path, position])
