"""Why an applicant did not get a position, said to them. No sentence names anybody else."""

from collections.abc import Callable

from django.utils.translation import gettext as _

from matching_engine import Rules
from matching_engine.explanation import Explanation, Reason
from matching_engine.tie_causes import TieCause
from recruitment.common.defaults import part_label
from recruitment.common.wording import listed, paragraph, plain_text
from recruitment.exporting.current_placement import AfterOffers, CurrentPlacement
from recruitment.exporting.own_cut_offs import OwnCutOff

# Told apart, these would let somebody who tied read the winner's score from their own.
_BEHIND_OR_LEVEL = (
    Reason.OUTSCORED,
    Reason.LOST_TIE_RULE,
    Reason.LOST_LOTTERY,
    Reason.TIED,
    Reason.TIED_WITH_PIN,
)


def own_sentence(
    current: CurrentPlacement,
    why: Explanation | AfterOffers,
    cut_off: OwnCutOff | None,
    without_names: Callable[[str], str],
) -> str:
    """Word a reason, saying no more of the cut-off than `cut_off` does."""
    if isinstance(why, AfterOffers):
        return _after_offers(why)
    rules = current.option.run.rules
    if why.reason in _BEHIND_OR_LEVEL:
        if cut_off and cut_off.exact is not None:
            return _at_cut_off(rules, why)
        return _(
            "You qualified, but the last seat went to somebody ahead of you: by a higher score, or "
            "by the rules for ties."
        )
    if why.reason is Reason.PASSED_OVER and current.rests_on_offer(why):
        return _(
            "It is full. A seat was offered while you were not in line, and that offer stands."
        )
    return _pattern(why.reason) % {
        "parts": listed(part_label(each.part.name) for each in why.parts),
        "pass_mark": plain_text(rules.pass_mark),
        "exclusion": why.exclusion and without_names(why.exclusion),
    }


def _after_offers(why: AfterOffers) -> str:
    match why:
        case AfterOffers.DECLINED:
            return _("You declined the offer of this position.")
        case AfterOffers.TAKEN_BACK:
            return _("Your offer had to be taken back, because the seat was no longer free.")
        case AfterOffers.LAPSED:
            return _("The decision was made again, and your earlier offer no longer stands.")
        case AfterOffers.SEAT_FREE:
            return _("It has a free seat, which is not offered to anybody at the moment.")


def _at_cut_off(rules: Rules, why: Explanation) -> str:
    if why.reason is Reason.OUTSCORED:
        return _("You qualified, but the last seat went to somebody with a higher score.")
    level = _("You had the same score as the last person placed.")
    if why.reason is Reason.LOST_TIE_RULE and why.contrast:
        rule = _("Equal scores go by “%(part)s”, where they were ahead.")
        return paragraph(level, rule % {"part": part_label(why.contrast.tie_rule)})
    by_lot = why.tie and why.tie.cause is TieCause.LOT and rules.lottery_seed
    if why.reason is Reason.LOST_LOTTERY or by_lot:
        return paragraph(level, _("The seat was decided by lot."))
    if why.reason is Reason.TIED_WITH_PIN:
        return paragraph(level, _("Their place was already settled."))
    return paragraph(level, _("The rules leave you level, so the outcome as a whole decided."))


def _pattern(reason: Reason) -> str:
    match reason:
        case Reason.WITHDREW:
            return _("You have left the round.")
        case Reason.NOT_ADVERTISED | Reason.NO_SEATS:
            return _("This position had no open seat.")
        case Reason.BELOW_CURRENT:
            return _("You put your current position ahead of this one.")
        case Reason.EXCLUDED:
            return _("You were not eligible for this position: %(exclusion)s")
        case Reason.REJECTED:
            return _("You did not pass “%(parts)s” for this position.")
        case Reason.ABSENT:
            return _("You were recorded as absent from “%(parts)s”.")
        case Reason.PART_FAILED:
            return _("Your result in “%(parts)s” was below its pass mark.")
        case Reason.NOT_MARKED:
            return _("You have no mark in “%(parts)s” for this position, so you have no score.")
        case Reason.SCORE_FAILED:
            return _("Your score was below the pass mark of %(pass_mark)s.")
        case Reason.RULED_OUT:
            return _("The recruiter decided not to consider you for this position.")
        case Reason.PINNED_ELSEWHERE:
            return _("The recruiter decided on your position directly.")
        case Reason.LIKES_OWN_MORE:
            return _("You have a position that you put ahead of this one.")
        case Reason.LIKES_OWN_EQUALLY:
            return _("You have a position that you want just as much.")
        case Reason.INCUMBENTS_STAY:
            return _("No seat came free: the employees who hold its seats are staying.")
        case Reason.LOWER_PRIORITY:
            return _("You qualified, but priority comes before the score, and others had priority.")
        case Reason.PASSED_OVER:
            return _("It is full. The recruiter gave a seat directly, outside the usual order.")
        case _:
            raise ValueError(f"{reason} is no reason for missing a wish, or rests on the cut-off.")
