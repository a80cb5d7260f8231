"""Saving what comes in through an applicant's link, while it works and takes answers."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from django.db import IntegrityError, transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from recruitment.common.refusal import Refusal
from recruitment.models import Link
from recruitment.rounds.editing import locking
from recruitment.scoring.saving import SaveResult, TypedCell, save_cells


class LinkGone(Exception):
    """The link was revoked, replaced or deleted while its request was under way."""


def still_works(link: Link) -> bool:
    return Link.objects.filter(pk=link.pk, token=link.token, revoked=False).exists()


@contextmanager
def answering(link: Link) -> Iterator[None]:
    """Lock the round for a save through the link, and note its time. Refuse if links are closed."""
    try:
        with locking(link.applicant.round):
            if not still_works(link):
                raise LinkGone
            link.refresh_from_db(fields=["closes_at"])
            if not link.takes_answers:
                raise Refusal(_("This round no longer takes answers."))
            Link.objects.filter(pk=link.pk).update(answered_at=timezone.now())
            yield
    except IntegrityError as error:  # foreign keys are checked at the commit
        raise Refusal(
            _("Part of this page has been deleted in the meantime. Reload it.")
        ) from error


def save_answers(link: Link, entries: Sequence[TypedCell]) -> list[SaveResult]:
    """Save all of a page's entries, or none if one cannot be saved. Refuse if links are closed."""
    with answering(link):
        results = save_cells(link.applicant.round, entries, actor=None)
        if any(result.status != "saved" for result in results):
            transaction.set_rollback(True)
    return results
