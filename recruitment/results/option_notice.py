"""What an option's pages warn of: the claims that it passes over, and the ties that it breaks."""

from dataclasses import dataclass
from itertools import chain, repeat

from django.utils.translation import gettext as _

from matching_engine.explanation import Explanation
from recruitment.common.wording import paragraph
from recruitment.results.claims import claim_sentence, claims_against, keeps_offer
from recruitment.results.outcomes import OptionOutcome
from recruitment.results.tie_sentences import verdict_sentences
from recruitment.results.ties import LostTie, explained_ties, lost_ties

_CLAIMS_IN_SIGHT = 5
_MOST_CLAIMS_LISTED = 200
_MOST_TIES_LISTED = 200


@dataclass(frozen=True)
class OptionNotice:
    """What `deciding/option_notice.html` shows."""

    claims_in_sight: list[str]
    claims_folded: list[str]
    unlisted_claim_count: int
    could_move_up: bool  # a claim is somebody's who keeps an offer only for not asking to move up
    ties: tuple[LostTie, ...]
    tie_rows: list[tuple[LostTie, str]]  # those listed, the first of them with what decided

    @property
    def further_claim_count(self) -> int:
        """How many claims there are besides those in sight."""
        return len(self.claims_folded) + self.unlisted_claim_count


def option_notice(option: OptionOutcome) -> OptionNotice:
    ties = lost_ties(option)
    causes = [_cause(option, explanation) for explanation in explained_ties(option)]
    claims = claims_against(option)
    sentences = [claim_sentence(option, claim) for claim in claims[:_MOST_CLAIMS_LISTED]]
    return OptionNotice(
        claims_in_sight=sentences[:_CLAIMS_IN_SIGHT],
        claims_folded=sentences[_CLAIMS_IN_SIGHT:],
        unlisted_claim_count=len(claims) - len(sentences),
        could_move_up=any(keeps_offer(option, claim.applicant) for claim in claims),
        ties=ties,
        tie_rows=list(zip(ties[:_MOST_TIES_LISTED], chain(causes, repeat("")), strict=False)),
    )


def _cause(option: OptionOutcome, explanation: Explanation) -> str:
    if explanation.tie is None:
        return _("The place of the person who got it was already fixed.")
    return paragraph(*verdict_sentences(option.run.rules, explanation.tie))
