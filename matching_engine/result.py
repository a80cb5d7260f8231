"""What a search hands back: the options, and exactly what is proved about them."""

from dataclasses import dataclass
from enum import Enum
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

UNPLACED = -1


@dataclass(frozen=True, eq=False)
class Option:
    """One stable matching with its exact totals."""

    applicant_satisfaction: Fraction
    position_satisfaction: Fraction
    stayers: int
    placement: NDArray[np.int32]  # per Result.applicants: index in Result.positions, or UNPLACED


@dataclass(frozen=True)
class Limits:
    """Proved values that no stable matching beats; None where nothing is proved.

    An objective's best is proved when an option reaches its limit exactly.
    """

    applicant_satisfaction: Fraction | None = None
    position_satisfaction: Fraction | None = None
    stayers: int | None = None


class Ending(Enum):
    """Why the solver stopped."""

    PROVED = "proved"
    STALLED = "stalled"
    ITERATIONS = "iterations"
    DEADLINE = "deadline"
    CANCELLED = "cancelled"


@dataclass(frozen=True)
class Result:
    applicants: tuple[str, ...]
    positions: tuple[str, ...]
    options: tuple[Option, ...]  # never empty; best for applicants first
    complete: bool  # proved to be the whole front, with nothing thinned away
    limits: Limits
    ending: Ending
    iterations: int
    seconds: float


@dataclass(frozen=True)
class Progress:
    """A glimpse of a search under way. Its totals are rounded, and not yet verified."""

    seconds: float
    iterations: int
    proving: bool
    totals: tuple[tuple[float, float, int], ...]  # of the options so far, at most max_options
