"""The signed-off outcome as it stands after the replies to its offers."""

from datetime import datetime

from ninja import Field, Query, Router, Schema

from matching_engine.explanation import Explanation
from recruitment.api.access import TokenRequest, get_round
from recruitment.api.errors import Code, refusing_as
from recruitment.api.paging import Page, Paging, paged
from recruitment.api.views.operations import ROUND, operation
from recruitment.api.views.people import (
    Person,
    Placement,
    Reason,
    as_number,
    get_person,
    placement_of,
)
from recruitment.audit.recording import record
from recruitment.common.fingerprints import fingerprint
from recruitment.common.web.navigation import STAFF
from recruitment.deciding.sign_off_state import current_state
from recruitment.exporting import export_data
from recruitment.exporting.current_placement import CurrentPlacement
from recruitment.exporting.loading import load_outcome
from recruitment.models import Action, OfferStatus, Role, Round
from recruitment.results.people import PersonOutcome, person
from recruitment.results.wish_reasons import answered_positions
from recruitment.rounds.editing import locking
from recruitment.rounds.loading import reading

router = Router(tags=["Outcome"])


class SignOff(Schema):
    run: int
    option: int
    by: str = Field(description="A username.")
    at: datetime
    reason: str
    published_at: datetime | None = Field(description="Since when applicants can read it.")


class FinalPlacement(Placement):
    offer: OfferStatus | None = Field(description="What became of their offer; null without one.")
    decline_waits: bool = Field(description="They have declined, and a recruiter must settle it.")


class Outcome(Page):
    sign_off: SignOff
    version: str = Field(description="Changes with any seat or reply. If it does, page afresh.")
    items: list[FinalPlacement]


class OutcomeReasons(FinalPlacement):
    reasons: list[Reason] = Field(description="For each position that they named, the best first.")


@router.get(ROUND + "/outcome", **operation(Outcome, Role.ADMIN))
def read_outcome(request: TokenRequest, round_key: int, paging: Query[Paging]) -> Outcome:
    """List every applicant with their position now. It is an export, and is audited as one."""
    round_ = get_round(request, round_key)
    data = _load(round_)
    with locking(round_):
        record(Action.EXPORTED, request.auth, round_, detail="api")
    current, sign_off = data.current, data.sign_off
    return Outcome(
        sign_off=SignOff(
            run=sign_off.run.number,
            option=sign_off.option_number,
            by=sign_off.chosen_by,
            at=sign_off.chosen_at,
            reason=sign_off.reason,
            published_at=sign_off.published_at,
        ),
        version=_version(data),
        **paged(
            request,
            paging,
            current.option.run.result.applicants,
            lambda each: _final_placement(current, person(current.option, each)),
        ),
    )


@router.get(ROUND + "/outcome/reasons", **operation(OutcomeReasons, *STAFF))
def read_outcome_reasons(
    request: TokenRequest, round_key: int, who: Query[Person]
) -> OutcomeReasons:
    """Read why one person has or has not each position, as things stand."""
    current = _load(get_round(request, round_key)).current
    subject = get_person(current.option, who.applicant)
    return OutcomeReasons(
        **dict(_final_placement(current, subject)),
        reasons=[_reason(current, subject, each.id) for each in answered_positions(subject)],
    )


def _load(round_: Round) -> export_data.Outcome:
    with reading(round_), refusing_as(Code.NOT_SIGNED_OFF):
        return load_outcome(current_state(round_))


def _final_placement(current: CurrentPlacement, subject: PersonOutcome) -> FinalPlacement:
    applicant = subject.applicant.id
    return FinalPlacement(
        **dict(placement_of(subject)),
        offer=current.offers.status(applicant),
        decline_waits=current.offers.is_waiting(applicant),
    )


def _reason(current: CurrentPlacement, subject: PersonOutcome, position: str) -> Reason:
    applicant, explainer = subject.applicant.id, current.option.explainer
    is_held = current.option.placement[applicant] == position
    reason = (
        explainer.explain(applicant, position)
        if is_held
        else current.reason_now(applicant, position)
    )
    return Reason(
        position=position,
        choice=subject.choice_of(position),
        score=as_number(explainer.score(applicant, position)),
        code=reason.reason.value if isinstance(reason, Explanation) else reason.value,
        text=current.in_words(reason),
    )


def _version(data: export_data.Outcome) -> str:
    offers = data.current.offers
    state = [
        (seat, offers.status(who), offers.is_waiting(who)) for who, seat in offers.seats.items()
    ]
    return fingerprint((data.sign_off.pk, state))
