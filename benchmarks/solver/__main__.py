"""Compare the solver with its rivals, or measure how it scales. See docs/performance.md."""

import argparse
import sys
import tempfile
from dataclasses import replace
from pathlib import Path

from benchmarks.arguments import count, seconds
from benchmarks.solver.comparison import compare, comparison_table, compile_methods
from benchmarks.solver.fronts import NoFrontError
from benchmarks.solver.judging import WrongAnswerError
from benchmarks.solver.machine import describe_machine
from benchmarks.solver.markdown import PAGE, update_page
from benchmarks.solver.plot import save_plot
from benchmarks.solver.rounds import (
    STORED_SEED,
    folder_round,
    generated_rounds,
    rounds_with_stored_fronts,
    set_up_reader,
)
from benchmarks.solver.scaling import SOLVING_SECONDS, scaling_table
from recruitment.spreadsheets.problems import FaultyRound

PAGE_PLOT = "images/quality-over-time.svg"
SCRATCH_PLOT = Path(tempfile.gettempdir()) / "rightseat-quality-over-time.png"


def main() -> None:
    args = _parse_arguments()
    machine = describe_machine()
    set_up_reader()
    rounds = [folder_round(folder) for folder in args.folders]
    if not (rounds or args.scaling):
        is_stored = args.seed == STORED_SEED
        rounds = rounds_with_stored_fronts() if is_stored else generated_rounds(args.seed)
    if args.seconds:
        rounds = [replace(round_, seconds=args.seconds) for round_ in rounds]
    compile_methods()

    blocks = {"machine": f"{machine} Seed {args.seed}."}
    if rounds:
        comparisons = [compare(round_, args.seed, args.seeds) for round_ in rounds]
        blocks["comparison"] = comparison_table(comparisons)
    if args.scaling or args.update_docs:
        blocks["scaling"] = scaling_table(args.seconds or SOLVING_SECONDS, args.seed)
    print(*blocks.values(), sep="\n\n")

    if rounds:
        plot = PAGE.parent / PAGE_PLOT if args.update_docs else args.plot
        save_plot(comparisons, plot)
        print(f"Plot: {plot}", file=sys.stderr)
    if args.update_docs:
        blocks["comparison"] += f"\n\n![Each method's volume over time, by round]({PAGE_PLOT})"
        update_page(blocks)


def _parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.solver", description=__doc__)
    add = parser.add_argument
    add("folders", nargs="*", type=Path, metavar="FOLDER", help="default: generated rounds")
    add("--seconds", type=seconds, help="each method's budget on each round")
    add("--seed", type=int, default=0, help="for the generated rounds and the first runs")
    add("--seeds", type=count, help="runs of every method; default: 5 of Rightseat, 1 of the rest")
    mode = parser.add_mutually_exclusive_group().add_argument
    mode("--plot", type=Path, default=SCRATCH_PLOT, help="a .png, .svg or .pdf file to write")
    mode("--scaling", action="store_true", help="time and memory of each stage at two sizes")
    mode("--update-docs", action="store_true", help="run both, and rewrite docs/performance.md")
    args = parser.parse_args()
    if not 0 <= args.seed < 2**31:
        parser.error("--seed must be from 0 to 2147483647")
    if args.plot.suffix not in {".png", ".svg", ".pdf"}:
        parser.error("--plot must end in .png, .svg or .pdf")
    if args.scaling and args.folders:
        parser.error("--scaling generates its own rounds")
    for folder in args.folders:
        if not any(folder.glob("*.csv")):
            parser.error(f"{folder} is not a folder of CSV files")
    return args


if __name__ == "__main__":
    try:
        main()
    except (FaultyRound, NoFrontError, WrongAnswerError) as error:
        sys.exit(str(error))
