"""What the results pages share."""

from typing import Any

from django.http import Http404

from recruitment.garbage import without_collection
from recruitment.models import Run
from recruitment.outcomes.cards import merit_titles, total_places
from recruitment.outcomes.run import OptionOutcome, RunOutcomes, outcomes_of
from recruitment.services.runs import result_of, snapshot_of
from recruitment.services.sign_off import obstacle


@without_collection()
def run_outcomes(run: Run) -> RunOutcomes:
    result = result_of(run)
    outcomes = outcomes_of(snapshot_of(run), result)
    # Every page needs them, and collecting garbage meanwhile would double a run's first request.
    _ = outcomes.figures
    return outcomes


def get_option(run: Run, option_number: int) -> OptionOutcome:
    if not 1 <= option_number <= run.option_count:
        raise Http404
    return run_outcomes(run).option(option_number)


def can_be_chosen(run: Run) -> bool:
    if run.round.locked:
        return is_refill(run) and obstacle(run) is None
    return not run.is_out_of_date


def is_refill(run: Run) -> bool:
    return run.purpose == Run.Purpose.REFILL


def ruled_out_by_hand(run: Run) -> frozenset[tuple[str, str]]:
    """A refill inherits these from the what-if that was signed off; the rest were declined."""
    while is_refill(run) and run.parent:
        run = run.parent
    if run.purpose != Run.Purpose.WHAT_IF:
        return frozenset()
    return snapshot_of(run).constraints.ruled_out


def run_context(run: Run, outcomes: RunOutcomes) -> dict[str, Any]:
    return {
        "round": run.round,
        "section": "decide",
        "run": run,
        "can_choose": can_be_chosen(run),
        "refill": is_refill(run),
        "places": total_places(outcomes),
    }


def option_context(run: Run, option: OptionOutcome) -> dict[str, Any]:
    return run_context(run, option.run) | {
        "option_number": option.number,
        "figures": option.figures,
        "merits": merit_titles(option.run, option.number),
    }
