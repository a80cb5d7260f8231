"""The pairs that block an option, because of its pins or of replies to its offers."""

from fractions import Fraction
from typing import NamedTuple

from django.utils.translation import gettext as _

from matching_engine import blocking_pairs
from matching_engine.precedence import Ground
from recruitment.common.wording import decimals_to_distinguish, label, paragraph, score_text
from recruitment.results.outcomes import OptionOutcome
from recruitment.results.sentences import contrast_sentence


class Claim(NamedTuple):
    """The applicant would rather have this position, and it would rather have them."""

    applicant: str
    position: str
    score: Fraction
    cut_off: Fraction | None  # None: the position has a free seat


def claims_against(option: OptionOutcome) -> tuple[Claim, ...]:
    """List the option's blocking pairs, leaving aside withdrawn people and ruled-out pairs.

    Those who lose a seat to a pin come first, then those whom their own pin holds back.
    """
    constraints = option.run.snapshot.constraints
    if option.run.verified and not (constraints.pins or constraints.holds):
        return ()  # the solver has made this very check, so spare the cost of a market
    return option.derived(_find_claims)


def _find_claims(option: OptionOutcome) -> tuple[Claim, ...]:
    run, explainer = option.run, option.explainer
    market, constraints = run.whole_market, run.snapshot.constraints
    placement = run.placements.of_option(option.number - 1)  # whose order is the market's
    claims = []
    for applicant, position in blocking_pairs(market, placement):
        if applicant in constraints.withdrawn or (applicant, position) in constraints.ruled_out:
            continue
        score, cut_off = explainer.score(applicant, position), explainer.cut_off(position)
        assert score is not None, "only an eligible pair can block"
        claims.append(Claim(applicant, position, score, cut_off.score if cut_off else None))
    return tuple(sorted(claims, key=lambda claim: claim.applicant in constraints.pins))


def keeps_offer(option: OptionOutcome, applicant: str) -> bool:
    """Tell whether a refill leaves them where they are because they have not asked to move up."""
    snapshot = option.run.snapshot
    return (
        snapshot.refill is not None
        and applicant in snapshot.refill.constraints.pins
        and snapshot.by_hand.pins.get(applicant) != option.placement[applicant]
    )


def claim_sentence(option: OptionOutcome, claim: Claim) -> str:
    """Say who is passed over for which position, with what puts them ahead of its cut-off."""
    run = option.run
    own = run.position(option.placement[claim.applicant])
    is_pinned = claim.applicant in run.snapshot.constraints.pins
    contrast = option.explainer.contrast(claim.applicant, claim.position)
    ground = ""
    if contrast is None:
        pattern = _("%(who)s would rather have %(position)s, which has a free seat.")
    elif contrast.ground is not Ground.SCORE:
        ground = contrast_sentence(run.rules, contrast)
        pattern = (
            _("%(who)s keeps %(own)s but would rather have %(position)s, and is ahead there.")
            if is_pinned
            else _("%(who)s is passed over for %(position)s: a seat goes to somebody behind them.")
        )
    elif is_pinned:
        pattern = _(
            "%(who)s keeps %(own)s but would rather have %(position)s, where their "
            "%(score)s beats the cut-off of %(cut_off)s."
        )
    else:
        pattern = _(
            "%(who)s is passed over for %(position)s: they score %(score)s there, and a seat goes "
            "to somebody scoring %(cut_off)s."
        )
    places = decimals_to_distinguish([claim.score, claim.cut_off])
    text = pattern % {
        "who": label(run.applicants[claim.applicant]),
        "position": label(run.positions[claim.position]),
        "own": label(own) if own else "",
        "score": score_text(claim.score, places),
        "cut_off": score_text(claim.cut_off, places),
    }
    unasked = _("They have not asked to move up.") if keeps_offer(option, claim.applicant) else ""
    return paragraph(text, ground, unasked)
