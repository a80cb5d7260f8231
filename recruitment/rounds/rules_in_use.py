"""Which of the rules that depend on people a round uses, so that its sentences name no others."""

from collections.abc import Collection
from datetime import datetime
from typing import NamedTuple

from django.db.models import QuerySet
from django.utils import timezone

from matching_engine import Applicant
from recruitment.common.numbers import parse_key
from recruitment.models import Action, AuditEntry, Link, Round


class RulesInUse(NamedTuple):
    """The defaults are those of a round without applicants, in which anybody may yet apply."""

    employees: bool = True
    priority: bool = True
    shortlists: frozenset[int | None] = frozenset()  # how many each keeps for a seat


def in_use_now(round_: Round) -> RulesInUse:
    applicants = round_.applicants
    if not applicants.exists():
        return RulesInUse()
    return RulesInUse(
        employees=applicants.exclude(current_position=None).exists(),
        # Classes may be given after the wishes are in, so whoever still answers is told of them.
        priority=applicants.exclude(priority_class=None).exists() or _has_open_links(round_),
        shortlists=_shortlists(AuditEntry.objects.filter(round=round_)),
    )


def in_use_then(round_key: int, applicants: Collection[Applicant], moment: datetime) -> RulesInUse:
    """Read it off a snapshot's applicants, and the audit trail up to the start of its run."""
    return RulesInUse(
        employees=any(each.current_position is not None for each in applicants),
        priority=any(each.priority_class is not None for each in applicants),
        shortlists=_shortlists(AuditEntry.objects.filter(round=round_key, at__lte=moment)),
    )


def _has_open_links(round_: Round) -> bool:
    links = Link.objects.filter(applicant__round=round_, revoked=False)
    if not round_.takes_answers:
        links = links.filter(closes_at__gt=timezone.now())
    return not round_.signed_off and links.exists()


def _shortlists(entries: QuerySet[AuditEntry]) -> frozenset[int | None]:
    """Find the shortlists that were not undone. Only the audit trail has their sizes."""
    steps = entries.filter(action__in=[Action.SHORTLISTED, Action.SHORTLIST_UNDONE]).order_by("pk")
    standing: list[tuple[str, int | None]] = []  # with its position; empty: all
    for action, position, detail in steps.values_list("action", "position", "detail"):
        if action == Action.SHORTLISTED:
            standing.append((position, parse_key(detail.partition(" ")[0])))
        else:
            standing = [each for each in standing if position and each[0] != position]
    return frozenset(size for _position, size in standing)
