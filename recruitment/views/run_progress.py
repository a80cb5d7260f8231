"""What the run page shows of a search under way."""

from collections.abc import Sequence
from typing import Any

from recruitment.models import Run


def progress_context(run: Run) -> dict[str, Any]:
    if not run.progress or not run.progress["totals"]:
        return {}
    alphas, betas, stayers = zip(*run.progress["totals"], strict=True)
    return {
        "elapsed": int(run.progress["seconds"]),
        "proving": run.progress["proving"],
        "found": len(alphas),
        "best_for_applicants": max(alphas),
        "best_for_positions": max(betas),
        "fewest_stayers": min(stayers),
        "dots": zip(_spread(alphas, 3, 97), _spread(betas, 95, 5), strict=True),
    }


def _spread(values: Sequence[float], start: float, end: float) -> list[str]:
    """Each value as a percentage of the chart, with the least at `start`."""
    least, span = min(values), max(values) - min(values)
    shares = ((value - least) / span if span else 0.5 for value in values)
    return [f"{start + share * (end - start):.1f}%" for share in shares]
