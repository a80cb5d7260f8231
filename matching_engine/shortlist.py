"""The few options to look at first: each objective's best, and a balanced one."""

from collections.abc import Sequence
from enum import Enum

import numpy as np
from numpy.typing import NDArray

from matching_engine.result import Option


class Merit(Enum):
    BALANCED = "balanced"
    APPLICANTS = "applicants"
    POSITIONS = "positions"
    TRANSFERS = "transfers"


def shortfalls(options: Sequence[Option]) -> NDArray[np.float64]:
    """Per option and objective: 0 at the best value among the options, 1 at the worst."""
    totals = np.array(
        [(o.applicant_satisfaction, o.position_satisfaction, -o.stayers) for o in options], float
    )
    spans = np.ptp(totals, axis=0)
    return np.asarray((totals.max(axis=0) - totals) / np.where(spans > 0, spans, 1))


def shortlist(options: Sequence[Option]) -> dict[int, list[Merit]]:
    """What each shortlisted option, by index, is there for. Empty for a single option.

    The balanced option has the smallest worst shortfall. There is none when every option is the
    worst at something. Among equals, one that is already listed wins, then the least shortfall
    in all.
    """
    gaps = shortfalls(options)
    worst = gaps.max(axis=1).tolist()
    order = np.argsort(gaps.sum(axis=1), kind="stable").tolist()
    chosen: dict[int, list[Merit]] = {}
    if len(options) > 1 and min(worst) < 1:
        chosen[min(order, key=worst.__getitem__)] = [Merit.BALANCED]
    for merit, values in (
        (Merit.APPLICANTS, [option.applicant_satisfaction for option in options]),
        (Merit.POSITIONS, [option.position_satisfaction for option in options]),
        (Merit.TRANSFERS, [-option.stayers for option in options]),
    ):
        if any(value != values[0] for value in values):
            chosen.setdefault(max([*chosen, *order], key=values.__getitem__), []).append(merit)
    return chosen
