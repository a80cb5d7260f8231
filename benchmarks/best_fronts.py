"""Improve the stored best-known fronts of the generated rounds by long runs of the solver."""

import argparse
import sys

from benchmarks.arguments import count, seconds
from benchmarks.solver.fronts import Front, NoFrontError, load_front, store_front
from benchmarks.solver.judging import (
    WrongAnswerError,
    check_complete,
    checked_totals,
    points_reached,
)
from benchmarks.solver.pairs import Pairs
from benchmarks.solver.quality import front_of, thinned, volume_share
from benchmarks.solver.rounds import STORED_SEED, Round, generated_rounds
from matching_engine import Market, Result, solve

FIRST_SEED = 1_000_000  # far from those that are measured; each later run takes the next
MOST_POINTS = 5000  # keeps a file under 100 kB


def main() -> None:
    rounds = {round_.name: round_ for round_ in generated_rounds(STORED_SEED)}
    parser = argparse.ArgumentParser(prog="python -m benchmarks.best_fronts", description=__doc__)
    add = parser.add_argument
    add("--round", action="append", choices=rounds, help="may be repeated; default: all")
    add("--seconds", type=seconds, default=180, help="of each run; default: %(default)s")
    add("--runs", type=count, default=2, help="on each round; default: %(default)s")
    args = parser.parse_args()
    for name in args.round or rounds:
        _improve(rounds[name], args.seconds, args.runs)


def _improve(round_: Round, budget: float, runs: int) -> None:
    """Merge more runs into the round's front until it is proved, and store it after each."""
    pairs, market = Pairs(round_.data), Market.from_round(round_.data)
    try:
        front = load_front(round_.name, pairs)
    except NoFrontError:
        print(f"{round_.name}: no stored front belongs to this round, so it starts afresh.")
        front = Front([])
    for _ in range(runs):
        if front.proved:
            break
        seed = FIRST_SEED + front.runs
        result = solve(market, seconds=budget, seed=seed, max_options=MOST_POINTS)
        before, front = front, _merged(front, result, pairs, f"Seed {seed} on {round_.name}")
        store_front(round_.name, pairs, front)
        new = len(front.points) - points_reached(before.points, front.points)
        print(
            f"{round_.name}: seed {seed} added {new:,} points. The front before it had "
            f"{volume_share(before.points, front.points):.4f} of the volume.",
            flush=True,
        )
    print(
        f"{round_.name}: {len(front.points):,} points, {'proved' if front.proved else 'not proved'}"
        f"; runs: {front.runs}, in {front.seconds:,} s.",
        flush=True,
    )


def _merged(front: Front, result: Result, pairs: Pairs, source: str) -> Front:
    found = [checked_totals(pairs, placement, source) for placement in pairs.placements_in(result)]
    if result.complete:
        check_complete(found, front.points, source)
    points = found if result.complete else thinned(front_of(front.points + found), MOST_POINTS)
    return Front(points, result.complete, front.runs + 1, front.seconds + round(result.seconds))


if __name__ == "__main__":
    try:
        main()
    except WrongAnswerError as error:
        sys.exit(str(error))
