"""Checks of what a method claims: that a matching is stable, and that a front is complete."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from benchmarks.solver.pairs import Pairs, Placement, Point
from matching_engine.objectives import ALPHA, BETA, OBJECTIVE_COUNT

SLACK = 2e-6  # totals are rounded to six decimals, here and in a stored front


class WrongAnswerError(Exception):
    """A method claimed something untrue, so no figure of the run can be trusted."""


def checked_totals(pairs: Pairs, placement: Placement, source: str) -> Point:
    """Add a matching's totals up, or raise WrongAnswerError if it is not stable."""
    if pairs.faults(placement):
        raise WrongAnswerError(f"{source} gave an unstable matching.")
    return pairs.totals(placement)


def check_complete(front: Sequence[Point], known: Sequence[Point], source: str) -> None:
    """Raise WrongAnswerError unless the front equals or beats every known point."""
    if points_reached(front, known) < len(known):
        raise WrongAnswerError(f"{source} claims to be complete, but lacks a known point.")


def points_reached(points: Sequence[Point], reference: Sequence[Point]) -> int:
    """Count the reference points that are equalled or beaten."""
    costs = costs_of(points)
    return sum(bool((costs <= goal + SLACK).all(axis=1).any()) for goal in costs_of(reference))


def costs_of(points: Sequence[Point]) -> NDArray[np.float64]:
    """Return the points as an array in which less is better in every column."""
    costs = np.array(points, float).reshape(-1, OBJECTIVE_COUNT)
    costs[:, [ALPHA, BETA]] *= -1
    return costs
