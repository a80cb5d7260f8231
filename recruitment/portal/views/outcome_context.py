"""What the outcome page is rendered with, on a link and in the admin's preview alike."""

from functools import cache

from recruitment.deciding.link_replies import move_up_matters
from recruitment.deciding.sign_off_state import SignOffState
from recruitment.exporting.own_outcome import own_outcome
from recruitment.models import Applicant, OfferStatus, Round, User
from recruitment.personal_data.mentions import Mentions
from recruitment.personal_data.people import DataSubject, people_of
from recruitment.solving.decoded_runs import decoded


def outcome_context(
    state: SignOffState, applicant: Applicant, *, publishes_scores: bool
) -> dict[str, object]:
    """Return what portal/applicant/outcome_body.html needs."""

    @cache
    def mentions() -> Mentions:
        # Nobody joins a round that is signed off, so the list holds for as long as the sign-off.
        key = _people, state.sign_off.chosen_at
        people = decoded(state.origin).kept(key, lambda: _people(applicant.round))
        others = [each for each in people if each.key != applicant.pk]
        return Mentions(others, [each for each in people if each.key == applicant.pk])

    def without_names(text: str) -> str:
        return mentions().remove_from(text)

    identifier = state.applicant_by_key[applicant.pk]
    return {
        "applicant": applicant,
        "sign_off": state.sign_off,
        "asks_to_move_up": asks_to_move_up(state, applicant),
        "outcome": own_outcome(state, identifier, without_names, publishes_scores=publishes_scores),
    }


def asks_to_move_up(state: SignOffState, applicant: Applicant) -> bool:
    """Tell whether they have accepted, could move up, and have yet to say if they want to."""
    identifier = state.applicant_by_key.get(applicant.pk, "")
    return (
        applicant.wants_to_move_up is None
        and state.offers.status(identifier) == OfferStatus.ACCEPTED
        and move_up_matters(state, identifier)
    )


def _people(round_: Round) -> list[DataSubject]:
    """List the round's applicants and the interviewers."""
    interviewers = []
    for user in User.objects.filter(positions__round=round_).distinct():
        interviewer = DataSubject(key=0, deleted=False)
        interviewer.add_terms(user.username, user.name)
        interviewers.append(interviewer)
    return [*people_of(round_).values(), *interviewers]
