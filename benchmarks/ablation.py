"""What each piece of the search adds: the volume reached on one thread with the piece left out.

    .venv/bin/python -m benchmarks.ablation

Budgets are in processor time, so other work on the machine hardly matters.
"""

import time
from collections.abc import Mapping
from contextlib import AbstractContextManager, nullcontext
from statistics import mean
from types import SimpleNamespace
from typing import Any
from unittest.mock import patch

from benchmarks.solver.pairs import Point
from benchmarks.solver.quality import front_of, volume_share
from matching_engine import Market, Parameters, Result, solve, warm_up
from matching_engine.generator import generate_round, generate_tied_round
from matching_engine.objectives import STAYERS
from matching_engine.search.schedule import Kind, Schedule

Variant = tuple[Parameters, AbstractContextManager[Any]]

SEEDS = range(3)
ROUNDS = {  # with the seconds of processor time that each run gets
    "Company 200 × 25": (generate_round(200, 25, seed=2), 0.5),
    "Company 2,000 × 200": (generate_round(2000, 200, seed=1), 5.0),
    "Tied 1,000 × 50": (generate_tied_round(1000, 50, seed=1), 4.0),
}


def _without(name: str, replacement: Any) -> Variant:
    """Return a variant in which one name in the search is replaced."""
    return Parameters(), patch(f"matching_engine.search.{name}", replacement)


def _without_kind(kind: Kind) -> Variant:
    def schedule(costs: Mapping[Kind, float]) -> Schedule:
        return Schedule({each: cost for each, cost in costs.items() if each is not kind})

    return _without("harmony_search.Schedule", schedule)


VARIANTS: dict[str, Variant] = {
    "Nothing": (Parameters(), nullcontext()),
    "Reduction": _without("reduction._drop_pairs", lambda *_: None),
    "Memory consideration (HMCR 0)": (Parameters(hmcr=0), nullcontext()),
    "Exchanges (HMCR 1)": (Parameters(hmcr=1), nullcontext()),
    "Chain moves (PAR 0)": (Parameters(par=0), nullcontext()),
    "Rays": _without("targets.UNGUIDED_SHARE", 1),
    "Effort by gains": _without("schedule.LEAST_SHARE", 1 / len(Kind)),
    "Aimed iterations": _without_kind(Kind.AIMED),
    "Sweeps": _without_kind(Kind.SWEEP),
    "Cut-off iterations": _without_kind(Kind.CUTOFFS),
    "Fresh iterations": _without_kind(Kind.FRESH),
}


def main() -> None:
    warm_up()
    markets = {name: Market.from_round(data) for name, (data, _) in ROUNDS.items()}
    with patch("matching_engine.monitor.time", SimpleNamespace(monotonic=time.process_time)):
        columns = [_column(markets[name], seconds) for name, (_, seconds) in ROUNDS.items()]
    for row in (["Left out", *ROUNDS], ["---"] * 4, *zip(VARIANTS, *columns, strict=True)):
        print("|", " | ".join(row), "|")


def _column(market: Market, seconds: float) -> list[str]:
    """Run every variant on one market, and return a table cell for each."""
    runs = []
    for parameters, change in VARIANTS.values():
        with change:
            options: dict[str, Any] = {"proof": False, "threads": 1, "parameters": parameters}
            runs.append([solve(market, seconds=seconds, seed=seed, **options) for seed in SEEDS])
    reference = front_of([point for seeds in runs for run in seeds for point in _points(run)])
    return [_cell([_points(run) for run in seeds], reference) for seeds in runs]


def _cell(fronts: list[list[Point]], reference: list[Point]) -> str:
    """Format the mean volume and half the seeds' range, or on a small front the points missed."""
    volumes = [volume_share(front, reference) for front in fronts]
    volume = f"{mean(volumes):.4f} ± {(max(volumes) - min(volumes)) / 2:.4f}"
    if len(reference) > 1000 or not any(point[STAYERS] for point in reference):
        return volume
    missed = mean(len(set(reference) - set(front)) for front in fronts)
    return f"{missed:.0f} of {len(reference)} missed"


def _points(result: Result) -> list[Point]:
    return [
        (float(option.applicant_satisfaction), float(option.position_satisfaction), option.stayers)
        for option in result.options
    ]


if __name__ == "__main__":
    main()
