"""The search's outer loop: plan batches of improvisations, run them, archive what they find.

Several batches are under way at once, so that no thread waits for the planning or for a long
improvisation. When a batch is archived is fixed beforehand, on a clock that counts planned work.
So the outcome depends on the seed and the number of iterations, and on neither the number of
threads nor their speed. A batch that is cut short counts only where no number was set.
"""

from bisect import insort
from concurrent.futures import Executor, Future
from functools import cached_property
from typing import NamedTuple

import numpy as np

from matching_engine.monitor import SolveMonitor
from matching_engine.parameters import Parameters
from matching_engine.result import Ending
from matching_engine.search.archive import Archive, Finds
from matching_engine.search.chains import defer_acceptance
from matching_engine.search.compiled import Flags
from matching_engine.search.core import Core
from matching_engine.search.harmony import new_harmony
from matching_engine.search.improvisation import improvise
from matching_engine.search.planning import Planner
from matching_engine.search.schedule import Kind, Schedule

BATCH = 8  # improvisations of the cheapest kind; also the most threads that can be kept busy
MIN_CAPACITY = 4000  # of the archive, however few options are wanted


class Batch(NamedTuple):
    """Improvisations of one kind that were planned together."""

    due: float  # when it is archived, on the clock of planned work
    kind: Kind
    futures: list[Future[Finds]]


class HarmonySearch:
    """A search of one core. Its archive holds a stable matching from the start.

    The ties of that first matching fall by `lot_seed`, so it is the same for every `seed`.
    """

    def __init__(
        self, core: Core, parameters: Parameters, seed: int, max_options: int, lot_seed: int = 0
    ) -> None:
        self._core = core
        self._parameters = parameters
        self._seed = seed
        self._planned = 0  # iterations
        self._clock = 0.0  # the work planned so far, for each of BATCH threads
        self._under_way: list[Batch] = []  # the first due comes first
        self._work = 0.0  # archived so far, in improvisations of the cheapest kind
        self._last_find = 0.0  # the work by then
        self._success_rate = 1.0  # the share of recent improvisations that found something
        self.iterations = 0
        first = new_harmony(core, core.first_pair[1:] - 1, lot_seed % 2**64, np.zeros(1, np.bool_))
        defer_acceptance(core, first)
        self.archive = Archive(first, max(2 * max_options, MIN_CAPACITY))

    @cached_property
    def _planner(self) -> Planner:
        return Planner(self._core, self._parameters)

    @cached_property
    def _schedule(self) -> Schedule:
        return Schedule(self._planner.costs)

    def run(
        self, pool: Executor, monitor: SolveMonitor, until: float, patience: float = 1
    ) -> Ending:
        """Improvise until there is a reason to stop, at the latest at the time `until`.

        It may be called again to go on. A `patience` below 1 gives up sooner.
        """
        if not len(self._core.applicant):
            return Ending.STALLED
        halted = np.zeros(1, np.bool_)
        try:
            ending = self._improvise(pool, monitor, until, patience, halted)
        finally:
            halted[0] = True
        while self._under_way and self._parameters.iterations is None:
            self._archive(self._under_way.pop(0))
        return ending

    def _improvise(
        self, pool: Executor, monitor: SolveMonitor, until: float, patience: float, halted: Flags
    ) -> Ending:
        limit, under_way = self._parameters.iterations, self._under_way
        while self.iterations != limit:
            if limit is None and self._has_stalled(patience):
                return Ending.STALLED
            if not monitor.remaining or monitor.elapsed >= until:
                return monitor.interruption
            if self._planned != limit and not (under_way and under_way[0].due < self._clock):
                insort(under_way, self._start_batch(pool, halted), key=lambda batch: batch.due)
            elif monitor.wait(under_way[0].futures, until):
                self._archive(under_way.pop(0))
        return Ending.ITERATIONS

    def _start_batch(self, pool: Executor, halted: Flags) -> Batch:
        """Plan the next batch and hand it to the pool. A costly kind's batch is smaller."""
        kind = self._schedule.next_kind()
        cost = self._planner.costs[kind]
        count = max(int(BATCH / cost), 1)
        if self._parameters.iterations is not None:
            count = min(count, self._parameters.iterations - self._planned)
        random = np.random.default_rng([abs(self._seed), self._seed < 0, self._planned])
        boldness = min(max(1 - self._success_rate, 0.1), 0.8)
        futures = [
            pool.submit(improvise, self._core, kind, plan, self.archive.totals, halted)
            for plan in self._planner.plans(kind, self.archive, random, count, boldness)
        ]
        batch = Batch(self._clock + cost, kind, futures)
        self._schedule.spend(kind, count)
        self._planned += count
        self._clock += count * cost / BATCH
        return batch

    def _archive(self, batch: Batch) -> None:
        """Count a batch, and add its finds to the archive."""
        count = len(batch.futures)
        self.iterations += count
        self._work += count * self._planner.costs[batch.kind]
        successful = [finds for each in batch.futures if (finds := each.result()).size[0]]
        self._success_rate += (len(successful) - count * self._success_rate) / (4 * BATCH)
        if successful:
            self._last_find = self._work
        self._schedule.record(batch.kind, count, self.archive.add(successful) if successful else 0)

    def _has_stalled(self, patience: float) -> bool:
        """Tell whether the last find is so long ago that the search should give up."""
        applicants = len(self._core.first_pair) - 1
        long_wait = max(min(50 * applicants, 4000), 2 * self._last_find)
        return self._work - self._last_find > patience * long_wait
