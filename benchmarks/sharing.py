"""Measure what a thorough run gains when several workers share it. Needs Linux.

Each worker is a process that searches as in recruitment/solving/searching.py: with the run's seed
plus its own number and one lot, until the time is up or another has a proof. Then all are merged.
"""

import argparse
import multiprocessing
import os
import sys
from concurrent.futures import Executor, ProcessPoolExecutor
from multiprocessing.managers import SyncManager
from statistics import median_low
from threading import Barrier, Event

from benchmarks.arguments import count, seconds
from benchmarks.solver.fronts import NoFrontError
from benchmarks.solver.judging import WrongAnswerError, checked_totals
from benchmarks.solver.machine import describe_machine
from benchmarks.solver.markdown import table, update_page
from benchmarks.solver.pairs import Pairs
from benchmarks.solver.quality import volume_share
from benchmarks.solver.rounds import Round, rounds_with_stored_fronts
from matching_engine import Ending, Market, Result, RoundData, merge, solve, warm_up
from matching_engine.storage import dump_result, load_result

SetUp = list[list[int]]  # per worker, the cores that it may use

LONGEST_START = 600  # seconds that a worker waits for the others, which may have to compile


def main() -> None:
    machine = describe_machine()
    rounds = {round_.name: round_ for round_ in rounds_with_stored_fronts()}
    args = _parse_arguments(rounds)
    set_ups = _set_ups(sorted(os.sched_getaffinity(0)), args.workers)
    context = multiprocessing.get_context("spawn")
    rows = []
    with context.Manager() as manager, ProcessPoolExecutor(args.workers, context) as pool:
        for name in args.round or [name for name in rounds if not _is_proved(rounds[name])]:
            labels = iter([rounds[name].title])
            for label, set_up in set_ups.items():
                print(f"{name}: {label}", file=sys.stderr)
                # Far enough apart that no two runs have a search in common.
                seeds = range(0, args.seeds * args.workers, args.workers)
                runs = [
                    _run(pool, manager, rounds[name].data, set_up, args.seconds, seed)
                    for seed in seeds
                ]
                volumes = _volumes(rounds[name], runs)
                figures = f"{median_low(volumes):.4f}", f"{min(volumes):.4f}"
                rows.append((next(labels, ""), label, *figures))

    figures_table = table(("Round", "Workers", "Median volume", "Worst volume"), rows, 2)
    block = f"{machine} Runs of {args.seconds:g} s, {args.seeds} for each row.\n\n{figures_table}"
    print(block)
    if args.update_docs:
        update_page({"sharing": block})


def _parse_arguments(rounds: dict[str, Round]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.sharing", description=__doc__)
    add = parser.add_argument
    add("--round", action="append", choices=rounds, help="may be repeated; default: the unproved")
    add("--workers", type=count, default=2, help="that share a run; default: %(default)s")
    add("--seconds", type=seconds, default=20, help="of each run; default: %(default)s")
    add("--seeds", type=count, default=3, help="runs for each row; default: %(default)s")
    add("--update-docs", action="store_true", help="rewrite the table in docs/performance.md")
    args = parser.parse_args()
    if args.workers < 2:
        parser.error("--workers must be 2 or more")
    return args


def _is_proved(round_: Round) -> bool:
    return bool(round_.front and round_.front.proved)


def _set_ups(cores: list[int], workers: int) -> dict[str, SetUp]:
    set_ups = {
        "1, on one core": [cores[:1]],
        "1, on all cores": [cores],
        f"{workers}, each on all cores": [cores] * workers,
    }
    if workers <= len(cores):
        set_ups[f"{workers}, each on its own cores"] = [cores[k::workers] for k in range(workers)]
    return set_ups


def _run(
    pool: Executor, manager: SyncManager, data: RoundData, set_up: SetUp, budget: float, seed: int
) -> list[Result]:
    """Do one run, and return the result of each of its searches."""
    ready, proved = manager.Barrier(len(set_up)), manager.Event()
    searches = [
        pool.submit(_search, data, cores, budget, seed + number, ready, proved)
        for number, cores in enumerate(set_up, 1)
    ]
    return [load_result(search.result()) for search in searches]


def _search(
    data: RoundData, cores: list[int], budget: float, seed: int, ready: Barrier, proved: Event
) -> bytes:
    os.sched_setaffinity(0, cores)  # `solve` counts these cores, and its threads inherit them
    market = Market.from_round(data)
    warm_up()
    ready.wait(LONGEST_START)
    result = solve(market, seconds=budget, seed=seed, lot_seed=0, cancelled=proved.is_set)
    if result.ending is Ending.PROVED:
        proved.set()
    return dump_result(result)


def _volumes(round_: Round, runs: list[list[Result]]) -> list[float]:
    """Merge and judge each run's results, and return its volume against the stored front."""
    assert round_.front
    market, pairs = Market.from_round(round_.data), Pairs(round_.data)
    volumes = []
    for results in runs:
        placements = pairs.placements_in(merge(market, results))
        points = [checked_totals(pairs, each, f"A run on {round_.name}") for each in placements]
        volumes.append(volume_share(points, round_.front.points))
    return volumes


if __name__ == "__main__":
    try:
        main()
    except (NoFrontError, WrongAnswerError) as error:
        sys.exit(str(error))
