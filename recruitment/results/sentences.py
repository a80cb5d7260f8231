"""The engine's explanations in words, with "it" for the position and "they" for the applicant.

With `refill`, a pin is worded as a settled place and a ruled-out application as a declined offer.
"""

from collections.abc import Container
from fractions import Fraction

from django.utils.translation import gettext as _

from matching_engine.exact import fraction
from matching_engine.explanation import Contrast, Explanation, Reason
from matching_engine.precedence import Ground
from matching_engine.rules import LOTTERY, CountsAs, Rules
from matching_engine.score_sheet import PartResult
from recruitment.common.defaults import part_label
from recruitment.common.wording import (
    decimals_to_distinguish,
    label,
    listed,
    paragraph,
    plain_text,
    score_text,
)
from recruitment.results.outcomes import RunOutcomes
from recruitment.results.tie_sentences import verdict_sentences


def score_places(rules: Rules, explanation: Explanation) -> int:
    """Return enough decimals to tell the score from the cut-off or the pass mark that it missed."""
    if explanation.reason is Reason.SCORE_FAILED and rules.pass_mark is not None:
        return decimals_to_distinguish([explanation.score, fraction(rules.pass_mark)])
    cut_off = explanation.cut_off
    return decimals_to_distinguish([explanation.score, cut_off.score if cut_off else None])


def sentence(
    run: RunOutcomes,
    explanation: Explanation,
    *,
    refill: bool,
    least_places: int = 2,
    pinned_by_hand: Container[str] = (),
    candid: bool = False,
) -> str:
    """Word an explanation. Its ratings have at least `least_places` decimals.

    The pins of those in `pinned_by_hand` are worded as pins even with `refill`. Only with `candid`
    may it say what somebody else thinks of their present position.
    """
    rules, reason, cut_off = run.rules, explanation.reason, explanation.cut_off
    if reason is Reason.PINNED_ELSEWHERE and explanation.applicant in pinned_by_hand:
        refill = False
    if cut_off and any(member in pinned_by_hand for member in cut_off.members):
        refill = False
    if reason is Reason.PART_FAILED:
        return paragraph(*map(_failed_part, explanation.parts))
    pair = explanation.applicant, explanation.position
    if reason is Reason.RULED_OUT and pair in run.snapshot.crossings.lifted:
        return _("Their score passes only through this matching’s rounding, so they stay out.")
    rating, other_rating = run.rating(explanation.alpha), run.rating(explanation.other_alpha)
    rating_places = decimals_to_distinguish([rating, other_rating], least_places)
    places = score_places(rules, explanation)
    other = run.position(explanation.other_position)
    pattern = (
        (_choice_pattern(run, explanation) if rules.ranked_choices else None)
        or _cut_off_pattern(explanation, refill)
        or _pattern(reason, refill)
    )
    text = pattern % {
        "rating": score_text(rating, rating_places),
        "other_rating": score_text(other_rating, rating_places),
        "score": score_text(explanation.score, places),
        "cut_off": score_text(cut_off.score, places) if cut_off else "",
        "pass_mark": plain_text(rules.pass_mark),
        "other": label(other) if other else "",
        "parts": listed(part_label(each.part.name) for each in explanation.parts),
        "exclusion": explanation.exclusion,
    }
    if explanation.tie:
        return paragraph(text, *verdict_sentences(rules, explanation.tie, candid=candid))
    contrast = explanation.contrast
    if contrast is None or contrast.ground is Ground.SCORE or reason is Reason.LOST_LOTTERY:
        return text
    return paragraph(text, contrast_sentence(rules, contrast))


def contrast_sentence(rules: Rules, contrast: Contrast) -> str:
    """Say what, other than the score, orders the applicant and the person at the cut-off."""
    if contrast.ground is Ground.INCUMBENT:
        return _("A position takes its own employees first.")
    if contrast.tie_rule == LOTTERY:
        return _("Their scores are equal, and the order is by lot.")
    is_class = contrast.ground is Ground.PRIORITY_CLASS
    ranks = {part.name for part in rules.parts if part.counts_as == CountsAs.RANK}
    places = decimals_to_distinguish([contrast.own, contrast.at_cut_off])

    def text(value: Fraction | int | None) -> str:
        if value is None:
            return _("no priority") if is_class else _("no mark")
        number = {"number": score_text(value, places)}
        if is_class:
            return _("priority class %(number)s") % number
        return _("rank %(number)s") % number if contrast.tie_rule in ranks else number["number"]

    pattern = (
        _("Priority comes before the score: they have %(own)s, against %(other)s at the cut-off.")
        if is_class
        else _(
            "Equal scores go by “%(part)s”: they have %(own)s, against %(other)s at the cut-off."
        )
    )
    values = {"own": text(contrast.own), "other": text(contrast.at_cut_off)}
    return pattern % {"part": part_label(contrast.tie_rule), **values}


def _failed_part(result: PartResult) -> str:
    pass_mark = result.part.pass_mark
    assert pass_mark is not None, "only a part with a pass mark can be failed"
    places = decimals_to_distinguish([result.value, fraction(pass_mark)])
    return _("Their %(value)s in “%(part)s” is below its pass mark of %(pass_mark)s.") % {
        "value": score_text(result.value, places),
        "part": part_label(result.part.name),
        "pass_mark": plain_text(pass_mark),
    }


def _choice_pattern(run: RunOutcomes, explanation: Explanation) -> str | None:
    """Word the reasons that rest on wishes, for a round with ranked choices."""
    other_is_listed = explanation.other_position in run.stated_wishes[explanation.applicant]
    match explanation.reason:
        case Reason.NOT_RATED:
            return _("It is not among their choices.")
        case Reason.BELOW_CURRENT:
            return _("They put their current position, %(other)s, ahead of it.")
        case Reason.LIKES_OWN_MORE if other_is_listed:
            return _("They got %(other)s, which they put ahead of it.")
        case Reason.LIKES_OWN_MORE:
            return _("They got %(other)s, and would rather have any position than stay.")
        case Reason.LIKES_OWN_EQUALLY if other_is_listed:
            return _("They got %(other)s, which they put level with it.")
        case Reason.LIKES_OWN_EQUALLY:
            return _("They got %(other)s. They would take any position, and named neither.")
        case _:
            return None


def _cut_off_pattern(explanation: Explanation, refill: bool) -> str | None:
    """Word the reasons that compare the applicant with the cut-off."""
    cut_off, contrast = explanation.cut_off, explanation.contrast
    by_score = contrast is not None and contrast.ground is Ground.SCORE
    match explanation.reason:
        case Reason.LOWER_PRIORITY:
            return _("It filled with people who have priority over them.")
        case Reason.OUTSCORED if cut_off and cut_off.is_lowest_score:
            return _("It filled with people scoring at least %(cut_off)s, against their %(score)s.")
        case Reason.OUTSCORED:
            return _(
                "The last seat went to somebody scoring %(cut_off)s, against their %(score)s. "
                "Anybody placed with less has a higher priority class or stays in their position."
            )
        case Reason.LOST_TIE_RULE:
            return _("The last seat went to somebody with the same score, %(score)s.")
        case Reason.LOST_LOTTERY:
            return _("The last seat went by lot to somebody with the same score, %(score)s.")
        case Reason.PASSED_OVER if by_score and refill:
            return _(
                "It is full, and an earlier offer keeps a seat for somebody scoring %(cut_off)s, "
                "below their %(score)s."
            )
        case Reason.PASSED_OVER if by_score:
            return _(
                "It is full, and a seat went to a pinned person scoring %(cut_off)s, "
                "below their %(score)s."
            )
        case Reason.PASSED_OVER if refill:
            return _("It is full, and an earlier offer keeps a seat for somebody behind them.")
        case Reason.PASSED_OVER:
            return _("It is full, and a seat went to a pinned person who is behind them.")
        case Reason.TIED_WITH_PIN if refill:
            return _(
                "They tied at the cut-off of %(cut_off)s with somebody whose place is settled."
            )
        case Reason.TIED_WITH_PIN:
            return _("They tied at the cut-off of %(cut_off)s with somebody who is pinned there.")
        case Reason.TIED:
            return _("They tied at the cut-off of %(cut_off)s, and the rules leave them level.")
        case _:
            return None


def _pattern(reason: Reason, refill: bool) -> str:
    match reason:
        case Reason.PLACED:
            return _("They are placed here.")
        case Reason.WITHDREW:
            return _("They left the round.")
        case Reason.NOT_RATED:
            return _("They did not rate it, or left their rating unfinished.")
        case Reason.REFUSED:
            return _("They said that they would not accept it.")
        case Reason.NOT_ADVERTISED:
            return _("It is not advertised, so nobody can be appointed to it.")
        case Reason.BELOW_CURRENT:
            return _(
                "They rated it %(rating)s, below the %(other_rating)s that they gave their "
                "current position, %(other)s."
            )
        case Reason.EXCLUDED:
            return _("They were not considered for it: %(exclusion)s")
        case Reason.REJECTED:
            return _("They were rejected for it in “%(parts)s”.")
        case Reason.ABSENT:
            return _("They were absent from “%(parts)s”.")
        case Reason.NOT_MARKED:
            return _("They were not marked for it in “%(parts)s”.")
        case Reason.SCORE_FAILED:
            return _("Their score of %(score)s is below the pass mark of %(pass_mark)s.")
        case Reason.RULED_OUT if refill:
            return _("They declined an offer of it.")
        case Reason.RULED_OUT:
            return _("A recruiter ruled them out for it in this matching.")
        case Reason.PINNED_ELSEWHERE if refill:
            return _("Their place in %(other)s was already settled, and a refill leaves it alone.")
        case Reason.PINNED_ELSEWHERE:
            return _("A recruiter pinned them to %(other)s in this matching.")
        case Reason.NO_SEATS:
            return _("It has no open seats.")
        case Reason.LIKES_OWN_MORE:
            return _(
                "They got %(other)s, which they rated higher: %(other_rating)s against %(rating)s."
            )
        case Reason.LIKES_OWN_EQUALLY:
            return _("They got %(other)s, which they like just as much: both are rated %(rating)s.")
        case Reason.INCUMBENTS_STAY:
            return _("No seat came free: every seat is kept by an employee who stays.")
        case _:
            raise ValueError(f"{reason} rests on a part or a cut-off.")
