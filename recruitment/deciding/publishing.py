"""Publishing the outcome on the applicants' links, and the terms on which it is shown."""

from datetime import datetime
from typing import NamedTuple

from django.utils import timezone
from django.utils.translation import gettext as _

from recruitment.audit.recording import record
from recruitment.common.refusal import Refusal
from recruitment.deciding.sign_off_state import (
    SignOffState,
    current_sign_off,
    load_state,
    seen_sign_off,
)
from recruitment.models import Action, OfferStatus, PendingEmail, Round, SignOff, User
from recruitment.portal.closing import refuse_if_past, stored_time_text
from recruitment.rounds.editing import locking


class Terms(NamedTuple):
    """What the admin chooses when publishing. A refill keeps it, except a passed date."""

    reply_by: datetime | None = None
    publishes_scores: bool = False


class PublishedOutcome(NamedTuple):
    position: str | None  # its display name; None: unplaced
    stays: bool  # an incumbent in their current position
    status: OfferStatus | None  # None: in the round without an offer
    fallen_through: list[tuple[str, OfferStatus]]  # offers that have ended, by display name


def published_state(round_key: int) -> SignOffState | None:
    """Load the current sign-off's state, or return None unless it is published."""
    sign_off = current_sign_off(round_key)
    return load_state(sign_off) if sign_off and sign_off.published_at else None


def seat_of(state: SignOffState, applicant: str) -> PublishedOutcome:
    """Return somebody's seat and their ended offers, without others' unadvertised positions."""
    offers, own = state.offers, state.applicants[applicant].current_position
    names = {
        each.id: each.name or each.id
        for each in state.snapshot.data.positions
        if each.advertised or each.id == own
    }
    seat, fallen_through = offers.seats[applicant], offers.fallen_through.get(applicant, [])
    return PublishedOutcome(
        position=seat and names[seat],
        stays=seat is not None and seat == offers.homes[applicant],
        status=offers.status(applicant),
        fallen_through=[(names[at], status) for at, status in fallen_through if at in names],
    )


def publish(round_: Round, sign_off_key: int, actor: User, terms: Terms | None = None) -> None:
    """Show the outcome on the links with its reasons, and take replies there.

    Without `terms`, those of the sign-off stay as they are.
    """
    with locking(round_):
        sign_off = seen_sign_off(round_, sign_off_key)
        if terms:
            _set_terms(round_, sign_off, terms, actor)
        if sign_off.published_at is None or sign_off.outcome_only:
            round_.sign_offs.filter(pk=sign_off.pk).update(
                published_at=sign_off.published_at or timezone.now(), outcome_only=False
            )
            record(Action.PUBLISHED, actor, round_)


def change_terms(round_: Round, sign_off_key: int, terms: Terms, actor: User) -> None:
    """Change the terms of a published outcome. Refuse if it has been unpublished meanwhile."""
    with locking(round_):
        sign_off = seen_sign_off(round_, sign_off_key)
        if sign_off.published_at is None:
            raise Refusal(_("The outcome is not published."))
        _set_terms(round_, sign_off, terms, actor)


def lift_reply_date(round_: Round, sign_off: SignOff, actor: User) -> None:
    """Let the links take replies with no limit. Call with the round locked."""
    _set_terms(round_, sign_off, Terms(None, sign_off.publishes_scores), actor)
    sign_off.reply_by = None


def unpublish(round_: Round, actor: User) -> None:
    """Take the outcome off the links, and drop the unsent emails that say it is there."""
    with locking(round_):
        published = round_.sign_offs.filter(reopened_at=None, published_at__isnull=False)
        if published.update(published_at=None, outcome_only=False):
            PendingEmail.objects.filter(link__applicant__round=round_, is_outcome=True).delete()
            record(Action.UNPUBLISHED, actor, round_)


def _set_terms(round_: Round, sign_off: SignOff, terms: Terms, actor: User) -> None:
    is_new_date = terms.reply_by != sign_off.reply_by
    if is_new_date or sign_off.published_at is None:
        refuse_if_past(terms.reply_by)
    if is_new_date:
        before, after = stored_time_text(sign_off.reply_by), stored_time_text(terms.reply_by)
        record(Action.REPLY_DATE_CHANGED, actor, round_, before=before, after=after)
    if terms.publishes_scores != sign_off.publishes_scores:
        action = Action.SCORES_PUBLISHED if terms.publishes_scores else Action.SCORES_UNPUBLISHED
        record(action, actor, round_)
    round_.sign_offs.filter(pk=sign_off.pk).update(**terms._asdict())
