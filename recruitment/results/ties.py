"""Who lost a seat to somebody whom the rules leave level with them."""

from typing import NamedTuple

from matching_engine import Applicant, Position
from matching_engine.explanation import Explanation, Reason
from matching_engine.tie_causes import equal_ways
from recruitment.results.outcomes import OptionOutcome


class LostTie(NamedTuple):
    applicant: Applicant
    position: Position


def lost_ties(option: OptionOutcome) -> tuple[LostTie, ...]:
    """List the ties that were lost in this option, position by position."""
    return option.derived(_find_lost_ties)


def _find_lost_ties(option: OptionOutcome) -> tuple[LostTie, ...]:
    run = option.run
    ties = sorted(
        option.explainer.lost_ties(), key=lambda pair: (run.column_of[pair[1]], run.row_of[pair[0]])
    )
    return tuple(LostTie(run.applicants[who], run.positions[at]) for who, at in ties)


def explained_ties(option: OptionOutcome) -> tuple[Explanation, ...]:
    """Explain the first of the `lost_ties`: up to 50, and fewer in a large round."""
    return option.derived(_explain_ties)


def _explain_ties(option: OptionOutcome) -> tuple[Explanation, ...]:
    ties = lost_ties(option)[: _most_searched(option)]
    return tuple(option.explainer.explain(tie.applicant.id, tie.position.id) for tie in ties)


def outcomes_by_lot(option: OptionOutcome) -> dict[str, list[str | None]]:
    """Return, by applicant, what else they could have had if a tie had fallen the other way.

    Each is their outcome in a stable matching that has this option's three totals.
    """
    return option.derived(_find_outcomes_by_lot)


def _find_outcomes_by_lot(option: OptionOutcome) -> dict[str, list[str | None]]:
    found: dict[str, list[str | None]] = {}
    explainer, searched = option.explainer, _most_searched(option)
    with_exchange = set(explainer.seating.ties_with_exchange())
    for index, tie in enumerate(lost_ties(option)):
        pair, follow_up = (tie.applicant.id, tie.position.id), index < searched
        if (follow_up or pair in with_exchange) and explainer.reason(*pair) is Reason.TIED:
            for moves in equal_ways(explainer.rearranger, *pair, follow_up=follow_up):
                for applicant, seat in moves.items():
                    if seat not in found.setdefault(applicant, []):
                        found[applicant].append(seat)
    return found


def _most_searched(option: OptionOutcome) -> int:
    """Return how many ties a page follows up at once. Each search costs more in a larger round."""
    return max(5, min(50, 20_000 // (len(option.placement) or 1)))
