"""Time the `backup` and `restore` commands on a generated round with one run."""

import argparse
import multiprocessing
import os
import resource
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from django.core.management import call_command
from django.db import connection

from benchmarks.arguments import count
from benchmarks.solver.machine import peak_megabytes
from benchmarks.solver.markdown import table
from benchmarks.throwaway import throwaway_site

RUN_SECONDS = 5


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.backup", description=__doc__)
    add = parser.add_argument
    add("--applicants", type=count, default=20_000)
    add("--database-url", default="", help="an empty PostgreSQL database")
    args = parser.parse_args()
    with throwaway_site(args.database_url), tempfile.TemporaryDirectory() as folder:
        _fill(args.applicants)
        _measure(Path(folder) / "backup.zip")


def _fill(applicants: int) -> None:
    from matching_engine.generator import generate_round
    from recruitment.models import User
    from recruitment.rounds.storing import create_round
    from recruitment.solving.execution import execute_run
    from recruitment.solving.runs import RunRequest, start_run

    admin = User.objects.create(username="admin", is_admin=True)
    round_ = create_round("Large", generate_round(applicants, max(applicants // 10, 1)), admin)
    execute_run(start_run(round_, RunRequest(seconds=RUN_SECONDS), admin).pk)
    assert round_.runs.get().option_count


def _measure(file: Path) -> None:
    rows = _row_counts()
    backup = _in_fresh_process("backup", file)
    call_command("flush", interactive=False, verbosity=0)  # a restore needs an empty installation
    connection.close()
    restore = _in_fresh_process("restore", file)
    if lost := [name for name, number in _row_counts().items() if number < rows[name]]:
        sys.exit(f"The restore lost rows of {', '.join(lost)}.")

    megabytes = file.stat().st_size / 1e6
    print(f"{sum(rows.values()):,} rows, in a file of {megabytes:.1f} MB")
    header = "Database", "Command", "Seconds", "Processor seconds", "Peak MB"
    print(table(header, [(connection.display_name, *row) for row in (backup, restore)], 2))


def _row_counts() -> dict[str, int]:
    """Count the rows of each table that a backup holds."""
    from django.apps import apps

    from recruitment.operations.backup.tables import tables_of

    return {name: model._base_manager.count() for name, model in tables_of(apps).items()}


def _in_fresh_process(command: str, file: Path) -> tuple[str, ...]:
    # On Linux a child inherits its parent's peak memory, so a fork server's child starts it.
    with ProcessPoolExecutor(1, multiprocessing.get_context("forkserver")) as pool:
        return pool.submit(_run_command, command, file, dict(os.environ)).result()


def _run_command(command: str, file: Path, environment: dict[str, str]) -> tuple[str, ...]:
    """Run a command, and return its name, seconds, processor seconds and peak memory."""
    start = time.perf_counter()
    arguments = [sys.executable, "-m", "recruitment", command, str(file), "--verbosity=0"]
    subprocess.run(arguments, env=environment, check=True)
    elapsed, usage = time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN)
    processor = usage.ru_utime + usage.ru_stime
    return f"`{command}`", f"{elapsed:.1f}", f"{processor:.1f}", f"{peak_megabytes(usage):,.0f}"


if __name__ == "__main__":
    main()
