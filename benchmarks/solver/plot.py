"""Quality over time, one panel for each round."""

import math
from pathlib import Path

import matplotlib
from matplotlib.figure import Figure

from benchmarks.solver.comparison import EARLIEST_SAMPLE, Comparison

# Okabe and Ito's colours, with a dash each, so that the lines differ without colour too.
STYLES = (
    ("#0072b2", "-"),
    ("#d55e00", "--"),
    ("#009e73", "-."),
    ("#cc79a7", ":"),
    ("#666666", "-"),
)


def save_plot(comparisons: list[Comparison], path: Path) -> None:
    columns = min(2, len(comparisons))
    rows = math.ceil(len(comparisons) / columns)
    figure = Figure(figsize=(9, 3 * rows + 0.6), layout="constrained")
    for number, comparison in enumerate(comparisons, 1):
        axes = figure.add_subplot(rows, columns, number)
        for rank, result in enumerate(comparison.results):
            colour, dashes = STYLES[rank]
            axes.step(
                *zip(*result.curve, strict=True),
                where="post",
                label=result.method,
                color=colour,
                linestyle=dashes,
                linewidth=1.4 if rank else 2.2,
                marker="o",
                markersize=4,
                markevery=[-1],
                zorder=10 - rank,
            )
        axes.set_title(comparison.round.title, parse_math=False)
        axes.set(xscale="log", xlabel="Seconds", ylabel="Volume")
        axes.set_xlim(left=EARLIEST_SAMPLE)
        axes.set_ylim(-0.04, max(1.0, *(each.median for each in comparison.results)) + 0.05)
        axes.xaxis.set_major_formatter("{x:g}")
        axes.xaxis.set_minor_formatter("")
        axes.grid(color="#e6e6e6")
        axes.spines[["top", "right"]].set_visible(False)
    handles, labels = figure.axes[0].get_legend_handles_labels()
    figure.legend(handles, labels, loc="outside upper center", ncols=len(labels), frameon=False)
    path.parent.mkdir(parents=True, exist_ok=True)
    with matplotlib.rc_context({"svg.fonttype": "none"}):
        figure.savefig(path)
