"""One applicant's outcome as their link shows it: their seat, and what became of each wish."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import NamedTuple

from django.db.models import Q
from django.utils.translation import gettext as _

from matching_engine import Position, Rules
from matching_engine.explanation import Explanation, Reason
from matching_engine.score_sheet import Breakdown
from recruitment.common.wording import decimals_to_distinguish
from recruitment.deciding.link_replies import move_up_matters, shown_status
from recruitment.deciding.publishing import PublishedOutcome, seat_of
from recruitment.deciding.sign_off_state import SignOffState, sign_off_history
from recruitment.exporting.current_placement import CurrentPlacement
from recruitment.exporting.loading import load_outcome
from recruitment.exporting.own_cut_offs import OwnCutOff, own_cut_off
from recruitment.exporting.own_offer import OwnOffer, own_offer
from recruitment.exporting.own_reserves import reserve_places
from recruitment.exporting.own_sentences import own_sentence
from recruitment.exporting.tables import position_name
from recruitment.models import Exclusion, OfferStatus, SignOff
from recruitment.results.breakdowns import labelled
from recruitment.results.loading import run_outcomes
from recruitment.results.outcomes import OptionOutcome
from recruitment.results.people import PersonOutcome, person
from recruitment.rounds.snapshot import RefillStart
from recruitment.solving.decoded_runs import snapshot_of


class OwnWish(NamedTuple):
    position: str  # its display name
    choice: int | None  # None: they would take it as "any position"
    is_held: bool
    reason: str
    breakdown: Breakdown | None  # None if no marks were given
    cut_off: OwnCutOff | None
    places: int  # the decimals to show the score and the cut-off with
    reserve_place: int | None  # on the position's reserve list, from 1


class OwnOutcome(NamedTuple):
    seat: PublishedOutcome
    offer: OwnOffer | None
    shown_status: str
    home: str  # the display name of the position that they fall back on; empty for none
    moved_up_from: str  # the display name of the position whose offer theirs replaced
    move_up_matters: bool
    wishes: list[OwnWish]  # those that they named, and the one that they got
    other_wishes: list[OwnWish]  # the rest of "any position"
    rules: Rules

    @property
    def hides_cut_offs(self) -> bool:
        cut_offs = (wish.cut_off for wish in self.wishes + self.other_wishes)
        return any(each and each.exact is None for each in cut_offs)

    @property
    def reserves(self) -> list[OwnWish]:
        """The wishes for which they are on the reserve list, the most wanted first."""
        return [wish for wish in self.wishes + self.other_wishes if wish.reserve_place]


def own_outcome(
    state: SignOffState,
    applicant: str,
    without_names: Callable[[str], str],
    *,
    publishes_scores: bool,
) -> OwnOutcome:
    """Gather what the applicant may read. `without_names` cleans what HR wrote about them."""
    current = shared_placement(state)
    subject = person(current.option, applicant)
    home = current.option.run.position(subject.applicant.home)
    signed = run_outcomes(state.sign_off.run)
    left = signed.position(
        signed.snapshot.moves_up_from(applicant, state.offers.active.get(applicant))
    )
    reserves = reserve_places(current, applicant)
    wishes = [
        _wish(state, current, subject, position, reserves, without_names, publishes_scores)
        for position in subject.wished_positions()
        if position.advertised and position != home
    ]
    return OwnOutcome(
        seat=seat_of(state, applicant),
        offer=own_offer(state, applicant),
        shown_status=shown_status(state.offers, applicant),
        home=position_name(home) or "",
        moved_up_from=position_name(left) or "",
        move_up_matters=move_up_matters(state, applicant),
        wishes=[wish for wish in wishes if wish.choice or wish.is_held],
        other_wishes=[wish for wish in wishes if not (wish.choice or wish.is_held)],
        rules=current.option.run.rules,
    )


def _wish(
    state: SignOffState,
    current: CurrentPlacement,
    subject: PersonOutcome,
    position: Position,
    reserves: dict[str, int],
    without_names: Callable[[str], str],
    publishes_scores: bool,
) -> OwnWish:
    applicant, is_held = subject.applicant.id, position == subject.position
    breakdown = current.option.run.snapshot.scores.sheet.breakdown(applicant, position.id)
    is_marked = is_held or any(part.counted or part.verdict for part in breakdown.parts)
    score = breakdown.score
    cut_off = own_cut_off(current.option, position.id, score, publishes_scores=publishes_scores)
    if not is_held:
        why = current.reason_now(applicant, position.id)
        on_record = _reason_on_record(state, why) if isinstance(why, Explanation) else ""
        reason = on_record or own_sentence(current, why, cut_off, without_names)
    elif current.by_hand.pins.get(applicant) == position.id:
        reason = _("The recruiter decided on your position directly.")
    else:
        reason = _("You qualified, and there was a seat for you.")
    pass_mark = current.option.run.rules.pass_mark
    shown: list[Fraction | None] = [score, cut_off.exact if cut_off else None]
    return OwnWish(
        position.name or position.id,
        subject.choice_of(position.id),
        is_held,
        reason,
        _without_single_marks(breakdown) if is_marked else None,
        cut_off,
        decimals_to_distinguish([*shown, pass_mark]),
        reserves.get(position.id),
    )


def _reason_on_record(state: SignOffState, why: Explanation) -> str:
    """Word a cause that the round's records hold and its seats do not show, if there is one."""
    if why.reason is Reason.EXCLUDED and _was_not_shortlisted(state, why):
        return _("You were not shortlisted for interview for this position.")
    if why.reason is Reason.PASSED_OVER and _had_not_asked_to_move_up(state, why):
        return _(
            "A seat came free, but you had not asked to move up, so it went to the next in line."
        )
    return ""


def _was_not_shortlisted(state: SignOffState, why: Explanation) -> bool:
    """Tell whether nothing but the shortlist excludes them from the position."""
    exclusions = Exclusion.objects.filter(
        Q(position__identifier=why.position) | Q(position=None),
        applicant=state.snapshot.applicant_keys[why.applicant],
    )
    return set(exclusions.values_list("by_shortlist", flat=True)) == {True}


def _had_not_asked_to_move_up(state: SignOffState, why: Explanation) -> bool:
    """Tell whether a refill gave the last seat away while they kept an offer they like less."""
    assert why.cut_off is not None, "only a full position passes somebody over"
    last_placed, alpha_level = why.cut_off.members[0], state.snapshot.scores.table.alpha_level
    if state.by_hand.pins.get(last_placed) == why.position:
        return False
    for start in _refill_starts(state.sign_off):
        if start.constraints.kept_seat(last_placed) != why.position:
            kept = start.constraints.pins.get(why.applicant)
            return (
                kept not in (None, start.by_hand.pins.get(why.applicant))
                and (why.applicant, why.position) not in start.constraints.ruled_out
                and alpha_level(why.applicant, why.position) > alpha_level(why.applicant, kept)
            )
    return False


def _without_single_marks(breakdown: Breakdown) -> Breakdown:
    """Keep what each part came to, but not what each interviewer gave, nor HR's own words."""
    parts = tuple(part._replace(counted=(), dropped=()) for part in breakdown.parts)
    return labelled(breakdown._replace(parts=parts, reason=""))


@dataclass
class _Latest:
    """What was last worked out for an option's links, each with what it depended on."""

    placement: tuple[object, CurrentPlacement] | None = None
    refill_starts: tuple[object, list[RefillStart]] | None = None


def _nothing_yet(_option: OptionOutcome) -> _Latest:
    return _Latest()


def _latest_of(sign_off: SignOff) -> _Latest:
    return run_outcomes(sign_off.run).option(sign_off.option_number).derived(_nothing_yet)


def _refill_starts(sign_off: SignOff) -> list[RefillStart]:
    """List what each refill up to this sign-off started from, the latest first.

    It is kept with the decoded run, since each refill's snapshot has to be decoded for it.
    """
    latest = _latest_of(sign_off)
    entry = latest.refill_starts
    if entry is None or entry[0] != sign_off.chosen_at:
        starts = []
        for each in sign_off_history(sign_off.round_id).filter(pk__lte=sign_off.pk):
            if (start := snapshot_of(each.run).refill) is None:
                break
            starts.append(start)
        entry = latest.refill_starts = sign_off.chosen_at, starts
    return entry[1]


def shared_placement(state: SignOffState) -> CurrentPlacement:
    """Return who sits where now. It is kept with the decoded run until a seat or a claim changes.

    Its offers may be behind on acceptances, which alter no reason. Read those from the state.
    """
    sign_off, offers = state.sign_off, state.offers
    latest = _latest_of(sign_off)
    ended = {pair: said for pair, said in offers.statuses.items() if said != OfferStatus.ACCEPTED}
    basis = (sign_off.chosen_at, replace(offers, statuses=ended, waiting=frozenset()))
    entry = latest.placement
    if entry is None or entry[0] != basis:
        entry = latest.placement = basis, load_outcome(state).current
    return entry[1]
