"""The clock that a method runs against, and what it finds on the way."""

import time

from benchmarks.solver.pairs import Placement, Point


class WrongAnswerError(Exception):
    """A method claimed something untrue, so no figure of the run can be trusted."""


class Log:
    """Starts the clock. Nothing is judged until the method has returned."""

    def __init__(self, budget: float) -> None:
        self.matchings: list[tuple[float, Placement]] = []  # each claimed to be stable
        self.glimpses: list[tuple[float, tuple[Point, ...]]] = []  # totals alone, for the plot
        self.complete = False  # the method claims to have proved the whole front
        self._budget = budget
        self._start = time.perf_counter()

    @property
    def elapsed(self) -> float:
        return time.perf_counter() - self._start

    @property
    def remaining(self) -> float:
        return max(0.0, self._budget - self.elapsed)

    def record(self, placement: Placement) -> None:
        self.matchings.append((self.elapsed, placement))
