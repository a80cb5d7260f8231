"""Showing each applicant their own outcome on their link."""

from typing import NamedTuple

from django.utils import timezone

from recruitment.models import Action, Applicant, Round, User
from recruitment.offers import Answer
from recruitment.services.audit import record
from recruitment.services.decision import load_decision, seen_choice, standing_choice
from recruitment.services.editing import holding


class PublishedOutcome(NamedTuple):
    position: str | None  # its display name; None: unplaced
    stays: bool  # an incumbent in their current position
    answer: Answer | None  # None: in the round without an offer
    fallen_through: list[tuple[str, Answer]]  # offers declined or taken back, by display name


def published_outcome(applicant: Applicant) -> PublishedOutcome | None:
    """The applicant's seat as it stands now, or None unless the outcome is published."""
    choice = standing_choice(applicant.round_id)
    if choice is None or choice.published_at is None:
        return None
    decision = load_decision(choice)
    who = decision.applicant_by_key.get(applicant.pk)
    if who is None:
        return None
    offers = decision.offers
    names = {each.id: each.name or each.id for each in decision.snapshot.data.positions}
    seat = offers.seats[who]
    return PublishedOutcome(
        position=seat and names[seat],
        stays=seat is not None and seat == offers.homes[who],
        answer=offers.answer(who),
        fallen_through=[(names[at], said) for at, said in offers.fallen_through.get(who, [])],
    )


def publish(round_: Round, choice_key: int, actor: User) -> None:
    with holding(round_):
        choice = seen_choice(round_, choice_key)
        if round_.choices.filter(pk=choice.pk, published_at=None).update(
            published_at=timezone.now()
        ):
            record(Action.PUBLISHED, actor, round_)


def unpublish(round_: Round, actor: User) -> None:
    with holding(round_):
        published = round_.choices.filter(reopened_at=None, published_at__isnull=False)
        if published.update(published_at=None):
            record(Action.UNPUBLISHED, actor, round_)
