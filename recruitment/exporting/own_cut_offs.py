"""How much of a position's cut-off an applicant may read.

A cut-off is always one person's score, and a published list says whose. So it is exact only where
the admin publishes scores. Otherwise it is a range, and only where several people won a seat.
"""

from fractions import Fraction
from typing import NamedTuple

from matching_engine.exact import fraction
from recruitment.results.outcomes import OptionOutcome

FEWEST_NEWCOMERS = 3  # with two, each could tell that the range is the other's
RANGES_ON_THE_SCALE = 10


class ScoreRange(NamedTuple):
    low: Fraction
    high: Fraction


class OwnCutOff(NamedTuple):
    """What may be said of a cut-off. With neither figure, it is withheld."""

    exact: Fraction | None = None
    range: ScoreRange | None = None


def own_cut_off(
    option: OptionOutcome, position: str, own_score: Fraction | None, *, publishes_scores: bool
) -> OwnCutOff | None:
    """Return what an applicant may read. None if a seat is free, or no newcomer has one."""
    explainer = option.explainer
    cut_off = explainer.cut_off(position)
    if cut_off is None or cut_off.precedence.at_home:
        return None
    if publishes_scores:
        return OwnCutOff(exact=cut_off.score)
    width = fraction(option.run.rules.score_maximum) / RANGES_ON_THE_SCALE
    scores = [
        explainer.score(member, position) or Fraction(0)
        for member in explainer.members(position)
        if option.run.applicants[member].home != position
    ]
    # Where scores are as coarse as the ranges, a range would be the score itself.
    if all(score % (width / 2) == 0 for score in [*scores, own_score or 0]):
        return OwnCutOff()
    low = cut_off.score // width * width
    return OwnCutOff(
        range=ScoreRange(low, low + width) if len(scores) >= FEWEST_NEWCOMERS else None
    )
