"""Time and peak memory of each stage, as rounds grow."""

import multiprocessing
import resource
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import NamedTuple

from benchmarks.solver.judging import WrongAnswerError
from benchmarks.solver.machine import peak_megabytes
from benchmarks.solver.markdown import table
from benchmarks.solver.rounds import read_folder, set_up_reader, write_company_round
from matching_engine import Market, Progress, blocking_pairs, solve, warm_up
from matching_engine.storage import dump_result

SIZES = ((2_000, 200), (20_000, 2_000))
SOLVING_SECONDS = 10.0
MAX_OPTIONS = 20
FIRST_OPTION = "Solving to the first option"


class Stage(NamedTuple):
    name: str
    seconds: float
    megabytes: float  # the process's peak so far


def scaling_table(seconds: float, seed: int) -> str:
    """Measure every stage at both sizes, and return the figures as a Markdown table."""
    small, large = (_measure_in_fresh_process(size, seconds, seed) for size in SIZES)
    rows = [
        (
            before.name,
            f"{before.seconds:.4f}",
            f"{after.seconds:.4f}",
            f"{after.seconds / before.seconds:.1f}×",
            f"{before.megabytes:,.0f}",
            f"{after.megabytes:,.0f}",
        )
        for before, after in zip(small, large, strict=True)
    ]
    times, peaks = ([f"{unit} at {size:,}" for size, _ in SIZES] for unit in ("Seconds", "Peak MB"))
    return table(("Stage", *times, "Growth", *peaks), rows, text_columns=1)


def _measure_in_fresh_process(size: tuple[int, int], seconds: float, seed: int) -> list[Stage]:
    print(f"scaling: {size[0]:,} applicants", file=sys.stderr)
    # On Linux a spawned child inherits its parent's peak memory; a fork server's does not.
    context = multiprocessing.get_context("forkserver")
    with tempfile.TemporaryDirectory() as folder, ProcessPoolExecutor(1, context) as pool:
        write_company_round(*size, seed, Path(folder))
        return pool.submit(_measure, Path(folder), seconds, seed).result()


def _measure(folder: Path, seconds: float, seed: int) -> list[Stage]:
    stages = []
    start = time.perf_counter()

    def finish(name: str) -> None:
        nonlocal start
        peak = peak_megabytes(resource.getrusage(resource.RUSAGE_SELF))
        stages.append(Stage(name, time.perf_counter() - start, peak))
        start = time.perf_counter()

    def first_option(progress: Progress) -> None:
        if progress.totals and stages[-1].name != FIRST_OPTION:
            finish(FIRST_OPTION)

    set_up_reader()
    warm_up()
    finish("Loading Django and the solver")
    data = read_folder(folder)
    finish("Reading")
    market = Market.from_round(data)
    finish("Building the market")
    result = solve(
        market, seconds=seconds, seed=seed, max_options=MAX_OPTIONS, on_progress=first_option
    )
    if stages[-1].name != FIRST_OPTION:
        finish(FIRST_OPTION)
    finish("The rest of the solving")
    if blocking_pairs(market, result.options[0].placement):
        raise WrongAnswerError("Rightseat gave an unstable matching.")
    finish("Checking one option")

    start += seconds  # the moment of the cancel
    result = solve(
        market, seconds=3 * seconds, seed=seed, cancelled=lambda: time.perf_counter() > start
    )
    dump_result(result)
    start = min(start, time.perf_counter())  # a proof may have come first
    finish("From a cancel to the stored result")
    return stages
