"""The outcome as it stands after the replies to the offers, with reasons that are still true."""

from collections import Counter
from dataclasses import dataclass, replace
from enum import Enum
from functools import cached_property

import numpy as np
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from matching_engine import UNPLACED, Option, Result
from matching_engine.constraints import Constraints
from matching_engine.explanation import BlockingPair, Explainer, Explanation, Reason
from matching_engine.pinning import totals
from recruitment.deciding.offers import Offers
from recruitment.models import OfferStatus
from recruitment.results.outcomes import OptionOutcome, RunOutcomes
from recruitment.results.sentences import sentence
from recruitment.results.vacancies import vacancy_sentences
from recruitment.rounds.snapshot import Snapshot


class AfterOffers(Enum):
    """A reason for not having a position that arose after the sign-off."""

    # What became of their own offer of it. The values are those of `OfferStatus`.
    DECLINED = "declined"
    TAKEN_BACK = "taken_back"
    LAPSED = "lapsed"
    SEAT_FREE = "seat_free"  # they could have a seat that has come free


@dataclass(frozen=True)
class CurrentPlacement:
    """Who sits where now, as an option that can be explained like any other."""

    option: OptionOutcome
    offers: Offers
    altered: bool  # by a reply or a refill, so that active offers count as pins
    signed: tuple[OptionOutcome, ...]  # the signed-off option, then the first if that is a refill
    by_hand: Constraints  # what a recruiter pinned and ruled out

    def reason_now(self, applicant: str, position: str) -> Explanation | AfterOffers:
        """Return why the applicant has no seat in the position as things stand.

        The rules' reason comes first. An earlier offer is the reason only where they give none.
        """
        status = self.offers.statuses.get((applicant, position), OfferStatus.OPEN)
        if status not in (OfferStatus.OPEN, OfferStatus.ACCEPTED):
            return AfterOffers(status.value)
        try:
            reason = self._explainer.reason(applicant, position)
        except BlockingPair:
            if self._explainer.cut_off(position) is None:
                return AfterOffers.SEAT_FREE
            return self._at_cut_off(applicant, position, Reason.PASSED_OVER)
        if reason is Reason.TIED:
            return self._tie(applicant, position)
        return self._explainer.explain(applicant, position)

    def rests_on_offer(self, explanation: Explanation) -> bool:
        """Say whether somebody's earlier offer keeps the last seat, and not a recruiter's pin."""
        if explanation.reason not in (Reason.PASSED_OVER, Reason.TIED_WITH_PIN):
            return False
        assert explanation.cut_off is not None, "both reasons are about a full position"
        pins = self.by_hand.pins
        return any(pins.get(each) != explanation.position for each in explanation.cut_off.members)

    def why_not(self, applicant: str, position: str) -> str:
        """Say in a sentence why the applicant has no seat in the position."""
        return self.in_words(self.reason_now(applicant, position))

    def in_words(self, reason: Explanation | AfterOffers) -> str:
        """Word what `reason_now` returned."""
        match reason:
            case AfterOffers.DECLINED:
                return _("They declined an offer of it.")
            case AfterOffers.TAKEN_BACK:
                return _("Their offer of it was taken back, because somebody else needed the seat.")
            case AfterOffers.LAPSED:
                return _("Their offer of it had no reply, and a later sign-off did not repeat it.")
            case AfterOffers.SEAT_FREE:
                return _("A seat has come free since the sign-off, and has not been offered again.")
        return sentence(self.option.run, reason, refill=self.rests_on_offer(reason))

    def why_empty(self, position: str) -> list[str]:
        """Say why the people who might want a position have not taken its free seat."""
        from_offers: Counter[Reason] = Counter()  # declined it, or have a settled place elsewhere
        from_run: Counter[Reason] = Counter()
        waiting, run = 0, self.option.run
        for applicant in run.candidates[position]:
            try:
                reason = self._explainer.reason(applicant, position)
            except BlockingPair:
                reason = None
            if self.offers.statuses.get((applicant, position)) == OfferStatus.DECLINED:
                from_offers[Reason.RULED_OUT] += 1
            elif reason is None and applicant in run.snapshot.constraints.pins:
                from_offers[Reason.PINNED_ELSEWHERE] += 1
            elif reason is None:
                waiting += 1
            elif reason is Reason.BELOW_CURRENT:  # which would give away what they think of theirs
                from_run[Reason.LIKES_OWN_MORE] += 1
            elif reason is not Reason.PLACED:
                from_run[reason] += 1
        sentences = vacancy_sentences(from_offers, refill=True) if from_offers else []
        if from_run or not (from_offers or waiting):  # with no reasons: "Nobody else applied."
            sentences += vacancy_sentences(from_run, refill=False)
        if waiting:
            text = ngettext(
                "%(count)d person could take it in a refill.",
                "%(count)d people could take it in a refill.",
                waiting,
            )
            sentences.insert(0, text % {"count": waiting})
        return sentences

    @cached_property
    def _explainer(self) -> Explainer:
        """Explains today's seats with no pins but a recruiter's, where they still hold."""
        snapshot, seats = self.option.run.snapshot, self.option.placement
        pins = {who: at for who, at in self.by_hand.pins.items() if seats[who] == at}
        constraints = replace(snapshot.constraints, pins=pins, holds={})
        return Explainer(snapshot.data, snapshot.scores, constraints, seats)

    def _at_cut_off(self, applicant: str, position: str, reason: Reason) -> Explanation:
        explainer = self._explainer
        return Explanation(
            applicant,
            position,
            reason,
            alpha=explainer.alpha(applicant, position),
            score=explainer.score(applicant, position),
            cut_off=explainer.cut_off(position),
            contrast=explainer.contrast(applicant, position),
        )

    def _tie(self, applicant: str, position: str) -> Explanation:
        """Explain a tie from the signed-off option that settled it, if one did."""
        for option in self.signed:
            explainer = option.explainer
            if explainer.reason(applicant, position) is Reason.TIED and explainer.cut_off(
                position
            ) == self._explainer.cut_off(position):
                return explainer.explain(applicant, position)
        return self._at_cut_off(applicant, position, Reason.TIED_WITH_PIN)


def current_placement(
    signed: tuple[OptionOutcome, ...],
    offers: Offers,
    now: Snapshot,
    by_hand: Constraints,
    refill: bool,
) -> CurrentPlacement:
    """Return the signed-off option or, if replies or a refill altered it, one with today's seats.

    `now` is the snapshot that a refill would start from.
    """
    option = signed[0]
    then = option.run.snapshot
    altered = (
        refill
        or now.constraints.withdrawn != then.constraints.withdrawn
        or now.constraints.ruled_out != then.constraints.ruled_out
        or now.quotas != then.quotas
        or offers.seats != option.placement
    )
    if altered:
        option = RunOutcomes(now, _with_seats(option.run.result, now, offers.seats)).option(1)
    return CurrentPlacement(option, offers, altered, signed, by_hand)


def _with_seats(result: Result, snapshot: Snapshot, seats: dict[str, str | None]) -> Result:
    """Return the result with these seats as its only option."""
    index_of = {None: UNPLACED} | {position: n for n, position in enumerate(result.positions)}
    placement = np.array([index_of[seats[each]] for each in result.applicants], np.int32)
    option = Option(*totals(snapshot.data, snapshot.scores, seats), placement)
    return replace(result, options=(option,))
