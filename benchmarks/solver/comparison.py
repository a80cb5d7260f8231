"""Runs the methods one after another on a round, and judges what they found."""

import sys
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from benchmarks.solver import rightseat
from benchmarks.solver.baselines import cp_sat_sweep, matching_package, nsga2, paper_search
from benchmarks.solver.judging import check_complete, checked_totals, points_reached
from benchmarks.solver.log import Log
from benchmarks.solver.markdown import table
from benchmarks.solver.pairs import Pairs, Point
from benchmarks.solver.quality import front_of, volume_share
from benchmarks.solver.rounds import Round
from matching_engine import Market, warm_up
from matching_engine.generator import generate_round

OWN_METHOD = "Rightseat"
OWN_SEEDS = 5
BASELINE_SEEDS = 1  # a baseline nearly always uses its whole budget, and there are four
CURVE_SAMPLES = 60
EARLIEST_SAMPLE = 0.01  # seconds


@dataclass(frozen=True)
class MethodResult:
    """How one method did on one round. The seconds, counts and curve are of its median run."""

    method: str
    runs: int
    complete_runs: int
    median: float  # volume
    worst: float
    seconds: float
    options: int
    reached: int
    curve: list[tuple[float, float]]  # (seconds, volume)


@dataclass(frozen=True)
class Comparison:
    """How every method did on one round."""

    round: Round
    reference_size: int
    results: list[MethodResult]


@dataclass(frozen=True)
class _MethodRun:
    seconds: float
    finds: list[tuple[float, Point]]  # verified
    progress_reports: list[tuple[float, tuple[Point, ...]]]
    complete: bool

    def points(self, until: float) -> list[Point]:
        """Return the points that the method could have shown after `until` seconds."""
        found = [point for when, point in self.finds if when <= until]
        shown = [totals for when, totals in self.progress_reports if when <= until]
        return list(shown[-1]) if shown and until < self.seconds else found

    @cached_property
    def front(self) -> list[Point]:
        return front_of(self.points(self.seconds))


def compile_methods() -> None:
    """Run compilers and lazy imports now, to keep them off the clock."""
    warm_up()
    nsga2.search(Pairs(generate_round(10, 3)), Log(0.2), 0)


def compare(round_: Round, first_seed: int, seeds: int | None) -> Comparison:
    """Run and judge every method, with `seeds` seeds each or else with its usual number.

    Raise WrongAnswerError if a method or the stored front claims something untrue.
    """
    pairs = Pairs(round_.data)
    methods: dict[str, Callable[[Log, int], None]] = {
        OWN_METHOD: partial(rightseat.search, Market.from_round(round_.data), pairs),
        "NSGA-II (pymoo)": partial(nsga2.search, pairs),
        "CP-SAT sweep": partial(cp_sat_sweep.search, pairs),
        "matching package": partial(matching_package.search, pairs),
        "Paper's search": partial(paper_search.search, pairs),
    }
    runs: dict[str, list[_MethodRun]] = {method: [] for method in methods}
    for method, search in methods.items():
        for number in range(seeds or (OWN_SEEDS if method == OWN_METHOD else BASELINE_SEEDS)):
            seed = (first_seed + number) % 2**31  # CP-SAT takes none higher
            print(f"{round_.name}: {method}, seed {seed}", file=sys.stderr)
            log = Log(round_.seconds)
            search(log, seed)
            runs[method].append(_judged(log, pairs, f"{method} on {round_.name}"))

    union = front_of([point for each in runs.values() for run in each for point in run.front])
    reference = round_.front.points if round_.front else union
    if round_.front and round_.front.proved:
        check_complete(reference, union, f"The stored front of {round_.name}")
    for method, each in runs.items():
        for run in each:
            if run.complete:
                check_complete(run.front, union + reference, f"{method} on {round_.name}")
    results = [_method_result(method, each, reference) for method, each in runs.items()]
    return Comparison(round_, len(reference), results)


def comparison_table(comparisons: list[Comparison]) -> str:
    rows = []
    for comparison in comparisons:
        round_ = comparison.round
        labels = iter((f"{round_.title}, {round_.seconds:g} s", _reference_label(round_)))
        rows += [
            (
                next(labels, ""),
                result.method,
                f"{result.seconds:.1f}",
                f"{result.options:,}",
                f"{result.reached:,} of {comparison.reference_size:,}",
                f"{result.median:.4f}",
                f"{result.worst:.4f}" if result.runs > 1 else "",
                f"{result.complete_runs} of {result.runs}",
            )
            for result in comparison.results
        ]
    counts, volumes = ("Seconds", "Options", "Points found"), ("Median volume", "Worst volume")
    return table(("Round", "Method", *counts, *volumes, "Runs proved"), rows, text_columns=2)


def _reference_label(round_: Round) -> str:
    if round_.front is None:
        return "against the best of these runs"
    return "against the proved front" if round_.front.proved else "against the best-known front"


def _judged(log: Log, pairs: Pairs, source: str) -> _MethodRun:
    seconds = log.elapsed
    finds = [(when, checked_totals(pairs, placement, source)) for when, placement in log.matchings]
    return _MethodRun(seconds, finds, log.progress_reports, log.complete)


def _method_result(method: str, runs: list[_MethodRun], reference: list[Point]) -> MethodResult:
    # Of two runs with the same volume, the slower is the worse.
    worst_first = sorted(runs, key=lambda run: (volume_share(run.front, reference), -run.seconds))
    run = worst_first[(len(runs) - 1) // 2]
    moments = np.geomspace(min(EARLIEST_SAMPLE, run.seconds), run.seconds, CURVE_SAMPLES).tolist()
    return MethodResult(
        method,
        runs=len(runs),
        complete_runs=sum(each.complete for each in runs),
        median=volume_share(run.front, reference),
        worst=volume_share(worst_first[0].front, reference),
        seconds=run.seconds,
        options=len(run.front),
        reached=points_reached(run.front, reference),
        curve=[(moment, volume_share(run.points(moment), reference)) for moment in moments],
    )
