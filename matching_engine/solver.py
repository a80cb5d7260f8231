"""The engine's entry points. numba and OR-Tools are loaded only when one of them is called."""

import os
from collections.abc import Callable

from matching_engine.market import Market
from matching_engine.parameters import Parameters, require_seed, require_whole
from matching_engine.result import Progress, Result


def solve(
    market: Market,
    *,
    seconds: float = 30,
    seed: int = 0,
    lot_seed: int | None = None,
    max_options: int = 1000,
    proof: bool = True,
    parameters: Parameters | None = None,
    threads: int | None = None,
    cancelled: Callable[[], bool] | None = None,
    on_progress: Callable[[Progress], None] | None = None,
) -> Result:
    """Search for the Pareto front of stable matchings, and prove what time allows.

    Both callbacks are called on the caller's thread only. An exception from either ends the solve
    and is passed on.

    Args:
        market: The round to solve, from `Market.from_round`.
        seconds: The time allowed, 0 or more. Compiling comes before it, and verifying after it.
        seed: Seeds the search. The same seeds and `Parameters.iterations` give the same options,
            unless the deadline comes first.
        lot_seed: With the applicants' lottery tickets, draws the lot that settles what neither
            the rules nor the objectives decide. None takes `seed`.
        max_options: The most options to return, 1 or more. A larger front is thinned to each
            objective's best and a good spread of the rest.
        proof: Whether to prove limits and try to prove the front complete. Without it, every
            limit is None and the result is never `complete`.
        parameters: The search's settings. None takes the defaults.
        threads: How many threads may work, 1 or more. None takes the available cores. At most
            eight are used.
        cancelled: Asked about ten times a second. When it returns True, the solve ends with what
            it has found. So that this is prompt, a very large round then keeps fewer options.
        on_progress: Given a `Progress` at the start and then about twice a second.

    Returns:
        A result with at least one option, however soon the deadline or the cancel comes.

    Raises:
        ValueError: `seconds`, a seed, `max_options` or `threads` is not a value described above.
        RuntimeError: An option failed the final stability check, which would be a defect here.
    """
    if not seconds >= 0:
        raise ValueError(f"seconds must be 0 or more, not {seconds!r}.")
    lot_seed = seed if lot_seed is None else lot_seed
    require_seed("seed", seed)
    require_seed("lot_seed", lot_seed)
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
        lot_seed=lot_seed,
        max_options=max_options,
        cancelled=cancelled,
        on_progress=on_progress,
    ).run(proof=proof, threads=threads or _available_cores())


def warm_up() -> None:
    """Compile the kernels or load them from the cache, so that the first solve starts at once.

    It loads OR-Tools too. Calling it is optional, and calling it again costs nothing.
    """
    from matching_engine import stages

    stages.compile_kernels()
    stages.load_prover()


def _available_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
