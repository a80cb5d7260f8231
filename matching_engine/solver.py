"""The engine's door. numba and OR-Tools are loaded only when somebody comes through it."""

import os
from collections.abc import Callable

from matching_engine.market import Market
from matching_engine.parameters import Parameters, require_whole
from matching_engine.result import Progress, Result


def solve(
    market: Market,
    *,
    seconds: float = 30,
    seed: int = 0,
    max_options: int = 1000,
    proof: bool = True,
    parameters: Parameters | None = None,
    threads: int | None = None,
    cancelled: Callable[[], bool] | None = None,
    on_progress: Callable[[Progress], None] | None = None,
) -> Result:
    """Search for the Pareto front of stable matchings, and prove what time allows.

    There is always at least one option, however soon the deadline or the cancel comes. Both
    callbacks are called on the caller's thread only. `threads` defaults to the available cores.
    """
    if not seconds >= 0:
        raise ValueError(f"seconds must be 0 or more, not {seconds!r}.")
    if not isinstance(seed, int):
        raise ValueError(f"seed must be a whole number, not {seed!r}.")
    require_whole("max_options", max_options, least=1)
    if threads is not None:
        require_whole("threads", threads, least=1)

    from matching_engine import stages

    stages.compile_kernels()
    if proof:
        stages.load_prover()
    return stages.Stages(
        market,
        parameters or Parameters(),
        seconds=seconds,
        seed=seed,
        max_options=max_options,
        cancelled=cancelled,
        on_progress=on_progress,
    ).run(proof=proof, threads=threads or _available_cores())


def warm_up() -> None:
    """Compile the kernels or load them from the cache, so that the first solve starts at once."""
    from matching_engine import stages

    stages.compile_kernels()
    stages.load_prover()


def _available_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
