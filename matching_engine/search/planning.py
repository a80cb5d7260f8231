"""What the next improvisations should try: where to start, what to weigh, how boldly to move."""

import math

import numpy as np

from matching_engine.objectives import OBJECTIVE_COUNT
from matching_engine.parameters import Parameters
from matching_engine.search.archive import Archive
from matching_engine.search.compiled import Indices
from matching_engine.search.core import Core
from matching_engine.search.dual_slopes import step_effort
from matching_engine.search.improvisation import DUAL_STEPS, Plan
from matching_engine.search.schedule import Kind
from matching_engine.search.targets import Target, Targets

NEIGHBOURHOOD = 0.2  # the memory is drawn from this share of the archive, nearest the start
AIM_SCATTER = 0.015  # of the front's extent
SWEEP_NARROWNESS = 30  # the higher, the nearer a sweep's last weights are to its first
CUTOFFS_LENGTH = 5  # how many times as long as the others a cut-off improvisation anneals
MOST_FRESH_COST = 200  # in short improvisations; the dual's work grows as rivals times quota
# Powers of ten, as a share of the standard deviation of the pairs' weighted gains.
TEMPERATURES = {
    Kind.AIMED: (-2.0, -0.7),
    Kind.SWEEP: (-2.5, -1.5),
    Kind.CUTOFFS: (-1.3, 0.1),
    Kind.FRESH: (-2.0, -1.0),
}
BOLD_TEMPERATURES = (-1.0, 0.2)


class Planner:
    """Draws the plans for improvisations from the archive."""

    def __init__(self, core: Core, parameters: Parameters) -> None:
        self._parameters = parameters
        self._applicants = len(core.first_pair) - 1
        self._deviation = core.gains.std(axis=0)
        # Long enough to outweigh Python's overhead, short enough for many directions to get a turn.
        pairs = len(core.applicant)
        effort = max(min(300 * pairs, 2_000_000), min(1000 * pairs, 200_000), 60 * pairs)
        self._efforts = dict.fromkeys(Kind, effort) | {Kind.CUTOFFS: CUTOFFS_LENGTH * effort}
        self.costs = {kind: each / effort for kind, each in self._efforts.items()}  # 1 or more
        self.costs[Kind.FRESH] += DUAL_STEPS * step_effort(core) / effort
        if self.costs[Kind.FRESH] > MOST_FRESH_COST:
            del self.costs[Kind.FRESH]

    def plans(
        self, kind: Kind, archive: Archive, random: np.random.Generator, count: int, boldness: float
    ) -> list[Plan]:
        """Draw `count` plans. `boldness` is the chance that an aimed one starts hot."""
        targets = Targets(archive.totals, self._deviation, random)
        may_be_bold = kind is Kind.AIMED
        return [
            self._plan(kind, archive, targets, random, may_be_bold and random.random() < boldness)
            for _ in range(count)
        ]

    def _plan(
        self,
        kind: Kind,
        archive: Archive,
        targets: Targets,
        random: np.random.Generator,
        bold: bool,
    ) -> Plan:
        target, extent = targets.draw(), targets.extent
        weights, start = target.shares / extent, archive.harmonies[target.row]
        aim, drift = np.full(OBJECTIVE_COUNT, -np.inf), np.zeros(OBJECTIVE_COUNT)
        if kind is Kind.AIMED:
            aim = target.totals + AIM_SCATTER * extent * random.normal(size=OBJECTIVE_COUNT)
        if kind is Kind.SWEEP:
            drift = random.dirichlet(1 + SWEEP_NARROWNESS * target.shares) / extent - weights
        borrows = kind in (Kind.AIMED, Kind.SWEEP)
        heat = 10 ** random.uniform(*(BOLD_TEMPERATURES if bold else TEMPERATURES[kind]))
        return Plan(
            start=start,
            memory=self._memory(archive, targets, target, random) if borrows else start[np.newaxis],
            weights=weights,
            drift=drift,
            aim=aim,
            temperature=heat * math.hypot(*weights * self._deviation),
            effort=self._efforts[kind],
            hmcr=float(self._parameters.hmcr),
            par=float(self._parameters.par),
            bandwidth=min(self._parameters.bandwidth, self._applicants),
            seed=int(random.integers(2**63)),
        )

    def _memory(
        self, archive: Archive, targets: Targets, target: Target, random: np.random.Generator
    ) -> Indices:
        """Draw the harmonies to borrow from, among those whose totals are nearest the start's."""
        size = self._parameters.memory_size
        nearest = targets.nearest(target.row)[: max(size, int(NEIGHBOURHOOD * len(archive.totals)))]
        return np.array([archive.harmonies[i] for i in random.permutation(nearest)[:size].tolist()])
