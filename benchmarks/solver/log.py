"""The clock that a method runs against, and what it finds on the way."""

import time

from benchmarks.solver.pairs import Placement, Point


class Log:
    """One method's time budget and timed finds. The clock starts when it is created."""

    def __init__(self, budget: float) -> None:
        self.matchings: list[tuple[float, Placement]] = []  # each claimed to be stable
        self.progress_reports: list[tuple[float, tuple[Point, ...]]] = []  # for the plot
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
