"""The search's outer loop: plan a batch of improvisations, run them, archive what they find.

A batch is planned from the archive as it stood before the batch, and its finds are archived in the
order planned. So the outcome depends on the seed and the number of iterations, and on neither the
number of threads nor their speed.
"""

from collections.abc import Callable
from concurrent.futures import Executor

import numpy as np

from matching_engine.parameters import Parameters
from matching_engine.result import Ending, Progress
from matching_engine.search.archive import Archive
from matching_engine.search.chains import defer_acceptance
from matching_engine.search.core import Core
from matching_engine.search.harmony import new_harmony
from matching_engine.search.improvisation import Plan, improvise
from matching_engine.watch import Watch

BATCH = 8


class HarmonySearch:
    def __init__(self, core: Core, parameters: Parameters, seed: int, max_options: int) -> None:
        self._core = core
        self._parameters = parameters
        self._random = np.random.default_rng([abs(seed), seed < 0])
        first = new_harmony(core, core.first_pair[1:] - 1, self._seed())
        defer_acceptance(core, first)
        self._applicants = len(first.held)
        self.archive = Archive(first, max(2 * max_options, 4000))
        self.iterations = 0
        self._last_find = 0

    def run(
        self, pool: Executor, watch: Watch, glimpse: Callable[[], Progress], until: float
    ) -> Ending:
        """Improvise until there is a reason to stop, at the latest at the time `until`."""
        limit = self._parameters.iterations
        while self._applicants:
            if limit is None and self._has_stalled():
                break
            if self.iterations == limit:
                return Ending.ITERATIONS
            count = BATCH if limit is None else min(BATCH, limit - self.iterations)
            batch = [
                pool.submit(improvise, self._core, plan, self.archive.totals)
                for plan in self._plans()[:count]
            ]
            if not watch.wait(batch, glimpse, until):
                return Ending.CANCELLED if watch.cancelled else Ending.DEADLINE
            self.iterations += count
            finds = [future.result() for future in batch]
            if any(each.count[0] for each in finds):
                self._last_find = self.iterations
                self.archive.add(
                    [each.totals[: each.count[0]] for each in finds],
                    [held for each in finds for held in each.harmonies[: each.count[0]]],
                )
        return Ending.STALLED

    def _has_stalled(self) -> bool:
        return self.iterations - self._last_find > max(
            2 * self._last_find, 64 + 8 * self._applicants
        )

    def _plans(self) -> list[Plan]:
        archive, random, parameters = self.archive, self._random, self._parameters
        rows = random.permutation(len(archive.totals))[: parameters.memory_size]
        memory = np.array([archive.harmonies[row] for row in rows])
        extent = np.maximum(np.ptp(archive.totals, axis=0), self._core.gains.std(axis=0) + 1)
        plans = []
        for _ in range(BATCH):
            weights = (random.dirichlet([0.6] * 3) + 1e-4) / extent
            row = (archive.totals @ weights).argmax()
            if random.random() < 0.3:
                row = random.integers(len(archive.totals))
            spread = (self._core.gains @ weights).std()
            plans.append(
                Plan(
                    start=archive.harmonies[row],
                    memory=memory,
                    weights=weights,
                    temperature=float(spread * 10 ** random.uniform(-1.5, -0.3)),
                    steps=min(100 * self._applicants, 100_000),
                    hmcr=float(parameters.hmcr),
                    par=float(parameters.par),
                    bandwidth=min(parameters.bandwidth, self._applicants),
                    seed=self._seed(),
                )
            )
        return plans

    def _seed(self) -> int:
        return int(self._random.integers(2**63))
